package live

import (
	"fmt"
	"go/token"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Control is an input that the reader can change.
type Control interface {
	// markup returns the control's inputs, or what is wrong with it.
	markup() (string, error)
	// set takes a value as the page's input writes it.
	set(text string) error
}

// A naming is what every control has: its name in Go, and its label on the page.
type naming struct{ name, label string }

// wrap puts an input in its label. The page copies the name and kind when asked for Go.
func (n naming) wrap(kind, input string) (string, error) {
	if !token.IsIdentifier(n.name) {
		return "", fmt.Errorf("a control's name must suit a Go variable, and %q does not; give other words to Label", n.name)
	}
	return fmt.Sprintf(`<label class="nl-control" data-name="%s" data-kind="%s"><span>%s</span>%s</label>`,
		n.name, kind, html.EscapeString(n.label), input), nil
}

// A SliderControl chooses a number in a range.
type SliderControl struct {
	naming
	unit                 string
	low, high, step, now float64
}

// Slider returns a slider from low to high in steps, that starts at first.
// Its name is that of the variable when the reader copies the values as Go.
func Slider(name string, low, high, step, first float64) *SliderControl {
	return &SliderControl{naming: naming{name, name}, low: low, high: high, step: step, now: first}
}

// Label sets the words beside the slider.
func (s *SliderControl) Label(text string) *SliderControl { s.label = text; return s }

// Unit sets the unit after its value.
func (s *SliderControl) Unit(unit string) *SliderControl { s.unit = unit; return s }

// Value returns the slider's number.
func (s *SliderControl) Value() float64 { return s.now }

// Int returns the nearest whole number.
func (s *SliderControl) Int() int { return int(math.Round(s.now)) }

func (s *SliderControl) markup() (string, error) {
	if !(s.low < s.high && s.step > 0) || math.IsInf(s.high-s.low+s.step+s.now, 0) || math.IsNaN(s.now) {
		return "", fmt.Errorf("slider %s needs finite numbers, low under high and a step over 0; not %g to %g by %g, from %g", s.name, s.low, s.high, s.step, s.now)
	}
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	kind := "float"
	if s.low == math.Trunc(s.low) && s.step == math.Trunc(s.step) && s.now == math.Trunc(s.now) {
		kind = "int"
	}
	// The first value is often a parameter of the notebook, so the range gives way to it.
	return s.wrap(kind, fmt.Sprintf(`<input type="range" min="%s" max="%s" step="%s" value="%s"><span class="nl-value" aria-hidden="true"><output>%[4]s</output> <span>%s</span></span>`,
		number(min(s.low, s.now)), number(max(s.high, s.now)), number(s.step), number(s.now), html.EscapeString(s.unit)))
}

func (s *SliderControl) set(text string) (err error) {
	s.now, err = strconv.ParseFloat(text, 64)
	return err
}

// A ChoiceControl chooses one of several options.
type ChoiceControl struct {
	naming
	options []string
	now     string
}

// Choice returns a menu that starts at its first option.
func Choice(name string, options ...string) *ChoiceControl {
	c := &ChoiceControl{naming: naming{name, name}, options: slices.Clone(options)}
	if len(options) > 0 {
		c.now = options[0]
	}
	return c
}

// Label sets the words beside the menu.
func (c *ChoiceControl) Label(text string) *ChoiceControl { c.label = text; return c }

// Default makes another option the first to be chosen.
func (c *ChoiceControl) Default(option string) *ChoiceControl { c.now = option; return c }

// Value returns the chosen option.
func (c *ChoiceControl) Value() string { return c.now }

// Index returns its place among the options, from 0.
func (c *ChoiceControl) Index() int { return slices.Index(c.options, c.now) }

func (c *ChoiceControl) markup() (string, error) {
	if c.Index() < 0 {
		return "", fmt.Errorf("choice %s starts at %q, which is not among its options %q", c.name, c.now, c.options)
	}
	var b strings.Builder
	for _, option := range c.options {
		selected := ""
		if option == c.now {
			selected = " selected"
		}
		fmt.Fprintf(&b, `<option value="%s"%s>%[1]s</option>`, html.EscapeString(option), selected)
	}
	return c.wrap("string", "<select>"+b.String()+"</select>")
}

func (c *ChoiceControl) set(text string) error {
	if !slices.Contains(c.options, text) {
		return fmt.Errorf("%q is not an option of %s", text, c.name)
	}
	c.now = text
	return nil
}

// A SwitchControl is on or off.
type SwitchControl struct {
	naming
	on bool
}

// Switch returns a check box.
func Switch(name string, on bool) *SwitchControl { return &SwitchControl{naming{name, name}, on} }

// Label sets the words beside the box.
func (s *SwitchControl) Label(text string) *SwitchControl { s.label = text; return s }

// Value reports whether it is on.
func (s *SwitchControl) Value() bool { return s.on }

func (s *SwitchControl) markup() (string, error) {
	if s.on {
		return s.wrap("bool", `<input type="checkbox" checked>`)
	}
	return s.wrap("bool", `<input type="checkbox">`)
}

func (s *SwitchControl) set(text string) (err error) {
	s.on, err = strconv.ParseBool(text)
	return err
}

// A SeedControl holds a seed, with a button for a new one.
type SeedControl struct {
	naming
	seed uint64
}

// Seed returns a seed that the reader can type, or draw anew.
func Seed(name string, first uint64) *SeedControl { return &SeedControl{naming{name, name}, first} }

// Label sets the words beside the seed.
func (s *SeedControl) Label(text string) *SeedControl { s.label = text; return s }

// Value returns the seed.
func (s *SeedControl) Value() uint64 { return s.seed }

func (s *SeedControl) markup() (string, error) {
	return s.wrap("seed", fmt.Sprintf(`<input type="text" inputmode="numeric" size="8" value="%d"><button type="button">New seed</button>`, s.seed))
}

func (s *SeedControl) set(text string) error {
	seed, err := strconv.ParseUint(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return fmt.Errorf("%s must be a whole number from 0 up, not %q", s.label, text)
	}
	s.seed = seed
	return nil
}
