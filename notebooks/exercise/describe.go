package exercise

import (
	"fmt"
	"reflect"
	"strings"
)

// describe shows an input, and a struct's fields by name.
func describe[In any](input In) string {
	v := reflect.ValueOf(input)
	if v.Kind() != reflect.Struct {
		return text(v)
	}
	var fields []string
	for i := range v.NumField() {
		fields = append(fields, v.Type().Field(i).Name+" = "+text(v.Field(i)))
	}
	return strings.Join(fields, ", ")
}

func show[Out Answer](result Out) string { return text(reflect.ValueOf(result)) }

// mostItems is the longest list that is shown whole.
const mostItems = 16

func text(v reflect.Value) string {
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		return fmt.Sprintf("%.6g", v.Float())
	case reflect.Slice, reflect.Array:
		var items []string
		for i := range min(v.Len(), mostItems) {
			items = append(items, text(v.Index(i)))
		}
		if v.Len() > mostItems {
			items = append(items, fmt.Sprintf("and %d more", v.Len()-mostItems))
		}
		return "[" + strings.Join(items, " ") + "]"
	default:
		return fmt.Sprint(v)
	}
}
