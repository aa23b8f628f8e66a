package nds

import "golang.org/x/sys/cpu"

// applyWide does the first neurons, eight at a time, and returns how many it did.
func (k *flow) applyWide(x, y, u, next []float64, above []byte) int {
	n := len(x) &^ 7
	if n == 0 || !cpu.X86.HasAVX {
		return 0
	}
	flowAVX(k, n, &x[0], &y[:n][0], &u[:n][0], &next[:n][0], &above[:n/8][0])
	return n
}

//go:noescape
func flowAVX(k *flow, n int, x, y, u, next *float64, above *byte)
