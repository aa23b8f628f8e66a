package entropy

import (
	"context"
	"math/bits"
	"slices"

	"github.com/neurolab-go/neurolab/neuro/internal/order"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A matcher compares one template with 64 others in a few instructions.
//
// The samples that match a given one are a range of ranks. So for a tile of templates, and each of
// their coordinates, it tabulates as bits which of them are below each rank, and the exclusive or of
// two entries is that range. Templates are sorted by their first sample, so a tile meets only its neighbours.
type matcher struct {
	width, ranks int
	// coordinates has width of them for each template with no missing value, in that order.
	coordinates []coordinate
}

// A coordinate is a sample's rank, and the ranks from low up to high that match it.
type coordinate struct{ rank, low, high int32 }

const (
	tileWords = 8
	tileSize  = 64 * tileWords
)

func newMatcher(x []float64, s Sample) *matcher {
	sorted, samples := order.Of(x), make([]coordinate, len(x))
	values := make([]float64, len(sorted))
	for k, t := range sorted {
		values[k] = x[t]
	}
	low, high := 0, 0
	for k, v := range values {
		for v-values[low] >= s.R {
			low++
		}
		for high < len(values) && values[high]-v < s.R {
			high++
		}
		samples[sorted[k]] = coordinate{int32(k), int32(low), int32(high)}
	}
	m := &matcher{width: s.M + 1, ranks: len(sorted), coordinates: make([]coordinate, 0, (s.M+1)*len(sorted))}
	for _, start := range sorted {
		had := len(m.coordinates)
		for t := int(start); t < len(x) && len(m.coordinates) < had+m.width && series.Known(x[t]); t += s.Delay {
			m.coordinates = append(m.coordinates, samples[t])
		}
		if len(m.coordinates) < had+m.width {
			m.coordinates = m.coordinates[:had]
		}
	}
	return m
}

func (m *matcher) count(ctx context.Context) (total Matches, err error) {
	tables, templates := make([]table, m.width), len(m.coordinates)/m.width
	for k := range tables {
		tables[k].below = make([]uint16, m.ranks+1)
	}
	part := func(from, to int) []coordinate { return m.coordinates[from*m.width : to*m.width] }
	for from, first := 0, 0; from < templates; from += tileSize {
		to := min(from+tileSize, templates)
		for k := range tables {
			tables[k].load(part(from, to)[k:], m.width)
		}
		for m.coordinates[first*m.width].high <= m.coordinates[from*m.width].rank {
			first++
		}
		before, among, self := compare(tables, part(first, from)), compare(tables, part(from, to)), int64(to-from)
		total.A += before.A + (among.A-self)/2
		total.B += before.B + (among.B-self)/2
		if err := sweep.Report(ctx, to, templates); err != nil {
			return Matches{}, err
		}
	}
	return total, nil
}

// A table is one coordinate of a tile.
type table struct {
	// below[r] counts the tile's templates under rank r, and lowest[n] has the bits of its n lowest.
	below  []uint16
	lowest [tileSize + 1][tileWords]uint64
}

// load takes every stride-th of the coordinates.
func (t *table) load(coordinates []coordinate, stride int) {
	var buffer [tileSize]uint64
	ranked := buffer[:0]
	for i := 0; i < len(coordinates); i += stride {
		ranked = append(ranked, uint64(coordinates[i].rank)*tileSize+uint64(len(ranked)))
	}
	slices.Sort(ranked)
	filled := 0
	for n, key := range ranked {
		next, template := int(key/tileSize)+1, key%tileSize
		fill(t.below[filled:next], uint16(n))
		filled, t.lowest[n+1] = next, t.lowest[n]
		t.lowest[n+1][template/64] |= 1 << (template % 64)
	}
	fill(t.below[filled:], uint16(len(ranked)))
}

func fill(counts []uint16, n uint16) {
	for i := range counts[:min(len(counts), 32)] {
		counts[i] = n
	}
	for done := 32; done < len(counts); done *= 2 {
		copy(counts[done:], counts[:done])
	}
}

// compare counts the matches of some templates with the tile's.
func compare(tables []table, templates []coordinate) Matches {
	var a, b int
	for ; len(templates) > 0; templates = templates[len(tables):] {
		// Eight named words stay in registers, where an array would not.
		const all = ^uint64(0)
		w0, w1, w2, w3, w4, w5, w6, w7 := all, all, all, all, all, all, all, all
		for k, c := range templates[:len(tables)] {
			if k == len(tables)-1 {
				b += ones(w0, w1, w2, w3) + ones(w4, w5, w6, w7)
			}
			t := &tables[k]
			low, high := &t.lowest[t.below[c.low]], &t.lowest[t.below[c.high]]
			w0, w1, w2, w3 = w0&(low[0]^high[0]), w1&(low[1]^high[1]), w2&(low[2]^high[2]), w3&(low[3]^high[3])
			w4, w5, w6, w7 = w4&(low[4]^high[4]), w5&(low[5]^high[5]), w6&(low[6]^high[6]), w7&(low[7]^high[7])
		}
		a += ones(w0, w1, w2, w3) + ones(w4, w5, w6, w7)
	}
	return Matches{A: int64(a), B: int64(b)}
}

func ones(a, b, c, d uint64) int {
	return bits.OnesCount64(a) + bits.OnesCount64(b) + bits.OnesCount64(c) + bits.OnesCount64(d)
}
