package report

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/explain"
	"github.com/pepsmith/pepsmith/host/internal/tex"
)

// lowRank is the most squares that are worth reading.
const lowRank = 6

func (b Bound) writeGrowth(p *page) {
	g := b.Growth
	if g == nil {
		return
	}
	list := func(names []string) string {
		return strings.Join(firstLines(names, strings.TrimSpace), ", ")
	}
	p.row("can grow", list(g.Points), list(g.Answers), list(g.Values))
	for _, missing := range g.Missing {
		p.row("missing?", missing)
	}
}

func (b Bound) claim() string {
	e, quantity := b.Explanation, cmp.Or(b.solved.Model.Trace.GetQuantity(), "the measure")
	if e.Least {
		return quantity + " >= " + roundDown(e.Bound, bracketDigits)
	}
	return quantity + " <= " + roundUp(e.Bound, bracketDigits)
}

func multiplierText(row explain.Row) string {
	if row.Substituted {
		return "substituted"
	}
	return fmt.Sprintf("%.*g", mostDigits, row.Multiplier)
}

func rowName(row explain.Row) string {
	if row.Equality {
		return row.Name + " (equality)"
	}
	return row.Name
}

func (b Bound) writeExplanation(p *page) {
	e := b.Explanation
	if e == nil {
		return
	}
	if len(e.Rows) < e.Of {
		fmt.Fprintf(p, "\nSolved again with only these %d of the %d rows, %s.\n", len(e.Rows), e.Of, b.claim())
	} else {
		fmt.Fprintf(p, "\nWith all %d rows, %s; no fewer were found to suffice.\n", e.Of, b.claim())
	}
	for _, note := range e.Notes {
		fmt.Fprintln(p, note)
	}
	fmt.Fprintf(p, "\n  %-14s%-11s%s\n", "multiplier", "close to", "constraint")
	for _, row := range e.Rows {
		fmt.Fprintf(p, "  %-14s%-11s%s\n", multiplierText(row), row.Fraction, rowName(row))
	}
	for _, matrix := range e.Matrices {
		fmt.Fprintf(p, "  %-25s%s\n", fmt.Sprintf("%d by %[1]d; see --json", len(matrix.Multiplier)), matrix.Name)
	}
	fmt.Fprintln(p)
	switch r := e.Remainder; {
	case r == nil:
		p.row("remainder", "not shown: these multipliers do not give it as plain squares")
	case len(r.Squares) == 0:
		p.row("remainder", "none")
	case len(r.Squares) > lowRank:
		p.row("remainder", fmt.Sprintf("a sum of %d squares; see --json", len(r.Squares)))
	default:
		p.row("remainder", squaresText(r, plainNotation)...)
	}
}

// notation spells a sum of squares.
type notation struct {
	open, shut string
	number     func(explain.Number) string
	vector     func(string) string
	// perLine is the number of terms before a line is broken.
	perLine int
}

var (
	plainNotation = notation{"|", "|^2", plainMagnitude, strings.TrimSpace, 4}
	texNotation   = notation{`\|`, `\|^2`, texMagnitude, func(name string) string { return `\,\mbox{` + tex.Text(name) + `}` }, 3}
)

func plainMagnitude(n explain.Number) string {
	return cmp.Or(strings.TrimPrefix(n.Fraction, "-"), fmt.Sprintf("%.6g", math.Abs(n.Value)))
}

func texMagnitude(n explain.Number) string { return texNumber(plainMagnitude(n)) }

func texNumber(text string) string {
	if mantissa, power, scientific := strings.Cut(text, "e"); scientific {
		return mantissa + `\times10^{` + strings.TrimLeft(strings.Replace(power, "-0", "-", 1), "+0") + `}`
	}
	return text
}

func squaresText(r *explain.Remainder, n notation) (lines []string) {
	factor := func(number explain.Number) string {
		if text := n.number(number); text != "1" {
			return text + " "
		}
		return ""
	}
	for k, square := range r.Squares {
		line := strings.Repeat("+ ", min(k, 1)) + factor(square.Weight) + n.open
		for i, term := range square.Terms {
			if i > 0 && i%n.perLine == 0 {
				lines, line = append(lines, line), "   "
			}
			if term.Coefficient.Value < 0 {
				line += " - "
			} else if i > 0 {
				line += " + "
			}
			line += factor(term.Coefficient) + n.vector(term.Vector)
		}
		lines = append(lines, line+n.shut)
	}
	return lines
}

// LaTeX writes the explanation for \input. It needs no package.
func (b Bound) LaTeX() string {
	const rowsPerTable = 40
	var out strings.Builder
	e := b.Explanation
	claim := strings.NewReplacer(tex.Text("<="), `$\le$`, tex.Text(">="), `$\ge$`).Replace(tex.Text(b.claim()))
	fmt.Fprintf(&out, "\\noindent These constraints, with these multipliers, give %s.\n", claim)
	if len(b.Assumptions) > 0 {
		fmt.Fprintf(&out, "Assuming: %s.\n", tex.Relations(strings.Join(b.Assumptions, "; ")))
	}
	for _, note := range e.Notes {
		fmt.Fprintln(&out, tex.Text(note))
	}
	var lines []string
	for _, row := range e.Rows {
		multiplier := multiplierText(row)
		if !row.Substituted {
			multiplier = "$" + texNumber(multiplier) + "$"
		}
		lines = append(lines, fmt.Sprintf(`%s & %s & ${%s}$ \\`, tex.Text(rowName(row)), multiplier, row.Fraction))
	}
	for _, matrix := range e.Matrices {
		lines = append(lines, tex.Text(matrix.Name)+` & a matrix & \\`)
	}
	for ; len(lines) > 0; lines = lines[min(len(lines), rowsPerTable):] {
		fmt.Fprintf(&out, "\\begin{center}\n\\begin{tabular}{lrr}\nconstraint & multiplier & close to \\\\\n\\hline\n%s\n\\end{tabular}\n\\end{center}\n",
			strings.Join(lines[:min(len(lines), rowsPerTable)], "\n"))
	}
	if r := e.Remainder; r != nil && len(r.Squares) > 0 && len(r.Squares) <= lowRank {
		fmt.Fprintf(&out, "The remainder is\n\\[\\begin{array}{l}\n%s\n\\end{array}\\]\n", strings.Join(squaresText(r, texNotation), " \\\\\n"))
	}
	return out.String()
}
