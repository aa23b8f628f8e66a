//go:build !js

package live

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"sync"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/value"
)

// A cell's own variables are initialised after this, so their reads are heard too.
func init() { access.Live = &reads }

var reads recorder

// A recorder keeps what the program has read from files, for its run in the browser.
type recorder struct {
	sync.Mutex
	outcomes map[readKey]outcome
	// items describe them, in order. Past MaxData, outcomes are counted and not kept.
	items []item
	size  int64
	owed  []func()
	err   error
}

// An item is one read, in words.
type item struct{ file, what string }

func (*recorder) Replay(access.Read, any) (bool, error) { return false, nil }

// Record encodes a result at once, since the program may go on to change it.
func (r *recorder) Record(read access.Read, haul access.Haul, err error) {
	r.Lock()
	defer r.Unlock()
	key := keyOf(read)
	if _, known := r.outcomes[key]; known {
		return
	}
	var o outcome
	if err != nil {
		o.failure, haul.What = &failure{err.Error(), errors.Is(err, fs.ErrNotExist)}, "the message of a failed read"
		r.size += int64(len(o.failure.message))
	} else {
		out := limitedBuffer{room: MaxData - r.size}
		if err := value.Write(&out, haul.Value, nil); err != nil {
			r.err = fmt.Errorf("what %s read from %s cannot travel to the browser: it holds %w", read.Call, read.Path, err)
		}
		o.result, r.size = out.data, MaxData-out.room
	}
	if r.outcomes == nil {
		r.outcomes = map[readKey]outcome{}
	}
	r.outcomes[key], r.items = o, append(r.items, item{filepath.Base(read.Path), haul.What})
}

// A limitedBuffer goes on counting when its room is used up, and keeps nothing.
type limitedBuffer struct {
	data []byte
	room int64
}

func (b *limitedBuffer) Write(p []byte) (int, error) {
	if b.room -= int64(len(p)); b.room < 0 {
		b.data = nil
	} else {
		b.data = append(b.data, p...)
	}
	return len(p), nil
}

// Owe puts a call off until Show, so that a cell with no experiment does not pay for it.
func (r *recorder) Owe(run func()) {
	r.Lock()
	defer r.Unlock()
	r.owed = append(r.owed, run)
}

// settle runs the calls that are owed, which may owe more.
func (r *recorder) settle() {
	for {
		r.Lock()
		owed := r.owed
		r.owed = nil
		r.Unlock()
		if owed == nil {
			return
		}
		for _, run := range owed {
			run()
		}
	}
}
