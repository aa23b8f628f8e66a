package bursts_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/bursts"
)

const period = 20 // samples

var rules = []bursts.Rule{{Level: 0.5}, {Level: 0.75}, {Level: 1}, {Level: 1.25}}

// runs returns 32 independent series of 200 periods. Each source gives its samples in turn.
func runs(source func(rng *rand.Rand) func(t float64) float64) *neuro.Trajectory {
	x := neuro.New(200*period, neuro.Numbered("run", 32)...)
	for c := range x.Width() {
		rng := neuro.Rand(uint64(c))
		next := source(rng)
		for t := range x.Len() {
			x.Set(t, c, 3+next(float64(t))+0.05*rng.NormFloat64())
		}
	}
	return x
}

// wave is a sine whose phase wanders.
func wave(rng *rand.Rand) func(float64) float64 {
	phase := 2 * math.Pi * rng.Float64()
	return func(float64) float64 {
		phase += 2*math.Pi/period + 0.05*rng.NormFloat64()
		return math.Sin(phase)
	}
}

// telegraph is 0 or 1, and switches at random after so many periods on average.
func telegraph(rng *rand.Rand, periods float64) func(float64) float64 {
	state := float64(rng.IntN(2))
	return func(float64) float64 {
		if rng.Float64() < 1/(periods*period) {
			state = 1 - state
		}
		return state
	}
}

func onOff(rng *rand.Rand) func(float64) float64 {
	carrier, gate := wave(rng), telegraph(rng, 15)
	return func(t float64) float64 { return carrier(t) * (0.1 + 0.9*gate(t)) }
}

// resonance is white noise through a linear filter that rings for so many periods.
func resonance(periods float64) func(*rand.Rand) func(float64) float64 {
	return func(rng *rand.Rand) func(float64) float64 {
		r, now, before := math.Exp(-1/(periods*period)), 0.0, 0.0
		next := func(float64) float64 {
			now, before = 2*r*math.Cos(2*math.Pi/period)*now-r*r*before+rng.NormFloat64(), now
			return now
		}
		for range int(5 * periods * period) {
			next(0)
		}
		return next
	}
}

func ExampleCompare() {
	for _, x := range []*neuro.Trajectory{runs(onOff), runs(wave)} {
		all, err := bursts.Compare(x, 1, bursts.Rule{Level: 1})
		if err != nil {
			panic(err)
		}
		fmt.Println(all[0].Intermittent())
	}
	// Output:
	// true
	// false
}

func TestSignalsOfKnownNature(t *testing.T) {
	for name, c := range map[string]struct {
		source func(*rand.Rand) func(float64) float64
		want   bool
	}{
		"on-off bursts":        {onOff, true},
		"a steady oscillation": {wave, false},
		"white noise":          {func(*rand.Rand) func(float64) float64 { return func(float64) float64 { return 0 } }, false},
		"broad-band noise":     {resonance(1), false},
		"narrow-band noise":    {resonance(5), false},
		"very narrow noise":    {resonance(20), false},
		"rare switches":        {func(rng *rand.Rand) func(float64) float64 { return telegraph(rng, 10) }, false},
		"frequent switches":    {func(rng *rand.Rand) func(float64) float64 { return telegraph(rng, 0.5) }, false},
		"a square wave": {func(rng *rand.Rand) func(float64) float64 {
			carrier := wave(rng)
			return func(t float64) float64 { return math.Copysign(1, carrier(t)) }
		}, false},
		"a swell of a fifth": {func(rng *rand.Rand) func(float64) float64 {
			carrier := wave(rng)
			return func(t float64) float64 { return carrier(t) * (1 + 0.2*math.Sin(t/(5*period))) }
		}, false},
	} {
		// Any one set of surrogates errs now and then, so noise may pass against one of four.
		x, passes := runs(c.source), make([]int, len(rules))
		for seed := range uint64(4) {
			all, err := bursts.Compare(x, seed, rules...)
			if err != nil {
				t.Fatal(err)
			}
			for k, got := range all {
				if got.Intermittent() {
					passes[k]++
				}
			}
		}
		if c.want && slices.Min(passes) < 4 || !c.want && slices.Max(passes) > 1 {
			t.Errorf("%s: at the levels in turn, it passes against %v of four sets of surrogates", name, passes)
		}
	}
}

func TestNarrowBandNoiseScoresAsItsSurrogatesDo(t *testing.T) {
	x := neuro.New(100*period, neuro.Numbered("run", 600)...)
	for c := range x.Width() {
		next := resonance(5)(neuro.Rand(uint64(c)))
		for t := range x.Len() {
			x.Set(t, c, next(0))
		}
	}
	all, err := bursts.Compare(x, 1, bursts.Rule{Level: 1})
	if err != nil || all[0].Score.Low < 10 || math.Abs(all[0].Excess.Value) > bursts.Margin {
		t.Errorf("got %+v, %v", all, err)
	}
}

func TestSwitchesAtRandomHaveTheIrregularityOfTwoWaits(t *testing.T) {
	all, err := bursts.Compare(runs(func(rng *rand.Rand) func(float64) float64 { return telegraph(rng, 1) }), 1, rules[0])
	if err != nil || math.Abs(all[0].Irregularity.Value-1/math.Sqrt2) > 0.05 || all[0].Cycles < 70 || all[0].Cycles > 100 {
		t.Errorf("got %+v, %v", all, err)
	}
}

func TestPlantedStretchesAreFoundWhereTheyAre(t *testing.T) {
	// In periods: 12 on, 8 off, 10 on, then 3 off and 3 on, which are too short to count, and 14 off.
	var values []float64
	for k, periods := range []int{12, 8, 10, 3, 3, 14} {
		for i := range periods * period {
			values = append(values, float64(1-k%2)*math.Sin(2*math.Pi*float64(i)/period))
		}
	}
	near := func(got, want bursts.Stretch) bool {
		return math.Abs(float64(got.From-want.From*period)) <= 1.25*period && math.Abs(float64(got.To-want.To*period)) <= 1.25*period
	}
	for _, rule := range rules {
		d, err := rule.Divide(values)
		if err != nil || d.Period != period || !slices.EqualFunc(d.Bursts, []bursts.Stretch{{0, 12}, {20, 30}}, near) ||
			!slices.EqualFunc(d.Quiet, []bursts.Stretch{{12, 20}, {36, 50}}, near) || math.Abs(d.Score()-38) > 2 {
			t.Errorf("%+v gives %+v, %v", rule, d, err)
		}
	}
	if d, _ := (bursts.Rule{Level: 1, Periods: 10}).Divide(values); len(d.Bursts) != 1 || len(d.Quiet) != 1 {
		t.Errorf("ten periods give %+v", d)
	}
}

func TestRefusals(t *testing.T) {
	x, gapped := neuro.FromSeries("x", []float64{1, 1, 1}), neuro.FromSeries("x", []float64{1, math.NaN(), 1})
	if all, err := bursts.Compare(x, 1, rules...); err != nil || all[0].Intermittent() || all[0].Score.Value != 0 {
		t.Errorf("a constant gives %+v, %v", all, err)
	}
	refusal := func(x *neuro.Trajectory, rules ...bursts.Rule) error {
		_, err := bursts.Compare(x, 1, rules...)
		return err
	}
	for want, err := range map[string]error{
		"the level":             refusal(x, bursts.Rule{}),
		"the number of periods": refusal(x, bursts.Rule{Level: 1, Periods: 2}),
		"the number of rules":   refusal(x),
		"the number of runs":    refusal(nil, rules...),
		"the number of samples": refusal(x.Slice(0, 2), rules...),
		"x: a sample":           refusal(gapped, rules...),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
