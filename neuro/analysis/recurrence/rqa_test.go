package recurrence

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
)

func allPaths() []path { return append(vectorPaths(), portable) }

const reference = "../../../../shared/reference/rqa/"

func readColumns(t *testing.T, file string, names []string) *neuro.Trajectory {
	t.Helper()
	text, err := os.ReadFile(reference + file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	x := neuro.New(0, names...)
	for _, row := range rows[1:] {
		for _, name := range names {
			v, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
			if err != nil {
				t.Fatal(err)
			}
			x.Data = append(x.Data, v)
		}
	}
	return x
}

func TestAgainstPyunicorn(t *testing.T) {
	text, err := os.ReadFile(reference + "rqa.json")
	if err != nil {
		t.Skip("the reference values are not here:", err)
	}
	var cases []struct {
		File                   string
		Columns                []string
		Dim, Delay, LMin, VMin int
		Metric                 Metric
		Threshold              float64
		Expect                 map[string]float64
		Theiler                []map[string]float64
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal(len(cases), err)
	}
	for i, c := range cases {
		x, err := embedding.Delay(readColumns(t, c.File, c.Columns), c.Dim, c.Delay)
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range append(c.Theiler, c.Expect) {
			opt := Options{Metric: c.Metric, Threshold: c.Threshold, LMin: c.LMin, VMin: c.VMin, Theiler: int(want["window"])}
			delete(want, "window")
			for _, p := range allPaths() {
				m, err := quantify(t.Context(), x, opt, p, 3)
				if err != nil {
					t.Fatal(err)
				}
				for key, v := range want {
					got := reflect.ValueOf(m).FieldByName(key).Convert(reflect.TypeOf(v)).Float()
					if !(math.Abs(got-v) <= 1e-8*max(1, v)) {
						t.Errorf("case %d, %s, Theiler %d: %s is %v, want %v", i, p.name, opt.Theiler, key, got, v)
					}
				}
			}
		}
	}
}

// bruteLines follows the definitions, cell by cell.
func bruteLines(x *neuro.Trajectory, opt Options) Lines {
	n := x.Len()
	black := func(i, j int) bool {
		return max(i-j, j-i) >= opt.Theiler && opt.Metric.Distance(x.Row(i), x.Row(j)) < opt.Threshold
	}
	var diagonal, vertical, white histogram
	count := func(h *histogram, length int, on func(k int) bool) {
		for k, run := 0, 0; k <= length; k++ {
			if k < length && on(k) {
				run++
			} else if run > 0 {
				h.add(run, 1)
				run = 0
			}
		}
	}
	for j := range n {
		count(&vertical, n, func(i int) bool { return black(i, j) })
		count(&white, n, func(i int) bool { return !black(i, j) })
		if j > 0 {
			count(&diagonal, n-j, func(i int) bool { return black(i, i+j) })
			count(&diagonal, n-j, func(i int) bool { return black(i+j, i) })
		}
	}
	return Lines{diagonal, vertical, white}
}

// awkward returns a random walk, often with ties, missing values, or a length at a word's edge.
func awkward(seed uint64, longest int) (*neuro.Trajectory, Options) {
	rng := neuro.Rand(seed)
	n := 1 + rng.IntN(longest)
	if rng.IntN(3) == 0 {
		n = 64*(1+rng.IntN(3)) + rng.IntN(3) - 1
	}
	x := neuro.New(n, neuro.Numbered("x", []int{1, 2, 3, 5, 60}[rng.IntN(5)])...)
	whole, holes := rng.IntN(3) == 0, rng.IntN(4) == 0
	for i := range x.Data {
		x.Data[i] = 0.8*x.Data[max(i-x.Width(), 0)] + rng.NormFloat64()
		if whole {
			x.Data[i] = math.Round(x.Data[i])
		}
	}
	opt := Options{Metric: Metric(rng.IntN(3)), Theiler: rng.IntN(2) * rng.IntN(min(n, 80))}
	// A threshold that is one of the distances tests the strict comparison.
	opt.Threshold = max(opt.Metric.Distance(x.Row(rng.IntN(n)), x.Row(rng.IntN(n))), 1e-9) * []float64{1, 1, 1, 0.3, 100}[rng.IntN(5)]
	for k := 0; holes && k < 3; k++ {
		x.Data[rng.IntN(len(x.Data))] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[k]
	}
	return x, opt
}

// distort makes the states hard to round to a grid, and returns the factor by which distances have grown.
func distort(x *neuro.Trajectory, seed uint64) float64 {
	rng, scale := neuro.Rand(seed), 1.0
	kind := rng.IntN(8)
	if kind == 0 {
		scale = []float64{1e-170, 1e-155, 1e-90, 0.1, 1e90, 1e150}[rng.IntN(6)]
	}
	for i := range x.Data {
		switch sample := i / x.Width(); {
		case kind == 1:
			x.Data[i] += 1e12
		case kind == 2 && sample%50 == 7: // outliers, some near to each other
			x.Data[i] += float64(rng.IntN(5)-2) * 40
		case kind == 3 && sample > x.Len()/2:
			x.Data[i] += 1e5
		case kind == 4:
			x.Data[i] = math.Pow(x.Data[i], 5)
		case kind == 5 && rng.IntN(100) > 0:
			x.Data[i] = 0
		}
		x.Data[i] *= scale
	}
	return scale
}

func TestEveryPathCountsAsBruteForceDoes(t *testing.T) {
	for seed := range uint64(900) {
		x, opt := awkward(seed, 260)
		if seed%3 > 0 {
			opt.Threshold *= distort(x, seed)
		}
		want := bruteLines(x, opt)
		for _, p := range allPaths() {
			m, err := quantify(t.Context(), x, opt, p, 1+int(seed%5))
			if err != nil || !reflect.DeepEqual(m.Lines, want) {
				t.Fatalf("seed %d, %s, %v, %+v: %v\n got %v\nwant %v", seed, p.name, x, opt, err, m.Lines, want)
			}
		}
	}
}

// Only a long trajectory has several tiles, and runs that are too long for the quick count.
func TestLongRunsAreCountedAsBruteForceDoes(t *testing.T) {
	x, rng := neuro.New(2*shortRun+700, "x"), neuro.Rand(1)
	for i := range x.Data {
		if x.Data[i] = rng.NormFloat64(); i > 300 && i < shortRun+500 {
			x.Data[i] = 5
		}
	}
	opt := Options{Threshold: 0.3, Theiler: 3}
	want := bruteLines(x, opt)
	for k, p := range allPaths() {
		if m, err := quantify(t.Context(), x, opt, p, 1+2*k); err != nil || !reflect.DeepEqual(m.Lines, want) {
			t.Errorf("%s differs: %v", p.name, err)
		}
	}
}

func TestRateFindsTheSmallestThreshold(t *testing.T) {
	for seed := range uint64(120) {
		x, opt := awkward(seed, 900)
		opt.Threshold, opt.Rate = 0, []float64{0.001, 0.05, 0.3, 0.8}[seed%4]
		m, err := Quantify(t.Context(), x, opt)
		if err != nil {
			if x.Len() > 90 || !strings.Contains(err.Error(), "missing") {
				t.Errorf("seed %d: %v", seed, err)
			}
			continue
		}
		if m.RR < opt.Rate {
			t.Errorf("seed %d: RR is %v, want %v", seed, m.RR, opt.Rate)
		}
		lower := Options{Metric: opt.Metric, Theiler: opt.Theiler, Threshold: math.Nextafter(m.Threshold, 0)}
		if less, _ := Quantify(t.Context(), x, lower); less.RR >= opt.Rate {
			t.Errorf("seed %d: a threshold under %v also gives RR %v", seed, m.Threshold, less.RR)
		}
	}
}

func TestAllBlackAndAllWhite(t *testing.T) {
	black, err := Quantify(t.Context(), neuro.New(500, "x"), Options{Rate: 0.1})
	if err != nil || black.RR != 1 || black.Lmax != 499 || black.TT != 500 || black.W != 0 {
		t.Errorf("constant: %+v, %v", black, err)
	}
	white, err := Quantify(t.Context(), neuro.FromSeries("x", []float64{1, 2, math.NaN(), 4}), Options{Threshold: 0.5, Theiler: 1})
	white.Lines = Lines{}
	if want := (Measures{N: 4, W: 4, Wmax: 4, Threshold: 0.5, Missing: 1}); err != nil || !reflect.DeepEqual(white, want) {
		t.Errorf("no recurrence: %+v, %v", white, err)
	}
}

func TestRefusals(t *testing.T) {
	for want, opt := range map[string]Options{
		"set a threshold":  {},
		"choose one":       {Threshold: 1, Rate: 0.1},
		"threshold is NaN": {Threshold: math.NaN()},
		"rate is 5":        {Rate: 5},
		"from 0 to 9":      {Threshold: 1, Theiler: 10},
		"metric is 7":      {Threshold: 1, Metric: 7},
		"-1 (diagonal)":    {Threshold: 1, LMin: -1},
	} {
		if _, err := Quantify(t.Context(), neuro.New(10, "x"), opt); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Quantify(ctx, neuro.New(10, "x"), Options{Threshold: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt: %v", err)
	}
}

func TestSlidingIsQuantifyOnEachWindow(t *testing.T) {
	x := lorenz(400)
	x.Rate, x.Data[len(x.Data)-1] = 50, math.NaN()
	opt := Options{Rate: 0.1, Theiler: 2}
	got, err := Sliding(t.Context(), x, 100, 150, opt)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := Quantify(t.Context(), x.Slice(150, 250), opt)
	if got.Len() != 3 || got.At(1, 1) != want.DET || got.At(1, 12) != want.Threshold || math.Abs(got.Time(1)-199.5/50) > 1e-12 {
		t.Errorf("window 1 at %v is %v, want %+v", got.Time(1), got.Row(1), want)
	}
	if !math.IsNaN(got.At(2, 0)) || got.At(2, 13) != 1 {
		t.Errorf("the window with a missing state is %v", got.Row(2))
	}
}

func TestDistanceAgreesWithGonum(t *testing.T) {
	a, b := []float64{1, -2, 0.5}, []float64{4, 2, 0}
	for m, order := range map[Metric]float64{Euclidean: 2, Manhattan: 1, Supremum: math.Inf(1)} {
		if got, want := m.Distance(a, b), floats.Distance(a, b, order); math.Abs(got-want) > 1e-14 {
			t.Errorf("%v: got %v, want %v", m, got, want)
		}
	}
}

// lorenz returns n states: x of the Lorenz system every 0.02, embedded with dimension 3 and delay 8.
func lorenz(n int) *neuro.Trajectory {
	series, x, y, z := make([]float64, n+16), -5.0, -7.0, 20.0
	for i := range series {
		for range 20 {
			x, y, z = x+0.01*(y-x), y+0.001*(x*(28-z)-y), z+0.001*(x*y-8*z/3)
		}
		series[i] = x
	}
	states, _ := embedding.Delay(neuro.FromSeries("x", series), 3, 8)
	return states
}
