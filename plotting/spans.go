package plotting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

// maxLanes is about the most names that fit beside a figure.
const maxLanes = 12

// Spans draws a lane for each label, with a bar for each stretch of time that has it, as in a hypnogram. Every
// start has a stroke, so the shortest shows too. Of over twelve labels, the rarest share the last lane, which says so.
func Spans(labels []string, starts, ends []float64) *Figure {
	if len(labels) == 0 || len(starts) != len(labels) || len(ends) != len(labels) {
		return New().failf("Spans needs a start and an end for each of one or more labels, and has %d labels, %d starts and %d ends", len(labels), len(starts), len(ends))
	}
	counts := map[string]int{}
	var lanes []string
	for _, label := range labels {
		if counts[label]++; counts[label] == 1 {
			lanes = append(lanes, label)
		}
	}
	others := 0
	if len(lanes) > maxLanes {
		slices.SortStableFunc(lanes, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
		lanes, others = lanes[:maxLanes-1], len(lanes)-maxLanes+1
	}
	slices.Sort(lanes)
	strokes := make([][]float64, len(lanes)+min(others, 1))
	var x, y []float64
	for i, label := range labels {
		lane, found := slices.BinarySearch(lanes, label)
		if !found {
			lane = len(lanes)
		}
		strokes[lane] = append(strokes[lane], starts[i])
		x, y = append(x, starts[i], ends[i], ends[i]), append(y, float64(lane), float64(lane), math.NaN())
	}
	if others > 0 {
		lanes = append(lanes, fmt.Sprintf("%d others", others))
	}
	return Spikes(strokes...).Colour(Violet).Add(Line(x, y).Colour(Violet).Size(9)).YTicks(lanes...)
}

// Intervals draws each estimate as a dot on its interval, in a row of its own, as in a forest plot.
func Intervals(labels []string, estimates []estimate.Estimate) *Figure {
	if len(labels) == 0 || len(estimates) != len(labels) {
		return New().failf("Intervals needs an estimate for each of one or more labels, and has %d labels and %d estimates", len(labels), len(estimates))
	}
	var x, y, rows []float64
	for i, e := range estimates {
		x, y, rows = append(x, e.Low, e.High, math.NaN()), append(y, float64(i), float64(i), float64(i)), append(rows, float64(i))
	}
	return Line(x, y).Colour(Blue).Add(Scatter(estimate.Values(estimates), rows).Colour(Blue).Size(8)).
		FlipY().YRange(-0.5, float64(len(labels))-0.5).YTicks(labels...).Height(22*len(labels) + 10)
}
