package recurrence

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// sortedKeys returns the keys of all the pairs of finite states that are outside the Theiler window.
func sortedKeys(x *neuro.Trajectory, metric Metric, theiler int) (keys []float64) {
	for i := range x.Len() {
		for j := i + max(theiler, 1); j < x.Len(); j++ {
			if finite(x.Row(i)) && finite(x.Row(j)) {
				keys = append(keys, metric.key(x.Row(i), x.Row(j)))
			}
		}
	}
	slices.Sort(keys)
	return keys
}

func TestSearchFindsWhatSortingDoes(t *testing.T) {
	for seed := range uint64(150) {
		x, opt := awkward(seed, 700)
		if seed%2 > 0 {
			distort(x, seed)
		}
		keys := sortedKeys(x, opt.Metric, opt.Theiler)
		if len(keys) == 0 {
			continue
		}
		for k, q := range []float64{0, 0.01, 0.05, 0.5, 1} {
			// Little room forces the counting passes that a very long trajectory needs.
			rank, room := max(int64(q*float64(len(keys))), 1), []int64{1 << 20, 50, 1 << 20}[(int(seed)+k)%3]
			p := allPaths()[(int(seed/2)+k)%len(allPaths())]
			s := search{census: newCensus(newSpace(x, opt.Metric, p), opt.Theiler), meter: newMeter(t.Context()), rank: rank, room: room}
			if got, err := s.run(); err != nil || got != keys[rank-1] {
				t.Fatalf("seed %d, %s, rank %d of %d: got %v, %v; want %v", seed, p.name, rank, len(keys), got, err, keys[rank-1])
			}
		}
	}
}

func TestThresholdOfALongTrajectoryIsExact(t *testing.T) {
	const n, theiler, rate = 7000, 30, 0.05
	for name, x := range map[string]*neuro.Trajectory{"Lorenz": lorenz(n), "whole": noise(n, 3, 1), "tenths": noise(n, 2, 0.1)} {
		threshold, err := Threshold(t.Context(), x, Euclidean, rate, theiler)
		if err != nil {
			t.Fatal(err)
		}
		var reached, short float64
		for i := range n {
			for j := i + theiler; j < n; j++ {
				if d := Euclidean.Distance(x.Row(i), x.Row(j)); d < threshold {
					if reached++; above(d) < threshold {
						short++
					}
				}
			}
		}
		if want := rate * cells(n, theiler) / 2; reached < want || short >= want {
			t.Errorf("%s: %.0f pairs are under the threshold, and %.0f under the float before it; want %.0f between them", name, reached, short, want)
		}
	}
}

func TestThresholdRefusals(t *testing.T) {
	for want, c := range map[string]struct {
		values []float64
		rate   float64
	}{
		"rate is 0":          {[]float64{1, 2, 3}, 0},
		"missing values":     {[]float64{1, math.NaN(), 3}, 0.9},
		"distances overflow": {[]float64{1e200, -1e200, 0}, 0.9},
	} {
		if _, err := Threshold(t.Context(), neuro.FromSeries("x", c.values), Euclidean, c.rate, 0); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestProgressRisesOnceThroughTheSearchAndTheLines(t *testing.T) {
	for name, x := range map[string]*neuro.Trajectory{"Lorenz": lorenz(5000), "ties": noise(5000, 1, 2)} {
		for _, opt := range []Options{{Threshold: 3}, {Rate: 0.2, Theiler: 10}} {
			last, stride := 0, 0
			ctx := sweep.WithProgress(t.Context(), func(done, total int) {
				if done < last || total != meterTotal {
					t.Errorf("%s: %d of %d follows %d", name, done, total, last)
				}
				last, stride = done, max(stride, done-last)
			})
			if _, err := quantify(ctx, x, opt, fastest(), 3); err != nil || last != meterTotal || stride > meterTotal/50 {
				t.Errorf("%s, %+v: it ends at %d, with a stride of %d: %v", name, opt, last, stride, err)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	ctx = sweep.WithProgress(ctx, func(int, int) { cancel() })
	if _, err := Threshold(ctx, lorenz(3000), Euclidean, 0.05, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt in the search: %v", err)
	}
}
