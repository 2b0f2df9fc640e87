package kkt

import (
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
)

var settings = struct {
	maxRefinements, maxIdle, maxDeflatedRows, batchRows                        int
	trustedError, refinedError, failedError, idleShare, indexedFlops           float64
	maxExplicitFlops, maxExplicitEntries, shift, qrShift, scalarWeight, spread float64
}{
	trustedError:   1e-7,                           // a factorization whose first solve is this good needs no refinement
	refinedError:   1e-5,                           // a direction needs no more digits
	failedError:    2e-2,                           // with a larger error, a step no longer lowers the residuals
	maxRefinements: 24, maxIdle: 8, idleShare: 0.8, // many may gain little, since one costs far less than a more accurate form
	indexedFlops:     30,                            // the cost of one indexed operation, as opposed to one in a kernel
	maxDeflatedRows:  11000,                         // beyond this, a change from another form takes too long
	maxExplicitFlops: 2e11, maxExplicitEntries: 6e7, // likewise for the written-out form
	shift:        1e-15, // of the diagonal: the rounding error of a pivot
	qrShift:      1e-12, // makes the first factor of a Cholesky QR exist
	scalarWeight: 1e-2,  // the scalars' part only makes the matrix definite, and must not drown the rest
	spread:       1e-12, // eigenvalues below this share of the largest are noise
	batchRows:    256,   // enough for the matrix product to run at full speed
}

// Form chooses how the Newton system is factored.
type Form int

const (
	inMultipliers Form = iota
	inEntries
	inSparseEntries
	deflated
	writtenOut
)

func (f Form) String() string {
	return [...]string{"multipliers", "entries", "sparse entries", "deflated", "written out"}[f]
}

func (f Form) equations(it *Scaling) normalEquations {
	switch f {
	case inMultipliers:
		return newMultiplierForm(it)
	case inEntries:
		return newEntryForm(it)
	case inSparseEntries:
		return newSparseForm(it)
	case deflated:
		return &deflatedForm{multiplierForm: newMultiplierForm(it)}
	default:
		return newExplicitForm(it)
	}
}

// Plan is a form with the cost of one factorization, in flops at the speed of a matrix product.
type Plan struct {
	Form  Form
	Flops float64
}

// Cheapest gives the first form to try, for a program like p with some times as many rows.
func Cheapest(p *conic.Program, times float64) Plan {
	best := Plan{inMultipliers, flops(p, inMultipliers, times)}
	for _, form := range [...]Form{inEntries, inSparseEntries} {
		if flops := flops(p, form, times); flops < best.Flops {
			best = Plan{form, flops}
		}
	}
	return best
}

func flops(p *conic.Program, form Form, times float64) float64 {
	rows, indexed := times*float64(len(p.Rows)), settings.indexedFlops
	m, scalars, entries := rows+float64(p.Constraints()-len(p.Rows)), float64(p.Scalars()), float64(conic.Triangle(p.Dim()))
	n := entries + scalars
	cost := saddleFlops(n, float64(p.Equalities()))
	switch {
	case form == inMultipliers:
		return saddleFlops(m, scalars) + indexed*m*times*float64(3*len(p.Pairs)+len(p.Products.Index))/2
	case form == writtenOut && 2*(m+n)*min(m, n) > settings.maxExplicitEntries, form == inSparseEntries && len(p.Blocks) > 0:
		return math.Inf(1)
	case form == writtenOut:
		return 3*(m+n)*min(m, n)*min(m, n) + 10*indexed*m*n
	case form == inSparseEntries:
		return cost + indexed*(times*sparseAssemblyWork(p)+entries*entries/4)
	}
	cost += rows*n*n + indexed*m*entries
	for _, b := range p.Blocks {
		size := float64(b.Size)
		cost += n * (4*size*size*size + indexed*4*size*size + entries*size*size)
	}
	return cost
}

// moreAccurate gives the form to turn to when one has lost its digits, if the size allows one.
func moreAccurate(p *conic.Program, failed Form) (_ Form, ok bool) {
	explicit := flops(p, writtenOut, 1)
	if failed < deflated && p.Dim() > 1 && 2*flops(p, inMultipliers, 1) < explicit && (failed == inMultipliers || p.Constraints() <= settings.maxDeflatedRows) {
		return deflated, true
	}
	return writtenOut, failed != writtenOut && explicit <= settings.maxExplicitFlops
}

// MemoryOf estimates the bytes that solving a program in some form takes.
func MemoryOf(p *conic.Program, form Form) float64 {
	points, dim, m := float64(p.Points.Rows), float64(p.Dim()), float64(p.Constraints())
	unknowns, size, border := float64(conic.Triangle(p.Dim())+p.Scalars()), m, float64(p.Scalars())
	squares := 45*dim*dim + 6*points*dim + points*points
	for _, b := range p.Blocks {
		squares += 30 * float64(b.Size) * float64(b.Size)
	}
	switch form {
	case inEntries, inSparseEntries:
		size, border = unknowns, float64(p.Equalities())
	case deflated:
		border += min(m/2, unknowns)
	case writtenOut:
		size = min(m, unknowns)
		squares += m*unknowns + (m+unknowns)*size + 2*size*size
	}
	return 8 * (size*size + size*border + border*border + squares)
}
