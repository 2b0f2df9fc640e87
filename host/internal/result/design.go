package result

import "github.com/pepsmith/pepsmith/host/internal/design"

// Design is tuned parameters, with a fresh bound of them.
type Design struct {
	Bound
	Params     map[string]any `json:"params"`
	StartValue *float64       `json:"start_value"`
	// Optimality is always "local": nothing proves that no better parameters exist.
	Optimality string `json:"optimality"`
	Resumed    bool   `json:"resumed"`
}

// NewDesign converts the outcome of a search.
func NewDesign(r *design.Result) Design {
	return Design{Bound: NewBound(&r.Result), Params: r.Params, StartValue: Nullable(r.StartValue), Optimality: "local", Resumed: r.Resumed}
}
