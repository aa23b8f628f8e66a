// Package claims tests what a paper says against what a notebook computes.
//
// A claim has the paper's value, ours, and criteria that are stated in words.
// Its verdict is derived from them, never written down:
//
//	claims.New("I3", "Calm lasts about 230 steps.").Paper("230").Ours(mean, "%.0f", mean).Near(230, 25)
package claims

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Verdict says how far a claim holds here.
type Verdict string

// The verdicts: every criterion is met, some are, or none.
const (
	Reproduced    Verdict = "reproduced"
	Partly        Verdict = "partly"
	NotReproduced Verdict = "not reproduced"
)

// A Claim is being put together. Each method changes it and returns it.
type Claim struct {
	result   Result
	value    float64
	criteria []criterion
}

type criterion struct {
	words string
	// It is met by a value whose distance from centre, with its sign, is from low to high.
	centre, low, high float64
	// holds stands instead of those for a test of the caller's own.
	holds, required bool
	// ofValue says that the words go on from "our value is".
	ofValue bool
}

func (k criterion) met(value float64) bool {
	if !k.ofValue {
		return k.holds
	}
	return k.low <= value-k.centre && value-k.centre <= k.high
}

// New starts a claim with its id, and what the paper says, in a sentence.
func New(id, claim string) *Claim {
	return &Claim{result: Result{ID: id, Claim: claim}, value: math.NaN()}
}

// Paper gives the paper's value, as the paper has it.
func (c *Claim) Paper(value string) *Claim {
	c.result.Paper = value
	return c
}

// Ours gives the number that is tested, or NaN if there is none, and our result in words.
func (c *Claim) Ours(value float64, format string, args ...any) *Claim {
	c.value, c.result.Ours = value, fmt.Sprintf(format, args...)
	return c
}

// Near asks that our value be within a tolerance of a target.
func (c *Claim) Near(target, tolerance float64) *Claim {
	return c.ask("within "+plain(target)+" ± "+plain(tolerance), target, -tolerance, tolerance)
}

// AtLeast asks that our value be no less than a bound.
func (c *Claim) AtLeast(bound float64) *Claim {
	return c.ask("at least "+plain(bound), 0, bound, math.Inf(1))
}

// AtMost asks that our value be no more than a bound.
func (c *Claim) AtMost(bound float64) *Claim {
	return c.ask("at most "+plain(bound), 0, math.Inf(-1), bound)
}

// Between asks that our value lie in a range, its ends included.
func (c *Claim) Between(low, high float64) *Claim {
	return c.ask("from "+plain(low)+" to "+plain(high), 0, low, high)
}

// plain writes four digits, or all those of a large number's whole part.
func plain(v float64) string {
	if size := math.Abs(v); size >= 1e3 && size < 1e12 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.4g", v)
}

// Test adds a criterion of your own, in words, and whether it is met.
func (c *Claim) Test(met bool, words string) *Claim {
	c.criteria = append(c.criteria, criterion{words: words, holds: met})
	return c
}

// Require adds a criterion without which the claim is not reproduced at all.
func (c *Claim) Require(met bool, words string) *Claim {
	c.Test(met, words).criteria[len(c.criteria)-1].required = true
	return c
}

func (c *Claim) ask(words string, centre, low, high float64) *Claim {
	c.criteria = append(c.criteria, criterion{words: words, centre: centre, low: low, high: high, ofValue: true})
	return c
}

// Note explains the verdict, or says where a value was tuned.
func (c *Claim) Note(text string) *Claim {
	c.result.Note = strings.TrimSpace(c.result.Note + " " + text)
	return c
}

// Fragile says that the verdict can change with the seed.
func (c *Claim) Fragile() *Claim {
	c.result.Fragile = true
	return c
}

// A Result is a claim as judged, and as neurolab check prints it.
type Result struct {
	ID       string `json:"id"`
	Notebook string `json:"notebook"`
	Claim    string `json:"claim"`
	Paper    string `json:"paper"`
	Ours     string `json:"ours"`
	// Value is nil where the claim has no finite number.
	Value    *float64    `json:"value"`
	Verdict  Verdict     `json:"verdict"`
	Criteria []Criterion `json:"criteria"`
	Note     string      `json:"note,omitempty"`
	Fragile  bool        `json:"fragile,omitempty"`
}

// A Criterion is one condition of a claim.
type Criterion struct {
	Words string `json:"criterion"`
	Met   bool   `json:"met"`
}

// Result judges the claim. It fails for one with no id, or with no criterion.
func (c *Claim) Result() (Result, error) {
	switch {
	case c == nil || c.result.ID == "":
		return Result{}, errors.New("a claim needs an id")
	case len(c.criteria) == 0:
		return Result{}, fmt.Errorf("claim %s has no criterion, so nothing can give its verdict; add Near, Test or the like", c.result.ID)
	}
	r, subject := c.result, "our value"
	if v := c.value; !math.IsNaN(v) && !math.IsInf(v, 0) {
		r.Value, subject = &v, plain(v)
	}
	vetoed := false
	for _, k := range c.criteria {
		if k.ofValue {
			k.words = subject + " is " + k.words
		}
		r.Criteria = append(r.Criteria, Criterion{k.words, k.met(c.value)})
		vetoed = vetoed || k.required && !k.met(c.value)
	}
	some := func(met bool) bool {
		return slices.ContainsFunc(r.Criteria, func(k Criterion) bool { return k.Met == met })
	}
	switch {
	case vetoed || !some(true):
		r.Verdict = NotReproduced
	case some(false):
		r.Verdict = Partly
	default:
		r.Verdict = Reproduced
	}
	return r, nil
}
