// Package tree reads YAML, JSON and TOML into one tree, whose nodes know where they were written.
package tree

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Kind is the shape of a node.
type Kind int

// The kinds.
const (
	Null Kind = iota
	Scalar
	List
	Map
)

// Node is a value of any of the formats. A scalar stays text until its key says what it should be.
// Nodes never change once parsed, so documents share them.
type Node struct {
	Kind Kind
	Position
	Text   string
	Items  []*Node
	Fields []Field
	// SplitNumber is two items of a list that may be one number with a decimal comma, such as "1,5".
	SplitNumber string
	// Spaced says that a list has a space after some comma.
	Spaced bool
}

// Field is a key of a map, as it was spelled, with its value.
type Field struct {
	Name  string
	Value *Node
}

var (
	wholePart    = regexp.MustCompile(`^[-+]?\d+$`)
	fractionPart = regexp.MustCompile(`^\d+([eE][-+]?\d+)?$`)
)

// addItem extends a list. An item is adjacent if only a comma parts it from the one before.
func (n *Node) addItem(item *Node, adjacent bool) {
	if len(n.Items) > 0 {
		n.SplitNumber = cmp.Or(n.SplitNumber, splitNumber(n.Items[len(n.Items)-1].Text, item.Text, adjacent))
		n.Spaced = n.Spaced || !adjacent
	}
	n.Items = append(n.Items, item)
}

// splitNumber joins two scalars that stand like the halves of 1,5. It is empty for any others.
func splitNumber(left, right string, adjacent bool) string {
	if adjacent && wholePart.MatchString(left) && fractionPart.MatchString(right) {
		return left + "," + right
	}
	return ""
}

// FieldIndex finds a key in any letter case, or returns -1.
func (n *Node) FieldIndex(name string) int {
	return slices.IndexFunc(n.Fields, func(f Field) bool { return strings.EqualFold(f.Name, name) })
}

// Field returns nil if there is no such key.
func (n *Node) Field(name string) *Node {
	if i := n.FieldIndex(name); i >= 0 {
		return n.Fields[i].Value
	}
	return nil
}

// checkKeys refuses a map, at any depth, that has one key twice.
func (n *Node) checkKeys(key string) error {
	for _, item := range n.Items {
		if err := item.checkKeys(key); err != nil {
			return err
		}
	}
	if len(n.Fields) > MaxKeys {
		return TooManyKeys(n.Position, MaxKeys)
	}
	seen := map[string]string{}
	for _, f := range n.Fields {
		folded := strings.ToLower(f.Name)
		switch earlier, twice := seen[folded]; {
		case twice && earlier == f.Name:
			return f.Value.Errorf(JoinKey(key, f.Name), "this key is given twice; keep one")
		case twice:
			return f.Value.Errorf(JoinKey(key, f.Name), "%q and %q are one key, since keys ignore letter case; keep one", earlier, f.Name)
		}
		seen[folded] = f.Name
		if err := f.Value.checkKeys(JoinKey(key, f.Name)); err != nil {
			return err
		}
	}
	return nil
}

// JoinKey gives the dotted key of a field.
func JoinKey(parent, name string) string {
	if parent == "" {
		return name
	}
	return parent + "." + name
}

// ItemKey gives the key of a list's item.
func ItemKey(list string, i int) string { return fmt.Sprintf("%s[%d]", list, i) }

// Scalar returns a node that stands at this position.
func (p Position) Scalar(text string) *Node {
	return &Node{Kind: Scalar, Position: p, Text: strings.TrimSpace(text)}
}

// At returns nil if nothing is written at the path.
func (n *Node) At(path []string) *Node {
	for _, name := range path {
		if n == nil {
			break
		}
		n = n.Field(name)
	}
	return n
}

// Flow writes a value on one line, for people.
func (n *Node) Flow() string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, item.Flow())
	}
	for _, f := range n.Fields {
		parts = append(parts, f.Name+": "+f.Value.Flow())
	}
	inside := strings.Join(parts, ", ")
	return [...]string{Null: "null", Scalar: n.Text, List: "[" + inside + "]", Map: "{" + inside + "}"}[n.Kind]
}

// Without returns a copy of a map that lacks these keys.
func (n *Node) Without(names ...string) *Node {
	changed := *n
	changed.Fields = slices.DeleteFunc(slices.Clone(n.Fields), func(f Field) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, f.Name) })
	})
	return &changed
}
