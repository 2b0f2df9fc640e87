// Pack writes sdk.zip, the sources that `pepsmith new --go` copies. Run it with go generate, in package scaffold.
package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"log"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

func main() {
	files, err := sources(os.DirFS("../../.."))
	if err != nil {
		log.Fatal(err)
	}
	packed, err := archive(files)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("sdk.zip", packed, 0o666); err != nil {
		log.Fatal(err)
	}
}

// sources returns the text of each file that is carried, by its path in the checkout.
func sources(checkout fs.FS) (map[string][]byte, error) {
	names := []string{"LICENSE", "go.mod", "go.sum"}
	err := fs.WalkDir(checkout, "sdk", func(name string, _ fs.DirEntry, err error) error {
		if name == "sdk/python" {
			return fs.SkipDir
		}
		if isSource(path.Base(name)) {
			names = append(names, name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, name := range names {
		if files[name], err = fs.ReadFile(checkout, name); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func isSource(name string) bool {
	hidden := strings.IndexAny(name, "._") == 0
	return !hidden && !strings.HasSuffix(name, "_test.go") && slices.Contains([]string{".go", ".proto"}, path.Ext(name))
}

// archive records no times, so the same files give the same bytes.
func archive(files map[string][]byte) ([]byte, error) {
	var packed bytes.Buffer
	writer := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		file, err := writer.Create(name)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := writer.Close()
	return packed.Bytes(), err
}
