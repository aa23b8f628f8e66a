// The scrubber: one moment that all of a figure's panels show.
class Clock {
  constructor(figure) {
    this.figure = figure;
    this.bar = Object.assign(document.createElement('div'), {className: 'nl-clock'});
    figure.stage.after(this.bar);
    this.toggle = button(this.bar, 'Play', 'Play or pause', () => this.playing ? this.pause() : this.play());
    this.slider = Object.assign(element('input', '', this.bar), {type: 'range', min: 0, step: 1});
    this.reading = element('output', '', this.bar);
    this.slider.oninput = () => {
      this.pause();
      this.set(this.spec.range.min + this.slider.value * this.spec.step);
    };
  }

  load(spec) {
    this.spec = spec;
    Object.assign(this.slider, {max: Math.round((spec.range.max - spec.range.min) / spec.step), ariaLabel: spec.label});
    this.show(this.moved ? this.figure.time : spec.at);
  }

  show(time, second) {
    const {range, step, label} = this.spec;
    const index = t => Math.round((clamp(t, range.min, range.max) - range.min) / step);
    // The nudge keeps a time that was rounded for the page from falling just short of its frame.
    const snapped = t => Math.min(range.min + (index(t) + 1e-3) * step, range.max);
    Object.assign(this.figure, {time: snapped(time), second: second === undefined ? undefined : snapped(second)});
    this.slider.value = index(time);
    const shown = range.min + index(time) * step;
    this.reading.textContent = this.slider.ariaValueText = `${label}: ${formatNumber(Math.abs(shown) < 1e-3 * step ? 0 : shown, 6)}`;
  }

  set(time, second) {
    this.moved = true;
    this.show(time, second);
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      for (const panel of this.figure.panels) panel.tick();
    });
  }

  point(time, second) { if (!this.playing) this.set(time, second); }

  play() {
    const {range, step} = this.spec;
    const span = range.max - range.min;
    const seconds = clamp(span / step / 12, 2, 15);
    const from = this.figure.time >= range.max - step / 2 ? range.min : this.figure.time;
    const start = performance.now();
    this.toggle.textContent = 'Pause';
    const advance = () => {
      const time = from + span * (performance.now() - start) / 1000 / seconds;
      this.playing = requestAnimationFrame(advance);
      this.set(time);
      if (time >= range.max || !this.bar.isConnected) this.pause();
    };
    advance();
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.toggle.textContent = 'Play';
  }
}
