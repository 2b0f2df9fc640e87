package explain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Growth says what grows with an unbounded measure. Points are measured from x*.
type Growth struct {
	Points []string `json:"points"`
	// Answers are gradients, normals and values of operators.
	Answers []string `json:"gradients"`
	Values  []string `json:"values"`
	// Missing holds what Mend found, once it has been asked.
	Missing []string `json:"missing"`
}

// ray tells what moves along a direction of growth.
type ray struct {
	*sdp.Instance
	origin []float64
	// leastSquare is the squared length, or the value, below which a part of the ray is noise.
	leastSquare float64
}

func newRay(m *model.Model, direction *sdp.Instance) *ray {
	const noise = 1e-6
	r := &ray{Instance: direction}
	for _, point := range direction.Points {
		r.origin, r.leastSquare = make([]float64, len(point)), max(r.leastSquare, noise*floats.Dot(point, point))
	}
	for _, scalar := range direction.Scalars {
		r.leastSquare = max(r.leastSquare, noise*math.Abs(scalar))
	}
	for _, landmark := range m.Trace.GetLandmarks() {
		if landmark.GetName() == "x*" {
			r.origin = direction.Points[landmark.GetPoint()]
		}
	}
	return r
}

func (r *ray) recedes(point uint32) bool {
	return floats.Distance(r.Points[point], r.origin, 2) > math.Sqrt(r.leastSquare)
}

func (r *ray) lengthens(point uint32) bool {
	return floats.Norm(r.Points[point], 2) > math.Sqrt(r.leastSquare)
}

// Unbounded reads the direction of growth of a result. It is nil unless the result is unbounded.
func Unbounded(r *job.Result) *Growth {
	if r.Status != sdp.Unbounded || r.Model == nil {
		return nil
	}
	g := &Growth{Points: []string{}, Answers: []string{}, Values: []string{}, Missing: []string{"not looked for; `pepsmith bound` on this spec tries mends"}}
	if direction := r.Solution.Ray; direction != nil && len(direction.Points) >= len(r.Model.Problem.Points) {
		g.list(r.Model, newRay(r.Model, direction))
	}
	return g
}

func (g *Growth) list(m *model.Model, along *ray) {
	add := func(list *[]string, name string, grows bool) {
		if grows && name != "" && !slices.Contains(*list, name) {
			*list = append(*list, name)
		}
	}
	names := m.Names()
	for _, landmark := range m.Trace.GetLandmarks() {
		add(&g.Points, landmark.GetName(), along.recedes(landmark.GetPoint()))
	}
	for _, member := range m.Members() {
		for _, sample := range member.Samples {
			add(&g.Points, names.Points[sample.GetX()], along.recedes(sample.GetX()))
			add(&g.Answers, member.AnswerName(sample), sample.GetType() != wire.Sample_INSIDE && along.lengthens(sample.GetG()))
		}
	}
	for _, point := range names.FreePoints {
		add(&g.Points, names.Points[point], along.lengthens(uint32(point)))
	}
	for i, name := range names.Scalars {
		add(&g.Values, name, math.Abs(along.Scalars[i]) > along.leastSquare)
	}
}
