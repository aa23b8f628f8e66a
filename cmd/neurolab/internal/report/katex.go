package report

import (
	"compress/gzip"
	"errors"
	"io"
	"regexp"
)

//go:generate go run ../../../../internal/npmvendor -o page katex@0.19.1 dist/katex.min.js dist/katex.min.css dist/fonts/*.woff2 LICENSE

var fontSource = regexp.MustCompile(`src:url\(fonts/([\w-]+\.woff2)\)[^;}]*`)

// katex returns the markup that typesets a page's formulas, with its fonts inside it.
func katex() (string, error) {
	style, styleErr := unzip("page/katex/katex.min.css.gz")
	script, err := unzip("page/katex/katex.min.js.gz")
	err = errors.Join(styleErr, err)
	style = fontSource.ReplaceAllStringFunc(style, func(source string) string {
		font, fontErr := pageFiles.ReadFile("page/katex/" + fontSource.FindStringSubmatch(source)[1])
		err = errors.Join(err, fontErr)
		return "src:url(" + dataURL("font/woff2", font) + ")"
	})
	// The wrapper hides any require.js that an output has brought.
	return "<style>" + style + "</style><script>(function (define) {" + script + "\n}).call(window);\n" +
		"for (const e of document.querySelectorAll('.maths')) katex.render(e.textContent, e, {displayMode: e.matches('.display'), throwOnError: false, strict: false});</script>", err
}

func unzip(name string) (string, error) {
	f, err := pageFiles.Open(name)
	if err != nil {
		return "", err
	}
	z, err := gzip.NewReader(f)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(z)
	return string(text), err
}
