//go:build !js

package keep

import (
	"errors"
	"os"
)

// given returns what the kernel has left for the cell.
func given() (r Request, s *shelf, err error) {
	dir := os.Getenv(EnvStore)
	if dir == "" {
		return r, nil, errors.New("this program takes them from $" + EnvStore + ", which its kernel sets")
	}
	_ = os.Unsetenv(EnvStore) // a child of the program must not answer too
	data, err := os.ReadFile(dir + "/" + RequestFile)
	if err == nil {
		_, err = Decode(data, &r)
	}
	return r, newShelf(dir, r.Parts), err
}
