// Package order sorts the samples of a series, in a few passes over them.
package order

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// A Sorter keeps its memory from one series to the next. Its zero value is ready.
type Sorter struct {
	keyed, spare []uint64
	places       []int32
}

// Of returns the places of the finite values, from the smallest up. Of equal ones the earlier comes first.
func Of(values []float64) []int32 { return new(Sorter).Of(values) }

// Of is [Of], whose result lasts until the next call.
func (s *Sorter) Of(values []float64) []int32 {
	if len(values) < few {
		return s.compare(values)
	}
	const digit, passes = 11, 3
	var counts [passes][1 << digit]int32
	s.keyed = slices.Grow(s.keyed[:0], len(values))
	origin := math.NaN()
	for i, v := range values {
		if !series.Known(v) {
			continue
		}
		if len(s.keyed) == 0 {
			origin = v // an offset would use up the key's few digits
		}
		// Rounding to 32 bits never reverses two values. Adding 0 makes −0 and 0 one key.
		key := math.Float32bits(float32(v-origin) + 0)
		key ^= uint32(int32(key)>>31) | 1<<31
		s.keyed = append(s.keyed, uint64(key)<<32|uint64(i))
		counts[0][key%(1<<digit)]++
		counts[1][key>>digit%(1<<digit)]++
		counts[2][key>>(2*digit)]++
	}
	n := len(s.keyed)
	s.spare, s.places = slices.Grow(s.spare[:0], n)[:n], slices.Grow(s.places[:0], n)[:n]
	for pass := range counts {
		next, sum := &counts[pass], int32(0)
		for d, count := range next {
			next[d], sum = sum, sum+count
		}
		shift, to := uint(32+pass*digit)&63, s.spare
		for _, k := range s.keyed {
			d := k >> shift % (1 << digit)
			to[next[d]] = k
			next[d]++
		}
		s.keyed, s.spare = s.spare, s.keyed
	}
	from, sorted := 0, true
	for i, k := range s.keyed {
		s.places[i] = int32(k)
		if i+1 < n && s.keyed[i+1]>>32 == k>>32 {
			sorted = sorted && values[int32(k)] <= values[int32(s.keyed[i+1])]
			continue
		}
		if !sorted {
			sortPlaces(s.places[from:i+1], values)
		}
		from, sorted = i+1, true
	}
	return s.places
}

// Ties yields the bounds, within the places that [Of] gives, of each run of equal values.
func Ties(values []float64, places []int32) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from, to := 0, 0; from < len(places); from = to {
			for to < len(places) && values[places[to]] == values[places[from]] {
				to++
			}
			if !yield(from, to) {
				return
			}
		}
	}
}

// few is the length below which comparing is faster than clearing the counts.
const few = 100

func (s *Sorter) compare(values []float64) []int32 {
	s.places = s.places[:0]
	for i, v := range values {
		if series.Known(v) {
			s.places = append(s.places, int32(i))
		}
	}
	sortPlaces(s.places, values)
	return s.places
}

func sortPlaces(places []int32, values []float64) {
	slices.SortFunc(places, func(a, b int32) int { return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b)) })
}
