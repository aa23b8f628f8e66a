package keep

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/neurolab-go/neurolab/internal/value"
)

// fileBytes is about what one file holds, unless it holds one larger part. A file
// goes when none of its parts is used, so this also bounds what a small part keeps on disk.
const fileBytes = 64 << 10

// PathOf returns the path of one of a store's files.
func PathOf(dir string, file int) string { return dir + "/" + strconv.Itoa(file) }

// A shelf is the parts that a cell has been given.
type shelf struct {
	dir     string
	entries map[int]*Entry
	// small has the files of small parts, each read once.
	small map[int][]byte
}

func newShelf(dir string, entries []Entry) *shelf {
	s := &shelf{dir: dir, entries: make(map[int]*Entry, len(entries)), small: map[int][]byte{}}
	for i := range entries {
		s.entries[entries[i].ID] = &entries[i]
	}
	return s
}

var errMissing = errors.New("a part that is missing from the store")

func (s *shelf) fetch(id int, buffer []byte) (data []byte, refs []int, err error) {
	e := s.entries[id]
	switch {
	case e == nil || buffer != nil && len(buffer) != e.Size:
		return nil, nil, errMissing
	case e.Size == 0:
		return nil, e.Refs, nil
	case e.Size >= fileBytes && s.small[e.File] == nil:
		if buffer == nil {
			buffer = make([]byte, e.Size)
		}
		return buffer, e.Refs, s.with(e, func(f *os.File) error {
			_, err := io.ReadFull(f, buffer)
			return err
		})
	case s.small[e.File] == nil:
		s.small[e.File], err = os.ReadFile(PathOf(s.dir, e.File))
	}
	if err != nil || len(s.small[e.File]) < e.Offset+e.Size {
		return nil, nil, errMissing
	}
	data = s.small[e.File][e.Offset:][:e.Size]
	copy(buffer, data)
	return data, e.Refs, nil
}

func (s *shelf) with(e *Entry, use func(*os.File) error) error {
	f, err := os.Open(PathOf(s.dir, e.File))
	if err != nil || errors.Join(use(f), f.Close()) != nil {
		return errMissing
	}
	return nil
}

// has reports whether a part is as it was given.
func (s *shelf) has(p value.Part, data []byte) bool {
	e := s.entries[p.ID]
	if e == nil || e.Size != len(data) || e.Lost != p.Lost || !slices.Equal(e.Refs, p.Refs) {
		return false
	}
	if e.Size < fileBytes {
		old, _, err := s.fetch(p.ID, nil)
		return err == nil && bytes.Equal(old, data)
	}
	// A piece at a time, which stays in the processor's cache.
	old := make([]byte, 128<<10)
	return nil == s.with(e, func(f *os.File) error {
		for piece := range slices.Chunk(data, len(old)) {
			if _, err := io.ReadFull(f, old[:len(piece)]); err != nil || !bytes.Equal(old[:len(piece)], piece) {
				return errMissing
			}
		}
		return nil
	})
}

// A packer writes parts into new files.
type packer struct {
	dir        string
	file, room int
	waiting    []byte
	entries    []Entry
}

var errFull = errors.New("the store is full")

func (w *packer) put(p value.Part, data []byte) error {
	if w.room -= len(data); w.room < 0 {
		return errFull
	}
	if len(w.waiting)+len(data) >= fileBytes {
		if err := w.flush(); err != nil {
			return err
		}
	}
	w.entries = append(w.entries, Entry{p, w.file, len(w.waiting), len(data)})
	if len(data) >= fileBytes {
		return w.write(data)
	}
	w.waiting = append(w.waiting, data...)
	return nil
}

func (w *packer) flush() error {
	if n := len(w.entries); n == 0 || w.entries[n-1].File != w.file {
		return nil
	}
	data := w.waiting
	w.waiting = data[:0]
	return w.write(data)
}

func (w *packer) write(data []byte) error {
	w.file++
	return os.WriteFile(PathOf(w.dir, w.file-1), data, 0o600)
}
