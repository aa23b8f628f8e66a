package kset

import (
	"golang.org/x/sys/cpu"
	"gonum.org/v1/gonum/mat"
)

var hasWide = cpu.X86.HasAVX

// applyWide does the first values, four at a time, and returns how many it did.
func (s *sigmoid) applyWide(out, in []float64) int {
	n := len(in) &^ (lanes - 1)
	if n == 0 || !hasWide {
		return 0
	}
	sigmoidAVX(s, &[3]float64{lowest, piecesPerUnit, pieces - 1}, &out[:n][0], &in[0], n)
	return n
}

// multiplyWide does the first rows, four at a time, and returns how many it did.
func multiplyWide(out []float64, m *mat.Dense, x []float64) int {
	raw, rows := m.RawMatrix(), len(out)&^(lanes-1)
	if rows == 0 || !hasWide || raw.Rows != len(out) || raw.Cols != len(x) {
		return 0
	}
	multiplyAVX(&out[0], &raw.Data[:(rows-1)*raw.Stride+len(x)][0], &x[0], rows, len(x), raw.Stride)
	return rows
}

// stageWide is one stage for all the nodes. The first starts from x0 and v0.
func (s *Simulation) stageWide(k *stage, first bool) {
	w := s.wide
	stageAVX(k, first, len(w.x0), &w.terms[0], &w.values[0], &s.early[0], &s.late[0],
		&w.x0[0], &w.v0[0], &s.x[0], &s.v[0], &s.sumX[0], &s.sumV[0])
}

//go:noescape
func sigmoidAVX(s *sigmoid, scale *[3]float64, out, in *float64, n int)

//go:noescape
func multiplyAVX(out, m, x *float64, rows, cols, stride int)

//go:noescape
func stageAVX(k *stage, first bool, n int, terms *term, values, early, late, x0, v0, x, v, sumX, sumV *float64)
