package sdp

import "io"

// Status is the checked outcome of a solve.
type Status int

// The statuses. Only Solved, Unbounded and Infeasible are answers.
const (
	// Inaccurate means that the bracket did not close to the tolerance.
	Inaccurate Status = iota
	// Solved means that Lower and Upper agree to the tolerance.
	Solved
	// Unbounded means that the problem is feasible and Ray raises the objective without end.
	Unbounded
	// Infeasible means that the multipliers combine the constraints into a contradiction.
	Infeasible
	// Stopped means that the context ended first.
	Stopped
	// TooLarge means that going on would have passed the memory limit.
	TooLarge
)

func (s Status) String() string {
	return [...]string{"inaccurate", "solved", "unbounded", "infeasible", "stopped", "too large"}[s]
}

// Solution is the outcome of a solve, checked against the problem as it was given.
type Solution struct {
	Status Status
	// Lower is attained by Instance, and Upper is backed by the multipliers. Each allows for the
	// residuals of its side. They are -Inf and +Inf where the check failed.
	Lower, Upper float64
	// Certified says that Upper, or the status Infeasible, is rigorous. Only Options.Certify asks for that.
	Certified bool
	// ZeroScale is positive if the maximum was judged to be zero; it is the scale of that judgement.
	ZeroScale float64
	// Instance is the best point found. It is feasible only if Lower is finite.
	Instance *Instance
	// Ray is the direction of growth of an unbounded problem.
	Ray *Instance
	// Multipliers has one entry for each row, so that Objective - sum(multiplier * row) +
	// sum(<MatrixMultipliers, matrix>) is at most Upper for all vectors and scalars. A row that
	// forces a vector to vanish has no finite multiplier, and gets zero; the bound then holds
	// for the vectors that satisfy it.
	Multipliers []float64
	// MatrixMultipliers has one symmetric matrix for each of Matrices, packed like its entries.
	MatrixMultipliers [][]float64
	Iterations        int
	// NeededBytes is the estimate that a TooLarge solve stopped at.
	NeededBytes float64
}

// Progress describes a solve under way. Its estimates are not checked.
type Progress struct {
	Iteration    int
	Primal, Dual float64
}

// Options tune a solve. The zero value gives the defaults.
type Options struct {
	// Tolerance is the relative gap that counts as solved. The default is DefaultTolerance.
	Tolerance float64
	// Nonnegative says that the maximum cannot be negative, so a tiny one is never taken for zero.
	Nonnegative bool
	// Certify asks for an Upper that holds at every feasible point, however large, with the rounding of its check
	// accounted for. Where doubles cannot decide, a small problem goes on in double-double arithmetic.
	Certify bool
	// MemoryLimit is in bytes. The default is DefaultMemoryLimit. A solve also waits until it fits
	// within this limit beside the others in the process.
	MemoryLimit float64
	// Progress, if set, is called once an iteration.
	Progress func(Progress)
	// Log, if set, receives the solver's log. Its wording may change.
	Log io.Writer
}

// DefaultMemoryLimit is the memory, in bytes, that a solve may plan to use unless Options say otherwise.
const DefaultMemoryLimit = 4 << 30

// DefaultTolerance is the relative gap that counts as solved unless Options say otherwise.
const DefaultTolerance = 1e-6
