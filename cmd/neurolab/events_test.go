package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
)

func TestEventsOfTimesAndOfNoise(t *testing.T) {
	type answer struct {
		Version, Count int
		Best, Source   string
		Events         []struct{ Onset float64 }
	}
	rng, times, noise := neuro.Rand(1), neuro.New(300, "x"), neuro.New(20_000, "x")
	for i := 1; i < times.Len(); i++ { // four stages make a gamma wait
		times.Data[i] = times.Data[i-1] + rng.ExpFloat64() + rng.ExpFloat64() + rng.ExpFloat64() + rng.ExpFloat64()
	}
	for i := 1; i < noise.Len(); i++ {
		noise.Data[i] = 0.9*noise.Data[i-1] + rng.NormFloat64()
	}
	save := func(x *neuro.Trajectory) string {
		path := filepath.Join(t.TempDir(), "x.npy")
		if err := datasets.Save(path, x); err != nil {
			t.Fatal(err)
		}
		return path
	}
	got := decodeOutput[answer](t, eventsCommand(), save(times))
	if got.Version != 1 || got.Count != 300 || got.Best != "gamma" || got.Source != "times" || got.Events[299].Onset != times.Data[299] {
		t.Errorf("times: %+v", got)
	}
	if got := decodeOutput[answer](t, eventsCommand(), save(noise)); got.Count != 0 || got.Best != "undecided" || got.Source != "bursts" || got.Events == nil {
		t.Errorf("noise: %+v", got)
	}
	if out, _, err := runOnFile(eventsCommand(), save(times)); err != nil || !strings.Contains(out, "best: gamma") || !strings.Contains(out, "no proof") {
		t.Error(out, err)
	}
}
