package report

import (
	"encoding/base64"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// extensions has the types of image that a report takes.
var extensions = map[string]string{"image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif", "image/webp": ".webp", "image/svg+xml": ".svg"}

type image struct {
	mime string
	data []byte
}

// imageIn returns the image in an output or an attachment, if there is one.
func imageIn(b wire.Bundle) (image, bool) {
	for _, mime := range slices.Sorted(maps.Keys(extensions)) {
		text, ok := ipynb.TextOf(b, mime)
		if data, err := base64.StdEncoding.DecodeString(text); ok && err == nil {
			return image{mime, data}, true
		}
		if ok && mime == "image/svg+xml" { // an output holds it as text
			return image{mime, []byte(text)}, true
		}
	}
	return image{}, false
}

// An imageFinder reads the images that prose names, so that a report carries them.
type imageFinder struct {
	dir  string
	warn func(string)
}

func (f imageFinder) find(address string, c *ipynb.Cell) (image, bool) {
	if strings.HasPrefix(address, "data:") {
		return image{}, false
	}
	found, problem := f.read(address, c)
	if problem != "" {
		f.warn(fmt.Sprintf("the image %q is not in the report: %s", address, problem))
	}
	return found, problem == ""
}

func (f imageFinder) read(address string, c *ipynb.Cell) (found image, problem string) {
	if plain, err := url.PathUnescape(address); err == nil {
		address = plain
	}
	if name, ok := strings.CutPrefix(address, "attachment:"); ok {
		if found, ok = imageIn(c.Attachments[name]); !ok {
			return found, "the cell has no such attachment"
		}
		return found, ""
	}
	if strings.Contains(address, "//") {
		return found, "it is on the web, and shows only with the network"
	}
	extension := strings.Replace(strings.ToLower(filepath.Ext(address)), ".jpeg", ".jpg", 1)
	for mime, known := range extensions {
		if extension != known {
			continue
		}
		if !filepath.IsAbs(address) {
			address = filepath.Join(f.dir, address)
		}
		data, err := os.ReadFile(address)
		if err != nil {
			return found, err.Error()
		}
		return image{mime, data}, ""
	}
	return found, "it is not a PNG, JPEG, GIF, WebP or SVG file"
}
