package report

import (
	"fmt"

	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/witness"
)

// NewWitness sums up an instance.
func NewWitness(w *witness.Witness) *result.Witness {
	return &result.Witness{Dimension: w.Dimension, Value: w.Value, Violation: w.Violation}
}

func (b Bound) writeWitness(p *page) {
	w := b.Witness
	if w == nil {
		return
	}
	p.row("witness", fmt.Sprintf("attains %.*g in dimension %d; no constraint fails by more than %.1e of its size",
		bracketDigits, w.Value, w.Dimension, w.Violation))
	p.row("written to", w.File)
	p.row("drawn to", w.Plot)
}
