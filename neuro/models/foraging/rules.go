package foraging

import (
	"cmp"
	"fmt"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Hebb is a rule for the weights from a row of sense units to a row of move
// units. After a lesson, the move unit with the largest amplitude changes its
// weight from each sense unit, by a rate times that unit's amplitude above
// [Rules.Threshold]. The reinforcement chooses between the two rates.
type Hebb struct {
	Up, Down float64
	// Most bounds each weight, which never falls below 0 either. So old lessons can be undone.
	Most float64
}

// Rules say how a [Brain] is driven, and how it learns.
type Rules struct {
	// Strength is the input from a sense of 1.
	Strength float64
	// Command is the input that tells the move units which move a lesson makes.
	Command float64
	// Threshold is the amplitude above which a sense unit counts as active.
	Threshold float64
	// Places is the hippocampus' rule: up if the move led nearer, and down if not.
	Places Hebb
	// Obstacles is the cortex's rule: up if the move collided, and down if not.
	Obstacles Hebb
}

// DefaultRules returns the rules that suit [Wiring]. They came from a search.
func DefaultRules() Rules {
	return Rules{Strength: 4.5, Command: 4.5, Threshold: 0.45, Places: Hebb{0.25, 0.25, 2 * untaught}, Obstacles: Hebb{0.08, 0.5, 0.8}}
}

func (r Rules) check() error {
	return cmp.Or(
		param.Between("the rule Strength", r.Strength, 0, 1000), param.Between("the rule Command", r.Command, 0, 1000),
		param.AtLeast("the rule Threshold", r.Threshold, 0), r.Places.check("Places"), r.Obstacles.check("Obstacles"),
	)
}

func (h Hebb) check(name string) error {
	rule := func(field string, v float64) error {
		return param.Between(fmt.Sprintf("the rule %s.%s", name, field), v, 0, 1000)
	}
	return cmp.Or(rule("Up", h.Up), rule("Down", h.Down), rule("Most", h.Most))
}

// teach changes the weights to one move unit, given how active each sense unit was.
func (h Hebb) teach(weights, activity []float64, threshold float64, up bool) {
	rate := -h.Down
	if up {
		rate = h.Up
	}
	for j, a := range activity {
		if a > threshold {
			weights[j] = min(max(weights[j]+rate*(a-threshold), 0), h.Most)
		}
	}
}
