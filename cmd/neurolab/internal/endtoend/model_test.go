package endtoend

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/workspace"
	"github.com/neurolab-go/neurolab/notebooks/claims"
)

func TestTheHopfCurrentsFollowTheParameters(t *testing.T) {
	u := newUser(t)
	for _, p := range [][3]float64{{0.7, 0.8, 0.08}, {-0.3, 0.2, 0.5}, {0.7, 2, 0.3}} {
		a, b, epsilon := p[0], p[1], p[2]
		results := u.check("your-model", "-p", fmt.Sprint("a=", a), "-p", fmt.Sprint("b=", b), "-p", fmt.Sprint("epsilon=", epsilon))
		if len(results) != 2 {
			t.Fatalf("%v gives %+v", p, results)
		}
		for k, v := range []float64{-math.Sqrt(1 - epsilon*b), math.Sqrt(1 - epsilon*b)} {
			r, want := results[k], fmt.Sprintf("I = %.7f", (v+a)/b-v+v*v*v/3)
			// In the last, the points where the trace is zero are saddles.
			if saddles := epsilon*b*b > 1; saddles != (r.Verdict == claims.NotReproduced) || saddles == (r.Ours == want) {
				t.Errorf("with %v, %s is %s: %s, beside %s", p, r.ID, r.Verdict, r.Ours, want)
			}
		}
	}
}

// said returns the plain text of a notebook's outputs, after running it.
func (u *user) said(n *ipynb.Notebook) string {
	u.Helper()
	write(u.path("mine.ipynb"), must(n.Encode()))
	u.neurolab("run", u.path("mine.ipynb"), "-o", u.path("ran.ipynb"))
	var all strings.Builder
	for _, c := range must(ipynb.Parse(must(os.ReadFile(u.path("ran.ipynb"))))).Cells {
		for _, o := range c.Outputs {
			all.Write(o.Data["text/plain"])
		}
	}
	return all.String()
}

func TestOneCellChangesTheModel(t *testing.T) {
	u := newUser(t)
	for name, c := range map[string]struct {
		edit func(old string) string
		says []string
	}{
		"a ready-made one": {func(string) string {
			return `func mine() Study { return Study{Model: classic.Lorenz(), Knob: "rho", Low: 0, High: 30, Cycle: 1} }`
		}, []string{"24.73684", "branch point", "as they do in chaos", "of something else"}},
		"a map of one variable": {func(string) string {
			return `type S struct{ x float64 }
type P struct{ r float64 }
func mine() Study {
	m := dynamics.Map(func(s S, p P) S { return S{p.r * s.x * (1 - s.x)} }, S{0.3}, P{3.2}).Within("x", 0, 1)
	return Study{Model: m, Knob: "r", Low: 2.5, High: 4, Cycle: 10}
}`
		}, []string{"period doubling", "takes no delayed feedback", "neighbouring runs come together"}},
		"a map that noise ruins": {func(string) string {
			return `type S struct{ n float64 }
type P struct{ r float64 }
func mine() Study {
	m := dynamics.Map(func(s S, p P) S { return S{s.n * math.Exp(p.r*(1-s.n))} }, S{0.5}, P{2.9}).Within("n", 0, 4)
	return Study{Model: m, Knob: "r", Low: 1.5, High: 3, Cycle: 2}
}`
		}, []string{"lower the parameter noise", "as they do in chaos"}},
		"other equations with the same names": {func(old string) string { return strings.Replace(old, "x.v/3", "x.v/3.1", 1) }, []string{"2 not reproduced"}},
	} {
		n := must(ipynb.Parse(must(workspace.Original("07-your-model")).Data))
		model := n.Cells[slices.IndexFunc(n.Cells, func(c *ipynb.Cell) bool { return strings.Contains(string(c.Source), "func equations(") })]
		model.Source = ipynb.Text(c.edit(string(model.Source)))
		said := u.said(n)
		for _, words := range c.says {
			if !strings.Contains(said, words) {
				t.Errorf("%s does not say %q:\n%s", name, words, said)
			}
		}
	}
}
