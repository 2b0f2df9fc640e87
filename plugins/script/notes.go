package script

import (
	"fmt"

	"go.starlark.net/starlark"
)

// noteUnread tells of what a method's author wrote in vain.
func (s *script) noteUnread(method *starlark.Function, result starlark.Value) {
	line, o, declared := method.Position().Line, s.outline, s.declared.setting
	if result != starlark.None {
		s.note(line, "what the method returns is not read; only pep.iterate(x) and pep.maximize(expression) say what is measured, "+
			"so pass it to one of them, or remove the return")
	}
	// A script that reads the setting may build its objective from it.
	if (o.certain["maximize"] || o.certain["minimize_norm"]) && !o.mentioned["setting"] && len(s.declared.measures) == 0 &&
		(declared.Measure != "" || declared.BestIterate) {
		s.note(line, "the measure or iterate in declare is not read, since the method sets its own objective, as pep.maximize does; remove the one or the other")
	}
}

// note writes each text once, however often the script runs.
func (s *script) note(line int32, text string) {
	if _, said := s.noted.LoadOrStore(text, true); !said {
		fmt.Fprintf(s.stderr, "note: %s: %s\n", s.place(line), text)
	}
}
