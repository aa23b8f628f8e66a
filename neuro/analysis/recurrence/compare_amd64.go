package recurrence

import "golang.org/x/sys/cpu"

// vectorPaths returns the paths that this processor can run, fastest first.
// GODEBUG=cpu.avx2=off hides them.
func vectorPaths() []path {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasBMI1 || !cpu.X86.HasPOPCNT {
		return nil
	}
	return []path{{"AVX2", [3]comparer{euclideanAVX2, manhattanAVX2, supremumAVX2}, positionsBMI}}
}

//go:noescape
func euclideanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func manhattanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func supremumAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func positionsBMI(buf []int32, words []uint64) (n int)
