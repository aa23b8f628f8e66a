package workspace

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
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

func TestSavingANotebookUnchangedIsNoEdit(t *testing.T) {
	notebook := func(source, rest string) string {
		return `{"nbformat": 4, "cells": [{"cell_type": "code", "source": ` + source + rest + `}]}`
	}
	for saved, edited := range map[string]bool{
		notebook(`["a\n", "b"]`, `, "id": "x", "metadata": {"tags": [], "trusted": true}, "execution_count": 1, "outputs": []`): false,
		notebook(`"a\nc"`, ``): true,
		notebook(`"a\nb"`, `, "metadata": {"tags": ["parameters"]}`):                                  true,
		notebook(`"a\nb"`, `, "outputs": [{"output_type": "stream", "name": "stdout", "text": "1"}]`): true,
	} {
		path, first, second := filepath.Join(t.TempDir(), "a.ipynb"), notebook(`"a\nb"`, ``), notebook(`"new"`, ``)
		release := func(text string) string {
			if _, err := layOut(filepath.Dir(path), []file{{"a.ipynb", []byte(text)}}); err != nil {
				t.Fatal(err)
			}
			now, _ := os.ReadFile(path)
			return string(now)
		}
		if release(first); os.WriteFile(path, []byte(saved), 0o666) != nil || release(first) != saved {
			t.Fatalf("the same release has replaced %s", saved)
		}
		if got := release(second); edited && got != saved || !edited && got != second {
			t.Errorf("an upgrade leaves %s of %s", got, saved)
		}
	}
}

func TestTheFirstReleasesNotebooksAreKnown(t *testing.T) {
	for _, name := range Shipped()[:6] {
		data, err := exec.Command("git", "show", "7f9d0bb:notebooks/"+name+".ipynb").Output()
		if err != nil {
			t.Skip("the release is not in git here:", err)
		}
		if got := essence(data); got == "" || firstRelease[sum(data)] != got {
			t.Errorf("%s has the sum %s and the essence %s", name, sum(data), got)
		}
	}
}
