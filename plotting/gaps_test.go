package plotting_test

import (
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/plotting"
)

// ownCharts have v wherever go-echarts can hold a number: in an interface, a list, a map, or a field of its own type.
func ownCharts(v float64) []plotting.Chart {
	bar, line, scatter, radar, sankey := charts.NewBar(), charts.NewLine(), charts.NewScatter(), charts.NewRadar(), charts.NewSankey()
	bar.SetXAxis([]string{"a", "b", "c"}).AddSeries("s", []opts.BarData{{Value: 1}, {Name: "NaN", Value: v}, {Value: 3}})
	line.SetXAxis([]string{"a", "b", "c"}).AddSeries("s", []opts.LineData{{Value: 1}, {Value: &v}, {Value: 3}})
	line.SetGlobalOptions(charts.WithYAxisOpts(opts.YAxis{Max: v}))
	scatter.AddSeries("s", []opts.ScatterData{{Value: []float64{1, v}}, {Value: [2]any{2, float32(v)}}})
	scatter.AddDataset(opts.Dataset{Source: map[string][]float64{"x": {v, 1}}})
	radar.AddSeries("s", []opts.RadarData{{Value: []float32{1, float32(v)}}})
	sankey.AddSeries("s", []opts.SankeyNode{{Name: "a"}, {Name: "b"}}, []opts.SankeyLink{{Source: "a", Target: "b", Value: float32(v)}})
	return []plotting.Chart{bar, line, scatter, radar, sankey}
}

func TestAChartOfOnesOwnChangesOnlyWhereItHasNoNumber(t *testing.T) {
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for i, marked := range ownCharts(424242) {
			marked.Validate()
			text, err := json.Marshal(marked.JSON())
			if err != nil {
				t.Fatal(err)
			}
			d, err := plotting.FromChart(ownCharts(v)[i]).Drawing()
			if err != nil {
				t.Fatal(err)
			}
			var got, want any
			if json.Unmarshal(d.Charts[0], &got) != nil || json.Unmarshal([]byte(strings.ReplaceAll(string(text), "424242", "null")), &want) != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("with %g, the option is\n%s\nand with a number\n%s", v, d.Charts[0], text)
			}
		}
	}
}

func TestEChartsTakesThoseAsGaps(t *testing.T) {
	own := ownCharts(math.NaN())
	tab := browsertest.New(t)
	tab.Open(page(t, "", plotting.FromChart(own[0]), plotting.FromChart(own[1])))
	tab.Figures()
	got := browsertest.Eval[string](tab, `[...document.querySelectorAll('.nl-figure')]
		.map(node => neurolabV1.figureOf(node).panels[0].chart.getModel().getSeriesByIndex(0).getData().mapArray('y', y => y)).join(' ')`)
	if got != "1,NaN,3 1,NaN,3" || len(tab.Errors()) > 0 {
		t.Errorf("ECharts has the values %s, and the errors %q", got, tab.Errors())
	}
}
