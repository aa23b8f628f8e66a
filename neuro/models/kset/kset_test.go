package kset_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The output agrees with a separate implementation at a tenth of the step.
func Example() {
	run, _ := kset.KII("bulb", 1, kset.Gains{EE: 1, EI: 2, IE: 2, II: 1}).Record(1000, 5000, 1, "bulb.E1")
	spectra, _ := signal.Welch{Segment: run.Len()}.Spectra(run)
	fmt.Printf("%.1f Hz, amplitude %.2f\n", spectra[0].Peak(), kset.Amplitudes(run)[0])
	// Output: 61.4 Hz, amplitude 1.99
}

func TestImpulseResponseConvergesAtFourthOrder(t *testing.T) {
	worst := func(step float64) (e float64) {
		net := kset.K0("x", 1)
		net.Step = step
		sim := must(net.Simulate(1))
		_ = sim.Impulse("x", 1)
		for i, x := range must(sim.Run(40, "x")).Data {
			ms := float64(i) * step
			e = max(e, math.Abs(x-0.22*0.72/0.5*(math.Exp(-0.22*ms)-math.Exp(-0.72*ms))))
		}
		return e
	}
	if coarse, fine := worst(0.5), worst(0.25); coarse > 3e-5 || coarse/fine < 14 {
		t.Errorf("the errors are %g and %g", coarse, fine)
	}
}

// At rest each target equals the force on it, which is written out here from Q itself.
func TestEachSpreadAtRest(t *testing.T) {
	inputs := []float64{-30, 0.7, 2.1}
	q := make([]float64, 3)
	for i, x := range inputs {
		q[i] = 5 * (1 - math.Exp(-(math.Exp(x)-1)/5))
	}
	sum := floats.Sum(q)
	for _, c := range []struct {
		link kset.Link
		want []float64
	}{
		{kset.Link{Gains: []float64{1, 2, 0}}, []float64{q[0], 2 * q[1], 0}},
		{kset.Link{Spread: kset.Mean, Delay: 3.2}, []float64{sum / 3, sum / 3, sum / 3}},
		{kset.Link{Spread: kset.Others}, []float64{(q[1] + q[2]) / 2, (q[0] + q[2]) / 2, (q[0] + q[1]) / 2}},
		{kset.Link{Spread: kset.Weighted, Matrix: mat.NewDense(3, 3, []float64{0, 1, 0, 0, 0, 2, 1, 1, 1})}, []float64{q[1], 2 * q[2], sum}},
	} {
		c.link.From, c.link.To, c.link.Weight = "a", "b", 1
		sim := must(kset.Join(kset.K0("a", 3), kset.K0("b", 3)).With(c.link).Simulate(1))
		_ = sim.Input("a", inputs...)
		if got := must(sim.Run(200, "b")).Row(399); !floats.EqualApprox(got, c.want, 2e-7) {
			t.Errorf("spread %d: got %v, want %v", c.link.Spread, got, c.want)
		}
	}
}

// A linear chain moves the response's centre of mass by exactly the delay.
func TestDelayShiftsTheResponse(t *testing.T) {
	centre := func(delay float64) float64 {
		sim := must(kset.Join(kset.K0("a", 1), kset.K0("b", 1)).With(kset.Link{From: "a", To: "b", Weight: 1, Delay: delay}).Simulate(1))
		_ = sim.Impulse("a", 1e-4)
		run := must(sim.Run(150, "b"))
		return 1000 * floats.Dot(run.Times(), run.Data) / floats.Sum(run.Data)
	}
	for _, delay := range []float64{0.5, 7, 7.2} {
		if shift := centre(delay) - centre(0); math.Abs(shift-delay) > 0.03 {
			t.Errorf("a delay of %g ms shifted it by %g", delay, shift)
		}
	}
}

func TestADispersedLinkIsTheMeanOfItsDelays(t *testing.T) {
	target := func(links ...kset.Link) []float64 {
		net := kset.Join(kset.K0("b", 6), kset.KII("a", 6, kset.Gains{EE: 1, EI: 2, IE: 2, II: 1})).With(links...)
		return must(net.Record(0, 200, 1, "b")).Data
	}
	var each []kset.Link
	for k := range 9 {
		each = append(each, kset.Link{From: "a.E1", To: "b", Weight: 1.0 / 9, Delay: 2.2 + 0.5*float64(k)})
	}
	got, want := target(kset.Link{From: "a.E1", To: "b", Weight: 1, Delay: 2.2, Dispersion: 4}), target(each...)
	if !floats.EqualApprox(got, want, 1e-12) || floats.Max(want) < 0.1 {
		t.Errorf("they differ by %g, and reach %g", floats.Distance(got, want, math.Inf(1)), floats.Max(want))
	}
}

func TestWeightsAreTheSimulationsOwn(t *testing.T) {
	for _, delay := range []float64{0, 1.2} {
		matrix := mat.NewDense(4, 1, nil)
		sim := must(kset.Join(kset.K0("a", 1), kset.K0("b", 4)).
			With(kset.Link{From: "a", To: "b", Weight: 1, Delay: delay, Spread: kset.Weighted, Matrix: matrix}).Simulate(1))
		_ = sim.Input("a", 1)
		must(sim.Weights("a", "b")).Set(2, 0, 3)
		if got := must(sim.Run(200, "b")).Row(399); !floats.EqualApprox(got, []float64{0, 0, 3 * kset.Q(1, 5), 0}, 1e-6) || mat.Sum(matrix) != 0 {
			t.Errorf("with a delay of %g the targets rest at %v, and the network's matrix sums to %g", delay, got, mat.Sum(matrix))
		}
		if _, err := sim.Weights("b", "a"); err == nil {
			t.Error("a link that is not there has weights")
		}
	}
}

func TestKIIIIsChaoticOnlyWithItsFeedback(t *testing.T) {
	perSecond := func(net kset.Network) float64 {
		return 2000 * must(lyapunov.Twin{Transient: 4000, Steps: 30_000, Every: 20}.Largest(t.Context(), must(net.Simulate(1))))
	}
	net := kset.KIII("k", 2)
	if with, without := perSecond(net), perSecond(net.Without(func(l kset.Link) bool { return l.Delay > 0 })); with < 6 || with > 13 || without > 1 {
		t.Errorf("the exponents are %g with feedback and %g without", with, without)
	}
}

func TestLearningRules(t *testing.T) {
	cortex := must(kset.NewCortex(3, kset.Learning{Hebb: 0.1, Cap: 0.2}, 1))
	if err := cortex.Reinforce([]float64{2, 1, -0.25}); err != nil {
		t.Fatal(err)
	}
	want := mat.NewDense(3, 3, []float64{0, 0.2, 0, 0.2 * 0.25 / 0.275, 0, 0.2 * 0.025 / 0.275, 0.05, 0.05, 0})
	if !mat.EqualApprox(cortex.Lateral, want, 1e-12) {
		t.Errorf("the weights are %v", mat.Formatted(cortex.Lateral))
	}

	cortex = must(kset.NewCortex(8, kset.DefaultLearning(), 1))
	hum, bang := []float64{1, 1, 0, 0, 0, 0, 0, 0}, []float64{0, 0, 0, 0, 0, 0, 1, 1}
	for range 5 {
		if z := must(cortex.Ignore(hum)); stat.Correlation(z, hum, nil) < 0.9 {
			t.Errorf("the pattern %v does not follow the stimulus", z)
		}
	}
	if s := cortex.Sensitivity; math.Abs(s[0]-math.Pow(0.9, 5)) > 1e-12 || s[7] != 1 {
		t.Errorf("after habituation the sensitivities are %v", s)
	}
	if must(cortex.Ignore(bang)); cortex.Sensitivity[0] != 1 {
		t.Errorf("a novel stimulus left the sensitivities at %v", cortex.Sensitivity)
	}
}

func TestAccuracyRunsFromPerfectToChance(t *testing.T) {
	for flip, want := range map[float64]float64{0: 100, 0.5: 25} {
		task := kset.Task{Classes: 4, Pixels: 64, Lit: 16, Flip: flip}
		if got := kset.Accuracy(must(task.Examples(10, 0)), must(task.Examples(500, 1))); math.Abs(got-want) > 3 {
			t.Errorf("with flips of %g the accuracy is %g", flip, got)
		}
	}
}

func TestKIVsAmygdalaIsInStepOnlyWhenCoupled(t *testing.T) {
	synchrony := func(coupling float64) float64 {
		phase := must(signal.Band{Low: 40, High: 80}.Phase(must(kset.KIV(coupling, 1).Record(500, 1000, 1, "amygdala.E1"))))
		return stat.Mean(signal.Synchrony(phase).Data, nil)
	}
	if with, without := synchrony(1), synchrony(0); with < 0.8 || without > 0.25 {
		t.Errorf("R is %g when coupled and %g when not", with, without)
	}
}

func TestRefusals(t *testing.T) {
	for want, spoil := range map[string]func(*kset.Network){
		"a step of 5 ms is too long":          func(n *kset.Network) { n.Step, n.Links = 5, nil },
		`into "k.1.E2" is unstable`:           func(n *kset.Network) { must(n.Link("k.1.E1", "k.1.E2")).Weight = 500 },
		"0.2 ms is shorter than the step":     func(n *kset.Network) { n.Links[0].Delay = 0.2 },
		"a dispersion of 3 ms but no delay":   func(n *kset.Network) { n.Links[0].Dispersion = 3 },
		`there is no population "x"`:          func(n *kset.Network) { n.Links[0].To = "x" },
		"it joins 2 nodes to 1":               func(n *kset.Network) { n.Links[0].To = "k.2.E1" },
		"its weight is NaN":                   func(n *kset.Network) { n.Links[0].Weight = math.NaN() },
		`two populations are named "k.1.E1"`:  func(n *kset.Network) { *n = kset.Join(*n, *n) },
		"overflowed":                          func(n *kset.Network) { n.Populations[0].Noise = math.MaxFloat64 },
		`population "k.1.E1": its size is -1`: func(n *kset.Network) { *n = kset.KIII("k", -1) },
	} {
		net := kset.KIII("k", 2)
		spoil(&net)
		if _, err := net.Record(0, 50, 1, "k.1.E1"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkTrial(b *testing.B) {
	cortex, stimulus := must(kset.NewCortex(64, kset.DefaultLearning(), 1)), must(kset.Task{Pixels: 64, Lit: 16}.Picture(0))
	for b.Loop() {
		must(cortex.Perceive(stimulus))
	}
}
