package recurrence

import "golang.org/x/sys/cpu"

// vectorPaths returns the paths that this processor can run, fastest first.
// GODEBUG=cpu.avx512f=off,cpu.avx2=off hides them.
func vectorPaths() (paths []path) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		paths = append(paths, path{"AVX-512", [3]comparer{euclideanAVX512, manhattanAVX512, supremumAVX512}})
	}
	if cpu.X86.HasAVX2 {
		paths = append(paths, path{"AVX2", [3]comparer{euclideanAVX2, manhattanAVX2, supremumAVX2}})
	}
	return paths
}

//go:noescape
func euclideanAVX512(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func manhattanAVX512(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func supremumAVX512(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func euclideanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func manhattanAVX2(out []uint64, blocks, state []float64, limit float64)

//go:noescape
func supremumAVX2(out []uint64, blocks, state []float64, limit float64)
