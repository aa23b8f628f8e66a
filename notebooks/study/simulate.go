package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Simulation is a study of two groups, A and B, whose truth is known. Each subject has an
// hour of a noisy 10 Hz rhythm at 100 Hz, with a size and a sharpness of their own that drift a little.
// Its annotations, "state 1" and "state 2", take turns and change nothing.
type Simulation struct {
	// Subjects is the number in each group.
	Subjects int
	// Gain multiplies group B's signal. That changes its power, and no measure that ignores scale. At 1 the groups are alike.
	Gain float64
	Seed uint64
}

// Measure returns the study's table, for windows of 30 s.
func (s Simulation) Measure(ctx context.Context, names ...string) (Table, error) {
	measures, err := measure.Parse(names...)
	if err = cmp.Or(err, param.Between("the number of subjects", s.Subjects, 1, 500), param.Positive("the gain", s.Gain)); err != nil {
		return Table{}, err
	}
	rows, err := sweep.Map(ctx, 2*s.Subjects, func(i int) ([]Row, error) { return s.subject(ctx, i, measures) })
	return Table{Rows: slices.Concat(rows...)}, err
}

func (s Simulation) subject(ctx context.Context, i int, measures []measure.Measure) (rows []Row, err error) {
	const rate, seconds, windows = 100, 30, 120
	rng, row := neuro.Rand(neuro.Seed(s.Seed, i)), Blank()
	row.Group, row.Channel, row.Rate, row.Duration, row.Samples, row.Missing = []string{"A", "B"}[i/s.Subjects], "Oz", rate, seconds, rate*seconds, 0
	row.Subject = fmt.Sprintf("%s%02d", row.Group, i%s.Subjects+1)
	row.File = "simulated " + row.Subject
	size, sharpness := 5*math.Pow(s.Gain, float64(i/s.Subjects))*math.Exp(0.1*rng.NormFloat64()), 0.25*rng.NormFloat64()
	var drift, last, before float64
	state := rng.IntN(2)
	for w := range windows {
		if drift = 0.9*drift + 0.05*rng.NormFloat64(); w%5 == 0 && rng.IntN(2) == 0 {
			state = 1 - state
		}
		x, radius := &neuro.Trajectory{Names: []string{row.Channel}, Units: []string{"µV"}, Rate: rate}, 1-0.1*math.Exp(sharpness+drift)
		for range rate * seconds {
			last, before = 2*radius*math.Cos(2*math.Pi*10/rate)*last-radius*radius*before+math.Sqrt(1-radius)*rng.NormFloat64(), last
			x.Data = append(x.Data, size*(last+0.2*rng.NormFloat64()))
		}
		results, err := measure.Take(ctx, x, measure.Test{}, measures...)
		if err != nil {
			return nil, err
		}
		row.Start, row.Annotation = float64(w*seconds), fmt.Sprint("state ", state+1)
		rows = append(rows, sweep.Column(results, row.With)...)
	}
	return rows, nil
}
