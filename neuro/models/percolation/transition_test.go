package percolation_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/models/percolation"
)

// The majority-vote model's cumulants cross at the Ising model's 0.61.
func TestCrossingHasTheIsingCumulant(t *testing.T) {
	noises, records := []float64{0.11, 0.12, 0.13, 0.14, 0.15}, map[int][]percolation.Record{}
	for _, side := range []int{8, 16} {
		var err error
		plan := percolation.Plan{Transient: 1000, Samples: 400, Every: 10, Seed: 1}
		if records[side], err = percolation.Sweep(t.Context(), plan, percolation.Lattice{Side: side}.AtNoises(noises...)...); err != nil {
			t.Fatal(err)
		}
	}
	at, err := percolation.Crossing(noises, records[16], records[8])
	if err != nil || !(math.Abs(at.Binder.Value-0.61) < 0.02 && at.Noise.Low > 0.12 && at.Noise.High < 0.145) {
		t.Error(at, err)
	}
	if first, last := records[16][0].Majority(), records[16][4].Majority(); !(0.5 < last && last < first && first < 1-noises[0]) {
		t.Error(first, last)
	}
	if at, err := percolation.Crossing(noises, records[8], records[8]); err != nil || !math.IsNaN(at.Noise.Value) {
		t.Error("a curve crosses itself:", at, err)
	}
	for _, bad := range [][]float64{noises[:4], {1, 2, 2, 3, 4}} {
		if _, err := percolation.Crossing(bad, records[16], records[8]); err == nil {
			t.Error("no error for", bad)
		}
	}
	if _, err := percolation.Crossing(noises, records[16], make([]percolation.Record, 5)); err == nil {
		t.Error("no error for empty records")
	}
}

func TestABandAndItsSitesStrewn(t *testing.T) {
	count := func(start percolation.Start, rows int) (active int) {
		for i := range 16 * rows {
			if start(i%16, i/16) {
				active++
			}
		}
		return active
	}
	band, strewn := percolation.Band(6), percolation.Strewn(6, 16, 1)
	if count(band, 16) != 96 || count(band, 6) != 96 || count(strewn, 16) != 96 || count(strewn, 6) > 55 {
		t.Error(count(band, 16), count(band, 6), count(strewn, 16), count(strewn, 6))
	}
}
