package datasets

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/format"
	"github.com/neurolab-go/neurolab/internal/access"
)

// Sequential reports whether each window is found by reading the file from its start, as in text or a compressed file.
func (r *Recording) Sequential() bool {
	direct := []string{"EDF", "BDF", "BrainVision", "FIF", "npy"}
	return r.state.Unpacked > 0 || !slices.ContainsFunc(direct, func(name string) bool { return strings.HasPrefix(r.Format, name) })
}

// Unpack copies some channels to a scratch file, at 8 bytes a sample, in one pass. It returns the same recording, but that it
// reads those channels from there. That makes many windows of a [Recording.Sequential] file quick. The caller removes the file.
func (r *Recording) Unpack(ctx context.Context, scratch string, names ...string) (*Recording, error) {
	channels, err := r.waveforms(names)
	if err != nil {
		return nil, err
	}
	access.File(scratch)
	f, err := os.OpenFile(scratch, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return nil, err
	}
	copied, pages, size := *r, make([]page, len(channels)), int64(0)
	copied.unpacked = &unpacked{path: scratch, starts: map[int]int64{}}
	for k, c := range channels {
		copied.unpacked.starts[c.index], pages[k] = size, page{start: size, number: -1}
		size += int64(c.Samples/pageSamples+1) * pageBytes
	}
	if err = f.Truncate(size); err == nil {
		err = r.scan(channels, 0, channels[0].Samples, func(t, k int, v float64) error {
			p := &pages[k]
			if p.number != t/pageSamples {
				if err := cmp.Or(ctx.Err(), p.store(f), p.load(f, t/pageSamples)); err != nil {
					return err
				}
			}
			binary.LittleEndian.PutUint64(p.bytes[t%pageSamples*8:], math.Float64bits(v)^missingBits)
			return nil
		})
	}
	for k := range pages {
		err = cmp.Or(err, pages[k].store(f))
	}
	if err = errors.Join(err, f.Close()); err != nil {
		return nil, err
	}
	return &copied, nil
}

// unpacked is a scratch file with one channel after another.
type unpacked struct {
	path string
	// starts has each channel's offset, by its index.
	starts map[int]int64
}

const (
	pageSamples = 1024
	pageBytes   = 8 * pageSamples
	// Values are stored so that the zeros of a new file are NaN.
	missingBits = 0x7ff8000000000001
)

// A page is the part of a channel that is in memory. A format may give its samples in any order.
type page struct {
	start  int64
	number int
	bytes  [pageBytes]byte
}

func (p *page) load(f io.ReaderAt, number int) error {
	p.number = number
	_, err := f.ReadAt(p.bytes[:], p.start+int64(number)*pageBytes)
	return err
}

func (p *page) store(f io.WriterAt) (err error) {
	if p.number >= 0 {
		_, err = f.WriteAt(p.bytes[:], p.start+int64(p.number)*pageBytes)
	}
	return err
}

func (u *unpacked) has(channels []Channel) bool {
	return u != nil && !slices.ContainsFunc(channels, func(c Channel) bool {
		_, has := u.starts[c.index]
		return !has
	})
}

func (u *unpacked) scan(channels []Channel, from, to int, put format.Put) (err error) {
	access.File(u.path)
	f, err := os.Open(u.path)
	if err != nil {
		return err
	}
	for k, c := range channels {
		p := page{start: u.starts[c.index], number: -1}
		for t := from; t < min(to, c.Samples) && err == nil; t++ {
			if p.number != t/pageSamples {
				err = p.load(f, t/pageSamples)
			}
			if err == nil {
				err = put(t, k, math.Float64frombits(binary.LittleEndian.Uint64(p.bytes[t%pageSamples*8:])^missingBits))
			}
		}
	}
	return errors.Join(err, f.Close())
}
