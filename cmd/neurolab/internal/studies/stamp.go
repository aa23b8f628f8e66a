package studies

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// A stamp changes when a file does. Its Size is −1 for one that is not there.
type stamp struct {
	Path           string
	Size, Modified int64
	// Content tells apart files of one size and time, as those from an archive may be.
	Content string
}

func stampOf(path string) stamp {
	s := stamp{Size: -1}
	s.Path, _ = filepath.Abs(path)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		s.Size, s.Modified, s.Content = info.Size(), info.ModTime().UnixNano(), sample(path, info.Size())
	}
	return s
}

// sample digests all of a file of up to 1 MiB, and as much of a larger one, in even pieces from its start to its end.
func sample(path string, size int64) string {
	const pieces, length = 16, 64 << 10
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close() //nolint:errcheck // it is only read
	h := sha256.New()
	for k := range int64(pieces) {
		_, _ = io.Copy(h, io.NewSectionReader(f, max(k*length, k*(size-length)/(pieces-1)), length)) // the reader of the file tells of a failure
	}
	return fmt.Sprintf("%.12x", h.Sum(nil))
}

// Program tells this build from others: an executable starts with a digest of all that it was built from.
func Program() (string, error) {
	path, err := os.Executable()
	return stampOf(path).Content, err
}
