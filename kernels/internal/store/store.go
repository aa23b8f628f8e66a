// Package store is the kernel's end of the kept values: their files, and an
// index of their parts. It knows nothing of the parts' types. What a cell has
// written counts only once it is committed, so a cell that fails changes nothing.
package store

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/neurolab-go/neurolab/internal/keep"
)

// A Store has a folder from its first use on.
type Store struct {
	dir  string
	lock *os.File

	parts map[int]*part
	// files has the size of each, and the parts that were written to it.
	files            map[int]*file
	values           map[int]*Value
	nextID, nextFile int
}

type part struct {
	keep.Entry
	sum [sha256.Size]byte
}

type file struct {
	size  int
	parts []int
}

// A Value is a variable, and what is known of all that it refers to. It does not change.
type Value struct {
	keep.Variable
	// Stamp is the same for two values that hold the same, and Size counts their bytes.
	Stamp string
	Size  int
	// Needs and Lost are those of its parts.
	Needs []string
	Lost  string
	// Refers is set if it has memory beyond its variable, and Shares has the values with which the cell that last wrote it left it sharing some.
	Refers bool
	Shares []int

	files map[int]bool
	// points has the other variables that it refers to.
	points []int
}

// In returns the store of a kernel's module.
func In(module string) *Store {
	return &Store{dir: filepath.Join(module, folder), parts: map[int]*part{}, files: map[int]*file{}, values: map[int]*Value{}, nextID: 1}
}

// Value returns the one whose variable is a part, or nil.
func (s *Store) Value(id int) *Value { return s.values[id] }

// Shared returns the variables that other values refer to.
func (s *Store) Shared() map[int]bool {
	shared := map[int]bool{}
	for _, v := range s.values {
		for _, id := range v.points {
			shared[id] = true
		}
	}
	return shared
}

// Size returns the bytes that are on disk.
func (s *Store) Size() int { return s.sizeOf(s.values) }

func (s *Store) sizeOf(values map[int]*Value) (size int) {
	for number := range filesOf(values) {
		size += s.files[number].size
	}
	return size
}

func filesOf(values map[int]*Value) map[int]bool {
	used := map[int]bool{}
	for _, v := range values {
		maps.Copy(used, v.files)
	}
	return used
}

// Offer leaves some values for the next cell, which may write so many bytes, and returns the setting by which it finds them.
func (s *Store) Offer(ids []int, room int) (string, error) {
	if err := s.open(); err != nil {
		return "", fmt.Errorf("making the folder for kept values: %w", err)
	}
	r := keep.Request{NextID: s.nextID, NextFile: s.nextFile, Room: room}
	for _, id := range ids {
		r.Variables = append(r.Variables, s.values[id].Variable)
	}
	for _, id := range s.walk(ids...).order {
		r.Parts = append(r.Parts, s.parts[id].Entry)
	}
	return keep.EnvStore + "=" + s.dir, os.WriteFile(filepath.Join(s.dir, keep.RequestFile), keep.Encode(&r), 0o600)
}

// Answer returns what the cell has said, if it got so far.
func (s *Store) Answer() (a keep.Answer, ok bool) {
	path := filepath.Join(s.dir, keep.AnswerFile)
	data, err := os.ReadFile(path)
	if err == nil {
		_, err = keep.Decode(data, &a)
		err = errors.Join(err, os.Remove(path))
	}
	return a, err == nil
}

// Holds reports whether a value refers to a part.
func (s *Store) Holds(value, part int) bool {
	_, holds := s.walk(value).places[part]
	return holds
}

// Keep forgets all values but some, and removes every file that those do not need, such as a failed cell's.
func (s *Store) Keep(ids []int) {
	if s.lock == nil {
		return
	}
	maps.DeleteFunc(s.values, func(id int, _ *Value) bool { return !slices.Contains(ids, id) })
	used := filesOf(s.values)
	for number, f := range s.files {
		if used[number] {
			continue
		}
		for _, id := range f.parts {
			if p := s.parts[id]; p != nil && p.File == number {
				delete(s.parts, id)
			}
		}
		delete(s.files, number)
	}
	entries, _ := os.ReadDir(s.dir) // what stays is tried again after the next cell
	for _, e := range entries {
		if number, err := strconv.Atoi(e.Name()); err == nil && !used[number] {
			_ = os.Remove(filepath.Join(s.dir, e.Name()))
		}
	}
}
