package events

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// clearly is the lead in Akaike's criterion that decides between two families.
	clearly = 6
	// rare is the chance below which a misfit or a drift is taken to be real.
	rare = 0.002
	// With thousands of intervals no model fits exactly, so a misfit must also be this
	// much wider than chance makes it. Type I has more room, as real reinjection is never even.
	waitTolerance, channelTolerance = 0.02, 0.11
)

// A jury weighs the fits to one sample.
type jury struct {
	sample
	exponential, gamma fitted[Wait]
	channel            fitted[Channel]
}

func (j jury) verdict(fits []Fit) (Family, string) {
	wait := min(j.exponential.score(), j.gamma.score())
	lead, lacks := wait-j.channel.score(), j.lacksOfTypeI()
	switch {
	case lacks == "" && lead > clearly:
		if misfit := j.misfit(fits[2], channelTolerance); misfit != "" {
			return Undecided, misfit
		}
		if j.fitClusters().score() < j.channel.score()-min(clearly, 0.02*j.n) {
			return Undecided, "two separate clusters fit the intervals better than type I does"
		}
		return TypeI, "the intervals pile up against a cut-off, and type I fits clearly better than the others"
	case lacks == "" && lead > -clearly:
		return Undecided, "type I and the gamma family fit about equally well; more events may tell"
	}
	// A lead that is small for each interval is no more than any model's error.
	margin := clearly + 0.01*j.n
	// A dead time lets the exponential pass for a log-normal, so it gets no benefit of the doubt.
	heavy := j.fitLogNormal().score()
	switch {
	case heavy < wait-margin/2, heavy < wait && j.exponential.shape.Dead > 0 && j.exponential.score() < wait+clearly:
		return Undecided, "a log-normal distribution, with its heavier tail, fits better than the exponential or the gamma"
	case lead > margin-clearly+1:
		return Undecided, "other shapes fit better than the exponential or the gamma, but the intervals are not type I, as " + lacks
	}
	if c := j.fitClusters(); c.score() < wait-margin && c.shape.separate() {
		return Undecided, "two separate clusters fit the intervals better than any of the three families"
	}
	best, reason := j.shapeOfWait()
	fit := fits[1]
	if best == Exponential {
		fit = fits[0]
	}
	if misfit := j.misfit(fit, waitTolerance); misfit != "" {
		return Undecided, misfit
	}
	return best, reason
}

func (j jury) misfit(f Fit, tolerance float64) string {
	if f.P >= rare || f.Distance <= tolerance+0.6/math.Sqrt(j.n) {
		return ""
	}
	return fmt.Sprintf("none of the three fits: the nearest, %s, is off by %.0f%% of the intervals", f.Family, 100*f.Distance)
}

// shapeOfWait tells the exponential from the gamma, of which it is one. Failing
// to refute it is not enough: the data must also rule out shapes of ½ and 2.
func (j jury) shapeOfWait() (Family, string) {
	const refutes, doubts, near = 8, 4, 1.2
	lead, shape := j.exponential.score()-j.gamma.score(), j.gamma.shape.Shape
	nearOne := shape > 1/near && shape < near
	if lead > refutes && !nearOne {
		return Gamma, fmt.Sprintf("a gamma distribution of shape %.3g fits, and clearly better than the exponential", shape)
	}
	if (lead < doubts || nearOne) && min(j.fitWait(0.5).score(), j.fitWait(2).score()) > j.exponential.score()+doubts {
		return Exponential, "the exponential fits, and gamma shapes as far from 1 as ½ or 2 do not"
	}
	return Undecided, fmt.Sprintf("the exponential and a gamma of shape %.3g both fit; more events may tell", shape)
}

// lacksOfTypeI says which of its marks the intervals lack, if any. The fitted
// family is wider than those: it also holds flat shapes, and two bare spikes.
func (j jury) lacksOfTypeI() string {
	c := j.channel.shape
	count := func(from, to float64) float64 {
		low, _ := slices.BinarySearch(j.sorted, c.Shortest+from*(c.Longest-c.Shortest))
		high, _ := slices.BinarySearch(j.sorted, c.Shortest+to*(c.Longest-c.Shortest))
		return float64(high - low)
	}
	// The top of the range is set against the middle, in standard errors of a flat density.
	excess := func(width float64) float64 {
		top, middle, share := count(1-width, 1.15), count(0.3, 0.7), width/(width+0.4)
		return (top - share*(top+middle)) / math.Sqrt(share*(1-share)*max(top+middle, 1))
	}
	switch {
	case excess(0.2) < 2.3 && excess(0.06) < 3:
		return "they do not pile up against a cut-off"
	case count(-1, 0.8) < 0.08*j.n:
		return "nearly all have one length"
	case count(0.15, 0.85) < max(2, 0.005*j.n):
		return "they fall into two clusters, with next to none between"
	}
	return ""
}

// drift says so if the intervals' lengths depend on when they came. All three
// families take the rate to be steady, and a mixture of rates can pass for any.
func drift(intervals []float64) string {
	n, sorted := len(intervals), slices.Sorted(slices.Values(intervals))
	ranks, places := make([]float64, n), make([]float64, n)
	for i, v := range intervals {
		low, _ := slices.BinarySearch(sorted, v)
		high, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		ranks[i], places[i] = float64(low+high)/2, float64(i)
	}
	// Each test finds the share of the ranks' variance that time explains.
	matters := func(explained float64, freedom int) bool {
		return explained > 0.01 && distuv.ChiSquared{K: float64(freedom)}.Survival(explained*float64(n-1)) < rare
	}
	if r := stat.Correlation(places, ranks, nil); matters(r*r, 1) { // Spearman's
		return "the rate drifts: the intervals grow or shrink over the record, so take a steadier part"
	}
	blocks, explained := min(max(n/20, 3), 40), 0.0
	centre, variance := stat.PopMeanVariance(ranks, nil)
	for b := range blocks { // Kruskal and Wallis's
		block := ranks[b*n/blocks : (b+1)*n/blocks]
		explained += math.Pow(stat.Mean(block, nil)-centre, 2) * float64(len(block)) / float64(n) / variance
	}
	if matters(explained, blocks-1) {
		return "the rate is not steady: some parts of the record have longer intervals than others, so take a steadier part"
	}
	return ""
}
