package keep

import (
	"hash/maphash"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/internal/value"
)

// A watched variable is declared with var, and so starts afresh in each cell. The reader of a plain cell may not expect that.
type watched struct {
	name    string
	pointer any
	sum     uint64
}

var seed = maphash.MakeSeed()

// Watch takes the declared variables that a plain cell reaches, before its statements.
func Watch(declared Variables) {
	_, cell.heap.Sentinels, _ = cell.program.Kept()
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		_, sum := sumOf(declared[name])
		cell.declared = append(cell.declared, watched{name, declared[name], sum})
	}
}

func sumOf(pointer any) (*value.Heap, uint64) {
	var sum maphash.Hash
	sum.SetSeed(seed)
	h := &value.Heap{Sentinels: cell.heap.Sentinels, Tight: true}
	h.Place(1, pointer)
	_ = h.Save(2, func(p value.Part, data []byte) error { // what it has come to by then is enough
		for _, id := range p.Refs {
			maphash.WriteComparable(&sum, id)
		}
		_, err := sum.Write(data)
		return err
	})
	return h, sum.Sum64()
}

// compareDeclared comes after the values have been saved.
func compareDeclared() {
	for _, w := range cell.declared {
		h, sum := sumOf(w.pointer)
		if sum != w.sum {
			cell.answer.Altered = append(cell.answer.Altered, Variable{Name: w.name})
		}
		if id, shares := cell.heap.Shares(h, cell.request.NextID); shares {
			cell.answer.Copied = append(cell.answer.Copied, Variable{Name: w.name, ID: id})
		}
	}
}
