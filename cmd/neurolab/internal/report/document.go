package report

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"

	"github.com/neurolab-go/neurolab/internal/cache"
)

// A document is a Markdown file being written, with the images in a folder beside it.
type document struct {
	path   string
	blocks []block
	images map[string][]byte
	// definitions has the labels of reference-style links so far. A notebook's are each cell's own, but a file's hold throughout.
	definitions map[string]string
	// wary has all the author's Markdown written as HTML.
	wary bool
}

// A block is Markdown that stands alone. It has a place if it is the author's.
type block struct {
	text string
	at   *place
}

func newDocument(path string) *document {
	return &document{path: path, images: map[string][]byte{}, definitions: map[string]string{}}
}

func (d *document) add(text string) { d.blocks = append(d.blocks, block{text: text}) }

func (d *document) String() string {
	var texts []string
	for _, b := range d.blocks {
		text := strings.TrimRight(b.text, "\r\n")
		if strings.TrimSpace(text) == "" {
			continue
		}
		// After a list, an indented block would be more of the list, and its code no longer code.
		if start := strings.TrimLeft(text, "\r\n"); texts != nil && (start[0] == ' ' || start[0] == '\t') {
			texts = append(texts, "<!-- -->")
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "\n\n") + "\n"
}

func (d *document) folder() string { return strings.TrimSuffix(d.path, ".md") + "_files" }

// link returns an image's address. It is named by its content, so that the
// images of an earlier report stay right until that is replaced.
func (d *document) link(i image) string {
	name := fmt.Sprintf("image-%.8x%s", sha256.Sum256(i.data), extensions[i.mime])
	d.images[name] = i.data
	return address(filepath.Base(d.folder())) + "/" + name
}

// carrier is link for a cell's images. An SVG file that is opened by itself runs its scripts.
func (d *document) carrier(at place) func(image) string {
	return func(i image) string {
		if i.mime == svg {
			i.data = []byte(scrub(string(i.data), at.warn))
		}
		return d.link(i)
	}
}

// address returns a file's name as a relative URL that Markdown leaves alone.
func address(name string) string {
	return strings.NewReplacer(":", "%3A", "&", "%26", "$", "%24").Replace(url.PathEscape(name))
}

var ourImage = regexp.MustCompile(`^image-[0-9a-f]{16}\.\w+$`)

// save writes the images, then the text, and then removes the images of an earlier report.
func (d *document) save() error {
	// Another writer of this report would remove our images as old ones. To lock the folder leaves no file behind.
	if dir, err := os.Open(filepath.Dir(d.path)); err == nil {
		defer dir.Close() //nolint:errcheck // it was only read
		// Where a file system has no such locks, a lone writer must still succeed.
		for errors.Is(syscall.Flock(int(dir.Fd()), syscall.LOCK_EX), syscall.EINTR) {
			continue
		}
	}
	for name, data := range d.images {
		if err := errors.Join(os.MkdirAll(d.folder(), 0o777), cache.Write(filepath.Join(d.folder(), name), data, 0o666)); err != nil {
			return err
		}
	}
	if err := cache.Write(d.path, []byte(d.String()), 0o666); err != nil {
		return err
	}
	old, _ := os.ReadDir(d.folder()) // with no images, there may be no folder
	for _, e := range old {
		if d.images[e.Name()] == nil && ourImage.MatchString(e.Name()) {
			if err := os.Remove(filepath.Join(d.folder(), e.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
