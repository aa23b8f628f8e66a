package recurrence

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// vectorPaths returns the paths that this processor can run, fastest first.
// GODEBUG=cpu.avx2=off hides them, and cpu.avx512bw=off the first.
func vectorPaths() []path {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasPOPCNT {
		return nil
	}
	narrow := path{
		"AVX2",
		[3]comparer{euclideanAVX2, manhattanAVX2, supremumAVX2},
		[3]screener{screenEuclideanAVX2, screenManhattanAVX2, screenSupremumAVX2},
		listEdgesAVX2,
	}
	if !cpu.X86.HasAVX512BW {
		return []path{narrow}
	}
	wide := narrow
	wide.name, wide.screen = "AVX-512", [3]screener{screenEuclideanAVX512, screenManhattanAVX512, screenSupremumAVX512}
	if cpu.X86.HasAVX512VBMI2 {
		wide.edges = listEdgesAVX512
	}
	return []path{wide, narrow}
}

// setBits lists the set bits of each byte, lowest first.
var setBits = func() (table [256][8]uint8) {
	for b := range table {
		for k, rest := 0, uint8(b); rest != 0; k, rest = k+1, rest&(rest-1) {
			table[b][k] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

func listEdgesAVX2(f *edgeFinder, row, above []uint64) (down, along, diagonal int) {
	return edgesAVX2(&f.lists, f.bytes, f.changes, row, above, &setBits)
}

var columnsOfWord = func() (columns [wordBits]uint8) {
	for b := range columns {
		columns[b] = uint8(b)
	}
	return columns
}()

func listEdgesAVX512(f *edgeFinder, row, above []uint64) (down, along, diagonal int) {
	return edgesAVX512(&f.lists, f.bytes, f.changes, row, above, &columnsOfWord)
}

//go:noescape
func edgesAVX512(lists *[3][]int32, bytes []int32, changes, row, above []uint64, table *[wordBits]uint8) (down, along, diagonal int)

//go:noescape
func edgesAVX2(lists *[3][]int32, bytes []int32, changes, row, above []uint64, table *[256][8]uint8) (down, along, diagonal int)

//go:noescape
func euclideanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func screenEuclideanAVX2(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

//go:noescape
func screenEuclideanAVX512(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

//go:noescape
func manhattanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func screenManhattanAVX2(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

//go:noescape
func screenManhattanAVX512(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

//go:noescape
func supremumAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func screenSupremumAVX2(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int

//go:noescape
func screenSupremumAVX512(near []uint64, doubts []doubt, blocks []int16, state []uint32, sure, possible uint16) int
