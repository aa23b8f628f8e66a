package store

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/neurolab-go/neurolab/internal/keep"
)

// A Change is what a cell would do to the store.
type Change struct {
	// Made has its new values, and Changed those from before that it has changed, by whatever name it reached them.
	Made, Changed []*Value
	// Size is the store's, with it.
	Size int
}

// Commit takes in what a cell has written, in place of some values, unless approve fails. The cell was offered some.
func (s *Store) Commit(a keep.Answer, offered, replaced []int, approve func(Change) error) (Change, error) {
	before := map[int]*part{}
	touched := map[int]bool{}
	for _, e := range a.Parts {
		if before[e.ID] = s.parts[e.ID]; before[e.ID] != nil {
			touched[before[e.ID].File] = true
		}
	}
	err := s.add(a.Parts)
	var c Change
	values, sv := maps.Clone(s.values), surveyor{Store: s, peers: slices.Clone(a.Made), walks: map[int]walk{}}
	for _, id := range offered {
		sv.peers = append(sv.peers, s.values[id].Variable)
	}
	for _, id := range slices.Sorted(maps.Keys(s.values)) {
		old := s.values[id]
		if slices.Contains(replaced, id) {
			delete(values, id)
		} else if slices.ContainsFunc(slices.Collect(maps.Keys(touched)), func(file int) bool { return old.files[file] }) &&
			slices.ContainsFunc(sv.walkOf(id).order, func(part int) bool { return before[part] != nil }) {
			values[id] = sv.survey(old.Variable)
			c.Changed = append(c.Changed, values[id])
		}
	}
	for _, v := range a.Made {
		values[v.ID], s.nextID = sv.survey(v), max(s.nextID, v.ID+1)
		c.Made = append(c.Made, values[v.ID])
	}
	if c.Size = s.sizeOf(values); err == nil {
		err = approve(c)
	}
	if err == nil {
		s.values = values
		return c, nil
	}
	for id, old := range before {
		if s.parts[id] = old; old == nil {
			delete(s.parts, id)
		}
	}
	return Change{}, err
}

// add puts parts in the index. They come in the order that they were written.
func (s *Store) add(entries []keep.Entry) (err error) {
	for len(entries) > 0 {
		number, f := entries[0].File, &file{}
		s.files[number], s.nextFile = f, max(s.nextFile, number+1)
		n := slices.IndexFunc(entries, func(e keep.Entry) bool { return e.File != number })
		if n < 0 {
			n = len(entries)
		}
		err = errors.Join(err, s.addFile(f, entries[:n]))
		entries = entries[n:]
	}
	if err != nil {
		return fmt.Errorf("reading what the cell has written: %w", err)
	}
	return nil
}

func (s *Store) addFile(f *file, entries []keep.Entry) (err error) {
	var data []byte
	last := entries[len(entries)-1]
	// A large part has a file to itself, which is not read whole.
	if f.size = last.Offset + last.Size; len(entries) > 1 && f.size > 0 {
		if data, err = os.ReadFile(keep.PathOf(s.dir, last.File)); len(data) != f.size {
			return cmp.Or(err, io.ErrUnexpectedEOF)
		}
	}
	for _, e := range entries {
		p := &part{Entry: e}
		if len(entries) > 1 || f.size == 0 {
			p.sum = sha256.Sum256(data[e.Offset:][:e.Size])
		} else {
			p.sum, err = sumOfFile(keep.PathOf(s.dir, e.File))
		}
		s.parts[e.ID], f.parts, s.nextID = p, append(f.parts, e.ID), max(s.nextID, e.ID+1)
	}
	return err
}

func sumOfFile(path string) (sum [sha256.Size]byte, err error) {
	f, err := os.Open(path)
	if err != nil {
		return sum, err
	}
	h := sha256.New()
	_, err = io.Copy(h, f)
	return [sha256.Size]byte(h.Sum(nil)), errors.Join(err, f.Close())
}
