package keep

import "syscall/js"

// given returns what a live experiment's page carries, which [packed] wrote.
func given() (Request, *shelf, error) {
	carried := js.Global().Get("neurolabLive").Get("values")
	if !carried.Truthy() {
		return Request{}, newShelf("", nil), nil
	}
	data := make([]byte, carried.Length())
	js.CopyBytesToGo(data, carried)
	var r Request
	file, err := Decode(data, &r)
	s := newShelf("", r.Parts)
	s.small[0] = file
	return r, s, err
}
