// A terrain in 3D. It is drawn without WebGL, which remote desktops and clusters often lack.

class Viewer {
  constructor(id) {
    this.canvas = html("canvas", {
      id, width: 880, height: 480, tabindex: 0, role: "img",
      "aria-label": "The terrain in 3D; the arrow keys turn it",
      pointerdown: (event) => this.grab(event),
      pointermove: (event) => this.drag(event),
      keydown: (event) => this.press(event),
    });
    this.image = new ImageData(this.canvas.width, this.canvas.height);
    this.nearness = new Float32Array(this.canvas.width * this.canvas.height);
    [this.heading, this.tilt, this.zoom] = [0.6, 0.58, 1];
  }

  show(heights, picture) {
    const [low, high] = usualRange(heights.values);
    this.levels = heights.values.map((value) => clamp((value - low) / (high - low) || 0, 0, 1));
    [this.heights, this.picture] = [heights, picture];
    this.aspect = aspectOf(heights);
    this.draw();
  }

  grab(event) {
    this.canvas.setPointerCapture(event.pointerId);
    this.held = event;
  }

  drag(event) {
    if (!this.held || !(event.buttons & 1)) return;
    this.turn(event.clientX - this.held.clientX, event.clientY - this.held.clientY);
    this.held = event;
  }

  press(event) {
    const step = { ArrowLeft: [-9, 0], ArrowRight: [9, 0], ArrowUp: [0, -9], ArrowDown: [0, 9] };
    const factor = { "+": 1.15, "=": 1.15, "-": 1 / 1.15 }[event.key];
    if (event.ctrlKey || event.metaKey || (!step[event.key] && !factor)) return;
    event.preventDefault();
    this.zoom = clamp(this.zoom * (factor ?? 1), 0.5, 5);
    this.turn(...(step[event.key] ?? [0, 0]));
  }

  turn(right, down) {
    this.heading -= right / 150;
    this.tilt = clamp(this.tilt + down / 200, 0.1, Math.PI / 2);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  /** For each cell: its place on the screen, and how near it is. */
  project() {
    const { rows, columns } = this.heights;
    const { width, height } = this.canvas;
    const [cos, sin] = [Math.cos(this.heading), Math.sin(this.heading)];
    const [level, rise] = [Math.cos(this.tilt), Math.sin(this.tilt)];
    const [wide, deep] = [Math.min(1, 1 / this.aspect), Math.min(1, this.aspect)];
    const places = new Float32Array(3 * rows * columns);
    this.levels.forEach((altitude, i) => {
      const x = ((i % columns) / (columns - 1) - 0.5) * wide;
      const y = (Math.floor(i / columns) / (rows - 1) - 0.5) * deep;
      const z = (altitude - 0.5) * 0.18;
      const [across, towards] = [x * cos - y * sin, x * sin + y * cos];
      const nearness = 1 / (3 - towards * level - z * rise);
      const scale = 3.1 * height * this.zoom * nearness;
      places[3 * i] = width / 2 + across * scale;
      places[3 * i + 1] = height * 0.46 + (towards * rise - z * level) * scale;
      places[3 * i + 2] = nearness;
    });
    return places;
  }

  /** Gives pixel `i` the picture's colour at a place in cells. The picture may be finer. */
  paint(i, column, row) {
    const { rows, columns, pixels } = this.picture;
    const scale = columns / this.heights.columns;
    const x = clamp((column + 0.5) * scale - 0.5, 0, columns - 1.001);
    const y = clamp((row + 0.5) * scale - 0.5, 0, rows - 1.001);
    const right = x % 1, down = y % 1, first = 4 * ((y | 0) * columns + (x | 0));
    for (let k = 0; k < 4; ++k) {
      const above = first + k, below = above + 4 * columns;
      this.image.data[4 * i + k] =
        (1 - down) * ((1 - right) * pixels[above] + right * pixels[above + 4]) +
        down * ((1 - right) * pixels[below] + right * pixels[below + 4]);
    }
  }

  /** Fills the triangle between three cells where nothing nearer is drawn. */
  triangle(places, a, b, c) {
    const { width, height } = this.image;
    const { columns } = this.heights;
    const rowOfA = (a / columns) | 0, rowOfB = (b / columns) | 0, rowOfC = (c / columns) | 0;
    const ax = places[3 * a], bx = places[3 * b], cx = places[3 * c];
    const ay = places[3 * a + 1], by = places[3 * b + 1], cy = places[3 * c + 1];
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    if (!area) return;
    const left = Math.max(0, Math.ceil(Math.min(ax, bx, cx)));
    const right = Math.min(width - 1, Math.max(ax, bx, cx));
    const bottom = Math.min(height - 1, Math.max(ay, by, cy));
    for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y <= bottom; ++y) {
      for (let x = left; x <= right; ++x) {
        const ofB = ((x - ax) * (cy - ay) - (cx - ax) * (y - ay)) / area;
        const ofC = ((bx - ax) * (y - ay) - (x - ax) * (by - ay)) / area;
        const ofA = 1 - ofB - ofC;
        if (Math.min(ofA, ofB, ofC) < -1e-6) continue;
        const near = ofA * places[3 * a + 2] + ofB * places[3 * b + 2] + ofC * places[3 * c + 2];
        const i = y * width + x;
        if (near <= this.nearness[i]) continue;
        this.nearness[i] = near;
        this.paint(i, ofA * (a % columns) + ofB * (b % columns) + ofC * (c % columns),
          ofA * rowOfA + ofB * rowOfB + ofC * rowOfC);
      }
    }
  }

  draw() {
    const { rows, columns } = this.heights;
    const places = this.project();
    this.image.data.fill(0);
    this.nearness.fill(0);
    for (let row = 0; row + 1 < rows; ++row) {
      for (let i = row * columns; i + 1 < (row + 1) * columns; ++i) {
        this.triangle(places, i, i + 1, i + columns);
        this.triangle(places, i + 1, i + columns + 1, i + columns);
      }
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
  }
}
