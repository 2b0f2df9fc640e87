// Package tex keeps users' text from being read as LaTeX.
package tex

import (
	"strings"
	"unicode"
)

// Brackets and stars are braced because \\ would take them as its own arguments.
var escapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `]`, `{]}`, `*`, `{*}`, "`", "{`}", `--`, `-{}-{}`,
)

// Text escapes text for LaTeX's text mode. Control characters become spaces.
func Text(text string) string {
	return escapes.Replace(strings.Join(strings.FieldsFunc(text, unicode.IsControl), " "))
}

var relations = strings.NewReplacer(Text("<="), `$\le$`, Text(">="), `$\ge$`, `"`, `''`)

// Relations is Text, with inequalities and quotes typeset.
func Relations(text string) string { return relations.Replace(Text(text)) }
