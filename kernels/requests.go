package kernels

import (
	"context"
	"fmt"
	"log"
	"runtime/debug"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/assist"
	"github.com/neurolab-go/neurolab/kernels/session"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

var ok = wire.Reply{Status: "ok"}

func failed(err error) wire.Reply {
	return wire.Reply{Status: "error", Failure: &wire.Failure{Name: "Error", Value: err.Error(), Traceback: []string{err.Error()}}}
}

func reply[T any](k *kernel, r request, content T) {
	if err := send(k, r, r.socket, strings.TrimSuffix(r.Header.Type, "_request")+"_reply", content); err != nil {
		log.Printf("answering %s: %v", r.Header.Type, err)
	}
}

// answer replies with what f makes of a request's content.
func answer[In, Out any](k *kernel, r request, f func(In) Out) {
	if content, err := wire.Content[In](r.Message); err != nil {
		reply(k, r, failed(err))
	} else {
		reply(k, r, f(content))
	}
}

// handle answers a request on the shell channel.
func (k *kernel) handle(ctx context.Context, r request) {
	publish(k, r.Message, "status", wire.Status{State: "busy"})
	defer publish(k, r.Message, "status", wire.Status{State: "idle"})
	defer func() {
		// A defect in one answer must not cost the reader the notebook's state.
		if p := recover(); p != nil {
			log.Printf("%v\n%s", p, debug.Stack())
			reply(k, r, failed(fmt.Errorf("the kernel failed on %s: %v", r.Header.Type, p)))
		}
	}()
	switch r.Header.Type {
	case "execute_request":
		answer(k, r, func(e executeRequest) executeReply { return k.execute(ctx, r, e) })
	case "complete_request":
		answer(k, r, func(c wire.CodeRequest) wire.CompleteReply { return k.complete(ctx, c) })
	case "inspect_request":
		answer(k, r, func(c wire.CodeRequest) wire.InspectReply { return k.inspect(ctx, c) })
	case "is_complete_request":
		answer(k, r, func(c wire.CodeRequest) wire.IsCompleteReply { return assist.IsComplete(c.Code) })
	case "history_request":
		answer(k, r, k.recall)
	case "comm_info_request":
		reply(k, r, struct {
			wire.Reply
			Comms wire.Empty `json:"comms"`
		}{Reply: ok})
	case "comm_open":
		type comm struct {
			ID   string     `json:"comm_id"`
			Data wire.Empty `json:"data"`
		}
		if c, err := wire.Content[comm](r.Message); err == nil {
			publish(k, r.Message, "comm_close", c) // the protocol's way to say that there is no such target
		}
	default:
		k.handleAnywhere(r)
	}
}

// handleControl answers at once, even while a cell runs.
func (k *kernel) handleControl(r request) {
	if k.mu.Lock(); k.interrupt == nil && r.Header.Type == "kernel_info_request" {
		// A client that has just connected waits for a broadcast. While a cell
		// runs, "idle" would be untrue.
		defer publish(k, r.Message, "status", wire.Status{State: "idle"})
	} else if r.Header.Type == "kernel_info_request" {
		defer publish(k, r.Message, "status", wire.Status{State: "busy"})
	}
	k.mu.Unlock()
	k.handleAnywhere(r)
}

func (k *kernel) handleAnywhere(r request) {
	switch r.Header.Type {
	case "kernel_info_request":
		reply(k, r, k.info())
	case "interrupt_request":
		k.interruptCell()
		reply(k, r, ok)
	case "shutdown_request":
		answer(k, r, func(s wire.Shutdown) wire.Shutdown { return wire.Shutdown{Status: "ok", Restart: s.Restart} })
		k.shutdown(session.ErrInterrupted)
	default:
		if strings.HasSuffix(r.Header.Type, "_request") {
			reply(k, r, failed(fmt.Errorf("%s is not supported", r.Header.Type)))
		}
	}
}

func (k *kernel) info() wire.KernelInfo {
	info := wire.KernelInfo{
		Reply: ok, Protocol: wire.Protocol, Implementation: "neurolab", Version: k.options.Version, HelpLinks: []wire.Empty{},
		Language: wire.Language{Name: "go", MIME: "text/x-go", Extension: ".go"},
		Banner:   "neurolab's Go kernel. %help lists its commands.",
	}
	if k.engine != nil {
		info.Language.Version = k.engine.Module().GoVersion()
	}
	return info
}

func (k *kernel) assistant() assist.Assistant {
	return assist.Assistant{Module: k.engine.Module(), Memory: k.engine.Memory(), Commands: session.Commands()}
}

func (k *kernel) complete(ctx context.Context, c wire.CodeRequest) wire.CompleteReply {
	out := wire.CompleteReply{Reply: ok, Matches: []string{}, Start: c.Cursor, End: c.Cursor}
	out.Metadata.Types = []wire.CompletionType{}
	if k.engine == nil {
		return out
	}
	typed, matches := k.assistant().Complete(ctx, c.Code, byteOffset(c))
	out.Start -= len([]rune(typed))
	for _, m := range matches {
		out.Matches = append(out.Matches, m.Text)
		out.Metadata.Types = append(out.Metadata.Types, wire.CompletionType{Text: m.Text, Type: m.Kind, Signature: m.Detail, Start: out.Start, End: out.End})
	}
	return out
}

func (k *kernel) inspect(ctx context.Context, c wire.CodeRequest) wire.InspectReply {
	out := wire.InspectReply{Reply: ok, Data: wire.Bundle{}}
	if k.engine == nil {
		return out
	}
	if help, found := k.assistant().Help(ctx, c.Code, byteOffset(c)); found {
		out.Found, out.Data = true, wire.TextBundle(map[string]string{"text/plain": help.Text(), "text/markdown": help.Markdown()})
	}
	return out
}

func byteOffset(c wire.CodeRequest) int {
	runes := []rune(c.Code)
	return len(string(runes[:min(max(c.Cursor, 0), len(runes))]))
}
