package spec

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
)

// Values are a series' numbers. In JSON a value that is not finite is null,
// and the others keep six digits beyond those that they all share.
type Values []float64

var missing = math.NaN()

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Digits returns how many significant digits tell the values apart.
func (vs Values) Digits() int {
	var e extent
	e.add(vs...)
	if e.Span() == 0 {
		return 7
	}
	shared := math.Ceil(math.Log10(max(-e.Min, e.Max) / e.Span()))
	return 6 + int(min(max(shared, 0), 11))
}

// AppendNumber appends v as JSON, with the given significant digits.
// Whole numbers stay exact.
func AppendNumber(b []byte, v float64, digits int) []byte {
	switch {
	case !finite(v):
		return append(b, "null"...)
	case v == math.Trunc(v) && math.Abs(v) < 1e15:
		return strconv.AppendInt(b, int64(v), 10)
	}
	return strconv.AppendFloat(b, v, 'g', digits, 64)
}

// MarshalJSON implements [json.Marshaler].
func (vs Values) MarshalJSON() ([]byte, error) {
	digits := vs.Digits()
	b := append(make([]byte, 0, 8*len(vs)+2), '[')
	for i, v := range vs {
		if i > 0 {
			b = append(b, ',')
		}
		b = AppendNumber(b, v, digits)
	}
	return append(b, ']'), nil
}

// UnmarshalJSON implements [json.Unmarshaler].
func (vs *Values) UnmarshalJSON(b []byte) error {
	var read []*float64
	if err := json.Unmarshal(b, &read); err != nil {
		return err
	}
	*vs = make(Values, len(read))
	for i, v := range read {
		(*vs)[i] = math.NaN()
		if v != nil {
			(*vs)[i] = *v
		}
	}
	return nil
}

// Rising reports whether no value is less than the one before it, or missing.
func (vs Values) Rising() bool {
	for i := 1; i < len(vs); i++ {
		if !(vs[i] >= vs[i-1]) {
			return false
		}
	}
	return true
}

// Whole reports whether every finite value is a whole number.
func (vs Values) Whole() bool {
	return !slices.ContainsFunc(vs, func(v float64) bool { return finite(v) && v != math.Trunc(v) })
}

// Bounds returns the range of the finite values, and whether there are any.
func (vs Values) Bounds() (Range, bool) {
	var e extent
	e.add(vs...)
	return e.Range, e.seen
}

// An extent grows to hold the finite values that it is given.
type extent struct {
	Range
	seen bool
	// positive leaves out what a logarithmic axis cannot show.
	positive bool
}

func (e *extent) add(vs ...float64) {
	for _, v := range vs {
		switch {
		case v > e.Min && v < e.Max: // as nearly all are
		case !finite(v) || e.positive && v <= 0:
		case !e.seen:
			e.Min, e.Max, e.seen = v, v, true
		case v < e.Min:
			e.Min = v
		case v > e.Max:
			e.Max = v
		}
	}
}

// RoundUp returns the least of 1, 2 and 5 times a power of ten that is at least v.
func RoundUp(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= v {
			return m * power
		}
	}
	return 10 * power
}
