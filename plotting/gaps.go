package plotting

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
)

// withGaps is json.Marshal, but writes null, which ECharts takes as a gap, for
// NaN and the infinities. It takes apart only what holds one, and changes nothing in the caller's chart.
func withGaps(v reflect.Value, depth int) (json.RawMessage, error) {
	const deepest = 200 // a cycle, surely
	text, err := json.Marshal(v.Interface())
	if bad, ok := errors.AsType[*json.UnsupportedValueError](err); !ok || !bad.Value.CanFloat() || depth > deepest {
		return text, err
	}
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		return json.RawMessage("null"), nil
	case reflect.Pointer, reflect.Interface:
		return withGaps(v.Elem(), depth+1)
	case reflect.Slice, reflect.Array:
		items := make([]json.RawMessage, v.Len())
		for i := range items {
			if items[i], err = withGaps(v.Index(i), depth+1); err != nil {
				return nil, err
			}
		}
		return json.Marshal(items)
	case reflect.Map:
		members := map[string]json.RawMessage{}
		for key, value := range v.Seq2() {
			if members[fmt.Sprint(key)], err = withGaps(value, depth+1); err != nil {
				return nil, err
			}
		}
		return json.Marshal(members)
	case reflect.Struct:
		return structWithGaps(v, depth)
	}
	return nil, err
}

// structWithGaps leaves the sound fields to package json, with all its rules for tags, and adds the others.
func structWithGaps(v reflect.Value, depth int) (json.RawMessage, error) {
	sound := reflect.New(v.Type()).Elem()
	sound.Set(v)
	var mended []json.RawMessage
	for field, value := range sound.Fields() {
		tag := field.Tag.Get("json")
		if !field.IsExported() || tag == "-" {
			continue
		}
		if _, err := json.Marshal(value.Interface()); err == nil {
			continue
		}
		text, err := withGaps(value, depth+1)
		if name, _, _ := strings.Cut(tag, ","); err == nil && (name != "" || !field.Anonymous || text[0] != '{') {
			text, err = json.Marshal(map[string]json.RawMessage{cmp.Or(name, field.Name): text})
		}
		if err != nil {
			return nil, err
		}
		mended = append(mended, text)
		value.SetZero()
	}
	rest, err := json.Marshal(sound.Interface())
	members := map[string]json.RawMessage{}
	for _, object := range append([]json.RawMessage{rest}, mended...) {
		err = cmp.Or(err, json.Unmarshal(object, &members))
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(members)
}
