package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/memory"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/sdk/wire"
)

const (
	// maxRows keeps a class's reply within one message.
	maxRows = 10_000_000
	// maxCoefficients limits points times basis vectors.
	maxCoefficients = 100_000_000
	maxScalars      = 10_000_000

	// BytesPerRow is about the peak memory of a model, in the host and the plugin, for each row.
	BytesPerRow = 600

	// maxMagnitude is the largest coefficient of a point whose inner products stay finite.
	maxMagnitude = 1e150
	// extreme is a size of parameter at which a few products overflow.
	extreme = 1e30
)

var (
	errNotFinite   = errors.New("a coefficient is NaN or infinite")
	errTooManyData = &fault.Input{Message: "the conditions on these data are past the limit on a model's size; give fewer observations"}
	errOverflow    = &fault.Input{Message: "the model's coefficients overflow floating point; " +
		"bring the parameters and the class constants nearer to 1, or take fewer steps"}
)

func checkLimit(count float64, limit int, what string) error {
	if count <= float64(limit) {
		return nil
	}
	return fault.Inputf("n", "the model needs about %.0f %s, past the limit of %d; take fewer steps", count, what, limit)
}

// TooLarge reports a model that would itself pass the run's memory limit.
type TooLarge struct{ Bytes float64 }

func (e *TooLarge) Error() string {
	return fmt.Sprintf("the model needs about %.2g bytes, past the memory limit", e.Bytes)
}

func checkMemory(pairs, limit float64) error {
	if needed := memory.Program + pairs*BytesPerRow; limit > 0 && needed > memory.Limit(limit) {
		return &TooLarge{needed}
	}
	return nil
}

func checkRowLimit(rows float64) error { return checkLimit(rows, maxRows, "rows") }

// checkPairLimit refuses, before any work, more samples than can have a row for each pair.
func checkPairLimit(samples float64) error { return checkRowLimit(samples * (samples - 1)) }

// checkFinite takes a bad number for an overflow if others have grown near the end of the range.
func checkFinite(lists ...[]float64) error {
	for _, list := range lists {
		if !slices.ContainsFunc(list, notFinite) {
			continue
		}
		if slices.ContainsFunc(list, func(v float64) bool { return !notFinite(v) && math.Abs(v) > maxMagnitude }) {
			return errOverflow
		}
		return errNotFinite
	}
	return nil
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }

// blamable is a method or a class.
type blamable interface{ Blame(flaw error) error }

// attribute lays a flaw in a reply on the plugin, unless the user's numbers caused it.
func attribute(flaw error, run *wire.Run, source blamable) error {
	if input, ok := errors.AsType[*fault.Input](flaw); ok {
		return input
	}
	if errors.Is(flaw, errNotFinite) {
		if key := extremeKey(run); key != "" {
			return &fault.Input{Key: key, Message: errOverflow.Message}
		}
	}
	return source.Blame(flaw)
}

// extremeKey returns the first spec key that holds a huge or tiny number, or "".
func extremeKey(run *wire.Run) string {
	numbers := map[string][]float64{
		"initial":       {run.GetSetting().GetInitialBound()},
		"optimum.delta": {run.GetSetting().GetDelta()},
	}
	for name, value := range run.GetParams() {
		numbers["params."+name] = registry.Entries(value)
	}
	for _, role := range run.GetRoles() {
		for name, value := range role.GetParams() {
			numbers["problem."+role.GetName()+"."+name] = registry.Entries(value)
		}
	}
	first := ""
	for key, entries := range numbers {
		if slices.ContainsFunc(entries, isExtreme) && (first == "" || key < first) {
			first = key
		}
	}
	return first
}

func isExtreme(v float64) bool {
	return v != 0 && !notFinite(v) && (math.Abs(v) > extreme || math.Abs(v) < 1/extreme)
}
