//go:build !amd64

package nds

// applyWide leaves every neuron to the portable loop.
func (*flow) applyWide(_, _, _, _ []float64, _ []byte) int { return 0 }
