package scaffold

import (
	"archive/zip"
	_ "embed"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

// sdkArchive holds LICENSE, go.mod, go.sum and the Go SDK. They are packed because Go embeds only files at or below a package's folder.
//
//go:generate go run ./pack
//go:embed sdk.zip
var sdkArchive string

const (
	modulePath = "github.com/pepsmith/pepsmith"
	sdkFolder  = "third_party/pepsmith"
)

// sdkModules are the modules that the SDK imports from, on any system. Their versions come from Pepsmith's go.mod.
var sdkModules = []string{
	"github.com/fatih/color", "github.com/golang/protobuf", "github.com/hashicorp/go-hclog", "github.com/hashicorp/go-plugin",
	"github.com/hashicorp/yamux", "github.com/mattn/go-colorable", "github.com/mattn/go-isatty", "github.com/oklog/run",
	"golang.org/x/net", "golang.org/x/sys", "golang.org/x/text", "gonum.org/v1/gonum",
	"google.golang.org/genproto/googleapis/rpc", "google.golang.org/grpc", "google.golang.org/protobuf",
}

// moduleFiles returns the text of each file of a new module, by its path with slashes.
func moduleFiles(kind Kind, name string) (map[string][]byte, error) {
	sources, err := zip.NewReader(strings.NewReader(sdkArchive), int64(len(sdkArchive)))
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	err = fs.WalkDir(sources, "sdk", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[sdkFolder+"/"+path], err = fs.ReadFile(sources, path)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, file := range []string{"main.go", "main_test.go"} {
		if files[file], err = render(string(kind)+"/"+file, name); err != nil {
			return nil, err
		}
	}
	if files[sdkFolder+"/LICENSE"], err = fs.ReadFile(sources, "LICENSE"); err != nil {
		return nil, err
	}
	own, err := fs.ReadFile(sources, "go.mod")
	if err != nil {
		return nil, err
	}
	pinned := pinnedVersions(string(own))
	files[sdkFolder+"/go.mod"] = fmt.Appendf(nil, "module %s\n\n%s", modulePath, pinned)
	// The prefix keeps a name such as fmt or v2 from meaning something else to the go command.
	files["go.mod"] = fmt.Appendf(nil, "module pepsmith-%s\n\n%s\nrequire %s v0.0.0\n\n"+
		"// The SDK is not published, so this module holds a copy.\nreplace %[3]s => ./%s\n", name, pinned, modulePath, sdkFolder)
	files["go.sum"], err = fs.ReadFile(sources, "go.sum")
	return files, err
}

// pinnedVersions returns the go directive of a go.mod, and those of its requirements that the SDK needs.
func pinnedVersions(goMod string) string {
	var directive, required string
	for line := range strings.Lines(goMod) {
		switch words := strings.Fields(strings.TrimPrefix(line, "require ")); {
		case len(words) < 2:
		case words[0] == "go":
			directive = "go " + words[1]
		case slices.Contains(sdkModules, words[0]):
			required += fmt.Sprintf("\t%s %s // indirect\n", words[0], words[1])
		}
	}
	return fmt.Sprintf("%s\n\nrequire (\n%s)\n", directive, required)
}
