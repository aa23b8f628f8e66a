// Package keep is a cell's end of the store of kept values. It loads those that
// the cell uses, and when the cell has ended well it writes down what is new or has changed.
// The kernel then takes that in, or does not, so a cell that fails changes nothing.
//
// Its source is compiled beside the cell, with those of packages value and
// preview. So the three use the standard library alone, and little of that.
package keep

import (
	"errors"
	"maps"
	"os"
	"reflect"
	"slices"

	"github.com/neurolab-go/neurolab/internal/value"
)

// These have names, so that a program need not write predeclared ones, which its own may hide.
type (
	// Variables has a pointer to each kept variable that is used.
	Variables map[string]any
	// Sentinels is [value.Heap.Sentinels].
	Sentinels map[string]any
	// Links has functions that are never called. They make the linker keep the types and functions that the values hold.
	Links []any
)

// A Program tells of itself through an interface, so that to load is not to depend on any variable.
type Program interface {
	Kept() (Variables, Sentinels, Links)
}

var cell struct {
	program Program
	request Request
	answer  Answer
	shelf   *shelf
	heap    value.Heap
	made    Variables
	// declared has the variables that are not kept, each as it was when the statements began.
	declared []watched
}

// Load gives the program's variables their values, or ends it.
func Load(p Program) bool {
	variables, sentinels, _ := p.Kept()
	cell.program, cell.made = p, Variables{}
	var err error
	if cell.request, cell.shelf, err = given(); err == nil {
		cell.answer.UnreadID, err = load(&cell.heap, variables, sentinels)
	}
	if err != nil {
		if cell.answer.Unread = err.Error(); cell.shelf == nil || reply() != nil {
			_, _ = os.Stderr.WriteString("Error: the kept values cannot be read: " + err.Error() + "\n")
		}
		os.Exit(1)
	}
	kept = carrier{}
	return true
}

func load(h *value.Heap, variables Variables, sentinels Sentinels) (failed int, err error) {
	h.Fetch, h.Sentinels = cell.shelf.fetch, sentinels
	if len(variables) != len(cell.request.Variables) {
		return 0, errors.New("they are not those that the program was built for")
	}
	for _, v := range cell.request.Variables {
		if signatureOf(variables[v.Name]) != v.Signature {
			return v.ID, errors.New("a type that has been changed in its package since")
		}
		h.Place(v.ID, variables[v.Name])
	}
	return h.Load()
}

func signatureOf(pointer any) string {
	if pointer == nil {
		return ""
	}
	return value.Signature(reflect.TypeOf(pointer))
}

// Unchanged ends the program if an initialiser has changed a value, since it would do that again in every later cell.
func Unchanged() {
	if cell.shelf.dir == "" {
		return
	}
	_ = cell.heap.Save(cell.request.NextID, func(p value.Part, data []byte) error { // a failure shows when the cell has ended
		if !cell.shelf.has(p, data) {
			cell.answer.Early = p.ID
			_ = reply() // the exit is a failure without it
			os.Exit(1)
		}
		return nil
	})
}

// Ready returns the variable that a function means by a name, unless the cell has none of that type just now.
func Ready[T any](variable *T, name string) *T {
	if variable == nil {
		unready(name)
	}
	return variable
}

func unready(name string) {
	panic("a function reads " + name + " before this cell has made it, or while it has another type; make it in a cell of its own, above")
}

// Made says that a variable has got its first value, in place of any that the cell has made with the name.
// The pointer is nil for one that cannot be kept.
func Made(name string, pointer any) { cell.made[name] = pointer }

// Zero returns a type's zero value.
func Zero[T any]() (zero T) { return zero }

// Save is called once the cell's own code has ended.
func Save() {
	if cell.shelf.dir == "" {
		return
	}
	next := cell.request.NextID
	for _, name := range slices.Sorted(maps.Keys(cell.made)) {
		if cell.answer.Made = append(cell.answer.Made, Variable{name, next, signatureOf(cell.made[name])}); cell.made[name] != nil {
			cell.heap.Place(next, cell.made[name])
		}
		next++
	}
	_, cell.heap.Sentinels, _ = cell.program.Kept()
	w := packer{dir: cell.shelf.dir, file: cell.request.NextFile, room: cell.request.Room}
	err := cell.heap.Save(next, func(p value.Part, data []byte) error {
		if cell.shelf.has(p, data) {
			return nil
		}
		return w.put(p, data)
	})
	if err == nil {
		err = w.flush()
	}
	compareDeclared()
	if cell.answer.Parts = w.entries; err != nil {
		cell.answer.Unsaved, cell.answer.Full = err.Error(), errors.Is(err, errFull)
	}
	if err := reply(); err != nil {
		_, _ = os.Stderr.WriteString("Error: the values cannot be kept: " + err.Error() + "\n")
		os.Exit(1)
	}
}

func reply() error {
	if cell.shelf.dir == "" {
		return errors.ErrUnsupported
	}
	return os.WriteFile(cell.shelf.dir+"/"+AnswerFile, Encode(&cell.answer), 0o600)
}
