package plotting

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

// Subjects draws a dot for each subject at each level, and beside those their mean, with its interval.
// A line joins the dots of a subject who is at several levels. The function names a level's subjects, and gives their values.
func Subjects(levels []string, at func(level string) (names []string, values []float64)) *Figure {
	if len(levels) == 0 {
		return New().failf("Subjects got no levels")
	}
	type path struct{ x, y []float64 }
	var order []string
	var beside []float64
	var means []estimate.Estimate
	paths := map[string]path{}
	for k, level := range levels {
		names, values := at(level)
		if len(names) != len(values) {
			return New().failf("Subjects got %d names and %d values for %q", len(names), len(values), level)
		}
		for i, name := range names {
			p, seen := paths[name]
			if !seen {
				order = append(order, name)
			}
			// The dots are spread out, so that equal values do not hide one another.
			paths[name] = path{append(p.x, float64(k)-0.2+0.2*float64(i)/float64(len(names))), append(p.y, values[i])}
		}
		beside, means = append(beside, float64(k)+0.15), append(means, estimate.Mean(values))
	}
	var x, y []float64
	for _, name := range order {
		x, y = append(append(x, paths[name].x...), 0), append(append(y, paths[name].y...), math.NaN())
	}
	return Line(x, y).Size(0.7).Colour(Grey).Add(
		Scatter(x, y).Size(5).Colour(Blue).Name("subjects"),
		Scatter(beside, estimate.Values(means)).Errors(estimate.Ends(means)).Colour(Orange).Name("mean"),
	).XTicks(levels...).XRange(-0.5, float64(len(levels))-0.5)
}
