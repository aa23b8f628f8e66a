package ipynb_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func TestWhatALaterVersionAddsIsKept(t *testing.T) {
	for name, change := range map[string][2]string{
		"a notebook's key":        {`"nbformat": 4`, `"signed": {"by": "<me>"}, "nbformat": 4`},
		"a cell's key":            {`"id": "b"`, `"id": "b", "owner": [1, null]`},
		"an output's key":         {`"name": "stdout"`, `"name": "stdout", "at": 1.5`},
		"a cell with no source":   {`"cells": [`, `"cells": [{"cell_type": "rule", "metadata": {}},`},
		"a cell with other types": {`"cells": [`, `"cells": [{"cell_type": "quiz", "id": "q", "metadata": {"a": 1}, "source": {"ask": "?"}, "outputs": 2},`},
		"a cell with known keys":  {`"cells": [`, `"cells": [{"cell_type": "sql", "metadata": {}, "source": "a\nb"},`},
		"an output":               {`"outputs": [`, `"outputs": [{"output_type": "sound", "data": [1], "text": 3, "name": ""},`},
	} {
		text := strings.Replace(sample, change[0], change[1], 1)
		n, err := ipynb.Parse([]byte(text))
		if err != nil || text == sample {
			t.Fatalf("%s: %v", name, err)
		}
		data, err := n.Encode()
		var got, want map[string]any
		if err != nil || json.Unmarshal(data, &got) != nil || json.Unmarshal([]byte(text), &want) != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v\n%s", name, err, data)
		}
		if last := n.Cells[len(n.Cells)-1]; last.Source != "1" || last.Outputs[len(last.Outputs)-1].Failure.Name != "E" {
			t.Errorf("with %s, the rest is read as %+v", name, last)
		}
	}
}

func TestTextAfterANotebookIsRefused(t *testing.T) {
	if _, err := ipynb.Parse([]byte(sample + "\n}")); err == nil || !strings.Contains(err.Error(), "line 8") {
		t.Errorf("got %v", err)
	}
}

func TestTheLanguage(t *testing.T) {
	for metadata, want := range map[string]string{
		`{}`: "",
		`{"kernelspec": {"name": "ir"}, "language_info": {"name": "R"}}`:     "r",
		`{"kernelspec": {"language": "go"}, "language_info": {"name": "c"}}`: "go",
	} {
		n, err := ipynb.Parse([]byte(`{"nbformat": 4, "metadata": ` + metadata + `}`))
		if err != nil || n.Language() != want {
			t.Errorf("%s gives %v, %v", metadata, n, err)
		}
	}
}
