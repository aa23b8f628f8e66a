package spec

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Colour is written "#rrggbb".
type Colour string

// The palette follows Okabe and Ito's hues, which colour-blind readers can
// tell apart, at a lightness that shows on both white and near-black.
const (
	Blue   Colour = "#2b7bba"
	Orange Colour = "#e28400"
	Green  Colour = "#009e73"
	Pink   Colour = "#cc679f"
	Sky    Colour = "#56b4e9"
	Red    Colour = "#d1451b"
	Olive  Colour = "#a89b12"
	Violet Colour = "#8470d6"
	Grey   Colour = "#8a8f98"
)

var palette = []Colour{Blue, Orange, Green, Pink, Sky, Red, Olive, Violet}

// Nth returns the palette's colour for series i, going round when it runs out.
func Nth(i int) Colour { return palette[(i%len(palette)+len(palette))%len(palette)] }

// NRGBA returns the colour's channels, and whether it is well formed.
func (c Colour) NRGBA() (color.NRGBA, bool) {
	digits, marked := strings.CutPrefix(string(c), "#")
	v, err := strconv.ParseUint(digits, 16, 24)
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}, marked && len(digits) == 6 && err == nil
}

// A ColourMap is a list of evenly spaced colours, from the lowest value to the highest.
type ColourMap []Colour

// Perceptually even colour maps. Viridis and Magma are sampled from van der
// Walt and Smith's, and Diverging from Brewer's red and blue.
var (
	Viridis   = ColourMap{"#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"}
	Magma     = ColourMap{"#000004", "#1c1044", "#4f127b", "#812581", "#b5367a", "#e55064", "#fb8761", "#fec287", "#fcfdbf"}
	Diverging = ColourMap{"#2166ac", "#4393c3", "#92c5de", "#d1e5f0", "#f7f7f7", "#fddbc7", "#f4a582", "#d6604d", "#b2182b"}
	Cyclic    = ColourMap{"#e2d9e2", "#95b5c7", "#6276ba", "#592a8f", "#2f1436", "#741e4f", "#b25652", "#cca389", "#e2d9e2"}
	Ink       = ColourMap{"#ffffff", "#111111"}
	// Time stays clear of black and white, so that thin lines show on any page.
	Time = ColourMap{"#5b4bc4", "#9a3fb5", "#cc4778", "#ed7953", "#f0b323"}
)

// A Scale turns values into colours, and is drawn as a colour bar.
type Scale struct {
	Label string    `json:"label,omitempty"`
	Map   ColourMap `json:"map"`
	Range *Range    `json:"range,omitempty"`
	// Classes name the values 0, 1, 2, …, which then take the map's colours in
	// turn and are listed in a legend.
	Classes []string `json:"classes,omitempty"`
}

// At returns the colour of v on a prepared scale. A missing value is transparent.
func (s *Scale) At(v float64) color.NRGBA {
	if !finite(v) {
		return color.NRGBA{}
	}
	if len(s.Classes) > 0 {
		c, _ := s.Map[int(min(max(math.Round(v), 0), float64(len(s.Map)-1)))].NRGBA()
		return c
	}
	position := min(max((v-s.Range.Min)/s.Range.Span(), 0), 1) * float64(len(s.Map)-1)
	i := min(int(position), len(s.Map)-2)
	from, _ := s.Map[i].NRGBA()
	to, _ := s.Map[i+1].NRGBA()
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (float64(b)-float64(a))*(position-float64(i))))
	}
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 255}
}

// assignColours gives a name one colour throughout the figure, and keeps the
// series of a panel apart for as long as the palette lasts.
func (f *Figure) assignColours() {
	byName := map[string]Colour{}
	var named []Colour
	// A name that no legend shows needs no colour of its own.
	listed := map[string]bool{}
	for _, p := range f.Panels {
		for _, s := range p.Legend() {
			listed[s.Name] = true
		}
	}
	for _, p := range f.Panels {
		var used []Colour
		for _, s := range p.Series {
			if s.Colour != "" {
				used = append(used, s.Colour)
			} else if c, ok := byName[s.Name]; ok {
				used = append(used, c)
			}
		}
		for i := range p.Series {
			s := &p.Series[i]
			if s.Colour == "" {
				s.Colour = byName[s.Name]
			}
			switch {
			case s.Colour != "":
			case s.Shade != nil:
				s.Colour = Grey
			case listed[s.Name]:
				s.Colour = firstFree(i, slices.Concat(used, named), used)
			default:
				s.Colour = firstFree(i, used)
			}
			used = append(used, s.Colour)
			if _, ok := byName[s.Name]; !ok && listed[s.Name] {
				byName[s.Name] = s.Colour
				named = append(named, s.Colour)
			}
		}
	}
}

// firstFree tries each list of taken colours in turn for one that it lacks.
func firstFree(fallback int, taken ...[]Colour) Colour {
	for _, list := range taken {
		for _, c := range palette {
			if !slices.Contains(list, c) {
				return c
			}
		}
	}
	return Nth(fallback)
}
