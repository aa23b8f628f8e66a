// Command falsealarms measures how often each test calls linear noise nonlinear, and how often
// it finds noisy chaos. It prints the tables of docs/measures.md, and fails if a statistic that
// gives a p raises more alarms than sampling error allows.
//
//	go run ./scripts/falsealarms
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

type column struct {
	name   string
	signal known.Signal
}

var (
	rhythm = known.Signal(known.AR)
	noises = []column{
		{"Gaussian", rhythm},
		{"distorted", rhythm.Through(math.Exp)},
		{"rounded", rhythm.Through(math.Round)},
		{"1/f", known.Pink},
		{"1/f^1.5", known.Shaped(func(f float64) float64 { return math.Pow(f, -0.75) })},
		{"missing", rhythm.Lacking(0.005)},
		{"filtered", known.Passed(0.032, 0.048)},
	}
	chaos = []column{
		{"Hénon", known.Signal(known.Henon).Noisy(0.3)},
		{"Lorenz", known.Lorenz(28, 0.05).Noisy(0.3)},
		{"Rössler", known.Rossler(5.7, 0.3).Noisy(0.3)},
	}
)

const (
	surrogates = 19
	level      = 0.05
)

type settings struct {
	runs, notebookRuns, samples int
	seed                        uint64
}

func main() {
	var s settings
	flag.IntVar(&s.runs, "runs", 400, "the runs of each noise; chaos gets a quarter as many, and under 4 leaves the table out")
	flag.IntVar(&s.notebookRuns, "notebook-runs", 100, "the runs of each noise for notebook 06's rows")
	flag.IntVar(&s.samples, "samples", 2048, "the length of a series")
	flag.Uint64Var(&s.seed, "seed", 1, "the seed")
	flag.Parse()
	var err error
	for _, table := range []func(context.Context) ([]string, error){s.printMeasures, s.printNotebook} {
		failed, failure := table(context.Background())
		if err = errors.Join(err, failure); failed != nil {
			err = errors.Join(err, fmt.Errorf("too many false alarms: %s", strings.Join(failed, ", ")))
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "falsealarms:", err)
		os.Exit(1)
	}
}

func (s settings) printMeasures(ctx context.Context) (failed []string, err error) {
	if s.runs < 4 {
		return nil, nil
	}
	entries := slices.DeleteFunc(measure.Catalogue(), func(e measure.Entry) bool { return e.Side == "" })
	alarms, err := s.count(ctx, noises, s.runs, s.measures(entries))
	if err != nil {
		return nil, err
	}
	found, err := s.count(ctx, chaos, s.runs/4, s.measures(entries))
	if err != nil {
		return nil, err
	}
	heading("statistic", slices.Concat(noises, chaos))
	for i, e := range append(entries, measure.Entry{Name: "any of them, by the joint p"}) {
		if !holds(alarms[i], s.runs, level) {
			failed = append(failed, e.Name)
		}
		row(e.Name, percents(alarms[i], s.runs), percents(found[i], s.runs/4))
	}
	fmt.Println()
	return failed, nil
}

func (s settings) printNotebook(ctx context.Context) (failed []string, err error) {
	if s.notebookRuns < 1 {
		return nil, nil
	}
	columns := append(slices.Clone(noises), column{"correlated", correlated})
	outside, err := s.count(ctx, columns, s.notebookRuns, s.notebook)
	if err != nil {
		return nil, err
	}
	heading("row of notebook 06", columns)
	all := make([]int, len(columns))
	for i, name := range notebookRows {
		if row(name, percents(outside[i], s.notebookRuns)); !holds(outside[i], s.notebookRuns, 2*level) {
			failed = append(failed, name)
		}
		for c, count := range outside[i] {
			all[c] += count
		}
	}
	row("all rows", percents(all, s.notebookRuns*len(notebookRows)))
	return failed, nil
}

// A trial says which of its statistics stand apart in one run of a signal.
type trial func(ctx context.Context, signal known.Signal, seed uint64) ([]bool, error)

func (s settings) measures(entries []measure.Entry) trial {
	measures := sweep.Column(entries, func(e measure.Entry) measure.Measure { return measure.Measure{Name: e.Name} })
	return func(ctx context.Context, signal known.Signal, seed uint64) ([]bool, error) {
		x := neuro.FromSeries("x", signal(s.samples, seed))
		results, err := measure.Take(ctx, x, measure.Test{Surrogates: surrogates, Seed: neuro.Seed(seed, 9)}, measures...)
		joint := slices.ContainsFunc(results, func(r measure.Result) bool { return r.PJoint <= level })
		return append(sweep.Column(results, func(r measure.Result) bool { return r.P <= level }), joint), err
	}
}

// count returns the number of runs in which each statistic stood apart, for each column. Every run has a seed of its own.
func (s settings) count(ctx context.Context, columns []column, runs int, try trial) (counts [][]int, err error) {
	for c, col := range columns {
		fmt.Fprintf(os.Stderr, "%s, %d runs\n", col.name, runs)
		all, err := sweep.Map(ctx, runs, func(run int) ([]bool, error) { return try(ctx, col.signal, neuro.Seed(neuro.Seed(s.seed, c), run)) })
		if err != nil {
			return nil, fmt.Errorf("%s: %w", col.name, err)
		}
		if counts == nil {
			counts = make([][]int, len(all[0]))
		}
		for i := range counts {
			counts[i] = append(counts[i], len(slices.DeleteFunc(slices.Clone(all), func(apart []bool) bool { return !apart[i] })))
		}
	}
	return counts, nil
}

// holds reports whether the counts, each alone and all together, are within what a fair test gives 999 times in 1,000.
func holds(counts []int, runs int, level float64) bool {
	within := func(count, runs int) bool {
		return distuv.Binomial{N: float64(runs), P: level}.Survival(float64(count-1)) >= 0.001
	}
	total := 0
	for _, count := range counts {
		total += count
	}
	return within(slices.Max(counts), runs) && within(total, runs*len(counts))
}

func percents(counts []int, runs int) []string {
	return sweep.Column(counts, func(count int) string { return fmt.Sprintf("%.0f", 100*float64(count)/float64(runs)) })
}

func heading(first string, columns []column) {
	row(first, sweep.Column(columns, func(c column) string { return c.name }))
	fmt.Println(strings.Repeat("|---", 1+len(columns)) + "|")
}

func row(first string, cells ...[]string) {
	fmt.Printf("| %s | %s |\n", first, strings.Join(slices.Concat(cells...), " | "))
}
