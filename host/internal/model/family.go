package model

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"google.golang.org/protobuf/proto"

	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/sdk/wire"
)

// Family is a run whose tuned parameters vary. It is safe for concurrent use.
//
// A vector x holds the entries of the tuned parameters, in the order given and row by row.
type Family struct {
	run   Run
	tuned []string
	// latest holds each role's last conditions, which serve again while its samples keep their shape.
	latest []atomic.Pointer[part]
	// origin joins what the surveys have found.
	origin Origin
}

// NewFamily returns the family of a run that was resolved with the same tuned parameters.
func NewFamily(run Run, tuned []string) *Family {
	return &Family{
		run: run, tuned: slices.Clone(tuned), latest: make([]atomic.Pointer[part], len(run.Classes)),
		origin: Origin{Class: slices.ContainsFunc(run.Wire.GetRoles(), isAnchored)},
	}
}

// Start returns the x of the run itself.
func (f *Family) Start() []float64 {
	var x []float64
	for _, name := range f.tuned {
		x = append(x, registry.Entries(f.run.Wire.GetParams()[name])...)
	}
	return x
}

// Params returns all of the method's parameters at x.
func (f *Family) Params(x []float64) map[string]*wire.Value {
	params := maps.Clone(f.run.Wire.GetParams())
	x = slices.Clone(x)
	next := func(like *wire.Numbers) *wire.Numbers {
		return &wire.Numbers{Values: take(&x, uint32(len(like.GetValues())))}
	}
	for _, name := range f.tuned {
		switch old := params[name].GetKind().(type) {
		case *wire.Value_Number:
			params[name] = &wire.Value{Kind: &wire.Value_Number{Number: take(&x, 1)[0]}}
		case *wire.Value_List:
			params[name] = &wire.Value{Kind: &wire.Value_List{List: next(old.List)}}
		case *wire.Value_Rows:
			rows := &wire.NumberRows{}
			for _, row := range old.Rows.GetRows() {
				rows.Rows = append(rows.Rows, next(row))
			}
			params[name] = &wire.Value{Kind: &wire.Value_Rows{Rows: rows}}
		}
	}
	return params
}

// At returns the model at x. It allows for a use of the origin only if a Survey has found one.
func (f *Family) At(ctx context.Context, x []float64) (*Model, error) {
	m, _, err := f.build(ctx, &wire.TraceRequest{Run: f.runAt(x)}, false)
	return m, err
}

func (f *Family) runAt(x []float64) *wire.Run {
	base := f.run.Wire
	return &wire.Run{Method: base.GetMethod(), N: base.GetN(), Params: f.Params(x), Roles: base.GetRoles(), Setting: base.GetSetting()}
}

func (f *Family) build(ctx context.Context, request *wire.TraceRequest, survey bool) (*Model, []*wire.NudgedTrace, error) {
	run := request.GetRun()
	if err := checkPairLimit(float64(run.GetN()) + 1); err != nil {
		return nil, nil, err
	}
	reply, err := f.trace(ctx, request)
	if err == nil && survey {
		if _, err = f.survey(ctx, run, reply.GetTrace()); err == nil && f.frees() {
			reply, err = f.trace(ctx, request)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	for _, amend := range f.run.Amendments {
		amend(reply)
	}
	var frame frame
	if f.frees() {
		frame = newFrame(reply, run.GetRoles())
	}
	method, objective, err := decodeTrace(reply.GetTrace(), run.GetRoles())
	if err != nil {
		return nil, nil, attribute(err, run, f.run.Method)
	}
	parts, err := f.withClasses(ctx, reply.GetTrace(), method, frame)
	if err != nil {
		return nil, nil, err
	}
	m, err := assemble(reply.GetTrace(), objective, parts)
	if err != nil {
		return nil, nil, err
	}
	m.frame = frame
	frame.rebase(m.Problem.Points, m.definitions())
	m.Origin, m.hasInitial = f.origin, run.GetSetting().GetInitial() != wire.Setting_INITIAL_UNSPECIFIED
	if m.unstatedOrigin = f.origin.Method && f.run.OptimumNorm == nil; m.unstatedOrigin {
		m.Fit = CombineFits(m.Fit, wire.Fit_RESTRICTED)
	}
	return m, reply.GetNudged(), nil
}

// withClasses returns the method's part followed by one for each role, or further member of its class, that it sampled.
func (f *Family) withClasses(ctx context.Context, trace *wire.Trace, method *part, frame frame) ([]*part, error) {
	members, pairs := map[string][]*wire.RoleSamples{}, 0.0
	for _, role := range trace.GetRoles() {
		if err := checkPairLimit(float64(len(role.GetSamples()))); err != nil {
			return nil, err
		}
		members[role.GetRole()] = append(members[role.GetRole()], role)
		pairs += float64(len(role.GetSamples())) * float64(len(role.GetSamples())-1)
	}
	if err := checkMemory(pairs, f.run.MemoryLimit); err != nil {
		return nil, err
	}
	parts, zeros := []*part{method}, zeroPoints(method.points)
	for i, role := range f.run.Wire.GetRoles() {
		for _, member := range members[role.GetName()] {
			if len(member.GetSamples()) == 0 {
				continue
			}
			sofar := parts[len(parts)-1].end
			p, err := f.conditions(ctx, i, &wire.InterpolateRequest{
				Role: memberRole(role, member.GetMember()), Setting: f.run.Wire.GetSetting(), Samples: frame.samples(member),
				Points: uint32(sofar.points), Scalars: uint32(sofar.scalars), ZeroPoints: zeros,
			})
			if err != nil {
				return nil, err
			}
			parts = append(parts, p)
		}
	}
	return parts, nil
}

// memberRole names a further member of a role's class, as in "f[2]", so that its rows can be told apart.
func memberRole(role *wire.Role, member uint32) *wire.Role {
	if member == 0 {
		return role
	}
	named := proto.CloneOf(role)
	named.Name = fmt.Sprintf("%s[%d]", role.GetName(), member)
	return named
}

func (f *Family) conditions(ctx context.Context, role int, request *wire.InterpolateRequest) (*part, error) {
	if p := f.latest[role].Load(); p != nil && proto.Equal(p.request, request) {
		return p, nil
	}
	class := f.run.Classes[role]
	system, err := class.Interpolate(ctx, request)
	if err != nil {
		return nil, err
	}
	p, err := decodePart(system, request)
	if err != nil {
		return nil, attribute(err, f.run.Wire, class)
	}
	f.latest[role].Store(p)
	return p, nil
}
