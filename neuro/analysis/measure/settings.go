package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Setting has a value that is a number, numbers with / between them, or a word.
type Setting struct{ Key, Value string }

// Settings are in the order of a measure's keys.
type Settings []Setting

// Get returns a key's value, or "".
func (s Settings) Get(key string) string {
	if i := slices.IndexFunc(s, func(a Setting) bool { return a.Key == key }); i >= 0 {
		return s[i].Value
	}
	return ""
}

// String returns the settings as key=value, with commas between.
func (s Settings) String() string {
	return strings.Join(sweep.Column(s, func(a Setting) string { return a.Key + "=" + a.Value }), ",")
}

// IsList reports whether a key takes several numbers.
func IsList(key string) bool { return key == "boxes" || key == "radii" || key == "scales" }

// A key is a setting that a measure has.
type key struct {
	name string
	// usual is its default. One that follows the data is auto, and one that only overrules others is empty.
	usual string
	// A key takes one of words, or else numbers from low to high.
	words     []string
	whole     bool
	low, high float64
}

const auto = "auto"

func whole(name, usual string, low, high float64) key {
	return key{name: name, usual: usual, whole: true, low: low, high: high}
}

func positive(name, usual string) key {
	return key{name: name, usual: usual, low: math.SmallestNonzeroFloat64, high: math.MaxFloat64}
}

func word(name string, words ...string) key { return key{name: name, usual: words[0], words: words} }

// normal returns a value in the one way that it is written, or why the key cannot have it.
func (k key) normal(text string) (string, error) {
	if text = strings.ToLower(strings.TrimSpace(text)); slices.Contains(k.words, text) || text == auto && k.usual == auto {
		return text, nil
	}
	if k.words != nil {
		return "", fmt.Errorf("%s is %q; it must be %s", k.name, text, strings.Join(k.words, " or "))
	}
	parts := strings.Split(text, "/")
	if len(parts) > 1 && !IsList(k.name) {
		return "", fmt.Errorf("%s is %q; it takes one number", k.name, text)
	}
	for i, part := range parts {
		v, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		switch {
		case err != nil:
			return "", fmt.Errorf("%s is %q; it must be a number, with a point for decimals", k.name, part)
		case k.whole && v != math.Trunc(v):
			return "", fmt.Errorf("%s is %v; it must be a whole number", k.name, v)
		case k.low == math.SmallestNonzeroFloat64 && !(v > 0 && v <= math.MaxFloat64):
			return "", param.Positive(k.name, v)
		case !(v >= k.low && v <= k.high):
			return "", fmt.Errorf("%s is %v; it must be from %s to %s", k.name, v, number(math.Round(k.low)), number(k.high))
		case slices.Contains(parts[:i], number(v)):
			return "", fmt.Errorf("%s has %v twice", k.name, v)
		}
		parts[i] = number(v)
	}
	if len(parts) < 2 && IsList(k.name) && k.name != "scales" {
		return "", fmt.Errorf("%s is %s; a slope needs two or more, as in 4/8/16", k.name, text)
	}
	return strings.Join(parts, "/"), nil
}

func number(v float64) string {
	if v == math.Trunc(v) && math.Abs(v) < 1e15 {
		return strconv.FormatFloat(v+0, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Parse reads measures such as "sample_entropy" or "dfa:order=2,boxes=8/16/32". The name rqa stands for all
// twelve of RQA's. It refuses an unknown name or key, a value out of range, and a measure that is there twice.
func Parse(texts ...string) (measures []Measure, err error) {
	for _, text := range texts {
		name, list, _ := strings.Cut(text, ":")
		names := []string{strings.ToLower(strings.TrimSpace(name))}
		if names[0] == "rqa" {
			names = slices.DeleteFunc(Names(), func(name string) bool { return !strings.HasPrefix(name, "rqa_") })
		}
		for _, name := range names {
			m := Measure{Name: name}
			for pair := range strings.SplitSeq(list, ",") {
				key, value, ok := strings.Cut(pair, "=")
				if ok {
					m.Settings = append(m.Settings, Setting{strings.ToLower(strings.TrimSpace(key)), value})
				} else if strings.TrimSpace(pair) != "" {
					return nil, fmt.Errorf("%s: %q is not key=value; write a list as 4/8/16, and decimals with a point", name, pair)
				}
			}
			if m, _, err = m.normal(); err != nil {
				return nil, err
			}
			if slices.ContainsFunc(measures, func(other Measure) bool { return other.String() == m.String() }) {
				return nil, fmt.Errorf("%v is asked for twice", m)
			}
			measures = append(measures, m)
		}
	}
	return measures, nil
}

// normal returns the measure as Parse would give it, and its kind.
func (m Measure) normal() (Measure, kind, error) {
	i := slices.IndexFunc(catalogue, func(k kind) bool { return k.name == m.Name })
	if i < 0 {
		return m, kind{}, fmt.Errorf("there is no measure %q; name one at a time, of %s", m.Name, strings.Join(Names(), ", "))
	}
	k, settings := catalogue[i], Settings(nil)
	for _, s := range m.Settings {
		j := k.find(s.Key)
		if j < 0 {
			return m, k, fmt.Errorf("%s has no setting %q; it has %s", m.Name, s.Key, strings.Join(sweep.Column(k.keys, func(k key) string { return k.name }), ", "))
		}
		if settings.Get(s.Key) != "" {
			return m, k, fmt.Errorf("%s: %s is set twice", m.Name, s.Key)
		}
		value, err := k.keys[j].normal(s.Value)
		if err != nil {
			return m, k, fmt.Errorf("%s: %w", m.Name, err)
		}
		settings = append(settings, Setting{s.Key, value})
	}
	k.sort(settings)
	if k.check != nil {
		if err := k.check(&taking{kind: k, asked: settings}); err != nil {
			return m, k, fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	return Measure{m.Name, settings}, k, nil
}

// A taking is one measure of one series. It notes each setting that is read.
type taking struct {
	*subject
	kind        kind
	asked, used Settings
}

func (t *taking) note(key, value string) {
	t.used = append(slices.DeleteFunc(t.used, func(s Setting) bool { return s.Key == key }), Setting{key, value})
}

func (t *taking) text(key string) string {
	value := cmp.Or(t.asked.Get(key), t.kind.keys[t.kind.find(key)].usual)
	t.note(key, value)
	return value
}

// has reports whether a key was set, to something other than auto.
func (t *taking) has(key string) bool { return t.asked.Get(key) != "" && t.asked.Get(key) != auto }

func (t *taking) numbers(key string) []float64 {
	return sweep.Column(strings.Split(t.text(key), "/"), func(part string) float64 {
		v, _ := strconv.ParseFloat(part, 64) // normal has read it
		return v
	})
}

func (t *taking) number(key string) float64 { return t.numbers(key)[0] }

func (t *taking) wholes(key string) []int {
	return sweep.Column(t.numbers(key), func(v float64) int { return int(v) })
}

func (t *taking) whole(key string) int { return t.wholes(key)[0] }

// wholeOr returns a key that follows the data unless it is set.
func (t *taking) wholeOr(key string, choose func() int) int {
	if t.has(key) {
		return t.whole(key)
	}
	v := choose()
	t.note(key, strconv.Itoa(v))
	return v
}

func noteList[T int | float64](t *taking, key string, values ...T) {
	t.note(key, strings.Join(sweep.Column(values, func(v T) string { return number(float64(v)) }), "/"))
}
