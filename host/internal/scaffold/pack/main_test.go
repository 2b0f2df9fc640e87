package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"slices"
	"testing"
	"testing/fstest"
)

// The files are compared, not the archives, since compression may change with the version of Go.
func TestTheArchiveIsFresh(t *testing.T) {
	const mend = "run go generate ./host/internal/scaffold"
	want, err := sources(os.DirFS("../../../.."))
	if err != nil {
		t.Fatal(err)
	}
	packed, err := zip.OpenReader("../sdk.zip")
	if err != nil {
		t.Fatalf("%v; %s", err, mend)
	}
	defer func() { _ = packed.Close() }() // it is only read
	for name, text := range want {
		if got, err := fs.ReadFile(packed, name); err != nil || !bytes.Equal(got, text) {
			t.Errorf("sdk.zip lacks the present %s; %s", name, mend)
		}
	}
	for _, file := range packed.File {
		if _, wanted := want[file.Name]; !wanted {
			t.Errorf("sdk.zip still has %s; %s", file.Name, mend)
		}
	}
}

func TestOnlyTheGoSDKIsCarried(t *testing.T) {
	want := []string{"LICENSE", "go.mod", "go.sum", "sdk/a.go", "sdk/wire/a.proto"}
	checkout := fstest.MapFS{}
	for _, name := range append([]string{"host/a.go", "sdk/a_test.go", "sdk/.#a.go", "sdk/python/a.py", "sdk/python/a.proto"}, want...) {
		checkout[name] = &fstest.MapFile{}
	}
	files, err := sources(checkout)
	if got := slices.Sorted(maps.Keys(files)); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
