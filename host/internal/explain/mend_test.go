package explain

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/host/internal/spectest"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestMendsNeedNoRay(t *testing.T) {
	plugins, wolfe := hosttest.Registry(t), filepath.Join(t.TempDir(), "wolfe.star")
	err := os.WriteFile(wolfe, []byte(`def method(pep, n):
    f, C, x = pep.role("f"), pep.role("C"), pep.start()
    for k in range(n):
        x = x + 2 / (k + 2) * (C.lmo(f.grad(x)) - x)
        pep.iterate(x)
`), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		wolfe + "; n=3":                      `^a start that lies in C; write C.contains\(x\).*at most 0.2`,
		wolfe + "; n=2; problem.C.beta=5":    `^a start that lies in C`,
		wolfe + "; n=2; problem.C.D=inf":     `C.contains\(x\).*; and a finite problem.C.D`,
		"frank-wolfe; n=2; params.steps=0.5": `^a full step`,
	} {
		s, err := spectest.Line(t.Context(), plugins, text)
		if err != nil {
			t.Fatal(err)
		}
		built, err := model.Build(t.Context(), s.Cases()[0].Run())
		if err != nil {
			t.Fatal(err)
		}
		r := &job.Result{Spec: s, Status: sdp.Unbounded, Model: built, Solution: &sdp.Solution{Status: sdp.Unbounded}}
		if got := Mend(t.Context(), plugins, r); Unbounded(r) == nil || !regexp.MustCompile(want).MatchString(got[0]) {
			t.Errorf("%s: got %q", text, got)
		}
	}
}
