package recurrence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Options define the binary plot and the lines that count.
// Set either Threshold or Rate; the other zero values follow pyunicorn's
// conventions, except that its default metric is [Supremum].
type Options struct {
	Metric Metric
	// Threshold is ε: two states recur when their distance is below it, strictly.
	Threshold float64
	// Rate asks instead for the smallest threshold whose recurrence rate is at
	// least this, between 0 and 1.
	Rate float64
	// LMin and VMin are the shortest diagonal and vertical lines that count. 0 means 2.
	LMin, VMin int
	// Theiler clears the cells with |i−j| < Theiler before every measure, and
	// takes them out of RR's denominator. 1 clears the main diagonal alone.
	Theiler int
}

// Measures are the results of RQA. A measure with no lines to work on is 0.
// Lengths are in samples, and entropies in nats.
type Measures struct {
	N     int     // states
	RR    float64 // recurrence rate: the share of cells that are 1
	DET   float64 // determinism: the share of ones off the main diagonal that are on diagonal lines
	L     float64 // mean diagonal line
	Lmax  int     // longest diagonal line, whatever LMin is
	ENTR  float64 // entropy of the diagonal lines' lengths
	LAM   float64 // laminarity: the share of ones that are on vertical lines
	TT    float64 // trapping time: mean vertical line
	Vmax  int     // longest vertical line, whatever VMin is
	VENTR float64 // entropy of the vertical lines' lengths
	W     float64 // mean vertical run of zeros, a measure of recurrence time
	Wmax  int     // longest such run
	WENTR float64 // entropy of their lengths

	// Threshold is the ε that was used, whether given or found.
	Threshold float64 `json:"threshold"`
	// Missing counts the states that recur with nothing because a coordinate is
	// NaN or infinite. They stay in N and in RR's denominator.
	Missing int `json:"missing"`
	// Lines holds the histograms behind the measures.
	Lines Lines `json:"-"`
}

// A Measure is one of the [Measures], for a table.
type Measure struct {
	Name, Meaning string
	Value         float64
}

// List returns the twelve measures, from RR to WENTR.
func (m Measures) List() []Measure {
	return []Measure{
		{"RR", "recurrence rate", m.RR},
		{"DET", "determinism: share of recurrences on diagonal lines", m.DET},
		{"L", "mean diagonal line (samples)", m.L},
		{"Lmax", "longest diagonal line (samples)", float64(m.Lmax)},
		{"ENTR", "entropy of diagonal lengths (nats)", m.ENTR},
		{"LAM", "laminarity: share of recurrences on vertical lines", m.LAM},
		{"TT", "trapping time: mean vertical line (samples)", m.TT},
		{"Vmax", "longest vertical line (samples)", float64(m.Vmax)},
		{"VENTR", "entropy of vertical lengths (nats)", m.VENTR},
		{"W", "mean time between recurrences (samples)", m.W},
		{"Wmax", "longest time between recurrences (samples)", float64(m.Wmax)},
		{"WENTR", "entropy of those times (nats)", m.WENTR},
	}
}

// MaxStates is the length of the longest trajectory that [Quantify] takes.
// Its time grows with the square of the length.
const MaxStates = 10_000_000

// Quantify returns the RQA measures of x, using every core and memory in
// proportion to x. The counts are the same on every processor. Progress
// rises once to its total, through the search for a threshold and the counting.
func Quantify(ctx context.Context, x *neuro.Trajectory, opt Options) (Measures, error) {
	return quantify(ctx, x, opt, fastest(), bandsFor(x.Len()))
}

func quantify(ctx context.Context, x *neuro.Trajectory, opt Options, p path, bands int) (Measures, error) {
	if err := opt.check(x.Len()); err != nil {
		return Measures{}, err
	}
	s, progress := newSpace(x, opt.Metric, p), newMeter(ctx)
	m := Measures{N: x.Len(), Threshold: opt.Threshold, Missing: s.missing}
	var err error
	if opt.Rate > 0 {
		if m.Threshold, err = s.threshold(progress, opt.Rate, opt.Theiler, 1); err != nil {
			return Measures{}, err
		}
	}
	if m.Lines, err = s.lines(progress, opt.Metric.limit(m.Threshold), opt.Theiler, bands); err != nil {
		return Measures{}, err
	}
	diagonal, vertical, white := summarise(m.Lines.Diagonal, opt.LMin), summarise(m.Lines.Vertical, opt.VMin), summarise(m.Lines.White, 1)
	m.RR = vertical.points / cells(m.N, opt.Theiler)
	m.DET, m.L, m.Lmax, m.ENTR = diagonal.share, diagonal.mean, diagonal.longest, diagonal.entropy
	m.LAM, m.TT, m.Vmax, m.VENTR = vertical.share, vertical.mean, vertical.longest, vertical.entropy
	m.W, m.Wmax, m.WENTR = white.mean, white.longest, white.entropy
	return m, nil
}

func (o Options) check(n int) error {
	switch {
	case n == 0:
		return errNoStates
	case n > MaxStates:
		return fmt.Errorf("the trajectory has %d states; the limit is %d, so take a part of it", n, MaxStates)
	case o.Threshold != 0 && o.Rate != 0:
		return errors.New("both a threshold and a recurrence rate are set; choose one")
	case o.LMin < 0 || o.VMin < 0:
		return fmt.Errorf("the shortest lines are %d (diagonal) and %d (vertical); each must be 1 or more", o.LMin, o.VMin)
	case o.Theiler < 0 || o.Theiler >= n:
		return fmt.Errorf("the Theiler window is %d; for %d states it must be from 0 to %d", o.Theiler, n, n-1)
	case o.Rate == 0 && o.Threshold == 0:
		return errors.New("set a threshold above 0, or a recurrence rate above 0 and at most 1")
	case o.Rate == 0:
		return cmp.Or(o.Metric.check(), param.Positive("the threshold", o.Threshold))
	}
	return cmp.Or(checkRate(o.Rate), o.Metric.check())
}

func checkRate(rate float64) error {
	if !(rate > 0 && rate <= 1) {
		return fmt.Errorf("the recurrence rate is %g; it must be above 0 and at most 1 (0.05 is 5%%)", rate)
	}
	return nil
}

// cells returns the number of cells outside the Theiler window.
func cells(n, theiler int) float64 {
	if theiler == 0 {
		return float64(n) * float64(n)
	}
	return float64(n-theiler) * float64(n-theiler+1)
}

type summary struct {
	points, share, mean, entropy float64
	longest                      int
}

func summarise(counts []int64, shortest int) summary {
	if shortest == 0 {
		shortest = 2
	}
	s := summary{longest: max(len(counts)-1, 0)}
	var lines, onLines float64
	for length, count := range counts {
		points := float64(length) * float64(count)
		s.points += points
		if length >= shortest {
			lines, onLines = lines+float64(count), onLines+points
		}
	}
	if lines == 0 {
		return s
	}
	s.share, s.mean = onLines/s.points, onLines/lines
	for _, count := range counts[shortest:] {
		if p := float64(count) / lines; p > 0 {
			s.entropy -= p * math.Log(p)
		}
	}
	return s
}
