package report_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

const picturesEach = 12

// writeOwn writes a report whose images no other writer's has.
func writeOwn(t *testing.T, dir, name string, writer int) error {
	n := &ipynb.Notebook{}
	for i := range picturesEach {
		n.Cells = append(n.Cells, showing("image/png", square(1+writer*picturesEach+i)))
	}
	_, err := report.Writer{Dir: dir, Format: report.Markdown}.Write(t.Context(), report.Report{Notebook: n, Name: name})
	return err
}

func TestReportsWrittenAtOnce(t *testing.T) {
	const env = "NEUROLAB_TEST_WRITER"
	names := []string{"same", "same", "same", "same", "other", "other"}
	if number, dir, isChild := strings.Cut(os.Getenv(env), ":"); isChild {
		writer := must(strconv.Atoi(number))
		if err := writeOwn(t, dir, names[writer], writer); err != nil {
			t.Fatal(err)
		}
		return
	}
	dir := t.TempDir()
	for round := range 20 {
		var group errgroup.Group
		for writer, name := range names {
			group.Go(func() error {
				if round%2 == 0 {
					return writeOwn(t, dir, name, writer)
				}
				child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
				child.Env = append(os.Environ(), env+"="+strconv.Itoa(writer)+":"+dir)
				return child.Run()
			})
		}
		if err := group.Wait(); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		for _, name := range []string{"same", "other"} {
			e := exported{format: report.Markdown, text: string(must(os.ReadFile(filepath.Join(dir, name+".md"))))}
			for _, image := range e.values("img", "src") {
				if _, err := os.Stat(filepath.Join(dir, image)); err != nil {
					t.Fatalf("round %d: %v", round, err)
				}
			}
			if files := must(os.ReadDir(filepath.Join(dir, name+"_files"))); len(files) != picturesEach {
				t.Fatalf("round %d left %d images", round, len(files))
			}
		}
	}
}

func TestReportsObeyTheUmask(t *testing.T) {
	for _, mask := range []int{0o077, 0o002} {
		dir := filepath.Join(t.TempDir(), "reports")
		defer syscall.Umask(syscall.Umask(mask))
		r := report.Report{Notebook: &ipynb.Notebook{Cells: []*ipynb.Cell{showing("image/png", square(1))}}, Name: "mine"}
		for _, format := range textFormats {
			w := report.Writer{Dir: dir, Format: format}
			if err := w.Prepare(); err != nil {
				t.Fatal(err)
			}
			must(w.Write(t.Context(), r))
			must(w.WriteIndex(t.Context(), []report.Report{r}))
		}
		seen := 0
		err := filepath.WalkDir(dir, func(_ string, e fs.DirEntry, err error) error {
			want := map[bool]int{false: 0o666, true: 0o777}[e.IsDir()] &^ mask
			if seen++; int(must(e.Info()).Mode().Perm()) != want {
				t.Errorf("with the umask %03o, %s has %v", mask, e.Name(), must(e.Info()).Mode())
			}
			return err
		})
		if err != nil || seen != 7 {
			t.Errorf("%d files and folders, %v", seen, err)
		}
	}
}
