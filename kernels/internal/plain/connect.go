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
	var (
		loaded                []string
		holdsFunc, holdsError bool
	)
	for _, name := range f.pkg.Scope().Names() {
		o := f.pkg.Scope().Lookup(name)
		if _, isType := o.(*types.TypeName); isType {
			p.Types = append(p.Types, name)
		}
		loads := f.isKept(o) && all.seen[o]
		if loads {
			p.Loads, loaded = append(p.Loads, f.Kept[name].Name), append(loaded, name)
		}
		if loads || slices.Contains(own, name) {
			function, err := holds(o.Type())
			holdsFunc, holdsError = holdsFunc || function, holdsError || err
		}
	}
	sure := d.reach(true, f.main)
	p.Assigns, p.Passes = f.keptAmong(sure.assigned()), f.keptAmong(sure.passed())
	p.Overwrites = f.keptAmong(d.overwritten())
	var declared []string
	if f.Plain {
		used := d.reach(false, f.main)
		p.Lags, declared = used.lags(p.Assigns), used.changeable(own)
	}
	p.Stores = p.Loads != nil || declared != nil || strings.Contains(f.text, keepAlias+".")
	if p.Saves = p.Stores && !f.Test; p.Stores {
		p.Library = all.library()
		f.load(all, loaded, f.sentinels(p, all, holdsError))
	}
	if p.Saves {
		f.save(declared)
	}
	f.timeStatements()
	// A program that does not compile is left as it was written, for the sake of the messages.
	if sound := !slices.ContainsFunc(f.errors, func(e types.Error) bool { return !strings.HasPrefix(e.Msg, "undefined: "+Prefix) }); p.Saves && holdsFunc && (sound || f.Newer) {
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

func (f *file) keptAmong(variables []types.Object) (names []string) {
	for _, o := range variables {
		if f.isKept(o) {
			names = append(names, f.Kept[o.Name()].Name)
		}
	}
	return names
}

// pointers returns a keep.Variables.
func pointers(names []string) string {
	var all []string
	for _, name := range names {
		all = append(all, fmt.Sprintf("%q: &%s", Tidy(name), name))
	}
	return keepAlias + ".Variables{" + strings.Join(all, ", ") + "}"
}

// load adds the code that loads some values.
func (f *file) load(all *reach, loaded, sentinels []string) {
	var links []string
	for _, name := range loaded {
		if name := LinksOf(f.Kept[name].Name); f.pkg.Scope().Lookup(name) != nil {
			links = append(links, name)
		}
	}
	for i, name := range sentinels {
		sentinels[i] = fmt.Sprintf("%q: %s", name, inGo(name, f.alias))
	}
	f.end += fmt.Sprintf("\ntype neurolabKept struct{}\n\nfunc (neurolabKept) Kept() (%[1]s.Variables, %[1]s.Sentinels, %[1]s.Links) {\n"+
		"\treturn %[2]s, %[1]s.Sentinels{%[3]s}, %[1]s.Links{%[4]s}\n}\n", keepAlias, pointers(loaded), strings.Join(sentinels, ", "), strings.Join(links, ", "))

	// The notebook's own sentinels have their values only after its initialisers, so the values wait for those if they can.
	load := keepAlias + ".Load(neurolabKept{})"
	if early := all.reach(false, all.starts...); slices.ContainsFunc(slices.Collect(maps.Keys(early.seen)), f.isKept) {
		f.first = "; var _ = " + load
	} else {
		f.end += "\nfunc init() { " + load + " }\n"
	}
}

// save adds a main that runs the cell's, and then saves the values.
func (f *file) save(declared []string) {
	f.replace(f.main.Name.Pos(), f.main.Name.End(), "neurolab0_main")
	if f.end += "\nfunc main() {\n"; f.first != "" {
		f.end += "\t" + keepAlias + ".Unchanged()\n"
	}
	if declared != nil {
		f.end += "\t" + keepAlias + ".Watch(" + pointers(declared) + ")\n"
	}
	f.end += "\tneurolab0_main()\n\t" + keepAlias + ".Save()\n}\n"
}

// sentinels returns the variables that hold pointers which a value may be compared with: those of other packages that
// the code names, and if a value can hold an error, the errors of the notebook and of the packages that it may come from.
func (f *file) sentinels(p *Program, all *reach, holdsError bool) (names []string) {
	errorType := types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	add := func(o types.Object, onlyErrors bool) {
		v, ok := o.(*types.Var)
		if !ok || v.Pkg() == nil || v.Parent() != v.Pkg().Scope() || !(Name{v.Pkg().Path(), v.Name()}).Visible() || Added(v.Name()) {
			return
		}
		if _, pointer := v.Type().Underlying().(*types.Pointer); (pointer || types.IsInterface(v.Type())) && (!onlyErrors || types.Implements(v.Type(), errorType)) {
			names = append(names, v.Pkg().Path()+"."+v.Name())
		}
	}
	all.each(func(n ast.Node) {
		if id, ok := n.(*ast.Ident); ok && !f.global(f.info.Uses[id]) {
			add(f.info.Uses[id], false)
		}
	})
	for path, known := range p.Packages {
		if !holdsError || !importable(path) || known.Folders == nil && !slices.Contains(f.Imports, path) && !slices.Contains(commonErrors, path) && path != "context" {
			continue
		}
		if imported, err := f.importer.Import(path); err == nil {
			for _, name := range imported.Scope().Names() {
				add(imported.Scope().Lookup(name), true)
			}
		}
	}
	for _, start := range all.starts {
		if spec, ok := start.(*ast.ValueSpec); ok {
			for _, id := range spec.Names {
				add(f.info.Defs[id], true)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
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
			need = value.NeedsSentinel + need
		}
		// What names the notebook's own types might not compile in a later program.
		if !slices.ContainsFunc(written, func(t types.Type) bool { return r.hidden(t) != "" }) && !slices.ContainsFunc(Names(need), func(n Name) bool { return n.Path == "main" }) {
			needs = append(needs, need)
		}
	})
	slices.Sort(needs)
	return slices.Compact(needs)
}
