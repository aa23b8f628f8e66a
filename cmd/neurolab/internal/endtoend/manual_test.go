package endtoend

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/edffile"
	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
)

// pages returns the README and the manual, by path.
func pages() map[string]string {
	all := map[string]string{}
	for _, path := range append(must(filepath.Glob(filepath.Join(module, "docs", "*.md"))), filepath.Join(module, "README.md")) {
		all[path] = string(must(os.ReadFile(path)))
	}
	return all
}

// night returns twelve minutes of three channels at 128 Hz, with bursts that are annotated as seizures.
func night() []byte {
	const seconds, rate, notes = 720, 128, 32
	var signals []edffile.Signal
	var noise [][]float64
	for i, label := range []string{"Cz", "C3", "C4"} {
		signals, noise = append(signals, edffile.Signal{Label: label, Top: 30000, Count: rate}), append(noise, known.White(seconds*rate, uint64(i)))
	}
	file := []byte(edffile.Header(edffile.Version, "EDF+C", seconds, "1", append(signals, edffile.Signal{Label: "EDF Annotations", Top: 1, Count: notes})...))
	random := neuro.Rand(1)
	for second := range seconds {
		list, size := fmt.Sprintf("+%d\x14\x14\x00", second), 0.0
		if second%3 == 0 && random.Float64() < 0.3 {
			list, size = fmt.Sprintf("%s+%d\x151\x14seizure\x14\x00", list, second), 8
		}
		for _, channel := range noise {
			for i, v := range channel[second*rate:][:rate] {
				file = binary.LittleEndian.AppendUint16(file, uint16(15000+500*(v+size*math.Sin(0.5*float64(i)))))
			}
		}
		file = append(file, list+strings.Repeat("\x00", 2*notes-len(list))...)
	}
	return file
}

// labFiles writes those that the manual's examples name, and that it does not print.
func (u *user) labFiles() {
	write(u.path("night.edf"), night())
	write(u.path("night-stages.txt"), []byte(strings.Repeat("W\n", 12)+strings.Repeat("N2\n", 12)))
	u.recording("lorenz.csv", known.Lorenz(28, 0.02)(1500, 1))
	var spikes []byte
	random, time := neuro.Rand(1), 0.0
	for range 300 {
		time += random.ExpFloat64()
		spikes = fmt.Appendln(spikes, time)
	}
	write(u.path("spikes.txt"), spikes)
	for i, folder := range []string{"nights/a", "nights/b", "patients", "controls"} {
		for k := range 2 {
			u.recording(fmt.Sprintf("%s/s%d%d.csv", folder, i, k), known.AR(6000, uint64(2*i+k)))
		}
	}
	write(u.path("segments/one.txt"), []byte(strings.ReplaceAll(strings.Trim(fmt.Sprint(known.AR(2000, 9)), "[]"), " ", "\n")))
}

// elsewhere matches the commands that never end, or need more than a folder. Other tests run open, the report
// of all notebooks and the job array, and go test is what runs this.
var elsewhere = regexp.MustCompile(`^(go run ./cmd/neurolab open|neurolab open |neurolab report +#|go test )`)

// printed names the files that a page prints, in order.
var printed = map[string][]string{"reading-model": {"words.csv"}, "wiring": {"worm.csv", "matrix.csv"}}

// A page's Go blocks are the cells of one notebook. Its first cell, from testdata/manual, has the names that the page takes for granted.
func TestEveryExampleInTheManualRuns(t *testing.T) {
	for path, text := range pages() {
		name, blocks := strings.TrimSuffix(filepath.Base(path), ".md"), regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$").FindAllStringSubmatch(text, -1)
		if blocks == nil {
			continue
		}
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.env = []string{"PATH=" + filepath.Dir(install()) + ":" + os.Getenv("PATH"), "JUPYTER_DATA_DIR=" + u.path("jupyter")}
			u.labFiles()
			given, _ := os.ReadFile(filepath.Join("testdata", "manual", name+".txt")) // most pages need none
			cells, commands, files := []string{string(given)}, []string{}, printed[name]
			for _, block := range blocks {
				switch language, code := block[1], block[2]; language {
				case "go":
					cells = append(cells, code)
				case "sh":
					if !strings.Contains(code, "sbatch") {
						commands = append(commands, strings.Split(strings.TrimSpace(code), "\n")...)
					}
				case "csv":
					write(u.path(files[0]), []byte(code))
					files = files[1:]
				case "json": // a notebook's metadata
					var n ipynb.Notebook
					if check(json.Unmarshal([]byte("{"+code+"}"), &n.Metadata)); !n.Settings().Autorun {
						t.Errorf("%s does not turn autorun on", code)
					}
				case "text": // a message
					write(u.path("w.csv"), []byte("0,1,0\n1,0,1\n"))
					u.refused(strings.TrimSpace(code), "topology", "w.csv")
				default:
					t.Errorf("a block in %q is not run", language)
				}
			}
			if name == "wiring" {
				commands = append(commands, "neurolab topology matrix.csv")
			}
			for _, command := range slices.DeleteFunc(commands, elsewhere.MatchString) {
				if u.run("sh", "-c", command) == "" && !strings.Contains(command, " -o ") {
					t.Errorf("%s prints nothing", command)
				}
			}
			if len(cells) > 1 {
				u.notebook("examples.ipynb", cells...)
				if _, stderr, err := u.try(install(), "run", "examples.ipynb"); err != nil || strings.Count(stderr, "\n") != 2 {
					t.Errorf("%v, or a cell complained:\n%s", err, stderr)
				}
			}
		})
	}
}

func TestTheManualsLinksAndPathsLeadSomewhere(t *testing.T) {
	all := pages()
	for path, text := range all {
		for _, link := range regexp.MustCompile(`\]\(([^):# ]*)(#[^)]+)?\)`).FindAllStringSubmatch(text, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			anchors := []string{""}
			for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(all[target], -1) {
				anchors = append(anchors, "#"+strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
			}
			if _, err := os.Stat(target); err != nil || !slices.Contains(anchors, link[2]) {
				t.Errorf("in %s, %s leads nowhere", path, link[0])
			}
		}
		for _, file := range regexp.MustCompile("`((kernels|internal|scripts|datasets)/[\\w/]+\\.(go|py))`").FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(module, file[1])); err != nil {
				t.Errorf("in %s: %v", path, err)
			}
		}
	}
}
