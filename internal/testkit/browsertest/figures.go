package browsertest

import (
	"fmt"
	"strconv"
)

// inspect scrolls to each figure, waits for it, and lists what is wrong. A chart
// counts as drawn when its pixels are of several colours.
const inspect = `(async () => {
  const pause = () => new Promise(resolve => setTimeout(resolve, 30));
  const inked = holder => {
    const copy = Object.assign(document.createElement('canvas'), {width: 300, height: 200}).getContext('2d');
    for (const picture of holder.querySelectorAll('canvas, img')) copy.drawImage(picture, 0, 0, 300, 200);
    return new Set(new Uint32Array(copy.getImageData(0, 0, 300, 200).data.buffer)).size > 3;
  };
  const problems = [];
  const nodes = [...document.querySelectorAll('.nl-figure')];
  for (const [i, node] of nodes.entries()) {
    if (node.querySelector('.nl-stage > table')) continue;
    node.scrollIntoView({block: 'center', behavior: 'instant'});
    for (let n = 0; n < 2000 && !node.dataset.state; n++) await pause();
    const name = 'figure ' + (i + 1) + ' (' + node.querySelector('figcaption').textContent.slice(0, 60) + ')';
    if (node.dataset.state !== 'drawn') problems.push(name + ' is ' + (node.dataset.state ?? 'not drawn') + ': ' + node.querySelector('.nl-stage').textContent);
    const panels = [...node.querySelectorAll('.nl-panel')];
    if (!panels.length) problems.push(name + ' is empty');
    for (const panel of panels) {
      for (let n = 0; n < 300 && !inked(panel); n++) await pause();
      if (!inked(panel)) problems.push(name + ' has a blank panel');
    }
  }
  return {count: nodes.length, problems};
})()`

// Figures fails the test unless every figure on the page is drawn, and returns their number.
func (tab *Tab) Figures() int {
	tab.t.Helper()
	found := Eval[struct {
		Count    int      `json:"count"`
		Problems []string `json:"problems"`
	}](tab, inspect)
	for _, problem := range found.Problems {
		tab.t.Error(problem)
	}
	return found.Count
}

// Move sets a control of the page's nth live experiment, as a reader would, and
// waits for the answer. It returns the error that the page then shows, if any.
func (tab *Tab) Move(n int, control, value string) string {
	tab.t.Helper()
	return Eval[string](tab, fmt.Sprintf(`new Promise(resolve => {
  const node = document.querySelectorAll('[data-live]')[%d];
  node.scrollIntoView({behavior: 'instant'});
  node.addEventListener('neurolab-live', e => e.detail.ready || resolve(e.detail.error ?? ''));
  const input = node.querySelector('[data-name=%s] :is(input, select)');
  if (input.type === 'checkbox') input.checked = %s === 'true';
  else input.value = %[3]s;
  input.dispatchEvent(new Event('input'));
})`, n, control, strconv.Quote(value)))
}

// Series returns the y values that the nth live experiment shows in its first series.
func (tab *Tab) Series(n int) []float64 {
	tab.t.Helper()
	return Eval[[]float64](tab, fmt.Sprintf(`neurolabV1.figureOf(document.querySelectorAll('[data-live]')[%d]).spec.panels[0].series[0].y`, n))
}
