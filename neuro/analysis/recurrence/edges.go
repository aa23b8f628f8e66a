package recurrence

import "math/bits"

// An edgeLister writes to f.lists the columns where a cell of row differs from
// that above it, from that to its left, and from that above and to the left. It
// returns their numbers. Both rows are the ends of rows from newRows.
type edgeLister func(f *edgeFinder, row, above []uint64) (down, along, diagonal int)

// An edgeFinder holds the room that listing the edges of a row needs.
type edgeFinder struct {
	list  edgeLister
	lists [3][]int32
	// The vector paths work in these.
	bytes   []int32
	changes []uint64
}

// spareWords of zeros follow each row, as the vector paths read whole registers.
const spareWords = 8

func newRows(n, words int) [][]uint64 {
	rows, all := make([][]uint64, n), make([]uint64, n*(words+spareWords))
	for r := range rows {
		rows[r] = all[r*(words+spareWords):][:words]
	}
	return rows
}

func newEdgeFinder(p path, words int) *edgeFinder {
	words += 2 * spareWords
	f := &edgeFinder{list: p.edges, bytes: make([]int32, 8*words), changes: make([]uint64, 3*words)}
	for k := range f.lists {
		f.lists[k] = make([]int32, words*wordBits)
	}
	return f
}

// find returns the edges in the upper triangle, given the column of the main
// diagonal. They last until the next call.
func (f *edgeFinder) find(row, above []uint64, column int32) (down, along, diagonal []int32) {
	a, b, c := f.list(f, row, above)
	return since(f.lists[0][:a], column), since(f.lists[1][:b], column+1), since(f.lists[2][:c], column+1)
}

func since(edges []int32, column int32) []int32 {
	for len(edges) > 0 && edges[0] < column {
		edges = edges[1:]
	}
	return edges
}

func listEdges(f *edgeFinder, row, above []uint64) (down, along, diagonal int) {
	return differences(f.lists[0], row, above, 0), differences(f.lists[1], row, row, 1), differences(f.lists[2], row, above, 1)
}

// differences lists where a differs from b moved right by 0 or 1. It writes four
// at a time, wanted or not, which spares a branch that no processor can predict.
func differences(list []int32, a, b []uint64, shift uint64) (n int) {
	carry := uint64(0)
	for w, other := range b[:len(a)] {
		word := a[w] ^ (other<<(shift&1) | carry)
		carry = other >> 63 & shift
		base, at := int32(w*wordBits), n
		n += bits.OnesCount64(word)
		for {
			out := (*[4]int32)(list[at:])
			out[0], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[1], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[2], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			out[3], word = base+int32(bits.TrailingZeros64(word)), word&(word-1)
			if at += 4; word == 0 {
				break
			}
		}
	}
	return n
}
