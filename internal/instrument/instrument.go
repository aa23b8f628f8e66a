// Package instrument rewrites a cell's program into one that means the same,
// and has the same line numbers, but
//
//   - takes the literal values of its variables from the environment, so that
//     one executable serves for all values;
//   - reports each variable as it is initialised, so that a slow or failing one is known, and each wait for input;
//   - shows its variables and closures to package memo.
//
// Whoever builds the result falls back on the original if it does not compile,
// so no error ever speaks of the rewriting.
package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"iter"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/instrument/support"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
)

// Options choose the rewritings.
type Options struct {
	// LiteralBytes bounds the values that are taken out. At 0, none is.
	LiteralBytes int
	// PlainOnly leaves in the literals that might not suit their types, though the original compiles.
	PlainOnly bool
	// Unsuited has the keys of the literals to leave in.
	Unsuited map[string]bool
	// Report and Inside ask for the second and third rewritings.
	Report, Inside bool
}

// A Program is the result of [Rewrite].
type Program struct {
	// Source is "" if nothing needed rewriting. It imports [SupportPath].
	Source string
	// Variables are the places, in the original, of the names that it reports.
	Variables []token.Position
	// WatchesStdin is set if it says when it waits for input, as [support.EnvStdin] describes.
	WatchesStdin bool

	literals []literal
}

// Env returns the setting that gives the program its values.
func (p Program) Env() string {
	var lines []string
	for _, l := range p.literals {
		lines = append(lines, l.line())
	}
	return support.EnvLiterals + "=" + strings.Join(lines, "\n")
}

func (l literal) line() string { return strings.Join(l.words, "\t") }
func (l literal) key() string  { return l.given + " " + l.form + " " + l.line() }

const alias = "neurolabSupport"

type edit struct {
	from, to int
	text     string
}

type rewriter struct {
	Program
	Options
	text      string
	file      *ast.File
	positions *token.File
	edits     []edit
	// first has the declarations that go before all of the program's own, and last those that go after.
	first         []string
	last, imports string
}

// Rewrite takes a main package of one file. One that does not parse is left alone.
func Rewrite(text string, o Options) Program {
	files := token.NewFileSet()
	file, err := syntax.Parse(files, "", text, 0)
	if err != nil {
		return Program{}
	}
	r := &rewriter{Options: o, text: text, file: file, positions: files.File(file.FileStart)}
	if r.takeLiterals(); o.Report {
		r.watchStdin()
		r.reportVariables()
	}
	if o.Inside {
		r.offerInside()
	}
	if r.first == nil {
		return Program{}
	}
	r.replace(file.Name.End(), file.Name.End(), fmt.Sprintf("; import %s %q", alias, SupportPath)+r.imports)
	r.replace(source.AfterImports(file), source.AfterImports(file), "; "+strings.Join(r.first, "; "))
	r.Source = r.apply() + r.last
	return r.Program
}

func (r *rewriter) offset(p token.Pos) int { return r.positions.Offset(p) }

func (r *rewriter) replace(from, to token.Pos, text string) {
	r.edits = append(r.edits, edit{r.offset(from), r.offset(to), text})
}

func (r *rewriter) apply() string {
	slices.SortStableFunc(r.edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var b strings.Builder
	at := 0
	for _, e := range r.edits {
		b.WriteString(r.text[at:e.from] + e.text)
		at = e.to
	}
	return b.String() + r.text[at:]
}

// variables yields the package-level declarations of variables.
func (r *rewriter) variables() iter.Seq[*ast.ValueSpec] {
	var specs []*ast.ValueSpec
	for _, decl := range r.file.Decls {
		if g, ok := decl.(*ast.GenDecl); ok && g.Tok == token.VAR {
			for _, spec := range g.Specs {
				specs = append(specs, spec.(*ast.ValueSpec))
			}
		}
	}
	return slices.Values(specs)
}

// takeLiterals gives each its value in a variable of its own, before any of the
// program's code has run. The program's variables keep their order, but are also
// set at once, as the linker would: an initialiser can read a later one through an interface.
func (r *rewriter) takeLiterals() {
	room, early := r.LiteralBytes, ""
	for spec := range r.variables() {
		for i, value := range spec.Values {
			l, ok := literalOf(spec, i)
			if !ok || len(l.line()) >= room || r.PlainOnly && !l.plain || r.Unsuited[l.key()] {
				continue
			}
			n := len(r.literals)
			r.literals, room = append(r.literals, l), room-len(l.line())-1
			function := alias + ".Literal"
			if l.given != "" {
				function += "[" + l.given + "]"
			}
			r.first = append(r.first, fmt.Sprintf("var neurolabLiteral%d = %s(%[1]d, %[3]s)", n, function, l.form))
			lines := strings.Repeat("\n", strings.Count(r.text[r.offset(value.Pos()):r.offset(value.End())], "\n"))
			r.replace(value.Pos(), value.End(), fmt.Sprintf("(%sneurolabLiteral%d)", lines, n))
			early += fmt.Sprintf("\t%s = neurolabLiteral%d\n", spec.Names[i].Name, n)
		}
	}
	if early != "" {
		r.first = append(r.first, "var _ = "+alias+".Set(neurolabLiterals{})")
		r.last += "\ntype neurolabLiterals struct{}\n\nfunc (neurolabLiterals) Set() {\n" + early + "}\n"
	}
}

// reportVariables does nothing for a program whose variables are all literals, which cannot fail.
func (r *rewriter) reportVariables() {
	computed := false
	for spec := range r.variables() {
		for i := range spec.Values {
			_, ok := Form(spec, i)
			computed = computed || !ok
		}
	}
	if !computed {
		return
	}
	r.first = append(r.first, "var _ = "+alias+".Begin()")
	for spec := range r.variables() {
		for _, id := range spec.Names[:min(len(spec.Names), len(spec.Values))] {
			n, name := len(r.Variables), id.Name
			if name == "_" {
				name = fmt.Sprint("neurolabBlank", n)
				r.replace(id.Pos(), id.End(), name)
			}
			r.Variables = append(r.Variables, r.positions.PositionFor(id.Pos(), false))
			r.first = append(r.first, fmt.Sprintf("var _ = %s.Initialised(%d, &%s)", alias, n, name))
		}
	}
}
