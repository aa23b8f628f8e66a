package events_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/models/intermittency"
)

var seeds = flag.Uint64("seeds", 0, "the number of seeds for the tables of docs/events.md")

func runs(usual uint64) uint64 { return max(*seeds, usual) }

var noises = []struct {
	name string
	make noise
}{
	{"white", coloured(0)}, {"1/f", coloured(1)}, {"1/f²", coloured(2)}, {"AR(2)", resonance(0.9, 10)},
	{"1/f and alpha", eeg}, {"1/f and a swelling tone", swelling}, {"alpha alone", resonance(0.98, 10)},
}

func find(t *testing.T, x *neuro.Trajectory) events.Train {
	t.Helper()
	train, err := events.Detector{}.Find(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return train
}

func TestNoiseHasNoBursts(t *testing.T) {
	for _, n := range noises {
		row := ""
		for _, samples := range []int{1000, 8000, 500 * rate} {
			found := 0
			for seed := range runs(4) {
				found += len(find(t, neuro.FromSeries("x", n.make(neuro.Rand(seed), samples))).Events)
			}
			each := float64(found) / float64(runs(4))
			if row += fmt.Sprintf(" %.2f |", each); each > 0.5 {
				t.Errorf("%d samples of %s noise have %.2f bursts", samples, n.name, each)
			}
		}
		t.Logf("| %s |%s", n.name, row)
	}
}

func TestPlainBurstsAreCountedWithinATenth(t *testing.T) {
	for k, c := range []struct {
		name string
		plan
	}{
		{"3 at 3 Hz", plan{size: 3, hertz: 3, length: 1, gap: 9}},
		{"3 at 25 Hz", plan{size: 3, hertz: 25, length: 1, gap: 9}},
		{"4.5 at 10 Hz", plan{size: 4.5, hertz: 10, length: 1, gap: 9}},
		{"30 at 6 Hz", plan{size: 30, hertz: 6, length: 1, gap: 9}},
		{"5 at 12 Hz, tapered", plan{size: 5, hertz: 12, length: 1, gap: 9, tapered: true}},
		{"the noise × 3", plan{size: 3, length: 1, gap: 9}},
		{"5 at 20 Hz, for 0.25 s", plan{size: 5, hertz: 20, length: 0.25, gap: 5}},
		{"4 at 5 Hz, for 10 s", plan{size: 4, hertz: 5, length: 10, gap: 30}},
		{"5 at 8 Hz, for 40% of the time", plan{size: 5, hertz: 8, length: 2, gap: 3}},
		{"3 to 12 at 3 to 30 Hz, for 0.5 to 2.5 s", plan{size: 3, hertz: 3, length: 1, gap: 9, mixed: true}},
	} {
		row := ""
		for m, n := range noises {
			least, most := 1000, 0
			for seed := range runs(1) {
				rng := neuro.Rand(neuro.Seed(seed, k))
				x, planted := c.make(rng, n.make, apart(rng, 50, c.plan))
				found := find(t, x).Events
				least, most = min(least, len(found)), max(most, len(found))
				// In the last two noises a burst can run into a swell of its own band, which blurs its edges.
				if len(found) < 45 || len(found) > 55 || m < len(noises)-2 && matched(planted, found) < 45 {
					t.Errorf("%s in %s: %d bursts, of which %d are where one was put", c.name, n.name, len(found), matched(planted, found))
				}
			}
			row += fmt.Sprintf(" %d–%d |", least, most)
		}
		t.Logf("| %s |%s", c.name, row)
	}
}

// apart returns gaps of at least half a burst, as closer bursts are one to the eye too.
func apart(rng *rand.Rand, n int, p plan) []float64 {
	return each(func(rng *rand.Rand, _ float64) float64 { return p.length/2 + (p.gap-p.length/2)*rng.ExpFloat64() })(rng, n)
}

// matched counts the planted bursts that share over a third of their joint time with one that was found.
func matched(planted, found []events.Event) (n int) {
	for _, p := range planted {
		if slices.ContainsFunc(found, func(f events.Event) bool {
			return 3*(min(p.End(), f.End())-max(p.Onset, f.Onset)) > max(p.End(), f.End())-min(p.Onset, f.Onset)
		}) {
			n++
		}
	}
	return n
}

func TestFamiliesOfDetectedBursts(t *testing.T) {
	for k, s := range []struct {
		name string
		want events.Family
		make source
	}{
		{"exponential", events.Exponential, gamma(0, 1)},
		{"gamma, shape 4", events.Gamma, gamma(0, 4)},
		{"gamma, shape 20", events.Gamma, gamma(0, 20)},
		{"arcsine", events.TypeI, arcsine},
	} {
		verdicts, least, most := map[events.Family]int{}, 1000, 0
		for seed := range runs(4) {
			rng := neuro.Rand(neuro.Seed(seed, k))
			p := plan{size: 4, hertz: []float64{0, 3, 10, 20}[seed%4], length: 1, gap: 9}
			x, _ := p.make(rng, eeg, s.make(rng, 300))
			train := find(t, x)
			intervals, _, _ := train.Intervals()
			verdicts[compare(t, intervals).Best]++
			least, most = min(least, len(train.Events)), max(most, len(train.Events))
		}
		checkVerdicts(t, fmt.Sprintf("%s, %d–%d found", s.name, least, most), s.want, verdicts)
		if least < 270 || most > 330 {
			t.Errorf("%s: from %d to %d bursts of 300", s.name, least, most)
		}
	}
}

func TestABurstMayBeInOneChannelOfMany(t *testing.T) {
	rng, p := neuro.Rand(1), plan{size: 4, hertz: 6, length: 1, gap: 5}
	one, planted := p.make(rng, eeg, apart(rng, 20, p))
	channels := [][]float64{make([]float64, one.Len()), slices.Repeat([]float64{math.NaN()}, one.Len()), one.Data}
	floats.Scale(1e-13, one.Data)
	for range 5 {
		channels = append(channels, eeg(rng, one.Len()))
	}
	x, _ := neuro.FromChannels(neuro.Numbered("x", 8), channels...)
	x.Rate = rate
	if train := find(t, x); len(train.Events) != 20 || matched(planted, train.Events) != 20 || train.Blind != nil {
		t.Errorf("found %v, want %v", train, planted)
	}
}

func TestMissingTimeIsBlindAndNoBurst(t *testing.T) {
	rng, p := neuro.Rand(1), plan{size: 5, hertz: 20, length: 1, gap: 9}
	x, planted := p.make(rng, eeg, slices.Repeat([]float64{9}, 10))
	for i := range x.Data {
		if time := x.Time(i); time >= 32 && time < 36 || rng.IntN(100) == 0 {
			x.Data[i] = math.NaN()
		} else if time >= 36 {
			x.Data[i] += 20
		}
	}
	train := find(t, x)
	intervals, interrupted, _ := train.Intervals()
	if len(train.Events) != 10 || matched(planted, train.Events) != 10 || len(intervals) != 8 || interrupted != 1 {
		t.Errorf("found %v, with the intervals %v", train, intervals)
	}
}

func TestSteadySignalsHaveNoBursts(t *testing.T) {
	for name, f := range map[string]func(t float64) float64{
		"a constant": func(float64) float64 { return 3 },
		"a ramp":     func(t float64) float64 { return t },
		"a sine":     func(t float64) float64 { return math.Sin(0.3 * t) },
		"a slow one": func(t float64) float64 { return math.Sin(0.002 * t) },
		"two tones":  func(t float64) float64 { return math.Sin(0.3*t) + math.Sin(0.31*t) },
	} {
		x := neuro.New(20_001, "x")
		for i := range x.Data {
			x.Data[i] = f(float64(i))
		}
		if found := find(t, x).Events; len(found) > 0 {
			t.Errorf("%s has %d bursts, from %v", name, len(found), found[0])
		}
	}
}

func TestTheDetectorsSettings(t *testing.T) {
	p := plan{size: 6, hertz: 20, length: 1, gap: 9}
	x, _ := p.make(neuro.Rand(1), eeg, []float64{20, 2, 20, 20})
	for d, want := range map[events.Detector]int{{}: 4, {Merge: 3}: 3, {Merge: 3, Shortest: 2}: 1, {Ratio: 100}: 0} {
		if train, err := d.Find(t.Context(), x); err != nil || len(train.Events) != want {
			t.Errorf("%+v: got %v, %v; want %d bursts", d, train.Events, err, want)
		}
	}
	if _, err := (events.Detector{Ratio: 0.5}).Find(t.Context(), x); !strings.Contains(fmt.Sprint(err), "ratio is 0.5") {
		t.Errorf("a ratio under 1: %v", err)
	}
	for _, short := range []*neuro.Trajectory{nil, x.Slice(0, events.FewestSamples-1)} {
		if _, err := (events.Detector{}).Find(t.Context(), short); !errors.Is(err, events.ErrTooShort) {
			t.Errorf("%d samples: %v", short.Len(), err)
		}
	}
}

func TestThePapersNetworkFromItsActivity(t *testing.T) {
	x, _ := intermittency.PaperNetwork().Run(30_000, 1)
	phases, _ := episodes.Find(x, 0.05)
	train := find(t, x)
	intervals, _, _ := train.Intervals()
	// A turbulent phase of a step or two is no burst.
	if all, c := len(phases.Turbulent()), compare(t, intervals); c.Best != events.TypeI || len(train.Events) > all || 4*len(train.Events) < 3*all {
		t.Errorf("%d bursts for %d turbulent phases: %s", len(train.Events), all, c.Reason)
	}
}
