// The table, the convergence curves, the box plots and the overlap analysis.

const SCALES = ["Scale", [["automatic", "auto"], ["linear", "linear"], ["logarithmic", "log"]]];

function tableSection() {
  const heading = (text) =>
    html("th", {}, text.split(/(?<=\.)/).map((part) => [part, html("wbr")]));
  const kinds = [["mean (standard error)", data.means], ["median [quartiles]", data.medians]];
  return withMenus([["Show", kinds]], ({ rows: [headings, ...rows], legend }) => [
    html("div", { class: "card sheet" }, html("table", {},
      html("thead", {}, html("tr", {}, headings.map(heading))),
      html("tbody", {}, rows.map((row) =>
        html("tr", {}, row.map((text) => html("td", {}, text))))))),
    remark(legend),
  ]);
}

/** Cases in groups that one plot can hold: by the first axis, where that makes good groups. */
function panelsOf(cases) {
  const byAxis = groupBy(cases, (one) => one.values[namingAxes[0]]);
  const splits = namingAxes.length > 1 && cases.length > 4 && byAxis.size <= cases.length / 2;
  const panels = [];
  for (const [value, group] of splits ? byAxis : [["", cases]]) {
    const size = Math.ceil(group.length / Math.ceil(group.length / COLOURS.length));
    for (let first = 0; first < group.length; first += size) {
      const members = group.slice(first, first + size);
      const names = members.map((one) => caseName(one, splits ? 1 : 0));
      panels.push({ title: splits ? settingName(namingAxes[0], value) : "", members, names });
    }
  }
  return panels;
}

function fitnessLabel(cases) {
  const ways = new Set(cases.map((one) => (one.maximize ? "higher" : "lower")));
  return `best fitness so far${ways.size === 1 ? ` (${[...ways][0]} is better)` : ""}`;
}

/** Points of [time, lower quartile, median, upper quartile]. Quantity 0 is the best fitness. */
function curveOf(one, quantity, clock) {
  const { times, best, others } = one.curves[clock];
  return times.map((time, i) => [time, ...[best, ...others][quantity][i]]);
}

const quantityName = (name) =>
  (name === "mean_size" ? "mean genome size" : name.replaceAll("_", " "));

/** The axes make room for all of `peers`, so that their plots can be compared. */
function curvePlot({ title, members, names }, peers, quantity, clock, scale) {
  const curves = members.map((one) => curveOf(one, quantity, clock));
  const all = peers.flatMap((one) => curveOf(one, quantity, clock));
  const yLabel = quantity === 0 ? fitnessLabel(members) : quantityName(data.quantities[quantity]);
  const plot = new Plot({
    title: title || yLabel.replace(/ \(.*/, ""),
    x: linearScale([0, ...all.map(([time]) => time)], { whole: true, tight: true }),
    xLabel: clock,
    y: scaleFor(all.flatMap((point) => point.slice(1)), scale),
    yLabel,
  });
  const pen = (i) => ({ stroke: COLOURS[i], "stroke-width": 2, "stroke-dasharray": DASHES[i] });
  const trace = (points, k) => points.map((point) => `${plot.x(point[0])},${plot.y(point[k])}`);
  curves.forEach((curve, i) => {
    const banded = curve.filter((point) => !point.includes(null));
    const points = [...trace(banded, 1), ...trace(banded, 3).reverse()].join(" ");
    plot.add(svg("polygon", { points, fill: COLOURS[i], "fill-opacity": 0.16, class: "band" }));
  });
  curves.forEach((curve, i) => {
    const known = curve.filter((point) => point[2] !== null);
    const line = { points: trace(known, 2).join(" "), fill: "none", class: "median", ...pen(i) };
    plot.add(svg("polyline", line, tooltip(names[i])));
    if (known.length === 1) plot.dots([[known[0][0], known[0][2]]], i);
  });
  plot.legend(names, (i, x, y) => segment(x - 12, y, x + 12, y, pen(i)));
  return plot.card();
}

function convergenceSection() {
  const cases = data.cases.filter((one) => one.curves);
  if (cases.length === 0) return null;
  const panels = panelsOf(cases);
  const problems = new Set(cases.map((one) => JSON.parse(one.settings).problem?.type));
  const plotOf = (panel, chosen) =>
    curvePlot(panel, problems.size === 1 ? cases : panel.members, ...chosen);
  const most = Math.max(...cases.map((one) => one.curves.runs));
  const clocks = [["generation", "generation"], ["evaluations", "evaluations"]];
  if (cases.some((one) => JSON.parse(one.settings).stop?.evaluations)) clocks.reverse();
  const menus = [
    ["Show", data.quantities.map((name, i) => [quantityName(name), i])],
    ["Against", clocks],
    SCALES,
  ];
  return [
    remark(`The median of up to ${counted(most, "run")} of each case, in the band between the
      quartiles. A run that has ended keeps its last value; islands are taken together.`),
    withMenus(menus, (...chosen) =>
      cards(panels.map((panel) => plotOf(panel, chosen)), panels.length < 3)),
  ];
}

/** A row is { one, box, cross }: a case, its box, and an optional value to mark. */
function boxPlot(title, xLabel, rows, x) {
  const names = rows.map(({ one, box }) =>
    briefName(one, 30) + (box.infinite ? ` (${box.infinite} ∞)` : ""));
  const left = 18 + 5.8 * Math.max(...names.map((name) => name.length));
  const pitch = rows.length > 12 ? 15 : 22;
  const plot = new Plot({ title, x, xLabel, left, height: pitch * rows.length });
  const pen = { stroke: COLOURS[0], fill: "#cfe5f3" };
  rows.forEach((row, i) => {
    const y = plot.top + pitch * (i + 0.5);
    plot.add(svg("text", { x: left - 8, y: y + 4, "text-anchor": "end" },
      names[i], tooltip(caseName(row.one))));
    if (row.box.count === 0) return;
    const [low, q1, median, q3, high] = row.box.five.map(plot.x);
    const half = pitch * 0.3;
    const figures = row.box.five.map((value) => figure(value));
    plot.add(svg("g", { class: "box" },
      tooltip(`${names[i]}: median ${figures[2]}, quartiles ${figures[1]} and ${figures[3]}, ` +
        `of ${counted(row.box.count, "value")}`),
      segment(low, y, high, y, pen),
      svg("rect", { x: q1, y: y - half, width: q3 - q1, height: 2 * half, ...pen }),
      segment(median, y - half, median, y + half, { stroke: "#1d2733", "stroke-width": 2 }),
      marks(row.box.outliers.map((value) => [plot.x(value), y]), 0),
      row.cross !== undefined && marks([[plot.x(row.cross), y]], 4)));
  });
  return plot.card();
}

function boxSection() {
  const plotOf = (metric, i, scale) => {
    const rows = data.cases.map((one) => ({ one, box: one.boxes[i] }));
    const values = rows.flatMap(({ box }) => [...box.five, ...box.outliers]);
    return values.some(Number.isFinite) && boxPlot(metric, metric, rows, scaleFor(values, scale));
  };
  return data.done > 0 && [
    remark(`A box spans the quartiles of a case's runs. Whiskers reach the last value within 1.5
      lengths of the box, and dots lie beyond. Infinite values are counted beside the name.`),
    withMenus([SCALES], (scale) => cards(data.metrics.map((name, i) => plotOf(name, i, scale)))),
  ];
}

function overlapSection() {
  const cases = data.cases.filter((one) => one.overlap?.box.count > 0);
  if (cases.length === 0) return null;
  const rows = cases.map((one) => ({ one, box: one.overlap.box, cross: one.overlap.chance }));
  const maps = Math.min(...cases.map((one) => one.overlap.maps));
  const advice = maps < data.repeats
    ? ` Some cases have the maps of only their best ${maps} runs: raise record.artifacts.` : "";
  const xLabel = "overlap of inaccessible areas (%)";
  return [
    remark(`How alike are the terrains of different seeds? For each pair of a case's runs: the
      inaccessible cells that they share, over those of the map that has more (Figure 6 of Frade et
      al.). 100% means equal maps. A triangle marks what obstacles placed at random would
      give.${advice}`),
    cards(boxPlot("Overlap between runs", xLabel, rows, linearScale([0, 100])), true),
  ];
}
