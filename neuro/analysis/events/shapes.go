package events

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Wait is a dead time, and then a gamma distribution. With a Shape of 1 that is the exponential.
type Wait struct {
	Dead  float64 `json:"dead_time"`
	Shape float64 `json:"shape"`
	Scale float64 `json:"scale"`
}

func (w Wait) cdf(x float64) float64 {
	x = (x - w.Dead) / w.Scale
	switch {
	case !(x > 0 && w.Shape > 0):
		return 0
	case math.IsInf(x, 1):
		return 1
	}
	return mathext.GammaIncReg(w.Shape, x)
}

// A Channel is the time to pass through x → x + ε + x², after reinjection at
// an even chance of any x between two ends. Its density is 1/cos² of an angle
// that falls evenly from the shortest interval to the longest.
type Channel struct {
	Shortest float64 `json:"shortest"`
	// Longest is the cut-off.
	Longest float64 `json:"longest"`
	// Before and After are how far reinjection reaches on either side of the
	// narrowest point, in units of √ε. The first makes the peak at the cut-off,
	// and the second that of short intervals. After is negative if it stops short of that point.
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// Jitter is the standard deviation of an error that is added to each interval.
	Jitter float64 `json:"jitter"`
}

// jitterWeights are binomial, and so nearly normal. They lie half a deviation apart.
var jitterWeights = [...]float64{16, 120, 560, 1820, 4368, 8008, 11440, 12870, 11440, 8008, 4368, 1820, 560, 120, 16}

func (c Channel) cdf(x float64) float64 {
	first, last := math.Atan(c.After), -math.Atan(c.Before)
	sum, total := 0.0, 0.0
	for k, w := range jitterWeights {
		part := (x + float64(k-len(jitterWeights)/2)*c.Jitter/2 - c.Shortest) / (c.Longest - c.Shortest)
		if total += w; part >= 1 {
			sum += w
		} else if part > 0 {
			sum += w * (c.After - math.Tan(first+part*(last-first))) / (c.After + c.Before)
		}
	}
	return sum / total
}

// The rivals are never named as the best. They show where none of the families is.
type (
	logNormal   distuv.LogNormal
	twoClusters struct {
		short, long distuv.Normal
		share       float64
	}
)

func (l logNormal) cdf(x float64) float64 { return distuv.LogNormal(l).CDF(x) }

func (c twoClusters) cdf(x float64) float64 {
	return c.share*c.short.CDF(x) + (1-c.share)*c.long.CDF(x)
}

// separate is false for one cluster and some strays.
func (c twoClusters) separate() bool {
	return min(c.share, 1-c.share) > 0.1 && math.Abs(c.long.Mu-c.short.Mu) > c.short.Sigma+c.long.Sigma
}

// A sample is sorted intervals whose mean is 1.
type sample struct {
	sorted []float64
	bins
}

func (s sample) quantile(q float64) float64 { return s.sorted[int(q*float64(len(s.sorted)-1))] }

// between maps the real numbers to a range, and 0 to its middle.
func between(low, high, p float64) float64 { return low + (high-low)/(1+math.Exp(-2*p)) }

// deadPenalty is what a dead time must gain in deviance. It lies at the edge of the data, and so fits chance more easily than most parameters.
const deadPenalty = 4

// fitWait fits a dead time only where one is needed. A shape of 0 is fitted too.
func (s sample) fitWait(shape float64) fitted[Wait] {
	variation := stat.StdDev(s.sorted, nil)
	wait := func(dead float64, p []float64) Wait {
		k := shape
		if k == 0 {
			k = (1 - dead) * (1 - dead) / (variation * variation) * math.Exp(min(p[1], 5))
		}
		return Wait{dead, k, (1 - dead) * math.Exp(p[0]*min(variation, 1)) / k}
	}
	start := []float64{0}
	if shape == 0 {
		start = []float64{0, 0}
	}
	plain := fit(s.bins, func(p []float64) Wait { return wait(0, p) }, start)
	longest := min(s.quantile(0.02), 0.999)
	dead := fit(s.bins, func(p []float64) Wait { return wait(between(0, longest, p[0]), p[1:]) }, append([]float64{0.5}, start...), append([]float64{2}, start...))
	if dead.deviance < plain.deviance-deadPenalty {
		return dead
	}
	return plain
}

// mostJitter, as a share of the range, keeps the cut-off a hard one.
const mostJitter = 0.06

func (s sample) fitChannel() fitted[Channel] {
	build := func(top float64) func(p []float64) Channel {
		low := s.quantile(0.005)
		width := top - low
		return func(p []float64) Channel {
			c := Channel{Shortest: max(low+width*between(-0.15, 0.15, p[0]/3), 0), Longest: top + width*between(-0.2, 0.2, p[1]/4)}
			c.Before = math.Exp(min(2*p[2], 8))
			c.After = max(math.Sinh(min(2*p[3], 8)), -0.9*c.Before)
			c.Jitter = width * mostJitter * between(0, 1, p[4])
			return c
		}
	}
	best := fit(s.bins, build(s.quantile(0.995)), []float64{0, 0, 0.5, 0.8, -1}, []float64{0.3, -0.5, 1.5, 1.5, -0.5}, []float64{0, -0.3, 1.2, 0.3, -1})
	// Missed events leave some intervals beyond the cut-off.
	if top := s.quantile(0.92); top > s.quantile(0.005) {
		if other := fit(s.bins, build(top), []float64{0, 0, 1, 1, -1}); other.deviance < best.deviance {
			return other
		}
	}
	return best
}

func (s sample) fitLogNormal() fitted[logNormal] {
	centre := max(s.quantile(0.5), s.edges[0])
	spread := max(math.Log(s.quantile(0.9)/centre)/1.28, 0.01)
	return fit(s.bins, func(p []float64) logNormal {
		return logNormal{Mu: math.Log(centre) + p[0]*spread, Sigma: spread * math.Exp(p[1])}
	}, []float64{0, 0})
}

func (s sample) fitClusters() fitted[twoClusters] {
	cut, _ := slices.BinarySearch(s.sorted, 1)
	cut = min(max(cut, 2), len(s.sorted)-2)
	cluster := func(values []float64) func(p []float64) distuv.Normal {
		centre, spread := stat.MeanStdDev(values, nil)
		spread = max(spread, 1e-3)
		return func(p []float64) distuv.Normal {
			return distuv.Normal{Mu: centre + p[0]*spread, Sigma: spread * math.Exp(p[1])}
		}
	}
	short, long := cluster(s.sorted[:cut]), cluster(s.sorted[cut:])
	odds := math.Log(float64(cut)/float64(len(s.sorted)-cut)) / 2
	return fit(s.bins, func(p []float64) twoClusters {
		return twoClusters{short(p), long(p[2:]), between(0, 1, odds+p[4]/2)}
	}, make([]float64, 5))
}
