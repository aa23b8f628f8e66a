package preview

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os/exec"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro"
)

type (
	node struct {
		N    int
		Next *node
	}
	mixed  struct{ Open, closed int }
	sealed struct{ wait time.Duration }
	words  string
	faulty struct{}
	chart  struct{ Points []int }
	scored struct {
		*neuro.Trajectory
		Score int
	}
)

func (w words) String() string { return string(w) }
func (faulty) String() string  { panic("no words") }
func (*chart) Show()           {}

func TestValuesReadAsTheyWouldBeWritten(t *testing.T) {
	ring, self, tenth := &node{N: 1}, []any{nil}, 0.1
	ring.Next, self[0] = ring, self
	shared, squares := &node{}, map[int]int{}
	for i := range 1000 {
		squares[i] = i * i
	}
	for _, c := range []struct {
		value any
		want  string
	}{
		{nil, "nil"},
		{[]any{3, 3.0, tenth + 0.2, 1e6, 1e-5, float32(0.1), math.NaN(), 2i, true, "hi\n", nil}, "[\n  3,\n  3.0,\n  0.30000000000000004,\n  1000000.0,\n  1e-05,\n  0.1,\n  NaN,\n  (0+2i),\n  true,\n  \"hi\\n\",\n  nil,\n]"},
		{ring, "&preview.node{N: 1, Next: <cycle: *preview.node>}"},
		{self, "[<cycle: []any>]"},
		{[]any{shared, shared}, "[&preview.node{N: 0, Next: nil}, &preview.node{N: 0, Next: nil}]"},
		{[]*node{shared, nil}, "[&preview.node{N: 0, Next: nil}, nil]"},
		{mixed{1, 2}, "preview.mixed{Open: 1, … 1 unexported}"},
		{sealed{time.Second}, "preview.sealed{wait: 1s}"},
		{[]any{errors.New("lost"), words("\x1b[2J"), faulty{}}, `[lost, \x1b[2J, <preview.faulty: its method panicked: no words>]`},
		{[]any{&chart{}, chart{}, strings.Clone, make(chan int)}, "[preview.chart, preview.chart, func(string) string, chan int]"},
		{map[any]int{"b": 1, 10: 2, 9: 3, nil: 4}, `{nil: 4, 9: 3, 10: 2, "b": 1}`},
		{squares, "map[int]int of 1000 {\n  0: 0, 1: 1, 2: 4, 3: 9, 4: 16, …, 995: 990025, 996: 992016, 997: 994009,\n  998: 996004, 999: 998001,\n}"},
		{"a" + strings.Repeat("神", 1000), `"a` + strings.Repeat("神", 66) + `" … "` + strings.Repeat("神", 66) + `" (3001 bytes)`},
		{[][]byte{[]byte("text"), {0, 1}}, `[[]byte("text"), [0, 1]]`},
		{[][]int{{1, 2}, {3}}, "[[1, 2], [3]]"},
		{[][]int{{1, 2}, {3000, 4}}, "[][]int of 2 × 2\n        [0]  [1]\n  [0]     1    2\n  [1]  3000    4"},
		{*mat.NewDense(1, 9, []float64{1.0 / 3, 1, 2, 3, 4, 5, 6, 7, 8}), "mat.Dense of 1 × 9, rounded\n            [0]  [1]  [2]  [3]  …  [5]  [6]  [7]  [8]\n  [0]  0.333333  1.0  2.0  3.0  …  5.0  6.0  7.0  8.0"},
		{struct{ M [1][1]float64 }{[1][1]float64{{12345678.25}}}, "{\n  M: [1][1]float64 of 1 × 1, rounded\n                [0]\n    [0]  12345678.0\n}"},
		{(*neuro.Trajectory)(nil), "nil *neuro.Trajectory"},
		{neuro.New(0, "x"), "neuro.Trajectory of 0 samples × 1 channel: x"},
		{scored{neuro.New(2, "x"), 7}, "preview.scored{Trajectory: neuro.Trajectory of 2 samples × 1 channel, Score: 7}"},
	} {
		if text, html := Of(c.value); text != c.want || html != "" {
			t.Errorf("a %T shows as\n%s\nand %q, want\n%s", c.value, text, html, c.want)
		}
	}
}

func TestTheCellsOwnTypesShowWhole(t *testing.T) {
	out, err := exec.Command("go", "run", "./testdata/own").CombinedOutput()
	if want := `box[spike]{Name: "a", content: spike{at: 1.5}, took: 1s}`; err != nil || string(out) != want {
		t.Errorf("got %s (%v), want %s", out, err, want)
	}
}

func TestATrajectoryLosesNeitherASpikeNorAHole(t *testing.T) {
	x := neuro.New(100_001, append([]string{"<b>$a$"}, neuro.Numbered("c", 7)...)...)
	x.Rate, x.Start, x.Units = 1000, 2, []string{"µV"}
	x.Set(12_345, 0, 9)
	x.Set(777, 0, math.NaN())
	x.Set(5, 7, math.Inf(1))
	for i := 50_000; i < 60_000; i++ {
		x.Set(i, 1, math.NaN())
	}
	text, html := Of(x)
	for _, want := range []string{"100001 samples × 8 channels at 1000 Hz", "From 2 to 102 s; 10001 missing values; 1 infinite value", "(µV)", "0 to 9", "2 more channels: c 5, c 6"} {
		if !strings.Contains(text, want) || !strings.Contains(html, want) {
			t.Errorf("%q is missing from the HTML, or from\n%s", want, text)
		}
	}
	if strings.Contains(html, "<b>$") || !strings.Contains(html, "&lt;b&gt;&#36;a&#36;") {
		t.Error("a channel's name is not escaped")
	}
	paths := regexp.MustCompile(` d="([^"]*)"`).FindAllStringSubmatch(html, -1)
	if spiked, holes := paths[0][1], paths[1][1]; strings.Count(spiked, fmt.Sprintf("V%dL", margin)) != 1 || strings.Count(holes, "M") != 1 {
		t.Errorf("one spike and one missing sample are drawn as %s and %s", spiked, holes)
	}
	if pieces := strings.Count(paths[2][1], "M"); pieces != 2 {
		t.Errorf("a line with a gap is in %d pieces", pieces)
	}
}

func TestAMapShowsItsTrueEnds(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		keys, m := rapid.SliceOfNDistinct(rapid.IntRange(0, 9999), rapid.IntRange(0, 300).Draw(t, "least"), -1, rapid.ID).Draw(t, "keys"), map[int]bool{}
		for _, k := range keys {
			m[k] = true
		}
		if slices.Sort(keys); len(keys) > 100 {
			keys = slices.Delete(keys, 5, len(keys)-5)
		}
		text, _ := Of(m)
		var shown []int
		for _, found := range regexp.MustCompile(`(\d+): true`).FindAllStringSubmatch(text, -1) {
			k, _ := strconv.Atoi(found[1])
			shown = append(shown, k)
		}
		if !slices.Equal(shown, keys) {
			t.Fatalf("%s, want the keys %v", text, keys)
		}
	})
}

// anything draws a value whose parts are shared, so that it can unfold to any size.
func anything(t *rapid.T, depth int) any {
	n := rapid.SampledFrom([]int{0, 1, 2, 7, 13, 100, 400}).Draw(t, "n")
	text := strings.Repeat(rapid.SampledFrom([]string{"a", "\n", "\xff", "神", `"`, "\U000e0001"}).Draw(t, "text"), n*n)
	switch kind := rapid.IntRange(0, 5+min(depth, 1)*10).Draw(t, "kind"); kind {
	case 0:
		return text
	case 1:
		return words(text)
	case 2:
		return []byte(text)
	case 3:
		return slices.Repeat([][]words{slices.Repeat([]words{words(text)}, n)}, n)
	case 4:
		return slices.Repeat([]float64{rapid.Float64().Draw(t, "number")}, n)
	case 5:
		x := neuro.New(n, slices.Repeat([]string{text}, rapid.IntRange(0, 30).Draw(t, "channels"))...)
		x.Units = x.Names
		for i := range x.Data {
			x.Data[i] = []float64{math.NaN(), math.MaxFloat64, -math.MaxFloat64, 0, 1, 2, 3}[i%7]
		}
		return x
	}
	part := anything(t, depth-1)
	switch rapid.IntRange(0, 4).Draw(t, "holder") {
	case 0:
		return &part
	case 1:
		return slices.Repeat([]any{part}, n)
	case 2:
		return slices.Repeat([]struct{ A, B any }{{part, text}}, n)
	case 3:
		m := map[string]any{}
		for i := range n {
			m[fmt.Sprint(i, text[:min(len(text), 300)])] = part
		}
		m["self"] = m
		return m
	}
	fields := make([]reflect.StructField, n)
	for i := range fields {
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: reflect.TypeFor[any]()}
	}
	v := reflect.New(reflect.StructOf(fields)).Elem()
	for i := range n {
		v.Field(i).Set(reflect.ValueOf(part))
	}
	return v.Interface()
}

func TestNothingFloodsThePage(t *testing.T) {
	const mostHTML = 64 << 10
	rapid.Check(t, func(t *rapid.T) {
		text, html := Of(anything(t, 8))
		if text == "" || len(text) > mostText || strings.Count(text, "\n") >= mostLines || len(html) > mostHTML || !utf8.ValidString(text+html) {
			t.Fatalf("%d bytes of HTML, and %d of text:\n%s", len(html), len(text), text)
		}
	})
}

// visits counts how often it is shown.
type visits struct{ n *int }

func (v visits) String() string { *v.n++; return "v" }

func TestTheWorkDoesNotGrowWithTheValue(t *testing.T) {
	var n int
	large := slices.Repeat([]visits{{&n}}, 10_000_000) // 80 MB
	if text, _ := Of(large); n != 2*mostAtAnEnd || !strings.Contains(text, "of 10000000") {
		t.Errorf("%d elements were visited, for %s", n, text)
	}
	var deep any = large
	for range 30 {
		deep = []any{visits{&n}, deep, deep, deep, deep, deep}
	}
	if text, _ := Of(deep); n > len(details)*mostText || !strings.Contains(text, "…") {
		t.Errorf("%d elements were visited, for %s", n, text)
	}
}

func BenchmarkOf80MB(b *testing.B) {
	const n = 10_000_000
	m := map[int]float64{}
	for i := range n / 4 { // with the table's spare room
		m[i] = 1
	}
	for name, value := range map[string]any{
		"slice": make([]float64, n), "matrix": mat.NewDense(n/1000, 1000, nil), "map": m, "trajectory": neuro.New(n/8, neuro.Numbered("c", 8)...),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Of(value)
			}
		})
	}
}
