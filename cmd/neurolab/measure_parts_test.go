package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/datasets"
	synthetic "github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/notebooks/study"
)

func TestAFileOfTheSameSizeAndTimeIsNotTakenForTheOldOne(t *testing.T) {
	inStudy(t, map[string]string{"in/junk.csv": ""})
	var values []float64
	for seed := range uint64(2) {
		if err := cmp.Or(datasets.Save("in/x.npy", neuro.FromSeries("x", synthetic.AR(500, seed))), os.Chtimes("in/x.npy", time.Time{}, time.Unix(1e9, 0))); err != nil {
			t.Fatal(err)
		}
		measuring("in --measure dfa -o t.csv")
		table, _ := study.Read("t.csv")
		values = append(values, table.Known().Rows[0].Value)
	}
	if values[0] == values[1] {
		t.Error(values)
	}
}

func TestABadFileIsARowAndOnlyItIsMeasuredAgain(t *testing.T) {
	inStudy(t, map[string]string{"in/a.csv": signals(500, 1), "in/b.csv": "", "in/c.csv": strings.Replace(signals(500, 2), ",b", ",z", 1)})
	_, said := measuring("in --channels a,b --measure dfa -o t.csv")
	table, err := study.Read("t.csv")
	got := each(table.Rows, func(r study.Row) string { return fmt.Sprint(r.Subject, r.Channel, r.Reason != "") })
	if err != nil || got != "aafalse abfalse btrue cbtrue cafalse" || !strings.Contains(said, "2 of 3 files") {
		t.Fatal(got, said, err)
	}
	put(t, "in/b.csv", signals(500, 3))
	put(t, "in/c.csv", signals(500, 4))
	_, said = measuring("in --channels a,b --measure dfa -o t.csv")
	resumed, _ := os.ReadFile("t.csv")
	if afresh, _ := measuring("in --channels a,b --measure dfa"); string(resumed) != afresh || !strings.Contains(said, "going on from 33%") {
		t.Error(said, string(resumed), afresh)
	}
	if _, err := os.Stat("t.csv.parts"); err == nil {
		t.Error("the parts are left")
	}
}

func TestTheTableIsTheSameForAnyShardsAndCores(t *testing.T) {
	inStudy(t, map[string]string{"in/a.csv": signals(14_000, 1), "in/b.csv": "no,signal\n", "in/c.csv": signals(7000, 2)})
	const args = "in --window 1 --band 1-30 --surrogates 3 --measure time_reversal_asymmetry --measure sample_entropy:m=1"
	cores := runtime.GOMAXPROCS(1)
	want, _ := measuring(args)
	runtime.GOMAXPROCS(max(cores, 4))
	defer runtime.GOMAXPROCS(cores)
	for _, n := range []int{1, 2, 7} {
		for i := range n {
			measuring(fmt.Sprintf("%s -o t.csv --shard %d/%d", args, i+n%2, n))
		}
		if got, said := measuring("--merge t.csv.parts"); got != want || strings.Count(got, "\n") != 2+4*210 || !strings.Contains(said, "1 of 3 files") {
			t.Errorf("%d shards give %d lines: %s", n, strings.Count(got, "\n"), said)
		}
	}
}

func TestAMergeNamesWhatIsWrong(t *testing.T) {
	inStudy(t, map[string]string{"in/a.csv": signals(500, 1), "in/b.csv": signals(500, 2), "in/c.csv": signals(500, 3), "in/d.csv": signals(500, 4)})
	merge := func(want string) {
		t.Helper()
		if _, said := measuring("--merge -o t.csv"); !strings.Contains(said, want) {
			t.Errorf("got %s, want %s", said, want)
		}
		if _, err := os.Stat("t.csv"); (err == nil) != (want == "<nil>") {
			t.Errorf("after %q, the table: %v", want, err)
		}
	}
	merge("no shards")
	measuring("in -o t.csv --shard 1/4 --seed 2")
	measuring("in -o t.csv --shard 2/4")
	merge("missing: 3-4; made with other settings, files or version: 1;")
	for _, shard := range []string{"1/4", "3/4", "0/4"} {
		measuring("in -o t.csv --shard " + shard)
	}
	if err := os.Chtimes("in/c.csv", time.Time{}, time.Now().Add(time.Hour)); err != nil {
		t.Fatal(err)
	}
	merge("changed since they were measured: in/c.csv; run these shards again, and then merge: 3")
	measuring("in -o t.csv --shard 3/4")
	journals, _ := filepath.Glob("t.csv.parts/2-of-4/*.jsonl")
	if err := os.Truncate(journals[0], 2000); err != nil {
		t.Fatal(err)
	}
	merge("are damaged")
	measuring("in -o t.csv --shard 2/4")
	put(t, "in/e.csv", signals(500, 5))
	merge("added, removed or regrouped")
	if err := os.Remove("in/e.csv"); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{"--window 2": "is for the shards", "in --window 2": "other settings", "in": "<nil>"} {
		if _, said := measuring("--merge -o t.csv " + args); !strings.Contains(said, want) {
			t.Errorf("%s: got %s, want %s", args, said, want)
		}
	}
	merge("<nil>")
}
