package engine

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A habit is something that Python allows and Go refuses. It is known by the
// compiler's message, and by the line that this is about, with its strings and comments taken out.
type habit struct {
	message, line *regexp.Regexp
	advice        string
}

func habitOf(message, line, advice string) habit {
	return habit{regexp.MustCompile(message), regexp.MustCompile(line), advice}
}

const syntaxError = `expected|syntax error|illegal|invalid character|missing`

var habits = []habit{
	habitOf(`U\+2212`, `−`, "That minus is a printer's sign. Type - in its place."),
	habitOf(`U\+0023`, `#`, "A comment starts with // in Go."),
	habitOf(`rune literal`, `'[^']{2,}'`, `Text goes between double quotes in Go, as in "time".`),
	habitOf(syntaxError, `^\s*def \w+\(`, "A function is written func f(x float64) float64 { … } in Go."),
	habitOf(syntaxError, `^\s*while\b`, "Go has no while. Write for x < 1 { … }."),
	habitOf(syntaxError, `^\s*for [\w, ]+ in\b`, "Write for i := range n { … } to count, or for _, x := range xs { … } for a list's values."),
	habitOf(syntaxError, `\belif\b`, "Go writes elif as } else if … {."),
	habitOf(syntaxError, `^\s*else\b`, "else goes on the line of the closing brace, as in } else {."),
	habitOf(syntaxError, `\s(and|or|not)\s`, "Go writes and, or and not as &&, || and !."),
	habitOf(syntaxError, `^\s*(if|for)\b[^{]*:\s*$`, "A block goes between braces in Go, with no colon."),
	habitOf(`cannot indirect`, `[\w)\]] *\*\*`, "Go has no **. Write x*x, or math.Pow(x, 2)."),
	habitOf(`operator \^ not defined on .*float`, `\^`, "^ is no power in Go. Write x*x, or math.Pow(x, 2)."),
	habitOf(`^undefined: (True|False|None)$`, ``, "Go writes these as true, false and nil."),
	habitOf(`^undefined: float$`, `float\(`, "Go's float is float64."),
	habitOf(`^undefined: (abs|round|sum|sorted)$`, `\b(abs|round|sum|sorted)\(`, "Go has math.Abs, math.Round, floats.Sum and slices.Sort."),
	habitOf(`\[\]\w+\) cannot be ordered`, `\b(min|max)\(`, "min and max take numbers. For a list, use slices.Min or slices.Max."),
	habitOf(`\.append undefined|^append\(.* is not used`, ``, "append returns the longer list, so write xs = append(xs, x)."),
	habitOf(`index -\d+ .*must not be negative`, ``, "Go has no negative index. The last item is xs[len(xs)-1]."),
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
		if k := slices.IndexFunc(habits, func(h habit) bool { return h.message.MatchString(p.Message) && h.line.MatchString(line) }); k >= 0 {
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
	if r.cell.Plain && !r.remembers("print") && callsPrint.MatchString(notCode.ReplaceAllString(r.text.Source(), `""`)) {
		r.remark("Go's print is for debugging, and shows a list as an address. Python's print is fmt.Println.")
	}
}
