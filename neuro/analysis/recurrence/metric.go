// Package recurrence draws and measures the returns of a trajectory to states
// that it has visited (Marwan et al. 2007, doi:10.1016/j.physrep.2006.11.001).
//
// A [Plot] is a binary or graded recurrence matrix, computed as it is read.
// [Quantify] gives the measures of recurrence quantification analysis (RQA).
// Neither holds the N × N matrix. Each sample of a trajectory is one state, so
// embed a single series first: see package embedding.
//
// A state with a NaN or an infinite coordinate recurs with nothing, not even
// itself. docs/recurrence.md states every convention.
package recurrence

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Metric measures the distance between two states. None is divided by the dimension.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota // the root of the summed squares
	Manhattan               // the sum of the absolute differences
	Supremum                // the largest absolute difference
)

var metricNames = []string{"euclidean", "manhattan", "supremum"}

// String returns the metric's name in lower case.
func (m Metric) String() string {
	if m.check() != nil {
		return fmt.Sprintf("Metric(%d)", int(m))
	}
	return metricNames[m]
}

// MarshalText returns the metric's name.
func (m Metric) MarshalText() ([]byte, error) { return []byte(m.String()), m.check() }

// UnmarshalText reads a metric's name, in any letter case.
func (m *Metric) UnmarshalText(name []byte) error {
	i := slices.Index(metricNames, strings.ToLower(string(name)))
	if i < 0 {
		return fmt.Errorf("the metric is %q; it must be euclidean, manhattan or supremum", name)
	}
	*m = Metric(i)
	return nil
}

func (m Metric) check() error {
	if m < Euclidean || m > Supremum {
		return fmt.Errorf("the metric is %d; it must be Euclidean, Manhattan or Supremum", int(m))
	}
	return nil
}

// Distance returns the distance between two states of the same length.
func (m Metric) Distance(a, b []float64) float64 { return m.fromKey(m.key(a, b)) }

// key is the distance without the Euclidean root, so it sorts pairs alike.
func (m Metric) key(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	switch m {
	case Euclidean:
		for k, v := range a {
			// The conversion forbids a fused multiply-add, whose rounding
			// would make counts differ between processors.
			sum += float64((v - b[k]) * (v - b[k]))
		}
	case Manhattan:
		for k, v := range a {
			sum += math.Abs(v - b[k])
		}
	case Supremum:
		for k, v := range a {
			sum = max(sum, math.Abs(v-b[k]))
		}
	}
	return sum
}

// A pair is two samples of a trajectory.
type pair struct{ i, j int32 }

// keys is key for many pairs of finite states, which have dim coordinates each in data.
func (m Metric) keys(out, data []float64, dim int, pairs []pair) {
	out = out[:len(pairs)]
	clear(out)
	for k := range dim {
		column := data[k:]
		switch m {
		case Euclidean:
			for n, p := range pairs {
				d := column[int(p.i)*dim] - column[int(p.j)*dim]
				out[n] += float64(d * d)
			}
		case Manhattan:
			for n, p := range pairs {
				out[n] += math.Abs(column[int(p.i)*dim] - column[int(p.j)*dim])
			}
		case Supremum:
			for n, p := range pairs {
				d := column[int(p.i)*dim] - column[int(p.j)*dim]
				out[n] = math.Float64frombits(max(keyBits(out[n]), keyBits(d)&^(1<<63)))
			}
		}
	}
}

func (m Metric) fromKey(key float64) float64 {
	if m == Euclidean {
		return math.Sqrt(key)
	}
	return key
}

// limit returns the key below which, to the last bit, distances are below threshold.
func (m Metric) limit(threshold float64) float64 {
	if m != Euclidean {
		return threshold
	}
	key := threshold * threshold
	for key > 0 && math.Sqrt(key) >= threshold {
		key = math.Nextafter(key, 0)
	}
	for math.Sqrt(key) < threshold {
		key = above(key)
	}
	return key
}

func above(v float64) float64 { return math.Nextafter(v, math.Inf(1)) }

func finite(state []float64) bool {
	for _, v := range state {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}

// keyBits sorts keys as they do, since none is negative.
func keyBits(key float64) uint64 { return math.Float64bits(key) }
