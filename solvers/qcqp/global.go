package qcqp

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/bnb"
	"github.com/pepsmith/pepsmith/solvers/internal/cuts"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/internal/multistart"
	"github.com/pepsmith/pepsmith/solvers/internal/nlp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

var settings = struct{ gap, localShare, boxShare, nodeBytes, cutBytes float64 }{
	gap:        1e-3,                // the default, and the loosest at which a box's multipliers still guide its split
	localShare: 0.25, boxShare: 0.5, // the shares of the gap that the errors of the incumbent and of a box's bound may take
	nodeBytes: 1000, cutBytes: 40, // what a node of the tree and each of its cuts take, with the collector's slack
}

// Global brackets the maximum to within Options.Gap, by branch and bound on the factors' intervals.
// Whatever the status, Lower and Upper are checked bounds, and Tree holds the boxes that back Upper.
// It ends Inaccurate if a box that is too thin to split keeps the bracket open.
func Global(ctx context.Context, p *Problem, options Options) *Solution {
	options.Gap = cmp.Or(options.Gap, settings.gap)
	options.Tolerance = min(cmp.Or(options.Tolerance, sdp.DefaultTolerance), settings.localShare*options.Gap)
	if len(p.Multiples) == 0 {
		convex := solveConvex(ctx, p, options)
		convex.Nodes, convex.Tree = 1, &Node{Upper: convex.Upper}
		return convex
	}
	options.begin(p)
	b := &bounder{cutter: cuts.New(p), options: options, typical: 1, best: nlp.NoResult()}
	b.cutter.DropRestatedRows()
	box := bilinear.Box(p)
	root := &region{Node: &Node{Upper: math.Inf(1), Cuts: b.cutter.All(box)}, box: box}
	relaxed := b.bound(ctx, root, options.MemoryLimit)
	if relaxed.Status == sdp.TooLarge {
		return &Solution{Solution: *relaxed}
	}
	if relaxed.Status != sdp.Infeasible {
		b.searchLocally(ctx, root.Node)
	}
	return b.solution(root.Node, bnb.Maximize(ctx, b, b.plan(root, relaxed), bnb.Options{
		Gap: options.Gap, AbsoluteGap: options.Tolerance * b.zeroScale, MemoryLimit: options.MemoryLimit, Progress: b.report, Log: options.Log,
	}))
}

// bounder bounds boxes of factors by their relaxations, and finds incumbents by ascents.
type bounder struct {
	cutter  *cuts.Cutter
	options Options
	best    nlp.Result
	// typical is the size of a factor.
	typical float64
	// zeroScale is positive if the first relaxation's maximum was judged to be zero.
	zeroScale   float64
	localSolves int
}

// region is a leaf's box, with the plan to split it.
type region struct {
	*Node
	box interval.Box
	// factors are those of the relaxed solution, or else any in the box.
	factors []float64
	next    *cuts.Branching
}

// Branch carries out a planned split. The halves start with the box's own bound.
func (b *bounder) Branch(ctx context.Context, r *region, memoryLimit float64) (children []bnb.Node[*region]) {
	for side, half := range r.box.Halves(r.next.Multiple, r.next.Split) {
		child := &region{Node: &Node{Upper: r.Upper, Cuts: r.next.Cuts[side]}, box: half}
		children = append(children, b.plan(child, b.bound(ctx, child, memoryLimit)))
	}
	*r.Node = Node{Upper: r.Upper, Below: children[0].Region.Node, Above: children[1].Region.Node, Multiple: r.next.Multiple, Split: r.next.Split}
	return children
}

// bound solves a box's program. Only a checked bound or a checked contradiction lowers the box's own.
func (b *bounder) bound(ctx context.Context, r *region, memoryLimit float64) *sdp.Solution {
	options := b.options.bounding()
	options.Tolerance, options.MemoryLimit = settings.boxShare*min(b.options.Gap, settings.gap), memoryLimit
	relaxed := sdp.Solve(ctx, b.cutter.Program(r.box, r.Cuts), options)
	r.Upper = min(r.Upper, relaxed.Upper)
	if relaxed.Status == sdp.Infeasible {
		r.Upper = math.Inf(-1)
	}
	return relaxed
}

// plan decides how a box will be split, so that its solution need not be kept.
func (b *bounder) plan(r *region, relaxed *sdp.Solution) bnb.Node[*region] {
	switch gap := r.Upper - b.best.Lower; {
	case r.Upper <= bnb.Target(b.best.Lower, b.options.Gap):
	case relaxed.Instance == nil || relaxed.Multipliers == nil || math.IsInf(relaxed.Upper, 1):
		r.next, r.factors = b.cutter.BranchBlindly(r.box, b.typical)
	case math.IsInf(gap, 0):
		r.next, r.factors = b.cutter.BranchAt(r.box, r.Cuts, relaxed, b.typical, math.Abs(r.Upper))
	default:
		r.next, r.factors = b.cutter.BranchAt(r.box, r.Cuts, relaxed, b.typical, gap)
	}
	bytes := settings.nodeBytes + settings.cutBytes*float64(len(r.Cuts))
	return bnb.Node[*region]{Region: r, Upper: r.Upper, Splittable: r.next != nil, Bytes: bytes, NeededBytes: relaxed.NeededBytes}
}

// searchLocally finds the first incumbent, whose factors set the scale for infinite intervals.
func (b *bounder) searchLocally(ctx context.Context, root *Node) {
	options := b.options
	options.SkipUpper = false
	options.Progress = func(p Progress) {
		b.localSolves, p.Upper = p.Solves, root.Upper
		b.options.Progress(p)
	}
	found := local(ctx, b.cutter.Problem, options)
	b.offer(nlp.Result{Solution: found.Solution, Factors: found.Factors})
	b.typical, b.zeroScale = cmp.Or(floats.Norm(b.best.Factors, math.Inf(1)), 1), found.ZeroScale
	if b.zeroScale > 0 {
		root.Upper = min(root.Upper, found.Upper)
	}
}

// Improve ascends from a box's relaxed solution.
func (b *bounder) Improve(ctx context.Context, r *region, memoryLimit float64) {
	options := b.options.convex()
	options.MemoryLimit = memoryLimit
	b.offer(multistart.Climb(ctx, b.cutter.Problem, r.factors, options))
}

func (b *bounder) offer(found nlp.Result) {
	if found.Lower > b.best.Lower || found.Status == sdp.Unbounded {
		b.best = found
	}
}

// Incumbent implements bnb.Bounder.
func (b *bounder) Incumbent() float64 {
	if b.best.Status == sdp.Unbounded {
		return math.Inf(1)
	}
	return b.best.Lower
}

func (b *bounder) report(nodes int, upper float64) {
	b.options.Progress(Progress{Lower: b.best.Lower, Upper: max(upper, b.best.Lower), Solves: b.localSolves + nodes, Nodes: nodes})
}

func (b *bounder) solution(root *Node, end bnb.Result) *Solution {
	found := &Solution{Solution: b.best.Solution, Factors: b.best.Factors, Nodes: end.Nodes, Tree: root}
	found.Status, found.Upper = end.Status, max(end.Upper, b.Incumbent())
	found.Multipliers, found.MatrixMultipliers, found.ZeroScale = nil, nil, 0
	switch {
	case end.Status == sdp.TooLarge:
		found.NeededBytes = end.NeededBytes
	case b.zeroScale > 0 && end.Upper-found.Lower <= b.options.Tolerance*b.zeroScale:
		found.ZeroScale = b.zeroScale
	case end.Status != sdp.Unbounded && end.Upper < found.Lower-b.options.Gap*math.Abs(found.Lower):
		// The two sides contradict each other, so neither is believed.
		found.Status, found.Lower, found.Upper = sdp.Inaccurate, math.Inf(-1), math.Inf(1)
	}
	found.Certified = b.options.Certify && !math.IsInf(found.Upper, 1)
	fmt.Fprintf(b.options.Log, "branch and bound: %v after %d nodes: lower %.10g, upper %.10g\n", found.Status, found.Nodes, found.Lower, found.Upper)
	return found
}
