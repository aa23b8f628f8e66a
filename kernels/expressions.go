package kernels

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/internal/engine"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// An executeRequest has, by name, the expressions that a client wants evaluated after the cell.
type executeRequest struct {
	wire.ExecuteRequest
	Expressions map[string]string `json:"user_expressions"`
}

type executeReply struct {
	wire.ExecuteReply
	Expressions map[string]evaluated `json:"user_expressions,omitzero"`
}

type evaluated struct {
	wire.Reply
	Data     wire.Bundle `json:"data,omitzero"`
	Metadata wire.Bundle `json:"metadata,omitzero"`
}

// evaluate runs each expression as a plain cell that no page shows. One that fails harms neither the cell nor the others.
func (k *kernel) evaluate(ctx context.Context, expressions map[string]string) map[string]evaluated {
	all := map[string]evaluated{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		parsed, err := parser.ParseExpr(expressions[name])
		if err != nil {
			all[name] = evaluated{Reply: failed(fmt.Errorf("%q is not a Go expression: %w", expressions[name], err))}
			continue
		}
		front := &backstage{evaluated{Reply: ok, Data: wire.Bundle{}, Metadata: wire.Bundle{}}}
		// With the bracket, a ! at the start is Go's.
		if failure := k.engine.Execute(ctx, engine.Request{Code: "(" + expressions[name][parsed.Pos()-1:parsed.End()-1] + ")", Count: k.count, Front: front}); failure != nil {
			front.evaluated = evaluated{Reply: wire.Reply{Status: "error", Failure: failure}}
		}
		all[name] = front.evaluated
	}
	return all
}

// A backstage is a front end that keeps the last display, and shows nothing.
type backstage struct{ evaluated }

func (*backstage) Stream(wire.Stream) {}

func (b *backstage) Display(d wire.Display, _ bool) {
	if len(d.Metadata) == 0 { // the kernel's own notes have some
		b.Data = d.Data
	}
}

func (*backstage) Input(context.Context, wire.InputRequest) (string, error) {
	return "", errors.New("nobody is there to give any")
}
