// Package report exports a notebook's prose, code and outputs as one HTML file,
// a PDF, or Markdown with images.
package report

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/ledger"
)

// A Format is a kind of report, and its files' extension.
type Format string

// The formats.
const (
	HTML     Format = "html"
	PDF      Format = "pdf"
	Markdown Format = "md"
)

// mime returns the type by which a raw cell asks for a format. A PDF is a web page, printed.
func (f Format) mime() string {
	if f == Markdown {
		return "text/markdown"
	}
	return "text/html"
}

// A Report is a notebook with its outputs, and where it came from.
type Report struct {
	*ipynb.Notebook
	// Name is that of the report's file, without the extension.
	Name string
	// Dir is the folder in which the prose's images are looked for.
	Dir string
	// Command has the words of the command that makes the report again.
	Command []string
	// Ledger, if not nil, has what the saved outputs were made from.
	Ledger *ledger.Ledger
	// Notices are texts to show at the top.
	Notices []string
}

// A Writer puts reports in a folder.
type Writer struct {
	Dir      string
	Format   Format
	HideCode bool
	// Version is neurolab's, for the footer.
	Version string
	// Warn, if not nil, hears of what a report has to do without, once for each cause.
	Warn func(message string)
	// ShowWarnings also puts those at the top of the report, for a reader with no terminal.
	ShowWarnings bool
}

// Prepare makes the folder, and refuses now what would otherwise fail after a long run.
func (w Writer) Prepare() error {
	switch w.Format {
	case HTML, Markdown:
	case PDF:
		if _, err := findPrinter(); err != nil {
			return err
		}
	default:
		return fmt.Errorf("there is no format %q: there are html, pdf and md", w.Format)
	}
	if err := os.MkdirAll(w.Dir, 0o777); err != nil {
		return fmt.Errorf("the folder for reports cannot be made: %w", err)
	}
	return nil
}

// Write exports a report, and returns its path. A failure leaves any earlier one whole.
func (w Writer) Write(ctx context.Context, r Report) (string, error) {
	path := filepath.Join(w.Dir, r.Name+"."+string(w.Format))
	d, err := w.draft(r)
	if err == nil {
		err = d.write(ctx, path)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", r.Name, err)
	}
	for _, warning := range d.warnings.list() {
		if w.Warn != nil {
			w.Warn(r.Name + ": " + warning)
		}
	}
	return path, nil
}

func (d *draft) write(ctx context.Context, path string) error {
	format := d.writer.Format
	// In a web page, a picture only stands in until the figure is drawn.
	if err := d.figures.draw(ctx, map[Format]int{HTML: screenDPI, Markdown: sharpDPI, PDF: printDPI}[format]); err != nil {
		return err
	}
	if format == Markdown {
		return writeInert(path, d.markdown)
	}
	a, err := d.article(ctx)
	if err != nil {
		return err
	}
	var data []byte
	if format == PDF {
		data, err = d.pdf(ctx, a)
	} else {
		data, err = d.page(a)
	}
	if err != nil {
		return err
	}
	return cache.Write(path, data, 0o666)
}

var plainWord = regexp.MustCompile(`^[\w@%+:,./-][\w@%+=:,./-]*$`)

// shellLine joins words so that a shell gives each back as it is.
func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
