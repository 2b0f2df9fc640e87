package sweepreport

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/tex"
)

// pageWidth is about the number of characters across a page in a small font.
const pageWidth = 92

func texText(text string) string { return tex.Text(visible(text)) }

func (e entry) tex() string {
	text := texText(e.words)
	if mantissa, exponent, scientific := strings.Cut(e.number, "e"); scientific {
		power, _ := strconv.Atoi(exponent) // strconv wrote it
		text = fmt.Sprintf(`$%s\times10^{%d}$`, mantissa, power)
	} else if e.number != "" {
		text = "$" + e.number + "$"
	}
	return e.before.tex + text + e.after.tex
}

// writeLaTeX writes tables for \input. They need no package.
func (c *comparison) writeLaTeX(w io.Writer) error {
	var page strings.Builder
	page.WriteString("{\\small\n")
	for _, p := range c.panels {
		axis, groups := c.grid(p)
		for _, block := range wrap(axis, groups, pageWidth) {
			writeTabular(&page, p, block)
		}
	}
	for _, m := range c.usedMarks() {
		fmt.Fprintf(&page, "\\noindent %s: %s.\\par\n", m.tex, texText(m.meaning))
	}
	for _, note := range c.notes() {
		fmt.Fprintf(&page, "\\noindent %s\\par\n", strings.Replace(tex.Relations(visible(note)), texText("O(1/n^m)"), "$O(1/n^m)$", 1))
	}
	page.WriteString("}\n")
	_, err := io.WriteString(w, page.String())
	return err
}

func writeTabular(page *strings.Builder, p *panel, block []column) {
	fmt.Fprintf(page, "\\noindent\\begin{tabular}{r%s}\n", strings.Repeat("l", len(block)-1))
	if p.title != "" {
		fmt.Fprintf(page, "\\multicolumn{%d}{l}{%s} \\\\\n", len(block), texText(p.title))
	}
	for i := range block[0] {
		if i <= 1 || i == len(p.xs)+1 {
			page.WriteString("\\hline\n")
		}
		var line []string
		for _, c := range block {
			line = append(line, c[i].tex())
		}
		fmt.Fprintf(page, "%s \\\\\n", strings.Join(line, " & "))
	}
	page.WriteString("\\hline\n\\end{tabular}\\par\\medskip\n")
}
