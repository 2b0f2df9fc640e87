package tree

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
)

var (
	yamlComplaint = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)$`)
	curlyQuoted   = regexp.MustCompile(`^[“”„‘]([^“”„‘]*)[“”’]$`)
)

func parseYAML(from *Source, text string) (*Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	root := &Node{Position: Position{Source: from}}
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, yamlError(from, text, err)
		}
		next, err := (&yamlReader{from: from}).read(document.Content[0], "", 0)
		switch {
		case err != nil:
			return nil, err
		case next.Kind == Null:
		case root.Kind != Null:
			return nil, next.Errorf("", "a second YAML document begins here; keep one spec in a file")
		default:
			root = next
		}
	}
}

func yamlError(from *Source, text string, err error) error {
	at, complaint := Position{Source: from}, err.Error()
	if parts := yamlComplaint.FindStringSubmatch(complaint); parts != nil {
		at.line, _ = strconv.Atoi(parts[1]) // zero if it names no line
		if complaint = parts[2]; at.line == 0 && !strings.Contains(complaint, "anchor") && !strings.Contains(complaint, "control char") {
			at.line = 1 // the parser leaves out the first line's number
		}
	}
	mend := "check the indentation, and that brackets and quotes are closed"
	if strings.Contains("\n"+text, "\n\t") || strings.Contains(complaint, "tab character") {
		mend = "indent with spaces, not tabs"
	}
	return at.Errorf("", "this is not valid YAML: %s; %s", complaint, mend)
}

// yamlReader expands aliases, and counts what they expand to.
type yamlReader struct {
	from          *Source
	values, bytes int
}

func (r *yamlReader) read(from *yaml.Node, key string, depth int) (*Node, error) {
	n := &Node{Position: Position{r.from, from.Line}}
	if r.values++; r.values > MaxValues {
		return nil, tooManyValues(n.Position)
	}
	if r.bytes += len(from.Value); r.bytes > MaxFileSize {
		return nil, n.Errorf("", "the text, with its aliases expanded, is past the limit of %d MiB", MaxFileSize>>20)
	}
	if depth > MaxDepth {
		return nil, tooDeep(n.Position)
	}
	switch from.Kind {
	case yaml.AliasNode:
		return r.read(from.Alias, key, depth+1)
	case yaml.MappingNode:
		n.Kind = Map
		return n, r.readFields(n, from.Content, key, depth)
	case yaml.SequenceNode:
		n.Kind = List
		for i, content := range from.Content {
			item, err := r.read(content, key, depth+1)
			if err != nil {
				return nil, err
			}
			n.addItem(item, i > 0 && adjacent(from.Content[i-1], content))
		}
	default:
		if from.ShortTag() != "!!null" {
			n.Kind, n.Text = Scalar, scalarText(from)
		}
	}
	return n, nil
}

func (r *yamlReader) readFields(into *Node, content []*yaml.Node, key string, depth int) error {
	var merged []*Node
	for i := 0; i < len(content); i += 2 {
		name, at := content[i], Position{r.from, content[i].Line}
		if name.Kind != yaml.ScalarNode {
			return at.Errorf(key, "a key must be a plain word")
		}
		if i > 0 && content[i+1].ShortTag() == "!!null" {
			if number := splitNumber(content[i-1].Value, name.Value, adjacent(content[i-1], name)); number != "" {
				return at.Errorf(JoinKey(key, content[i-2].Value), "%v", literal.DecimalComma(number))
			}
		}
		value, err := r.read(content[i+1], JoinKey(key, name.Value), depth+1)
		switch {
		case err != nil:
			return err
		case name.ShortTag() != "!!merge":
			value.Position = at
			into.Fields = append(into.Fields, Field{scalarText(name), value})
		case value.Kind == List:
			merged = append(merged, value.Items...)
		default:
			merged = append(merged, value)
		}
	}
	return merge(into, merged, key)
}

// merge adds the keys that into lacks, as YAML's "<<" does.
func merge(into *Node, others []*Node, key string) error {
	present := map[string]bool{}
	for _, f := range into.Fields {
		present[strings.ToLower(f.Name)] = true
	}
	for _, other := range others {
		if other.Kind != Map {
			return other.Errorf(key, "<< takes a map, or a list of maps")
		}
		for _, f := range other.Fields {
			if folded := strings.ToLower(f.Name); !present[folded] {
				present[folded] = true
				into.Fields = append(into.Fields, f)
			}
		}
	}
	return nil
}

// adjacent says whether only a comma parts two scalars.
func adjacent(left, right *yaml.Node) bool {
	return left.Line == right.Line && left.Column+len(left.Value)+1 == right.Column
}

// scalarText drops the curly quotes that a word processor puts for straight ones.
func scalarText(scalar *yaml.Node) string {
	if parts := curlyQuoted.FindStringSubmatch(scalar.Value); parts != nil && scalar.Style == 0 {
		return parts[1]
	}
	return scalar.Value
}
