package percolation

import "github.com/neurolab-go/neurolab/neuro"

// Band starts with the first so many rows active, right round the torus.
func Band(rows int) Start { return band(rows).active }

type band int

func (b band) active(_, y int) bool { return y < int(b) }

// Strewn starts a lattice of this side with as many active sites as a [Band] of so many rows has, at random places.
func Strewn(rows, side int, seed uint64) Start {
	side = min(max(side, 0), longestSide) // any other is refused when the lattice is run
	return strewn{rows * side, side, neuro.Rand(seed).Perm(side * side)}.active
}

type strewn struct {
	count, side int
	order       []int
}

func (s strewn) active(x, y int) bool {
	return x < s.side && y < s.side && s.order[s.side*y+x] < s.count
}
