//go:build !amd64

package kset

import "gonum.org/v1/gonum/mat"

// hasWide is false, so the portable loops do everything.
var hasWide = false

func (*sigmoid) applyWide(_, _ []float64) int { return 0 }

func multiplyWide([]float64, *mat.Dense, []float64) int { return 0 }

func (*Simulation) stageWide(*stage, bool) {}
