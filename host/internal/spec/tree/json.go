package tree

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
)

func parseJSON(from *Source, text string) (*Node, error) {
	if strings.Contains(text, "//") {
		text = commentLine.ReplaceAllString(text, "")
	}
	syntax, invalid := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage)))
	if !invalid {
		reader := &jsonReader{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, at: Position{from, 1}}
		reader.UseNumber()
		return reader.read(0)
	}
	// YAML reads what people take for JSON: 1/3, Python's Infinity, a trailing comma.
	if root, err := parseYAML(from, text); err == nil {
		return root, nil
	}
	line := 1 + strings.Count(text[:max(0, syntax.Offset-1)], "\n")
	return nil, syntaxError(Position{from, line}, text, "JSON", syntax.Error())
}

var (
	commaValue    = regexp.MustCompile(`([\w-]+)"?\s*[:=]\s*([-+]?\d+,\d+)`)
	commentLine   = regexp.MustCompile(`(?m)^[ \t]*//.*`)
	fractionValue = regexp.MustCompile(`\d\s*/\s*\d`)
)

// syntaxError looks at the line for a cause that the parser cannot know.
func syntaxError(at Position, text, format, complaint string) error {
	if lines := strings.Split(text, "\n"); at.line >= 1 && at.line <= len(lines) {
		if parts := commaValue.FindStringSubmatch(lines[at.line-1]); parts != nil {
			return at.Errorf(parts[1], "%v", literal.DecimalComma(parts[2]))
		}
		if strings.ContainsAny(lines[at.line-1], "“”„‘’−–") {
			complaint += "; write straight quotes and a plain minus"
		}
		if fractionValue.MatchString(lines[at.line-1]) {
			complaint += `; put a fraction in quotes, as in "1/3"`
		}
	}
	return at.Errorf("", "this is not valid %s: %s", format, complaint)
}

// jsonReader walks valid JSON, and keeps the line of the last token.
type jsonReader struct {
	*json.Decoder
	text   string
	at     Position
	offset int64
	values int
}

func (r *jsonReader) next() (json.Token, error) {
	token, err := r.Token()
	r.at.line += strings.Count(r.text[r.offset:r.InputOffset()], "\n")
	r.offset = r.InputOffset()
	return token, err
}

func (r *jsonReader) read(depth int) (*Node, error) {
	token, err := r.next()
	if err != nil {
		return nil, err
	}
	if r.values++; r.values > MaxValues {
		return nil, tooManyValues(r.at)
	}
	if depth > MaxDepth {
		return nil, tooDeep(r.at)
	}
	n := &Node{Position: r.at}
	switch token {
	case nil:
	case json.Delim('['):
		n.Kind = List
		return n, r.readMembers(n, depth)
	case json.Delim('{'):
		n.Kind = Map
		return n, r.readMembers(n, depth)
	default:
		n.Kind, n.Text = Scalar, fmt.Sprint(token)
	}
	return n, nil
}

func (r *jsonReader) readMembers(into *Node, depth int) (err error) {
	for r.More() {
		var name json.Token
		if into.Kind == Map {
			if name, err = r.next(); err != nil {
				return err
			}
		}
		before := r.offset
		value, err := r.read(depth + 1)
		if err != nil {
			return err
		}
		if into.Kind == Map {
			into.Fields = append(into.Fields, Field{fmt.Sprint(name), value})
		} else {
			into.addItem(value, r.offset == before+1+int64(len(value.Text)))
		}
	}
	_, err = r.next()
	return err
}
