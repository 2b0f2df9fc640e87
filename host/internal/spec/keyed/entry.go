// Package keyed reads a tree's values as the types that their keys ask for, with errors that name the key and the mend.
package keyed

import (
	"cmp"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
	"github.com/pepsmith/pepsmith/host/internal/spec/tree"
)

// Entry is a node with its dotted key, read as the type that the key asks for.
// The node is nil if the key was not written.
type Entry struct {
	*tree.Node
	Key string
}

// Given says whether the key was written.
func (e Entry) Given() bool { return e.Node != nil }

// Errorf returns an input error at the entry's key and position.
func (e Entry) Errorf(format string, args ...any) error {
	return e.Position.Errorf(e.Key, format, args...)
}

// WrongKind says what was found, and asks for want.
func (e Entry) WrongKind(want string) error {
	found := [...]string{tree.Null: "no value", tree.Scalar: literal.Quote(e.Text), tree.List: "a list", tree.Map: "a map"}[e.Kind]
	if e.SplitNumber != "" {
		return e.Errorf("found a list; write %s (%v)", want, literal.DecimalComma(e.SplitNumber))
	}
	return e.Errorf("found %s; write %s", found, want)
}

// Section is a map whose keys have their declared spelling.
type Section struct {
	key    string
	Values map[string]*tree.Node
}

// Get takes a declared name. Its entry need not be given.
func (s Section) Get(name string) Entry {
	return Entry{s.Values[name], tree.JoinKey(s.key, name)}
}

// Section reads a map that may have only these keys. A missing or empty value is an empty map.
func (e Entry) Section(names ...string) (Section, error) {
	return e.SectionOf("key", names)
}

// SectionOf is Section, with the noun by which a message calls the keys.
func (e Entry) SectionOf(noun string, names []string) (Section, error) {
	keys := Section{e.Key, map[string]*tree.Node{}}
	if !e.Given() || e.Kind == tree.Null {
		return keys, nil
	}
	if e.Kind != tree.Map {
		return keys, e.WrongKind("a map of keys and values (the keys here: " + Enumerate(names) + ")")
	}
	for _, f := range e.Fields {
		name, known := Match(f.Name, names)
		if known {
			keys.Values[name] = f.Value
			continue
		}
		if i := strings.IndexAny(f.Name, ":="); i > 0 && f.Value.Kind == tree.Null {
			return keys, f.Value.Errorf(e.Key, "%s is read as one word; write `%s: %s`, with a colon and a space",
				literal.Quote(f.Name), strings.TrimSpace(f.Name[:i]), strings.TrimSpace(f.Name[i+1:]))
		}
		return keys, f.Value.Errorf(e.Key, "%s", Unknown(noun, f.Name, names))
	}
	return keys, nil
}

// List returns the items, each with its key.
func (e Entry) List() []Entry {
	items := make([]Entry, len(e.Items))
	for i, item := range e.Items {
		items[i] = Entry{item, tree.ItemKey(e.Key, i)}
	}
	return items
}

// Word reads a name.
func (e Entry) Word() (string, error) {
	if e.Kind != tree.Scalar {
		return "", e.WrongKind("a name")
	}
	return strings.TrimSpace(e.Text), nil
}

// PluginName reads the name of a method or class. The path of a script is made absolute.
func (e Entry) PluginName() (string, error) {
	name, err := e.Word()
	if err != nil || !registry.IsScript(name) || filepath.IsAbs(name) {
		return name, err
	}
	return filepath.Abs(filepath.Join(e.Dir, name))
}

// Choice returns the declared spelling of one of the choices.
func (e Entry) Choice(noun string, choices ...string) (string, error) {
	if e.Kind != tree.Scalar {
		return "", e.WrongKind("one of " + Enumerate(choices))
	}
	name, known := Match(strings.TrimSpace(e.Text), choices)
	if !known {
		return "", e.Errorf("%s", Unknown(noun, e.Text, choices))
	}
	return name, nil
}

// Flag reads true or false, in the spellings of YAML.
func (e Entry) Flag() (bool, error) {
	switch strings.ToLower(e.Text) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	}
	return false, e.WrongKind("true or false")
}

// Number reads a decimal, a fraction or an infinity.
func (e Entry) Number() (float64, error) {
	if e.Kind != tree.Scalar {
		return 0, e.WrongKind("a number")
	}
	value, err := literal.ParseNumber(e.Text)
	if err != nil {
		return 0, e.Errorf("%v", err)
	}
	return value, nil
}

// NumberIn reads a number within a range, ends included.
func (e Entry) NumberIn(least, most float64) (float64, error) {
	value, err := e.Number()
	switch {
	case err != nil:
		return 0, err
	case value < least:
		return 0, e.Errorf("%s is too small; write at least %g", e.Text, least)
	case value > most && most == math.MaxFloat64:
		return 0, e.Errorf("this cannot be infinite; write a finite number")
	case value > most:
		return 0, e.Errorf("%s is above the limit of %g; write a smaller number", e.Text, most)
	}
	return value, nil
}

// Integer reads a whole number within a range, ends included.
func (e Entry) Integer(least, most int) (int, error) {
	value, err := e.NumberIn(float64(least), float64(most))
	if err == nil && value != math.Trunc(value) {
		return 0, e.Errorf("%s is not a whole number; write %.0f or %.0f", e.Text, math.Floor(value), math.Ceil(value))
	}
	return int(value), err
}

// Numbers reads a list of numbers.
func (e Entry) Numbers() ([]float64, error) {
	if e.Kind != tree.List {
		return nil, e.WrongKind("a list of numbers, such as [1, 1.5]")
	}
	values := make([]float64, len(e.Items))
	for i, item := range e.List() {
		var err error
		if values[i], err = item.Number(); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Seed is zero if it is not given. Its limit keeps it exact in JSON.
func (e Entry) Seed() (uint64, error) {
	if !e.Given() {
		return 0, nil
	}
	const largest = 1e15
	value, err := e.NumberIn(0, largest)
	if err == nil && value != math.Trunc(value) {
		return 0, e.WrongKind("a whole number")
	}
	return uint64(value), err
}

// TimeLimit reads a duration or a number of seconds. It is zero for no limit.
func (e Entry) TimeLimit() (time.Duration, error) {
	if !e.Given() {
		return 0, nil
	}
	limit, err := time.ParseDuration(strings.ToLower(strings.ReplaceAll(e.Text, " ", "")))
	if seconds, notNumber := literal.ParseNumber(e.Text); notNumber == nil {
		if seconds >= time.Duration(math.MaxInt64).Seconds() {
			return 0, nil
		}
		limit, err = time.Duration(max(0, seconds)*float64(time.Second)), nil
	}
	if err != nil || limit <= 0 {
		return 0, e.WrongKind("a positive time such as 90s, 2.5m or 1h30m, or inf for no limit")
	}
	return limit, nil
}

var wholeRange = regexp.MustCompile(`^\s*(\d{1,18})\s*\.\.\s*(\d{1,18})(?:\s+by\s+(\d{1,18}))?\s*$`)

// WholeRange reads a range such as 1..20 or 1..20 by 3.
func (e Entry) WholeRange() (from, to, step int, err error) {
	parts := wholeRange.FindStringSubmatch(e.Text)
	if parts == nil {
		return 0, 0, 0, e.WrongKind("a range of whole numbers, such as 1..20")
	}
	// The pattern admits only digits.
	from, _ = strconv.Atoi(parts[1])
	to, _ = strconv.Atoi(parts[2])
	step, _ = strconv.Atoi(cmp.Or(parts[3], "1"))
	if from > to || step == 0 {
		return 0, 0, 0, e.Errorf("%s is empty; write the low end first, and a step of at least 1", literal.Quote(e.Text))
	}
	return from, to, step, nil
}
