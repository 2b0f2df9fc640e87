package datafile

import (
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
	"github.com/pepsmith/pepsmith/host/internal/spec/tree"
)

// OfRole pairs observations, at least one, with the class of one of the spec's roles, at the solver's tolerance.
func OfRole(s *spec.Spec, role string, observations []Observation, rounding Rounding) *Data {
	i := s.RoleIndex(role)
	return &Data{
		Class: s.Classes[i], Role: s.Roles[i], Observations: observations, Dimension: len(observations[0].X),
		Tolerance: s.Solver.Tolerance, Rounding: rounding, Solver: s.Solver, document: spec.Empty(),
	}
}

// RoleData is the part of a file of observations that is about one role.
type RoleData struct {
	// Name is empty unless the file is a witness.
	Name string
	*spec.Document
}

// SplitRoles returns each role of a witness as a document of observations. Any other document is its own only part.
func SplitRoles(d *spec.Document) ([]RoleData, error) {
	roles := keyed.Entry{Node: d.Root.Field("roles"), Key: "roles"}
	if !roles.Given() {
		return []RoleData{{Document: d}}, nil
	}
	if roles.Kind != tree.List || len(roles.Items) == 0 {
		return nil, roles.Errorf("there are no roles to check; give a list, each with `name`, `class` and its data")
	}
	var parts []RoleData
	for _, role := range roles.List() {
		if role.Kind != tree.Map || role.Field("name") == nil {
			return nil, role.WrongKind("a map with `name`, `class` and its data")
		}
		name, err := keyed.Entry{Node: role.Field("name"), Key: tree.JoinKey(role.Key, "name")}.Word()
		if err != nil {
			return nil, err
		}
		parts = append(parts, RoleData{name, &spec.Document{Root: role.Node}})
	}
	return parts, nil
}
