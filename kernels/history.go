package kernels

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// mostHistory is how many cells are remembered.
const mostHistory = 10_000

type pastCell struct {
	count int
	code  string
	// result is the text of its last expression, if it showed one.
	result     *string
	withResult bool
}

// MarshalJSON writes the protocol's triple of session, count and code. The only session is the kernel's own, 0.
func (p pastCell) MarshalJSON() ([]byte, error) {
	if p.withResult {
		return json.Marshal([]any{0, p.count, []*string{&p.code, p.result}})
	}
	return json.Marshal([]any{0, p.count, p.code})
}

type historyRequest struct {
	Access string `json:"hist_access_type"`
	Output bool   `json:"output"`
	// A range is from Start to before Stop, or to the end if that is not given.
	Session int `json:"session"`
	Start   int `json:"start"`
	Stop    int `json:"stop"`
	// N is how many of the last a tail or a search gives.
	N       *int   `json:"n"`
	Pattern string `json:"pattern"`
	Unique  bool   `json:"unique"`
}

type historyReply struct {
	wire.Reply
	History []pastCell `json:"history"`
}

func (k *kernel) recall(h historyRequest) historyReply {
	found := []pastCell{}
	wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".")
	pattern := regexp.MustCompile("(?s)^" + wildcards.Replace(regexp.QuoteMeta(h.Pattern)) + "$")
	for _, p := range k.history {
		switch p.withResult = h.Output; {
		case h.Access == "search" && (h.Pattern == "" || pattern.MatchString(p.code)):
			if h.Unique {
				found = slices.DeleteFunc(found, func(earlier pastCell) bool { return earlier.code == p.code })
			}
			found = append(found, p)
		case h.Access == "tail", h.Access == "range" && h.Session == 0 && p.count >= h.Start && (h.Stop == 0 || p.count < h.Stop):
			found = append(found, p)
		}
	}
	if h.N != nil && h.Access != "range" {
		found = found[len(found)-min(max(*h.N, 0), len(found)):]
	}
	return historyReply{ok, found}
}

// remember notes the text of a cell's last expression.
func (k *kernel) remember(count int, result wire.Bundle) {
	var text string
	if i := slices.IndexFunc(k.history, func(p pastCell) bool { return p.count == count }); i >= 0 && json.Unmarshal(result["text/plain"], &text) == nil {
		k.history[i].result = &text
	}
}
