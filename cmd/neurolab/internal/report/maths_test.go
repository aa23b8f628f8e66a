package report

import (
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func TestFormulasAreFoundAsJupyterFindsThem(t *testing.T) {
	for text, want := range map[string][]string{
		"a $x_1$ and $y_2$":                    {"x_1", "y_2"},
		"$$\na\n- b\n$$":                       {"\na\n- b\n"},
		`\$5 and \$6, $a\$b$`:                  {`a\$b`},
		"`$a` and `b$` but $c$":                {"c"},
		"```sh\n$A\n\n$B $C\n```\n$d$":         {"d"},
		"$5\n\nand $6":                         nil,
		`\begin{align*}a &= b\\ c\end{align*}`: {`\begin{align*}a &= b\\ c\end{align*}`},
	} {
		var got []string
		_, formulas := liftFormulas(text, inMarkdown)
		for _, f := range formulas {
			got = append(got, f.tex)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has %q, want %q", text, got, want)
		}
	}
}

func scramble(rng *rand.Rand, pieces ...string) string {
	var b strings.Builder
	for range rng.IntN(12) {
		b.WriteString(pieces[rng.IntN(len(pieces))])
	}
	return b.String()
}

func TestLiftingFormulasLosesNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		text := scramble(rng, "$", "$$", `\`, "`", "```", "\n", "\n\n", "é", "0", "<b>", "# ", `\begin{a}`, `\end{a}`, markStart, markEnd)
		// Ours are not looked for in code, where an author's own marks could pass for them.
		if got := lowerFormulas(liftFormulas(text, inMarkdown)); got != text && !strings.Contains(text, markStart+"0") {
			t.Fatalf("%q came back as %q", text, got)
		}
		if _, err := newTypesetter(HTML).prose(text, place{warnings: newWarnings(&ipynb.Notebook{})}); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
	}
}

func TestAShellReadsTheFootersCommandBack(t *testing.T) {
	rng, words := rand.New(rand.NewPCG(2, 2)), []string{}
	for range 300 {
		words = append(words, scramble(rng, "a", "=", " ", "'", `"`, `\`, "$HOME", "*", "~", "\n", "é", ";", "#"))
	}
	out, err := exec.Command("sh", "-c", `printf '%s\0' `+shellLine(words)).Output()
	if got := strings.Split(string(out), "\x00"); err != nil || !slices.Equal(got[:len(got)-1], words) {
		t.Errorf("%v: got %q", err, got)
	}
}
