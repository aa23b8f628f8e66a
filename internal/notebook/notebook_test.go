package notebook_test

import (
	"encoding/json"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func withParameters(source string) *notebook.Notebook {
	return &notebook.Notebook{Cells: []*notebook.Cell{{Type: "code", Metadata: wire.Bundle{"tags": []byte(`["parameters"]`)}, Source: notebook.Text(source)}}}
}

func ExampleNotebook_Set() {
	n := withParameters("var gain = 0.5 // of the loop")
	fmt.Println(n.Set("gain", "2"), n.Cells[0].Source)
	fmt.Println(n.Set("gain", "high"))
	fmt.Println(n.Set("gian", "2"))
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
		{"var p uint64 = 1", "-1", "a whole number from 0 up"},
		{"var p int8", "300", "a whole number (int8)"},
		{"var p = 1", "2.5", "a whole number"},
		{"var p = 1.0", "NaN", "a finite number"},
		{"var p = 1", "os.Exit(1)", "a whole number"},
		{"var p = [2]int{}", "1", "2 values"},
		{"var p = struct{}{}", "1", "only a number"},
	} {
		n := withParameters(c[0])
		if err := n.Set("p", c[1]); err != nil && (!strings.Contains(err.Error(), c[2]) || string(n.Cells[0].Source) != c[0]) || err == nil && string(n.Cells[0].Source) != c[2] {
			t.Errorf("%s with %s gave %q, %v; want %s", c[0], c[1], n.Cells[0].Source, err, c[2])
		}
	}
}

func TestATextParameterIsNeverCode(t *testing.T) {
	rng, pieces := rand.New(rand.NewPCG(1, 1)), []string{`"`, "`", `\`, "\n", "\r\n", "%%", "!ls", "/*", "é", "\xff", "\x00", " ", "+f()+"}
	n := withParameters("var (\n\tfile = `` // a path\n\tafter = 1\n)")
	for range 500 {
		text := ""
		for range rng.IntN(6) {
			text += pieces[rng.IntN(len(pieces))]
		}
		if err := n.Set("file", text); err != nil {
			t.Fatal(err)
		}
		all := n.Parameters()
		v, err := types.Eval(token.NewFileSet(), nil, token.NoPos, all[0].Value)
		if err != nil || len(all) != 2 || constant.StringVal(v.Value) != text {
			t.Fatalf("%q became %s", text, n.Cells[0].Source)
		}
	}
}

const sample = `{"cells": [
 {"cell_type": "markdown", "id": "a", "metadata": {"theirs": [1]}, "source": ["# é\n", "<b>"], "attachments": {"x.png": {"image/png": "AA=="}}},
 {"cell_type": "code", "id": "b", "execution_count": 3, "metadata": {}, "source": ["1"], "outputs": [
  {"output_type": "stream", "name": "stdout", "text": ["a\n", "b"]},
  {"output_type": "execute_result", "execution_count": 3, "metadata": {}, "data": {"application/json": {"k": null}}},
  {"output_type": "error", "ename": "E", "evalue": "", "traceback": []}]}],
 "metadata": {"authors": [{"name": "A"}]}, "nbformat": 4, "nbformat_minor": 5}`

func TestANotebookComesBackWhole(t *testing.T) {
	n, err := notebook.Parse([]byte("\ufeff" + sample))
	if err != nil {
		t.Fatal(err)
	}
	data, err := n.Encode()
	var got, want map[string]any
	if err != nil || json.Unmarshal(data, &got) != nil || json.Unmarshal([]byte(sample), &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%v\n%s", err, data)
	}
}

func TestALegacyEncodingIsRefused(t *testing.T) {
	if _, err := notebook.Parse([]byte(strings.Replace(sample, "é", "\xe9", 1))); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("got %v", err)
	}
}

func TestADamagedNotebookIsReadOrRefused(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(2, 2)), 0
	for range 3000 {
		at := rng.IntN(len(sample))
		text := sample[:at] + []string{"", "null", "7", `"`, "{}", "[", ","}[rng.IntN(7)] + sample[min(at+rng.IntN(12), len(sample)):]
		n, err := notebook.Parse([]byte(text))
		if err != nil {
			if refused++; !strings.HasPrefix(err.Error(), "it is ") && !strings.HasPrefix(err.Error(), "cell ") {
				t.Fatalf("the message is %q", err)
			}
			continue
		}
		if data, err := n.Encode(); err != nil || !json.Valid(data) {
			t.Fatalf("%v, for %s", err, text)
		}
	}
	if refused < 1000 || refused == 3000 {
		t.Errorf("%d were refused", refused)
	}
}
