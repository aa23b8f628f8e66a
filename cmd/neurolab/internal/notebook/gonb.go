package notebook

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Need is something in a cell that our kernel has, and a stock GoNB lacks.
type Need struct {
	// Number counts the code cells, as in a [CellError].
	Number int
	// What follows "cell N", and ends with what to do.
	What string
	// Sure is set if GoNB could not get past the cell. Any other need is only worth a warning.
	Sure bool
}

func (n Need) String() string {
	return fmt.Sprintf("cell %d %s, or leave out --kernel gonb", n.Number, n.What)
}

// Needs returns those of a notebook, in order. It only reads the cells.
func Needs(n *ipynb.Notebook) []Need {
	var s survey
	for _, c := range n.Cells {
		if runs(c) {
			s.number++
			s.mayFail = c.Tagged("raises-exception")
			s.cell(string(c.Source))
		}
	}
	return s.needs
}

// A survey is what the cells so far have shown.
type survey struct {
	needs   []Need
	number  int
	mayFail bool
	// hasMust is set once a cell has declared it, or its lack has been told.
	hasMust bool
	// unseen is set once there may be declarations that no cell shows, and fed once standard input may have something in it.
	unseen, fed bool
}

func (s *survey) add(sure bool, what string) {
	s.needs = append(s.needs, Need{s.number, what, sure && !s.mayFail})
}

var (
	// GoNB takes a line that starts so out of the cell's Go.
	dropped = regexp.MustCompile(`(?m)^(package.*|(//gonb:)?%time\b(.*\\\r?\n)*.*)`)
	feeds   = regexp.MustCompile(`Stdin|Input|jupyter_input|%with_`)
)

func (s *survey) cell(text string) {
	s.unseen = s.unseen || strings.Contains(text, "GONB_TMP_DIR")
	s.fed = s.fed || feeds.MatchString(text)
	c, err := cells.SplitPlain(text)
	if err != nil {
		return // our kernel would refuse it too
	}
	timed := s.commands(c.Commands)
	if c, err = cells.SplitPlain(dropped.ReplaceAllString(text, "")); err != nil {
		return
	}
	if c.Plain {
		// How GoNB reads what follows an unknown %%word is not settled.
		s.add(!timed, "has statements and no %%, and only neurolab's kernel runs such a cell and keeps its values. "+
			"Put %% before the statements, and declare with var or func what later cells use")
	}
	file, err := syntax.Parse(token.NewFileSet(), "", c.Go, 0)
	if err != nil {
		return
	}
	s.must(file, timed)
	if uses := cells.UsesOf(file); slices.Contains(uses["os"], "Stdin") || slices.ContainsFunc(uses["fmt"], isScan) {
		const what = " standard input, where a stock GoNB would wait for ever. Make the value a parameter and set it with -p"
		if !timed && !s.fed && !s.unseen && startsByScanning(file) && !slices.ContainsFunc(c.Commands, func(c cells.Command) bool { return c.Name == "%test" }) {
			s.add(true, "reads"+what)
		} else {
			s.add(false, "may read"+what)
		}
	}
}

// commands reports whether one of them is %%time.
func (s *survey) commands(all []cells.Command) (timed bool) {
	for _, c := range all {
		switch c.Name {
		case "%time":
			s.add(false, "has %time, which a stock GoNB skips with all that follows on its line. Take the word out")
		case "%%time", "%who", "%autorun":
			timed = timed || c.Name == "%%time"
			s.add(false, "has "+c.Name+", which a stock GoNB does not know. Take the line out")
		}
		s.unseen = s.unseen || c.IsShell() || c.Name == "%%writefile" // it may put a Go file in the kernel's module
	}
	return timed
}

func (s *survey) must(file *ast.File, timed bool) {
	s.unseen = s.unseen || slices.ContainsFunc(file.Imports, func(i *ast.ImportSpec) bool { return i.Name != nil && i.Name.Name == "." })
	s.hasMust = s.hasMust || file.Scope.Lookup("Must") != nil                                                      //nolint:staticcheck // one file's names are enough, and the imports cannot be loaded
	if !s.hasMust && slices.ContainsFunc(file.Unresolved, func(id *ast.Ident) bool { return id.Name == "Must" }) { //nolint:staticcheck // likewise
		s.add(!s.unseen && !timed, "uses Must, which no cell has declared, and only neurolab's kernel supplies. Copy the set-up cell of a shipped notebook above it")
		s.hasMust = !s.mayFail
	}
}

func isScan(name string) bool {
	return strings.HasPrefix(name, "Scan") && name != "Scanner" && name != "ScanState"
}

// startsByScanning reports whether main calls fmt.Scan or its like before anything that could end it or branch.
func startsByScanning(file *ast.File) bool {
	i := slices.IndexFunc(file.Decls, func(d ast.Decl) bool { f, ok := d.(*ast.FuncDecl); return ok && source.IsMain(f) && f.Body != nil })
	if i < 0 {
		return false
	}
	for node := range ast.Preorder(file.Decls[i].(*ast.FuncDecl).Body) {
		switch n := node.(type) {
		case *ast.BlockStmt, *ast.DeclStmt, *ast.AssignStmt, *ast.ExprStmt:
		case ast.Stmt, *ast.FuncLit, *ast.BinaryExpr:
			return false
		case *ast.CallExpr:
			uses := cells.UsesOf(n.Fun)
			if scans := slices.ContainsFunc(uses["fmt"], isScan); scans || uses["fmt"] == nil && uses["flag"] == nil {
				return scans
			}
		}
	}
	return false
}
