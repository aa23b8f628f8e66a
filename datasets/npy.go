package datasets

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	npyMagic     = "\x93NUMPY"
	maxNPYHeader = 1 << 16
	// MaxChannels is the most channels that a recording may have.
	MaxChannels = 100_000
)

// The header is a Python dictionary. It is read here because a window must be
// read without the rest of the array, and a damaged header must not panic.
var (
	npyType  = regexp.MustCompile(`['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])(\d*)`)
	npyOrder = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	npyShape = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
)

// An array is the layout of a .npy file.
type array struct {
	data      int64  // where the values start
	size      int    // of one value
	kind      string // such as f8
	bigEndian bool
	shape     []int64
	fortran   bool
	// A sample's and a channel's distance from the next, in values.
	sampleStride, channelStride int64
}

func (r *Recording) describeArray(src *io.SectionReader, opt Options) error {
	a, err := readArrayHeader(src)
	if err != nil {
		return err
	}
	held, sides := (src.Size()-a.data)/int64(a.size), []int64{}
	promised := 1.0
	for _, side := range a.shape {
		if promised *= float64(side); side != 1 || len(a.shape) <= 2 {
			sides = append(sides, side)
		}
	}
	switch {
	case promised == 0 || len(sides) == 0:
		return fmt.Errorf("the array has the shape %v, so it holds no series", a.shape)
	case promised > float64(held):
		return fmt.Errorf("the header promises %.0f values, and the file holds %d; it was cut short", promised, held)
	case len(sides) > 2:
		return fmt.Errorf("the array has the shape %v; save one trial of it, as samples × channels", a.shape)
	case promised < float64(held):
		r.note("more data follows the first array, and was not read")
	}
	sides = append(sides, 1)
	samples, channels := sides[0], sides[1]
	if a.sampleStride, a.channelStride = channels, 1; a.fortran {
		a.sampleStride, a.channelStride = 1, samples
	}
	if opt.Samples == "columns" || (opt.Samples == "" && channels > samples) {
		samples, channels, a.sampleStride, a.channelStride = channels, samples, a.channelStride, a.sampleStride
		if opt.Samples == "" {
			r.note("the array is %d × %d, so its rows were taken as channels; set the samples option to rows if they are samples", channels, samples)
		}
	}
	if channels > MaxChannels {
		return fmt.Errorf("the array has %d channels, and the limit is %d; check the samples option", channels, MaxChannels)
	}
	r.Format, r.scanner = "npy", a
	for c := range int(channels) {
		r.Channels = append(r.Channels, Channel{Rate: opt.Rate, Samples: int(samples), index: c})
	}
	return nil
}

func readArrayHeader(src *io.SectionReader) (*array, error) {
	damaged, p := errors.New("the NumPy header is damaged or cut short"), pager{src: src}
	top, err := p.at(0, 12)
	if err != nil {
		return nil, damaged
	}
	start, length := int64(10), int64(binary.LittleEndian.Uint16(top[8:]))
	switch version := top[6]; {
	case version == 2 || version == 3:
		start, length = 12, int64(binary.LittleEndian.Uint32(top[8:]))
	case version != 1:
		return nil, fmt.Errorf("the NumPy format is version %d; versions 1 to 3 can be read", version)
	}
	text, err := p.at(start, int(min(length, maxNPYHeader)))
	if err != nil || length > maxNPYHeader {
		return nil, damaged
	}
	header := string(text)
	kind, order, shape := npyType.FindStringSubmatch(header), npyOrder.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if order == nil || shape == nil {
		return nil, damaged
	}
	a := &array{data: start + length, fortran: order[1] == "True"}
	var decode func([]byte) float64
	if kind != nil {
		a.bigEndian, a.kind = kind[1] == ">", kind[2]+kind[3]
		a.size, decode = decoder(a.bigEndian, a.kind)
	}
	if decode == nil {
		return nil, errors.New("the array holds objects, records, text or complex numbers; save it as real numbers, with astype(float)")
	}
	for side := range strings.FieldsFuncSeq(shape[1], func(c rune) bool { return c < '0' || c > '9' }) {
		n, err := strconv.ParseInt(side, 10, 64)
		if err != nil || len(a.shape) == 8 {
			return nil, damaged
		}
		a.shape = append(a.shape, n)
	}
	return a, nil
}

// decoder returns the size and the reader of a NumPy type such as f8, or nil.
func decoder(bigEndian bool, kind string) (int, func([]byte) float64) {
	var order binary.ByteOrder = binary.LittleEndian
	if bigEndian {
		order = binary.BigEndian
	}
	decode := map[string]func([]byte) float64{
		"f8": func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) },
		"f4": func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		"f2": func(b []byte) float64 { return halfFloat(order.Uint16(b)) },
		"i8": func(b []byte) float64 { return float64(int64(order.Uint64(b))) },
		"i4": func(b []byte) float64 { return float64(int32(order.Uint32(b))) },
		"i2": func(b []byte) float64 { return float64(int16(order.Uint16(b))) },
		"i1": func(b []byte) float64 { return float64(int8(b[0])) },
		"u8": func(b []byte) float64 { return float64(order.Uint64(b)) },
		"u4": func(b []byte) float64 { return float64(order.Uint32(b)) },
		"u2": func(b []byte) float64 { return float64(order.Uint16(b)) },
		"u1": func(b []byte) float64 { return float64(b[0]) },
		"b1": func(b []byte) float64 { return float64(b[0]) },
	}[kind]
	return int(kind[len(kind)-1] - '0'), decode
}

// halfFloat reads IEEE 754's binary16.
func halfFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

// scan walks the file forwards, whichever way the array lies in it.
func (a *array) scan(src *io.SectionReader, channels []Channel, from, to int, put func(t, k int, v float64) error) error {
	_, decode := decoder(a.bigEndian, a.kind)
	p, run := pager{src: src}, 1
	if a.sampleStride == 1 {
		run = to - from
	}
	for first := from; first < to; first += run {
		for k, c := range channels {
			for t := first; t < first+run; t++ {
				b, err := p.at(a.data+(int64(t)*a.sampleStride+int64(c.index)*a.channelStride)*int64(a.size), a.size)
				if err != nil {
					return err
				}
				if err := put(t, k, decode(b)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
