package grid

import (
	"fmt"
	"strings"

	starmath "go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
	"github.com/pepsmith/pepsmith/host/internal/spec/tree"
)

// Plot is what a comparison adds to its plots. It changes no cell and no table.
type Plot struct {
	Curves []Curve
	// DivideBy, unless empty, scales all that is plotted.
	DivideBy       Formula
	HideKnownRates bool
}

// Curve is a line of reference.
type Curve struct {
	Label   string
	Formula Formula
}

// Formula is a Starlark expression in math and the last word of each swept key: mu for problem.f.mu.
type Formula string

const mostFormulaSteps = 100_000

// Evaluate takes the value of each of the keys.
func (f Formula) Evaluate(keys []string, value func(key int) float64) (float64, error) {
	names := starlark.StringDict{"math": starmath.Module}
	for i, key := range keys {
		if name := variableName(key); names.Has(name) {
			names[name] = starlark.None // two keys end alike, so the name means neither
		} else {
			names[name] = starlark.Float(value(i))
		}
	}
	thread := &starlark.Thread{}
	thread.SetMaxExecutionSteps(mostFormulaSteps)
	result, err := starlark.EvalOptions(&syntax.FileOptions{}, thread, "formula", string(f), names)
	if err != nil {
		return 0, err
	}
	number, isNumber := starlark.AsFloat(result)
	if !isNumber {
		return 0, fmt.Errorf("the formula gives a %s, not a number", result.Type())
	}
	return number, nil
}

func variableName(key string) string {
	return strings.ReplaceAll(key[strings.LastIndexByte(key, '.')+1:], "-", "_")
}

// readFormula tries the expression once, so that a mistake shows before any cell is computed.
func readFormula(e keyed.Entry, swept []string) (Formula, error) {
	if e.Kind != tree.Scalar {
		return "", e.WrongKind("a formula, in quotes if it has a comma")
	}
	f, keys := Formula(strings.TrimSpace(e.Text)), append([]string{"n"}, swept...)
	// The trial values are arbitrary, so they may hit a pole.
	if _, err := f.Evaluate(keys, func(int) float64 { return 2 }); err != nil && !strings.Contains(err.Error(), "by zero") {
		for i, key := range keys {
			keys[i] = variableName(key)
		}
		return "", e.Errorf("%v; write an expression in %s, with math.pow for powers", err, strings.Join(keys, ", "))
	}
	return f, nil
}

func (p *Plot) read(e keyed.Entry, swept []string) error {
	keys, err := e.Section("curves", "divide-by", "known-rates")
	if err != nil {
		return err
	}
	if divisor := keys.Get("divide-by"); divisor.Given() {
		if p.DivideBy, err = readFormula(divisor, swept); err != nil {
			return err
		}
	}
	if known := keys.Get("known-rates"); known.Given() {
		shown, err := known.Flag()
		if err != nil {
			return err
		}
		p.HideKnownRates = !shown
	}
	curves := keys.Get("curves")
	if !curves.Given() {
		return nil
	}
	const example = `{label: Lan, formula: "1 / (4 * n)"}`
	if curves.Kind != tree.List {
		return curves.WrongKind("a list such as [" + example + "]")
	}
	for _, item := range curves.List() {
		fields, err := item.Section("label", "formula")
		if err != nil {
			return err
		}
		label, text := fields.Get("label"), fields.Get("formula")
		if !label.Given() || label.Kind != tree.Scalar || !text.Given() {
			return item.Errorf("a curve needs a label and a formula, as in %s", example)
		}
		formula, err := readFormula(text, swept)
		if err != nil {
			return err
		}
		p.Curves = append(p.Curves, Curve{label.Text, formula})
	}
	return nil
}
