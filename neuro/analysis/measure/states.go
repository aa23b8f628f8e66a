package measure

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/correlation"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/prediction"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// This file has the measures of a state space that is rebuilt from the series.

func (s *subject) decay() int {
	if s.lag == nil {
		s.lag = new(embedding.Decay(s.x.Data))
	}
	return *s.lag
}

func (t *taking) delay() int { return t.wholeOr("delay", t.decay) }

// theiler is about one cycle, unless it is set.
func (t *taking) theiler() int { return t.wholeOr("theiler", func() int { return 5 * t.decay() }) }

func (t *taking) metric() (m recurrence.Metric) {
	_ = m.UnmarshalText([]byte(t.text("metric"))) // the key has no other words
	return m
}

// fewestStates is the fewest that may have recurrences worth counting.
const fewestStates = 50

func (t *taking) states() (*neuro.Trajectory, error) {
	dim, delay := t.whole("dim"), t.delay()
	if _, err := series.Describe(t.x.Data); err != nil {
		return nil, err
	}
	states, err := embedding.Delay(t.x, dim, delay)
	if err != nil {
		return nil, err
	}
	if whole := wholeStates(states); whole < fewestStates {
		return nil, fmt.Errorf("%d states have no missing value, and at least %d are needed", whole, fewestStates)
	}
	return states, nil
}

func wholeStates(states *neuro.Trajectory) (count int) {
	for i := range states.Len() {
		if series.Known(floats.Sum(states.Row(i))) {
			count++
		}
	}
	return count
}

func predictionError(t *taking) (float64, error) {
	return prediction.Local{
		Dim: t.whole("dim"), Delay: t.delay(), Horizon: t.wholeOr("horizon", t.delay),
		Neighbours: t.whole("neighbours"), Theiler: t.theiler(), Queries: t.whole("queries"),
	}.Error(t.ctx, t.x.Data)
}

func correlationSum(t *taking) (float64, error) {
	pairs := correlation.Pairs{Metric: t.metric(), Theiler: t.theiler()}
	states, err := t.states()
	radius, failure := t.distance("radius")
	if err = cmp.Or(err, failure); err != nil {
		return 0, err
	}
	sums, err := pairs.Sums(t.ctx, states, radius)
	if err != nil {
		return 0, err
	}
	return sums[0], nil
}

func correlationDimension(t *taking) (float64, error) {
	pairs := correlation.Pairs{Metric: t.metric(), Theiler: t.theiler()}
	states, err := t.states()
	if err != nil {
		return 0, err
	}
	if t.has("radii") {
		scaling, err := pairs.Slope(t.ctx, states, t.numbers("radii")...)
		return scaling.Slope, err
	}
	scaling, err := pairs.Dimension(t.ctx, t.x, t.whole("dim"), t.delay())
	if err == nil {
		noteList(t, "radii", scaling.Radii...)
	}
	return scaling.Slope, err
}

func checkThreshold(t *taking) error {
	if t.has("rate") && t.has("threshold_in_sd") {
		return errors.New("both rate and threshold_in_sd are set; choose one")
	}
	return nil
}

// options asks for a threshold if one was set, and otherwise for a rate.
func (t *taking) options() (o recurrence.Options, err error) {
	if o.Metric = t.metric(); t.has("threshold") || t.has("threshold_in_sd") {
		o.Threshold, err = t.distance("threshold")
	} else {
		o.Rate = t.number("rate")
	}
	return o, err
}

func transitivity(t *taking) (float64, error) {
	states, err := t.states()
	o, failure := t.options()
	if err = cmp.Or(err, failure); err != nil {
		return 0, err
	}
	if o.Rate > 0 {
		if o.Threshold, err = recurrence.Threshold(t.ctx, states, o.Metric, o.Rate, 1); err != nil {
			return 0, err
		}
		noteList(t, "threshold", o.Threshold)
	}
	n, err := recurrence.NewNetwork(t.ctx, states, o.Metric, o.Threshold)
	if err == nil && n.Triples == 0 {
		err = errors.New("no state has two neighbours; raise the threshold")
	}
	return n.Transitivity(), err
}

func meanDegree(t *taking) (float64, error) {
	states, err := t.states()
	threshold, failure := t.distance("threshold")
	if err = cmp.Or(err, failure); err != nil {
		return 0, err
	}
	links, _, err := recurrence.ClosePairs(t.ctx, states, t.metric(), 1, threshold)
	if err != nil {
		return 0, err
	}
	return 2 * float64(links[0]) / float64(wholeStates(states)), nil
}

func exponent(t *taking) (float64, error) {
	dim, delay, method := t.whole("dim"), t.delay(), lyapunov.ForCycle(t.theiler(), t.x.Len())
	method.Horizon = t.wholeOr("horizon", func() int { return method.Horizon })
	if _, err := t.states(); err != nil {
		return 0, err
	}
	j, err := method.Judge(t.ctx, t.x, dim, delay)
	if err == nil && j.Verdict != lyapunov.Chaotic {
		err = fmt.Errorf("%s: %s", j.Verdict, j.Why)
	}
	return j.Exponent, err
}

// quantified is RQA under one set of settings, which its twelve measures share.
type quantified struct {
	recurrence.Measures
	used Settings
	err  error
}

func (t *taking) quantify() quantified {
	q, done := t.rqa[t.asked.String()]
	if done {
		t.used = append(t.used, q.used...)
		return q
	}
	states, err := t.states()
	o, failure := t.options()
	o.LMin, o.VMin, o.Theiler = t.whole("lmin"), t.whole("vmin"), t.theiler()
	if q.err = cmp.Or(err, failure); q.err == nil {
		// States that are missing recur with nothing, so the rate is sought among the others.
		share := float64(wholeStates(states)) / float64(states.Len())
		o.Rate *= share * share
		if q.Measures, q.err = recurrence.Quantify(t.ctx, states, o); q.err == nil {
			noteList(t, "threshold", q.Threshold)
			q.RR /= share * share
		}
	}
	q.used = append(q.used, t.used...)
	t.rqa[t.asked.String()] = q
	return q
}

func rqaKinds() (kinds []kind) {
	keys := embedded("3", metricKey, rateKey, positive("threshold_in_sd", ""), positive("threshold", ""), whole("lmin", "2", 1, farthest), whole("vmin", "2", 1, farthest), theiler(0))
	untested := map[string]string{
		"RR":   "it is set by default, and at a threshold it is the correlation sum, which has a test",
		"Wmax": "one state that never recurs makes it the whole length, in the surrogates too",
	}
	for i, m := range (recurrence.Measures{}).List() {
		meaning, unit, _ := strings.Cut(strings.TrimSuffix(m.Meaning, ")"), " (")
		kinds = append(kinds, kind{
			name: "rqa_" + strings.ToLower(m.Name), meaning: meaning, unit: unit, keys: keys, check: checkThreshold, longest: mostForPairs, side: higher,
			take: func(t *taking) (float64, error) {
				q := t.quantify()
				if q.err != nil {
					return 0, q.err
				}
				return q.List()[i].Value, q.undefined(m.Name)
			},
		})
		if kinds[i].untested = untested[m.Name]; kinds[i].untested != "" {
			kinds[i].side = ""
		}
	}
	return kinds
}

// undefined says why a measure has no lines to work on, where RQA itself gives 0.
func (q quantified) undefined(name string) error {
	switch white := strings.HasPrefix(name, "W"); {
	case name == "RR":
	case q.Lmax == 0:
		return errors.New("no state recurs; raise the threshold")
	case (name == "L" || name == "ENTR") && q.L == 0:
		return errors.New("no diagonal line is as long as lmin")
	case (name == "TT" || name == "VENTR") && q.TT == 0:
		return errors.New("no vertical line is as long as vmin")
	case white && q.Wmax == 0:
		return errors.New("every state recurs with every other; lower the threshold")
	case white && q.Missing > 0:
		return errors.New("a state with a missing value would count as one that never recurs")
	}
	return nil
}
