package events

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Family is a kind of distribution of intervals.
type Family string

// The families, and the verdict where the data cannot tell or none of them fits.
const (
	Exponential Family = "exponential"
	Gamma       Family = "gamma"
	TypeI       Family = "type I"
	Undecided   Family = "undecided"
)

// A Fit is the likeliest member of a family.
type Fit struct {
	Family Family `json:"family"`
	// Wait is set for the exponential and the gamma, and Channel for type I.
	Wait    *Wait    `json:"wait,omitempty"`
	Channel *Channel `json:"channel,omitempty"`
	// AIC is Akaike's criterion, less the lowest of the three.
	AIC float64 `json:"delta_aic"`
	// Distance is the widest gap between the fitted and the observed cumulative
	// distributions, at the edges of the bins, from 0 to 1.
	Distance float64 `json:"distance"`
	// P is roughly the chance of a fit as poor as this, were the family right.
	P float64 `json:"p"`
}

// Survival returns the fitted share of intervals that outlast each age.
// Package episodes has the observed share, to draw it beside.
func (f Fit) Survival(ages []float64) []float64 {
	shares := make([]float64, len(ages))
	for i, age := range ages {
		if f.Channel != nil {
			shares[i] = 1 - f.Channel.cdf(age)
		} else if f.Wait != nil {
			shares[i] = 1 - f.Wait.cdf(age)
		}
	}
	return shares
}

// A Comparison says which family some intervals belong to.
type Comparison struct {
	Best Family `json:"best"`
	// Reason is a phrase that says why, for a reader.
	Reason string `json:"reason"`
	// Fits has the exponential, the gamma and type I. It is empty where the
	// intervals are too few, or too much alike, to fit.
	Fits []Fit `json:"fits"`
}

// FewestIntervals is the number below which a comparison is undecided.
const FewestIntervals = 30

// Compare fits the three families to intervals, which are in their order of
// time. It names one only if that fits well, and clearly better than the others.
// Intervals may tie, or be 0. It fails on one that is negative or not finite.
func Compare(intervals []float64) (Comparison, error) {
	for _, v := range intervals {
		if err := cmp.Or(param.Finite("an interval", v), param.AtLeast("an interval", v, 0)); err != nil {
			return Comparison{}, err
		}
	}
	c := Comparison{Best: Undecided, Fits: []Fit{}}
	if len(intervals) < FewestIntervals {
		c.Reason = fmt.Sprintf("too few intervals: %d, where it takes %d to try and about 300 to tell reliably", len(intervals), FewestIntervals)
		return c, nil
	}
	s := sample{sorted: slices.Sorted(slices.Values(intervals))}
	if s.quantile(0.95)-s.quantile(0.05) <= clockSpread*s.quantile(0.5) {
		c.Reason = "the intervals are nearly all the same, like a clock's"
		return c, nil
	}
	unit := stat.Mean(s.sorted, nil)
	if err := param.Finite("the mean interval and its inverse", unit, 1/unit); err != nil {
		return Comparison{}, err
	}
	floats.Scale(1/unit, s.sorted)
	if s.bins = newBins(s.sorted); len(s.counts) < fewestBins {
		c.Reason = "the intervals take too few different values to show a shape; the times may be too coarse"
		return c, nil
	}
	j := jury{sample: s, exponential: s.fitWait(1), gamma: s.fitWait(0), channel: s.fitChannel()}
	c.Fits = j.fits(unit)
	if c.Reason = drift(intervals); c.Reason == "" {
		c.Best, c.Reason = j.verdict(c.Fits)
	}
	return c, nil
}

const (
	// A clock has nine tenths of its intervals within this share of their median.
	clockSpread = 0.05
	fewestBins  = 5
)

// fits returns the three in the intervals' own unit.
func (j jury) fits(unit float64) []Fit {
	wait := func(w Wait) *Wait { return &Wait{w.Dead * unit, w.Shape, w.Scale * unit} }
	c := j.channel.shape
	c.Shortest, c.Longest, c.Jitter = c.Shortest*unit, c.Longest*unit, c.Jitter*unit
	fits := []Fit{describe(j.bins, Exponential, j.exponential), describe(j.bins, Gamma, j.gamma), describe(j.bins, TypeI, j.channel)}
	fits[0].Wait, fits[1].Wait, fits[2].Channel = wait(j.exponential.shape), wait(j.gamma.shape), &c
	least := min(fits[0].AIC, fits[1].AIC, fits[2].AIC)
	for i := range fits {
		fits[i].AIC -= least
	}
	return fits
}

func describe[S shape](b bins, family Family, f fitted[S]) Fit {
	freedom := float64(max(len(b.counts)-1-f.parameters, 1))
	return Fit{Family: family, AIC: f.score(), Distance: b.distance(f.shape), P: distuv.ChiSquared{K: freedom}.Survival(max(f.deviance, 0))}
}
