package nds_test

import (
	"testing"

	"github.com/neurolab-go/neurolab/neuro/models/nds"
)

// plainLoop is the paper's equations as one would first write them. It records
// nothing and looks for no orbit.
func plainLoop(s nds.State, delay, steps int) nds.State {
	pulses := make([]float64, delay-nds.Latency+1)
	x, y, u, at := s.X, s.Y, s.U, 0
	for t := range steps {
		next, pulse := u+0.8*(0.002-u*x-0.057*u), 0.0
		if t >= nds.Onset {
			next += pulses[at]
		}
		if u > -0.01 {
			next, pulse = -1, 0.3
		}
		x, y, u, pulses[at] = x+0.03*(-y-u), y+0.03*(x+0.002*y), next, pulse
		if at++; at == len(pulses) {
			at = 0
		}
	}
	return nds.State{X: x, Y: y, U: u}
}

// Both run the delays of Fig. 4. Use -cpu 1. The sweep is credited only with
// the steps that it computes, and not with those it saves by stopping early.
func BenchmarkSteps(b *testing.B) {
	var neurons []nds.Neuron
	for delay := 50; delay <= 1000; delay += 50 {
		neurons = append(neurons, nds.PaperNeuron().WithFeedback(delay, 0.3))
	}
	b.Run("plain", func(b *testing.B) {
		steps := 0
		for b.Loop() {
			for _, n := range neurons {
				plainLoop(nds.RandomStart(uint64(steps)), n.Feedback[0].Delay, 10_000)
				steps += 10_000
			}
		}
		b.ReportMetric(float64(steps)/b.Elapsed().Seconds(), "steps/s")
	})
	b.Run("sweep", func(b *testing.B) {
		steps := 0
		for b.Loop() {
			tallies, err := nds.Trials{Starts: 2000, Steps: 30_000, Tolerance: 1e-6}.Sweep(b.Context(), neurons...)
			if err != nil {
				b.Fatal(err)
			}
			for _, t := range tallies {
				steps += t.Steps
			}
		}
		b.ReportMetric(float64(steps)/b.Elapsed().Seconds(), "steps/s")
	})
}
