package runner

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// SaveFailed writes a failed run's notebook beside where a good one would have gone, and returns its path. It replaces no file.
func (j *Job) SaveFailed(output string, data []byte) (string, error) {
	stem := strings.TrimSuffix(output, filepath.Ext(output))
	if info, err := os.Stat(output); err == nil && !info.Mode().IsRegular() {
		stem = j.Name
	}
	for n, path := 2, stem+".failed.ipynb"; ; n++ {
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			_, err = f.Write(data)
			return path, errors.Join(err, f.Close())
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", err
		}
		path = fmt.Sprintf("%s.failed-%d.ipynb", stem, n)
	}
}
