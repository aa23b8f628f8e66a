package workspace

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func ExampleFind() {
	n, err := Find(os.TempDir(), "nds")
	fmt.Println(n.Name, err)
	// Output: 02-nds <nil>
}

func TestAnUpgradeNeverOverwritesAUsersWork(t *testing.T) {
	dir := t.TempDir()
	put := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	release := func(text string, notices int, want map[string]string) {
		t.Helper()
		said, err := layOut(dir, []file{{"a.ipynb", []byte(text)}, {"b.ipynb", []byte(text)}})
		got := map[string]string{}
		files, _ := filepath.Glob(filepath.Join(dir, "*.ipynb"))
		for _, file := range files {
			data, _ := os.ReadFile(file)
			got[strings.TrimSuffix(filepath.Base(file), ".ipynb")] = string(data)
		}
		if err != nil || len(said) != notices || !maps.Equal(got, want) {
			t.Fatalf("release %s left %v, want %v; it said %q, %v", text, got, want, said, err)
		}
	}
	release("1", 0, map[string]string{"a": "1", "b": "1"})
	put("a.ipynb", "mine")
	release("1", 0, map[string]string{"a": "mine", "b": "1"})
	release("2", 1, map[string]string{"a": "mine", "a.new": "2", "b": "2"})
	release("2", 0, map[string]string{"a": "mine", "a.new": "2", "b": "2"})
	put("a.new.ipynb", "mine too")
	release("3", 0, map[string]string{"a": "mine", "a.new": "mine too", "b": "3"})
	put(manifestName, "damaged")
	release("4", 1, map[string]string{"a": "mine", "a.new": "mine too", "b": "3", "b.new": "4"})

	put(manifestName, `{"version": 99}`)
	if _, err := layOut(dir, nil); err == nil || !strings.Contains(err.Error(), "later neurolab") {
		t.Errorf("a later workspace gave %v", err)
	}
}

func TestTheManualIsLaidOutWithAllThatItLinksTo(t *testing.T) {
	dir := t.TempDir()
	if _, err := Prepare(dir); err != nil {
		t.Fatal(err)
	}
	docs := filepath.Join(dir, "notebooks", "docs")
	pages, _ := filepath.Glob(filepath.Join(docs, "*.md"))
	if len(pages) == 0 {
		t.Fatal("there are no pages")
	}
	for _, page := range pages {
		text, _ := os.ReadFile(page)
		for _, link := range regexp.MustCompile(`\]\(([\w./-]+)[#)]`).FindAllSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(docs, string(link[1]))); err != nil {
				t.Errorf("%s links to %s: %v", filepath.Base(page), link[1], err)
			}
		}
	}
}
