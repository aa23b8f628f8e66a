package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/analysis/groups"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

const level = 0.05

// Subjects returns one number for each subject and level of a factor: the median of those rows' values.
// Choose one measure and one channel first. Subjects are in order of name.
func (t Table) Subjects(f Factor, level string) (names []string, medians []float64) {
	values := map[string][]float64{}
	for i := range t.Rows {
		if r := &t.Rows[i]; !math.IsNaN(r.Value) && r.Level(f) == level {
			values[r.Subject] = append(values[r.Subject], r.Value)
		}
	}
	names = slices.Sorted(maps.Keys(values))
	return names, sweep.Column(names, func(name string) float64 { return estimate.Median(values[name]).Value })
}

// A Contrast is one measure of one channel, in level B against level A of a factor.
type Contrast struct {
	Factor                 Factor
	Measure, Channel, A, B string
	// Paired says that the same subjects are in both. InA and InB count those that were tested.
	Paired   bool
	InA, InB int
	groups.Difference
	// Adjusted is P by Holm's method, over all the contrasts that could have reached 0.05.
	Adjusted float64
	// Verdict is in words, and Doubts are what else might explain a difference, or who was left out.
	Verdict string
	Doubts  []string
}

// Tested reports whether it has a p.
func (c Contrast) Tested() bool { return !math.IsNaN(c.P) }

// Differs reports whether the difference holds after allowing for the other contrasts.
func (c Contrast) Differs() bool { return c.Adjusted <= level }

// Name says what is compared.
func (c Contrast) Name() string {
	return fmt.Sprintf("%s, %s: %s − %s", c.Measure, c.Channel, c.B, c.A)
}

// MostLevels keeps the pairs of levels few enough to read.
const MostLevels = 10

// Compare tests each measure of each channel, if it has any value, between every two levels of each factor. The
// subject is the unit. Where any subjects have both levels they are tested as pairs, unless the
// others, who have only one, make larger sets. It fails for a factor with over ten levels.
func (t Table) Compare(ctx context.Context, seed uint64, factors ...Factor) ([]Contrast, error) {
	t, parts := t.Known(), map[[2]string]*Table{}
	var keys [][2]string
	for i := range t.Rows {
		key := [2]string{t.Rows[i].Level(Measure), t.Rows[i].Channel}
		if parts[key] == nil {
			parts[key], keys = &Table{}, append(keys, key)
		}
		parts[key].Rows = append(parts[key].Rows, t.Rows[i])
	}
	var all []Contrast
	for _, f := range factors {
		levels := slices.Sorted(slices.Values(t.Levels(f)))
		if len(levels) > MostLevels {
			return nil, fmt.Errorf("the %s has %d levels, and at most %d are compared; keep the rows of a few", f, len(levels), MostLevels)
		}
		for _, key := range keys {
			for j, b := range levels {
				for _, a := range levels[:j] {
					all = append(all, Contrast{Factor: f, Measure: key[0], Channel: key[1], A: a, B: b})
				}
			}
		}
	}
	all, err := sweep.Map(ctx, len(all), func(i int) (Contrast, error) {
		c := all[i]
		c.test(*parts[[2]string{c.Measure, c.Channel}], neuro.Seed(seed, i))
		return c, nil
	})
	judge(all)
	return all, err
}

func (c *Contrast) test(t Table, seed uint64) {
	namesA, a := t.Subjects(c.Factor, c.A)
	namesB, b := t.Subjects(c.Factor, c.B)
	var both, only [2][]float64
	for i, name := range namesA {
		if j, found := slices.BinarySearch(namesB, name); found {
			both[0], both[1] = append(both[0], a[i]), append(both[1], b[j])
		} else {
			only[0] = append(only[0], a[i])
		}
	}
	for j, name := range namesB {
		if _, found := slices.BinarySearch(namesA, name); !found {
			only[1] = append(only[1], b[j])
		}
	}
	sets, test, left := only, groups.Unpaired, fmt.Sprintf("subjects who have both levels were left out: %d", len(both[0]))
	if c.Paired = len(both[0]) > 0 && len(both[0]) >= min(len(only[0]), len(only[1])); c.Paired {
		sets, test, left = both, groups.Paired, fmt.Sprintf("subjects who have only one level were left out: %d", len(only[0])+len(only[1]))
	}
	if c.InA, c.InB = len(sets[0]), len(sets[1]); c.InA+c.InB < len(a)+len(b) {
		c.Doubts = append(c.Doubts, left)
	}
	c.Doubts = append(c.Doubts, t.unlike(*c)...)
	var err error
	if c.Difference, err = test(sets[0], sets[1], seed); err != nil {
		c.Verdict = "too few subjects to test"
	}
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return r.Level(c.Factor) != c.A && r.Level(c.Factor) != c.B })
	if units := t.Levels("unit"); len(units) > 1 {
		c.Verdict = "not tested, as its units differ: " + strings.Join(units, " and ")
	}
	if c.Verdict != "" {
		none := estimate.Mean(nil)
		c.Difference = groups.Difference{Mean: none, Effect: none, P: math.NaN(), Least: math.NaN()}
	}
}

// judge allows for the number of tests. One that could never reach 0.05 raises no false alarm, and so does not count.
func judge(all []Contrast) {
	tests := 0
	adjusted := groups.Holm(sweep.Column(all, func(c Contrast) float64 {
		if !(c.Least <= level) {
			return math.NaN()
		}
		tests++
		return c.P
	}))
	for i := range all {
		c := &all[i]
		switch c.Adjusted = adjusted[i]; {
		case c.Verdict != "":
		case c.Least > level:
			c.Verdict = fmt.Sprintf("too few subjects: p cannot be under %.2g", c.Least)
		case c.Differs() && c.confounded():
			c.Verdict = "undecided" // its doubts say why
		case c.Differs():
			c.Verdict = "differs"
		case c.Least*float64(tests) > level:
			c.Verdict = fmt.Sprintf("too few subjects for %d comparisons", tests)
		default:
			c.Verdict = "no difference shown"
		}
	}
}

// Clearest returns, in their own order, up to so many of the contrasts that have an effect size: those with the least p.
func Clearest(all []Contrast, most int) (kept []Contrast) {
	var places []int
	for i, c := range all {
		if !math.IsNaN(c.Effect.Value) {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(i, j int) int { return cmp.Compare(all[i].P, all[j].P) })
	for _, i := range slices.Sorted(slices.Values(places[:min(max(most, 0), len(places))])) {
		kept = append(kept, all[i])
	}
	return kept
}

// Headings are those of [Contrast.Cells].
func Headings() []string {
	return []string{"comparison", "subjects", "difference", "effect size (g)", "p", "adjusted p", "verdict"}
}

// Cells returns the contrast as a row of text.
func (c Contrast) Cells() []string {
	subjects := fmt.Sprintf("%d and %d", c.InB, c.InA)
	if c.Paired {
		subjects = fmt.Sprintf("%d paired", c.InA)
	}
	p := func(p float64) string { return strings.Replace(fmt.Sprintf("%.2g", p), "NaN", "–", 1) }
	return []string{c.Name(), subjects, fmt.Sprintf("%.3g", c.Mean), fmt.Sprintf("%.2f", c.Effect), p(c.P), p(c.Adjusted), strings.Join(append([]string{c.Verdict}, c.Doubts...), "; ")}
}
