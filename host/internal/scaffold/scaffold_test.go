package scaffold

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// listSDK asks the go command about the checkout's SDK and all that it imports.
func listSDK(t *testing.T, system, format string) []string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", format, modulePath+"/sdk/...")
	command.Env = append(os.Environ(), "GOOS="+system)
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Fields(string(output))
}

func TestTheCopyIsTheSDK(t *testing.T) {
	folder, err := Module(t.TempDir(), Method, "m")
	if err != nil {
		t.Fatal(err)
	}
	// A package of this module outside sdk/ is listed too, and fails for want of a copy.
	files := listSDK(t, "linux", `{{if and .Module .Module.Main}}{{range .GoFiles}}{{$.ImportPath}}/{{.}} {{end}}{{end}}`)
	if !slices.Contains(files, modulePath+"/sdk/serve.go") {
		t.Fatalf("the SDK's files are %v", files)
	}
	for _, file := range files {
		file = strings.TrimPrefix(file, modulePath)
		want, errReal := os.ReadFile(filepath.Join("../../..", file))
		got, errCopy := os.ReadFile(filepath.Join(folder, sdkFolder, file))
		if errReal != nil || errCopy != nil || !bytes.Equal(got, want) {
			t.Errorf("the copy of %s differs: %v, %v; run go generate ./host/internal/scaffold", file, errReal, errCopy)
		}
	}
}

func TestPinnedModulesAreThoseOfTheSDK(t *testing.T) {
	var want []string
	for _, system := range []string{"linux", "darwin", "windows"} {
		want = append(want, listSDK(t, system, `{{with .Module}}{{if not .Main}}{{.Path}}{{end}}{{end}}`)...)
	}
	slices.Sort(want)
	if want = slices.Compact(want); !slices.Equal(sdkModules, want) {
		t.Errorf("sdkModules should be %q", want)
	}
}
