package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Content says which levels a factor has.
type Content struct {
	Factor Factor `table:"column"`
	Count  int    `table:"levels"`
	Levels string `table:"which"`
}

// Contents lists the levels of each factor that has any.
func (t Table) Contents() (contents []Content) {
	for _, f := range []Factor{File, Subject, Group, Condition, Annotation, Channel, Measure, "band"} {
		levels := t.Levels(f)
		shown := strings.Join(levels, ", ")
		if len(levels) > 2*MostLevels || len(levels) > 3 && (f == File || f == Subject) {
			shown = fmt.Sprintf("%s, %s and %d more", levels[0], levels[1], len(levels)-2)
		}
		if len(levels) > MostLevels && (f == Group || f == Condition || f == Annotation) {
			shown += " (too many to compare)"
		}
		if levels != nil {
			contents = append(contents, Content{f, len(levels), shown})
		}
	}
	return contents
}

// A Count says how many rows lack a value for one reason. Reasons that differ only in their numbers count together.
type Count struct {
	Measure string `table:"measure"`
	Rows    int    `table:"rows"`
	Reason  string `table:"the first one's reason"`
}

// Lacking counts the rows that have no value, by measure and reason.
func (t Table) Lacking() (counts []Count) {
	places := map[string]int{}
	for _, r := range t.Rows {
		if !math.IsNaN(r.Value) {
			continue
		}
		key, reason := r.Level(Measure)+strings.Join(strings.FieldsFunc(r.Reason, func(c rune) bool { return strings.ContainsRune("0123456789.", c) }), ""), r.Reason
		if r.Measure == "" {
			key, reason = r.File+r.Reason, r.File+": "+r.Reason
		}
		if _, seen := places[key]; !seen {
			places[key], counts = len(counts), append(counts, Count{Measure: cmp.Or(r.Level(Measure), "every one"), Reason: reason})
		}
		counts[places[key]].Rows++
	}
	return counts
}

// A Share says how many of a measure's windows stand apart from their surrogates.
type Share struct {
	Measure  string  `table:"measure"`
	Level    string  `table:"among"`
	Tested   int     `table:"windows tested"`
	Apart    int     `table:"with p ≤ 0.05"`
	Chance   float64 `table:"expected by chance"`
	Adjusted int     `table:"after allowing for all tests"`
}

// Apart counts the tests against surrogates, for each measure and each level of a factor.
func (t Table) Apart(f Factor) (shares []Share) {
	places := map[[2]string]int{}
	for i := range t.Rows {
		r := &t.Rows[i]
		if math.IsNaN(r.P) {
			continue
		}
		key := [2]string{r.Level(Measure), cmp.Or(r.Level(f), "all")}
		if _, seen := places[key]; !seen {
			places[key], shares = len(shares), append(shares, Share{Measure: key[0], Level: key[1]})
		}
		s := &shares[places[key]]
		s.Tested, s.Chance = s.Tested+1, s.Chance+math.Floor(level*(r.Surrogates+1)+1e-9)/(r.Surrogates+1)
		if r.P <= level {
			s.Apart++
		}
		if r.Adjusted <= level {
			s.Adjusted++
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return cmp.Compare(a.Measure, b.Measure) })
	return shares
}
