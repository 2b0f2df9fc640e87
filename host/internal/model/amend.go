package model

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/pepsmith/pepsmith/sdk/wire"
)

// An Amendment adds to a valid trace what the method could have stated itself.
type Amendment func(*wire.TraceReply)

const amendedLabel = "mend"

// ContainsStart requires x0 to lie in a set.
func ContainsStart(role string) Amendment {
	return func(reply *wire.TraceReply) {
		trace := reply.GetTrace()
		start, starts := Landmark(trace, "x0")
		for _, sampled := range trace.GetRoles() {
			if starts && sampled.GetRole() == role && sampled.GetMember() == 0 {
				zero := addPoint(trace.GetSystem().GetPoints(), nil, nil)
				sampled.Samples = append(sampled.Samples, &wire.Sample{Name: "x0", Type: wire.Sample_INSIDE, X: start, G: zero})
			}
		}
	}
}

// NearOptimum requires the point of a role's sample to be within 1 of x*.
func NearOptimum(role, sample string) Amendment {
	return func(reply *wire.TraceReply) {
		optimum, found := Landmark(reply.GetTrace(), "x*")
		for _, s := range samplesOf(reply.GetTrace(), role) {
			if found && s.GetName() == sample {
				offset := addPoint(reply.GetTrace().GetSystem().GetPoints(), []uint32{s.GetX(), optimum}, []float64{1, -1})
				addRow(reply, amendedLabel, square(offset, 1), false)
				return
			}
		}
	}
}

// ShortAnswers bounds by 1 the norms of a role's answers, or only of those at x*.
func ShortAnswers(role string, onlyAtOptimum bool) Amendment {
	return func(reply *wire.TraceReply) {
		for _, s := range samplesOf(reply.GetTrace(), role) {
			if s.GetOptimum() || !onlyAtOptimum {
				addRow(reply, amendedLabel, square(s.GetG(), 1), false)
			}
		}
	}
}

// ShortUnknowns bounds by 1 the norms of the method's own vectors, which are no part of a sample.
func ShortUnknowns(reply *wire.TraceReply) {
	trace := reply.GetTrace()
	own := slices.Clone(trace.GetSystem().GetPoints().GetFresh())
	for _, landmark := range trace.GetLandmarks() {
		own[landmark.GetPoint()] = false
	}
	for _, role := range trace.GetRoles() {
		for _, s := range role.GetSamples() {
			own[s.GetX()], own[s.GetG()] = false, false
		}
	}
	for point, isOwn := range own {
		if isOwn {
			addRow(reply, amendedLabel, square(uint32(point), 1), false)
		}
	}
}

// samplesOf includes those of the further members of the role's class.
func samplesOf(trace *wire.Trace, role string) (samples []*wire.Sample) {
	for _, sampled := range trace.GetRoles() {
		if sampled.GetRole() == role {
			samples = append(samples, sampled.GetSamples()...)
		}
	}
	return samples
}

func addPoint(points *wire.Points, terms []uint32, coefs []float64) uint32 {
	proto.Merge(points, &wire.Points{Fresh: []bool{false}, TermCounts: []uint32{uint32(len(terms))}, TermPoints: terms, TermCoefs: coefs})
	return uint32(len(points.Fresh) - 1)
}

// square is the form |point|^2 - radius^2.
func square(point uint32, radius float64) *wire.Forms {
	return &wire.Forms{
		Constants: []float64{-radius * radius}, ProductCounts: []uint32{1}, ScalarCounts: []uint32{0},
		ProductLeft: []uint32{point}, ProductRight: []uint32{point}, ProductCoefs: []float64{1},
	}
}

// addRow appends one form to the method's rows, also where a nudge has moved them.
func addRow(reply *wire.TraceReply, label string, form *wire.Forms, equal bool) {
	system := reply.GetTrace().GetSystem()
	more := &wire.System{Rows: form, Equalities: []bool{equal}}
	if labels := system.GetLabels(); len(labels.GetNameIndices()) == len(system.GetEqualities()) {
		more.Labels = &wire.Labels{FirstSamples: []uint32{0}, SecondSamples: []uint32{0}}
		index := slices.Index(labels.GetNames(), label)
		if index < 0 {
			index, more.Labels.Names = len(labels.GetNames()), []string{label}
		}
		more.Labels.NameIndices = []uint32{uint32(index)}
	}
	proto.Merge(system, more)
	for _, nudged := range reply.GetNudged() {
		if nudged.GetRows() != nil {
			proto.Merge(nudged.Rows, form)
		}
	}
}
