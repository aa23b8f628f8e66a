package memory_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/memory"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func errOf[T any](_ T, err error) error { return err }

func seeded(t *testing.T) {
	t.Helper()
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
}

func random(count int, seed uint64) [][]float64 {
	rng, pictures := neuro.Rand(seed), make([][]float64, count)
	for k := range pictures {
		pictures[k] = make([]float64, 64)
		for _, i := range rng.Perm(64)[:16] {
			pictures[k][i] = 1
		}
	}
	return pictures
}

func Example() {
	pictures, err := memory.Parse(`
		####  #...
		....  #...
		....  #...
		....  #...`, 4, 4)
	if err != nil {
		panic(err)
	}
	rival, _ := memory.NewHopfield(pictures)
	exam := memory.Exam{Share: 0.5, Cues: 20, Seed: 1}
	found, _ := exam.Score(pictures, rival.Perceive)
	chance, _ := exam.Chance(pictures)
	fmt.Printf("%.0f%% found, and %.0f%% by chance\n", found, chance)
	// Output: 100% found, and 14% by chance
}

func TestParseReadsWhatIsDrawnAndNamesWhatIsSpoilt(t *testing.T) {
	seeded(t)
	rapid.Check(t, func(t *rapid.T) {
		rows, columns := rapid.IntRange(1, 6).Draw(t, "rows"), rapid.IntRange(2, 6).Draw(t, "columns")
		count, across := rapid.IntRange(1, 7).Draw(t, "pictures"), rapid.IntRange(1, 4).Draw(t, "across")
		gap, end := rapid.SampledFrom([]string{" ", "   ", "\t"}).Draw(t, "gap"), rapid.SampledFrom([]string{"\n", " \r\n", "\r"}).Draw(t, "end")
		want, texts := make([][]float64, count), make([][]string, count)
		for k := range want {
			want[k] = rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1}), rows*columns, rows*columns).Draw(t, "pixels")
			want[k][rapid.IntRange(0, rows*columns-1).Draw(t, "lit")] = 1
			for row := range slices.Chunk(want[k], columns) {
				text := ""
				for _, v := range row {
					text += string(".#"[int(v)])
				}
				texts[k] = append(texts[k], text)
			}
		}
		draw := func() (drawing string) {
			for shelf := range slices.Chunk(texts, across) {
				for row := range rows {
					for _, picture := range shelf {
						drawing += gap + picture[row]
					}
					drawing += end
				}
				drawing += end
			}
			return drawing
		}
		if got, err := memory.Parse(draw(), rows, columns); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("read %v, %v from\n%s", got, err, draw())
		}
		k, row := rapid.IntRange(0, count-1).Draw(t, "spoilt picture"), rapid.IntRange(0, rows-1).Draw(t, "spoilt row")
		text := texts[k][row]
		texts[k][row] = rapid.SampledFrom([]string{text + "#", text[1:], "é" + text[1:], text[:1] + " " + text[1:]}).Draw(t, "spoilt")
		if _, err := memory.Parse(draw(), rows, columns); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("picture %d, row %d:", k+1, row+1)) {
			t.Fatalf("got %v from\n%s", err, draw())
		}
	})
}

func TestParseGivesWholePicturesOrAnError(t *testing.T) {
	seeded(t)
	rapid.Check(t, func(t *rapid.T) {
		drawing := strings.Join(rapid.SliceOf(rapid.SampledFrom([]string{"#.", "##", "..", "#", " ", "\n", "\n", "\xff"})).Draw(t, "drawing"), "")
		pictures, err := memory.Parse(drawing, 2, 2)
		if err == nil && (len(slices.Concat(pictures...)) != 4*len(pictures) || memory.Lit(slices.Concat(pictures...)) != strings.Count(drawing, "#")) {
			t.Fatalf("read %v from %q", pictures, drawing)
		}
	})
}

func TestRefusals(t *testing.T) {
	parse := func(drawing string) error { return errOf(memory.Parse(drawing, 2, 2)) }
	a, two := []float64{1, 1, 0}, []float64{1, 0}
	short := func([]float64) ([]float64, error) { return two, nil }
	for want, err := range map[string]error{
		"no picture":                           parse(" \n"),
		"picture 2, rows 1 to 2: it is empty":  parse("#. ..\n.. .."),
		"picture 2, row 2: it is missing":      parse("#. #.\n.."),
		"picture 1, row 2: it is missing":      parse("#."),
		"picture 2, row 3: it is 3 high":       parse("#.\n..\n\n#.\n..\n.."),
		"picture 1, row 2: 'x' is not a pixel": parse("#.\n.x"),
		`row 1: "#.." is 3 wide`:               parse("#..\n..."),
		"the number of rows":                   errOf(memory.Parse("#", 0, 1)),
		"the share of the picture":             errOf(memory.Cue(a, 1.5, 1)),
		"nothing to find":                      errOf(memory.Found(a, a, a)),
		"a response":                           errOf(memory.Found(a, []float64{1, 0, 0}, []float64{0, math.NaN(), 0})),
		"the cue has 2 pixels, but the pic":    errOf(memory.Found(a, two, a)),
		"picture 1: the response has 2 values": errOf(memory.Exam{Cues: 1}.Score([][]float64{a}, short)),
		"the number of cues":                   errOf(memory.Exam{}.Chance([][]float64{a})),
		"picture 2 has 2 pixels, but the fir":  errOf(memory.NewHopfield([][]float64{a, two})),
		"the network has 3 units":              errOf(must(memory.NewHopfield([][]float64{a})).Perceive(two)),
		"pixels from the second picture":       errOf(memory.Mix(a, a, 1, 3, 1)),
		"picture 1 has 3 pixels":               errOf(memory.Unmix([][]float64{a}, two, two)),
		"lights every unit":                    errOf(memory.Unmix([][]float64{two}, []float64{1, 1}, two)),
		"the number of responses":              errOf(memory.Follow(a, a, nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCuesAreNested(t *testing.T) {
	picture, before := random(1, 1)[0], make([]float64, 64)
	for n := range 17 {
		cue := must(memory.Cue(picture, float64(n)/16, 7))
		if memory.Lit(cue) != n || floats.Dot(cue, picture) != float64(n) || floats.Dot(cue, before) != floats.Sum(before) {
			t.Fatalf("the cue of %d pixels is %v", n, cue)
		}
		before = cue
	}
}

func TestFoundByHand(t *testing.T) {
	picture, cue := []float64{1, 1, 1, 0, 0, 0}, []float64{1, 0, 0, 0, 0, 0}
	responses := neuro.New(0, neuro.Numbered("unit", 6)...)
	for _, c := range []struct {
		response []float64
		want     float64
	}{
		{[]float64{0, 2, 3, 1, 1, 1}, 100},
		{[]float64{9, 0, 0, 1, 1, 1}, 0},
		{[]float64{9, 5, 0, 4, 1, 1}, 50},
		{[]float64{9, -1, -1, -1, -1, -1}, 40},
		{[]float64{9, 5, 1, 1, 1, 1}, 62.5},
		{[]float64{0, 0.30000000000000004, 0.30000000000000004, 0.3, 0.3, 0}, 50},
	} {
		responses.Data = append(responses.Data, c.response...)
		found := must(memory.Follow(picture, cue, responses))
		if got := found.At(found.Len()-1, 0); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%v finds %v, want %v", c.response, got, c.want)
		}
	}
}

func TestResponsesThatKnowNothingScoreChance(t *testing.T) {
	pictures, exam, rng := random(4, 1), memory.Exam{Share: 0.5, Cues: 4000, Seed: 1}, neuro.Rand(2)
	if chance := must(exam.Chance(pictures)); math.Abs(chance-100*8.0/56) > 1e-9 {
		t.Errorf("chance is %v", chance)
	}
	coins := must(exam.Score(pictures, func(cue []float64) ([]float64, error) {
		for i := range cue {
			cue[i] = float64(rng.IntN(2))
		}
		return cue, nil
	}))
	if math.Abs(coins-100*8.0/56) > 0.5 {
		t.Errorf("coins, with all their ties, score %v", coins)
	}
}

func TestHopfield(t *testing.T) {
	small := must(memory.NewHopfield([][]float64{{1, 1, 0, 0}, {1, 0, 0, 0}}))
	if w := small.Weights; w.At(0, 1) != 0.25-0.1875 || w.At(2, 3) != 0.25+0.0625 || w.At(1, 1) != 0 {
		t.Errorf("the weights are %v", w)
	}
	score := func(learnt, examined [][]float64) float64 {
		return must(memory.Exam{Share: 0.5, Cues: 200, Seed: 1}.Score(examined, must(memory.NewHopfield(learnt)).Perceive))
	}
	few, many, others := score(random(4, 1), random(4, 1)), score(random(100, 1), random(100, 1)), score(random(4, 1), random(50, 2))
	if few < 98 || many > 60 || math.Abs(others-14.3) > 4 {
		t.Errorf("it finds %v of 4 pictures, %v of 100, and %v of others", few, many, others)
	}
}

func TestUnmixRecoversAMixtureWhateverTheCuedUnitsDo(t *testing.T) {
	pictures, want := random(3, 1), []float64{0.7, -0.2, 0}
	cue, response := must(memory.Mix(pictures[0], pictures[1], 5, 3, 1)), slices.Repeat([]float64{4}, 64)
	if a, b := floats.Dot(cue, pictures[0]), floats.Dot(cue, pictures[1]); a != 5 || b != 3 {
		t.Errorf("the mix has %v and %v pixels of the two", a, b)
	}
	for k, amount := range want {
		floats.AddScaled(response, amount, pictures[k])
	}
	floats.AddScaled(response, 100, cue)
	if got := must(memory.Unmix(pictures, cue, response)); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := must(memory.Unmix([][]float64{pictures[0], pictures[0], cue}, cue, pictures[0])); !floats.EqualApprox(got, []float64{0.5, 0.5, 0}, 1e-9) {
		t.Errorf("twins and a picture that is all in the cue get %v", got)
	}
}

func TestAssemblies(t *testing.T) {
	if got := memory.Assemblies([][]float64{{0, 0, 1, 0, 1}, {1, 0, 1, 0, 0}}); !slices.Equal(got, []int{2, 4, 0, 1, 3}) {
		t.Errorf("got %v", got)
	}
}
