// Package measure takes any of the library's measures of one channel by its name, as
// neurolab measure does, and tests it against surrogates. docs/measures.md defines each.
//
// A value that is undefined, or that the data cannot support, is NaN and has a reason.
package measure

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Measure is a name, and the settings that replace its defaults. [Parse] makes one.
type Measure struct {
	Name     string
	Settings Settings
}

// String returns the text that [Parse] takes.
func (m Measure) String() string {
	if len(m.Settings) == 0 {
		return m.Name
	}
	return m.Name + ":" + m.Settings.String()
}

// A Result is one measure of one series.
type Result struct {
	Measure Measure
	// Used has every setting, with what was chosen for those that follow the data.
	Used Settings
	// Value is NaN where there is none.
	Value float64
	Unit  string
	// P is the rank among the surrogates over their number plus one, or NaN.
	// PJoint is the same, allowing for the other results of the call that have one.
	P, PJoint float64
	// Reason says why there is no value, or no p where one was asked for.
	Reason string
}

// A Test asks for so many surrogates. The zero value asks for none.
type Test struct {
	Surrogates int
	Seed       uint64
}

// Take returns a result for each measure of x, which has one channel. It fails only for a wrong request, or when ctx ends.
//
// A p is not that of the value itself: it compares x, as [surrogate.Prepare] leaves it, with its surrogates.
func Take(ctx context.Context, x *neuro.Trajectory, test Test, measures ...Measure) ([]Result, error) {
	if err := cmp.Or(param.Between("the number of channels", x.Width(), 1, 1), param.Between("the number of surrogates", test.Surrogates, 0, surrogate.MaxCount)); err != nil {
		return nil, err
	}
	kinds, measures := make([]kind, len(measures)), slices.Clone(measures)
	for i, m := range measures {
		var err error
		if measures[i], kinds[i], err = m.normal(); err != nil {
			return nil, err
		}
	}
	s, results := newSubject(sweep.WithProgress(ctx, nil), x, nil), make([]Result, len(measures))
	var tested []int
	for i, m := range measures {
		r := &results[i]
		value, used, err := s.take(kinds[i], m)
		*r = Result{Measure: m, Used: used, Value: value, Unit: kinds[i].unitOf(x, used), P: math.NaN(), PJoint: math.NaN()}
		switch why := kinds[i].untested; {
		case err != nil:
			r.Reason = err.Error()
		case test.Surrogates > 0 && why != "":
			r.Reason = "no p: " + why
		case test.Surrogates > 0:
			tested = append(tested, i)
		}
	}
	if tested != nil {
		if err := s.test(ctx, test, kinds, results, tested); err != nil {
			for _, i := range tested {
				results[i].Reason = "no p: " + err.Error()
			}
		}
	}
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return results, nil
}

// test fills in the p of some results.
func (s *subject) test(ctx context.Context, test Test, kinds []kind, results []Result, tested []int) error {
	source, err := surrogate.Prepare(s.x, neuro.Seed(test.Seed, -1))
	if err != nil {
		return err
	}
	if source.Doubt != "" {
		return errors.New(source.Doubt)
	}
	decay := s.decay()
	all, err := surrogate.Compare(ctx, source, test.Surrogates, test.Seed, func(y *neuro.Trajectory) ([]float64, error) {
		other := newSubject(s.ctx, y, &decay)
		return sweep.Column(tested, func(i int) float64 {
			value, _, _ := other.take(kinds[i], results[i].Measure)
			return kinds[i].side.signed(value)
		}), nil
	})
	if err != nil {
		return err
	}
	statistics := make([]surrogate.Comparison[float64], len(tested))
	for k := range tested {
		statistics[k] = all.Of(func(values []float64) float64 { return values[k] })
	}
	for k, joint := range surrogate.Jointly(statistics) {
		r := &results[tested[k]]
		if r.P = surrogate.P(statistics[k]); math.IsNaN(r.P) {
			r.Reason = "no p: it has no value once the series is prepared for the test"
		}
		r.PJoint = max(joint, r.P)
	}
	return nil
}

// A subject is a series, and what its measures share.
type subject struct {
	ctx context.Context
	x   *neuro.Trajectory
	// lag is the series' decay once it is known. Surrogates take the recording's.
	lag *int
	rqa map[string]quantified
}

func newSubject(ctx context.Context, x *neuro.Trajectory, decay *int) *subject {
	return &subject{ctx: ctx, x: x, lag: decay, rqa: map[string]quantified{}}
}

// take returns NaN with any error, and the settings as far as they were settled.
func (s *subject) take(k kind, m Measure) (float64, Settings, error) {
	t := &taking{subject: s, kind: k, asked: m.Settings}
	var value float64
	var err error
	switch {
	case floats.Count(series.Known, s.x.Data) == 0:
		err = errors.New("every value is missing")
	case k.longest > 0 && s.x.Len() > k.longest:
		err = fmt.Errorf("its time grows with the square of the length, so it takes at most %d samples, and there are %d; measure in windows", k.longest, s.x.Len())
	default:
		if value, err = k.take(t); err == nil && !series.Known(value) {
			err = errors.New("the values are too large or too small for it; rescale them")
		}
	}
	if err != nil {
		value = math.NaN()
	}
	for _, asked := range m.Settings {
		if err != nil && t.used.Get(asked.Key) == "" {
			t.note(asked.Key, asked.Value)
		}
	}
	k.sort(t.used)
	return value + 0, t.used, err
}
