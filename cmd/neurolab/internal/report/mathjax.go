package report

import (
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/dop251/goja"
)

// Formulas are typeset by the MathJax that JupyterLab has, so that the two take the same TeX.
// It runs here, and not in the page, so that a mistake can be warned of with no browser.
//
//go:generate go run ../../../../internal/npmvendor -o page mathjax@3.2.2 es5/loader.js es5/core.js es5/adaptors/liteDOM.js es5/input/tex-full.js es5/output/chtml.js es5/output/chtml/fonts/tex.js es5/ui/safe.js es5/a11y/assistive-mml.js es5/output/chtml/fonts/woff-v2/*.woff LICENSE

// maths gathers a page's formulas. They are typeset together, since one may define a macro or a label for another.
type maths struct {
	// nonce makes the placeholders such as no notebook holds.
	nonce    string
	formulas []placedFormula
}

type placedFormula struct {
	formula
	place
}

func newMaths() maths { return maths{nonce: rand.Text()} }

func (m *maths) placeholder(i int) string { return fmt.Sprintf("<!--%s %d-->", m.nonce, i) }

// add returns the markup that stands for a formula until it is typeset.
func (m *maths) add(f formula, at place) string {
	if strings.TrimSpace(f.tex) == "" {
		return html.EscapeString(f.source)
	}
	m.formulas = append(m.formulas, placedFormula{f, at})
	return m.placeholder(len(m.formulas) - 1)
}

// text returns a text as HTML, with its formulas added.
func (m *maths) text(text string, s syntax, at place) string {
	var b strings.Builder
	from := 0
	_, formulas := liftFormulas(text, s)
	for _, f := range formulas {
		b.WriteString(html.EscapeString(text[from:f.at]) + m.add(f, at))
		from = f.at + len(f.source)
	}
	return b.String() + html.EscapeString(text[from:])
}

// typeset returns what puts the formulas in their places, and the style that they need.
func (m *maths) typeset(ctx context.Context) (*strings.Replacer, string, error) {
	if len(m.formulas) == 0 {
		return strings.NewReplacer(), "", nil
	}
	set, err := typesetAll(ctx, m.formulas)
	if err != nil {
		return nil, "", fmt.Errorf("typesetting the formulas: %w", err)
	}
	var pairs []string
	for i, f := range m.formulas {
		class, r := "maths", set.Results[i]
		if f.display {
			class += " display"
		}
		if r.Problem != "" {
			f.warn("the formula " + excerpt(f.source, 60) + " is shown as its source: " + excerpt(r.Problem, 120))
			class, r.Markup = class+" unset", html.EscapeString(f.source)
		}
		for _, label := range r.Missing {
			f.warn("the formula " + excerpt(f.source, 60) + " shows ???, since no equation has the label " + excerpt(label, 60))
		}
		pairs = append(pairs, m.placeholder(i), fmt.Sprintf(`<span class="%s" data-tex="%s">%s</span>`, class, html.EscapeString(f.tex), r.Markup))
	}
	style, err := withFonts(set.Style)
	return strings.NewReplacer(pairs...), "<style>" + style + "</style>", err
}

// These are what page/typeset.js takes and returns.
type (
	texInput struct {
		TeX     string `json:"tex"`
		Display bool   `json:"display"`
		Problem string `json:"problem"`
	}
	texOutput struct {
		Style   string `json:"style"`
		Results []struct {
			Markup  string   `json:"markup"`
			Problem string   `json:"problem"`
			Missing []string `json:"missing"`
		} `json:"results"`
	}
)

var mathJax = sync.OnceValues(func() ([]*goja.Program, error) {
	sources := []string{"var global = globalThis"}
	for _, name := range []string{"loader", "core", "liteDOM", "tex-full", "chtml", "tex", "safe", "assistive-mml"} {
		source, err := unzip("page/mathjax/" + name + ".js.gz")
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	}
	ours, err := pageFiles.ReadFile("page/typeset.js")
	var programs []*goja.Program
	for _, source := range append(sources, string(ours)) {
		program, compileErr := goja.Compile("MathJax", source, false)
		programs, err = append(programs, program), errors.Join(err, compileErr)
	}
	return programs, err
})

// typesetAll runs MathJax, and again without any formula that overflows its stack, which a script cannot catch.
func typesetAll(ctx context.Context, formulas []placedFormula) (texOutput, error) {
	inputs := make([]texInput, len(formulas))
	for i, f := range formulas {
		inputs[i] = texInput{TeX: f.tex, Display: f.display}
	}
	for {
		current := 0
		out, err := runMathJax(ctx, inputs, func(i int) { current = i })
		var overflow *goja.StackOverflowError
		if !errors.As(err, &overflow) || inputs[current].Problem != "" {
			return out, err
		}
		inputs[current].Problem = "It is nested too deeply, or has a macro that calls itself"
	}
}

func runMathJax(ctx context.Context, inputs []texInput, begins func(int)) (out texOutput, err error) {
	programs, err := mathJax()
	if err != nil {
		return out, err
	}
	vm := goja.New()
	vm.SetFieldNameMapper(goja.TagFieldNameMapper("json", false))
	vm.SetMaxCallStackSize(1000) // enough for fractions some dozens deep
	defer context.AfterFunc(ctx, func() { vm.Interrupt(context.Cause(ctx)) })()
	for _, program := range programs {
		if _, err := vm.RunProgram(program); err != nil {
			return out, err
		}
	}
	var typeset func([]texInput, func(int)) (texOutput, error)
	if err := vm.ExportTo(vm.Get("typeset"), &typeset); err != nil {
		return out, err
	}
	return typeset(inputs, begins)
}

var fontFile = regexp.MustCompile(`fonts/([\w-]+\.woff)`)

// withFonts returns MathJax's style sheet with the fonts inside it.
func withFonts(style string) (string, error) {
	var err error
	style = fontFile.ReplaceAllStringFunc(style, func(address string) string {
		font, fontErr := pageFiles.ReadFile("page/mathjax/" + fontFile.FindStringSubmatch(address)[1])
		err = errors.Join(err, fontErr)
		return dataURL("font/woff", font)
	})
	return style, err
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
