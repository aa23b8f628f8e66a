package kernels_test

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// libraryValues has a statement that makes a value, and an expression that uses it, in the middle of whatever stream it has.
var libraryValues = [][2]string{
	{"x := Must(intermittency.PaperNetwork().Run(200, 1))", "x.Names, x.Row(199)"},
	{"_ = datasets.Save(`x.csv`, x); _ = datasets.Save(`x.npy`, x); text := Must(datasets.Open(`x.csv`))", "Must(text.Read(datasets.Window{Start: 5, Duration: 2})).Data"},
	{"array := Must(datasets.Open(`x.npy`))", "Must(array.Read(datasets.Window{Start: 5, Duration: 2})).Data"},
	{"eeg := Must(datasets.SimulatedEEG())", "eeg.Annotations, Must(eeg.Read(datasets.Window{Start: 1, Duration: 0.02})).Data"},
	{"part := Must(excerpt.Take(excerpt.Request{Duration: 4}))", "digest(part)"},
	{"plot := Must(recurrence.New(x, 0, recurrence.Gaussian(1))); joint := Must(recurrence.Joint(plot, plot))", "plot.At(3, 9), joint.At(3, 9)"},
	{"figure := plotting.Stack(plotting.Traces(x).Title(`a`), plotting.Heatmap(joint))", "digest(Must(figure.Drawing()))"},
	{"rows := plotting.FromStructs(eeg.Channels)", "digest(Must(rows.Drawing()))"},
	{"bars := charts.NewBar(); bars.ChartID = `a`; bars.AddSeries(`a`, []opts.BarData{{Value: 1}}); own := plotting.FromChart(bars)", "digest(Must(own.Drawing()))"},
	{"_, wrong := plotting.Rows([]string{`a`}, nil).Drawing()", "wrong"},
	{"var control live.Control = live.Slider(`gain`, 0, 2, 1, 1)", "control.(*live.SliderControl).Value()"},
	{"claim := claims.New(`C1`, `a`).Ours(1, `one`).Near(2, 0.5).AtLeast(0).Test(true, `so`)", "digest(Must(claim.Result()))"},
	{"simulation := Must(kset.KII(`k`, 2, kset.Gains{}).Simulate(1)); _ = simulation.Wait(5)", "Must(simulation.Run(2, `k.E1`)).Data"},
	{"cortex := Must(kset.NewCortex(4, kset.DefaultLearning(), 1))", "Must(cortex.Perceive([]float64{1, 0, 0, 1}))"},
	{"model := Must(datasets.ReadingModel()); settling := reading.PaperTrial(``).Dynamics; state := Must(model.Network.Start(settling, 1)); state.Cycle()", "state.Cycle(), digest(state.Activity(1))"},
	{"teacher := Must(model.Network.Clone().Teach(settling, leabra.Learning{}, 1))", "fmt.Sprint(teacher.Learn(nil, 0))"},
	{"world := navigation.RandomWorld(1); brain := Must(navigation.NewBrain(navigation.Wiring(), 1)); perceive := navigation.Perception(brain.Perceive)", "digest(Must(perceive(world.Sense(world.Start))))"},
	{"wander, policy := navigation.Wander(1), Must(navigation.Label(navigation.Raw, 50, 1))", "Must(wander(world, world.Start)), Must(policy(world, world.Start))"},
	{"life, majority, start := percolation.Life(), percolation.Majority(0.1), percolation.Scattered(0.4, 1); plan := percolation.Plan{Start: start}",
		"digest(Must(life.Film(8, 3, plan.Start, 1))), digest(Must(majority.Film(8, 3, start, 1)))"},
	{"band, strewn := percolation.Band(2), percolation.Strewn(2, 8, 1)", "band(0, 1), digest(Must(majority.Film(8, 3, strewn, 1)))"},
	{"stable := Must(stability.New(Must(topology.Wiring{Names: []string{`a`, `b`}, Links: []topology.Link{{From: 0, To: 1, Weight: 1}}}.Partition(`a`))))", "Must(stable.Run(3)).Data"},
	{"alone := stability.Alone{Network: stable, Seed: 1}", "Must(alone.Run(3)).Data"},
	{"gate := intermittency.Gate(intermittency.Always)", "gate(0, 0)"},
	{"field := Must(foraging.OpenWorld(3, 1)); forager := Must(foraging.NewBrain(Must(foraging.Wiring(field, 1, 1)), foraging.DefaultRules(), 1))",
		"forager.Learn(Must(field.Lessons(2, 1))), digest(Must(forager.Decide(field.Sense(field.Cells()[0], foraging.Hunger))))"},
	{"recorder, linear := &foraging.Recorder{Brain: forager}, foraging.NewAssociator(field, 1)",
		"Must(field.Roam(recorder, 2, 1)), digest(recorder.Patterns), Must(field.Roam(linear, 4, 1))"},
	{"leak := dynamics.Rule[volts, knobs](func(x volts, p knobs) volts { return volts{p.I - x.v} }); full := dynamics.Condition[volts, knobs](func(x volts, _ knobs) float64 { return x.v - 1 }); " +
		"spike := dynamics.Reset(`spike`, full, func(volts, knobs) volts { return volts{} }); leaky := dynamics.Noisy(dynamics.Flow(leak, volts{}, knobs{2, 1}), leak).On(spike).Drive(`I`, math.Sin)",
		"Must(leaky.Solve(context.Background(), dynamics.Plan{Duration: 2, Every: 1, Step: 0.1})).Events[0].Times"},
	{"lagging := dynamics.DelayRule[volts, knobs](func(_ volts, past []volts, _ knobs) volts { return past[0] }); " +
		"delayed := dynamics.Delayed(lagging, volts{}, knobs{2, 1}, `tau`).History(`v`, math.Cos).Feedback(`v`, `I`, 1, 2)",
		"Must(delayed.Run(context.Background(), dynamics.Plan{Duration: 2, Every: 1})).Data"},
	{"square := dynamics.SliceRule(func(out, x, _ []float64) { out[0] = x[0] * x[0] }); squares := dynamics.MapOf(square, []dynamics.Variable{{Name: `x`, Start: 2}}, nil); " +
		"_, stopped := squares.Run(context.Background(), dynamics.Plan{Duration: 99}); failure, _ := errors.AsType[*dynamics.Failure](stopped)",
		"Must(squares.Run(context.Background(), dynamics.Plan{Duration: 2})).Data, errors.Is(stopped, dynamics.ErrBlowUp), failure.Run.Len()"},
	{"scale := kset.Scale{Name: `gain`, Links: kset.BetweenEAndI}; units, column := Must(intermittency.PaperNetwork().Model()), Must(kset.KII(`k`, 1, kset.Gains{EI: 1}).Model(scale))",
		"Must(units.Run(context.Background(), dynamics.Plan{Duration: 2})).Data, Must(column.Run(context.Background(), dynamics.Plan{Duration: 2, Every: 1})).Data"},
	{"izhikevich := classic.Izhikevich()", "Must(izhikevich.Solve(context.Background(), dynamics.Plan{Duration: 50, Every: 50})).Events[0].Times"},
}

// notValues are the types that hold a function or an interface, and are not among those.
var notValues = map[string]string{
	"sweep.Progress":       "is only ever the reader's own function",
	"excerpt.Comparison":   "holds what the reader's function returns",
	"surrogate.Comparison": "does too",
	"exercise.Task":        "is made of the reader's own functions",
	"exercise.Case":        "holds the reader's own input",
	"exercise.Slip":        "holds the reader's own function",
	"table.Reader":         "is a file that is being read",
}

func TestTheLibrarysValuesAreKept(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	var makes, uses []string
	for _, v := range libraryValues {
		makes, uses = append(makes, v[0]), append(uses, "fmt.Println("+v[1]+")")
	}
	// The second use goes on from where the first has left each generator.
	use := strings.Join(uses, "\n")
	asOneProgram(t, k, "type volts struct{ v float64 }\ntype knobs struct{ I, tau float64 }\nfunc digest(v any) string { return fmt.Sprintf(`%.6x`, sha256.Sum256(Must(json.Marshal(v)))) }", strings.Join(makes, "\n"), use, use)

	// Any other type is plain data, which the tests of package value cover.
	kept := k.Run("%who").Stdout
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedTypes | packages.NeedName | packages.NeedFiles, Dir: os.Getenv(kerneltest.EnvLibrary)},
		"./neuro/...", "./datasets/...", "./plotting/...", "./notebooks/...")
	if err != nil || len(loaded) < 30 {
		t.Fatalf("%d packages were loaded: %v", len(loaded), err)
	}
	for _, p := range loaded {
		// Go's cache of results sees what a test reads itself, and not what the go command reads for it.
		if _, err := os.ReadDir(p.Dir); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(p.PkgPath, "/datasets/internal/") { // a cell has these only within a recording, as below
			continue
		}
		for _, name := range p.Types.Scope().Names() {
			o, ok := p.Types.Scope().Lookup(name).(*types.TypeName)
			if name = p.Name + "." + name; ok && o.Exported() && !types.IsInterface(o.Type()) && !plainData(o.Type(), map[types.Type]bool{}) &&
				notValues[name] == "" && !regexp.MustCompile(`[ *]`+name+`[ []`).MatchString(kept) {
				t.Errorf("%s is not plain data, and no value of it is tried", name)
			}
		}
	}
}

func TestARecordingOfAnyFormatIsKept(t *testing.T) {
	t.Parallel()
	var files []string
	for _, pattern := range []string{"*.vhdr", "*.set", "*.mat", "*.fif*", "*.npz", "*.xlsx", "*.csv"} {
		found, err := filepath.Glob(filepath.Join(os.Getenv(kerneltest.EnvLibrary), "testdata", "recordings", pattern))
		if err != nil || len(found) == 0 {
			t.Fatal(pattern, err)
		}
		files = append(files, found...)
	}
	asOneProgram(t, kerneltest.Start(t), "func digest(v any) string { return fmt.Sprintf(`%.6x`, sha256.Sum256(fmt.Append(nil, v))) }",
		fmt.Sprintf("var all []*datasets.Recording\nfor _, file := range %#v { if r, err := datasets.Open(file); err == nil { all = append(all, r) } }", files),
		"for _, r := range all { fmt.Println(r.Format, digest(Must(r.Summarise(context.Background())))) }")
}

func plainData(t types.Type, seen map[types.Type]bool) bool {
	if seen[t] {
		return true
	}
	seen[t] = true
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return u.Kind() != types.UnsafePointer
	case *types.Map:
		return plainData(u.Key(), seen) && plainData(u.Elem(), seen)
	case *types.Chan:
		return false
	case interface{ Elem() types.Type }:
		return plainData(u.Elem(), seen)
	case *types.Struct:
		for f := range u.Fields() {
			if !plainData(f.Type(), seen) {
				return false
			}
		}
		return true
	}
	return false
}
