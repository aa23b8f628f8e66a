package tutor_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

// eachLesson runs a test for each shipped notebook, named by its number.
func eachLesson(t *testing.T, test func(t *testing.T, number string, cells []*ipynb.Cell)) {
	paths, err := filepath.Glob("../*.ipynb")
	if err != nil || len(paths) < 8 {
		t.Fatalf("%d notebooks: %v", len(paths), err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		n, err := ipynb.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		number := filepath.Base(path)[:2]
		t.Run(number, func(t *testing.T) { test(t, number, n.Cells) })
	}
}

func TestEachNotebookHasTheShapeOfALesson(t *testing.T) {
	eachLesson(t, func(t *testing.T, _ string, cells []*ipynb.Cell) {
		for _, want := range []string{`\*\*You will be able to\*\*\n\n(- .*\n){3}`, `\*\*You need\*\* \w`, `\*\*It takes\*\* about .*(minutes|hour)`} {
			if !regexp.MustCompile(want).MatchString(string(cells[0].Source + "\n" + cells[1].Source)) {
				t.Errorf("the opening lacks %s", want)
			}
		}
		if last := len(cells) - 1; !strings.HasPrefix(string(cells[last-1].Source), "## Summary\n") || !cells[last].Tagged("remove-cell") {
			t.Error("it does not end with a summary, and then how to export it")
		}
		if n := len(exercisesIn(t, cells)); n < 3 || n > 5 {
			t.Errorf("it has %d exercises", n)
		}
	})
}

// linesOfCode leaves out blank lines, comments and the %% that divides a cell.
func linesOfCode(source string) int {
	return len(slices.DeleteFunc(strings.Split(source, "\n"), func(line string) bool {
		line = strings.TrimSpace(line)
		return line == "" || line == "%%" || strings.HasPrefix(line, "//")
	}))
}

func TestVisibleCellsAreShort(t *testing.T) {
	eachLesson(t, func(t *testing.T, _ string, cells []*ipynb.Cell) {
		visible, long := 0, 0
		for _, c := range cells {
			if c.Type != "code" {
				continue
			}
			if strings.Contains(string(c.Metadata["jupyter"]), "source_hidden") {
				if !c.Tagged("setup") && !c.Tagged("claims") {
					t.Errorf("cell %s is folded, and is neither the set-up nor the tests of claims", c.ID)
				}
				continue
			}
			lines := linesOfCode(string(c.Source))
			if visible++; lines > 15 {
				long++
			}
			if lines > 20 {
				t.Errorf("cell %s has %d lines", c.ID, lines)
			}
			for line := range strings.SplitSeq(string(c.Source), "\n") {
				if utf8.RuneCountInString(line) > 120 {
					t.Errorf("cell %s has a line of over 120 characters: %s", c.ID, line)
				}
			}
		}
		if t.Logf("%d of %d visible cells have over 15 lines", long, visible); 10*long > visible {
			t.Error("that is over one in ten")
		}
	})
}
