package tree

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// longestKey bounds the memory for noting lines. No key of a spec is near it.
const longestKey = 200

// MaxTOMLKeys bounds the decoder's time, which grows as the square of the keys.
const MaxTOMLKeys = 20_000

// checkTOMLSize refuses many keys, or a long dotted one, before the decoder meets them.
func checkTOMLSize(at Position, text string) error {
	keys := 0
	for line := range strings.Lines(text) {
		at.line++
		keys += strings.Count(line, "=")
		if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, "[") && !strings.Contains(trimmed, ",") {
			keys++
		}
		if keys > MaxTOMLKeys {
			return TooManyKeys(at, MaxTOMLKeys)
		}
		for part := range strings.SplitSeq(line, ",") {
			if strings.Count(part, ".") > 32*MaxDepth {
				return tooDeep(at)
			}
		}
	}
	return nil
}

func parseTOML(from *Source, text string) (*Node, error) {
	if err := checkTOMLSize(Position{Source: from}, text); err != nil {
		return nil, err
	}
	var table map[string]any
	if err := toml.Unmarshal([]byte(text), &table); err != nil {
		at := Position{Source: from}
		if decode, ok := errors.AsType[*toml.DecodeError](err); ok {
			at.line, _ = decode.Position()
		}
		return nil, syntaxError(at, text, "TOML", strings.TrimPrefix(err.Error(), "toml: "))
	}
	return tomlKeyLines([]byte(text)).read(table, Position{Source: from}, "", 0)
}

// keyLines holds where each key, such as "methods[1].label", first appears, which decoding forgets.
type keyLines struct {
	lines map[string]int
	// adjacent holds the items of arrays that follow a comma at once.
	adjacent map[string]bool
	// tables counts the entries so far of each array of tables.
	tables map[string]int
	text   []byte
	// Keys come in the order of the text, so lines are counted once.
	line, offset int
}

func tomlKeyLines(text []byte) *keyLines {
	k := &keyLines{lines: map[string]int{}, adjacent: map[string]bool{}, tables: map[string]int{}, text: text, line: 1}
	var parser unstable.Parser
	parser.Reset(text)
	for table := ""; parser.NextExpression(); {
		if expression := parser.Expression(); expression.Kind == unstable.KeyValue {
			k.record(expression, table)
		} else {
			table = k.record(expression, "")
		}
	}
	return k
}

func (k *keyLines) note(key string, at *unstable.Node) {
	offset := max(k.offset, int(at.Raw.Offset))
	k.line, k.offset = k.line+bytes.Count(k.text[k.offset:offset], []byte("\n")), offset
	if k.lines[key] == 0 {
		k.lines[key] = k.line
	}
}

// record notes the keys of a table header or an assignment, and returns its own.
func (k *keyLines) record(expression *unstable.Node, key string) string {
	for parts := expression.Key(); parts.Next() && len(key) < longestKey; {
		key = JoinKey(key, string(parts.Node().Data))
		k.note(key, parts.Node())
		if expression.Kind == unstable.ArrayTable && parts.IsLast() {
			k.tables[key]++
		}
		if count := k.tables[key]; count > 0 {
			key = ItemKey(key, count-1)
			k.note(key, parts.Node())
		}
	}
	if expression.Kind == unstable.KeyValue {
		k.recordInside(expression.Value(), key)
	}
	return key
}

func (k *keyLines) recordInside(value *unstable.Node, key string) {
	for i, children := 0, value.Children(); children.Next() && len(key) < longestKey; i++ {
		child := children.Node()
		if child.Kind == unstable.KeyValue {
			k.record(child, key)
			continue
		}
		item := ItemKey(key, i)
		k.note(item, child)
		k.adjacent[item] = child.Raw.Offset > 0 && k.text[child.Raw.Offset-1] == ','
		k.recordInside(child, item)
	}
}

func (k *keyLines) read(value any, at Position, key string, depth int) (*Node, error) {
	if depth > MaxDepth {
		return nil, tooDeep(at)
	}
	if line := k.lines[key]; line > 0 {
		at.line = line
	}
	n := &Node{Position: at}
	switch value := value.(type) {
	case map[string]any:
		n.Kind = Map
		for _, name := range slices.Sorted(maps.Keys(value)) {
			child, err := k.read(value[name], at, JoinKey(key, name), depth+1)
			if err != nil {
				return nil, err
			}
			n.Fields = append(n.Fields, Field{name, child})
		}
	case []any:
		n.Kind = List
		for i, item := range value {
			child, err := k.read(item, at, ItemKey(key, i), depth+1)
			if err != nil {
				return nil, err
			}
			n.addItem(child, k.adjacent[ItemKey(key, i)])
		}
	default:
		n.Kind, n.Text = Scalar, fmt.Sprint(value)
	}
	return n, nil
}
