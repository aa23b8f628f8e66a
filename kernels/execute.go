package kernels

import (
	"context"
	"errors"
	"time"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

func (k *kernel) execute(ctx context.Context, r request, e executeRequest) executeReply {
	cell := k.cellOf(r, e.ExecuteRequest)
	defer k.revived.answered()
	if r.arrived.Before(k.abortBefore) {
		k.unasked(func() { k.engine.Skip(cell) })
		return executeReply{ExecuteReply: wire.ExecuteReply{Reply: wire.Reply{Status: "aborted"}, Count: k.count}}
	}
	ctx, interrupt := context.WithCancelCause(ctx)
	defer interrupt(nil)
	k.begin(interrupt, false)
	defer k.end()

	if !e.Silent && (e.StoreHistory == nil || *e.StoreHistory) {
		k.count++
		k.history = append(k.history[max(len(k.history)-mostHistory+1, 0):], pastCell{count: k.count, code: e.Code})
	}
	if !e.Silent {
		publish(k, r.Message, "execute_input", wire.ExecuteInput{Code: e.Code, Count: k.count})
	}
	out := executeReply{ExecuteReply: wire.ExecuteReply{Count: k.count}}
	if k.unready != nil {
		out.Reply = failed(k.unready)
	} else {
		cell.Count = k.count
		out.Failure = k.engine.Execute(ctx, cell)
	}
	if out.Failure == nil {
		out.Reply, out.Payload, out.Expressions = ok, []wire.Empty{}, k.evaluate(ctx, e.Expressions)
		return out
	}
	if out.Status = "error"; !e.Silent {
		publish(k, r.Message, "error", out.Failure)
		if e.StopOnError == nil || *e.StopOnError {
			k.abortBefore = time.Now()
		}
	}
	return out
}

// A frontend is the client of one execute request.
type frontend struct {
	kernel  *kernel
	request request
	execute wire.ExecuteRequest
}

func (f frontend) Stream(s wire.Stream) {
	if !f.execute.Silent {
		publish(f.kernel, f.request.Message, "stream", s)
	}
}

func (f frontend) Display(d wire.Display, update bool) {
	kind := "display_data"
	if update {
		kind = "update_display_data"
	}
	if !f.execute.Silent {
		publish(f.kernel, f.request.Message, kind, d)
	}
}

func (f frontend) Result(d wire.Display, count int) {
	if !f.execute.Silent {
		if f.execute.StoreHistory == nil || *f.execute.StoreHistory {
			f.kernel.remember(count, d.Data)
		}
		publish(f.kernel, f.request.Message, "execute_result", struct {
			Count    int         `json:"execution_count"`
			Data     wire.Bundle `json:"data"`
			Metadata wire.Bundle `json:"metadata"`
		}{count, d.Data, d.Metadata})
	}
}

func (f frontend) Clear() {
	publish(f.kernel, f.request.Message, "clear_output", struct {
		Wait bool `json:"wait"`
	}{})
}

func (f frontend) Fail(failure *wire.Failure) { publish(f.kernel, f.request.Message, "error", failure) }

func (f frontend) Busy(busy bool) {
	state := "idle"
	if busy {
		state = "busy"
	}
	publish(f.kernel, f.request.Message, "status", wire.Status{State: state})
}

func (f frontend) Input(ctx context.Context, prompt wire.InputRequest) (string, error) {
	if !f.execute.AllowStdin {
		return "", errors.New("nobody is there to give any")
	}
	k := f.kernel
	select {
	case <-k.answers: // to a prompt that was given up
	default:
	}
	if err := send(k, f.request, k.stdin, "input_request", prompt); err != nil {
		return "", err
	}
	select {
	case answer := <-k.answers:
		return answer, nil
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (k *kernel) takeAnswer(r request) {
	if answer, err := wire.Content[wire.InputReply](r.Message); err == nil && r.Header.Type == "input_reply" {
		select {
		case k.answers <- answer.Value:
		default:
		}
	}
}
