package eventfile

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
)

func write(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// edf writes 400 s at 100 Hz, of which those from 200 to 230 are a gap. The noise has a
// burst from 9.5 to 10.5 s, and so on every 20 s. With no signals there is one record.
func edf(t *testing.T, signals int, notes ...datasets.Annotation) string {
	const rate, noteBytes = 100, 2000
	var body []byte
	records, rng := 0, neuro.Rand(1)
	for second := 0; second < 400 && (signals > 0 || records == 0); second++ {
		if second >= 200 && second < 230 {
			continue
		}
		for i := range signals * rate {
			v, time := 100*rng.NormFloat64(), float64(second)+float64(i%rate)/rate
			if math.Abs(math.Mod(time, 20)-10) < 0.5 {
				v += 500 * math.Sin(float64(i))
			}
			body = binary.LittleEndian.AppendUint16(body, uint16(int16(v)))
		}
		list := fmt.Sprintf("+%d\x14\x14\x00", second)
		for ; len(notes) > 0; notes = notes[1:] {
			list += fmt.Sprintf("+%g\x15%g\x14%s\x14\x00", notes[0].Onset, notes[0].Duration, notes[0].Text)
		}
		body, records = append(append(body, list...), make([]byte, noteBytes-len(list))...), records+1
	}
	header := fmt.Sprintf("%-168s01.02.0304.05.06%-8d%-44s%-8d%-8d%-4d", "0", 256*(signals+2), "EDF+D", records, 1, signals+1)
	for field, width := range []int{16, 80, 8, 8, 8, 8, 8, 80, 8, 32} {
		for s := range signals + 1 {
			label, unit, count := fmt.Sprint("C", s+3), []string{"uV", "mmHg"}[s%2], rate
			if s == signals {
				label, count = "EDF Annotations", noteBytes/2
			}
			header += fmt.Sprintf("%-*s", width, []string{label, "", unit, "-3276", "3276", "-32768", "32767", "", fmt.Sprint(count), ""}[field])
		}
	}
	return write(t, "night.edf", header+string(body))
}

// every makes n annotations, which a text with %d numbers.
func every(first, step, duration float64, n int, text string) (notes []datasets.Annotation) {
	for i := range n {
		notes = append(notes, datasets.Annotation{Onset: first + step*float64(i), Duration: duration, Text: strings.ReplaceAll(text, "%d", fmt.Sprint(i+1))})
	}
	return notes
}

// digest has the source, the names, the count, the intervals left out, and the intervals' different lengths.
func digest(r Result, err error) string {
	if err != nil {
		return err.Error()
	}
	var lengths []float64
	for _, v := range r.Intervals {
		lengths = append(lengths, math.Round(v))
	}
	slices.Sort(lengths)
	return fmt.Sprint(r.Source, " ", r.Names, r.Count, r.Interrupted, slices.Compact(lengths), r.Notes, r.Warnings)
}

func TestSourcesOfARecording(t *testing.T) {
	seizures, stages := every(5, 30, 4, 6, "Seizure"), slices.Concat(every(0, 30, 30, 6, "Sleep stage W"), every(240, 60, 30, 3, "Sleep stage 2"))
	bad := every(52, 0, 3, 1, "BAD_motion")
	for name, c := range map[string]struct {
		signals int
		notes   []datasets.Annotation
		ask     Request
		want    string
	}{
		"no annotations":         {1, nil, Request{}, "bursts [C3] 19 1 [19]"},
		"two units":              {2, nil, Request{}, "bursts [C3 C4] 19 1 [19] [] []"},
		"a part":                 {1, nil, Request{Start: 20, Duration: 100}, "bursts [C3] 5 0 [19]"},
		"stages":                 {1, append(stages, datasets.Annotation{Text: "Recording starts"}), Request{}, "bursts [C3] 19 1 [19] [the events are bursts"},
		"seizures among others":  {1, slices.Concat(seizures, stages, every(1, 7, 0, 20, "tone")), Request{}, "annotations [Seizure] 6 0 [26]"},
		"a common mark":          {1, every(1, 20, 0, 20, "tone"), Request{}, "annotations [tone] 20 3 [20]"},
		"numbered":               {1, every(5, 30, 4, 6, "seizure %d"), Request{}, "annotations [seizure] 6 0 [26]"},
		"starts and ends":        {1, slices.Concat(every(5, 30, 0, 6, "sz start"), every(15, 30, 0, 6, "SZ end")), Request{}, "annotations [sz] 6 0 [20]"},
		"bursts all the same":    {1, seizures, Request{Bursts: true}, "bursts [C3] 19"},
		"a channel asks so too":  {2, seizures, Request{Channels: []string{"c4"}}, "bursts [C4] 19"},
		"by a part of the text":  {1, slices.Concat(seizures, stages), Request{Annotations: []string{"stage 2"}}, "annotations [Sleep stage 2] 3 0 [30]"},
		"epochs are joined":      {1, stages, Request{Annotations: []string{"sleep stage w"}}, "annotations [Sleep stage W] 1 0 []"},
		"bad time in marks":      {1, slices.Concat(seizures, bad), Request{}, "annotations [Seizure] 6 1 [26]"},
		"bad time in a signal":   {1, bad, Request{}, "bursts [C3] 19 2 [19]"},
		"a bad moment":           {1, every(52, 0, 0, 1, "bad"), Request{}, "bursts [C3] 19 2 [19]"},
		"bad time is kept":       {1, bad, Request{KeepBad: true}, "bursts [C3] 19 1 [19]"},
		"bad in another channel": {2, every(52, 0, 3, 1, "BAD@@C4"), Request{Channels: []string{"C3"}}, "bursts [C3] 19 1 [19]"},
		"a bad start":            {1, every(0, 0, 15, 1, "bad"), Request{}, "bursts [C3] 18 1 [19]"},
		"a bad stretch":          {1, every(0, 0, 200, 1, "bad"), Request{}, "bursts [C3] 9 0 [19]"},
		"annotations alone":      {0, slices.Concat(stages, every(5, 30, 4, 3, "arousal")), Request{}, "annotations [arousal] 3 0 [26]"},
		"a text that is absent":  {1, seizures, Request{Annotations: []string{"spindle"}}, `no annotation has the text "spindle"; there are "Seizure" (6)`},
		"two sources":            {1, seizures, Request{Annotations: []string{"seizure"}, Bursts: true}, "choose one source"},
		"after the end":          {1, nil, Request{Start: 900}, "none such in the time asked for"},
	} {
		if got := digest(Analyse(t.Context(), edf(t, c.signals, c.notes...), c.ask)); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}

func TestPiecesGiveWhatOneReadDoes(t *testing.T) {
	// Pieces of 50 s end in the middle of the bursts at 50 and 150 s.
	a := &analysis{Result: Result{File: edf(t, 1)}}
	if err := a.open(); err != nil {
		t.Fatal(err)
	}
	if err := a.scanBursts(t.Context(), a.rec.Channels, 5000); err != nil {
		t.Fatal(err)
	}
	whole, err := Analyse(t.Context(), a.File, Request{})
	same := slices.EqualFunc(a.train.Events, whole.Events, func(a, b events.Event) bool {
		return math.Abs(a.Onset-b.Onset) < 0.15 && math.Abs(a.End()-b.End()) < 0.15
	})
	if _, interrupted, _ := a.train.Intervals(); err != nil || !same || interrupted != 1 {
		t.Errorf("got %v, want %v, %v", a.train, whole.Events, err)
	}
}

func TestSourcesOfATable(t *testing.T) {
	for _, c := range []struct {
		text string
		ask  Request
		want string
	}{
		{"1\n2\n5\n", Request{}, "times [channel 0] 3 0 [1 3]"},
		{"1\n2\n5\n", Request{Options: datasets.Options{Rate: 10}}, "times [channel 0] 3 0 [1 3]"},
		{"-4\n2\n2\n", Request{}, "times [channel 0] 3 0 [0 6]"},
		{"time\n0\n2\n4\n6\n", Request{}, "times [time] 4 0 [2]"},
		{"1\n2\n5\n9\n", Request{Start: 2, Duration: 5}, "2 0 [3]"},
		{"1\n2\n5\n", Request{Bursts: true}, "finding bursts takes 256 samples"},
		{"5\n1\n2\n", Request{}, "give --events"},
		{"5\n1\n2\n", Request{Options: datasets.Options{Events: "yes"}}, "3 0 [1 3]"},
		{strings.Repeat("7\n", 300), Request{}, "nothing changes"},
		{"unit,spike_time\na,1\nb,2\nb,4\na,5\nb,9\n", Request{}, "times [b] 3 0 [2 5]"},
		{"unit,spike_time\na,1\nb,2\nb,4\na,5\nb,9\n", Request{Channels: []string{"a"}}, "times [a] 2 0 [4]"},
		{"unit,spike_time\na,1\nb,2\n", Request{Channels: []string{"a", "b"}}, "one train at a time"},
		{"unit,spike_time\na,1\nb,2\n", Request{Bursts: true}, "no signal"},
		{"onset\tduration\n1\t2\n10\t5\n19\t1\n", Request{}, "3 0 [4 7]"},
		{"onset\tduration\n1\t2\n10\tn/a\n19\t1\n", Request{}, "from onset to onset"},
	} {
		if got := digest(Analyse(t.Context(), write(t, "events.txt", c.text), c.ask)); !strings.Contains(got, c.want) {
			t.Errorf("%.60q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestAFilesTextCannotMoveTheCursor(t *testing.T) {
	var out strings.Builder
	if err := (Result{Source: Annotations, Names: []string{"a\x1b[2J\t%s"}}).Print(&out); err != nil || !strings.Contains(out.String(), `"a\x1b[2J\t%s"`) {
		t.Error(out.String(), err)
	}
}

func TestAWordThatSeveralTextsHoldGetsAWarning(t *testing.T) {
	file := edf(t, 1, slices.Concat(every(5, 20, 1, 5, "focal seizure"), every(15, 20, 1, 5, "non-seizure event"))...)
	for text, warns := range map[string]bool{"seizure": true, "focal": false} {
		if r, err := Analyse(t.Context(), file, Request{Annotations: []string{text}}); err != nil || strings.Contains(fmt.Sprint(r.Warnings), "several texts") != warns {
			t.Error(text, r.Warnings, err)
		}
	}
}
