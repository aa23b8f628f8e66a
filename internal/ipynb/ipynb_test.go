package ipynb_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func ExampleParse() {
	n, err := ipynb.Parse([]byte(sample))
	fmt.Println(n.Cells[1].ID, n.Cells[1].Source, err)
	// Output: b 1 <nil>
}

const sample = `{"cells": [
 {"cell_type": "markdown", "id": "a", "metadata": {"theirs": [1]}, "source": ["# é\n", "<b>"], "attachments": {"x.png": {"image/png": "AA=="}}},
 {"cell_type": "code", "id": "b", "execution_count": 3, "metadata": {}, "source": ["1"], "outputs": [
  {"output_type": "stream", "name": "stdout", "text": ["a\n", "b"]},
  {"output_type": "execute_result", "execution_count": 3, "metadata": {}, "data": {"application/json": {"k": null}}},
  {"output_type": "error", "ename": "E", "evalue": "", "traceback": []}]}],
 "metadata": {"authors": [{"name": "A"}]}, "nbformat": 4, "nbformat_minor": 5}`

func TestANotebookComesBackWhole(t *testing.T) {
	n, err := ipynb.Parse([]byte("\ufeff" + sample))
	if err != nil {
		t.Fatal(err)
	}
	data, err := n.Encode()
	var got, want map[string]any
	if err != nil || json.Unmarshal(data, &got) != nil || json.Unmarshal([]byte(sample), &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%v\n%s", err, data)
	}
}

func TestALegacyEncodingIsRefused(t *testing.T) {
	if _, err := ipynb.Parse([]byte(strings.Replace(sample, "é", "\xe9", 1))); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("got %v", err)
	}
}

func TestADamagedNotebookIsReadOrRefused(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(2, 2)), 0
	for range 3000 {
		at := rng.IntN(len(sample))
		text := sample[:at] + []string{"", "null", "7", `"`, "{}", "[", ","}[rng.IntN(7)] + sample[min(at+rng.IntN(12), len(sample)):]
		n, err := ipynb.Parse([]byte(text))
		if err != nil {
			if refused++; !strings.HasPrefix(err.Error(), "it is ") && !strings.HasPrefix(err.Error(), "cell ") {
				t.Fatalf("the message is %q", err)
			}
			continue
		}
		if data, err := n.Encode(); err != nil || !json.Valid(data) {
			t.Fatalf("%v, for %s", err, text)
		}
	}
	if refused < 1000 || refused == 3000 {
		t.Errorf("%d were refused", refused)
	}
}
