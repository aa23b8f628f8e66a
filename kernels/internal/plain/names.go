package plain

import (
	"crypto/sha256"
	"fmt"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// Alias returns the name by which the kernel's code imports a package. No cell's name can hide it.
func Alias(path string) string {
	return fmt.Sprintf("%sImport%.4x", Prefix, sha256.Sum256([]byte(path)))
}

// qualified matches a name with its package's path before it, or else a field's tag.
var qualified = regexp.MustCompile(`"(?:\\.|[^"\\])*"|([\pL\pN_][\pL\pN_./~%+-]*)\.([\pL_][\pL\pN_]*)`)

// A Name is one that a package declares.
type Name struct{ Path, Name string }

// Names returns those in a spelt type, or in a need.
func Names(spelt string) (names []Name) {
	Respell(spelt, func(n Name) string {
		names = append(names, n)
		return ""
	})
	return names
}

// Respell writes each of them anew.
func Respell(spelt string, spell func(Name) string) string {
	return qualified.ReplaceAllStringFunc(spelt, func(found string) string {
		if m := qualified.FindStringSubmatch(found); m[1] != "" {
			return spell(Name{strings.ReplaceAll(m[1], "%2e", "."), m[2]})
		}
		return found
	})
}

// Visible reports whether a cell's code can use the name.
func (n Name) Visible() bool {
	return n.Path == "main" || token.IsExported(n.Name) && importable(n.Path)
}

func importable(path string) bool {
	return !slices.ContainsFunc(strings.Split(path, "/"), func(folder string) bool { return folder == "internal" || folder == "vendor" })
}

func spelt(t types.Type) string { return types.TypeString(t, (*types.Package).Path) }

func short(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == "main" {
			return ""
		}
		return p.Name()
	})
}

// written returns a type as added code can write it.
func (f *file) written(t types.Type) string { return inGo(spelt(t), f.alias) }

func inGo(spelt string, alias func(path string) string) string {
	return Respell(spelt, func(n Name) string {
		if n.Path == "main" {
			return n.Name
		}
		return alias(n.Path) + "." + n.Name
	})
}

// A typeWalk visits each type that another is written with, and if it is deep, each that its values are made of.
type typeWalk struct {
	deep bool
	is   func(types.Type) bool
	seen map[types.Type]bool
}

func (w *typeWalk) finds(t types.Type) bool {
	if w.seen == nil {
		w.seen = map[types.Type]bool{}
	}
	if w.seen[t] {
		return false
	}
	w.seen[t] = true
	var parts []types.Type
	switch t := t.(type) {
	case interface{ TypeArgs() *types.TypeList }: // a name
		if parts = slices.Collect(t.TypeArgs().Types()); w.deep && !isError(t.(types.Type)) {
			parts = []types.Type{t.(types.Type).Underlying()}
		}
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Interface:
		parts = slices.Collect(t.EmbeddedTypes())
	}
	for _, m := range membersOf(t) {
		parts = append(parts, m.Type())
	}
	return w.is(t) || slices.ContainsFunc(parts, w.finds)
}

func membersOf(t types.Type) (members []types.Object) {
	switch t := t.(type) {
	case *types.Struct:
		for f := range t.Fields() {
			members = append(members, f)
		}
	case *types.Tuple:
		for v := range t.Variables() {
			members = append(members, v)
		}
	case *types.Interface:
		for m := range t.ExplicitMethods() {
			members = append(members, m)
		}
	}
	return members
}

// selectable returns the names that can follow a variable and a dot.
func selectable(t types.Type, seen map[types.Type]bool) (names []string) {
	if t = pointee(t); seen[t] {
		return nil
	}
	seen[t] = true
	for _, method := range typeutil.IntuitiveMethodSet(t, nil) {
		names = append(names, method.Obj().Name())
	}
	if s, ok := t.Underlying().(*types.Struct); ok {
		for f := range s.Fields() {
			if names = append(names, f.Name()); f.Embedded() {
				names = append(names, selectable(f.Type(), seen)...)
			}
		}
	}
	return names
}

func isError(t types.Type) bool { return types.Identical(t, types.Universe.Lookup("error").Type()) }

func invalid(t types.Type) bool {
	return t == nil || (&typeWalk{is: func(t types.Type) bool { return t == types.Typ[types.Invalid] }}).finds(t)
}

// hidden says why a type cannot be written at the top of a program, or "".
func (f *file) hidden(t types.Type) (why string) {
	if invalid(t) {
		return "its type could not be found"
	}
	(&typeWalk{is: func(part types.Type) bool {
		_, tuple := part.(*types.Tuple)
		foreign := func(o types.Object) bool { return o.Pkg() != nil && !(Name{o.Pkg().Path(), o.Name()}).Visible() }
		switch named, isNamed := part.(interface{ Obj() *types.TypeName }); {
		case isNamed && named.Obj().Pkg() == f.pkg && !f.global(named.Obj()):
			why = "its type, " + short(t) + ", is declared inside a function"
		case isNamed && foreign(named.Obj()) || !tuple && slices.ContainsFunc(membersOf(part), foreign):
			why = "its type, " + short(t) + ", is one that its package does not export"
		}
		return why != ""
	}}).finds(t)
	return why
}

// holds reports whether a type's values can have a function in them, and an error.
func holds(t types.Type) (function, err bool) {
	(&typeWalk{deep: true, is: func(part types.Type) bool {
		_, isFunc := part.(*types.Signature)
		_, isInterface := part.(*types.Interface)
		function, err = function || isFunc || isInterface, err || isInterface || isError(part)
		return function && err
	}}).finds(t)
	return function, err
}
