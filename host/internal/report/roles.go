package report

import (
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/interpolate"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Roles reports whether each role of a witness fits its class.
type Roles struct {
	Format  int                 `json:"format"`
	Verdict interpolate.Verdict `json:"verdict"`
	Status  string              `json:"status"`
	Reason  string              `json:"reason"`
	Roles   []roleVerdict       `json:"roles"`
}

type roleVerdict struct {
	Name string `json:"name"`
	Interpolation
}

// NewRoles gives the weakest of the verdicts, and the status of any search that did not finish.
func NewRoles(names []string, verdicts []Interpolation) (Roles, sdp.Status) {
	all, status := Roles{Format: result.Format, Verdict: interpolate.Yes, Reason: "each role has a member of its class through its data"}, sdp.Solved
	for i, v := range verdicts {
		all.Roles = append(all.Roles, roleVerdict{names[i], v})
		if v.Verdict != interpolate.Yes && all.Verdict != interpolate.No && (v.Verdict == interpolate.No || status == sdp.Solved) {
			all.Verdict, all.Reason, status = v.Verdict, "for "+names[i]+", "+v.Reason, v.result.Status
		}
	}
	all.Status = status.String()
	return all, status
}

// Text gives the verdict on all roles, and then that on each.
func (r Roles) Text() string {
	parts := []string{string(r.Verdict) + ": " + r.Reason + ".\n"}
	for _, role := range r.Roles {
		parts = append(parts, "Role "+role.Name+", "+role.Text())
	}
	return strings.Join(parts, "\n")
}
