package cell_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/cell"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

func ExampleProgress() {
	ctx, sum := cell.Progress("summing"), 0
	for i := range 100 {
		sum += i
		cell.Check(sweep.Report(ctx, i+1, 100))
	}
	fmt.Println(sum)
	// Output: 4950
}

func TestABarShowsAndItsContextEndsOnInterrupt(t *testing.T) {
	k := kerneltest.Start(t)
	r := k.Try("%%\nctx := cell.Progress(`<b>`)\nfor ctx.Err() == nil { sweep.Report(ctx, 1, 4) }\nsweep.Report(ctx, 4, 4)\nfmt.Print(context.Cause(ctx))", func(m *wire.Message) {
		if m.Header.Type == "display_data" {
			if _, err := client.Send(k.Client, client.Control, "interrupt_request", wire.Empty{}); err != nil {
				t.Error(err)
			}
		}
	})
	if r.Stdout != "interrupted" || !strings.Contains(r.HTML(), "&lt;b&gt;: 25%") || r.Displays[len(r.Displays)-1]["text/html"] != "" {
		t.Errorf("got %+v", r)
	}
}

func TestNoticesAndClaimsStayText(t *testing.T) {
	r := kerneltest.Start(t).Run("%%\ns := `<i>`\ncell.Note(s)\ncell.Warn(s)\nclaims.Show(claims.New(s, s).Paper(s).Ours(1, `%s`, s).Test(true, s).Note(s))")
	if n := strings.Count(r.HTML(), "&lt;i&gt;"); n != 8 || strings.Contains(r.HTML(), "<i>") {
		t.Errorf("%d are escaped in %s", n, r.HTML())
	}
}
