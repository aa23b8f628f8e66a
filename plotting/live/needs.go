//go:build !js

package live

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/neurolab-go/neurolab/internal/source"
)

// Needs errs on the side of yes, since a field that stayed behind would change the figure unseen.
func (*recorder) Needs(field string) bool {
	names, complete := selected()
	return !complete || names[field]
}

// selected returns the names that follow a dot in the cell's program, and
// whether those are all the fields of a recording that it could look at.
var selected = sync.OnceValues(func() (names map[string]bool, complete bool) {
	dir := os.Getenv(source.EnvDir)
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, false
	}
	names = map[string]bool{}
	for _, e := range entries {
		if !strings.HasSuffix(e.Name(), ".go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, e.Name()), nil, parser.SkipObjectResolution)
		if err != nil || slices.ContainsFunc(file.Imports, mayLook) {
			return nil, false
		}
		for n := range ast.Preorder(file) {
			if s, ok := n.(*ast.SelectorExpr); ok {
				names[s.Sel.Name] = true
			}
		}
	}
	return names, true
})

// mayLook reports whether an imported package could look into a recording for
// the cell: excerpt, one that reflects on request, or one that we do not know.
func mayLook(spec *ast.ImportSpec) bool {
	const library = "github.com/neurolab-go/neurolab/"
	const keeping = "gonb_cell/_neurolab/" // the kernel's code for kept values
	path := strings.Trim(spec.Path.Value, "\"`")
	under := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
	}
	if under(library+"notebooks/excerpt", "reflect", "encoding/json", "encoding/gob", "encoding/xml", "text/template", "html/template") {
		return true
	}
	// A module of the user's own need have no dot in its path, so the standard library is told by its first folder.
	first, _, _ := strings.Cut(path, "/")
	return !slices.Contains(standard, first) && !under(library, keeping, "gonum.org/", "golang.org/x/", "github.com/go-echarts/")
}

var standard = strings.Fields(`archive bufio bytes cmp compress container context crypto database debug embed encoding errors expvar flag fmt go hash html
	image index io iter log maps math mime net os path regexp runtime slices sort strconv strings structs sync syscall testing text time unicode unique unsafe weak`)
