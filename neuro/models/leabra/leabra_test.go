package leabra

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
)

var calm = Dynamics{Membrane: 0.15}

// Exclusive or cannot be learnt without a hidden layer and error correction.
func Example() {
	net, _ := New(
		[]Layer{{Name: "in", Units: 4, Groups: 2, K: 1}, {Name: "hidden", Units: 20, K: 4, Average: true}, {Name: "out", Units: 2, K: 1}},
		[]Projection{{From: 0, To: 1, Strength: 1}, {From: 1, To: 2, Strength: 1}, {From: 2, To: 1, Strength: 1}}, 1)
	cases := [][][]float64{
		{{1, 0, 1, 0}, nil, {1, 0}}, {{1, 0, 0, 1}, nil, {0, 1}},
		{{0, 1, 1, 0}, nil, {0, 1}}, {{0, 1, 0, 1}, nil, {1, 0}},
	}
	teacher, _ := net.Teach(Dynamics{Membrane: 0.15}, Learning{Rate: 0.02, Hebbian: 0.003}, 1)
	for i := range 1200 {
		_, _ = teacher.Learn(cases[i%4], 0)
	}
	state, _ := net.Start(Dynamics{Membrane: 0.15}, 1)
	for _, c := range cases {
		state.Reset()
		_ = state.Clamp(0, c[0])
		state.Settle()
		fmt.Printf("%.0f", state.Activity(2))
	}
	// Output: [1 0][0 1][0 1][1 0]
}

func TestActivationHasEmergentsValues(t *testing.T) {
	for x, want := range map[float64]float64{-0.04: 0, -0.005: 0.030, 0: 0.265, 0.005: 0.654, 0.01: 0.837, 0.05: 0.968, 0.5: 300.0 / 301} {
		if got := activationTable().at(x); math.Abs(got-want) > 0.001 {
			t.Errorf("f(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestInhibitionAgreesWithSorting(t *testing.T) {
	rng := neuro.Rand(1)
	for range 200 {
		h := make([]float64, 2+rng.IntN(40))
		for i := range h {
			h[i] = math.Round(20*rng.Float64()) / 10
		}
		k, top := 1+rng.IntN(len(h)-1), make([]float64, len(h))
		sorted := slices.Sorted(slices.Values(h))
		losers, winners := sorted[:len(h)-k], sorted[len(h)-k:]
		basic := 0.25*winners[0] + 0.75*losers[len(losers)-1]
		average := 0.6*stat.Mean(winners, nil) + 0.4*stat.Mean(losers, nil)
		if a, b := inhibition(h, top, k, false), inhibition(h, top, k, true); math.Abs(a-basic) > 1e-12 || math.Abs(b-average) > 1e-12 {
			t.Fatalf("k %d of %v: got %v and %v, want %v and %v", k, h, a, b, basic, average)
		}
	}
}

func TestBalanceHoldsAUnitAtThreshold(t *testing.T) {
	u, d := unit{excitation: 0.4, tiredness: 0.7, potential: rest}, Dynamics{Membrane: 0.15, Fatigue: 0.25}
	for range 300 {
		u.integrate(u.balance(0, &d), &d)
	}
	if math.Abs(u.potential-threshold) > 1e-9 {
		t.Errorf("the potential settles at %v", u.potential)
	}
}

func TestGateOpensAndClosesOnTime(t *testing.T) {
	u, d := unit{}, Dynamics{Accommodation: 0.02, Recovery: 0.01}
	until := func(activity, gate float64) (cycles float64) {
		for ; u.gate != gate; cycles++ {
			u.accommodate(activity, &d)
		}
		return cycles
	}
	if got, want := until(1, 1), math.Ceil(math.Log(0.5)/math.Log(0.98)); got != want {
		t.Errorf("opened after %v cycles, want %v", got, want)
	}
	want := math.Ceil(math.Log(0.1/u.load) / math.Log(0.99))
	if got := until(0, 0); got != want {
		t.Errorf("closed after %v cycles, want %v", got, want)
	}
}

func pair(t *testing.T) *Network {
	t.Helper()
	net, err := New([]Layer{{Name: "in", Units: 3, K: 1}, {Name: "out", Units: 10, K: 3}},
		[]Projection{{From: 0, To: 1, Strength: 1}, {From: 1, To: 0, Strength: 1}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestWeightsStartSymmetric(t *testing.T) {
	net := pair(t)
	for at, l := range net.Projections[0].Weights {
		if w := effective(l); w < 0.25 || w > 0.75 || l != net.Projections[1].Weights[at%10*3+at/10] {
			t.Errorf("weight %d is %v, or differs from the one back", at, w)
		}
	}
}

func TestTheMostExcitedLivingUnitsWin(t *testing.T) {
	net := pair(t)
	floats.Span(net.Projections[0].Weights[:10], 0.45, 0.65)
	for _, c := range []struct {
		dead []int
		want []float64
	}{{nil, []float64{0, 0, 0, 0, 0, 0, 0, 1, 1, 1}}, {[]int{8}, []float64{0, 0, 0, 0, 0, 0, 1, 1, 0, 1}}} {
		net.Layers[1].Dead = c.dead
		s, _ := net.Start(calm, 1)
		_ = s.Clamp(0, []float64{1, 0, 0})
		if s.Settle(); !Matches(s.Activity(1), c.want) {
			t.Errorf("without %v: %.2f", c.dead, s.Activity(1))
		}
	}
}

func TestRefusals(t *testing.T) {
	net := pair(t)
	s, _ := net.Start(calm, 1)
	_, noise := net.Start(Dynamics{Membrane: 0.15, Noise: -1}, 1)
	_, share := net.Lesion(1, 2, 1)
	_, winners := New([]Layer{{Name: "a", Units: 4, K: 4}}, nil, 1)
	_, bare := (&Network{Layers: []Layer{{Name: "a", Units: 4, K: 1}}}).Start(calm, 1)
	for want, err := range map[string]error{"noise is -1": noise, "remove is 2": share, "from 1 to 3": winners, "with New": bare, "must be 3 values": s.Clamp(0, nil)} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSendingFourAtOnceRoundsAsOneByOne(t *testing.T) {
	rng := neuro.Rand(1)
	for units := range 30 {
		const receivers, scale = 7, 0.37
		l, weights := layerState{activity: make([]float64, units)}, make([]float64, units*receivers)
		for at := range weights {
			l.activity[at/receivers], weights[at] = rng.Float64(), rng.Float64()
		}
		add := func(raw []float64, u int) {
			for i := range raw {
				raw[i] += float64(scale * l.activity[u] * weights[u*receivers+i])
			}
		}
		got, want := make([]float64, receivers), make([]float64, receivers)
		for u, y := range l.activity {
			if y > minSend {
				add(want, u)
			}
		}
		l.findSenders()
		for _, u := range l.sendFours(got, scale, weights) {
			add(got, u)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d units send %v, want %v", units, got, want)
		}
	}
}
