// A heat map is one picture under ECharts' axes, made anew for each zoom. spec/packed.go has its format.
class Raster {
  static async unpack(packed, scale) {
    const {rows, cols, levels, mirrored, predicted} = packed;
    const bytes = await inflate(packed.data, 'deflate');
    const height = rows * (packed.times?.length || 1);
    const codes = new (levels > 254 ? Uint16Array : Uint8Array)(height * cols);
    const high = bytes.length / 2;
    for (let i = 0, n = 0; i < height; i++) {
      for (let j = mirrored ? i : 0; j < cols; j++, n++) {
        const k = i * cols + j;
        let code = levels > 254 ? bytes[n] | bytes[high + n] << 8 : bytes[n];
        if (predicted && i > 0 && j > 0) code += codes[k - 1] + codes[k - cols] - codes[k - cols - 1];
        codes[k] = code;
        if (mirrored) codes[j * cols + i] = code;
      }
    }
    return Object.assign(new Raster(), packed, {codes, scale, frame: 0, canvas: document.createElement('canvas')});
  }

  value(code) {
    return code > this.levels ? NaN : this.range.min + (this.range.max - this.range.min) * code / this.levels;
  }

  // cell returns the centre and value of the cell at a point, or null outside.
  cell(x, y) {
    const [width, height] = [(this.x.max - this.x.min) / this.cols, (this.y.max - this.y.min) / this.rows];
    const [j, i] = [Math.floor((x - this.x.min) / width), Math.floor((y - this.y.min) / height)];
    if (!(i >= 0 && i < this.rows && j >= 0 && j < this.cols)) return null;
    const value = this.value(this.codes[(this.frame * this.rows + i) * this.cols + j]);
    return {x: this.x.min + (j + 0.5) * width, y: this.y.min + (i + 0.5) * height, value};
  }

  palette() {
    const count = Math.min(Math.max(this.levels, 255), 4095);
    const bytes = new Uint8Array(4 * (count + 1));
    for (let i = 0; i <= count; i++) bytes.set([...colourOf(this.scale, this.value(i * this.levels / count)), 255], 4 * i);
    return new Uint32Array(bytes.buffer);
  }

  // paint gives each pixel the mean of the cells under it, so that no thin line is skipped.
  paint(frame) {
    const ratio = Math.max(devicePixelRatio, 1);
    const [width, height] = [frame.box.width, frame.box.height].map(n => Math.max(Math.round(n * ratio), 1));
    const spans = (pixels, cells, edges, valueAt) => {
      const index = p => (valueAt(p / pixels) - edges.min) / (edges.max - edges.min) * cells;
      return Array.from({length: pixels}, (_, p) => {
        const [a, b] = [index(p), index(p + 1)].sort((u, v) => u - v);
        const middle = Math.floor((a + b) / 2);
        const [from, to] = b - a > 1 && !this.scale.classes ? [Math.round(a), Math.round(b)] : [middle, middle + 1];
        return [Math.max(from, 0), Math.min(to, cells)];
      });
    };
    const across = Int32Array.from(spans(width, this.cols, this.x, s => frame.xAt(frame.box.x + s * frame.box.width)).flat());
    const down = spans(height, this.rows, this.y, s => frame.yAt(frame.box.y + s * frame.box.height));
    const colours = this.colours ??= this.palette();
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const {codes, cols, levels} = this;
    const [first, stretch] = [this.frame * this.rows, (colours.length - 1) / levels];
    for (let y = 0; y < height; y++) {
      const [top, bottom] = down[y];
      for (let x = 0; x < width; x++) {
        let sum = 0, count = 0;
        for (let i = top; i < bottom; i++) {
          for (let row = (first + i) * cols, j = across[2 * x]; j < across[2 * x + 1]; j++) {
            const code = codes[row + j];
            if (code <= levels) sum += code, count++;
          }
        }
        if (count) pixels[y * width + x] = colours[Math.round(stretch * sum / count)];
      }
    }
    Object.assign(this.canvas, {width, height}).getContext('2d').putImageData(image, 0, 0);
    return {type: 'image', style: {image: this.canvas, ...frame.box}};
  }
}
