// Package exponent has the fast exponential that solvers and analyses share.
package exponent

import "math"

// Exp is [math.Exp] to within two units of the last digit, in under half the time.
func Exp(x float64) float64 {
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	// With x = (k/128)·ln 2 + r, it is a power of two, times an entry of the table, times a short series in r.
	// Adding the shift rounds k to a whole number, and leaves it in the last bits.
	const shift, high = 0x1.8p52, 0x1.62e42fefap-8
	const low = math.Ln2/128 - high
	shifted := x*(128/math.Ln2) + shift
	bits, k := math.Float64bits(shifted), shifted-shift
	r := x - k*high - k*low
	scale, square := math.Float64frombits(roots[bits%128]+bits>>7<<52), r*r
	return scale + scale*(r+square*(1.0/2+r*(1.0/6))+square*square*(1.0/24+r*(1.0/120)))
}

// roots has the bits of 2^(j/128).
var roots = func() (table [128]uint64) {
	for j := range table {
		table[j] = math.Float64bits(math.Exp2(float64(j) / 128))
	}
	return table
}()
