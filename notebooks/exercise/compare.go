package exercise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/notebooks/cell"
)

// numbers gives every kind of answer one form.
func numbers[Out Answer](answer Out) (list []float64) {
	switch v := any(answer).(type) {
	case bool:
		if v {
			return []float64{1}
		}
		return []float64{0}
	case int:
		return []float64{float64(v)}
	case float64:
		return []float64{v}
	case []int:
		for _, n := range v {
			list = append(list, float64(n))
		}
	case []float64:
		list = slices.Clone(v) // an attempt may use its memory again
	}
	return list
}

// near allows for another order of arithmetic, which leaves a trace of rounding in place of a 0.
func (t Task[In, Out]) near(a, b float64) bool {
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a == b
	}
	return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= cmp.Or(t.Tolerance, 1e-9)*math.Abs(b)+1e-12
}

func (t Task[In, Out]) same(a, b []float64) bool { return slices.EqualFunc(a, b, t.near) }

// fault says how one wrong result differs from the right one, but not by how much.
func (t Task[In, Out]) fault(result Out, got, want []float64) string {
	if len(got) != len(want) {
		return ", which is too " + cell.Either(len(got) > len(want), "long", "short")
	}
	at := 0
	for t.near(got[at], want[at]) {
		at++
	}
	subject := "which"
	switch any(result).(type) {
	case bool:
		return ""
	case []int, []float64:
		subject = fmt.Sprintf("whose item [%d]", at)
	}
	switch {
	case math.IsNaN(want[at]):
		return ", though there is no such number here"
	case math.IsNaN(got[at]) || math.IsInf(got[at], 0):
		return ", " + subject + " is not a finite number: look for a division by 0, or a root or a logarithm of a number that has none"
	}
	return ", " + subject + " is too " + cell.Either(got[at] > want[at], "high", "low")
}

// pattern looks for one slip of sign, scale or offset behind all the results.
func (t Task[In, Out]) pattern(got, want [][]float64) string {
	if !slices.EqualFunc(got, want, func(a, b []float64) bool { return len(a) == len(b) }) {
		return ""
	}
	g, w := slices.Concat(got...), slices.Concat(want...)
	// Any two values lie on a line, so a pattern needs three.
	if len(slices.Compact(slices.Sorted(slices.Values(w)))) < 3 {
		return ""
	}
	follows := func(rule func(float64) float64) bool {
		return slices.EqualFunc(g, w, func(g, w float64) bool { return t.near(g, rule(w)) })
	}
	at := slices.IndexFunc(w, func(v float64) bool { return v != 0 })
	_, isFloat := any(*new(Out)).(float64)
	factor, offset := g[at]/w[at], g[at]-w[at]
	switch {
	case math.IsNaN(factor) || math.IsInf(factor, 0):
	case isFloat && follows(func(float64) float64 { return 0 }):
		return "It always gives 0. If you divide whole numbers, as in 1/2, Go drops the remainder: write 1.0/2. "
	case follows(func(float64) float64 { return g[0] }):
		return "It gives the same for every input. "
	case follows(func(v float64) float64 { return -v }):
		return "Every result has the right size and the wrong sign. "
	case follows(func(v float64) float64 { return factor * v }):
		return "Every result is off by the same factor. "
	case follows(func(v float64) float64 { return v + offset }):
		return "Every result is off by the same amount. "
	}
	return ""
}
