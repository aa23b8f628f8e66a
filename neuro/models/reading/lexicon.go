package reading

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
)

// A Word is the three patterns, of 0 and 1, that the network learns to link.
type Word struct {
	Name                     string
	Abstract                 bool
	Spelling, Sound, Meaning []float64
}

// patterns has an entry for each layer, nil for the hidden ones.
func (w Word) patterns() [][]float64 {
	return [][]float64{Orthography: w.Spelling, Phonology: w.Sound, Semantics: w.Meaning, HiddenOP: nil}
}

// A Lexicon is the words that a network learns.
type Lexicon struct {
	Words []Word
	// Features names each unit of the semantic layer.
	Features []string
	// Slots is the number of equal groups that a Sound is cut into.
	Slots int
}

// An Entry describes a word as a dictionary would.
type Entry struct {
	Name     string
	Abstract bool
	// Onset and Coda are the consonants before and after the word's one vowel:
	// up to three each, one character for each sound.
	Onset, Vowel, Coda string
	Features           []string
}

// The paper's layers are 6 × 8, 14 × 14 and 10 × 14. They grow if a lexicon needs more.
const (
	spellingUnits = 48
	slots         = 7
	slotUnits     = 28
	halfMeaning   = 70
)

// Encode turns entries into patterns.
//
// Spelling has a unit for each letter that occurs in each position. Sound has
// seven slots, three for each cluster of consonants and one for the vowel, with
// one unit on in each. Meaning gives half of its units to the features of
// concrete words and half to those that only abstract words have, repeating
// either set as often as it fits.
func Encode(entries []Entry) (Lexicon, error) {
	var letters, concrete, abstract []string
	var sounds [slots][]string
	longest := 0
	for _, e := range entries {
		longest = max(longest, len([]rune(e.Name)))
	}
	for _, e := range entries {
		if e.Name == "" || e.Vowel == "" || len(e.Features) == 0 || len([]rune(e.Onset)) > 3 || len([]rune(e.Coda)) > 3 {
			return Lexicon{}, fmt.Errorf("the word %q needs a name, a vowel, at most three consonants on each side of it, and at least one feature", e.Name)
		}
		letters = include(letters, e.letters(longest)...)
		for slot, sound := range e.sounds() {
			sounds[slot] = include(sounds[slot], sound)
		}
		if e.Abstract {
			abstract = include(abstract, e.Features...)
		} else {
			concrete = include(concrete, e.Features...)
		}
	}
	abstract = slices.DeleteFunc(abstract, func(f string) bool { return slices.Contains(concrete, f) })
	slices.Sort(letters)
	perSlot := slotUnits
	for _, inventory := range sounds {
		perSlot = max(perSlot, len(inventory))
	}
	lex := Lexicon{Features: append(fillHalf(concrete), fillHalf(abstract)...), Slots: slots}
	for _, e := range entries {
		w := Word{Name: e.Name, Abstract: e.Abstract}
		w.Spelling = mark(letters, e.letters(longest), spellingUnits)
		w.Meaning = mark(lex.Features, e.Features, 0)
		for slot, sound := range e.sounds() {
			w.Sound = append(w.Sound, mark(sounds[slot], []string{sound}, perSlot)...)
		}
		lex.Words = append(lex.Words, w)
	}
	return lex, lex.Check()
}

// letters pads the word with blanks, so that every spelling has as many units on.
func (e Entry) letters(length int) (placed []string) {
	for i, letter := range []rune(e.Name + strings.Repeat(" ", length))[:length] {
		placed = append(placed, fmt.Sprintf("%3d%c", i, letter))
	}
	return placed
}

// sounds stretches each cluster over its three slots. Leaving slots blank would
// make most words alike in most of them.
func (e Entry) sounds() []string {
	stretch := func(cluster string) (three []string) {
		each := strings.Split(cluster, "")
		if cluster == "" {
			each = []string{""}
		}
		for i := range 3 {
			three = append(three, each[i*len(each)/3])
		}
		return three
	}
	return slices.Concat(stretch(e.Onset), []string{e.Vowel}, stretch(e.Coda))
}

func include(set []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(set, item) {
			set = append(set, item)
		}
	}
	return set
}

func fillHalf(features []string) []string {
	half := slices.Repeat(features, max(halfMeaning/max(len(features), 1), 1))
	for len(half) < halfMeaning {
		half = append(half, "(unused)")
	}
	return half
}

// mark returns a pattern of at least size units, on for the names that are chosen.
func mark(names, chosen []string, size int) []float64 {
	pattern := make([]float64, max(size, len(names)))
	for u, name := range names {
		if slices.Contains(chosen, name) {
			pattern[u] = 1
		}
	}
	return pattern
}

// Check reports why a network could not learn the lexicon, if there is a plain reason.
func (l Lexicon) Check() error {
	if len(l.Words) < 2 {
		return fmt.Errorf("the lexicon has %d words; it needs at least 2", len(l.Words))
	}
	if len(l.Features) != len(l.Words[0].Meaning) {
		return errors.New("the lexicon must name one feature for each semantic unit")
	}
	for i, w := range l.Words {
		for layer, pattern := range w.patterns()[:visible] {
			if len(pattern) != len(l.Words[0].patterns()[layer]) || !(floats.Sum(pattern) > 0) {
				return fmt.Errorf("the %v of %q has no unit on, or another size than that of %q", Layer(layer), w.Name, l.Words[0].Name)
			}
		}
		if slices.ContainsFunc(l.Words[:i], func(v Word) bool { return v.Name == w.Name }) {
			return fmt.Errorf("the word %q is in the lexicon twice", w.Name)
		}
	}
	return nil
}

// Find returns the number of the word with this name.
func (l Lexicon) Find(name string) (int, error) {
	i := slices.IndexFunc(l.Words, func(w Word) bool { return w.Name == name })
	if i < 0 {
		return 0, fmt.Errorf("the word %q is not in the lexicon, which has %s", name, strings.Join(l.Names(), ", "))
	}
	return i, nil
}

// Names returns the words' names, in order.
func (l Lexicon) Names() []string {
	names := make([]string, len(l.Words))
	for i, w := range l.Words {
		names[i] = w.Name
	}
	return names
}

// Meanings returns the words' semantic patterns, one in each row.
func (l Lexicon) Meanings() *neuro.Trajectory {
	x := neuro.New(len(l.Words), l.Features...)
	for i, w := range l.Words {
		copy(x.Row(i), w.Meaning)
	}
	return x
}

// typical returns the mean number of units on in a layer's patterns.
func (l Lexicon) typical(layer Layer) int {
	sum := 0.0
	for _, w := range l.Words {
		sum += floats.Sum(w.patterns()[layer])
	}
	return max(int(math.Round(sum/float64(len(l.Words)))), 1)
}
