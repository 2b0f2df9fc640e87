package explain

var settings = struct {
	negligible, stable, residual, rounding float64
	balancings                             int
}{
	negligible: 1e-7,  // of the terms that it is left from; a smaller part of the remainder is the solver's noise
	stable:     1e-3,  // of the largest pivot; a smaller one would lose digits
	residual:   2e-6,  // of its terms; an identity that is off by more is not shown, since six digits are printed
	rounding:   1e-12, // of the terms that cancel; what is left below this is zero
	balancings: 40,    // each halves the spread of the exponents
}
