// The formulas of symbolic regression: a run's front, its models, and the residuals of its best.

const ROW_SETS = { train: ["training rows", 0], test: ["held-out rows", 1] };

const rowSetsOf = (models) =>
  Object.keys(ROW_SETS).filter((name) => models.some(({ errors }) => `${name}_mse` in errors));
const rootError = ({ errors }, name) => Math.sqrt(errors[`${name}_mse`] ?? NaN);

/** A close fit needs the digits after its nines. */
function r2Text(r2) {
  if (!Number.isFinite(r2)) return "-";
  if (r2 < -10) return figure(r2);
  return r2.toFixed(clamp(Math.ceil(-Math.log10(1 - r2)) + 1, 4, 9));
}

function rowSetLegend(plot, names, more = []) {
  plot.legend([...names.map((name) => ROW_SETS[name][0]), ...more], (i, x, y) => (i < names.length
    ? marks([[x + 8, y]], ROW_SETS[names[i]][1]) : pickedLine(x + 8, y - 6, y + 6)));
}

const pickedLine = (x, top, bottom) =>
  segment(x, top, x, bottom, { stroke: "#1d2733", "stroke-dasharray": "3 3" });

function modelFrontPlot({ models }) {
  const names = rowSetsOf(models);
  const series = names.map((name) => models.map((model) => [model.size, rootError(model, name)])
    .filter((point) => point.every(Number.isFinite)));
  const errors = series.flat().map((point) => point[1]);
  const [least, most] = extent(errors);
  const plot = new Plot({
    title: "Error by size",
    x: linearScale(models.map(({ size }) => size), { whole: true }),
    xLabel: "size",
    y: scaleFor(errors, most > 20 * least ? "log" : "linear"),
    yLabel: "root mean squared error",
  });
  plot.add(pickedLine(plot.x(models.find(({ picked }) => picked).size), plot.top, plot.bottom));
  series.forEach((points, i) => {
    const colour = ROW_SETS[names[i]][1];
    const path = points.map(([x, y]) => `${plot.x(x)},${plot.y(y)}`).join(" ");
    plot.add(svg("polyline", { points: path, fill: "none", stroke: COLOURS[colour], opacity: 0.4 }));
    plot.dots(points, colour);
  });
  rowSetLegend(plot, names, ["picked"]);
  return plot.card();
}

function residualPlot({ target, residuals }) {
  const sets = residuals.filter(({ name }) => name in ROW_SETS);
  const points = sets.flatMap((set) => set.points);
  const reach = extent(points.map((point) => Math.abs(point[1])))[1];
  const plot = new Plot({
    title: "Residuals of the picked model",
    x: linearScale(points.map((point) => point[0])),
    xLabel: shorten(`predicted ${target}`, 60),
    y: linearScale([-reach, reach]),
    yLabel: "observed less predicted",
  });
  plot.add(segment(plot.left, plot.y(0), plot.right, plot.y(0), { stroke: "#5a6776" }));
  for (const set of sets) plot.dots(set.points, ROW_SETS[set.name][1]);
  rowSetLegend(plot, sets.map(({ name }) => name));
  return plot.card();
}

function modelTable({ target, models }, write) {
  const names = rowSetsOf(models);
  const heading = (name) => (name === "train" ? "Training R²" : "Held-out R²");
  const row = (model) => html("tr", model.picked ? { class: "picked" } : {},
    html("td", {}, `${model.picked ? "picked: " : ""}${model.size}`),
    names.map((name) => html("td", {}, r2Text(model.errors[`${name}_r2`]))),
    html("td", { class: "formula" }, write(model.formula)));
  return html("div", { class: "card models" }, html("table", {},
    html("thead", {}, html("tr", {},
      ["Size", ...names.map(heading)].map((text) => html("th", {}, text)),
      html("th", { class: "formula" }, `${target} =`))),
    html("tbody", {}, models.map(row))));
}

function formulaSection() {
  if (data.formulas.length === 0) return null;
  const place = (one) => data.cases.indexOf(caseByNumber.get(one.case));
  const name = (one) =>
    `${data.cases.length > 1 ? `${caseName(caseByNumber.get(one.case))}, ` : ""}run ${one.run}`;
  const runs = [...data.formulas].sort((a, b) => place(a) - place(b));
  const menus = [
    ["Show", runs.map((one) => [name(one), one])],
    ["Constants", [["rounded", withRoundedNumbers], ["exact", (text) => text]]],
  ];
  return withMenus(menus, (one, write) => [
    cards([
      one.models.length > 1 && modelFrontPlot(one),
      one.residuals.length > 0 && residualPlot(one),
    ], true),
    one.residuals.some(({ rows, points }) => rows > points.length) &&
      remark("The residuals are those of evenly spaced rows, and not of all."),
    modelTable(one, write),
    remark(`"evoterra formula" and "evoterra predict" take a model by --run ${one.run}${
      one.models.length > 1 ? " and its --size" : ""}.`),
  ]);
}
