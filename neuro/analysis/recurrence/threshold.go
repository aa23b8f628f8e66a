package recurrence

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
)

// Threshold returns the smallest threshold whose recurrence rate is at least
// rate: that which [Quantify] finds for [Options.Rate], without the measures.
func Threshold(ctx context.Context, x *neuro.Trajectory, metric Metric, rate float64, theiler int) (float64, error) {
	if err := checkRate(rate); err != nil {
		return 0, err
	}
	if err := (Options{Metric: metric, Rate: rate, Theiler: theiler}).check(x.Len()); err != nil {
		return 0, err
	}
	m := newMeter(ctx)
	threshold, err := newSpace(x, metric, fastest()).threshold(m, rate, theiler, 0.05)
	if err != nil {
		return 0, err
	}
	return threshold, m.finish()
}

// threshold returns the smallest ε whose recurrence rate is at least rate.
// after is the work that will follow, where counting the lines is 1.
func (s *space) threshold(m *meter, rate float64, theiler int, after float64) (float64, error) {
	n := s.x.Len()
	// The factor keeps a product such as 0.07 × 100 from rounding up past a whole number.
	ones := math.Ceil(rate * cells(n, theiler) * (1 - 1e-15))
	if theiler == 0 {
		ones -= float64(n - s.missing)
	}
	rank := int64(math.Ceil(ones / 2))
	if rank <= 0 {
		return math.SmallestNonzeroFloat64, nil
	}
	c := newCensus(s, theiler)
	if rank > c.all {
		return 0, fmt.Errorf("no threshold gives a recurrence rate of %g, because %d of the %d states have missing values", rate, s.missing, n)
	}
	key, err := (&search{census: c, meter: m, after: after, rank: rank, room: int64(max(1<<20, 16*n))}).run()
	if err != nil {
		return 0, err
	}
	if math.IsInf(key, 1) {
		return 0, fmt.Errorf("no threshold gives a recurrence rate of %g, because distances overflow; rescale the data", rate)
	}
	return above(s.metric.fromKey(key)), nil
}

// A search finds an order statistic of the N²/2 keys exactly, without holding them.
//
// A sample suggests a narrow bracket, and one pass counts the keys below it and
// lists those within. Where they would be too many, or the sample has misled,
// counting passes narrow the bracket first.
type search struct {
	*census
	meter *meter
	after float64
	// rank counts from 1. room is the number of keys that may be listed.
	rank, room int64
	// The key lies from low to below high, and so many keys are below each.
	low, high           float64
	underLow, underHigh int64
}

// run returns the key, or infinity if it overflows.
func (s *search) run() (float64, error) {
	s.high, s.underHigh = math.Inf(1), s.all
	guess, err := s.guess()
	if err != nil {
		return 0, err
	}
	// Listing a key takes about as long as counting 200 pairs twice.
	if guess.inside <= s.room && (!guess.tied || guess.inside < s.underHigh/200) {
		if key, found, err := s.list(guess.low, guess.high, guess.inside); found || err != nil {
			return key, err
		}
	}
	pivots := []float64{guess.middle, guess.low, guess.high}
	if guess.tied {
		pivots = slices.Insert(pivots, 1, above(guess.middle))
	}
	few := min(s.room, int64(64*len(s.inTime.order)))
	for aims, passes := 4, 3.0; above(s.low) != s.high; passes = max(passes-1, 2) { // or else all in the bracket tie
		if inside := s.underHigh - s.underLow; inside <= few {
			key, found, err := s.list(s.low, s.high, inside)
			if !found {
				key = math.Inf(1)
			}
			return key, err
		}
		pivot := math.Float64frombits((keyBits(s.low) + keyBits(s.high)) / 2)
		if i := slices.IndexFunc(pivots, s.holds); i >= 0 {
			pivot = pivots[i]
		} else if aimed := s.aim(few / 3); aims > 0 && s.holds(aimed) {
			pivot, aims = aimed, aims-1 // ties can defeat aiming, and never halving
		}
		found, err := s.pass(s.meter, s.share(passes+1), pivot, pivot, 0)
		if err != nil {
			return 0, err
		}
		s.narrow(pivot, found.under)
	}
	if s.low == math.MaxFloat64 {
		return s.high, nil
	}
	return s.low, nil
}

func (s *search) holds(key float64) bool { return s.low < key && key < s.high }

// narrow takes in that so many keys are below a pivot.
func (s *search) narrow(pivot float64, under int64) {
	switch {
	case !s.holds(pivot):
	case under < s.rank:
		s.low, s.underLow = pivot, under
	default:
		s.high, s.underHigh = pivot, under
	}
}

// list looks for the key among those from low to below high, of which it expects so many.
func (s *search) list(low, high float64, expected int64) (key float64, found bool, err error) {
	h, err := s.pass(s.meter, s.share(1), low, high, int(expected+expected/4+64))
	if err != nil {
		return 0, false, err
	}
	if k := s.rank - h.under; k > 0 && k <= h.inside && h.inside == int64(len(h.keys)) {
		return nth(h.keys, int(k-1)), true, nil
	}
	s.narrow(low, h.under)
	s.narrow(high, h.under+h.inside)
	return 0, false, nil
}

// aim returns a key that should bring the bracket's further end to within margin
// pairs of the one sought, as pairs lie about evenly in a narrow bracket.
func (s *search) aim(margin int64) float64 {
	before, after := s.rank-s.underLow, s.underHigh-s.rank
	if before > after {
		margin = -margin
	}
	return s.low + (s.high-s.low)*float64(before+margin)/float64(before+after)
}

// share gives the part of the time left that the first of so many passes should take.
func (s *search) share(passes float64) func(visited float64) float64 {
	// Counting the lines takes about as long as the distances in 6 dimensions.
	dim := float64(s.inTime.grid.dim)
	return func(visited float64) float64 {
		cost := visited*dim/(dim+6) + 0.2/passes
		return cost / (passes*cost + s.after)
	}
}
