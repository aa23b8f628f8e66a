package plain

import (
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/internal/value"
)

// commonErrors are the packages whose errors a program may be handed without importing them. Package keep links them anyway.
var commonErrors = []string{"errors", "io", "io/fs", "os", "strconv"}

// connect is the second pass. The names are those of the cell's own variables.
func connect(f *file, p *Program, own []string) {
	f.check()
	d := f.declarations()
	roots := append([]ast.Node{f.main}, d.starts...)
	for o, code := range d.code {
		if _, function := o.(*types.Func); function && f.Test {
			roots = append(roots, code)
		}
	}
	all := d.reach(false, roots...)
	var holdsFunc, holdsError bool
	for _, name := range f.pkg.Scope().Names() {
		o := f.pkg.Scope().Lookup(name)
		if _, isType := o.(*types.TypeName); isType {
			p.Types = append(p.Types, name)
		}
		loads := f.isKept(o) && all.seen[o]
		if loads {
			p.Loads = append(p.Loads, name)
		}
		if loads || slices.Contains(own, name) {
			function, err := holds(o.Type())
			holdsFunc, holdsError = holdsFunc || function, holdsError || err
		}
	}
	sure := d.reach(true, f.main)
	assigned := sure.assigned()
	for i, o := range slices.Concat(assigned, sure.passed()) {
		switch name := o.Name(); {
		case f.isKept(o) && i < len(assigned):
			p.Assigns = append(p.Assigns, name)
		case f.isKept(o):
			p.Passes = append(p.Passes, name)
		// A function of the notebook's own that changes one is seen to assign to it.
		case f.Plain && !slices.Contains(own, name) && (i < len(assigned) || sure.byLibrary[o]) && !slices.Contains(p.Forgets, name):
			p.Forgets = append(p.Forgets, name)
		}
	}
	p.Stores = p.Loads != nil || strings.Contains(f.text, keepAlias+".")
	if p.Saves = p.Stores && !f.Test; p.Stores {
		p.Library = all.library()
		f.load(p, all, holdsError)
	}
	f.timeStatements()
	// A program that does not compile is left as it was written, for the sake of the messages.
	if sound := !slices.ContainsFunc(f.errors, func(e types.Error) bool { return !strings.HasPrefix(e.Msg, "undefined: "+Prefix) }); p.Saves && holdsFunc && sound {
		lift(all, p, own)
	}
	if p.Stores || f.edits != nil {
		f.imports[keepAlias] = keep.Path
	}
	if strings.Contains(f.text, previewAlias+".") {
		f.imports[previewAlias] = keep.PreviewPath
	}
	f.finish(p)
}

// load adds the code that loads the values, and that saves them after main.
func (f *file) load(p *Program, all *reach, holdsError bool) {
	var variables, sentinels, links []string
	for _, name := range p.Loads {
		if variables = append(variables, fmt.Sprintf("%q: &%[1]s", name)); f.pkg.Scope().Lookup(LinksOf(name)) != nil {
			links = append(links, LinksOf(name))
		}
	}
	if holdsError {
		for _, name := range f.sentinels(p, all) {
			sentinels = append(sentinels, fmt.Sprintf("%q: %s", name, inGo(name, f.alias)))
		}
	}
	f.end += fmt.Sprintf("\ntype neurolabKept struct{}\n\nfunc (neurolabKept) Kept() (%[1]s.Variables, %[1]s.Sentinels, %[1]s.Links) {\n"+
		"\treturn %[1]s.Variables{%[2]s}, %[1]s.Sentinels{%[3]s}, %[1]s.Links{%[4]s}\n}\n",
		keepAlias, strings.Join(variables, ", "), strings.Join(sentinels, ", "), strings.Join(links, ", "))

	// The notebook's own sentinels have their values only after its initialisers, so the values wait for those if they can.
	load := keepAlias + ".Load(neurolabKept{})"
	if early := all.reach(false, all.starts...); slices.ContainsFunc(slices.Collect(maps.Keys(early.seen)), f.isKept) {
		f.first = "; var _ = " + load
	} else {
		f.end += "\nfunc init() { " + load + " }\n"
	}
	if p.Saves {
		f.replace(f.main.Name.Pos(), f.main.Name.End(), "neurolab0_main")
		f.end += "\nfunc main() {\n\tneurolab0_main()\n\t" + keepAlias + ".Save()\n}\n"
	}
}

// sentinels returns the variables that hold the errors which a value may be compared with.
func (f *file) sentinels(p *Program, all *reach) (names []string) {
	add := func(o types.Object) {
		if v, ok := o.(*types.Var); ok && v.Parent() == v.Pkg().Scope() && isError(v.Type()) && (Name{v.Pkg().Path(), v.Name()}).Visible() {
			names = append(names, v.Pkg().Path()+"."+v.Name())
		}
	}
	for path, known := range p.Packages {
		if !importable(path) || known.Folders == nil && !slices.Contains(f.Imports, path) && !slices.Contains(commonErrors, path) && path != "context" {
			continue
		}
		if imported, err := f.importer.Import(path); err == nil {
			for _, name := range imported.Scope().Names() {
				add(imported.Scope().Lookup(name))
			}
		}
	}
	for _, start := range all.starts {
		if spec, ok := start.(*ast.ValueSpec); ok {
			for _, id := range spec.Names {
				if id.Name != "_" && !Added(id.Name) {
					add(f.info.Defs[id])
				}
			}
		}
	}
	slices.Sort(names)
	return names
}

// library returns what the code uses of other packages. A later program that links the same has every type and function that this one can have got from them.
func (r *reach) library() (needs []string) {
	r.each(func(n ast.Node) {
		id, _ := n.(*ast.Ident)
		o := r.info.Uses[id]
		if o == nil || o.Pkg() == nil || o.Pkg() == r.pkg {
			return
		}
		need, written := o.Pkg().Path()+"."+o.Name(), []types.Type{}
		switch f, _ := o.(*types.Func); {
		case f != nil && f.Signature().Recv() != nil:
			written = append(written, pointee(f.Signature().Recv().Type()))
			need = value.NeedsMethod + spelt(written[0]) + " " + o.Name()
		case f != nil:
			var arguments []string
			for t := range r.info.Instances[id].TypeArgs.Types() {
				written, arguments = append(written, t), append(arguments, spelt(t))
			}
			if need = value.NeedsFunc + need; arguments != nil {
				need += "[" + strings.Join(arguments, ", ") + "]"
			}
		default:
			if _, variable := o.(*types.Var); !variable || o.Parent() != o.Pkg().Scope() {
				return
			}
			need = value.NeedsSentinel + need // any variable is linked as one is
		}
		// What names the notebook's own types might not compile in a later program.
		if !slices.ContainsFunc(written, func(t types.Type) bool { return r.hidden(t) != "" }) && !slices.ContainsFunc(Names(need), func(n Name) bool { return n.Path == "main" }) {
			needs = append(needs, need)
		}
	})
	slices.Sort(needs)
	return slices.Compact(needs)
}
