package plotting

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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
