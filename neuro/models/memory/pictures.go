// Package memory examines associative memories. It reads pictures that are
// drawn as text, hides part of one to make a cue, and scores how much of the
// hidden part a response brings back. [Hopfield] is the classical network to
// measure others against.
//
// A picture, a cue and a response each have one value for each unit. A pixel
// is lit where its value is above 0.
package memory

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/neurolab-go/neurolab/neuro/param"
)

const longestSide = 100

// Parse reads pictures of so many rows and columns, drawn with # for a lit
// pixel and . for a dark one. Spaces part the pictures that stand side by side,
// and a blank line starts another row of them. Each comes back as 1s and 0s, row
// by row. An error counts pictures and rows from 1, in reading order.
func Parse(drawing string, rows, columns int) ([][]float64, error) {
	if err := cmp.Or(
		param.Between("the number of rows", rows, 1, longestSide),
		param.Between("the number of columns", columns, 1, longestSide),
	); err != nil {
		return nil, err
	}
	var (
		pictures [][]float64
		shelf    [][]string // the lines since the last blank one, cut at their spaces
	)
	drawing = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(drawing)
	for line := range strings.SplitSeq(drawing+"\n", "\n") {
		if parts := strings.Fields(line); len(parts) > 0 {
			shelf = append(shelf, parts)
			continue
		}
		across := 0
		for _, parts := range shelf {
			across = max(across, len(parts))
		}
		// A stray or a missing space shifts every picture after it, so widths are checked first.
		for row, parts := range shelf {
			for k, part := range parts {
				if err := checkRow(part, columns); err != nil {
					return nil, fmt.Errorf("picture %d, row %d: %w", len(pictures)+k+1, row+1, err)
				}
			}
		}
		for k := range across {
			picture, err := read(shelf, k, rows)
			if err != nil {
				return nil, fmt.Errorf("picture %d, %w", len(pictures)+1, err)
			}
			pictures = append(pictures, picture)
		}
		shelf = nil
	}
	if len(pictures) == 0 {
		return nil, errors.New("the drawing has no picture: draw one with # and . for its pixels")
	}
	return pictures, nil
}

func checkRow(text string, columns int) error {
	for _, r := range text {
		if r != '#' && r != '.' {
			return fmt.Errorf("%q is not a pixel; draw with # for a lit one and . for a dark one", r)
		}
	}
	if len(text) != columns {
		return fmt.Errorf("%q is %d wide, and must be %d; spaces go only between pictures", text, len(text), columns)
	}
	return nil
}

// read returns the picture in place k of a shelf whose rows have been checked.
func read(shelf [][]string, k, rows int) ([]float64, error) {
	if len(shelf) > rows {
		return nil, fmt.Errorf("row %d: it is %d high, and must be %d; a blank line goes between rows of pictures", rows+1, len(shelf), rows)
	}
	var picture []float64
	for row := range rows {
		if row >= len(shelf) || k >= len(shelf[row]) {
			return nil, fmt.Errorf("row %d: it is missing, and a picture must be %d high", row+1, rows)
		}
		for _, r := range shelf[row][k] {
			if picture = append(picture, 0); r == '#' {
				picture[len(picture)-1] = 1
			}
		}
	}
	if Lit(picture) == 0 {
		return nil, fmt.Errorf("rows 1 to %d: it is empty; light some pixels with #", rows)
	}
	return picture, nil
}

// Lit returns the number of a picture's lit pixels.
func Lit(picture []float64) int { return len(litPixels(picture)) }

func litPixels(picture []float64) (lit []int) {
	for i, v := range picture {
		if v > 0 {
			lit = append(lit, i)
		}
	}
	return lit
}

// Assemblies returns the units in an order that shows the pictures as blocks of
// a weight matrix: those of the first picture, then the rest of the second, and
// so on. The units of no picture come last.
func Assemblies(pictures [][]float64) []int {
	var order []int
	placed, units := map[int]bool{}, 0
	for _, picture := range pictures {
		units = max(units, len(picture))
		for _, i := range litPixels(picture) {
			if !placed[i] {
				order, placed[i] = append(order, i), true
			}
		}
	}
	for i := range units {
		if !placed[i] {
			order = append(order, i)
		}
	}
	return order
}
