package preview

import (
	"cmp"
	"reflect"
	"slices"
)

type entry struct{ key, value reflect.Value }

func (p *printer) mapping(v reflect.Value, depth int) string {
	return p.elements(v, "{", "}", depth, isScalar(v.Type().Elem()), func(i int) string {
		id := identify(v)
		if p.ends[id] == nil {
			p.ends[id] = sortedEnds(v, details[0].items/2)
		}
		ends := p.ends[id]
		if i >= len(ends)/2 {
			i -= v.Len() - len(ends)
		}
		return p.show(ends[i].key, depth+1) + ": " + p.show(ends[i].value, depth+1)
	})
}

// sortedEnds returns in order the n least and n greatest entries of a map, without sorting the rest.
func sortedEnds(m reflect.Value, n int) (ends []entry) {
	key := reflect.New(m.Type().Key()).Elem()
	for it := m.MapRange(); it.Next(); {
		key.SetIterKey(it)
		if len(ends) == 2*n && compare(key, ends[n-1].key) >= 0 && compare(key, ends[n].key) <= 0 {
			continue
		}
		at, _ := slices.BinarySearchFunc(ends, key, func(e entry, key reflect.Value) int { return compare(e.key, key) })
		if ends = slices.Insert(ends, at, entry{addressable(key), addressable(it.Value())}); len(ends) > 2*n {
			ends = slices.Delete(ends, n, n+1)
		}
	}
	return ends
}

// compare orders two keys of one type.
func compare(a, b reflect.Value) (order int) {
	switch kind := a.Kind(); {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		return cmp.Or(cmp.Compare(real(a.Complex()), real(b.Complex())), cmp.Compare(imag(a.Complex()), imag(b.Complex())))
	case kind == reflect.String:
		return cmp.Compare(a.String(), b.String())
	case kind == reflect.Bool:
		return cmp.Compare(scalar(a), scalar(b))
	case kind == reflect.Struct:
		for i := 0; i < a.NumField() && order == 0; i++ {
			order = compare(a.Field(i), b.Field(i))
		}
	case kind == reflect.Array:
		for i := 0; i < a.Len() && order == 0; i++ {
			order = compare(a.Index(i), b.Index(i))
		}
	case kind != reflect.Interface:
		return cmp.Compare(a.Pointer(), b.Pointer())
	case a.IsNil() || b.IsNil():
		return cmp.Compare(a.Elem().Kind(), b.Elem().Kind())
	case a.Elem().Type() != b.Elem().Type():
		return cmp.Compare(a.Elem().Type().String(), b.Elem().Type().String())
	default:
		return compare(a.Elem(), b.Elem())
	}
	return order
}
