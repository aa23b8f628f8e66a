/* global MathJax */
/* exported typeset */

// typeset takes formulas, each {tex, display, problem}, in the order of their document, and returns their markup and its style sheet.
// It passes over one that has a problem already, and tells begins the number of each that it turns to.
// It runs in the command, where there is no page. The packages are JupyterLab's.
function typeset(formulas, begins) {
  const parts = MathJax._;
  const adaptor = parts.adaptors.liteAdaptor.liteAdaptor();
  const handler = new parts.handlers.html.HTMLHandler.HTMLHandler(adaptor);
  parts.mathjax.mathjax.handlers.register(parts.a11y['assistive-mml'].AssistiveMmlHandler(parts.ui.safe.SafeHandler.SafeHandler(handler)));

  // These two would hide a mistake from us, by printing it.
  const lenient = ['noerrors', 'noundefined'];
  const input = new parts.input.tex_ts.TeX({
    packages: parts.input.tex.AllPackages.AllPackages.filter(name => !lenient.includes(name)).concat('configmacros'),
    macros: {require: ['', 1]}, // every package is there already
    tags: 'ams',
    formatError: (_, error) => { throw error; },
  });
  const output = new parts.output.chtml_ts.CHTML({font: new parts.output.chtml.fonts.tex_ts.TeXFont({fontURL: 'fonts'})});
  const page = parts.mathjax.mathjax.document('', {InputJax: input, OutputJax: output});

  const results = Array.from(formulas, ({problem}) => ({markup: '', problem, missing: []}));
  const items = Array.from(formulas, ({tex, display}) => new page.options.MathItem(tex, input, display));
  const each = step => items.forEach((item, i) => {
    begins(i);
    try {
      if (!results[i].problem) step(item, results[i]);
    } catch (error) {
      results[i].problem = error.message || String(error);
    }
  });
  const {STATE} = parts.core.MathItem;
  each(item => {
    item.start.node = adaptor.body(page.document);
    item.setMetrics(16, 8, 660, 1e6, 1);
    item.compile(page);
  });
  each((item, result) => {
    const again = item.inputData.recompile; // it refers to a label that had not yet been seen
    if (again) {
      item.state(again.state);
      item.inputData = {recompile: again};
      item.compile(page);
    }
    for (const [, label] of item.math.matchAll(/\\(?:eq)?ref\s*\{([^{}#]*)\}/g)) {
      if (!input.parseOptions.tags.allLabels[label]) result.missing.push(label);
    }
    item.convert(page, STATE.LAST);
    result.markup = adaptor.outerHTML(item.typesetRoot);
  });
  return {results, style: adaptor.textContent(output.styleSheet(page))};
}
