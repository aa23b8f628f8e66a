package keep

import (
	"os"
	"reflect"
	"strings"
	"time"
)

// A Shower shows a cell's last expression. It is package preview's function, which a cell that shows nothing need not link.
type Shower func(value any) (text, html string)

// Values shows each value, or has it draw itself.
func (preview Shower) Values(values ...any) {
	var texts []string
	for _, v := range values {
		if r := reflect.ValueOf(v); r.Kind() != reflect.Pointer || !r.IsNil() {
			if drawn, ok := v.(interface{ Show() }); ok {
				drawn.Show()
				continue
			}
		}
		text, html := preview(v)
		texts, cell.answer.HTML = append(texts, text), html
	}
	if cell.answer.Text = strings.Join(texts, ", "); len(texts) > 1 {
		if cell.answer.HTML = ""; strings.Contains(cell.answer.Text, "\n") {
			cell.answer.Text = strings.Join(texts, "\n\n")
		}
	}
}

// Result takes results of which the last is an error, and shows that or else the others.
func (preview Shower) Result(values ...any) {
	if Check(values...); values[len(values)-1] == nil {
		preview.Values(values[:len(values)-1]...)
	}
}

// Check is [Shower.Result] for results of which only the error matters.
func Check(values ...any) {
	if err, failed := values[len(values)-1].(error); failed {
		if cell.answer.Error = err.Error(); cell.answer.Error == "" {
			cell.answer.Error = "an error with no message"
		}
	}
}

// Timed returns what to call after a statement that is timed.
func Timed() func() {
	start := time.Now()
	return func() { _, _ = os.Stdout.WriteString(WallTime(time.Since(start)) + "\n") }
}

// WallTime puts a time in words.
func WallTime(d time.Duration) string { return "Wall time: " + Rounded(d).String() }

// Rounded returns a time to three digits, or to the second if that is finer.
func Rounded(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 && unit < time.Second {
		unit *= 10
	}
	return d.Round(unit)
}
