// Scales, axes and legends. A plot is styled by attributes, so that it looks the same when saved.

// After Okabe and Ito. Dashes and shapes tell series apart without colour.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#333333"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3", "4 4", "12 3", "1 2"];
const MARKS = [
  "m-2.4 0a2.4 2.4 0 1 0 4.8 0a2.4 2.4 0 1 0-4.8 0",
  "m-2.1-2.1h4.2v4.2h-4.2z",
  "m0-3l2.8 5h-5.6z",
  "m0-3l3 3-3 3-3-3z",
  "m0 3l2.8-5h-5.6z",
];
const PLOT_WIDTH = 420;

/** From a share between 0 and 1 to [red, green, blue]. */
function ramp(...stops) {
  return (share) => {
    const place = clamp(share || 0, 0, 1) * (stops.length - 1);
    const i = Math.min(Math.floor(place), stops.length - 2);
    return stops[i].map((channel, k) => channel + (stops[i + 1][k] - channel) * (place - i));
  };
}
const RISING = ramp([25, 30, 90], [30, 110, 150], [90, 180, 140], [250, 232, 90]);
const DIVERGING = ramp([20, 85, 160], [247, 247, 247], [190, 85, 5]);
const rgb = (channels) => `rgb(${channels.map(Math.round)})`;

/** `share` maps a value to 0...1; a tick is [value, text]. */
function linearScale(values, { whole = false, tight = false } = {}) {
  let [low, high] = extent(values);
  if (high - low <= Math.max(Math.abs(high) * 1e-12, 1e-300)) {
    const margin = Math.abs(high) > 1e-290 ? Math.abs(high) / 10 : 1;
    [low, high] = [low - margin, high + margin];
  }
  const rough = Math.max(high / 5.5 - low / 5.5, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  if (!tight) [low, high] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  const first = Math.ceil(low / step - 1e-9);
  const ticks = Array.from({ length: 12 }, (_, i) => (first + i) * step)
    .filter((value) => value <= high + step * 1e-9)
    .map((value) => [value, figure(value, 13)]);
  return { ticks, share: (value) => (value - low) / (high - low) };
}

/** Zero gets a place of its own, below the smallest value. */
function logScale(values) {
  const [least, most] = extent(values.filter((value) => value > 0).map(Math.log10));
  const high = Math.max(Math.ceil(most), Math.floor(least) + 1);
  const step = Math.ceil((high - Math.floor(least)) / 6);
  const ticks = [];
  let low = high + step;
  while (low > least) {
    low -= step;
    ticks.push([10 ** low, figure(10 ** low)]);
  }
  if (values.includes(0)) {
    low -= step;
    ticks.push([0, "0"]);
  }
  return { ticks, share: (value) => (Math.max(Math.log10(value), low) - low) / (high - low) };
}

/** `kind` is "linear", "log", or "auto": a logarithm if the values span several decades. */
function scaleFor(values, kind) {
  const [least, most] = extent(values.filter((value) => value > 0));
  const wantsLog = kind === "log" || (kind === "auto" && least > 0 && most > 300 * least);
  const allowsLog = extent(values)[0] >= 0 && values.some((value) => value > 0);
  return wantsLog && allowsLog ? logScale(values) : linearScale(values);
}

const label = (x, y, text, attributes = {}) => svg("text", { x, y, ...attributes }, text);
const tooltip = (text) => svg("title", {}, text);
const segment = (x1, y1, x2, y2, attributes) => svg("line", { x1, y1, x2, y2, ...attributes });

/** Axes with their grid and labels. `y` may be null, for rows that the caller labels. */
class Plot {
  constructor({ title, x, xLabel, y, yLabel, left = 0, right = 22, height = 220 }) {
    const widestTick = Math.max(0, ...(y?.ticks ?? []).map(([, text]) => text.length));
    this.left = left || 34 + 6.5 * widestTick;
    this.right = PLOT_WIDTH - right;
    this.top = 36;
    this.bottom = this.top + height;
    this.end = this.bottom + 44;
    this.title = title;
    this.x = (value) => +(this.left + x.share(value) * (this.right - this.left)).toFixed(2);
    this.y = (value) => +(this.bottom - y.share(value) * height).toFixed(2);
    this.root = svg("svg", {
      role: "img", "font-family": "Helvetica, Arial, sans-serif", "font-size": 11, fill: "#1d2733",
    });
    this.add(
      tooltip(title),
      svg("rect", { width: "100%", height: "100%", fill: "#fff" }),
      label(10, 18, shorten(title, 46), { "font-size": 13, "font-weight": "bold" }));
    this.drawXAxis(x, xLabel);
    if (y) this.drawYAxis(y, yLabel);
  }

  add(...nodes) {
    filled(this.root, {}, nodes);
  }

  drawXAxis({ ticks }, text) {
    const needed = 7 * ticks.reduce((sum, tick) => sum + tick[1].length + 1, 0);
    const every = Math.ceil(needed / (this.right - this.left));
    const centred = { "text-anchor": "middle" };
    ticks.forEach(([value, tick], i) => this.add(
      segment(this.x(value), this.top, this.x(value), this.bottom, { stroke: "#e9ecf0" }),
      i % every === 0 && label(this.x(value), this.bottom + 15, tick, centred)));
    this.add(
      segment(this.left, this.bottom, this.right, this.bottom, { stroke: "#5a6776" }),
      label((this.left + this.right) / 2, this.bottom + 33, text, { ...centred, class: "axis" }));
  }

  drawYAxis({ ticks }, text) {
    for (const [value, tick] of ticks) {
      const y = this.y(value);
      this.add(
        y < this.bottom && segment(this.left, y, this.right, y, { stroke: "#e9ecf0" }),
        label(this.left - 6, y + 4, tick, { "text-anchor": "end" }));
    }
    const upright = { "text-anchor": "middle", transform: "rotate(-90)", class: "axis" };
    this.add(
      segment(this.left, this.top, this.left, this.bottom, { stroke: "#5a6776" }),
      label(-(this.top + this.bottom) / 2, 17, text, upright));
  }

  /** `swatch(i, x, y)` draws the sign of the i-th series. */
  legend(names, swatch) {
    let x = 14;
    names.forEach((name, i) => {
      const text = shorten(name, 60);
      const width = 42 + 6 * text.length;
      if (x > 14 && x + width > PLOT_WIDTH) [x, this.end] = [14, this.end + 16];
      this.add(swatch(i, x + 12, this.end + 6), label(x + 29, this.end + 10, text));
      x += width;
    });
    this.end += 20;
  }

  /** Points are [x, y]. */
  dots(points, series) {
    const finite = points.filter((point) => point.every(Number.isFinite));
    this.add(marks(finite.map(([x, y]) => [this.x(x), this.y(y)]), series));
  }

  card() {
    filled(this.root, { viewBox: `0 0 ${PLOT_WIDTH} ${this.end}` }, []);
    const save = html("button", { click: () => this.save() }, "Save SVG");
    return html("figure", { class: "card plot" }, this.root, save);
  }

  save() {
    const copy = filled(this.root.cloneNode(true), { width: PLOT_WIDTH, height: this.end }, []);
    // XML has no way to write control characters, which a label might hold.
    const text = new XMLSerializer().serializeToString(copy).replace(/[\0-\x1f]/g, " ");
    saveSvg(text, this.title);
  }
}

function saveSvg(text, title) {
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  const download = `${`${data.name} ${title}`.replace(/[^\p{L}\p{N}]+/gu, "-")}.svg`;
  html("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function marks(places, series) {
  const d = places.map(([x, y]) => `M${x} ${y}${MARKS[series % MARKS.length]}`).join("");
  return svg("path", { d, fill: COLOURS[series], "fill-opacity": 0.75, class: "dots" });
}
