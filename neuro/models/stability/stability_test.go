package stability_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
	"github.com/neurolab-go/neurolab/neuro/models/stability"
)

func Example() {
	net, _ := stability.Design{Neurons: 24, Layers: 4, Forward: stability.Links{Share: 0.5, Gain: 1}}.Network()
	radius, _ := net.MeanRadius(100, 5)
	distance, _ := net.Separation(100, 10, 1e-3, 1)
	fmt.Println("spectral radius", radius, "and merged after", slices.Index(distance, 0), "steps")
	// Output: spectral radius 0 and merged after 3 steps
}

var some = stability.Links{Share: 0.4, Gain: 2}

func TestLinearisationsMatchFiniteDifferences(t *testing.T) {
	for _, longest := range []int{1, 3} {
		net, _ := stability.Design{Neurons: 13, Layers: 3, Forward: some, Cross: some, Backward: some}.Network()
		net, _ = net.WithDelays(longest, 1)
		state, _ := net.StateAt(20)
		want := mat.NewDense(len(state), len(state), nil)
		fd.Jacobian(want, func(next, now []float64) {
			copy(next, now)
			_ = net.Advance(next, 20, 1)
		}, state, &fd.JacobianSettings{Formula: fd.Central})
		if got, err := net.Companion(state); err != nil || !mat.EqualApprox(got, want, 1e-7) {
			t.Errorf("delays up to %d: the companion matrix is wrong (%v)", longest, err)
		}
		// The shortcut lumps the blocks of all the delays together.
		lumped := mat.NewDense(13, 13, nil)
		for d := range longest {
			lumped.Add(lumped, want.Slice(0, 13, 13*d, 13*(d+1)))
		}
		if got, err := net.Jacobian(state); err != nil || !mat.EqualApprox(got, lumped, 1e-7) {
			t.Errorf("delays up to %d: the Jacobian is wrong (%v)", longest, err)
		}
	}
}

// A loop of gain w and delay d has λᵈ = w.
func TestOneDelayedLoop(t *testing.T) {
	p, _ := topology.Wiring{Names: []string{"a"}, Links: []topology.Link{{Weight: 0.125}}}.Partition()
	net, _ := stability.New(p)
	net.Delays = []int{3}
	companion, _ := net.Companion(net.Start())
	spectrum, _ := stability.Eigenvalues(companion)
	shortcut, _ := net.MeanRadius(0, 2)
	exponent, _ := lyapunov.Twin{Steps: 300, Every: 3}.Largest(t.Context(), net)
	if spectrum.Count(0.4999, 0.5001) != 3 || shortcut != 0.125 || math.Abs(exponent-math.Log(0.5)) > 1e-5 {
		t.Errorf("spectrum %v, shortcut %g, exponent %g", spectrum, shortcut, exponent)
	}
}

func TestDesignMakesTheKindsAskedFor(t *testing.T) {
	d := stability.Design{Neurons: 50, Layers: 4, Forward: some, Cross: some, OneWay: true}
	p, _ := d.Partition()
	depth, _ := p.Wiring.Depth()
	if s := p.Summary(); !slices.Equal(s.Layers, []int{12, 13, 12, 13}) || s.Cross == 0 || s.Backward != 0 || s.Motor < 6 || depth < 4 {
		t.Errorf("got %+v at depth %d", s, depth)
	}
	d.Backward = some
	more, _ := d.Partition()
	if kept := slices.DeleteFunc(more.Wiring.Links, func(l topology.Link) bool { return more.Kind(l) == topology.Backward }); !slices.Equal(kept, p.Wiring.Links) {
		t.Error("adding backward links changed the others")
	}
	d.Cross.Share = 2
	if _, err := d.Network(); err == nil || !strings.Contains(err.Error(), "share of cross links is 2") {
		t.Errorf("a share of 2 gave %v", err)
	}
}
