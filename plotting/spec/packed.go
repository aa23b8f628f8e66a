package spec

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
)

const (
	// packedBytes keeps an output with a 2,000 × 2,000 picture under 1 MB,
	// with ECharts itself in it.
	packedBytes = 340_000
	// exactCells is the largest raster that is stored in 16 bits.
	exactCells = 100_000
	mostCells  = 1 << 26
)

// packed is a raster in JSON. Each value is rounded to one of Levels+1 codes
// across Range, and code Levels+1 is a missing value. Data is zlib-compressed:
// the codes' low bytes, then their high bytes if Levels is over 254.
type packed struct {
	Rows   int    `json:"rows"`
	Cols   int    `json:"cols"`
	Times  Values `json:"times,omitempty"`
	X      Range  `json:"x"`
	Y      Range  `json:"y"`
	Range  Range  `json:"range"`
	Levels int    `json:"levels"`
	// Mirrored stores a symmetric matrix from the diagonal rightwards.
	Mirrored bool `json:"mirrored,omitempty"`
	// Predicted stores each code's difference from left + above − above-left.
	// Distances are near to a sum of a row's part and a column's, so in a
	// recurrence plot that difference is small.
	Predicted bool `json:"predicted,omitempty"`
	// Averaged says that blocks of cells were averaged to fit the size limit.
	Averaged bool   `json:"averaged,omitempty"`
	Data     []byte `json:"data"`
}

// MarshalJSON packs the raster. One that is too large loses first shades, down
// to 31 of them, and then resolution, by averaging.
func (r *Raster) MarshalJSON() ([]byte, error) {
	for averaged := false; ; averaged = true {
		bounds, _ := r.Values.Bounds()
		var p packed
		for _, levels := range r.levels(bounds) {
			var err error
			if p, err = r.pack(bounds, levels); err != nil {
				return nil, err
			}
			if len(p.Data) <= packedBytes {
				break
			}
		}
		if len(p.Data) <= packedBytes || len(r.Times) > 0 {
			p.Averaged = averaged
			return json.Marshal(p)
		}
		r = r.halved()
	}
}

// levels lists the numbers of steps to try, finest first.
func (r *Raster) levels(bounds Range) []int {
	switch {
	case bounds.Span() <= 254 && r.Values.Whole():
		return []int{max(int(bounds.Span()), 1)}
	case len(r.Values) <= exactCells:
		return []int{65534}
	}
	return []int{254, 62, 30}
}

func (r *Raster) pack(bounds Range, levels int) (packed, error) {
	p := packed{Rows: r.Rows, Cols: r.Cols, Times: r.Times, X: r.X, Y: r.Y, Range: bounds, Levels: levels}
	codes := make([]uint16, len(r.Values))
	least, span := bounds.Min, bounds.Span()
	for i, v := range r.Values {
		if !finite(v) {
			codes[i] = uint16(levels + 1)
		} else if span > 0 {
			codes[i] = uint16((v-least)/span*float64(levels) + 0.5)
		}
	}
	p.Mirrored = len(r.Times) == 0 && r.Rows == r.Cols && symmetric(codes, r.Rows)
	// other has the high bytes if there are any, and else the differences from the prediction.
	plain, other := make([]byte, 0, len(codes)), make([]byte, 0, len(codes))
	p.visit(func(i, j int) {
		code := codes[i*p.Cols+j]
		plain = append(plain, byte(code))
		if levels > 254 {
			other = append(other, byte(code>>8))
		} else {
			other = append(other, byte(code-p.predict(codes, i, j)))
		}
	})
	if levels > 254 {
		plain = append(plain, other...)
	} else if p.Predicted = levels > 1 && entropy(other) < entropy(plain); p.Predicted {
		plain = other
	}
	// A live experiment's picture only crosses to its page, so if it is sure to fit, time matters more than size.
	effort := 4
	if runtime.GOARCH == "wasm" && len(plain) < packedBytes/2 {
		effort = zlib.HuffmanOnly
	}
	var out bytes.Buffer
	w, err := zlib.NewWriterLevel(&out, effort)
	if err != nil {
		return p, err
	}
	_, err = w.Write(plain)
	err = errors.Join(err, w.Close())
	p.Data = out.Bytes()
	return p, err
}

// visit goes through the stored cells in order. Frames lie below one another.
func (p *packed) visit(cell func(i, j int)) {
	for i := range p.Rows * max(len(p.Times), 1) {
		first := 0
		if p.Mirrored {
			first = i
		}
		for j := first; j < p.Cols; j++ {
			cell(i, j)
		}
	}
}

func (p *packed) predict(codes []uint16, i, j int) uint16 {
	if i == 0 || j == 0 {
		return 0
	}
	k := i*p.Cols + j
	return codes[k-1] + codes[k-p.Cols] - codes[k-p.Cols-1]
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Raster) UnmarshalJSON(b []byte) error {
	var p packed
	if err := json.Unmarshal(b, &p); err != nil {
		return err
	}
	frames := max(len(p.Times), 1)
	if p.Rows < 1 || p.Cols < 1 || p.Levels < 1 || p.Rows > mostCells/p.Cols/frames || p.Mirrored && p.Rows*frames != p.Cols {
		return fmt.Errorf("a picture of %d × %d cells and %d shades cannot be read", p.Rows, p.Cols, p.Levels)
	}
	stored := 0
	p.visit(func(_, _ int) { stored++ })
	data := make([]byte, 2*stored)
	z, err := zlib.NewReader(bytes.NewReader(p.Data))
	if err == nil && p.Levels > 254 {
		_, err = io.ReadFull(z, data)
	} else if err == nil {
		_, err = io.ReadFull(z, data[:stored])
	}
	if err != nil {
		return fmt.Errorf("unpacking a picture: %w", err)
	}
	codes := make([]uint16, p.Rows*p.Cols*frames)
	n := 0
	p.visit(func(i, j int) {
		code := uint16(data[n]) | uint16(data[stored+n])<<8
		if p.Predicted {
			code = (code + p.predict(codes, i, j)) & 0xff
		}
		if codes[i*p.Cols+j] = code; p.Mirrored {
			codes[j*p.Cols+i] = code
		}
		n++
	})
	*r = Raster{Rows: p.Rows, Cols: p.Cols, Times: p.Times, X: p.X, Y: p.Y, Values: make(Values, len(codes))}
	for i, code := range codes {
		if r.Values[i] = p.Range.Min + p.Range.Span()*float64(code)/float64(p.Levels); int(code) > p.Levels {
			r.Values[i] = math.NaN()
		}
	}
	return nil
}

func symmetric(codes []uint16, n int) bool {
	for i := range n {
		for j := range i {
			if codes[i*n+j] != codes[j*n+i] {
				return false
			}
		}
	}
	return true
}

// entropy estimates how well the bytes will compress, in nats for them all.
func entropy(data []byte) float64 {
	var counts [256]float64
	for _, b := range data {
		counts[b]++
	}
	sum := 0.0
	for _, n := range counts {
		if n > 0 {
			sum -= n * math.Log(n/float64(len(data)))
		}
	}
	return sum
}
