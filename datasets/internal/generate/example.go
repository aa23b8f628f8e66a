package main

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
)

// example records a small KIII, resting and stimulated in turn for random times.
func example(path string) error {
	const units, seconds, rate, strength = 6, 16, 400, 1.5
	sim, err := kset.KIII("cortex", units).Simulate(1)
	if err != nil {
		return err
	}
	if err := sim.Wait(1000); err != nil {
		return err
	}
	text := fmt.Appendf(nil, "# Simulated by neurolab's KIII model. This is not a recording of a brain.\n# Sampling rate: %d Hz\n%s,stimulus\n",
		rate, strings.Join(neuro.Numbered("unit", units), ","))
	rng := neuro.Rand(1)
	for written, turn := 0, 0; written < seconds*rate; turn++ {
		stimulus, input := turn%2*(1+rng.IntN(units/2)), make([]float64, units)
		if stimulus > 0 { // each drives two units
			input[2*stimulus-2], input[2*stimulus-1] = strength, strength
		}
		samples := min(rate/2+int(rng.ExpFloat64()*rate/4), seconds*rate-written)
		failure := sim.Input("cortex.1.E1", input...)
		x, err := sim.Run(float64(samples)*1000/rate, "cortex.1.E1")
		if err = cmp.Or(failure, err); err != nil {
			return err
		}
		// The model has next to no power above 100 Hz, so skipping steps aliases nothing.
		for t := range samples {
			for _, v := range x.Row(t * x.Len() / samples) {
				text = fmt.Appendf(text, "%.3f,", v)
			}
			text = fmt.Appendf(text, "%d\n", stimulus)
		}
		written += samples
	}
	return os.WriteFile(path, text, 0o644)
}
