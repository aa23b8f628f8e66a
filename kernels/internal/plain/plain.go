// Package plain turns a program that has a plain cell or a kept value in it into one that Go's compiler takes.
//
// It is given a draft, in which the cell's statements are the body of main, and each kept value
// is a package-level variable with no initialiser. In two passes, each after a check of the types, it
//
//   - makes the cell's own variables package-level ones too, and has its last expression shown;
//   - finds the kept values that the program can reach, and has package keep load and save them.
//     Function literals that may be kept become methods, whose captured values can be seen.
//
// Line directives keep every line and column of the draft.
package plain

import (
	"maps"
	"regexp"
	"slices"
	"sync"

	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/imported"
)

// A Draft is a program, and what its text does not tell.
type Draft struct {
	*cells.Program
	// Plain is set if its main is a plain cell's, and Test if its tests are run instead.
	Plain, Test bool
	// Newer is set if the compiler may accept what the type checker here does not.
	Newer bool
	// Kept has its variables that are kept values.
	Kept map[string]Kept
	// Dir may have more files of its package.
	Dir string
	// Packages returns some packages with all that they import.
	Packages func(paths []string) (map[string]build.Package, error)
}

// Kept is one of those.
type Kept struct {
	// Name is the reader's for it.
	Name string
	// Above is set if it is from a cell above, and Shared if another value points to the variable.
	Above, Shared bool
}

// A Program is a draft, lowered.
type Program struct {
	Source  string
	Imports []string
	// Stores is set if it speaks to the store: it loads these values, and if Saves is set too, it answers when it ends.
	Stores, Saves bool
	Loads         []string
	// Assigns has the kept values that the cell assigns to.
	Assigns []string
	// Passes has those that it hands to a call which is made for its effect, as in slices.Sort(xs). That may change them.
	Passes []string
	// Overwrites has those that it assigns to before anything can read them.
	Overwrites []string
	// Lags has each declared variable that it uses, and whose initialiser has read one that it then sets, with that one's name.
	Lags [][2]string
	// Made has, by name, the type of each variable that the cell makes. One that was made twice has the later's.
	Made map[string]Type

	// Library has the needs that stand for what it calls in other packages, and Packages has those packages.
	Library  []string
	Packages map[string]build.Package
	// Types has the notebook's types, and Functions the literals that have been made methods.
	Types     []string
	Functions map[string]Function
}

// A Type is a variable's.
type Type struct {
	// Spelt has each package's path before its names, and Short its name.
	Spelt, Short string
	// Hidden says why no other program can declare it, if none can.
	Hidden string
	// Members has its fields and methods, and Callable is set for a function.
	Members  []string
	Callable bool
}

// A Lowerer remembers the types of the packages that it has read.
type Lowerer struct {
	mu       sync.Mutex
	importer *imported.Importer
}

// Lower returns the program for a draft. What is wrong with the cell is returned as [cells.Problems], or left for the compiler.
func (l *Lowerer) Lower(d Draft) (*Program, error) {
	packages, err := d.Packages(slices.Concat(d.Imports, commonErrors))
	if err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.use(packages)
	p := &Program{Source: d.Source, Imports: slices.Clone(d.Imports), Packages: packages, Made: map[string]Type{}, Functions: map[string]Function{}}
	var own []string
	if d.Plain {
		if own, err = hoist(l.read(d, p), p); err != nil {
			return nil, err
		}
	}
	connect(l.read(d, p), p, own)
	return p, nil
}

// use starts afresh if a package has been compiled again.
func (l *Lowerer) use(packages map[string]build.Package) {
	if l.importer == nil {
		l.importer = imported.New(map[string]build.Package{})
	}
	for path, p := range packages {
		if old, known := l.importer.Packages[path]; known && old.Export != p.Export {
			l.importer = imported.New(map[string]build.Package{})
		}
	}
	maps.Copy(l.importer.Packages, packages)
}

// Prefix starts every name that the kernel adds to a program.
const Prefix = "neurolab"

var addedName = regexp.MustCompile(`^neurolab[A-Z0-9]`)

// Added reports whether a name is one of those.
func Added(name string) bool { return addedName.MatchString(name) }

var added = regexp.MustCompile(`(?:main\.(?:main|neurolabNow_\w+)\([.]*\)\n\t.*main\.go:\d+|` + keep.Root + `.*\n\t).*\n|\bneurolab\d+_| in argument to neurolabKeep\S*|in call to neurolabKeep\S*, `)

var liftedName = regexp.MustCompile(functionPrefix + `\w+\.` + method)

// Tidy takes what lowering has added out of a message or a stack trace whose places are the cells'.
func Tidy(text string) string {
	return liftedName.ReplaceAllString(added.ReplaceAllString(throughPointer.ReplaceAllString(text, "$1"), ""), "func")
}
