package certify

var settings = struct {
	margins                  []float64
	sharp, aim               float64
	rounding, fractionChance float64
	shortMantissa            uint
	definite                 float64
	lightRow, change         float64
}{
	margins: []float64{3e-8, 1e-6, 6e-6, 1e-4, 1e-3}, // shares of the bound to give up, in the order to try them
	sharp:   8e-6,                                    // a proof that gives up more is worth a slower search
	aim:     1e-6,                                    // the share that this search gives up; less would crowd the solver's error

	rounding:       0x1p-49, // of a coefficient, or 1.8e-15: what a dozen operations can have rounded away
	fractionChance: 3e-2,    // the most often that a number which stands for no fraction is taken for one
	shortMantissa:  32,      // bits; a number with no more was not rounded

	definite: 1e-13, // of its diagonal, added to a matrix's multiplier; it covers the rounding of the entries

	change:   1e-9, // of its terms; a form that changes by less along a direction does so by rounding
	lightRow: 1e-6, // of the heaviest row's weight; lighter rows are left out at first
}
