package tutor_test

import (
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// An exercise is a cell, and what is folded below it.
type exercise struct {
	check, empty, solution string
}

var (
	callOfCheck = regexp.MustCompile(`tutor\.(\w+)\(`)
	folds       = regexp.MustCompile("(?s)^<details>\n<summary>Hint</summary>\n\n.+?\n\n</details>\n\n" +
		"<details>\n<summary>Solution</summary>\n\n```go\n(func .+?\n})\n```\n.*</details>")
	nameOfFunction = regexp.MustCompile(`func (\w+)`)
	emptyFunction  = regexp.MustCompile(`(?m)^func .*\{\n(\t//.*\n)*\tpanic\(exercise\.Todo\).*\n}`)
)

func exercisesIn(t *testing.T, cells []*ipynb.Cell) map[*ipynb.Cell]exercise {
	all := map[*ipynb.Cell]exercise{}
	for i, c := range cells {
		if !c.Tagged("exercise") {
			continue
		}
		check, below := callOfCheck.FindStringSubmatch(string(c.Source)), folds.FindStringSubmatch(string(cells[i+1].Source))
		// A half-written answer may not compile, and that must not stop the run either.
		if check == nil || below == nil || !emptyFunction.MatchString(string(c.Source)) || !c.Tagged("raises-exception") {
			t.Fatalf("exercise %s needs an empty function, a check, the tag raises-exception, and a hint and a solution below", c.ID)
		}
		if !cells[i-1].Tagged("lesson") || !cells[i+1].Tagged("lesson") {
			t.Errorf("the cells beside exercise %s would stay in a report without it", c.ID)
		}
		name := nameOfFunction.FindStringSubmatch(below[1])[1]
		for _, other := range cells {
			if other != c && other.Type == "code" && regexp.MustCompile(`[^.\w]`+name+`\(`).MatchString(string(other.Source)) {
				t.Errorf("cell %s rests on the reader's function %s", other.ID, name)
			}
		}
		all[c] = exercise{check[1], string(c.Source), below[1]}
	}
	return all
}

// with returns the exercise's cell with a function in place of the empty one.
func (e exercise) with(function string) string {
	return emptyFunction.ReplaceAllLiteralString(e.empty, function)
}

// A mistake turns a solution into what a reader might write, and names words of the advice that it must get.
type mistake struct{ old, new, advice string }

// mistakes reads lines of a check's name and a mistake's three parts, with " ¦ " between them.
func mistakes(t *testing.T, number string) map[string][]mistake {
	data, err := os.ReadFile("testdata/" + number + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	all := map[string][]mistake{}
	for line := range strings.SplitSeq(strings.TrimSpace(string(data)), "\n") {
		parts := strings.Split(line, " ¦ ")
		if len(parts) != 4 {
			t.Fatalf("%q does not have four parts", line)
		}
		all[parts[0]] = append(all[parts[0]], mistake{parts[1], parts[2], parts[3]})
	}
	return all
}

func TestSolutionsPassAndEmptyAndWrongAnswersDoNot(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs every exercise on a kernel")
	}
	eachLesson(t, func(t *testing.T, number string, cells []*ipynb.Cell) {
		t.Parallel()
		k, exercises, wrong := kerneltest.Start(t), exercisesIn(t, cells), mistakes(t, number)
		says := func(code string, words ...string) {
			t.Helper()
			r := k.Run(code)
			for _, w := range words {
				if text := html.UnescapeString(r.HTML()); !strings.Contains(text, w) || r.Stderr != "" {
					t.Errorf("%s\nsays %.600q and %q, and not %q", code, text, r.Stderr, w)
				}
			}
			t.Log(regexp.MustCompile(`</b>[^<]*`).FindString(html.UnescapeString(r.HTML())), r.Stdout)
		}
		// The cells before an exercise only need to declare, and those between two exercises can do so together.
		var declarations []string
		for _, c := range cells {
			e, isExercise := exercises[c]
			switch above, _, _ := strings.Cut(string(c.Source), "%%\n"); {
			case strings.Contains(above, "%noautoget"):
				k.Run(string(c.Source))
			case isExercise:
				k.Run(strings.Join(declarations, "\n"))
				declarations = nil
				says(e.empty, "Not done yet")
				says(e.with(e.solution), "Right, on all")
				if len(wrong[e.check]) == 0 {
					t.Errorf("testdata has no wrong answer for %s", e.check)
				}
				for _, m := range wrong[e.check] {
					says(e.with(strings.Replace(e.solution, m.old, m.new, 1)), "Not yet", m.advice)
				}
			case c.Type == "code" && number == "00": // whose plain cells also make values
				if !strings.Contains(above, "live.Show") {
					k.Run(above)
				}
			case c.Type == "code":
				declarations = append(declarations, above)
			}
		}
	})
}
