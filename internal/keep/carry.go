package keep

import (
	"maps"
	"reflect"
	"slices"
	_ "unsafe" // for linkname

	"github.com/neurolab-go/neurolab/internal/value"
)

// kept is where package live finds a [carrier]. Neither package can import the other, so they share a variable by its name in the linker.
//
//go:linkname kept neurolab.kept1
var kept any

// A carrier gives a live experiment the values with which its cell started.
type carrier struct{}

// Carried returns their names and their bytes. It loads them afresh, since the cell may have changed them.
func (carrier) Carried() (names []string, size int64, pack func() ([]byte, error)) {
	variables, sentinels, _ := cell.program.Kept()
	for name, pointer := range variables {
		variables[name] = reflect.New(reflect.TypeOf(pointer).Elem()).Interface()
	}
	var data []byte
	_, err := load(&value.Heap{}, variables, sentinels)
	if err == nil {
		data, err = packed(variables, sentinels)
	}
	return slices.Sorted(maps.Keys(variables)), int64(len(data)), func() ([]byte, error) { return data, err }
}

// packed returns a request, and then the one file that has its parts. A window of a long array goes without the rest.
func packed(variables Variables, sentinels Sentinels) ([]byte, error) {
	var (
		r    Request
		file []byte
	)
	h := value.Heap{Sentinels: sentinels, Tight: true}
	for i, name := range slices.Sorted(maps.Keys(variables)) {
		r.Variables = append(r.Variables, Variable{name, i + 1, signatureOf(variables[name])})
		h.Place(i+1, variables[name])
	}
	err := h.Save(len(variables)+1, func(p value.Part, data []byte) error {
		r.Parts, file = append(r.Parts, Entry{Part: p, Offset: len(file), Size: len(data)}), append(file, data...)
		return nil
	})
	return append(Encode(&r), file...), err
}

func unpack(data []byte) (r Request, s *shelf, err error) {
	file, err := Decode(data, &r)
	s = newShelf("", r.Parts)
	s.small[0] = file
	return r, s, err
}
