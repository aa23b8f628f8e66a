package live_test

import (
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

const must = "func Must[T any](value T, err error) T { cell.Check(err); return value }\n"

func put(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// withRecording starts a kernel beside ward/night.csv, whose sample t is t in Cz, and −t in Pz.
func withRecording(t *testing.T) *kerneltest.Kernel {
	k := kerneltest.Start(t)
	text := "Mrs Private\ntime [s],Cz,Pz,Marker\n"
	for i := range 10_000 {
		text += fmt.Sprintf("%g,%d,%d,%s\n", float64(i)/10, i, -i, map[int]string{30: "seizure"}[i])
	}
	put(t, filepath.Join(k.Dir, "ward", "night.csv"), text)
	k.Run(must)
	return k
}

// carried returns the unpacked reads of the first experiment in some markup.
func carried(t *testing.T, markup string) []byte {
	t.Helper()
	var args []string
	if err := json.Unmarshal([]byte(html.UnescapeString(regexp.MustCompile(`data-args="(.*?)"`).FindStringSubmatch(markup)[1])), &args); err != nil {
		t.Fatal(err)
	}
	z, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(args[len(args)-2])))
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(z)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func gives(t *testing.T, tab *browsertest.Tab, experiment int, control, value string, want ...float64) {
	t.Helper()
	if said := tab.Move(experiment, control, value); said != "" || !slices.Equal(tab.Series(experiment), want) {
		t.Errorf("with %s at %s, the figure shows %v, want %v; it says %q", control, value, tab.Series(experiment), want, said)
	}
}

func says(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, w := range words {
		if !strings.Contains(text, w) {
			t.Errorf("%q is not in %.1000q", w, text)
		}
	}
}

func TestOnlyTheWindowOfARecordingTravels(t *testing.T) {
	r := withRecording(t).Run(`var rec = Must(datasets.Open("ward/night.csv"))
%%
gain, start := live.Slider("gain", 1, 5, 1, 1), live.Slider("start", 0, 9, 1, 2)
live.Show(func() *plotting.Figure {
	x := Must(rec.Read(datasets.Window{Channels: []string{"pz"}, Start: start.Value(), Duration: 0.3}))
	floats.Scale(gain.Value(), x.Data)
	return plotting.Sequence(append(x.Data, x.Start, x.Rate, float64(len(rec.Name))))
}, gain, start)`)
	data := carried(t, r.HTML())
	if found := regexp.MustCompile(`seizure|Private|ward`).Find(data); len(data) > 1000 || found != nil {
		t.Errorf("%d bytes travel, with %q in them", len(data), found)
	}
	notice := []string{"This figure carries data.", " bytes: from night.csv, the list of channels and 3 samples of \"Pz\"."}
	says(t, r.Displays[0]["text/plain"], notice...)
	says(t, browsertest.Eval[string](open(t, strings.ReplaceAll(r.HTML(), "<script>", `<script type="text/plain">`)), `document.body.innerText`), notice...)

	tab := open(t, r.HTML())
	gives(t, tab, 0, "gain", "2", -40, -42, -44, 2, 10, 14)
	gives(t, tab, 0, "gain", "3", -60, -63, -66, 2, 10, 14)
	says(t, tab.Move(0, "start", "5"), "Recording.Read of ward/night.csv was not called with these arguments", "before live.Show")
	gives(t, tab, 0, "start", "2", -60, -63, -66, 2, 10, 14)
}

func TestEveryKindOfReadIsReplayed(t *testing.T) {
	k := withRecording(t)
	put(t, filepath.Join(k.Dir, "t.csv"), "who,age\nx,41\n")
	put(t, filepath.Join(k.Dir, "wires.csv"), "from,to\na,b\nb,c\n")
	put(t, filepath.Join(k.Dir, "words.csv"), "word,kind,sound,features\ntart,concrete,t a t,flat round\ntent,concrete,t e nt,huge flat\n")
	const cell = `%%
n := live.Slider("n", 1, 5, 1, 1)
x := Must(memo.Do(func() (*neuro.Trajectory, error) { return datasets.Load("ward/night.csv", "Cz") }))
x.Data[7]++
live.Show(func() *plotting.Figure { return plotting.Sequence([]float64{n.Value(), x.Data[7]}) }, n)
rec := Must(datasets.Open("ward/night.csv"))
_, err := datasets.Load("absent.edf")
absent := map[bool]float64{true: 1}[errors.Is(err, fs.ErrNotExist)]
live.Show(func() *plotting.Figure {
	return plotting.Sequence([]float64{n.Value(), absent, rec.Annotations[0].Onset, Must(rec.Summarise(context.Background()))[0].Max,
		Must(Must(plotting.ReadCSV("t.csv")).Numbers("age"))[0],
		float64(len(Must(datasets.OpenWiring("wires.csv", datasets.WiringOptions{})).Names)),
		float64(len(Must(datasets.OpenLexicon("words.csv", table.Options{})).Lexicon.Words))})
}, n)`
	k.Run(cell)
	again := k.Run(cell) // memo now reads nothing
	says(t, again.HTML(), "81 kB: from night.csv, 10000 samples", "every annotation (1)", "from t.csv, the whole table")
	tab := open(t, again.HTML())
	gives(t, tab, 0, "n", "2", 2, 8)
	gives(t, tab, 1, "n", "3", 3, 1, 3, 9999, 41, 3, 2)
}

func TestTooMuchDataLeavesAStillFigure(t *testing.T) {
	k := kerneltest.Start(t)
	r := k.Run(must + `%%
cell.Check(datasets.Save("long.npy", neuro.New(2_100_000, "a")))
x := Must(datasets.Load("long.npy"))
live.Show(func() *plotting.Figure { return plotting.Traces(x.Slice(0, 10)) }, live.Switch("on", true))`)
	says(t, r.HTML(), "<figure", "has no controls", "16.9 MB", "the limit is 16 MB", "2100000 samples", "shorter window")
	if strings.Contains(r.HTML(), "data-args") || len(r.HTML()) > 1e6 {
		t.Errorf("the output has controls, or at %d bytes the data", len(r.HTML()))
	}
}

// These stand in for what the kernel builds into a cell that uses kept values.
const (
	nativeKeeper = `//go:build !js
package main
import ("errors"; "os"; "strconv"; "strings"; _ "unsafe")
//go:linkname standIn neurolab.kept1
var standIn any
type offer struct{}
func (offer) Carried() ([]string, []string, int64, func() ([]byte, error)) {
	size, _ := strconv.ParseInt(os.Getenv("SIZE"), 10, 64)
	return strings.Fields(os.Getenv("NAMES")), nil, size, func() ([]byte, error) {
		if size != 3 { return nil, errors.New("w is a channel") }
		return []byte{0, 200, 7}, nil
	}
}
func init() { standIn = offer{} }
var given = []byte{0, 0, 0}
`
	browserKeeper = `package main
import "syscall/js"
var given = func() []byte {
	b := make([]byte, js.Global().Get("neurolabLive").Get("values").Length())
	js.CopyBytesToGo(b, js.Global().Get("neurolabLive").Get("values"))
	return b
}()
`
)

func TestKeptValuesTravel(t *testing.T) {
	k := withRecording(t)
	dir := strings.TrimSpace(k.Run("!*pwd").Stdout)
	put(t, filepath.Join(dir, "keeper.go"), nativeKeeper)
	put(t, filepath.Join(dir, "keeper_js.go"), browserKeeper)
	run := func(names string, size int) string {
		return k.Run(fmt.Sprintf("%%env NAMES %q\n%%env SIZE %d\n", names, size) + `%%
Must(datasets.Load("ward/night.csv", "Cz"))
live.Show(func() *plotting.Figure { return plotting.Sequence(given) }, live.Switch("on", true))`).HTML()
	}
	page := run("x w", 3)
	says(t, page, "81 kB: the kept values x, w; from night.csv")
	gives(t, open(t, page), 0, "on", "false", 0, 200, 7)
	says(t, run("x", 15_950_000), "has no controls", "16.1 MB", "the kept value x")
	says(t, run("w", 4), "has no controls", "w is a channel")
}
