package live

import (
	"crypto/sha256"
	"fmt"

	"github.com/neurolab-go/neurolab/internal/access"
)

// A readKey names a read in both runs. It is a digest, so that no path travels in it.
type readKey [sha256.Size]byte

func keyOf(r access.Read) readKey {
	return sha256.Sum256(fmt.Appendf(nil, "%q %q %#v", r.Path, r.Call, r.Arguments))
}

// An outcome is what a read gave in the native run.
type outcome struct {
	// result is as package value writes it, unless the read failed.
	result  []byte
	failure *failure
}

// A failure stands for a read's error, since a program may go on after one.
type failure struct {
	message string
	// absent keeps errors.Is(err, fs.ErrNotExist) as it was.
	absent bool
}
