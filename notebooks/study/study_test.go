package study_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/groups"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/notebooks/study"
)

func ExampleTable_Compare() {
	table, _ := study.Simulation{Subjects: 8, Gain: 1.5, Seed: 1}.Measure(context.Background(), "band_power", "permutation_entropy")
	contrasts, _ := table.Compare(context.Background(), 1, study.Group, study.Annotation)
	for _, c := range contrasts {
		fmt.Println(c.Name(), c.Paired, c.Verdict)
	}
	// Output:
	// band_power, Oz: B − A false differs
	// permutation_entropy, Oz: B − A false no difference shown
	// band_power, Oz: state 2 − state 1 true no difference shown
	// permutation_entropy, Oz: state 2 − state 1 true no difference shown
}

// rows gives each subject of a group fifty windows around a level of their own.
func rows(group, measure string, seed uint64, shift float64, subjects ...int) (all []study.Row) {
	rng := neuro.Rand(seed)
	for _, s := range subjects {
		r, own := study.Blank(), neuro.Rand(neuro.Seed(seed/1000, s)).NormFloat64()
		r.Subject, r.Group, r.Measure = fmt.Sprint("s", s), group, measure
		for range 50 {
			r.Value = own + shift + 0.1*rng.NormFloat64()
			all = append(all, r)
		}
	}
	return all
}

func TestDesigns(t *testing.T) {
	for want, table := range map[string][]study.Row{
		"8 paired differs":                                append(rows("a", "m", 1, 0, 1, 2, 3, 4, 5, 6, 7, 8), rows("b", "m", 2, 0.1, 1, 2, 3, 4, 5, 6, 7, 8)...),
		"8 and 8 no difference shown":                     append(rows("a", "m", 1, 0, 1, 2, 3, 4, 5, 6, 7, 8), rows("b", "m", 2, 0.1, 11, 12, 13, 14, 15, 16, 17, 18)...),
		"3 and 3 too few subjects: p cannot be under 0.1": append(rows("a", "m", 1, 0, 1, 2, 3), rows("b", "m", 2, 50, 4, 5, 6)...),
		"1 and 1 too few subjects to test":                append(rows("a", "m", 1, 0, 1), rows("b", "m", 2, 50, 2)...),
		"5 paired too few subjects: p cannot be under 0.062; subjects who have only one level were left out: 1": append(rows("a", "m", 1, 0, 1, 2, 3, 4, 5, 6), rows("b", "m", 2, 50, 1, 2, 3, 4, 5)...),
		"4 and 4 differs; subjects who have both levels were left out: 1":                                       append(rows("a", "m", 1, 0, 0, 1, 2, 3, 4), rows("b", "m", 2, 50, 0, 5, 6, 7, 8)...),
	} {
		c, err := study.Table{Rows: table}.Compare(t.Context(), 1, study.Group)
		if cells := c[0].Cells(); err != nil || cells[1]+" "+cells[6] != want {
			t.Errorf("got %q, want %s", cells, want)
		}
	}
}

func TestUnlikeMeasurementsAreNamed(t *testing.T) {
	table := study.Table{Rows: append(rows("a", "m", 1, 0, 1, 2, 3, 4, 5), rows("b", "m", 2, 50, 6, 7, 8, 9, 10)...)}
	for i := range table.Rows {
		table.Rows[i].Rate = float64(100 + 150*(i/250))
	}
	c, _ := table.Compare(t.Context(), 1, study.Group)
	if verdict := c[0].Cells()[6]; !strings.HasPrefix(verdict, "undecided") || !strings.Contains(verdict, "rates differ") {
		t.Error(verdict)
	}
	if got := table.Cautions(c); len(got) != 2 || !strings.Contains(got[0], "rates differ: 100 against 250") || !strings.Contains(got[1], "not filtered") {
		t.Errorf("the cautions are %q", got)
	}
	for i := range table.Rows {
		table.Rows[i].Rate, table.Rows[i].Band = 100, "1-40"
	}
	if c, _ = table.Compare(t.Context(), 1, study.Group); c[0].Verdict != "differs" || table.Cautions(c) != nil {
		t.Error(c[0].Verdict, table.Cautions(c))
	}
	table.Rows = append(table.Rows, study.Row{Subject: "other", Group: "c", Measure: "m", Unit: "mV²"})
	table.Rows[0].Unit = "V²"
	if c, _ := table.Compare(t.Context(), 1, study.Group); !c[0].Differs() {
		t.Error("a third group's unit matters:", c[0].Cells())
	}
	table.Rows[499].Unit = "µV²"
	if c, _ := table.Compare(t.Context(), 1, study.Group); c[0].Differs() || !strings.Contains(c[0].Verdict, "units differ") {
		t.Error(c[0].Cells())
	}
}

// With no effect, ten measures together raise an alarm in about one study of twenty. Windows as the unit are the control.
func TestNullStudies(t *testing.T) {
	const studies = 100
	raw, adjusted, byWindow := 0, 0, 0
	for seed := range uint64(studies) {
		var table study.Table
		for m := range uint64(10) {
			own := 1000 * (10*seed + m)
			table.Rows = append(append(table.Rows, rows("a", fmt.Sprint(m), own, 0, 1, 2, 3, 4, 5, 6)...), rows("b", fmt.Sprint(m), own+1, 0, 7, 8, 9, 10, 11, 12)...)
		}
		all, err := table.Compare(t.Context(), seed, study.Group)
		first, _ := table.Where(study.Measure, "0")
		alarms, failure := groups.Split(t.Context(), first.Windows(), 1, seed)
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		least, differs := 1.0, 0
		for _, c := range all {
			if least = min(least, c.P); c.Differs() {
				differs = 1
			}
		}
		if adjusted, byWindow = adjusted+differs, byWindow+alarms.ByWindow; least <= 0.05 {
			raw++
		}
	}
	if adjusted > 11 || raw < 25 || byWindow < 60 {
		t.Errorf("of %d studies, %d have a verdict, %d a small p, and %d one by windows", studies, adjusted, raw, byWindow)
	}
}

func TestAnyRowsComeBack(t *testing.T) {
	texts := []string{"", "Cz", "=1+1", "007", "a,b", `"q"`, "é µ", "#1", "'tis", "1e5", "<b>", "a;b", "NaN"}
	numbers := []float64{math.NaN(), 0, -1.5, 1e-300, 1e21, math.Pi, 1234.567}
	path := filepath.Join(t.TempDir(), "t")
	for seed := range uint64(300) {
		rng := neuro.Rand(seed)
		text, number := func() string { return texts[rng.IntN(len(texts))] }, func() float64 { return numbers[rng.IntN(len(numbers))] }
		want := make([]study.Row, 1+rng.IntN(4))
		for i := range want {
			r := study.Blank()
			r.File, r.Subject, r.Group, r.Channel, r.Annotation, r.Reason, r.Measure = text(), "s"+text(), text(), text(), text(), text(), "dfa"
			r.Start, r.Value, r.P = number(), number(), number()
			r.Settings = measure.Settings{{Key: "order", Value: "1"}, {Key: "boxes", Value: "4/8"}, {Key: "metric", Value: "supremum"}}[:rng.IntN(4)]
			want[i] = r
		}
		for _, write := range []func(io.Writer, iter.Seq2[study.Row, error]) error{study.WriteCSV, study.WriteJSON} {
			var file bytes.Buffer
			if err := write(&file, func(yield func(study.Row, error) bool) {
				for _, r := range want {
					yield(r, nil)
				}
			}); err != nil || os.WriteFile(path, file.Bytes(), 0o600) != nil {
				t.Fatal(err)
			}
			if got, err := study.Read(path); err != nil || fmt.Sprint(got.Rows) != fmt.Sprint(want) {
				t.Fatalf("%v in\n%s\ngot %v", err, &file, got.Rows)
			}
			damaged := file.Bytes()[:rng.IntN(file.Len())]
			if got, err := study.Read(put(t, path, string(damaged))); err == nil && len(got.Rows) > len(want) {
				t.Fatalf("%s gives %v", damaged, got)
			}
		}
	}
}

func put(t *testing.T, path, text string) string {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTablesFromElsewhere(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t")
	for text, want := range map[string]string{
		"Subject;Measure;Value;mine\r\n'01;dfa;0,75;x\r\n": "01 0.75", "subject,measure,value,version\na,dfa,1,2\n": "upgrade", `[{"file": "a", "version": 2}]`: "upgrade",
		"subject,measure,value\na,dfa,1\nTotal,,1\n": "row of totals", "time,Cz\n0,1\n": "headings must include", "subject,measure,value\na,dfa,high\n": "line 2: value", `[{"file": "a"}`: "row 2", "[]": "no rows",
	} {
		table, err := study.Read(put(t, path, text))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(table.Rows[0].Subject, " ", table.Rows[0].Value)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestAChannelsCaseIsForgivenBetweenFilesOnly(t *testing.T) {
	table, err := study.Read(put(t, filepath.Join(t.TempDir(), "t"), "file,channel,measure,value\na,C3,dfa,1\nb,c3,dfa,1\na,x,dfa,1\na,X,dfa,1\n"))
	if got := fmt.Sprint(table.Levels(study.Channel), table.Notes); err != nil || got != "[C3 x X] [the channel c3 was taken for C3]" {
		t.Error(got, err)
	}
}

func TestACourseBreaksAtAGapAndSpansJoin(t *testing.T) {
	var table study.Table
	for i, start := range []float64{0, 30, 60, 600} {
		table.Rows = append(table.Rows, study.Row{Start: start, Duration: 30, Value: float64(i), Annotation: "N2", Events: []string{"", "a; b", "b", ""}[i]})
	}
	if got := fmt.Sprint(table.Course(30)) + fmt.Sprint(table.Spans(30)); got != "[0.5 1.5 2.5 20 20.5] [0 1 2 NaN 3][N2 a b N2] [0 1 1 20] [3 2 3 21]" {
		t.Error(got)
	}
}
