package studies

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
)

// A journal has a line of JSON for each cell of one file, in order. A kill can only cut its last line short.
type journal struct {
	file  *os.File
	lines *bufio.Reader
	// read is the length of the whole records so far.
	read int64
}

func openJournal(path string) (*journal, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return &journal{file: f, lines: bufio.NewReader(f)}, nil
}

// next returns false at the end, or at a line that is not whole.
func (j *journal) next() (r record, whole bool, err error) {
	line, err := j.lines.ReadBytes('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return r, false, err
	}
	if whole = err == nil && json.Unmarshal(line, &r) == nil; whole {
		j.read += int64(len(line))
	}
	return r, whole, nil
}

// mend cuts a journal back to the records that can stand, and counts them.
func mend(path string) (records int, err error) {
	j, err := openJournal(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	for sound := int64(0); ; records, sound = records+1, j.read {
		if r, whole, err := j.next(); err != nil {
			return 0, errors.Join(err, j.file.Close())
		} else if !whole || r.Failed {
			return records, errors.Join(j.file.Close(), os.Truncate(path, sound))
		}
	}
}
