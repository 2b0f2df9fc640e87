package report

import (
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestHeadlineClaimsOnlyWhatTheBracketSupports(t *testing.T) {
	inf := math.Inf(1)
	for want, outcome := range map[string]Outcome{
		"0.04545455":                      {Status: sdp.Solved, Lower: 0.0454545451, Upper: 0.0454545459},
		"0.045455":                        {Status: sdp.Solved, Lower: 0.04545452, Upper: 0.04545456},
		"0.1250000":                       {Status: sdp.Solved, Lower: 0.12499999999, Upper: 0.12500000001},
		"1234567":                         {Status: sdp.Solved, Lower: 1234567.1, Upper: 1234567.2},
		"0, judged against a scale of 2":  {Status: sdp.Solved, Lower: -1e-10, Upper: 1e-10, ZeroScale: 2},
		"between 0.1234567 and 0.2345679": {Status: sdp.Inaccurate, Lower: 0.12345679, Upper: 0.23456781},
		"at most 0.3333334":               {Status: sdp.Stopped, Lower: -inf, Upper: 1.0 / 3},
		"at least -0.3333334; no upper bound is certified": {Status: sdp.Stopped, Lower: -1.0 / 3, Upper: inf},
		"not known": {Status: sdp.Stopped, Lower: -inf, Upper: inf},
	} {
		outcome.Certified = finite(outcome.Upper)
		if got := outcome.headline(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := (Outcome{Status: sdp.Solved, Lower: 1, Upper: 1}).headline(); !strings.Contains(got, "not certified") {
		t.Errorf("an uncertified value reads %q", got)
	}
}

func TestFitNamesTheSideOfTheTruth(t *testing.T) {
	for _, c := range []struct {
		fit     wire.Fit
		reading wire.Trace_Reading
		want    string
	}{
		{wire.Fit_RELAXED, wire.Trace_DIRECT, "at most"},
		{wire.Fit_RESTRICTED, wire.Trace_DIRECT, "at least"},
		{wire.Fit_RELAXED, wire.Trace_LEAST_NORM, "at least"},
		{wire.Fit_FIT_UNKNOWN, wire.Trace_DIRECT, "not known"},
	} {
		b := NewBound(&job.Result{Fit: c.fit, Model: &model.Model{Trace: &wire.Trace{Reading: c.reading}}})
		if got := b.fitText(); b.Tight || !strings.Contains(got, c.want) {
			t.Errorf("%v, %v: got %q and tight %v, want %q", c.fit, c.reading, got, b.Tight, c.want)
		}
	}
}

func TestProgressWaitsASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		p := NewProgress(&out)
		for _, status := range []string{"first", "second", "third"} {
			p.Statusf("%s", status)
			time.Sleep(900 * time.Millisecond)
		}
		time.Sleep(logPeriod)
		p.Stop()
		time.Sleep(time.Minute)
		if got, want := out.String(), "[1s] second\n[11s] third\n"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
