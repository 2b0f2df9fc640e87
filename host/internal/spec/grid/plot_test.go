package grid

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
)

func TestPlotKeyIsChecked(t *testing.T) {
	for text, want := range map[string]string{
		`{curves: [{label: a, formula: "mu / (n - 2)"}], divide-by: "math.pow(n, 2)"}`: "",
		`{curves: [{label: a, formula: "n ^ 2"}]}`:                                     "math.pow",
		`{curves: [{label: a, formula: L}]}`:                                           "an expression in n, mu",
		`{curves: [{label: a}]}`:                                                       "needs a label and a formula",
		`{curves: 1}`:                                                                  "a list",
		`{divide-by: "'a'"}`:                                                           "not a number",
	} {
		path := filepath.Join(t.TempDir(), "spec.yaml")
		if err := os.WriteFile(path, []byte("plot: "+text), 0o666); err != nil {
			t.Fatal(err)
		}
		document, err := spec.Load(path)
		if err != nil {
			t.Fatal(err)
		}
		var plot Plot
		err = plot.read(keyed.Entry{Node: document.Root.Field("plot"), Key: "plot"}, []string{"problem.f.mu"})
		if want == "" && (err != nil || len(plot.Curves) != 1 || plot.DivideBy == "") || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %+v and %v, want %q", text, plot, err, want)
		}
	}
}
