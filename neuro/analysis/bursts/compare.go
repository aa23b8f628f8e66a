package bursts

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Comparison sets some runs beside their linear surrogates, under one rule.
// Its intervals are over the runs.
type Comparison struct {
	Rule Rule
	// Score and Surrogate are the means of [Division.Score], and Excess that of their difference.
	Score, Surrogate, Excess estimate.Estimate
	// Bursting and Quiet are the means of the runs' [Division.Shares].
	Bursting, Quiet estimate.Estimate
	// Irregularity is the mean of [Division.Irregularity], over the runs that have one.
	Irregularity estimate.Estimate
	// Cycles is the mean number in a run. With few, finding nothing says little.
	Cycles float64
}

// Margin is how far a score must be over its surrogates' to count. Switches at
// random between two states are no oscillation, but they score up to 0.2. Very
// narrow-band noise beats its surrogates by up to 1 in runs of 200 periods, and by
// 2 or 3 in runs of 30, so distrust a small excess in short runs.
const Margin = 1

// Intermittent reports whether the excess is over the [Margin], beyond sampling
// error. Among many comparisons some will pass by chance, so confirm any that you
// searched for on fresh runs. It does not say why the signal comes and goes: two
// steady oscillators that drift in and out of phase pass too.
func (c Comparison) Intermittent() bool { return c.Excess.Low > Margin }

// Compare makes a comparison for each rule. Each channel of x must be an
// independent run, and gets a surrogate with random phases of its own. Up to a
// fifth of a run is first cut from its ends, so that they match.
func Compare(x *neuro.Trajectory, seed uint64, rules ...Rule) ([]Comparison, error) {
	if err := cmp.Or(param.AtLeast("the number of runs", x.Width(), 1), param.AtLeast("the number of rules", len(rules), 1)); err != nil {
		return nil, err
	}
	own, linear := make([][]Division, len(rules)), make([][]Division, len(rules))
	for c := range x.Width() {
		values := x.Channel(c)
		if err := param.Finite("a sample", values...); err != nil {
			return nil, fmt.Errorf("%s: %w", x.Names[c], err)
		}
		run := neuro.FromSeries(x.Names[c], matchEnds(values))
		noise, err := signal.LinearSurrogate(run, neuro.Seed(seed, c))
		if err != nil {
			return nil, err
		}
		for k, rule := range rules {
			a, errA := rule.Divide(run.Data)
			b, errB := rule.Divide(noise.Data)
			if err := cmp.Or(errA, errB); err != nil {
				return nil, err
			}
			own[k], linear[k] = append(own[k], a), append(linear[k], b)
		}
	}
	all := make([]Comparison, len(rules))
	for k, rule := range rules {
		all[k] = summarise(rule, own[k], linear[k])
	}
	return all, nil
}

// matchEnds returns the part of a series whose end leads most smoothly into its
// start. A surrogate takes a series for a loop, and a jump at the join widens its
// spectrum, so that narrow-band noise would beat its own surrogate (Schreiber and
// Schmitz 2000, doi:10.1016/S0167-2789(00)00043-9).
func matchEnds(values []float64) []float64 {
	const overlap, furthest = 8, 1000 // samples
	reach := min(len(values)/5-overlap, furthest)
	best, least := values, math.Inf(1)
	for length := len(values) - overlap; length > len(values)-overlap-reach; length-- {
		if !quick(length) {
			continue
		}
		for from := 0; from+length+overlap <= len(values); from++ {
			if gap := floats.Distance(values[from:][:overlap], values[from+length:][:overlap], 2); gap < least {
				best, least = values[from:][:length], gap
			}
		}
	}
	return best
}

// quick reports whether a length has only small factors, and so a fast Fourier transform.
func quick(length int) bool {
	for _, factor := range []int{2, 3, 5, 7, 11, 13} {
		for length%factor == 0 {
			length /= factor
		}
	}
	return length == 1
}

func summarise(rule Rule, own, linear []Division) Comparison {
	var scores, surrogates, bursting, quiet, irregular []float64
	cycles := 0.0
	for i, d := range own {
		b, q := d.Shares()
		scores, surrogates = append(scores, d.Score()), append(surrogates, linear[i].Score())
		bursting, quiet = append(bursting, b), append(quiet, q)
		if !math.IsNaN(d.Irregularity) {
			irregular = append(irregular, d.Irregularity)
		}
		cycles += float64(len(d.Swings)) / 2 / float64(len(own))
	}
	percent := func(x []float64) estimate.Estimate {
		e := estimate.Mean(x)
		e.Unit = "%"
		return e
	}
	return Comparison{
		Rule: rule, Score: percent(scores), Surrogate: percent(surrogates), Excess: estimate.Mean(estimate.Differences(scores, surrogates)),
		Bursting: percent(bursting), Quiet: percent(quiet), Irregularity: estimate.Mean(irregular), Cycles: cycles,
	}
}
