package datasets_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
)

func TestSavedChannelNamesKeepTheirForm(t *testing.T) {
	path, x := filepath.Join(t.TempDir(), "x.csv"), neuro.New(3, "007", "'=a", "1-2", "Cz")
	if err := datasets.Save(path, x); err != nil {
		t.Fatal(err)
	}
	if file, _ := os.ReadFile(path); !strings.HasPrefix(string(file), "step,'007,''=a,'1-2,Cz\n") {
		t.Errorf("the file is %q", file)
	}
	if y, err := datasets.Load(path); err != nil || !slices.Equal(y.Names, x.Names) {
		t.Errorf("it is read as %v, %v", y, err)
	}
}
