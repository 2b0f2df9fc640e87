package tree

import (
	"path/filepath"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
)

// Limits on a document, far above what a spec needs.
const (
	MaxFileSize = 16 << 20
	MaxValues   = 500_000
	MaxDepth    = 32
	MaxKeys     = 1000
)

// ParseFile reads a file's text in the syntax that its name gives: JSON, TOML, or else YAML.
func ParseFile(path, text string) (*Node, error) {
	from := &Source{Name: path, Dir: filepath.Dir(path), IsFile: true}
	parse := parseYAML
	switch strings.ToLower(filepath.Ext(path)) {
	case ".json":
		parse = parseJSON
	case ".toml":
		parse = parseTOML
	}
	return parseChecked(parse, from, text, "")
}

// ParseValue reads the value of a key, written in YAML.
func ParseValue(from *Source, text, key string) (*Node, error) {
	return parseChecked(parseYAML, from, text, key)
}

// parseChecked refuses text that is past the limits before a parser spends memory on it.
func parseChecked(parse func(*Source, string) (*Node, error), from *Source, text, key string) (*Node, error) {
	at := Position{Source: from}
	depth, values := 0, 0
	for i := range len(text) {
		switch text[i] {
		case '[', '{':
			depth++
		case ']', '}':
			depth = max(0, depth-1)
		case ',', '\n':
			values++
		}
		// Brackets in comments count too, and an indented list has a comma and a line for each value.
		if depth > 32*MaxDepth {
			return nil, tooDeep(at)
		}
		if values > 2*MaxValues {
			return nil, tooManyValues(at)
		}
	}
	root, err := parse(from, literal.Unpaste(text))
	if err != nil {
		return nil, err
	}
	return root, root.checkKeys(key)
}

func tooDeep(at Position) error {
	return at.Errorf("", "lists and maps are nested past the limit of %d levels", MaxDepth)
}

// TooManyKeys refuses a map that is past a limit.
func TooManyKeys(at Position, limit int) error {
	return at.Errorf("", "there are more keys than the limit of %d", limit)
}

func tooManyValues(at Position) error {
	return at.Errorf("", "there are more values, counting those of aliases, than the limit of %d", MaxValues)
}
