package report

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

const svg = "image/svg+xml"

// extensions has the types of image that a report takes.
var extensions = map[string]string{"image/png": ".png", "image/jpeg": ".jpg", "image/gif": ".gif", "image/webp": ".webp", "image/bmp": ".bmp", svg: ".svg"}

type image struct {
	mime string
	data []byte
}

func (i image) inline() string { return dataURL(i.mime, i.data) }

// plausible reports whether the data starts as an image's does. Browsers forgive the wrong one of the binary types.
func (i image) plausible() bool {
	if i.mime == svg {
		return strings.Contains(string(i.data), "svg")
	}
	return strings.HasPrefix(http.DetectContentType(i.data), "image/")
}

// imageIn returns the image in an output or an attachment, if there is one.
func imageIn(b wire.Bundle) (image, bool) {
	for _, mime := range slices.Sorted(maps.Keys(extensions)) {
		text, _ := ipynb.TextOf(b, mime)
		data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(text), ""), "="))
		if err != nil && mime == svg { // an output holds it as text
			data, err = []byte(text), nil
		}
		if found := (image{mime, data}); err == nil && found.plausible() {
			return found, true
		}
	}
	return image{}, false
}

// sizeOf returns the attributes for the size that an output asks for its image, if any.
func sizeOf(o *ipynb.Output, i image) (attributes string) {
	var size struct{ Width, Height json.Number }
	_ = json.Unmarshal(o.Metadata[i.mime], &size) // most have none
	for _, side := range [][2]string{{"width", size.Width.String()}, {"height", size.Height.String()}} {
		if side[1] != "" {
			attributes += fmt.Sprintf(` %s="%s"`, side[0], html.EscapeString(side[1]))
		}
	}
	return attributes
}

// addressEdits offers the address of each link and image in some HTML to a function, and returns those that it changes.
func addressEdits(markup string, change func(address string, isImage bool) string) []edit {
	var edits []edit
	for _, t := range tagsIn(markup) {
		for _, s := range t.attributes {
			if isImage := t.name == "img" && s.name == "src"; isImage || t.name == "a" && s.name == "href" {
				if changed := change(s.value, isImage); changed != s.value {
					edits = append(edits, s.set(changed))
				}
			}
		}
	}
	return edits
}

// relocate hands the image or attachment at an address to carry, and returns its address in the report. Any other stays.
func (p place) relocate(address string, isImage bool, carry func(image) string) string {
	if address == "" || address == "#" || strings.HasPrefix(address, "data:") || !isImage && !strings.HasPrefix(address, "attachment:") {
		return address
	}
	found, err := p.read(address)
	if err != nil {
		p.warn(fmt.Sprintf("the image %s is not in the report: %v", excerpt(address, 120), err))
		return address
	}
	return carry(found)
}

// relocateIn does so for each address in some HTML.
func (p place) relocateIn(markup string, carry func(image) string) string {
	return apply(markup, addressEdits(markup, func(address string, isImage bool) string { return p.relocate(address, isImage, carry) }))
}

var (
	onTheWeb    = regexp.MustCompile(`(?i)^([a-z]+:)?//`)
	errNotImage = errors.New("it is not a PNG, JPEG, GIF, WebP, BMP or SVG image")
)

func (p place) read(address string) (image, error) {
	// A name may have a %, ? or # of its own, so it is also tried as it stands.
	names := []string{address}
	if plain, err := url.PathUnescape(address); err == nil {
		names = append(names, plain)
	}
	if strings.HasPrefix(address, "attachment:") {
		for _, name := range names {
			if bundle, ok := p.cell.Attachments[strings.TrimPrefix(name, "attachment:")]; ok {
				if found, ok := imageIn(bundle); ok {
					return found, nil
				}
				return image{}, errNotImage
			}
		}
		return image{}, errors.New("the cell has no such attachment")
	}
	if u, err := url.Parse(address); err == nil && (u.Scheme == "file" || u.Scheme == "" && u.Host == "") {
		names = append(names, u.Path)
	} else if onTheWeb.MatchString(address) {
		return image{}, errors.New("it is on the web, and shows only with the network")
	}
	var err error
	for _, name := range names {
		var found image
		if found, err = p.readFile(name); err == nil {
			return found, nil
		}
	}
	return image{}, err
}

func (p place) readFile(path string) (image, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.dir, path)
	}
	extension := strings.Replace(strings.ToLower(filepath.Ext(path)), ".jpeg", ".jpg", 1)
	for mime, known := range extensions {
		if extension != known {
			continue
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return image{}, errors.Unwrap(err) // without the folder, since a warning may be shown in the report
		}
		if found := (image{mime, data}); found.plausible() {
			return found, nil
		}
	}
	return image{}, errNotImage
}

// warnOfMedia warns of all but images that some HTML loads from elsewhere, and of what cannot be printed.
func (p place) warnOfMedia(markup string, format Format) {
	for _, t := range tagsIn(markup) {
		if format == PDF && (t.name == "audio" || t.name == "video") {
			p.warn("a PDF cannot play its <" + t.name + ">")
		}
		for _, s := range t.attributes {
			loads := s.name == "src" && t.name != "img" || s.name == "data" && t.name == "object" || local(s.name) == "href" && (t.name == "link" || t.name == "image")
			if loads && s.value != "" && !strings.HasPrefix(s.value, "data:") && s.value != "about:blank" {
				p.warn(excerpt(s.value, 120) + " is not in the report, which carries only the files of <img> elements")
			}
		}
	}
}
