package grid

import (
	"errors"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/spec"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

func TestErrorsInEntriesAreLocated(t *testing.T) {
	document, err := spec.Parse("s.toml", "[[methods]]\nmethod = 'ogm'\n[[methods]]\nmethod = 'ogn'", "")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Compare(t.Context(), document, hosttest.Registry(t)); err == nil || !strings.HasPrefix(err.Error(), "s.toml:4: methods[1]") {
		t.Errorf("got %v", err)
	}
}

func FuzzParseFile(f *testing.F) {
	f.Add("method: ogm\nparams: &p {a: [1,5], <<: {b: 1}}\nq: *p")
	f.Add(`{"a": [1, {"b": null}], "spec": {}, "status": 1}`)
	f.Add("a = {b = [1, 2]}\n[[c.d]]\ne = 1,5")
	f.Add("a = [{b = [[1,2], 'c']}, true]\n[[c]]\n[[c.d]]\ne.f = 1979-05-27")
	f.Add("sweep: {n: 1..9 by 2, problem: {f.mu: [0, 1]}}")
	f.Fuzz(func(t *testing.T, text string) {
		for _, file := range []string{"s.yaml", "s.json", "s.toml"} {
			document, err := spec.Parse(file, text, "")
			if err == nil {
				_, err = readAxes(document.Root)
			}
			if _, isInput := errors.AsType[*fault.Input](err); err != nil && !isInput {
				t.Errorf("%v is not an input error", err)
			}
		}
	})
}
