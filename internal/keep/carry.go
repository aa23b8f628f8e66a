package keep

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	_ "unsafe" // for linkname

	"github.com/neurolab-go/neurolab/internal/value"
)

// kept is where package live finds a [carrier]. Neither package can import the other, so they share a variable by its name in the linker.
//
//go:linkname kept neurolab.kept1
var kept any

// A carrier gives a live experiment the values with which its cell started.
type carrier struct{}

// Carried returns their names, the types that their interfaces hold, and their bytes.
// It loads them afresh, since the cell may have changed them.
func (carrier) Carried() (names, types []string, size int64, pack func() ([]byte, error)) {
	variables, sentinels, _ := cell.program.Kept()
	for name, pointer := range variables {
		variables[name] = reflect.New(reflect.TypeOf(pointer).Elem()).Interface()
	}
	var data []byte
	_, err := load(&value.Heap{}, variables, sentinels)
	if err == nil {
		data, types, err = packed(variables, sentinels)
	}
	return slices.Sorted(maps.Keys(variables)), types, int64(len(data)), func() ([]byte, error) { return data, err }
}

// packed returns a request, and then the one file that has its parts. A window of a long array goes without the rest.
func packed(variables Variables, sentinels Sentinels) (data []byte, types []string, err error) {
	var (
		r    Request
		file []byte
	)
	h := value.Heap{Sentinels: sentinels, Tight: true}
	for i, name := range slices.Sorted(maps.Keys(variables)) {
		r.Variables = append(r.Variables, Variable{name, i + 1, signatureOf(variables[name])})
		h.Place(i+1, variables[name])
	}
	err = h.Save(len(variables)+1, func(p value.Part, data []byte) error {
		r.Parts, file = append(r.Parts, Entry{Part: p, Offset: len(file), Size: len(data)}), append(file, data...)
		for _, need := range p.Needs {
			if name, isType := strings.CutPrefix(need, value.NeedsType); isType {
				types = append(types, name)
			}
		}
		return nil
	})
	return append(Encode(&r), file...), types, err
}
