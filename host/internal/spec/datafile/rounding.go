package datafile

import (
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
)

// Rounding holds the absolute errors of observed points, vectors and values.
type Rounding struct {
	X float64 `json:"x"`
	G float64 `json:"g"`
	F float64 `json:"f"`
}

func readRounding(at keyed.Entry) (Rounding, error) {
	names := []string{"x", "g", "f"}
	keys, err := at.Section(names...)
	var errs [3]float64
	for i, name := range names {
		if err == nil && keys.Get(name).Given() {
			errs[i], err = readDatum(keys.Get(name), 0)
		}
	}
	return Rounding{errs[0], errs[1], errs[2]}, err
}
