package engine

import (
	"context"
	"errors"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
)

// An executable is a program that has been built, or is about to be.
type executable struct {
	path string
	// program is as the cells have it. It is lowered if it needs to be, and then rewritten.
	program   *cells.Program
	lowered   *plain.Program
	rewritten instrument.Program
	// inert is set if it need not be linked or run.
	inert bool
}

// A composer has what it takes to make programs, as that was at one moment, so that it can work while the engine goes on.
type composer struct {
	module    *build.Module
	lowerer   *plain.Lowerer
	rewriting instrument.Options
	// shared has the values whose variables others point to.
	shared map[int]bool
	// lacksMust is set once the compiler has said so. Until then, it may come from a dot import or another file, if there is one.
	lacksMust bool
	// unshadow is set once a value may have been in the way of a package or a built-in function.
	unshadow bool
	// newer is set while the toolchain is trusted to know more than the type checker.
	newer bool
}

// literalBytes is well within what Linux allows one environment variable.
const literalBytes = 64 << 10

func (e *Engine) composer() composer {
	c := composer{module: e.module, lowerer: e.values.lowerer, shared: e.values.store.Shared(), newer: e.module.Newer()}
	if c.rewriting = (instrument.Options{Unsuited: maps.Clone(e.unsuited), Report: true}); !e.module.SetsVariables() {
		c.rewriting.LiteralBytes = literalBytes
	}
	return c
}

var (
	namesMust = regexp.MustCompile(`[^.\w]Must ?[(\[]`)
	noMust    = regexp.MustCompile(`(?m)undefined: Must$`)
)

// draft puts some declarations and a cell's main together. They are those of a program of the book's, unless that is empty.
func (c composer) draft(ctx context.Context, m cells.Memory, own cells.Parsed, from book.Program) (plain.Draft, error) {
	find, packages := c.module.Resolver(), sync.OnceValue(c.module.PackageNames)
	resolve := func(name string, symbols []string) string {
		// A cell's own name can be a package's too, as in signal := signal.Band{}. To look for any other would take long.
		if hides, own := from.Hides(name); hides && (!own || packages()[name] == "") {
			return ""
		}
		return find(name, symbols)
	}
	d := plain.Draft{
		Program: m.Compose(own, resolve), Kept: map[string]plain.Kept{}, Dir: c.module.Dir, Newer: c.newer,
		Packages: func(paths []string) (map[string]build.Package, error) { return c.module.Packages(ctx, paths) },
	}
	dotted := func(key string) bool { return strings.HasPrefix(key, ".~") }
	if c.lacksMust || namesMust.MatchString(d.Source) && !slices.ContainsFunc(m.Keys(token.IMPORT), dotted) && plain.Others(c.module.Dir) == nil {
		d.Program = plain.WithMust(m).Compose(own, resolve)
	}
	for name, v := range from.Values() {
		d.Kept[name] = plain.Kept{Name: name, Above: v.Above, Shared: c.shared[v.ID]}
	}
	if !c.unshadow {
		return d, nil
	}
	return c.lowerer.Unshadow(d, func(name string, symbols []string) string {
		if path := m.Imports()[name]; path != "" || packages()[name] == "" {
			return path
		}
		return find(name, symbols)
	})
}

// attempt compiles a program, and again where the errors show that it must be made in another way.
func (c composer) attempt(m cells.Memory, from book.Program, compile func(composer, cells.Memory) (*cells.Program, error)) error {
	var shadowed error
	for {
		err := withDotImports(m, func(m cells.Memory) (*cells.Program, error) { return compile(c, m) })
		var problems cells.Problems
		if !errors.As(err, &problems) {
			return err
		}
		values := from.Values()
		names := func(p cells.Problem) bool {
			return slices.ContainsFunc(word.FindAllString(p.Message, -1), func(w string) bool { return values[w].Name != "" })
		}
		switch text := problems.Error(); {
		case !c.lacksMust && noMust.MatchString(text):
			c.lacksMust = true
		case !c.unshadow && slices.ContainsFunc(problems, names):
			c.unshadow, shadowed = true, err
		case c.unshadow && strings.Contains(text, plain.Prefix+"Import"): // it was the value that was meant
			return shadowed
		case c.newer: // the messages are better for the program as it was written
			c.newer = false
		default:
			return err
		}
	}
}

// compose makes the program for a cell.
func (c composer) compose(ctx context.Context, m cells.Memory, t *book.Text, from book.Program) (x executable, request build.Request, err error) {
	draft, err := c.draft(ctx, m, t.Parsed, from)
	if x.program = draft.Program; err != nil {
		return x, request, err
	}
	draft.Plain, draft.Test = t.Cell.Plain, t.RunsTests()
	x.lowered = &plain.Program{Source: x.program.Source, Imports: x.program.Imports}
	x.inert = !t.HasMain() && !t.RunsTests() && inert(x.program)
	if !x.inert && (draft.Plain || len(draft.Kept) > 0 || strings.Contains(x.program.Source, cells.Timed)) {
		if x.lowered, err = c.lowerer.Lower(draft); err != nil {
			return x, request, err
		}
	}
	o := c.rewriting
	o.Inside = slices.ContainsFunc(x.program.Imports, func(path string) bool { return strings.HasSuffix(path, "/notebooks/memo") })
	x.rewritten = instrument.Rewrite(x.lowered.Source, o)
	return x, build.Request{Source: x.lowered.Source, Imports: x.lowered.Imports, Test: t.RunsTests(), Rewritten: x.rewritten.Source, CheckOnly: x.inert, Debug: t.Debug}, nil
}

// cellsAhead is how many are built before they are asked for.
const cellsAhead = 4

// buildAhead starts on the saved cells after one, or at the top, as if each were run in turn.
func (e *Engine) buildAhead(after *book.Text) {
	id := ""
	if after != nil {
		if id = after.Cell.ID; id == "" {
			return
		}
	}
	next := e.book.After(id)
	if len(next) == 0 {
		return
	}
	b, c := e.book.Clone(), e.composer()
	b.Accept(id)
	e.module.Ahead(func(ctx context.Context, m *build.Module) (requests []build.Request) {
		c.module = m
		tried := 0
		for _, t := range next {
			// One that needs a value which is not made yet cannot be built, since only its making tells its type.
			if b.Show(t); t.Cell.HasGo && tried < cellsAhead && !t.Broken && !b.Awaits(t) {
				program := b.View(t).Program()
				if _, request, err := c.compose(ctx, program.Memory, t, program); err == nil {
					requests = append(requests, request)
				}
				tried++
			}
			b.Accept(t.Cell.ID)
		}
		return requests
	})
}
