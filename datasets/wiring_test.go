package datasets_test

import (
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
)

func ExampleReadWiring() {
	w, _ := datasets.ReadWiring(strings.NewReader("pre,post,synapses\neye,brain,3\nbrain,hand,2\neye,brain,1\n"), datasets.WiringOptions{})
	fmt.Println(w.Names, w.Links, w.Notes)
	// Output: [eye brain hand] [{0 1 4} {1 2 2}] [rows that repeat a pair, and were merged with it: 1]
}

// readLinks returns the connections as sorted text, such as "a>b:2 b>c:1".
func readLinks(text string, opt datasets.WiringOptions) (string, error) {
	w, err := datasets.ReadWiring(strings.NewReader(text), opt)
	var links []string
	for _, l := range w.Links {
		links = append(links, fmt.Sprintf("%s>%s:%g", w.Names[l.From], w.Names[l.To], l.Weight))
	}
	slices.Sort(links)
	return strings.Join(links, " "), err
}

func TestWiringLayouts(t *testing.T) {
	for want, files := range map[string][]string{
		"a>b:1 b>c:1": {
			"a,b\nb,c\n", "Source,Target\na,b\nb,c", "post\tpre\nb\ta\nc\tb\n", "a b\nb c\n", "from,to\na\tb\nb\tc\n", "a,b,chemical\nb,c,gap\n",
			",source,target\n0,a,b\n1,b,c\n", "a,b,\nb,c,\n", "pre,post,weight\na,b,\nb,c,1\nc,a,0\n",
		},
		"a>b:2 b>c:0.5": {
			"a , b ,2\n b , c ,0.5\n", "x,y,w\na,b,2\nb,c,0.5\n", "a;b;2\nb;c;0,5\n", "pre,post,type,synapses\na\tb\tgap\t2\nb\tc\tgap\t.5\n",
			",a,b,c\na,0,2,0\nb,0,0,0.5\nc,0,0,0\n", "cell,a,b,c\nc,0,0,0\nb,0,0,0.5\na,0,2,0\n", "a,b,c\n0,2,0\n0,0,0.5\n0,0,0\n",
			"a,0,2,0\nb,0,0,0.5\nc,0,0,0\n", "a\tb\tc\na\t0\t2\t0\nb\t0\t0\t0.5\nc\t0\t0\t0\n", ",a,b,c\na,,2,\nb,,,0.5\nc,,,\n",
			",a,b,c\n0,0,2,0\n1,0,0,0.5\n2,0,0,0\n", ",a,b,c\nA,0,2,0\nB,0,0,0.5\nC,0,0,0\n", "from/to,a,b,c\na,0,2,0\nb,0,0,0.5\nc,0,0,0\n",
		},
		"0>1:1 1>2:1": {
			"0,1,0\n0,0,1\n0,0,0\n", ",0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0\n", "0,1,2\n0,1,0\n0,0,1\n0,0,0\n", "id,0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0\n",
			"source,target\n0,1\n1,2\n", "0,1,1\n1,2,1\n", "i,j,w\n0,1,1\n1,2,1\n", "0,1\n1,2\n", "0,1,gap\n1,2,gap\n",
		},
		"1>2:1 2>3:1 3>1:1": {"1,2\n2,3\n3,1\n", "1,2,1\n2,3,1\n3,1,1\n"},
	} {
		for _, text := range files {
			if got, err := readLinks(text, datasets.WiringOptions{}); err != nil || got != want {
				t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
			}
		}
	}
}

func TestWiringOptions(t *testing.T) {
	for _, c := range []struct {
		text, want string
		opt        datasets.WiringOptions
	}{
		{"a,b,Gap\nb,c,chemical\n", "a>b:1", datasets.WiringOptions{Only: "gap"}},
		{"0,1\n0,0\n", "1>0:1", datasets.WiringOptions{Transpose: true}},
		{"0,1\n0,0\n", "0>0:1 0>1:1", datasets.WiringOptions{Layout: "edges"}},
		{"left,right\na,b\n", "a>b:1", datasets.WiringOptions{Header: "yes"}},
		{"pre,post\na,b\n", "a>b:1 pre>post:1", datasets.WiringOptions{Header: "no"}},
	} {
		if got, err := readLinks(c.text, c.opt); err != nil || got != c.want {
			t.Errorf("%q with %+v gave %q, %v", c.text, c.opt, got, err)
		}
	}
}

func TestWiringRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "line 1: the file is empty",
		"a\nb\n":                          "line 1: there is only one column",
		"pre,post\n":                      "line 1: there is a header and no connection",
		"a,b,1\nb,c,1\nc,d\nd,e,1\n":      "line 3: the row has 2 fields",
		"0,1,0\n0,0\n1,0,0\n":             "line 2: the row has 2 fields",
		"0,1,0\n0,0,1\n":                  "line 2: the matrix is not square",
		"0,1,0\n0,0,1\n1,0,0\n0,1,1\n":    "line 4: the matrix is not square",
		"0,2,0,1\n0,0,3,1\n":              "line 2: the matrix is not square",
		",a,b,c\na,0,1,0\nb,0,0,1\n":      "line 3: the matrix is not square",
		",a,b,c\n":                        "line 1: the matrix is not square",
		",a,b\na,0,1\nz,0,0\n":            `line 3: the row is named "z"`,
		",a,b\na,0,1\na,0,0\n":            `line 3: "a" already has a row`,
		",a,a\na,0,1\na,0,0\n":            `line 1: "a" names two columns`,
		"a,b,1\nb,c,1\nc,d,x\nd,e,1\n":    `line 3: column 3: "x" is not a number`,
		"pre,post,weight\na,b,1\nb,c,inf": `line 3: column 3: "inf" is not a finite weight`,
		"a,b\n,c\nc,d\n":                  "line 2: a connection needs two names",
	} {
		if got, err := readLinks(text, datasets.WiringOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestWiringSurvivesAnyTable(t *testing.T) {
	field := rapid.SampledFrom([]string{"", "0", "1", "2", "0.5", "a", "b", "pre", "post", "type", "weight", "NA", `"`})
	rapid.Check(t, func(t *rapid.T) {
		var text strings.Builder
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(field, 1, 5), 0, 6).Draw(t, "rows") {
			text.WriteString(strings.Join(row, ",") + "\n")
		}
		opt := datasets.WiringOptions{
			Layout: rapid.SampledFrom([]string{"", "edges", "matrix"}).Draw(t, "layout"),
			Header: rapid.SampledFrom([]string{"", "yes", "no"}).Draw(t, "header"),
			Only:   rapid.SampledFrom([]string{"", "", "a"}).Draw(t, "only"),
		}
		if w, err := datasets.ReadWiring(strings.NewReader(text.String()), opt); err == nil && w.Check() != nil {
			t.Fatalf("%q was read as a broken wiring: %v", text.String(), w.Check())
		}
	})
}

func TestConnectomesMatchAnIndependentSearch(t *testing.T) {
	const dir = "../../shared/reference/connectomes/"
	text, err := os.ReadFile(dir + "expected.json")
	if err != nil {
		t.Skip("the connectomes are absent:", err)
	}
	var cases []struct {
		File, Only string
		Expect     topology.Summary
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases were read:", err)
	}
	for _, c := range cases {
		w, err := datasets.OpenWiring(dir+c.File, datasets.WiringOptions{Only: c.Only})
		if err != nil {
			t.Fatal(err)
		}
		if p, err := w.Partition(); err != nil || !reflect.DeepEqual(p.Summary(), c.Expect) {
			t.Errorf("%s, only %q: got %+v, %v; want %+v", c.File, c.Only, p.Summary(), err, c.Expect)
		}
	}
}

func BenchmarkReadWiring(b *testing.B) {
	for _, links := range []int{100_000, 1_000_000} {
		rng, text := neuro.Rand(1), []byte("pre,post,weight\n")
		for range links {
			text = fmt.Appendf(text, "n%d,n%d,%d\n", rng.IntN(links/10), rng.IntN(links/10), 1+rng.IntN(9))
		}
		b.Run(fmt.Sprint(links), func(b *testing.B) {
			for b.Loop() {
				w, err := datasets.ReadWiring(strings.NewReader(string(text)), datasets.WiringOptions{})
				if err != nil {
					b.Fatal(err)
				}
				if _, err := w.Partition("n0"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
