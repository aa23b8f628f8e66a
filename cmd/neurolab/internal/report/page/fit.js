// Paper does not scroll. This fits what is wide to the page before it is printed, and lists on the root element what it could not.
(() => {
  const PAPER = '176mm'; // A4, less the margins in report.css
  const SLIGHTLY = 0.8, NOTABLY = 0.7, LEGIBLY = 0.5; // how far things may shrink
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const box = element => element.getBoundingClientRect();
  const misfits = [];
  const tell = (element, cause) => misfits.push({cell: Number(element.closest('[data-nl-cell]').dataset.nlCell), cause});

  // A script can measure only the screen, so the screen is made to look like paper.
  function actAsPaper() {
    for (const sheet of document.styleSheets) {
      for (const {media} of sheet.href ? [] : sheet.cssRules) {
        if (media?.mediaText === 'print') media.mediaText = 'all';
        else if (media?.mediaText?.startsWith('screen')) media.mediaText = 'not all';
      }
    }
    document.body.style.width = PAPER;
  }

  // room is the width from an element's left edge to the page's right one.
  const room = element => box(document.body).right - Math.max(box(element).left, 0);
  const needed = element => Math.max(box(element).width, element.scrollWidth * (element.currentCSSZoom ?? 1));
  const fits = element => needed(element) <= room(element) + 1;

  // shrink makes an element fit, unless it would have to be smaller than least. Text does not scale evenly, so it may take a few tries.
  function shrink(element, least) {
    let zoom = 1;
    for (let tries = 0; tries < 6 && !fits(element) && zoom >= least; tries++) {
      zoom *= 0.99 * room(element) / needed(element);
      element.style.zoom = Math.max(zoom, 0.01);
    }
    if (zoom < least) element.style.zoom = '';
    return fits(element);
  }

  // spans gives each cell of a table, row by row, the columns that it covers.
  function spans(table) {
    const busyUntil = [];
    return [...table.rows].flatMap((row, r) => {
      let column = 0;
      return [...row.cells].map(cell => {
        while (busyUntil[column] > r) column++;
        const from = column;
        for (; column < from + cell.colSpan; column++) busyUntil[column] = r + (cell.rowSpan || table.rows.length);
        return {cell, from, to: column};
      });
    });
  }

  // split sets a table as blocks of columns, one under another. Each repeats the first column, which names the rows.
  function split(table) {
    const cells = spans(table), widths = [];
    for (const {cell, from, to} of cells.toSorted((a, b) => (a.to - a.from) - (b.to - b.from))) {
      for (let c = from; c < to; c++) widths[c] ??= box(cell).width / (to - from);
    }
    const space = room(table) - 4, repeats = widths[0] < 0.4 * space, blocks = [];
    for (let from = repeats ? 1 : 0, to; from < widths.length; from = to) {
      let used = (repeats ? widths[0] : 0) + widths[from];
      for (to = from + 1; used + widths[to] <= space; to++) used += widths[to];
      blocks.push({from, to});
    }
    if (blocks.length < 2) return [table];
    const parts = blocks.map(block => {
      const part = table.cloneNode(true);
      for (const {cell, from, to} of spans(part)) {
        const covered = Math.max(Math.min(to, block.to) - Math.max(from, block.from), 0) + (repeats && from === 0 ? 1 : 0);
        if (covered > 0) cell.colSpan = covered;
        else cell.remove();
      }
      all(':scope > colgroup', part).forEach(group => group.remove());
      return part;
    });
    table.replaceWith(...parts);
    parts.slice(1).forEach((part, i) => {
      const {from, to} = blocks[i + 1];
      const textContent = `The table continues, with ${to - from > 1 ? `columns ${from + 1} to` : 'column'} ${to} of ${widths.length}.`;
      part.before(Object.assign(document.createElement('p'), {className: 'continued', textContent}));
    });
    return parts;
  }

  function fold(element) {
    for (const inner of [element, ...all('*', element)].filter(e => !e.closest('mjx-container, svg'))) {
      inner.style.setProperty('text-wrap-mode', 'wrap', 'important');
      inner.style.setProperty('overflow-wrap', 'anywhere', 'important');
    }
  }

  function fitTable(table) {
    if (fits(table)) return;
    table.style.width = table.style.minWidth = 'auto';
    if (shrink(table, SLIGHTLY)) return;
    all('td, th', table).filter(cell => cell.colSpan === 1 && box(cell).width > room(table) / 2).forEach(fold);
    if (shrink(table, SLIGHTLY)) return;
    for (const part of split(table)) {
      if (!shrink(part, SLIGHTLY)) fold(part);
      squeeze(part, 'a table');
    }
  }

  function fitFormula(formula) {
    const maths = formula.querySelector('mjx-container');
    if (!maths || shrink(maths, NOTABLY)) return;
    // It may break between its terms, unless it has rows, whose numbers would then stand beside the wrong ones.
    if (all('mjx-table mjx-mlabeledtr', maths).length < 2) {
      all('mjx-math, mjx-mlabeledtr > mjx-mtd', maths).forEach(line => { Object.assign(line.style, {whiteSpace: 'normal', lineHeight: 1.5}); });
      [maths, ...all('mjx-math > mjx-mtable, mjx-math > mjx-mtable > mjx-table', maths)].forEach(part => { part.style.minWidth = ''; });
      all('mjx-labels', maths).forEach(labels => { labels.style.width = '100%'; });
    }
    squeeze(maths, `the formula "${formula.dataset.tex.trim().replace(/\s+/g, ' ').slice(0, 40)}…"`);
  }

  // Columns of plain text are scrambled by folding, so it is better to shrink them a little.
  function fitPrinted(pre) {
    pre.style.whiteSpace = 'pre';
    if (!shrink(pre, SLIGHTLY)) pre.style.whiteSpace = '';
  }

  // squeeze is the last resort: it keeps everything, however small.
  function squeeze(element, name) {
    if (shrink(element, LEGIBLY)) return;
    tell(element, shrink(element, 0) ? `${name} is so wide that it is printed very small` : `${name} is too wide for the paper, and is cut off`);
  }

  // unscroll lets an element that scrolls show all that it holds.
  function unscroll(element) {
    const hides = element.scrollHeight > element.clientHeight + 1 || element.scrollWidth > element.clientWidth + 1;
    if (!hides || element.closest('mjx-container, svg')) return;
    const {overflow} = getComputedStyle(element);
    if (/auto|scroll/.test(overflow) || /hidden|clip/.test(overflow) && element.clientHeight > 1 && element.innerText.trim()) {
      for (const [name, value] of [['overflow', 'visible'], ['height', 'auto'], ['max-height', 'none'], ['overflow-wrap', 'anywhere']]) {
        element.style.setProperty(name, value, 'important');
      }
      if (element.matches('textarea')) element.style.fieldSizing = 'content';
    }
  }

  actAsPaper();
  addEventListener('load', async () => {
    all('main details:not(.code)').forEach(details => { details.open = true; });
    box(document.body); // fonts are asked for only when text is laid out
    await document.fonts.ready;
    all(':is(.output, .prose) *').reverse().forEach(unscroll);
    all('[data-nl-cell] table:not(table table)').forEach(fitTable);
    all('[data-nl-cell] .maths:not(table *)').forEach(fitFormula);
    all('pre.printed').forEach(fitPrinted);
    for (const part of all('[data-nl-cell] > *').filter(part => !fits(part))) {
      if (!shrink(part, SLIGHTLY)) fold(part);
      squeeze(part, 'something in it');
    }
    document.documentElement.dataset.misfits = JSON.stringify(misfits);
  });
})();
