// Package reading is the network of Duch and Dobosz (2011,
// doi:10.1007/s11571-011-9153-1): spelling, sound and meaning, joined in a
// triangle by three hidden layers. Prompted with a word, its semantic layer
// finds the meaning, tires, and wanders on to other meanings.
//
// The authors' own files were not available, so this is a reconstruction:
// docs/reading-model.md says which values were tuned. Package datasets has a
// lexicon and a trained [Model].
package reading

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/leabra"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Layer is one of the network's six.
type Layer int

// The layers. A hidden one is named after the two that it joins.
const (
	Orthography Layer = iota
	Phonology
	Semantics
	HiddenOS
	HiddenSP
	HiddenOP

	visible = 3
)

var layerNames = []string{"orthography", "phonology", "semantics", "hidden O–S", "hidden S–P", "hidden O–P"}

// String returns the layer's name.
func (l Layer) String() string {
	if l < 0 || l > HiddenOP {
		return fmt.Sprintf("Layer(%d)", int(l))
	}
	return layerNames[l]
}

// Layers returns all six, in order.
func Layers() []Layer {
	return []Layer{Orthography, Phonology, Semantics, HiddenOS, HiddenSP, HiddenOP}
}

// A Model is a network with the words that it is to know.
type Model struct {
	Lexicon Lexicon
	// Network has its layers in the order of the [Layer] constants.
	Network *leabra.Network
}

// New returns an untrained model. The lexicon sets the sizes of the visible
// layers, and how many of their units are active.
func New(lex Lexicon, seed uint64) (*Model, error) {
	if err := lex.Check(); err != nil {
		return nil, err
	}
	w := lex.Words[0]
	layers := []leabra.Layer{
		Orthography: {Units: len(w.Spelling), K: lex.typical(Orthography)},
		Phonology:   {Units: len(w.Sound), Groups: lex.Slots, K: max(lex.typical(Phonology)/max(lex.Slots, 1), 1)},
		// Words differ in their number of features, which a fixed number of winners could not follow.
		Semantics: {Units: len(w.Meaning), K: lex.typical(Semantics), Average: true},
		HiddenOS:  {Units: 70, K: 17, Average: true},
		HiddenSP:  {Units: 70, K: 17, Average: true},
		HiddenOP:  {Units: 49, K: 12, Average: true},
	}
	for i := range layers {
		layers[i].Name = Layer(i).String()
	}
	var projections []leabra.Projection
	for _, pair := range [][2]Layer{
		{Orthography, HiddenOS}, {HiddenOS, Semantics}, {Semantics, HiddenSP},
		{HiddenSP, Phonology}, {Orthography, HiddenOP}, {HiddenOP, Phonology},
	} {
		a, b := int(pair[0]), int(pair[1])
		projections = append(projections, leabra.Projection{From: a, To: b, Strength: 1}, leabra.Projection{From: b, To: a, Strength: 1})
	}
	for l := range visible {
		projections = append(projections, leabra.Projection{From: l, To: l, Strength: 0.3})
	}
	net, err := leabra.New(layers, projections, seed)
	if err != nil {
		return nil, err
	}
	return &Model{lex, net}, nil
}

// Lesion returns a copy of the model that has lost a random share of one layer's units.
func (m *Model) Lesion(layer Layer, share float64, seed uint64) (*Model, error) {
	net, err := m.Network.Lesion(int(layer), share, seed)
	if err != nil {
		return nil, err
	}
	return &Model{m.Lexicon, net}, nil
}

// A Trial is one presentation of a word to a network at rest, or to one that has just had a [Prime].
type Trial struct {
	Word string
	// Input is the visible layer on which the word stays clamped.
	Input  Layer
	Cycles int
	leabra.Dynamics
	Prime Prime
}

// Free returns the layers that move in the trial: all but its input.
func (t Trial) Free() []Layer {
	return slices.DeleteFunc(Layers(), func(l Layer) bool { return l == t.Input })
}

// PaperTrial shows a word's spelling for 500 cycles, with the paper's noise
// and accommodation. The membrane rate and the fatigue conductance are not in
// the paper: they were tuned until the network hopped between meanings.
func PaperTrial(word string) Trial {
	return Trial{Word: word, Cycles: 500, Dynamics: leabra.Dynamics{
		Membrane: calm.Membrane, Noise: 0.02, Accommodation: 0.01, Recovery: 0.01, Fatigue: 0.25,
	}}
}

// calm has no noise and no accommodation, as in training.
var calm = leabra.Dynamics{Membrane: 0.15}

// Run returns the activity of the semantic layer after each cycle.
func (m *Model) Run(t Trial, seed uint64) (*neuro.Trajectory, error) {
	runs, err := m.Record(t, seed, Semantics)
	if err != nil {
		return nil, err
	}
	return runs[0], nil
}

// Record is [Model.Run] for any layers. It returns a trajectory for each.
func (m *Model) Record(t Trial, seed uint64, layers ...Layer) ([]*neuro.Trajectory, error) {
	word, err := m.Lexicon.Find(t.Word)
	if err = cmp.Or(err, param.Between("the input layer", t.Input, Orthography, Semantics)); err != nil {
		return nil, err
	}
	s, err := m.Network.Start(t.Dynamics, seed)
	if err != nil {
		return nil, err
	}
	if err := m.prime(s, t.Prime, t.Input); err != nil {
		return nil, err
	}
	if err := s.Clamp(int(t.Input), m.Lexicon.Words[word].patterns()[t.Input]); err != nil {
		return nil, err
	}
	runs := make([]*neuro.Trajectory, len(layers))
	for i, l := range layers {
		if err := param.Between("the recorded layer", l, Orthography, HiddenOP); err != nil {
			return nil, err
		}
		names := m.Lexicon.Features
		if l != Semantics {
			names = neuro.Numbered(l.String(), len(s.Activity(int(l))))
		}
		if err := param.Samples("the number of cycles", t.Cycles, len(names)*len(layers)); err != nil {
			return nil, err
		}
		runs[i] = neuro.New(t.Cycles, names...)
	}
	for cycle := range t.Cycles {
		s.Cycle()
		for i, l := range layers {
			copy(runs[i].Row(cycle), s.Activity(int(l)))
		}
	}
	return runs, nil
}

// settleEach shows each word on one layer, without noise or accommodation, and
// calls look when the network has settled.
func (m *Model) settleEach(input Layer, look func(word int, s *leabra.State)) error {
	s, err := m.Network.Start(calm, 0)
	if err != nil {
		return err
	}
	for i, w := range m.Lexicon.Words {
		s.Reset()
		if err := s.Clamp(int(input), w.patterns()[input]); err != nil {
			return err
		}
		s.Settle()
		look(i, s)
	}
	return nil
}

// Prototypes returns, in a row for each word, the semantic state that the
// network settles in when it sees that word.
func (m *Model) Prototypes() (*neuro.Trajectory, error) {
	x := m.Lexicon.Meanings()
	return x, m.settleEach(Orthography, func(word int, s *leabra.State) { copy(x.Row(word), s.Activity(int(Semantics))) })
}

// A Response is what the network says on seeing a word.
type Response struct {
	// Said is the word whose sound is nearest to the phonological layer's
	// activity, or "" if that layer stays silent.
	Said string
	// Right reports whether every phonological unit is within ½ of its target.
	Right bool
}

// ReadAloud shows the spelling of each word in turn, and returns the responses.
func (m *Model) ReadAloud() ([]Response, error) {
	responses := make([]Response, len(m.Lexicon.Words))
	return responses, m.settleEach(Orthography, func(word int, s *leabra.State) {
		sound := s.Activity(int(Phonology))
		responses[word].Right = leabra.Matches(sound, m.Lexicon.Words[word].Sound)
		nearest := floats.Norm(sound, 2) // the distance to silence
		for _, w := range m.Lexicon.Words {
			if d := floats.Distance(sound, w.Sound, 2); d < nearest {
				nearest, responses[word].Said = d, w.Name
			}
		}
	})
}
