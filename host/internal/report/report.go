// Package report presents results: as text for people, and as JSON for programs.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

// Report is the output of one command. Its JSON encoding is one object.
type Report interface {
	Text() string
}

// Write prints a report as text or as JSON.
func Write(w io.Writer, report Report, asJSON bool) error {
	if !asJSON {
		_, err := io.WriteString(w, report.Text())
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// Failure is the report of a command that had no result.
type Failure struct {
	Format int    `json:"format"`
	Error  string `json:"error"`
	// Key is the spec key at fault, if there is one.
	Key string `json:"key,omitempty"`
}

// Text is empty, since the message is on stderr.
func (Failure) Text() string { return "" }

// Written reports the file that a command wrote.
type Written struct {
	Format int    `json:"format"`
	File   string `json:"file"`
	// Note says how to read the file.
	Note string `json:"note"`
}

// Text names the file.
func (w Written) Text() string { return fmt.Sprintf("wrote %s\n%s\n", w.File, w.Note) }

// page is text with a column of labels.
type page struct{ strings.Builder }

// row writes the lines that are not empty, with the label before the first.
func (p *page) row(label string, lines ...string) {
	for _, line := range strings.Split(strings.Join(lines, "\n"), "\n") {
		if line != "" {
			fmt.Fprintf(p, "%-12s%s\n", label, line)
			label = ""
		}
	}
}
