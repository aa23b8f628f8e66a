package kernels_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// A piece is some Go, and what it means: a value for a name, or a line that is printed.
type piece struct {
	code         string
	layer, limit int
	// declares is "" for a main.
	declares string
	value    func(of func(name string) (int, bool)) (int, bool)
}

// The names are in layers: each uses only those before it.
var layers = []string{"a", "b", "c()", "d()", "len(fmt.Sprint(T(0)))"}

// randomPiece declares a layer's name, or past the last is a main. It uses no layer from limit on.
func randomPiece(rng *rand.Rand, layer, limit int) piece {
	n, uses := 1+rng.IntN(2), ""
	expression := fmt.Sprint(n)
	if layer == len(layers) || layer > 0 && rng.IntN(3) > 0 {
		uses = layers[rng.IntN(min(layer, limit))]
		expression = fmt.Sprintf("%d + 2*%s", n, uses)
	}
	p := piece{layer: layer, limit: limit, value: func(of func(string) (int, bool)) (int, bool) {
		if uses == "" {
			return n, true
		}
		v, ok := of(uses)
		return n + 2*v, ok
	}}
	p.code = fmt.Sprintf([]string{
		"var a = %s", "var b = %s", "func c() int { return %s }", "func d() int { return %s }",
		"func (T) String() string { return strings.Repeat(`x`, %s) }", "%%%%\nfmt.Println(%s)",
	}[layer], expression)
	if layer < len(layers) {
		p.declares = layers[layer]
	}
	return p
}

// A sheet is a page, and what each of its cells means.
type sheet struct {
	*kerneltest.Page
	cells  []*kerneltest.Cell
	pieces map[*kerneltest.Cell][]piece
}

// fromTop returns what a cell's main prints in a run from the top, or "" if it
// has none that compiles there, and whether all of the cell does.
func (s *sheet) fromTop(at int) (printed string, compiles bool) {
	meanings := map[string]piece{layers[4]: {value: func(func(string) (int, bool)) (int, bool) { return 1, true }}} // a T with no method prints as 0
	for _, c := range s.cells[:at+1] {
		for _, p := range s.pieces[c] {
			if p.declares != "" {
				meanings[p.declares] = p
			}
		}
	}
	var of func(string) (int, bool)
	of = func(name string) (int, bool) {
		p, declared := meanings[name]
		if !declared {
			return 0, false
		}
		v, ok := p.value(of)
		if !ok && name == layers[4] {
			return 1, true // the method is set aside
		}
		return v, ok
	}
	compiles = true
	for _, p := range s.pieces[s.cells[at]] {
		v, ok := p.value(of)
		if compiles = compiles && ok; ok && p.declares == "" {
			printed = fmt.Sprint(v)
		}
	}
	return printed, compiles
}

// agrees reports whether a cell shows an error only where a run from the top does, and otherwise what its main then prints.
func (s *sheet) agrees(at int) bool {
	c := s.cells[at]
	printed, compiles := s.fromTop(at)
	return c.Failure() != "" && !compiles || c.Failure() == "" && c.Printed("stdout") == printed
}

// retype changes a cell without running it.
func (s *sheet) retype(c *kerneltest.Cell, pieces ...piece) {
	var code []string
	for _, p := range pieces {
		code = append(code, p.code)
	}
	s.pieces[c], c.Source = pieces, ipynb.Text(strings.Join(code, "\n"))
}

func (s *sheet) write(c *kerneltest.Cell, pieces ...piece) {
	s.retype(c, pieces...)
	c.Run()
}

// redrawn returns other pieces of the kinds that a cell has.
func (s *sheet) redrawn(rng *rand.Rand, c *kerneltest.Cell) (pieces []piece) {
	for _, p := range s.pieces[c] {
		pieces = append(pieces, randomPiece(rng, p.layer, p.limit))
	}
	return pieces
}

// sort puts the cells in the page's order.
func (s *sheet) sort() {
	slices.SortFunc(s.cells, func(a, b *kerneltest.Cell) int { return slices.Index(s.Cells, a.Cell) - slices.Index(s.Cells, b.Cell) })
}

// randomSheet returns one that has been run from the top, and its first cell, which is not among those that are changed.
func randomSheet(t *testing.T, rng *rand.Rand, autorun bool) (s *sheet, top *kerneltest.Cell) {
	s = &sheet{Page: kerneltest.NewPage(t), pieces: map[*kerneltest.Cell][]piece{}}
	top = s.Add(map[bool]string{true: "%autorun on\n"}[autorun] + "type T int").Run()
	above := 0
	for _, kinds := range [][]int{{0, 1}, {5}, {2, 5}, {3}, {4}, {5}, {5}} {
		var pieces []piece
		for _, layer := range kinds {
			if layer < len(layers) {
				above++
			}
			pieces = append(pieces, randomPiece(rng, layer, above))
		}
		s.cells = append(s.cells, s.Add(""))
		s.write(s.cells[len(s.cells)-1], pieces...)
	}
	return s, top
}

// step makes one random move, and returns what it was.
func (s *sheet) step(rng *rand.Rand, ordered bool) string {
	at := rng.IntN(len(s.cells))
	c := s.cells[at]
	switch move := rng.IntN(10); {
	case move < 5:
		s.write(c, s.redrawn(rng, c)...)
	case move == 5 && len(s.cells) > 5:
		c.Delete()
		s.cells = slices.Delete(s.cells, at, at+1)
		c = s.cells[rng.IntN(len(s.cells))].Run()
	case move == 6 && ordered: // a name may now be declared twice, or below its use
		c = s.Insert(at+1, "")
		s.cells = slices.Insert(s.cells, at, c)
		s.write(c, randomPiece(rng, rng.IntN(len(layers)+1), len(layers)))
	case move == 7:
		s.write(c, append([]piece{}, s.pieces[c][rng.IntN(len(s.pieces[c])):]...)...)
	default:
		c.Run()
	}
	if ordered {
		s.Save()
	}
	return fmt.Sprintf("run %s: %q", c.ID, c.Source)
}

func TestAfterAnyEditsEachOutputIsMarkedOrThatOfARunFromTheTop(t *testing.T) {
	t.Parallel()
	current, marked := 0, 0
	for seed := range uint64(editingSeeds) {
		// The kernel can know the cells' order only from a file.
		ordered, autorun := seed%3 > 0, seed%2 == 1
		rng := rand.New(rand.NewPCG(seed, 13))
		s, top := randomSheet(t, rng, autorun)
		var story []string
		for range 20 {
			story = append(story, s.step(rng, ordered))
			if top.Run(); autorun { // any request has the kernel read the file
				s.Settle()
			}
			for at, c := range s.cells {
				if c.Mark() != "" {
					marked++
				} else if current++; !s.agrees(at) {
					t.Fatalf("seed %d: %s is wrong after\n%s\nin\n%s", seed, c.ID, strings.Join(story, "\n"), s.listing())
				}
			}
		}

		// What the test takes a run from the top to give is what one does give.
		s.Save()
		s.Restart()
		top.Run()
		for at, c := range s.cells {
			if _, compiles := s.fromTop(at); (c.Run().Failure() == "") != compiles || !s.agrees(at) || c.Mark() != "" {
				t.Fatalf("seed %d: from the top, %s is wrong in\n%s", seed, c.ID, s.listing())
			}
		}
	}
	// To mark everything would pass too.
	if t.Logf("%d outputs were current and %d marked", current, marked); marked == 0 || marked > current {
		t.Error("that is not as it should be")
	}
}

const editingSeeds = 6

func (s *sheet) listing() string {
	var b strings.Builder
	for _, c := range s.cells {
		fmt.Fprintln(&b, c.ID, c.Summary())
	}
	return b.String()
}
