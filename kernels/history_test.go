package kernels_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func TestHistory(t *testing.T) {
	k := kerneltest.Start(t)
	for _, code := range []string{"1+1", "!true", "1+2", "1+1"} {
		k.Run(code)
	}
	for request, want := range map[string]string{
		`"tail", "n": 1`: `[[0,4,"1+1"]]`,
		`"range", "session": 0, "start": 2, "stop": 4`:                 `[[0,2,"!true"],[0,3,"1+2"]]`,
		`"range", "session": 0, "start": 4, "stop": null`:              `[[0,4,"1+1"]]`,
		`"range", "session": -1, "start": 1, "stop": 4`:                `[]`,
		`"range", "session": 0, "start": 2, "stop": 4, "output": true`: `[[0,2,["!true",null]],[0,3,["1+2","3"]]]`,
		`"search", "pattern": "1+?"`:                                   `[[0,1,"1+1"],[0,3,"1+2"],[0,4,"1+1"]]`,
		`"search", "pattern": "1*", "unique": true`:                    `[[0,3,"1+2"],[0,4,"1+1"]]`,
		`"search", "pattern": "*", "n": 1`:                             `[[0,4,"1+1"]]`,
	} {
		reply := must(client.Call(kerneltest.Context(t), k.Client, "history_request", json.RawMessage(`{"hist_access_type": `+request+`}`), nil))
		if got := must(wire.Content[struct{ History json.RawMessage }](reply)).History; string(got) != want {
			t.Errorf("%s gives %s, want %s", request, got, want)
		}
	}
}

func TestUserExpressions(t *testing.T) {
	k := kerneltest.Start(t)
	request := `{"code": "x := 6", "user_expressions": {"product": "x * 7 // a comment", "missing": "y", "statement": "x = 0", "command": "!ls -l ."}}`
	reply := must(wire.Content[struct {
		wire.Reply
		Count       int `json:"execution_count"`
		Expressions map[string]struct {
			wire.Reply
			Data wire.Bundle
		} `json:"user_expressions"`
	}](must(client.Call(kerneltest.Context(t), k.Client, "execute_request", json.RawMessage(request), func(m *wire.Message) {
		if m.Header.Type != "execute_input" {
			t.Errorf("the page is sent a %s", m.Header.Type)
		}
	}))))
	if text, _ := ipynb.TextOf(reply.Expressions["product"].Data, "text/plain"); reply.Status != "ok" || reply.Count != 1 || text != "42" {
		t.Errorf("the reply is %+v", reply)
	}
	for name, words := range map[string]string{"missing": "undefined: y", "statement": "not a Go expression", "command": "not a Go expression"} {
		if e := reply.Expressions[name]; e.Status != "error" || !strings.Contains(e.Value, words) {
			t.Errorf("%s gives %+v", name, e)
		}
	}
	k.Gives("x", "6")

	// To Go this is a negation, and it must not reach a shell.
	negation := must(client.Call(kerneltest.Context(t), k.Client, "execute_request", json.RawMessage(`{"code": "", "user_expressions": {"a": "!true"}}`), nil))
	if !strings.Contains(string(negation.Content), `"text/plain":"false"`) {
		t.Errorf("!true gives %s", negation.Content)
	}
}
