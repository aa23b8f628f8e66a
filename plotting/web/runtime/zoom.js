// Zoom and pan for a flat panel, by mouse, touch and keyboard.
const ZOOM_HELP = 'Drag to zoom, Shift-drag to pan, double-click to reset. Keys: + − 0 and the arrows.';

// zoomTo shows the rectangle between two corners, given in pixels.
function zoomTo(panel, x0, y0, x1, y1) {
  const {spec, frame} = panel;
  const window = (axis, a, b) => {
    const warp = axis.log ? Math.log : v => v;
    const [least, most] = limits(axis).map(v => warp(v));
    const [low, high] = [warp(a), warp(b)].sort((u, v) => u - v);
    if (high - low >= 0.999 * (most - least)) return undefined;
    const span = Math.max(high - low, 1e-6 * (most - least));
    const start = clamp(low, least, most - span);
    return [start, start + span].map(v => axis.log ? Math.exp(v) : v);
  };
  panel.figure.zoom(panel, {
    x: window(spec.x, frame.xAt(x0), frame.xAt(x1)),
    y: panel.zoomsY ? window(spec.y, frame.yAt(y0), frame.yAt(y1)) : undefined,
  });
}

// zoomBy scales the view about a point, and then shifts it by some pixels.
function zoomBy(panel, factor, {x, y, dx = 0, dy = 0} = {}) {
  const {box} = panel.frame;
  [x, y] = [x ?? box.x + box.width / 2, y ?? box.y + box.height / 2];
  const moved = (edge, centre, shift) => centre + (edge - centre) * factor + shift;
  zoomTo(panel, moved(box.x, x, dx), moved(box.y, y, dy), moved(box.x + box.width, x, dx), moved(box.y + box.height, y, dy));
}

function listenForZoom(panel) {
  const {host} = panel;
  const selection = Object.assign(element('div', 'nl-over nl-box', host), {hidden: true});
  const at = e => {
    const r = host.getBoundingClientRect();
    return {x: e.clientX - r.left, y: e.clientY - r.top};
  };
  let drag = null;
  const corners = ({x, y}) => {
    const {box} = panel.frame;
    [x, y] = [clamp(x, box.x, box.x + box.width), clamp(y, box.y, box.y + box.height)];
    if (panel.spec.equal) y = drag.y + Math.sign(y - drag.y || 1) * Math.abs(x - drag.x) * box.height / box.width;
    const [top, bottom] = panel.zoomsY && Math.abs(y - drag.y) > 8 ? [Math.min(y, drag.y), Math.max(y, drag.y)] : [box.y, box.y + box.height];
    return [Math.min(x, drag.x), top, Math.max(x, drag.x), bottom];
  };
  host.addEventListener('pointerdown', e => {
    const p = at(e);
    if (e.button !== 0 || e.target.closest('button') || !panel.frame?.holds(p.x, p.y)) return;
    drag = {...p, pans: e.shiftKey || e.pointerType === 'touch'};
    host.setPointerCapture(e.pointerId);
  });
  host.addEventListener('pointermove', e => {
    const p = at(e);
    if (!drag) return panel.frame && panel.point(p.x, p.y);
    showTip(panel, null);
    if (drag.pans) {
      zoomBy(panel, 1, {dx: drag.x - p.x, dy: drag.y - p.y});
      return Object.assign(drag, p);
    }
    const [x0, y0, x1, y1] = corners(p);
    place(selection, x0, y0, x1 - x0, y1 - y0);
  });
  const release = e => {
    const p = at(e);
    if (e.type === 'pointerup' && drag) {
      if (!drag.pans && Math.abs(p.x - drag.x) > 5) zoomTo(panel, ...corners(p));
      else panel.point(p.x, p.y);
      host.focus({preventScroll: true});
    }
    [drag, selection.hidden] = [null, true];
  };
  host.addEventListener('pointerup', release);
  host.addEventListener('pointercancel', release);
  host.addEventListener('dblclick', e => e.target.closest('button') || panel.reset());
  host.addEventListener('wheel', e => {
    const p = at(e);
    if (!takesWheel(host, e) || !panel.frame?.holds(p.x, p.y)) return;
    e.preventDefault();
    zoomBy(panel, Math.exp(clamp(e.deltaY, -100, 100) / 300), p);
  }, {passive: false});
}

// The wheel scrolls the page, unless Ctrl is down or the panel has been clicked.
const takesWheel = (host, e) => e.ctrlKey || e.metaKey || document.activeElement === host;

function listenForKeys(panel) {
  panel.host.addEventListener('keydown', e => {
    const [dx, dy, factor] = {
      ArrowLeft: [-1, 0, 1], ArrowRight: [1, 0, 1], ArrowUp: [0, -1, 1], ArrowDown: [0, 1, 1], '+': [0, 0, 0.6], '=': [0, 0, 0.6], '-': [0, 0, 1 / 0.6], 0: [0, 0, 0],
    }[e.key] ?? [];
    if (e.target !== panel.host || factor === undefined || e.ctrlKey || e.metaKey || e.altKey) return;
    e.preventDefault();
    e.stopPropagation();
    if (factor) panel.nudge(factor, dx, dy);
    else panel.reset();
  });
}
