package workspace

import (
	"encoding/json"
	"fmt"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// essence sums up all in a notebook that a user can have done, and nothing that a front end changes as it saves:
// the order of keys, ids, the kernel's name and version, what is folded. It is "" for any other file.
// Manifests hold these sums, so what goes into one must not change.
func essence(data []byte) string {
	n, err := ipynb.Parse(data)
	if err != nil {
		return ""
	}
	text := fmt.Appendln(nil, n.Settings().Autorun)
	for _, c := range n.Cells {
		var tags []string
		_ = json.Unmarshal(c.Metadata["tags"], &tags) // having none is allowed
		text = fmt.Appendf(text, "%s %q %q %d %d\n", c.Type, string(c.Source), tags, len(c.Outputs), len(c.Attachments))
	}
	return sum(text)
}

// firstRelease has the essence of each notebook of the first release, by its file's sum. That release's manifests have only the latter.
var firstRelease = map[string]string{
	"e29dc47a5595354ddadd1b6fb9783c1f1309259211b970cc424a0eaa035d24f9": "a360079be806e8fb712e9770e697709313e970125ac5197163b2441355a0a8a8", // 01-intermittency
	"895f1757951c8627ee59508ab9774a18e5c7c36ca5f23d161ca5967f297e65eb": "c21da640bd2454e75fc1abe37af6443e601467ab5c2f8d42b79ea7363a6abcf1", // 02-nds
	"2f53856666076273263a6fca19e0336f8949245b122ffeecf3ed1cd0d688c9f9": "203918d4de16357560fc75376ee10f71210745b2e4b5dadcc913e949d4c62a09", // 03-stability
	"7a276467d60b74460223a164b7005197b7a2fe6b99d019c07bf283f8b9ca8526": "ea04e55e975a2a6124b2f9510c64cd4f0c99beba97e14317cb7969060f1b6b10", // 04-visualisation
	"a9652f3b5a0e1344601c5ca3a4fe301b901b6a49d7dd62f5eed5aef18d1998a9": "97f9b4117c0a9d95eba1fefa307d4b04fd30e4b15fc24e06864396e3c16edd52", // 05-kiv
	"aaa45b3d4e3ff7665d5bfc3e9caf9618a181dfd8a45a1589c5f815d20a1b7866": "4bf2a243fdf90da772ffc240d1467bbf46a83c654f829a2c3b7fb0d54766ab57", // 06-your-data
}
