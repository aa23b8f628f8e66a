package kernels_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

const straightDeclarations = `import ("fmt"; "math/rand/v2")
type node struct{ n int; next *node; s []int }
type sized interface{ size() int }
type word string
func (w word) size() int { return len(w) }
func (n *node) size() int { n.n++; return n.n }
func tally(n int) func() int { return func() int { n += 3; return n } }
func seeded(n int) *rand.Rand { return rand.New(rand.NewPCG(uint64(n), 1)) }
func show(v ...any) { fmt.Println(v...) }
`

// In these, {kind} is a variable of that kind, and # a small number.
var (
	makers = map[string][]string{
		"int":   {"#", "{int} + #", "{slice}[0]", "*{ptr}", "{func}()", "{rng}.IntN(100)", "{sized}.size()", "{map}[#]"},
		"text":  {"`a#`", "{text} + `b`", "fmt.Sprint({int})"},
		"slice": {"append(make([]int, 0, 8), #, #)", "{slice}", "{slice}[len({same})/2:]", "append({slice}[:1], {int})", "{node}.s"},
		"map":   {"map[int]int{#: {int}}", "{map}"},
		"ptr":   {"&{int}", "&{slice}[0]", "&{node}.n", "{ptr}"},
		"node":  {"&node{n: #, s: {slice}}", "&node{next: {node}, s: []int{#}}", "{node}"},
		"func":  {"tally({int})", "func() int { {int}++; return {same} }", "func() int { return {slice}[0] + *{ptr} }", "{node}.size", "{func}"},
		"rng":   {"seeded(#)", "{rng}"},
		"sized": {"sized(word({text}))", "sized({node})"},
	}
	changers = []string{
		"{int} += #", "{int} = {int}", "{slice}[0] = {int}", "{slice} = append({slice}[:1], #)", "{map}[#]++", "*{ptr} += #", "{ptr} = &{int}",
		"{node}.next = {node}", "{node}.s = {slice}", "{sized} = {node}", "{text} += `c`", "_ = {func}()", "_ = {rng}.Int()", "delete({map}, #)",
		"for i := range {slice} { {same}[i] += # }", "if {int} > # { {int}-- }",
	}
	shown = map[string]string{
		"int": "@", "text": "@", "slice": "@, cap(@)", "map": "@", "ptr": "*@", "node": "@.n, @.s, @.next == @, @.next != nil && @.next.n > 2",
		"func": "@()", "rng": "@.IntN(100)", "sized": "@.size()",
	}
	hole = regexp.MustCompile(`\{[a-z]+\}|#`)
)

// A straight program has no branch between its statements. Whole is what it is as Go, where to make a name again needs a block.
type straight struct {
	rng        *rand.Rand
	kinds      map[string]string
	statements []string
	whole      string
	blocks     int
}

// fill returns "" if there is no variable for some hole.
func (s *straight) fill(template string) string {
	last, lacking := "", false
	filled := hole.ReplaceAllStringFunc(template, func(h string) string {
		names := slices.DeleteFunc(slices.Sorted(maps.Keys(s.kinds)), func(name string) bool { return "{"+s.kinds[name]+"}" != h })
		switch {
		case h == "#":
			return fmt.Sprint(s.rng.IntN(4))
		case len(names) > 0:
			last = names[s.rng.IntN(len(names))]
		case h != "{same}":
			lacking = true
		}
		return last
	})
	if lacking {
		return ""
	}
	return filled
}

func (s *straight) add(statement string) {
	s.statements, s.whole = append(s.statements, statement), s.whole+statement+"\n"
}

func (s *straight) step() {
	pick := func(from []string) string { return from[s.rng.IntN(len(from))] }
	kind, name := pick(slices.Sorted(maps.Keys(makers))), fmt.Sprint("v", s.rng.IntN(14))
	switch made, move := s.fill(pick(makers[kind])), s.rng.IntN(10); {
	case move < 3 && s.kinds[name] != "":
		s.add("show(" + strings.ReplaceAll(shown[s.kinds[name]], "@", name) + ")")
	case move < 6:
		if change := s.fill(pick(changers)); change != "" {
			s.add(change)
		}
	case made == "":
	case move == 6 && s.kinds[name] == kind: // beside a new name, it is the same variable
		fresh := fmt.Sprint("w", len(s.statements))
		s.whole += "\n" // which Go allows only in its own block
		if !strings.Contains(s.whole[strings.LastIndex(s.whole, "{ //"):], "\n"+name+" :=") {
			return
		}
		s.add(fmt.Sprintf("%s, %s := 1, %s", fresh, name, made))
		s.whole, s.kinds[fresh] = s.whole+"_ = "+fresh+"\n", "int"
	default:
		if s.kinds[name] != "" {
			s.whole, s.blocks = s.whole+"{ //\n", s.blocks+1
		}
		s.add(name + " := " + made)
		s.whole, s.kinds[name] = s.whole+"_ = "+name+"\n", kind
	}
}

const straightSeeds = 4

func TestAProgramPrintsTheSameWhereverItIsCutIntoCells(t *testing.T) {
	t.Parallel()
	for seed := range uint64(straightSeeds) {
		s := &straight{rng: rand.New(rand.NewPCG(seed, 14)), kinds: map[string]string{}, whole: "{ //\n", blocks: 1}
		for len(s.statements) < 70 {
			s.step()
		}
		for _, name := range slices.Sorted(maps.Keys(s.kinds)) {
			s.add("show(" + strings.ReplaceAll(shown[s.kinds[name]], "@", name) + ")")
		}
		path := filepath.Join(t.TempDir(), "main.go")
		write(t, path, "package main\n"+straightDeclarations+"func main() {\n"+s.whole+strings.Repeat("}", s.blocks+1))
		want, err := exec.Command("go", "run", path).CombinedOutput()
		if err != nil {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, err, want, s.whole)
		}

		// Whole, and then cut: with the first seed at every statement.
		for _, chance := range []float64{0, 1 / (1 + float64(seed%4))} {
			cells := []string{straightDeclarations}
			for _, statement := range s.statements {
				if s.rng.Float64() < chance {
					cells = append(cells, "")
				}
				cells[len(cells)-1] += statement + "\n"
			}
			p, got := kerneltest.NewPage(t), ""
			p.Restart()
			for _, code := range cells {
				if seed%2 == 0 {
					got += p.Run(code).Stdout
				} else if c := p.Add(code).Run(); c.Failure()+c.Mark()+c.Printed("stderr") != "" {
					t.Fatalf("seed %d: %s, in\n%s", seed, c.Summary(), strings.Join(cells, "---\n"))
				} else if printed := c.Printed("stdout"); printed != "" {
					got += printed + "\n"
				}
			}
			if got != string(want) {
				t.Fatalf("seed %d: the cells print\n%s\nand the program\n%s\nof\n%s", seed, got, want, strings.Join(cells, "---\n"))
			}
		}
	}
}
