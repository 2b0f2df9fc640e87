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
	switch squares := e.Remainder.Squares; {
	case len(squares) == 0:
		p.row("remainder", "none")
	case len(squares) > lowRank:
		p.row("remainder", fmt.Sprintf("a sum of %d squares; see --json", len(squares)))
	default:
		p.row("remainder", squaresText(squares, plainNotation)...)
	}
	p.row("substituted", zerosText(e.Zeros, plainNotation)...)
	p.row("where", definitionsText(e.Points, plainNotation)...)
	p.row("checked", identityText(e)...)
}

func identityText(e *explain.Proof) []string {
	measure, matrices, given := "measure = bound", "", ""
	if e.Least {
		measure = "-measure^2 = -bound^2"
	}
	if len(e.Matrices) > 0 {
		matrices = " - sum of <multiplier, matrix>"
	}
	if len(e.Zeros) > 0 {
		given = "after the substitution, "
	}
	return []string{
		measure + " + sum of multiplier * constraint" + matrices + " - remainder,",
		fmt.Sprintf("%sto %.0e of the terms in each coefficient", given, max(e.Residual, 1e-16)),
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

func (n notation) factor(number explain.Number) string {
	if text := n.number(number); text != "1" {
		return text + " "
	}
	return ""
}

// sum spells a combination of vectors between two texts.
func (n notation) sum(before string, terms []explain.Term, after string) (lines []string) {
	line := before
	for i, term := range terms {
		if i > 0 && i%n.perLine == 0 {
			lines, line = append(lines, line), "   "
		}
		switch negative := term.Coefficient.Value < 0; {
		case negative && i == 0:
			line += "-"
		case negative:
			line += " - "
		case i > 0:
			line += " + "
		}
		line += n.factor(term.Coefficient) + n.vector(term.Vector)
	}
	if len(terms) == 0 {
		line += "0"
	}
	return append(lines, line+after)
}

func squaresText(squares []explain.Square, n notation) (lines []string) {
	for k, square := range squares {
		lines = append(lines, n.sum(strings.Repeat("+ ", min(k, 1))+n.factor(square.Weight)+n.open, square.Terms, n.shut)...)
	}
	return lines
}

func zerosText(zeros [][]explain.Term, n notation) (lines []string) {
	for _, terms := range zeros {
		lines = append(lines, n.sum("", terms, " = 0")...)
	}
	return lines
}

func definitionsText(points []explain.Definition, n notation) (lines []string) {
	for _, point := range points {
		if name := n.vector(point.Name) + " = "; point.Free != "" {
			lines = append(lines, name+n.vector(point.Free))
		} else {
			lines = append(lines, n.sum(name, point.Terms, "")...)
		}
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
	display := func(lead string, lines []string) {
		for ; len(lines) > 0; lead, lines = "", lines[min(len(lines), rowsPerTable):] {
			fmt.Fprintf(&out, "%s\\[\\begin{array}{l}\n%s\n\\end{array}\\]\n", lead, strings.Join(lines[:min(len(lines), rowsPerTable)], " \\\\\n"))
		}
	}
	if squares := e.Remainder.Squares; len(squares) <= lowRank {
		display("The remainder is\n", squaresText(squares, texNotation))
	} else {
		fmt.Fprintf(&out, "The remainder is a sum of %d squares.\n", len(squares))
	}
	display("The substituted constraints give\n", zerosText(e.Zeros, texNotation))
	display("The points are\n", definitionsText(e.Points, texNotation))
	return out.String()
}
