package recurrence

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// threshold returns the smallest ε whose recurrence rate is at least rate.
//
// That is an order statistic of the N²/2 distances, found exactly without
// holding them: counting passes narrow a bracket, helped by a sample, until the
// pairs inside it are few enough to sort.
func (s *space) threshold(ctx context.Context, rate float64, theiler int) (float64, error) {
	ctx = sweep.WithProgress(ctx, nil)
	n, gap := s.x.Len(), max(theiler, 1)
	// The factor keeps a product such as 0.07 × 100 from rounding up past a whole number.
	ones := math.Ceil(rate * cells(n, theiler) * (1 - 1e-15))
	if theiler == 0 {
		ones -= float64(n - s.missing)
	}
	rank := int64(math.Ceil(ones / 2))
	if rank <= 0 {
		return math.SmallestNonzeroFloat64, nil
	}

	low, high := 0.0, math.Inf(1)
	underLow, underHigh := int64(0), int64(cells(n, gap)/2)
	if s.missing > 0 {
		var err error
		if underHigh, err = s.countPairs(ctx, high, gap); err != nil {
			return 0, err
		}
	}
	if rank > underHigh {
		return 0, fmt.Errorf("no threshold gives a recurrence rate of %g, because %d of the %d states have missing values", rate, s.missing, n)
	}
	guesses := s.guess(float64(rank)/float64(underHigh), gap)
	few, aims := int64(min(64*n, 1<<20)), 4
	for underHigh-underLow > few {
		if above(low) == high { // all the pairs in the bracket tie
			return above(s.metric.fromKey(low)), nil
		}
		pivot := math.Float64frombits((math.Float64bits(low) + math.Float64bits(high)) / 2)
		if i := slices.IndexFunc(guesses, func(g float64) bool { return low < g && g < high }); i >= 0 {
			pivot = guesses[i]
		} else if aimed := aim(low, high, rank-underLow, underHigh-rank, few/3); aims > 0 && low < aimed && aimed < high {
			pivot, aims = aimed, aims-1 // ties can defeat aiming, and never halving
		}
		under, err := s.countPairs(ctx, pivot, gap)
		if err != nil {
			return 0, err
		}
		if under < rank {
			low, underLow = pivot, under
		} else {
			high, underHigh = pivot, under
		}
	}
	keys, err := s.keysBetween(ctx, low, high, gap)
	if err != nil {
		return 0, err
	}
	if rank-underLow > int64(len(keys)) {
		return 0, fmt.Errorf("no threshold gives a recurrence rate of %g, because distances overflow; rescale the data", rate)
	}
	slices.Sort(keys)
	return above(s.metric.fromKey(keys[rank-underLow-1])), nil
}

// aim returns a key that should bring the bracket's further end to within margin
// pairs of the one sought, as pairs lie about evenly in a narrow bracket.
func aim(low, high float64, before, after, margin int64) float64 {
	if before > after {
		margin = -margin
	}
	return low + (high-low)*float64(before+margin)/float64(before+after)
}

// guess returns keys that probably bracket quantile q. They affect only speed.
func (s *space) guess(q float64, gap int) []float64 {
	n, rng := s.x.Len(), neuro.Rand(0)
	var keys []float64
	for range min(8*n, 1<<18) {
		if i, j := rng.IntN(n), rng.IntN(n); max(i-j, j-i) >= gap && s.isValid(i) && s.isValid(j) {
			keys = append(keys, s.metric.key(s.x.Row(i), s.x.Row(j)))
		}
	}
	if len(keys) == 0 {
		return nil
	}
	slices.Sort(keys)
	at := func(q float64) float64 { return keys[min(max(int(q*float64(len(keys))), 0), len(keys)-1)] }
	margin := 3 * math.Sqrt(q*(1-q)/float64(len(keys)))
	guesses := []float64{at(q - margin), above(at(q + margin))}
	if at(q) == at(q-margin/4) || at(q) == at(q+margin/4) { // quantised data
		guesses = append(guesses, at(q), above(at(q)))
	}
	return guesses
}

// pairRows is the number of rows in one piece of a pass over the pairs.
const pairRows = 8 * batchRows

// eachUpperRow calls visit with rows of one piece of the plot, from word left
// on, cleared except for the columns j ≥ i + gap.
func (s *space) eachUpperRow(piece int, limit float64, gap int, visit func(i, left int, row []uint64)) {
	batch := s.newBatch()
	for top := piece * pairRows; top < min((piece+1)*pairRows, s.x.Len()); top += batchRows {
		left := top / wordBits
		s.fill(batch, top, left, limit)
		for r, row := range batch {
			clearBits(row, left*wordBits, top+r+gap)
			visit(top+r, left, row[left:])
		}
	}
}

func (s *space) countPairs(ctx context.Context, limit float64, gap int) (total int64, err error) {
	counts, err := sweep.Map(ctx, s.x.Len()/pairRows+1, func(piece int) (count int64, _ error) {
		s.eachUpperRow(piece, limit, gap, func(_, _ int, row []uint64) {
			for _, word := range row {
				count += int64(bits.OnesCount64(word))
			}
		})
		return count, nil
	})
	for _, count := range counts {
		total += count
	}
	return total, err
}

// keysBetween returns the keys of the pairs with low ≤ key < high.
func (s *space) keysBetween(ctx context.Context, low, high float64, gap int) ([]float64, error) {
	pieces, err := sweep.Map(ctx, s.x.Len()/pairRows+1, func(piece int) (keys []float64, _ error) {
		nearer := s.newBatch()
		s.eachUpperRow(piece, high, gap, func(i, left int, row []uint64) {
			if i%batchRows == 0 {
				s.fill(nearer, i, left, low)
			}
			for w, word := range row {
				for word &^= nearer[i%batchRows][left+w]; word != 0; word &= word - 1 {
					j := (left+w)*wordBits + bits.TrailingZeros64(word)
					keys = append(keys, s.metric.key(s.x.Row(i), s.x.Row(j)))
				}
			}
		})
		return keys, nil
	})
	return slices.Concat(pieces...), err
}
