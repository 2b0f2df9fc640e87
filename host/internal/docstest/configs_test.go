package docstest

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/spec/grid"
)

var comparisonKey = regexp.MustCompile(`(?m)^(methods|sweep):`)

func TestConfigsResolve(t *testing.T) {
	plugins := hosttest.Registry(t)
	err := fs.WalkDir(os.DirFS(root), "configs", func(name string, _ fs.DirEntry, err error) error {
		if slices.Contains([]string{".yaml", ".json", ".toml"}, path.Ext(name)) {
			if err := resolve(t.Context(), plugins, filepath.Join(root, name), comparisonKey.MatchString(read(t, name))); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func resolve(ctx context.Context, plugins *registry.Registry, file string, isComparison bool) error {
	document, err := spec.Load(file)
	if err != nil {
		return err
	}
	if isComparison {
		_, err = grid.Compare(ctx, document, plugins)
	} else {
		_, err = document.Resolve(ctx, plugins)
	}
	return err
}
