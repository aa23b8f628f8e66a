package lyapunov

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Verdict is what one series shows of its dynamics.
type Verdict string

// Each verdict but Undecided needs evidence of its own.
const (
	// Chaotic: neighbours part at a steady rate, which more dimensions do not change.
	Chaotic Verdict = "chaotic"
	// Periodic: neighbours stay close, and the series repeats itself much later. A sum of a few periods can too.
	Periodic  Verdict = "periodic"
	Undecided Verdict = "undecided"
)

// A Judgement is a curve of parting, and what it shows. Its slope is an exponent only if the verdict is [Chaotic].
type Judgement struct {
	Divergence
	Verdict Verdict
	// Why is the evidence, or what is lacking, as a clause.
	Why string
}

// ForCycle returns the method for a series of n samples whose mean cycle has so many.
func ForCycle(cycle, n int) Neighbours {
	return Neighbours{Theiler: cycle, Horizon: min(max(12*cycle, 24), n/4)}
}

// Judge embeds one channel, follows its neighbours, and says what that shows. It takes the Theiler window for one cycle.
func (n Neighbours) Judge(ctx context.Context, x *neuro.Trajectory, dim, delay int) (Judgement, error) {
	if err := param.Between("the number of channels", x.Width(), 1, 1); err != nil {
		return Judgement{}, err
	}
	diverge := func(dim int) (Divergence, error) {
		states, err := embedding.Delay(x, dim, delay)
		if err != nil {
			return Divergence{}, err
		}
		return n.Diverge(ctx, states)
	}
	d, err := diverge(dim)
	if err != nil {
		return Judgement{}, err
	}
	say := func(v Verdict, format string, args ...any) (Judgement, error) {
		return Judgement{d, v, fmt.Sprintf(format, args...)}, context.Cause(ctx)
	}
	if d.Period > 0 {
		return say(Periodic, "the series repeats itself exactly every %d samples", d.Period)
	}
	// Until a state's samples have all been replaced, the curve only shows how its neighbour was chosen.
	span := (dim - 1) * delay
	if staysClose(d, span+1) {
		if lag, miss := returns(x.Data); miss < closeness {
			return say(Periodic, "neighbours stay close, and after %d samples the series repeats itself to within %.2g%% of its spread", lag, 100*miss)
		}
	}
	const fewestCycles, fewestSamples = 40, 500
	if known := floats.Count(series.Known, x.Data); known < max(fewestCycles*n.Theiler, fewestSamples) {
		return say(Undecided, "%d samples are too few for an exponent, which needs %d cycles and %d samples", known, fewestCycles, fewestSamples)
	}
	if !n.climbs(d, span) {
		return say(Undecided, "neighbours neither part at a steady rate for long, nor stay close in a series that repeats")
	}
	const more, leeway = 2, 0.25
	if higher, err := diverge(dim + more); err != nil || !n.climbs(higher, span) || math.Abs(higher.Exponent-d.Exponent) > leeway*d.Exponent {
		return say(Undecided, "the steady parting in %d dimensions is not the same in %d", dim, dim+more)
	}
	return say(Chaotic, "neighbours part at a steady rate while their distance grows %.2g times, and at the same rate in %d dimensions",
		math.Exp(d.Exponent*(d.Lag[d.To]-d.Lag[d.From])), dim+more)
}

// climbs reports whether the fit is a straight climb that outlasts a cycle, and a state.
func (n Neighbours) climbs(d Divergence, span int) bool {
	from, to, found := straight(d.LogDistance, min(n.Theiler, n.Horizon/6))
	return found && to-from >= max(n.Theiler, span, 3) && to > 2*span && d.RSquared > 0.9
}

// closeness is the share of the distance between unrelated states that counts as close.
const closeness = 0.15

func staysClose(d Divergence, from int) bool {
	if from > len(d.LogDistance)/2 {
		return false
	}
	curve := d.LogDistance[from:]
	early, late := stat.Mean(curve[:len(curve)/4+1], nil), stat.Mean(curve[3*len(curve)/4:], nil)
	// Distances of a millionth are a solver's or an interpolation's, and wander as they like.
	return late-d.Unrelated < math.Log(1e-6) || math.Abs(late-early) < 0.25 && late-d.Unrelated < math.Log(closeness)
}

// returns finds the lag, from a quarter to half of the series, at which it is most like itself.
// miss is the distance there, over that between unrelated samples.
func returns(x []float64) (lag int, miss float64) {
	const probes = 500
	moments, _ := series.Describe(x)
	miss = math.Inf(1)
	for k := len(x) / 4; k <= len(x)/2; k++ {
		sum, pairs, rng := 0.0, 0.0, uint32(1)
		for p := 0; p < probes && sum < miss*probes; p++ {
			rng += 0x9e3779b9 // the golden ratio, which keeps in step with no period
			t := int(uint64(rng) * uint64(len(x)-k) >> 32)
			if step := x[t+k] - x[t]; series.Known(step) {
				sum, pairs = sum+step*step, pairs+1
			}
		}
		if pairs > probes/4 && sum/pairs < miss {
			lag, miss = k, sum/pairs
		}
	}
	return lag, math.Sqrt(miss/2) / moments.Deviation
}
