package kernels_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestPythonsHabitsGetAdvice(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("xs, x := []float64{1, 2}, 1.5")
	for code, advice := range map[string]string{
		"x = −0.001":                      "Type -",
		"x # a comment":                   "starts with //",
		"fmt.Println('time')":             "double quotes",
		"def f(x):\n\treturn x":           "func f(",
		"while x < 1 {\n}":                "no while",
		"for t in range(3):\n\tx++":       "to count",
		"if x > 1 {\n} elif x < 0 {\n}":   "else if",
		"if x > 1 {\n}\nelse {\n}":        "closing brace",
		"if x > 1 and x < 2 {\n}":         "&&",
		"if x > 1:\n\tx++":                "braces",
		"x ** 2":                          "math.Pow",
		"x ^ 2":                           "no power",
		"True":                            "true, false",
		"float(1)":                        "float64",
		"abs(x)":                          "math.Abs",
		"max(xs)":                         "slices.Max",
		"xs.append(x)":                    "xs = append(",
		"append(xs, x)\nxs":               "xs = append(",
		"xs[-1]":                          "len(xs)-1",
		"for i, v := range xs { x += v }": "Write _",
		"for v := range xs {\n\tif v >= x {\n\t}\n}":                   "for _, v := range xs",
		"func f(w float64) float64 { e := 0; e += w; return 1 }\n%%\n": "Make it with 1.0",
		"n := 0\nfor i := range xs {\n\tn += xs[i]\n}":                 "Make it with 1.0",
	} {
		if r := k.Try(code); r.Failure == nil || !strings.Contains(r.Failure.Value, advice) {
			t.Errorf("%s\ngives %+v, and not %q", code, r.Failure, advice)
		}
	}
	if r := k.Try(`fmt.Println("this and that" x)`); r.Failure == nil || strings.Contains(r.Failure.Value, "&&") {
		t.Errorf("words in a string are taken for code: %+v", r.Failure)
	}
	for code, want := range map[string]bool{"print(xs)": true, `fmt.Println("print(")`: false} {
		if said := fmt.Sprint(k.Run(code).Displays); strings.Contains(said, "as an address") != want {
			t.Errorf("%s says %s", code, said)
		}
	}
}
