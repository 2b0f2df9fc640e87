package compattest

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const listing = "testdata/api.txt"

// -update only adds to the listing, so a removal has to be made by hand.
func TestExportedAPI(t *testing.T) {
	listed := strings.FieldsFunc(read(t, listing), func(r rune) bool { return r == '\n' || r == '\r' })
	exported := exportedAPI(t)
	for _, line := range listed {
		if !slices.Contains(exported, line) {
			t.Errorf("removed or changed: %s", line)
		}
	}
	if *update {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(listed, exported))))
		check(t, os.WriteFile(listing, []byte(strings.Join(all, "\n")+"\n"), 0o666))
		return
	}
	for _, line := range exported {
		if !slices.Contains(listed, line) {
			t.Errorf("new: %s\nto support it forever, run go test ./host/internal/compattest -run API -update", line)
		}
	}
}

var aliasLine = regexp.MustCompile(`^type (\w+) = (\w+)\.(\w+)$`)

// exportedAPI lists an alias of an internal type as if the type were declared in its place.
func exportedAPI(t *testing.T) (lines []string) {
	public, internal := declarations(t)
	publicNames := map[string]string{}
	for dir, own := range public {
		for _, line := range own {
			if alias := aliasLine.FindStringSubmatch(line); alias != nil {
				publicNames[alias[2]+"."+alias[3]] = path.Base(dir) + "." + alias[1]
			}
		}
	}
	for dir, own := range public {
		for _, line := range own {
			expanded := []string{line}
			if alias := aliasLine.FindStringSubmatch(line); alias != nil && internal[alias[2]] != nil {
				expanded = membersOf(internal[alias[2]], alias[2], alias[3], publicNames)
			}
			for _, line := range expanded {
				lines = append(lines, dir+": "+strings.ReplaceAll(line, path.Base(dir)+".", ""))
			}
		}
	}
	return lines
}

// membersOf gives the fields and methods of an internal type, with the public names of all types.
func membersOf(declared []string, owner, name string, publicNames map[string]string) (lines []string) {
	member := regexp.MustCompile(`^(type ` + name + ` |func \*?` + name + `\.)`)
	// An exported name is a type's unless it follows a dot, or is that of a field.
	typeName := regexp.MustCompile(`(, [A-Z]\w* |\.\w+\()|(\b[a-z]\w*\.)?\b[A-Z]\w*`)
	for _, line := range declared {
		if !member.MatchString(line) {
			continue
		}
		lines = append(lines, typeName.ReplaceAllStringFunc(line, func(word string) string {
			return cmp.Or(publicNames[word], publicNames[owner+"."+word], word)
		}))
	}
	return lines
}

// declarations gives those of the public packages by folder, and of the solvers' internal ones by name.
func declarations(t *testing.T) (public, internal map[string][]string) {
	const root = "../../.."
	public, internal = map[string][]string{}, map[string][]string{}
	check(t, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil || name == "." || name == "solvers/internal":
			return err
		case entry.IsDir() && (base == "internal" || base == "testdata" || strings.IndexAny(base, "._") == 0 || isModule(path.Join(root, name))):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(root, name), nil, parser.ParseComments)
		switch {
		case err != nil || file.Name.Name == "main":
		case strings.HasPrefix(name, "solvers/internal/"):
			internal[file.Name.Name] = append(internal[file.Name.Name], declared(file)...)
		default:
			public[path.Dir(name)] = append(public[path.Dir(name)], declared(file)...)
		}
		return err
	}))
	return public, internal
}

func isModule(dir string) bool {
	_, err := os.Stat(path.Join(dir, "go.mod"))
	return err == nil
}

// declared leaves out generated functions, which follow from the types.
func declared(file *ast.File) (lines []string) {
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			receiver := ""
			if d.Recv != nil {
				receiver = types.ExprString(d.Recv.List[0].Type) + "."
			}
			if d.Name.IsExported() && !ast.IsGenerated(file) && (receiver == "" || ast.IsExported(strings.TrimPrefix(receiver, "*"))) {
				lines = append(lines, "func "+receiver+d.Name.Name+signature(d.Type))
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				switch s := spec.(type) {
				case *ast.TypeSpec:
					lines = append(lines, typeLines(s)...)
				case *ast.ValueSpec:
					lines = append(lines, valueLines(d.Tok, s, ast.IsGenerated(file))...)
				}
			}
		}
	}
	return lines
}

// valueLines has the values of generated constants, which go over the wire.
func valueLines(kind token.Token, s *ast.ValueSpec, generated bool) (lines []string) {
	for i, name := range s.Names {
		line := fmt.Sprint(kind, " ", name)
		if generated && kind == token.CONST && i < len(s.Values) {
			line += " = " + types.ExprString(s.Values[i])
		}
		if name.IsExported() && (kind == token.CONST || !generated) {
			lines = append(lines, line)
		}
	}
	return lines
}

func typeLines(s *ast.TypeSpec) []string {
	if !s.Name.IsExported() {
		return nil
	}
	name := "type " + s.Name.Name
	if _, qualified := s.Type.(*ast.SelectorExpr); qualified && s.Assign.IsValid() {
		return []string{name + " = " + typeText(s.Type)}
	}
	switch t := s.Type.(type) {
	case *ast.StructType:
		return memberLines(name+" struct", t.Fields)
	case *ast.InterfaceType:
		return memberLines(name+" interface", t.Methods)
	}
	return []string{name + " " + typeText(s.Type)}
}

// memberLines has the tags of fields, which hold their numbers on the wire and their names in files.
func memberLines(owner string, members *ast.FieldList) []string {
	lines := []string{owner}
	for _, member := range members.List {
		text := typeText(member.Type)
		if member.Tag != nil {
			tag, _, _ := strings.Cut(strings.Trim(member.Tag.Value, "`"), " ")
			text += " " + tag
		}
		if member.Names == nil && (strings.Contains(text, ".") || ast.IsExported(strings.TrimPrefix(text, "*"))) {
			lines = append(lines, owner+", embeds "+text)
		}
		for _, name := range member.Names {
			if name.IsExported() {
				lines = append(lines, owner+", "+name.Name+" "+text)
			}
		}
	}
	return lines
}

func typeText(e ast.Expr) string {
	if function, ok := e.(*ast.FuncType); ok {
		return "func" + signature(function)
	}
	return types.ExprString(e)
}

// signature leaves out the names of parameters, which no caller depends on.
func signature(function *ast.FuncType) (text string) {
	for _, list := range []*ast.FieldList{function.Params, function.Results} {
		if list == nil {
			continue
		}
		var each []string
		for _, field := range list.List {
			each = append(each, slices.Repeat([]string{typeText(field.Type)}, max(1, len(field.Names)))...)
		}
		text += "(" + strings.Join(each, ", ") + ")"
	}
	return text
}
