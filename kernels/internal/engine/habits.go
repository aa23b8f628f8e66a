package engine

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A habit is something that Python allows and Go refuses. It is known by the
// compiler's message, and by the line that this is about, with its strings and comments taken out.
type habit struct{ message, line, advice string }

// fits compiles the patterns as it needs them, so that a command with no compile error does not pay for them.
func (h habit) fits(message, line string) bool {
	return regexp.MustCompile(h.message).MatchString(message) && regexp.MustCompile(h.line).MatchString(line)
}

const syntaxError = `expected|syntax error|illegal|invalid character|missing`

var habits = []habit{
	{`U\+2212`, `−`, "That minus is a printer's sign. Type - in its place."},
	{`U\+0023`, `#`, "A comment starts with // in Go."},
	{`rune literal`, `'[^']{2,}'`, `Text goes between double quotes in Go, as in "time".`},
	{syntaxError, `^\s*def \w+\(`, "A function is written func f(x float64) float64 { … } in Go."},
	{syntaxError, `^\s*while\b`, "Go has no while. Write for x < 1 { … }."},
	{syntaxError, `^\s*for [\w, ]+ in\b`, "Write for i := range n { … } to count, or for _, x := range xs { … } for a list's values."},
	{syntaxError, `\belif\b`, "Go writes elif as } else if … {."},
	{syntaxError, `^\s*else\b`, "else goes on the line of the closing brace, as in } else {."},
	{syntaxError, `\s(and|or|not)\s`, "Go writes and, or and not as &&, || and !."},
	{syntaxError, `^\s*(if|for)\b[^{]*:\s*$`, "A block goes between braces in Go, with no colon."},
	{`cannot indirect`, `[\w)\]] *\*\*`, "Go has no **. Write x*x, or math.Pow(x, 2)."},
	{`operator \^ not defined on .*float`, `\^`, "^ is no power in Go. Write x*x, or math.Pow(x, 2)."},
	{`^undefined: (True|False|None)$`, ``, "Go writes these as true, false and nil."},
	{`^undefined: float$`, `float\(`, "Go's float is float64."},
	{`^undefined: (abs|round|sum|sorted)$`, `\b(abs|round|sum|sorted)\(`, "Go has math.Abs, math.Round, floats.Sum and slices.Sort."},
	{`\[\]\w+\) cannot be ordered`, `\b(min|max)\(`, "min and max take numbers. For a list, use slices.Min or slices.Max."},
	{`\.append undefined|^append\(.* is not used`, ``, "append returns the longer list, so write xs = append(xs, x)."},
	{`index -\d+ .*must not be negative`, ``, "Go has no negative index. The last item is xs[len(xs)-1]."},
}

var (
	notCode = regexp.MustCompile(`"(\\.|[^"\\])*"|` + "`[^`]*`" + `|//.*`)
	// ranging matches the start of a loop over a range, with its first variable, any second, and what it ranges over.
	ranging = regexp.MustCompile(`for (\w+)(, *\w+)? *:= *range +([^{]+?) *\{`)
)

// adviseOnHabits gives the first problem that comes of one its advice, in place of a more general hint.
func adviseOnHabits(problems cells.Problems) {
	for i, p := range problems {
		if p.Cell == nil || p.Line < 1 || p.Line > len(p.Cell.Lines) {
			continue
		}
		line := notCode.ReplaceAllString(p.Cell.Lines[p.Line-1], `""`)
		advice := indexForValue(p, line)
		if k := slices.IndexFunc(habits, func(h habit) bool { return h.fits(p.Message, line) }); k >= 0 {
			advice = habits[k].advice
		}
		if advice != "" {
			problems[i].Hint = advice
			return
		}
	}
}

// indexForValue advises on a loop's first variable, which a Python programmer expects to be the value.
func indexForValue(p cells.Problem, line string) string {
	for _, loop := range ranging.FindAllStringSubmatch(strings.Join(p.Cell.Lines[:p.Line], "\n"), -1) {
		name, alone, list := loop[1], loop[2] == "", loop[3]
		switch {
		case !alone && p.Message == "declared and not used: "+name && strings.Contains(line, loop[0]):
			return "Go wants every variable used. Write _ in place of one that you do not need."
		case alone && wholeNumber.MatchString(p.Message) && regexp.MustCompile(`[^\w\[(]`+name+`\b[^\]]`).MatchString(" "+p.Message):
			return "In " + loop[0] + " … }, " + name + " is an int that counts from 0. For the values of a list, write for _, " + name +
				" := range " + list + "; for the count as a float, float64(" + name + ")."
		}
	}
	return ""
}

var callsPrint = regexp.MustCompile(`(?m)(^|[^.\w])print\(`)

// remindOfPrint speaks up for a plain cell that calls Go's own print, which shows a list as an address.
func (r *run) remindOfPrint() {
	if r.cell.Plain && callsPrint.MatchString(notCode.ReplaceAllString(r.text.Source(), `""`)) && !r.remembers("print") {
		r.remark("Go's print is for debugging, and shows a list as an address. Python's print is fmt.Println.")
	}
}
