// A live experiment's controls, and the Worker that runs its Go. plotting/live/worker.js is the other side.
const programs = new Map();

// program returns a slot for a cell's program, whose output may come before its figures or after.
function programSlot(id) {
  if (!programs.has(id)) {
    const slot = {};
    slot.found = new Promise(resolve => slot.provide = resolve);
    programs.set(id, slot);
  }
  return programs.get(id);
}

async function compileProgram(slot) {
  const {text, error} = await slot.found;
  if (error) throw new Error(error);
  if (!window.WebAssembly || !window.Worker) throw new Error('The controls do not work, because this browser cannot run WebAssembly in a Worker.');
  const bytes = await inflate(text);
  const split = bytes.indexOf(0);
  const script = URL.createObjectURL(new Blob([bytes.subarray(0, split)], {type: 'text/javascript'}));
  return {script, module: await WebAssembly.compile(bytes.subarray(split + 1))};
}

// After this long, a run gives way to a newer value, and can be stopped.
const PATIENCE = 1500;

class Live {
  constructor(figure) {
    const {node} = figure;
    Object.assign(this, {figure, status: node.querySelector('.nl-status'), stopper: node.querySelector('[data-action=stop]')});
    const group = node.querySelector('.nl-inputs');
    this.settings = group.dataset;
    this.controls = [...group.querySelectorAll('.nl-control')].map(label => ({...label.dataset, label, input: label.querySelector('input, select')}));
    for (const c of this.controls) {
      c.input.addEventListener('input', () => {
        c.touched = true;
        this.change();
      });
      c.label.querySelector('button')?.addEventListener('click', () => {
        c.input.value = Math.floor(Math.random() * 1e6);
        this.change();
      });
    }
    const actions = {reset: () => this.reset(), copy: () => this.copy(), stop: () => this.stop()};
    for (const b of node.querySelectorAll('[data-action]')) b.onclick = actions[b.dataset.action];
    this.restore();
    this.say('');
    const seen = new IntersectionObserver(entries => {
      if (!entries.some(e => e.isIntersecting)) return;
      seen.disconnect();
      this.start();
    });
    seen.observe(node);
  }

  // A slider that has not been moved stands for its exact first value, which may lie between its steps.
  static value(c) {
    if (c.kind === 'bool') return String(c.input.checked);
    return c.input.type === 'range' && !c.touched ? c.input.defaultValue : c.input.value;
  }

  say(text, isError = false) {
    this.status.textContent = text;
    this.status.classList.toggle('nl-error', isError);
  }

  showValues() {
    for (const c of this.controls) {
      const output = c.label.querySelector('output');
      if (!output) continue;
      output.textContent = formatNumber(Number(Live.value(c)), 8);
      c.input.ariaValueText = output.parentElement.textContent;
    }
  }

  restore() {
    for (const c of this.controls) {
      c.touched = false;
      if (c.kind === 'bool') c.input.checked = c.input.defaultChecked;
      else c.input.value = c.input.defaultValue ?? c.input.querySelector('[selected]').value;
    }
    this.showValues();
  }

  reset() {
    this.restore();
    this.change();
  }

  async copy() {
    const literal = (kind, v) => ({string: JSON.stringify(v), seed: `uint64(${v})`, float: /[.e]/.test(v) ? v : `${v}.0`})[kind] ?? v;
    const code = this.controls.map(c => `${c.name} := ${literal(c.kind, Live.value(c))}`).join('\n');
    const copied = await navigator.clipboard?.writeText(`${code}\n`).then(() => true, () => false);
    this.say(copied ? `Copied:\n${code}` : code);
  }

  change() {
    this.showValues();
    this.pending = this.controls.map(Live.value);
    if (this.busy && this.ready && performance.now() - this.busy > Math.max(PATIENCE, 3 * (this.usual ?? 0))) this.end();
    this.start();
    this.send();
  }

  async start() {
    if (this.worker || this.starting) return;
    this.starting = true;
    this.say('Starting…');
    try {
      const slot = programSlot(this.settings.program);
      const {script, module} = await (slot.compiled ??= compileProgram(slot));
      this.worker = new Worker(script);
      this.worker.onmessage = e => this.hear(e.data);
      this.worker.onerror = e => this.hear({ended: true, error: `The controls do not work here: ${e.message || 'the page does not allow a Worker'}.`});
      this.worker.postMessage({module, experiment: Number(this.settings.experiment), args: JSON.parse(this.settings.args)});
      this.begin();
    } catch (error) {
      this.say(error.message, true);
    }
    this.starting = false;
  }

  begin() {
    this.busy = performance.now();
    this.slow = setTimeout(() => {
      this.stopper.hidden = false;
      if (this.ready) this.say('Running…');
      if (this.ready && this.pending && PATIENCE > 3 * (this.usual ?? Infinity)) this.change();
    }, PATIENCE + 10);
  }

  // One run goes at a time. Values that come meanwhile replace one another.
  send() {
    if (!this.ready || this.busy || !this.pending) return;
    this.worker.postMessage(this.pending);
    this.pending = null;
    this.begin();
  }

  settle() {
    clearTimeout(this.slow);
    [this.busy, this.stopper.hidden] = [0, true];
  }

  async hear({ready, drawing, error, ended}) {
    if (drawing) this.usual = performance.now() - this.busy;
    clearTimeout(this.slow);
    if (ready) this.ready = true;
    try {
      if (drawing) await this.figure.update(JSON.parse(drawing));
    } catch (problem) {
      error = problem.message;
    }
    this.settle();
    this.say(error ?? '', Boolean(error));
    this.figure.node.dispatchEvent(new CustomEvent('neurolab-live', {bubbles: true, detail: {ready, error}}));
    const wasReady = this.ready;
    if (ended) this.end();
    if (ended && wasReady && this.pending) this.start();
    this.send();
  }

  end() {
    this.worker?.terminate();
    Object.assign(this, {worker: null, ready: false});
    this.settle();
  }

  stop() {
    this.end();
    this.pending = null;
    this.say('Stopped. The figure is from the last run that ended; move a control to run again.');
  }
}
