package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/internal/cache"
	synthetic "github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/entropy"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/notebooks/study"
)

// inStudy moves to an empty folder, and writes some files there.
func inStudy(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	t.Setenv(cache.Env, t.TempDir())
	for name, text := range files {
		put(t, name, text)
	}
}

func put(t *testing.T, name, text string) {
	t.Helper()
	if err := cmp.Or(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// signals is a table of two channels at 100 Hz.
func signals(samples int, seed uint64) string {
	var text strings.Builder
	text.WriteString("time [s],a,b\n")
	a, b := synthetic.AR(samples, seed), synthetic.White(samples, seed+1000)
	for i := range a {
		fmt.Fprintf(&text, "%.2f,%.5f,%.5f\n", float64(i)/100, a[i], b[i])
	}
	return text.String()
}

func measured(t *testing.T, args string) []study.Row {
	t.Helper()
	return decodeOutput[[]study.Row](t, measureCommand(), strings.Fields(args)...)
}

func measuring(args string) (stdout, all string) {
	stdout, stderr, err := runOnFile(measureCommand(), strings.Fields(args)...)
	return stdout, fmt.Sprint(stderr, err)
}

func each(rows []study.Row, show func(study.Row) string) string {
	var texts []string
	for _, r := range rows {
		texts = append(texts, show(r))
	}
	return strings.Join(slices.Compact(texts), " ")
}

func TestMeasureGivesTheReferenceValuesFromAFile(t *testing.T) {
	type reference struct {
		File, Column, Measure string
		Value                 float64
		Settings              struct{ Order, Delay, Lag int }
	}
	t.Setenv(cache.Env, t.TempDir())
	for _, c := range referenceCases[reference](t, "rqa/measures.json") {
		settings := map[string]string{"permutation_entropy": fmt.Sprintf("order=%d,delay=%d", c.Settings.Order, c.Settings.Delay), "time_reversal_asymmetry": "lag=1"}[c.Measure]
		if settings == "" { // package measure tests the rest, and these use every sample too
			continue
		}
		if rows := measured(t, fmt.Sprintf("%srqa/%s --channels %s --measure %s:%s", sharedReference, c.File, c.Column, c.Measure, settings)); len(rows) != 1 || !(math.Abs(rows[0].Value-c.Value) < 1e-9) {
			t.Errorf("%+v: got %+v", c, rows)
		}
	}
}

// The file is long enough for several chunks, and to be unpacked.
func TestEachWindowHasItsOwnSamples(t *testing.T) {
	inStudy(t, map[string]string{"x.csv": signals(150_000, 1)})
	x, err := datasets.Load("x.csv")
	if err != nil {
		t.Fatal(err)
	}
	filtered, _ := signal.Band{Low: 2, High: 20}.Filter(x)
	for band, from := range map[string]*neuro.Trajectory{"none": x, "2-20": filtered} {
		rows := measured(t, "x.csv --window 7.5 --step 4.3 --measure permutation_entropy --band "+band)
		if len(rows) != 2*348 {
			t.Fatal(len(rows), "rows")
		}
		for i, r := range rows[4 : len(rows)-4] { // a filter's ends are a matter of convention
			first := (i/2 + 2) * 430
			want, _ := entropy.Permutation{Order: 3, Delay: 1}.Of(from.Slice(first, first+750).Channel(i % 2))
			if r.Start != float64(first)/100 || r.Channel != x.Names[i%2] || r.Value != want {
				t.Fatalf("band %s: got %+v, want %v", band, r, want)
			}
		}
	}
}

func TestGapsBadTimeAndDropouts(t *testing.T) {
	var text strings.Builder
	text.WriteString("time [s],a,artefact\n")
	for i, v := range synthetic.AR(5000, 1) {
		if i >= 3500 && i < 4500 {
			v = 0
		}
		fmt.Fprintf(&text, "%.2f,%.5f,%d\n", float64(i+i/2500*700)/100, v, map[bool]int{true: 1}[i >= 800 && i < 1700])
	}
	inStudy(t, map[string]string{"x.csv": text.String()})
	show := func(r study.Row) string { return fmt.Sprintf("%g:%g:%t", r.Start, r.Missing, !math.IsNaN(r.Value)) }
	for args, want := range map[string]string{
		"--window 10":            "0:200:true 10:700:false 32:0:true 42:1000:false",
		"--window 10 --keep-bad": "0:0:true 10:0:true 32:0:true 42:0:true",
		"":                       "0:900:true 32:1000:true",
	} {
		if got := each(measured(t, "x.csv --measure permutation_entropy "+args), show); got != want {
			t.Errorf("%s: got %s, want %s", args, got, want)
		}
	}
}

func TestStagesInEveryLayout(t *testing.T) {
	inStudy(t, map[string]string{
		"x.csv": signals(12_000, 1), "list.txt": "W\nN2\nN2\n=REM\n", "column.csv": "Epoch;Stage\r\n1;W\r\n2;N2\r\n3;N2\r\n4;=REM\r\n",
		"onsets.tsv": "onset\tdescription\n0\tW\n30\tN2\n90\t=REM\n", "ends.csv": "Start (s),End (s),Label\n90,120,=REM\n0,30,W\n30,90,N2\n",
		"mne.txt": "# MNE-Annotations\n# onset, duration, description\n0.0,30.0,W\n30.0,60.0,N2\n90.0,30.0,=REM\n", "pandas.csv": "0\nW\nN2\nN2\n=REM\n",
		"units.csv": "onset_sec,duration_sec,stage\n0,30,W\n30,60,N2\n90,30,=REM\n", "titled.txt": "SC4001\nW\n2\n2\nR\n",
		"bad.csv": "onset,duration,stage\n0,120,N2\n30,30,BAD_move\n",
	})
	show := func(r study.Row) string { return fmt.Sprintf("%g:%s:%s", r.Start, r.Annotation, r.Events) }
	for _, file := range []string{"list.txt", "column.csv", "onsets.tsv", "ends.csv", "mne.txt", "pandas.csv", "units.csv"} {
		for args, want := range map[string]string{
			"--window 40": "0:W:N2 40:N2: 80:=REM:N2", "--window 20 --by stage": "0:W: 30:N2: 50:N2: 70:N2: 90:=REM:", "--by w,=rem": "0:W: 90:=REM:",
		} {
			if got := each(measured(t, "x.csv --stages "+file+" "+args), show); got != want {
				t.Errorf("%s %s: got %s, want %s", file, args, got, want)
			}
		}
	}
	if got := each(measured(t, "x.csv --stages titled.txt --by stage"), show); got != "0:W: 30:2: 60:2: 90:R:" {
		t.Error(got)
	}
	if r := measured(t, "x.csv --stages bad.csv --window 30 --channels a --measure dfa")[1]; show(r) != "30:N2:BAD_move" || r.Missing != 3000 {
		t.Errorf("%+v", r)
	}
	if _, said := measuring("x.csv --stages list.txt --by N2,R"); !strings.Contains(said, `no annotation is "r"`) {
		t.Error(said)
	}
	if table, _ := measuring("x.csv --stages list.txt --by stage"); !strings.Contains(table, ",'=REM,") {
		t.Error("a spreadsheet would run a stage's name")
	}
	for text, want := range map[string]string{
		"W\n\nN2\nN2\n": "empty line", "epoch,stage\n1,W\n3,N2\n": "none left out", "onset,stage\n22:10:00,W\n": "number of seconds", "onset (ms),stage\n0,W\n": "must be in seconds",
		"onset,stage\n30,W\n0,N2\n": "ends before", "onset,stage\n900,W\n": "none lies within", "a,b\n1,2\n": "no column is headed",
		"stage,duration\nW,60\n": "none of onsets",
	} {
		put(t, "wrong.csv", text)
		if _, got := measuring("x.csv --stages wrong.csv --window 30"); !strings.Contains(got, want) || !strings.Contains(got, "1 of 1 files") {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestWhoseEachFileIs(t *testing.T) {
	x := signals(300, 1)
	inStudy(t, map[string]string{
		"flat/ill/p1.csv": x, "flat/well/c1.csv": x, "flat/well/README.txt": "words", "flat/.hidden.csv": "x",
		"pairs/after/1.csv": x, "pairs/before/1.csv": x, "some/a/1.csv": x, "some/a/2.csv": x, "some/b/1.csv": x,
		"deep/ill/ann/n1.csv": x, "deep/ill/ann/n2.csv": x, "deep/well/bo/n1.csv": x,
		"who.csv": "File;Subject;Group\r\nflat\\ill\\p1.csv;'007;é\r\nc1;x;y\r\n", "ids.csv": "id,arm\n01,u\n2,v\n",
		"bids/dataset_description.json": "{}", "bids/participants.tsv": "participant_id\tgroup\nsub-01\tPD\nsub-02\tn/a\n", "bids/derivatives/sub-01_eeg.csv": x,
		"bids/sub-01/ses-a/eeg/sub-01_ses-a_task-rest_eeg.csv": x, "bids/sub-01/ses-a/eeg/sub-01_ses-a_task-rest_events.tsv": "onset\tduration\ttrial_type\n0\t3\tshut\n",
		"bids/sub-02/eeg/sub-02_task-rest_eeg.csv": x,
		"sleep/s1.csv": x, "sleep/s10.csv": x, "sleep/s1_hyp.txt": "one\n", "sleep/s10_hyp.txt": "ten\n",
	})
	for args, want := range map[string]string{
		"flat": "p1|ill|| c1|well||", "flat/ill": "p1|||", "flat --groups who.csv": "007|é|| x|y||", "some/a --groups ids.csv --group-column arm": "01|u|| 2|v||",
		"pairs": "1|after|| 1|before||", "pairs --paired=no": "after/1|after|| before/1|before||", "pairs --folders condition": "1||after| 1||before|",
		"some": "a/1|a|| a/2|a|| b/1|b||", "some --paired": "1|a|| 2|a|| 1|b||", "deep": "ann|ill|| bo|well||",
		"bids": "sub-01|PD|ses-a_task-rest|shut sub-02||task-rest|", "sleep --stages *_hyp.txt": "s1|||one s10|||ten",
	} {
		if got := each(measured(t, args), func(r study.Row) string { return r.Subject + "|" + r.Group + "|" + r.Condition + "|" + r.Annotation }); got != want {
			t.Errorf("%s: got %s, want %s", args, got, want)
		}
	}
}

func TestNoRecordingTakesAnothersStages(t *testing.T) {
	x := signals(300, 1)
	inStudy(t, map[string]string{
		"a/s1.csv": x, "a/s2.csv": x, "a/s3.csv": x, "a/s1-Hyp.txt": "one\n", "a/s2-Hyp.txt": "two\n", "a/SC4001E0-PSG.csv": x, "a/SC4001EC-Hyp.txt": "sc\n",
		"b/s1_n1.csv": x, "b/s1_n2.csv": x, "b/s1-Hyp.txt": "one\n",
	})
	for args, want := range map[string]string{"a --stages *?-Hyp.txt": "SC4001E0-PSG:sc s1:one s2:two s3:", "b --stages *-Hyp.txt": "s1_n1: s1_n2:"} {
		_, said := measuring(args + " -o t.csv")
		table, _ := study.Read("t.csv")
		if got := each(table.Rows, func(r study.Row) string { return r.Subject + ":" + r.Annotation }); got != want || !strings.Contains(said, "could not be measured") {
			t.Errorf("%s: got %s, want %s; %s", args, got, want, said)
		}
	}
}

func TestBIDSMarksBadChannels(t *testing.T) {
	inStudy(t, map[string]string{"sub-1_eeg.csv": signals(300, 1), "sub-1_channels.tsv": "name\tstatus\na\tbad\nb\tgood\n"})
	if got := each(measured(t, "."), func(r study.Row) string { return r.Channel }); got != "b" {
		t.Error(got)
	}
}

func TestMeasureRefusesBeforeItWorks(t *testing.T) {
	inStudy(t, map[string]string{"in/x.csv": signals(300, 1), "in/y.csv": signals(300, 1), "g.csv": "file,group\nx,Ill\ny,ill\n", "h.csv": "file,group\nx,a\nx,b\n", "i.csv": "file,group\nq,a\n", "j.csv": "file,group\nx,a\n"})
	for args, want := range map[string]string{
		"": "one or more files", "in --step 1": "needs --window", "in --window nan": "NaN", "in --measure lz": "no measure", "in --shard 1/2": "needs -o", "in --shard 3/2 -o t": "I/N",
		"in -o in/x.csv": "would replace it", "in --groups j.csv -o j.csv": "would replace it", "in/x.csv --stages j.csv -o j.csv": "would replace it", "in -o none/t.csv": "no folder", "in --stages s.txt": "give a pattern", "in --folders age": "each level", "in --rate -1": "rate is -1",
		"in --groups g.csv": "spell them alike", "in --groups h.csv": "lines 2 and 3", "in --groups i.csv": "lists none", "in --group-column age": "needs --groups",
	} {
		if table, got := measuring(args); table != "" || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", args, got, want)
		}
	}
}

func TestRQAWarnsOfOversampling(t *testing.T) {
	inStudy(t, nil)
	for every, want := range map[float64]bool{0.005: true, 0.1: false} {
		if err := datasets.Save("x.npy", neuro.FromSeries("x", synthetic.Lorenz(28, every)(3000, 1))); err != nil {
			t.Fatal(err)
		}
		if _, said, err := runOnFile(rqaCommand(), "x.npy"); err != nil || strings.Contains(said, "oversampled") != want {
			t.Error(every, said, err)
		}
	}
}

func TestRepeatedRunsThatCountAsSubjectsGetAWarning(t *testing.T) {
	x := signals(300, 1)
	inStudy(t, map[string]string{
		"runs/a/p1_run1.csv": x, "runs/a/p1_run2.csv": x, "apart/a/p1_run1.csv": x, "apart/a/p2_run2.csv": x,
		"nested/a/p1/night_1.csv": x, "nested/a/p1/night_2.csv": x, "nested/b/p2/night_1.csv": x,
	})
	for folder, want := range map[string]bool{"runs": true, "apart": false, "nested": false} {
		if _, said := measuring(folder); strings.Contains(said, "count as two subjects") != want {
			t.Errorf("%s: %s", folder, said)
		}
	}
}
