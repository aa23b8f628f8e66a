package datasets

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// EDF (Kemp et al. 1992, doi:10.1016/0013-4694(92)90009-7) is a text header and
// then records, each with a run of samples from every signal. BDF is the same
// with three bytes to a sample. The header has a block, and one more for each signal.
const edfBlock = 256

const annotationsOnly = "the file holds annotations and no signals; open the recording that it belongs to"

// A text table can start with a 0 and blanks too, but its first line is short
// or has no date and time at this place.
var edfDate = regexp.MustCompile(`^([ \d]\d\D[ \d]\d\D..[ \d]\d\D[ \d]\d\D[ \d]\d| {16})[ \d]{8}`)

func isEDF(top []byte) bool {
	if bytes.HasPrefix(top, []byte("\xffBIOSEMI")) {
		return true
	}
	if !bytes.HasPrefix(top, []byte("0       ")) {
		return false
	}
	return !bytes.ContainsAny(top, "\r\n") || (len(top) == edfBlock && edfDate.Match(top[168:]))
}

type edfSignal struct {
	offset, count int64 // where its samples start in a record, in bytes, and how many there are
	gain, zero    float64
}

type edfFile struct {
	width                     int64 // bytes to a sample
	data, recordSize, records int64
	seconds                   float64 // of one record
	signals                   []edfSignal
	annotations               []edfSignal
	// decode reads text that, against the standard, need not be ASCII or UTF-8.
	decode func([]byte) string
}

func (r *Recording) describeEDF(src *io.SectionReader, opt Options) error {
	if opt.Rate != 0 {
		return errors.New("EDF and BDF files state their own rates; leave the rate option at 0")
	}
	f := &edfFile{width: 2}
	if err := r.chooseDecoder(f, opt.Encoding); err != nil {
		return err
	}
	p := pager{src: src}
	top, err := p.at(0, edfBlock)
	if err != nil {
		return fmt.Errorf("the EDF or BDF header needs %d bytes, and the file has %d; it was cut short", edfBlock, src.Size())
	}
	if r.Format = "EDF"; top[0] == 0xff {
		r.Format, f.width = "BDF", 3
	}
	if kind := string(top[195:197]); kind == "+C" || kind == "+D" {
		r.Format += kind
	}
	declared, signals := edfNumber(top[236:244]), edfNumber(top[252:256])
	if f.seconds = edfNumber(top[244:252]); !isWhole(signals) || signals == 0 || signals > 9999 {
		return fmt.Errorf("the header's number of signals is %q; it must be from 1 to 9999", top[252:256])
	}
	if declared != -1 && !isWhole(declared) {
		return fmt.Errorf("the header's number of records is %q; it must be a whole number, or -1 if unknown", top[236:244])
	}
	f.data = edfBlock * (int64(signals) + 1)
	if stated := edfNumber(top[184:192]); stated != float64(f.data) {
		r.note("the header gives its own size as %q, but %v signals make it %d bytes", top[184:192], signals, f.data)
	}
	if f.data > src.Size() {
		return fmt.Errorf("the header promises %v signals, whose descriptions need %d bytes, and the file has %d; it was cut short", signals, f.data, src.Size())
	}
	fields, err := p.at(edfBlock, int(f.data-edfBlock))
	if err != nil {
		return err
	}
	if err := r.describeSignals(f, fields); err != nil {
		return err
	}
	if err := r.countRecords(f, int64(declared), src.Size()); err != nil {
		return err
	}
	for i := range r.Channels {
		r.Channels[i].Samples = int(f.signals[i].count * f.records)
	}
	defer func() { f.decode = nil }() // no text is read later
	if r.scanner = f; len(r.Channels) == 0 {
		r.note(annotationsOnly)
	}
	return r.readAnnotations(f, &p)
}

func (r *Recording) chooseDecoder(f *edfFile, name string) error {
	noted := false
	f.decode = func(b []byte) string {
		text, legacy := table.Decode(b)
		if legacy && !noted {
			r.note("the text %.40q is not UTF-8 and was read as Windows-1252; if it looks wrong, set the encoding option", printable(text))
			noted = true
		}
		return printable(text)
	}
	if name == "" {
		return nil
	}
	enc, err := table.Encoding(name)
	if err != nil {
		return err
	}
	f.decode = func(b []byte) string {
		text, _ := enc.NewDecoder().Bytes(b) // what cannot be decoded becomes U+FFFD
		return printable(string(text))
	}
	return nil
}

// edfNumber returns NaN for a field that is not a finite number. Some writers
// pad with NUL, or use a decimal comma.
func edfNumber(field []byte) float64 {
	v, err := strconv.ParseFloat(strings.Replace(strings.Trim(string(field), " \x00"), ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func isWhole(v float64) bool { return v >= 0 && v < 1e8 && v == math.Trunc(v) }

// describeSignals reads the signals' part of the header, which has all the
// labels, then all the transducers, and so on.
func (r *Recording) describeSignals(f *edfFile, fields []byte) error {
	n := len(fields) / edfBlock
	for i := range n {
		field := func(before, size int) []byte { return fields[before*n+i*size:][:size] }
		name, count := f.decode(field(0, 16)), edfNumber(field(216, 8))
		if !isWhole(count) {
			return fmt.Errorf("signal %q has %q samples in a record; it must be a whole number", name, field(216, 8))
		}
		s := edfSignal{offset: f.recordSize, count: int64(count)}
		if f.recordSize += s.count * f.width; name == "EDF Annotations" || name == "BDF Annotations" {
			f.annotations = append(f.annotations, s)
			continue
		}
		if !(f.seconds >= 1e-9 && f.seconds <= 1e9) {
			return fmt.Errorf("the header says that a record lasts %v s; with signals in it, that must be above 0", f.seconds)
		}
		low, high := edfNumber(field(104, 8)), edfNumber(field(112, 8))
		digitalLow, digitalHigh := edfNumber(field(120, 8)), edfNumber(field(128, 8))
		s.gain = (high - low) / (digitalHigh - digitalLow)
		s.zero = low - s.gain*digitalLow
		c := Channel{Name: name, Unit: f.decode(field(96, 8)), Rate: tidy(count / f.seconds), Marker: markerName.MatchString(name), index: len(f.signals)}
		if size := math.Abs(s.gain); !(size > 0 && size <= math.MaxFloat64) || count == 0 {
			c.Dead = true
			r.note("channel %q is dead: its header maps %v…%v to %v…%v, with %v samples in a record", name, digitalLow, digitalHigh, low, high, count)
			if size != 0 {
				s.gain = math.NaN()
			}
		}
		f.signals, r.Channels = append(f.signals, s), append(r.Channels, c)
	}
	return nil
}

func (r *Recording) countRecords(f *edfFile, declared, size int64) error {
	if f.recordSize == 0 {
		return errors.New("the header gives no signal any samples")
	}
	whole, rest := (size-f.data)/f.recordSize, (size-f.data)%f.recordSize
	switch f.records = whole; {
	case whole == 0 || declared > whole+min(rest, 1):
		return fmt.Errorf("the header promises %d records of %d bytes, and the file holds %d; it was cut short, so copy it again", max(declared, 1), f.recordSize, whole)
	case declared <= 0:
		r.note("the header does not give the number of records; the file holds %d", whole)
	case declared < whole || (declared == whole && rest > 0):
		f.records = declared
		r.note("%d bytes follow the %d records that the header counts, and were not read", size-f.data-declared*f.recordSize, declared)
		return nil
	}
	if rest > 0 {
		r.note("the last record is cut short, at %d of %d bytes, and was left out", rest, f.recordSize)
	}
	return nil
}

// scan scales the samples and never clips them: real files exceed their declared range.
func (f *edfFile) scan(src *io.SectionReader, channels []Channel, from, to int, put func(t, k int, v float64) error) error {
	p, perRecord := pager{src: src}, int(f.signals[channels[0].index].count)
	for first := from; first < to; {
		record, within := first/perRecord, first%perRecord
		n := min(to-first, perRecord-within, pageSize)
		for k, c := range channels {
			s := f.signals[c.index]
			b, err := p.at(f.data+int64(record)*f.recordSize+s.offset+int64(within)*f.width, n*int(f.width))
			for t := first; err == nil && len(b) > 0; t, b = t+1, b[f.width:] {
				digital := int32(int8(b[1]))<<8 | int32(b[0])
				if f.width == 3 {
					digital = int32(int8(b[2]))<<16 | digital&0xffff
				}
				err = put(t, k, s.gain*float64(digital)+s.zero)
			}
			if err != nil {
				return err
			}
		}
		first += n
	}
	return nil
}

// tidy rounds away the noise of dividing decimal fractions, as in 25/0.1.
func tidy(v float64) float64 { return rounded(v, 12) }

func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return cmp.Or(v, 0) // not −0
}
