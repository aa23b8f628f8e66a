package datasets

import (
	"errors"
	"io"
)

// A pager serves small reads from anywhere in a binary file, without a system
// call for each.
type pager struct {
	src   *io.SectionReader
	start int64
	page  []byte
}

const pageSize = 16 << 10

var errChanged = errors.New("the file has changed since it was opened; open it again")

// at returns n bytes, which the next call may overwrite.
func (p *pager) at(offset int64, n int) ([]byte, error) {
	if offset < p.start || offset+int64(n) > p.start+int64(len(p.page)) {
		size := max(n, pageSize)
		if cap(p.page) < size {
			p.page = make([]byte, size)
		}
		got, err := p.src.ReadAt(p.page[:size], offset)
		p.start, p.page = offset, p.page[:got]
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if got < n {
			return nil, errChanged
		}
	}
	return p.page[offset-p.start:][:n], nil
}
