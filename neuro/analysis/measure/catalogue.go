package measure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/dfa"
	"github.com/neurolab-go/neurolab/neuro/analysis/entropy"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A kind is a line of the catalogue.
type kind struct {
	name, meaning, unit string
	keys                []key
	take                func(*taking) (float64, error)
	// check refuses settings that do not go together. It has no series.
	check func(*taking) error
	// longest is the most samples, or 0.
	longest int
	side    side
	// untested says why a measure with no side has no p. Give one a side only if scripts/falsealarms then passes.
	untested string
}

// A side is where determinism would put a statistic, among its surrogates.
type side string

const (
	lower  side = "lower"
	higher side = "higher"
	// either is for a statistic that linear noise scatters evenly about 0.
	either side = "further from 0"
)

// signed makes the side the top.
func (s side) signed(v float64) float64 {
	switch s {
	case lower:
		return -v
	case either:
		return math.Abs(v)
	}
	return v
}

const (
	spectral    = "it follows from the spectrum, which surrogates share"
	notForNoise = "noise has no such value, so there is nothing to rank it among"
	// Beyond these lengths one value would take minutes.
	mostForBits, mostForPairs = 2_000_000, 500_000
	farthest                  = 1e7
)

var (
	templateKeys = []key{whole("m", "2", 1, entropy.MaxLength), whole("delay", "1", 1, farthest), positive("r_in_sd", "0.2"), positive("r", "")}
	metricKey    = word("metric", "euclidean", "supremum", "manhattan")
	rateKey      = key{name: "rate", usual: "0.05", low: math.SmallestNonzeroFloat64, high: 1}
)

func embedded(dim string, more ...key) []key {
	return append([]key{whole("dim", dim, 1, 50), whole("delay", auto, 1, farthest)}, more...)
}

func theiler(least float64) key { return whole("theiler", auto, least, farthest) }

var catalogue = slices.Concat([]kind{
	{name: "sample_entropy", meaning: "how seldom like stretches stay alike", unit: "nats", keys: templateKeys, take: sampleEntropy, longest: mostForBits, side: lower},
	{
		name: "multiscale_entropy", meaning: "the mean of sample entropy over coarser scales", unit: "nats", take: multiscaleEntropy, longest: mostForBits, side: lower,
		keys: append(slices.Clone(templateKeys), whole("scales", "1/2/3/4/5", 1, farthest)),
	},
	{
		name: "permutation_entropy", meaning: "how evenly the orders of a few samples occur, from 0 to 1", take: permutationEntropy, side: lower,
		keys: []key{whole("order", "3", 2, entropy.MaxOrder), whole("delay", "1", 1, farthest), word("normalised", "true")},
	},
	{
		name: "dfa", meaning: "the exponent of detrended fluctuations: 0.5 for white noise, 1 for 1/f", take: fluctuation, check: checkBoxes, untested: spectral,
		keys: []key{whole("order", "1", 0, dfa.MaxOrder), whole("boxes", auto, 2, 1e9), word("overlap", "false")},
	},
	{
		name: "band_power", meaning: "the power from one frequency to another", take: bandPower, check: checkBand, untested: spectral,
		keys: []key{{name: "low", usual: "8", high: 1e9}, positive("high", "12"), word("relative", "false", "true"), whole("segment", auto, 8, farthest)},
	},
	{name: "time_reversal_asymmetry", meaning: "the mean cubed step: fast rises against fast falls", keys: []key{whole("lag", "1", 1, farthest)}, take: asymmetry, side: either},
	{
		name: "prediction_error", meaning: "the error of a forecast from like states, over the deviation", take: predictionError, longest: mostForBits, side: lower,
		keys: embedded("6", whole("horizon", auto, 1, farthest), whole("neighbours", "5", 1, 1000), theiler(1), whole("queries", "1000", 1, farthest)),
	},
	{
		name: "correlation_sum", meaning: "the share of pairs of states within a radius", take: correlationSum, longest: mostForPairs, side: higher,
		keys: embedded("3", metricKey, positive("radius_in_sd", "0.5"), positive("radius", ""), theiler(0)),
	},
	{
		name: "correlation_dimension", meaning: "how that share grows with the radius, on a plateau", take: correlationDimension, longest: mostForPairs / 5, untested: notForNoise,
		keys: embedded("4", metricKey, positive("radii", auto), theiler(0)),
	},
	{
		name: "network_transitivity", meaning: "how often two neighbours of a state are neighbours", take: transitivity, check: checkThreshold, longest: recurrence.MaxNodes, side: higher,
		keys: embedded("3", metricKey, rateKey, positive("threshold_in_sd", ""), positive("threshold", "")),
	},
	{
		name: "network_mean_degree", meaning: "the mean number of a state's neighbours", take: meanDegree, longest: mostForPairs, side: higher,
		keys: embedded("3", metricKey, positive("threshold_in_sd", "0.5"), positive("threshold", "")),
	},
	{
		name: "lyapunov_exponent", meaning: "the rate at which neighbours part, where that is steady", take: exponent, longest: mostForPairs, untested: notForNoise,
		keys: embedded("4", theiler(1), whole("horizon", auto, 2, farthest)),
	},
}, rqaKinds())

func (k kind) find(name string) int {
	return slices.IndexFunc(k.keys, func(k key) bool { return k.name == name })
}

func (k kind) sort(s Settings) {
	slices.SortFunc(s, func(a, b Setting) int { return cmp.Compare(k.find(a.Key), k.find(b.Key)) })
}

func (k kind) unitOf(x *neuro.Trajectory, used Settings) string {
	switch {
	case k.name == "lyapunov_exponent":
		return "per " + strings.Replace(strings.Replace(x.TimeUnit(), "steps", "step", 1), "units", "unit", 1)
	case k.name == "band_power" && used.Get("relative") != "true" && x.Unit(0) != "":
		return x.Unit(0) + "²"
	}
	return k.unit
}

// An Entry describes a measure.
type Entry struct {
	Name, Meaning string
	// Defaults has every key. auto follows the data, and an empty one overrules the key before it when it is set.
	Defaults Settings
	// Side is where determinism would put it among surrogates. NoP, unless it is empty, is why it is not tested.
	Side, NoP string
}

// Catalogue describes every measure.
func Catalogue() []Entry {
	return sweep.Column(catalogue, func(k kind) Entry {
		return Entry{k.name, k.meaning, sweep.Column(k.keys, func(k key) Setting { return Setting{k.name, k.usual} }), string(k.side), k.untested}
	})
}

// Names lists the measures.
func Names() []string { return sweep.Column(catalogue, func(k kind) string { return k.name }) }
