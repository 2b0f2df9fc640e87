package sweepreport

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// mostVarying limits the list of assumptions that change from cell to cell, which a sweep makes long.
const mostVarying = 12

// assumptionsOf is empty for a cell without an answer, or from a release that stored none.
func assumptionsOf(result json.RawMessage) []string {
	var stated struct{ Assumptions []string }
	_ = json.Unmarshal(result, &stated) // writeJSON reports a damaged result
	return stated.Assumptions
}

// assumptionNotes states what all cells assume, then what each entry adds, then what changes within an entry.
func (c *comparison) assumptionNotes() (notes []string) {
	cells := slices.DeleteFunc(slices.Clone(c.cells), func(cell *cell) bool { return len(cell.assumptions) == 0 })
	shared, _ := split(cells, nil)
	if len(shared) > 0 {
		notes = append(notes, "Assuming: "+strings.Join(shared, "; ")+".")
	}
	var texts []string
	labels := map[[2]string][]string{}
	leads := []string{"Also, for %s: %s.", "Depending on the cell, for %s: %s."}
	for _, entry := range groupBy(cells, func(cell *cell) string { return cell.Label }) {
		constant, varying := split(entry, shared)
		if more := len(varying) - mostVarying; more > 0 {
			varying = append(varying[:mostVarying], fmt.Sprintf("and %d more, which the JSON and CSV have", more))
		}
		for i, lines := range [][]string{constant, varying} {
			if text := strings.Join(lines, "; "); text != "" {
				if !slices.Contains(texts, text) {
					texts = append(texts, text)
				}
				labels[[2]string{leads[i], text}] = append(labels[[2]string{leads[i], text}], entry[0].Label)
			}
		}
	}
	for _, lead := range leads {
		for _, text := range texts {
			if names := labels[[2]string{lead, text}]; names != nil {
				notes = append(notes, fmt.Sprintf(lead, strings.Join(names, " and "), text))
			}
		}
	}
	if slices.ContainsFunc(c.cells, func(cell *cell) bool { return cell.Value != nil && cell.assumptions == nil }) {
		notes = append(notes, "Cells from an earlier release state no assumptions, and are for x* = 0 if their method uses the origin.")
	}
	if atOrigin := slices.DeleteFunc(slices.Clone(c.cells), func(cell *cell) bool { return !cell.AtOrigin }); len(atOrigin) > 0 {
		names := distinct(atOrigin, func(cell *cell) string { return cell.Label })
		notes = append(notes, "Not ranked where it uses the origin, until optimum.norm is set: "+strings.Join(names, "; ")+".")
	}
	return notes
}

// split gives the assumptions of all the cells and those of only some, without the ones already said.
func split(cells []*cell, said []string) (all, some []string) {
	var order []string
	counts := map[string]int{}
	for _, cell := range cells {
		for _, line := range cell.assumptions {
			if counts[line]++; counts[line] == 1 && !slices.Contains(said, line) {
				order = append(order, line)
			}
		}
	}
	for _, line := range order {
		if counts[line] >= len(cells) {
			all = append(all, line)
		} else {
			some = append(some, line)
		}
	}
	return all, some
}
