package value

import (
	"reflect"
	"unsafe"
)

// typelinks lists the program's unnamed types, among which is a pointer to each
// named one. It is not a public interface, but the runtime keeps it for packages
// such as this (go.dev/issue/67401). A type that it misses is one that cannot be stored.
//
//go:linkname typelinks reflect.typelinks
func typelinks() (sections []unsafe.Pointer, offsets [][]int32)

func linkedTypes() []reflect.Type {
	var types []reflect.Type
	sections, offsets := typelinks()
	for i, section := range sections {
		for _, offset := range offsets[i] {
			// An interface's first word is its value's type.
			var empty any
			*(*unsafe.Pointer)(unsafe.Pointer(&empty)) = unsafe.Add(section, offset)
			types = append(types, reflect.TypeOf(empty))
		}
	}
	return types
}
