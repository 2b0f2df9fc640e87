package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/interpolate"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// The most violations, or balls, that are listed.
const (
	listedInText = 6
	listedInJSON = 100
)

// Interpolation reports whether data fit a class.
type Interpolation struct {
	Format     int                 `json:"format"`
	Verdict    interpolate.Verdict `json:"verdict"`
	Status     string              `json:"status"`
	Reason     string              `json:"reason"`
	Class      any                 `json:"class"`
	Dimension  int                 `json:"dimension"`
	Tolerance  float64             `json:"tolerance"`
	Violations []violation         `json:"violations,omitempty"`
	Joint      bool                `json:"joint,omitempty"`
	Set        *hull               `json:"set,omitempty"`
	// Figure is the file that the set was drawn to.
	Figure string `json:"figure,omitempty"`

	result *interpolate.Result
}

type violation struct {
	Condition string   `json:"condition"`
	Points    []string `json:"points"`
	Relative  *float64 `json:"relative"`
}

type hull struct {
	Balls    []interpolate.Ball `json:"balls"`
	Reach    any                `json:"reach"`
	Rounding float64            `json:"rounding"`
}

// NewInterpolation reports a verdict.
func NewInterpolation(r *interpolate.Result) Interpolation {
	out := Interpolation{
		Format: result.Format, Verdict: r.Verdict, Status: r.Status.String(), Reason: reason(r), Class: r.Data.ClassKeys(),
		Dimension: r.Data.Dimension, Tolerance: r.Data.Tolerance, Joint: r.Joint, result: r,
	}
	for _, v := range r.Violations[:min(len(r.Violations), listedInJSON)] {
		out.Violations = append(out.Violations, violation{v.Condition, append([]string{}, v.Points...), result.Nullable(v.Relative)})
	}
	if r.Set != nil {
		out.Set = &hull{r.Set.Balls, spec.PlainNumber(r.Set.Reach), r.Set.Rounding}
	}
	return out
}

func reason(r *interpolate.Result) string {
	failing := ""
	if len(r.Violations) > 0 {
		failing = conditionText(r.Violations[0])
	}
	switch {
	case r.Status == sdp.Stopped:
		return "a time limit or an interrupt came first"
	case r.Status == sdp.Inaccurate:
		return "the search for the class's unknowns neither met the conditions to the tolerance nor ruled them out"
	case r.Verdict == interpolate.Yes:
		return "a member of the class passes through the data"
	case r.Verdict == interpolate.No && r.Joint && len(r.Violations) > 1:
		return fmt.Sprintf("%s conflicts with other conditions, chiefly %s", failing, conditionText(r.Violations[1]))
	case r.Verdict == interpolate.No:
		return "the data violate " + failing
	case r.Necessary && failing != "":
		return fmt.Sprintf("the necessary conditions hold, but not the stricter ones that suffice in dimension %d", r.Data.Dimension)
	case failing != "":
		return "the data violate " + failing + ", but the class does not say that its conditions are necessary"
	}
	return "the conditions hold, but the class does not say that they suffice"
}

func conditionText(v interpolate.Violation) string {
	if len(v.Points) == 0 {
		return v.Condition
	}
	return v.Condition + " at " + strings.Join(v.Points, " and ")
}

func classText(class *wire.ClassInfo, role *wire.Role) string {
	return strings.Join(append([]string{role.GetClass()}, paramsText(class.GetAbout(), role.GetParams())...), ", ")
}

var fitNames = map[wire.Fit]string{
	wire.Fit_EXACT: ", necessary and sufficient", wire.Fit_RELAXED: ", necessary", wire.Fit_RESTRICTED: ", sufficient",
}

// Text gives the verdict and its grounds.
func (i Interpolation) Text() string {
	var p page
	r := i.result
	fmt.Fprintf(&p, "%s: %s.\n\n", i.Verdict, i.Reason)
	p.row("class", classText(r.Data.Class.Info, r.Data.Role))
	p.row("data", fmt.Sprintf("%d in dimension %d; lists count from 0", len(r.Data.Observations), i.Dimension))
	p.row("conditions", fmt.Sprintf("%d%s", r.Conditions, fitNames[r.Fit]))
	p.row("tolerance", fmt.Sprintf("%g of the size of a condition's terms", i.Tolerance))
	if r.Joint && len(r.Violations) > 0 {
		p.row("in conflict", firstLines(r.Violations, conditionText)...)
		p.row("", fmt.Sprintf("whatever the class's unknowns are, one fails by at least %.2g of its size", r.Violations[0].Relative))
	} else {
		p.row("violated", firstLines(r.Violations, func(v interpolate.Violation) string {
			return fmt.Sprintf("%s, by %.2g of its size", conditionText(v), v.Relative)
		})...)
	}
	if r.Set != nil {
		p.row("set", hullText(r.Set))
		p.row("", firstLines(r.Set.Balls, ballText)...)
	}
	p.row("drawn to", i.Figure)
	return p.String()
}

func firstLines[T any](items []T, line func(T) string) []string {
	var lines []string
	for _, item := range items[:min(len(items), listedInText)] {
		lines = append(lines, line(item))
	}
	if len(items) > listedInText {
		lines = append(lines, fmt.Sprintf("and %d more; see --json", len(items)-listedInText))
	}
	return lines
}

func hullText(h *interpolate.Hull) string {
	text := "the convex hull of the following"
	if !math.IsInf(h.Reach, 1) {
		text = fmt.Sprintf("the intersection of all balls of radius %.*g that hold the following", mostDigits, h.Reach)
	}
	if h.Rounding > 0 {
		text += fmt.Sprintf(", plus a ball of radius %.*g", mostDigits, h.Rounding)
	}
	return text + ":"
}

func ballText(b interpolate.Ball) string {
	var center []any
	for _, coordinate := range b.Center[:min(len(b.Center), listedInText)] {
		center = append(center, coordinate)
	}
	if len(center) < len(b.Center) {
		center = append(center, "...")
	}
	if b.Radius == 0 {
		return "the point " + valueText(center, mostDigits)
	}
	return fmt.Sprintf("the ball of radius %.*g around %s", mostDigits, b.Radius, valueText(center, mostDigits))
}
