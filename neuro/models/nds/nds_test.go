package nds_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/nds"
)

func Example() {
	run, _ := nds.PaperNeuron().WithFeedback(100, 0.3).Run(10_000, 1)
	orbit := run.Orbit(1e-6)
	fmt.Println(orbit.Fate, "with period", orbit.Period)

	forced := nds.PaperNeuron()
	forced.Inputs = []nds.Input{nds.Forcing(orbit.Spikes, orbit.Period, 0.3)}
	rebuilt, _ := forced.Run(10_000, 2)
	fmt.Println("rebuilt by forcing:", run.Gap(rebuilt, 100) < 1e-6)
	// Output:
	// settled with period 100
	// rebuilt by forcing: true
}

// Each step is checked against the paper's equations as printed, from the
// recorded step before it, so that chaos cannot magnify rounding.
func TestEveryStepFollowsTheEquations(t *testing.T) {
	for _, kind := range []nds.ResetKind{nds.Absolute, nds.Relative, nds.NoReset} {
		n := nds.PaperNeuron()
		n.ResetKind = kind
		n.Feedback = []nds.Feedback{{Delay: 64, Weight: 0.1, From: 200}, {Delay: 2, Weight: 0.01}}
		n.Inputs = []nds.Input{{Pulses: []int{-3}, Period: 50, Weight: 0.2, From: 100, Until: 300}, {Pulses: []int{7}, Weight: -0.1}}
		n.Drive = nds.Drive{Value: 0.5, From: 400, Every: 90}
		run, err := n.Run(1000, 1)
		if err != nil || len(run.Spikes) < 5 || run.Diverged != (kind == nds.NoReset) {
			t.Fatalf("reset %d: %d spikes, diverged %t, %v", kind, len(run.Spikes), run.Diverged, err)
		}
		one := func(ok bool) float64 { return map[bool]float64{true: 1}[ok] }
		gamma := func(t int) float64 { return one(slices.Contains(run.Spikes, t)) }
		for step := range run.State.Len() - 1 {
			x, y, u := run.State.At(step, 0), run.State.At(step, 1), run.State.At(step, 2)
			d := 0.1*gamma(step-62)*one(step >= 200) + 0.01*gamma(step) + 0.2*one(step >= 100 && step < 300 && step%50 == 47) - 0.1*one(step == 7)
			want := []float64{x + 0.03*(-y-u), y + 0.03*(x+0.002*y), u + 0.8*(0.002-u*x-0.057*u) + d}
			switch {
			case step+1 >= 400 && (step+1)%90 == 40:
				want[2] = 0.5
			case u > -0.01 && kind == nds.Absolute:
				want[2] = -1
			case u > -0.01 && kind == nds.Relative:
				want[2] = u - 1
			}
			if got := run.State.Row(step + 1); !floats.EqualApprox(got, want, 1e-12) || gamma(step+1) != one(u > -0.01) {
				t.Fatalf("reset %d, step %d: got %v, want %v", kind, step+1, got, want)
			}
		}
	}
}

func TestOrbitOfAMadeUpRun(t *testing.T) {
	run := nds.Run{State: neuro.New(100, "x", "y", "u"), Spikes: []int{5}}
	for step := range 100 {
		run.State.Set(step, 0, float64(step%10))
		if step >= 20 && (step%10 == 2 || step%10 == 9) {
			run.Spikes = append(run.Spikes, step)
		}
	}
	run.State.Set(40, 2, 0.1)
	got := run.Orbit(0.01)
	if want := "period 10, spikes at [2 9]; spikes settled at step 30, the state at step 51"; got.String() != want || got.Pattern() != "3 7" {
		t.Errorf("got %v with pattern %q", got, got.Pattern())
	}
	if run.State.Set(95, 1, 1); run.Orbit(0.01).Fate != nds.Unsettled {
		t.Error("a late disturbance went unseen")
	}
}

// At this delay some runs settle and some diverge.
func TestSweepAgreesWithSingleRunsOnAnyNumberOfCores(t *testing.T) {
	n, trials := nds.PaperNeuron().WithFeedback(50, 0.3), nds.Trials{Starts: 150, Seed: 3, Steps: 60_000, Tolerance: 1e-9}
	fates, patterns := map[nds.Fate]int{}, map[string]bool{}
	for i := range trials.Starts {
		run, _ := n.Run(trials.Steps, neuro.Seed(3, i))
		orbit := run.Orbit(1e-9)
		if fates[orbit.Fate]++; orbit.Fate == nds.Settled {
			patterns[orbit.Pattern()] = true
		}
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone, err := trials.Sweep(t.Context(), n, n.WithFeedback(100, 0.1))
	if got := alone[0]; err != nil || got.Settled != fates[nds.Settled] || got.Diverged != fates[nds.Diverged] || got.Diverged == 0 || got.Orbits != len(patterns) {
		t.Errorf("got %+v, %v; want %v and %d orbits", got, err, fates, len(patterns))
	}
	runtime.GOMAXPROCS(4)
	if shared, _ := trials.Sweep(t.Context(), n, n.WithFeedback(100, 0.1)); !slices.Equal(alone, shared) {
		t.Errorf("one core gave %+v, and four %+v", alone, shared)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := trials.Sweep(ctx, n); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupted sweep gave %v", err)
	}
}

// With a = b = 0, z stays at 0 and the rest is a rotation.
func TestRosslerAgainstARotation(t *testing.T) {
	x, err := nds.Rossler{C: 5.7}.Run(1001, 0.01)
	if want := []float64{math.Cos(10) - math.Sin(10), math.Cos(10) + math.Sin(10), 0}; err != nil || !floats.EqualApprox(x.Row(1000), want, 1e-8) {
		t.Errorf("got %v, %v; want %v", x.Row(1000), err, want)
	}
	if _, err := (nds.Rossler{A: 2, B: 0.2, C: 5.7}).Run(10_000, 0.01); err == nil {
		t.Error("an escaping flow gave no error")
	}
}

func TestRefusals(t *testing.T) {
	for want, n := range map[string]nds.Neuron{
		"delay is 1; it must be from 2": nds.PaperNeuron().WithFeedback(1, 0.3),
		"weight is NaN":                 nds.PaperNeuron().WithFeedback(100, math.NaN()),
		"no feedback":                   nds.PaperNeuron(),
	} {
		if _, err := (nds.Trials{Starts: 1, Steps: 10, Tolerance: 1}).Sweep(t.Context(), n); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// So many starts need two flocks, whose tallies must be joined.
func TestSweepCountsEveryStartOnce(t *testing.T) {
	n := nds.PaperNeuron().WithFeedback(80, 0.3)
	tallies, err := nds.Trials{Starts: 2100, Steps: 10_000, Tolerance: 1e-6}.Sweep(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	// At this delay about a tenth of the runs repeat their spikes and never their state.
	if got := tallies[0]; got.Settled < 1500 || got.Locked < 100 || got.Locked > got.Unsettled || got.Orbits > 100 {
		t.Errorf("got %+v", got)
	}
}
