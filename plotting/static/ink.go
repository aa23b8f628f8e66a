package static

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// px is a CSS pixel, the unit of every size in a figure.
const px = vg.Inch / 96

const line = 16 * px

var (
	ink    = color.NRGBA{0x1f, 0x23, 0x28, 255}
	soft   = color.NRGBA{0x56, 0x5d, 0x66, 255}
	faint  = color.NRGBA{0xe6, 0xe7, 0xe9, 255}
	moment = color.NRGBA{0xe0, 0x35, 0x6b, 255}

	small, normal, heading = lettering(11, soft), lettering(12, ink), lettering(13.5, ink)
)

func lettering(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size * px}, Handler: plot.DefaultTextHandler, YAlign: text.YCenter}
}

func aligned(s text.Style, x text.XAlignment, y text.YAlignment) text.Style {
	s.XAlign, s.YAlign = x, y
	return s
}

func upright(s text.Style) text.Style {
	s.Rotation = math.Pi / 2
	return aligned(s, text.XCenter, text.YCenter)
}

func pen(c color.Color, pixels float64) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: vg.Length(pixels) * px}
}

func colourOf(s spec.Series) color.NRGBA {
	c, _ := s.Colour.NRGBA()
	return faded(c, s.Opacity)
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(float64(c.A) * opacity)
	return c
}

func fillBox(c draw.Canvas, fill color.Color, x0, y0, x1, y1 vg.Length) {
	c.FillPolygon(fill, []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}})
}

func dot(c draw.Canvas, fill color.Color, at vg.Point, diameter float64) {
	c.DrawGlyph(draw.GlyphStyle{Color: fill, Radius: vg.Length(diameter/2) * px, Shape: draw.CircleGlyph{}}, at)
}

func wrap(s text.Style, words string, width vg.Length) []string {
	var lines []string
	for word := range strings.FieldsSeq(words) {
		if n := len(lines) - 1; n >= 0 && s.Width(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func widest(s text.Style, ticks []plot.Tick) vg.Length {
	var w vg.Length
	for _, t := range ticks {
		w = max(w, s.Width(t.Label))
	}
	return w
}

// ticks chooses about count round values, as the browser's drawing does.
func ticks(a spec.Axis, count float64) []plot.Tick {
	var all []plot.Tick
	low, high := a.Range.Min, a.Range.Max
	add := func(at float64, label string) {
		if slack := 1e-9 * math.Abs(at); at >= low-slack && at <= high+slack {
			all = append(all, plot.Tick{Value: min(max(at, low), high), Label: label})
		}
	}
	switch decades := math.Log10(high / low); {
	case a.Ticks != nil:
		for _, t := range a.Ticks {
			add(t.At, t.Label)
		}
	case a.Log && decades > 0.6:
		every, multiples := math.Ceil(decades/(1.4*count)), []float64{1}
		if decades <= max(count/2.5, 2) {
			multiples = []float64{1, 2, 5}
		}
		for e := every * math.Floor(math.Log10(low)/every); e <= math.Log10(high); e += every {
			for _, m := range multiples {
				add(m*math.Pow(10, e), number(m*math.Pow(10, e)))
			}
		}
	default:
		step := spec.RoundUp(0.75 * (high - low) / count)
		if a.Whole {
			step = max(step, 1)
		}
		for k := range 50 {
			at := (math.Ceil(low/step-1e-9) + float64(k)) * step
			add(at, number(at+0))
		}
		if len(all) < 2 && count < 8 {
			return ticks(a, 1.3*count)
		}
	}
	return all
}

func number(v float64) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64) // this drops rounding noise
	label := strconv.FormatFloat(v, 'f', -1, 64)
	if size := math.Abs(v); size != 0 && (size < 1e-4 || size >= 1e7) {
		label = strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(label)
}
