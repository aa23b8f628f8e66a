package value

import (
	"fmt"
	"reflect"
	"strings"
)

// spell writes a type as Go does, but with each package's path before its names, and before those of its unexported fields and methods.
func spell(t reflect.Type) string {
	if t.Name() != "" {
		return qualified(t.PkgPath(), t.Name())
	}
	var parts []string
	switch t.Kind() {
	case reflect.Pointer:
		return "*" + spell(t.Elem())
	case reflect.Slice:
		return "[]" + spell(t.Elem())
	case reflect.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), spell(t.Elem()))
	case reflect.Map:
		return "map[" + spell(t.Key()) + "]" + spell(t.Elem())
	case reflect.Chan:
		return t.ChanDir().String() + " (" + spell(t.Elem()) + ")"
	case reflect.Func:
		return "func" + spellSignature(t)
	case reflect.Struct:
		for f := range t.Fields() {
			part := spell(f.Type)
			if !f.Anonymous {
				part = member(f.PkgPath, f.Name) + " " + part
			}
			parts = append(parts, fmt.Sprintf("%s %q", part, f.Tag))
		}
		return "struct{" + strings.Join(parts, "; ") + "}"
	}
	// To ask for an interface's methods would have the linker keep those of every type.
	return t.String()
}

func spellSignature(t reflect.Type) string {
	var ins, outs []string
	for i := range t.NumIn() {
		if ins = append(ins, spell(t.In(i))); t.IsVariadic() && i == t.NumIn()-1 {
			ins[i] = "..." + spell(t.In(i).Elem())
		}
	}
	for i := range t.NumOut() {
		outs = append(outs, spell(t.Out(i)))
	}
	return "(" + strings.Join(ins, ", ") + ") (" + strings.Join(outs, ", ") + ")"
}

func qualified(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}

func member(path, name string) string {
	if path == "main" {
		return name
	}
	return qualified(path, name)
}
