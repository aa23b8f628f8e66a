package keep

import "syscall/js"

// given returns what a live experiment's page carries.
func given() (Request, *shelf, error) {
	carried := js.Global().Get("neurolabLive").Get("values")
	if !carried.Truthy() {
		return Request{}, newShelf("", nil), nil
	}
	data := make([]byte, carried.Length())
	js.CopyBytesToGo(data, carried)
	return unpack(data)
}
