package datasets

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
)

// noiseAt opens two channels of noise at 1 Hz, in stretches of these lengths with gaps of 1000 s between. edit may change a row.
func noiseAt(t *testing.T, edit func(i int, row []float64), lengths ...int) *Recording {
	t.Helper()
	rng, text, i := neuro.Rand(1), "time [s],a,b\n", 0
	for n, length := range lengths {
		text += repeatRows(length, func(int) string {
			row := []float64{rng.NormFloat64(), rng.NormFloat64()}
			if edit != nil {
				edit(i, row)
			}
			i++
			return fmt.Sprintf("%d,%v,%v", i-1+1000*n, row[0], row[1])
		})
	}
	r, err := openText(text, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// selected gives a window's start, its length, its missing values, and what was said of it.
func selected(r *Recording, ask Selection) string {
	s, err := r.Select(ask)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%g+%d, %d missing %q", s.X.Start, s.X.Len(), floats.Count(math.IsNaN, s.X.Data), slices.Concat(s.Notes, s.Warnings))
}

func checkSelected(t *testing.T, r *Recording, ask Selection, want ...string) {
	t.Helper()
	got := selected(r, ask)
	for _, part := range want {
		if !strings.Contains(got, part) {
			t.Errorf("%+v:\n got %s\nwant %s", ask, got, part)
		}
	}
}

func TestTheDefaultIsTheFirstStretchThatIsLongEnough(t *testing.T) {
	r := noiseAt(t, nil, 1, 150, 300, 200)
	checkSelected(t, r, Selection{Usual: 100}, "1001+100,", "stretch from 1001 to 1151 s")
	checkSelected(t, r, Selection{Window: Window{Duration: 200}}, "2151+200,")
	checkSelected(t, r, Selection{}, "2151+300,", "has gaps: 3")
	checkSelected(t, r, Selection{Usual: 400}, "2151+300,", "300 samples and not 400")
	checkSelected(t, r, Selection{Window: Window{Start: 1100, Duration: 100}}, "1100+51,", "51 samples and not 100")
	checkSelected(t, r, Selection{Window: Window{Start: 1100, Duration: 1100}, Exact: true}, "crosses a gap")
	checkSelected(t, r, Selection{Window: Window{Start: 1100, Duration: 100}, Exact: true}, "1100+51,", "a gap takes up part")
	checkSelected(t, r, Selection{Window: Window{Start: 1100, Duration: 100}, Exact: true, Piece: true}, "1100+51, 0 missing []")
	checkSelected(t, r, Selection{Window: Window{JoinGaps: true}}, "0+651, 0 missing []")
	checkSelected(t, r, Selection{Window: Window{Duration: -1}}, "the duration is -1")

	r = noiseAt(t, nil, 300)
	checkSelected(t, r, Selection{Usual: 400}, "0+300, 0 missing []")
	checkSelected(t, r, Selection{Window: Window{Start: 250, Duration: 100}}, "250+50,", "ends at 300 s")
	checkSelected(t, r, Selection{Most: 120}, "0+120,", "cut to 120")
}

func TestBadTimeIsNotAnalysed(t *testing.T) {
	r := noiseAt(t, nil, 300)
	r.Annotations = []Annotation{{0, 20, "BAD_start"}, {50, 10, "Bad Interval"}, {55, 10, "state: artefact"}, {100, 50, "badminton"}, {290, 99, "bad"}}
	checkSelected(t, r, Selection{}, "20+270, 30 missing", "starts at 20 s", "shortened to the time from 20 to 290 s", "missing: 15, first from 50 to 65 s")
	checkSelected(t, r, Selection{Usual: 100}, "65+100, 0 missing", "starts at 65 s")
	checkSelected(t, r, Selection{Window: Window{Duration: 40}, Exact: true}, "20+20, 0 missing", "shortened")
	checkSelected(t, r, Selection{Window: Window{Start: 52, Duration: 5}}, "all of the window, from 52 to 57 s, is annotated as bad")
	checkSelected(t, r, Selection{KeepBad: true}, "0+300, 0 missing []")

	r.Annotations = []Annotation{{10, 10, "BAD_blink@@b"}, {30, 10, "Bad Interval (b)"}, {50, 1, "BAD (loose)"}, {70, 10, "artifact-free"}}
	checkSelected(t, r, Selection{Window: Window{Channels: []string{"a"}}}, "0+300, 1 missing")
	checkSelected(t, r, Selection{Window: Window{Channels: []string{"b"}}}, "0+300, 21 missing")

	for _, flags := range [][]any{{"artifact", "False", "True"}, {"artefact", "clean", "blink"}, {"is_bad", 0, 1}} {
		flagged, err := openText(fmt.Sprintf("a,%[1]v\n3,%[2]v\n1,%[3]v\n4,%[3]v\n1,%[2]v\n5,%[2]v\n", flags...), Options{})
		if err != nil {
			t.Fatal(err)
		}
		checkSelected(t, flagged, Selection{}, "0+5, 2 missing")
	}
}

// Whatever the gaps and the marks, a sample is in the window only if a search by brute force finds it good.
func TestSelectedSamplesAreGoodAndAtTheirTimes(t *testing.T) {
	r := noiseAt(t, func(i int, row []float64) { row[0] += 10 * float64(i) }, 40, 90, 60)
	timeOf := func(i int) float64 { return float64(i + 1000*(min(i/40, 1)+i/130)) }
	for seed := range uint64(300) {
		rng := neuro.Rand(seed)
		r.Annotations = nil
		for range rng.IntN(6) {
			r.Annotations = append(r.Annotations, Annotation{timeOf(rng.IntN(190)) - 3*rng.Float64(), 1 + []float64{30, 1200}[rng.IntN(8)/7]*rng.Float64(), "bad"})
		}
		s, err := r.Select(Selection{Window: Window{Channels: []string{"a"}, Start: float64(rng.IntN(2)) * timeOf(rng.IntN(190))}, Usual: rng.IntN(80)})
		if err != nil {
			if !strings.Contains(err.Error(), "annotated as bad") {
				t.Fatal(seed, err)
			}
			continue
		}
		for k, v := range s.X.Data {
			now := s.X.Time(k)
			bad := slices.ContainsFunc(r.Annotations, func(a Annotation) bool { return a.Onset <= now+1e-3 && now+1e-3 < a.Onset+a.Duration })
			if bad != math.IsNaN(v) || bad && (k == 0 || k == s.X.Len()-1) || !bad && timeOf(int(math.Round(v/10))) != now {
				t.Fatalf("seed %d: at %g s the value is %g, with %v", seed, now, v, r.Annotations)
			}
		}
	}
}

func TestAHeldValueIsNotAnalysed(t *testing.T) {
	hold := func(from, to, channels int) func(int, []float64) {
		return func(i int, row []float64) {
			if i >= from && i < to {
				clear(row[:channels])
			}
		}
	}
	checkSelected(t, noiseAt(t, hold(240, 300, 2), 300), Selection{}, "0+240, 0 missing", "the rest is one held value")
	checkSelected(t, noiseAt(t, hold(240, 300, 2), 300), Selection{KeepBad: true}, "0+300, 0 missing []")
	checkSelected(t, noiseAt(t, hold(100, 150, 1), 300), Selection{}, "0+300, 50 missing", `in \"a\", first from 100 to 150 s`)
	checkSelected(t, noiseAt(t, hold(0, 250, 2), 600), Selection{Usual: 100}, "250+100, 0 missing", "held until then")
	checkSelected(t, noiseAt(t, hold(0, 210, 2), 600), Selection{Usual: 100}, "210+100, 0 missing")
	checkSelected(t, noiseAt(t, hold(0, 300, 2), 300), Selection{Usual: 100}, "0+100, 0 missing []")
	// A signal may hold a value by its nature.
	for name, value := range map[string]func(i int) float64{
		"a square wave": func(i int) float64 { return float64(i / 70 % 2) },
		"coming to rest": func(i int) float64 {
			return math.Round(1e12*math.Exp(-float64(i)/20)*math.Cos(float64(i))) / 1e12
		},
		"rectified":       func(i int) float64 { return max(math.Sin(float64(i)/40), 0) },
		"bursts":          func(i int) float64 { return float64(i % 100 / 80 * (1 + wobble(i))) },
		"coarse rounding": func(i int) float64 { return math.Round(9 * math.Sin(float64(i)/40)) },
	} {
		if got := selected(noiseAt(t, func(i int, row []float64) { row[0] = value(i) }, 1000), Selection{}); !strings.HasPrefix(got, "0+1000, 0 missing") {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestChannelsAreBroughtToOneUnit(t *testing.T) {
	for header, want := range map[string]string{
		"a [uV],b [mV],c [µV]":         `[uV uV uV] [1 2000 3] [converted to uV, as the others have it: "b"] []`,
		"a [Volts],b [MV],c [mV]":      "[MV MV MV] [1000 2 3]",
		"a [fT/cm],b [T/m],c [T/m]":    "[T/m T/m T/m] [1e-13 2 3]",
		"a [uV],b [mmHg],c [nV]":       "[uV mmHg uV] [1 2 0.003] [converted to uV, as the others have it: \"c\"] [the channels' units cannot be compared (uV, mmHg)",
		"a [ms],b [mS],c":              "(ms, mS, none stated)",
		"a,b,c":                        "[1 2 3] [] []",
		"a [microvolts],b [μV],c [uv]": "[1 2 3] [] []",
	} {
		r, err := openText(header+"\n1.0,2,3\n", Options{})
		if err != nil {
			t.Fatal(err)
		}
		s, err := r.Select(Selection{})
		if got := fmt.Sprintf("%v %.6g %v %v", s.X.Units, s.X.Data, s.Notes, s.Warnings); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %s, %v; want %s", header, got, err, want)
		}
	}
}

func TestAClockAmongTheChannelsIsLeftOut(t *testing.T) {
	r, err := openText("a,x,k,paused,curve\n"+repeatRows(100, func(i int) string {
		return fmt.Sprintf("%d,%.3f,%d,%d,%d", wobble(i), float64(i)/256, i/2%32, 4*i+i/50*999, i*i)
	}), Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkSelected(t, r, Selection{}, `only rise or count: \"x\", \"k\", \"paused\";`)
	checkSelected(t, r, Selection{Window: Window{Channels: []string{"a", "x"}}}, "0+100, 0 missing []")
}

func TestEventsAreAnalysedAsIntervals(t *testing.T) {
	r, err := openText("unit,spike_time\n1,0.5\n2,1\n2,3\n1,3.5\n2,7\n2,7.5\n3,8\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if s, err := r.Select(Selection{}); err != nil || fmt.Sprint(s.X.Names, s.X.Data) != "[2 intervals] [2 4 0.5]" {
		t.Error(s, err)
	}
	checkSelected(t, r, Selection{Window: Window{Start: 1}}, "1+2,", "the most events of the 3 trains")
	checkSelected(t, r, Selection{Window: Window{Channels: []string{"1", "2"}}}, "name one")
	checkSelected(t, r, Selection{Window: Window{Channels: []string{"3"}}}, "fewer than two events")
}
