package notebook_test

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func withParameters(source string) *ipynb.Notebook {
	return &ipynb.Notebook{Cells: []*ipynb.Cell{{Type: "code", Metadata: wire.Bundle{"tags": []byte(`["parameters"]`)}, Source: ipynb.Text(source)}}}
}

func ExampleSet() {
	n := withParameters("var gain = 0.5 // of the loop")
	fmt.Println(notebook.Set(n, "gain", "2"), n.Cells[0].Source)
	fmt.Println(notebook.Set(n, "gain", "high"))
	fmt.Println(notebook.Set(n, "gian", "2"))
	// Output:
	// <nil> var gain = 2.0 // of the loop
	// parameter gain: it takes a finite number (float64), not "high"
	// there is no parameter "gian": there are gain
}

func TestParametersKeepTheirTypes(t *testing.T) {
	for _, c := range [][3]string{
		{"var p uint64 = 1", "7", "var p uint64 = 7"},
		{"var p = uint64(1)", "7", "var p = uint64(7)"},
		{"const p = 1", "1e6", "const p = 1000000"},
		{"%env A é\nvar (\n\tq, p = `é`, true\n)", "false", "%env A é\nvar (\n\tq, p = `é`, false\n)"},
		{"var p []string", "a, b", `var p []string = []string{"a", "b"}`},
		{"var p = [2]float64{1, 2}", "4,8.5", "var p = [2]float64{4.0, 8.5}"},
		{"var p = 1", "3.0", "var p = 3"},
		{"var p = 1", "010", "var p = 10"},
		{"var p int64", "9007199254740993.0", "var p int64 = 9007199254740993"},
		{"p := 1000 // steps", "5", "p := 5 // steps"},
		{"q, p := `é`, 0.5\nq", "2", "q, p := `é`, 2.0\nq"},
		{"func f() { p := 1 }\nf()\n\nvar p uint8 = 3; p++", "4", "func f() { p := 1 }\nf()\n\nvar p uint8 = 4; p++"},
		{"q := 1\nconst p = 2", "3", "q := 1\nconst p = 3"},
		{"%%time\nq := float32(1)\n%time p := q", "3", "%%time\nq := float32(1)\n%time p := float32(3.0)"},
		{"p := 1\np, q := 2, 3", "5", "line 2 of its cell makes it again"},
		{"p := 1\n\np := `a`", "5", "line 3 of its cell makes it again"},
		{"for p := range 3 { p := 1 }\n{ p := 2 }\nq := func() { p := 3 }", "5", "there are q"},
		{"var q = 1\n%%\np := 1", "5", "there are q"},
		{"var p = 1", "1.0000000000000000001", "a whole number"},
		{"var p = 1", "4/2", "a whole number"},
		{"var p uint64 = 1", "-1", "a whole number from 0 up"},
		{"var p int8", "300", "a whole number (int8)"},
		{"var p = 1", "2.5", "a whole number"},
		{"var p = 1.0", "NaN", "a finite number"},
		{"var p = 1", "os.Exit(1)", "a whole number"},
		{"var p = [2]int{}", "1", "2 values"},
		{"var p = struct{}{}", "1", "only a number"},
	} {
		n := withParameters(c[0])
		if err := notebook.Set(n, "p", c[1]); err != nil && (!strings.Contains(err.Error(), c[2]) || string(n.Cells[0].Source) != c[0]) || err == nil && string(n.Cells[0].Source) != c[2] {
			t.Errorf("%s with %s gave %q, %v; want %s", c[0], c[1], n.Cells[0].Source, err, c[2])
		}
	}
}

func TestATextParameterIsNeverCode(t *testing.T) {
	for _, cell := range []string{"var (\n\tfile = `` // a path\n\tafter = 1\n)", "file := `` // a path\nconst after = 1"} {
		setTexts(t, withParameters(cell))
	}
}

func setTexts(t *testing.T, n *ipynb.Notebook) {
	rng, pieces := rand.New(rand.NewPCG(1, 1)), []string{`"`, "`", `\`, "\n", "\r\n", "%%", "!ls", "/*", "é", "\xff", "\x00", " ", "+f()+"}
	for range 500 {
		text := ""
		for range rng.IntN(6) {
			text += pieces[rng.IntN(len(pieces))]
		}
		if err := notebook.Set(n, "file", text); err != nil {
			t.Fatal(err)
		}
		all := notebook.Parameters(n)
		v, err := types.Eval(token.NewFileSet(), nil, token.NoPos, all[0].Value)
		if err != nil || len(all) != 2 || constant.StringVal(v.Value) != text {
			t.Fatalf("%q became %s", text, n.Cells[0].Source)
		}
	}
}
