package episodes

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Summary describes a set of durations. With none, all but Count are NaN.
type Summary struct {
	Count                 int
	Mean, Median, Longest float64
}

// Summarise describes the durations.
func Summarise(durations []float64) Summary {
	if len(durations) == 0 {
		return Summary{0, math.NaN(), math.NaN(), math.NaN()}
	}
	sorted := slices.Sorted(slices.Values(durations))
	return Summary{len(sorted), stat.Mean(sorted, nil), stat.Quantile(0.5, stat.Empirical, sorted, nil), floats.Max(sorted)}
}

// Count returns how many durations are longer than above and no longer than upTo.
func Count(durations []float64, above, upTo float64) int {
	return floats.Count(func(d float64) bool { return d > above && d <= upTo }, durations)
}

// fewestAtRisk is the number of episodes below which a hazard is mostly noise.
const fewestAtRisk = 10

// Hazard returns, for ages of one, two, … bins, the chance that an episode which
// lasted into that bin ends in it. It stops where fewer than ten episodes are left.
func Hazard(durations []float64, bin float64) (age, hazard []float64, err error) {
	if err := cmp.Or(checkDurations(durations, fewestAtRisk), param.Positive("the bin", bin)); err != nil {
		return nil, nil, err
	}
	left := slices.Sorted(slices.Values(durations))
	if err := param.AtLeast("the bin", bin, floats.Max(left)/1e6); err != nil {
		return nil, nil, err
	}
	for k := 1.0; len(left) >= fewestAtRisk; k++ {
		ended := 0
		// The margin keeps a duration on a bin's edge inside it despite rounding.
		for ended < len(left) && left[ended] <= (k+1e-9)*bin {
			ended++
		}
		age, hazard = append(age, k*bin), append(hazard, float64(ended)/float64(len(left)))
		left = left[ended:]
	}
	return age, hazard, nil
}

// Survival returns each distinct duration, and the share of episodes that last at least as long.
func Survival(durations []float64) (age, share []float64) {
	sorted := slices.Sorted(slices.Values(durations))
	for i, d := range sorted {
		if i == 0 || d != sorted[i-1] {
			age, share = append(age, d), append(share, 1-float64(i)/float64(len(sorted)))
		}
	}
	return age, share
}

// A Fit is a gamma distribution fitted to durations by maximum likelihood. The
// exponential is the one with a shape of 1.
type Fit struct {
	Shape, Scale float64
	// AIC is Akaike's criterion: of two fits to the same durations, the lower is better.
	AIC float64
	// Distance is Kolmogorov's: the widest gap between the fitted and the
	// observed cumulative distributions, from 0 to 1.
	Distance float64
}

// FitExponential fits the distribution that switching without memory gives.
func FitExponential(durations []float64) (Fit, error) {
	if err := checkDurations(durations, 2); err != nil {
		return Fit{}, err
	}
	return fit(durations, 1, 1), nil
}

// FitGamma fits the shape too. Below 1 the hazard falls with age, and above 1
// it rises. It fails when all the durations are equal.
func FitGamma(durations []float64) (Fit, error) {
	if err := checkDurations(durations, 2); err != nil {
		return Fit{}, err
	}
	spread := math.Log(stat.Mean(durations, nil) / stat.GeometricMean(durations, nil))
	if spread < 1e-9 {
		return Fit{}, errors.New("the durations are all equal, so no gamma distribution fits them")
	}
	// The shape k solves ln k − ψ(k) = spread, and the left side lies between 1/2k and 1/k.
	low, high := 0.5/spread, 1/spread
	for range 50 {
		if k := (low + high) / 2; math.Log(k)-mathext.Digamma(k) > spread {
			low = k
		} else {
			high = k
		}
	}
	return fit(durations, low, 2), nil
}

func fit(durations []float64, shape, parameters float64) Fit {
	f := Fit{Shape: shape, Scale: stat.Mean(durations, nil) / shape, AIC: 2 * parameters}
	gamma, n := f.distribution(), float64(len(durations))
	for i, d := range slices.Sorted(slices.Values(durations)) {
		f.AIC -= 2 * gamma.LogProb(d)
		p := gamma.CDF(d)
		f.Distance = max(f.Distance, p-float64(i)/n, float64(i+1)/n-p)
	}
	return f
}

func (f Fit) distribution() distuv.Gamma { return distuv.Gamma{Alpha: f.Shape, Beta: 1 / f.Scale} }

// Survival returns the fitted share of episodes that outlast each age.
func (f Fit) Survival(ages []float64) []float64 {
	shares := make([]float64, len(ages))
	for i, age := range ages {
		shares[i] = f.distribution().Survival(age)
	}
	return shares
}

func checkDurations(durations []float64, fewest int) error {
	for _, d := range durations {
		if err := param.Positive("a duration", d); err != nil {
			return err
		}
	}
	return param.AtLeast("the number of whole episodes", len(durations), fewest)
}
