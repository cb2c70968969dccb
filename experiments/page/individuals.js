// Pareto fronts and MAP-Elites archives.

const setsOf = (kind) => data.individuals.map((set) => ({ ...set, ...set.shown }))
  .filter((set) => set.kind === kind && set.points.length > 0);

/** A menu of the pairs among `count` dimensions. */
function pairMenu(name, count) {
  const pairs = [];
  for (let i = 0; i < count; ++i) {
    for (let k = i + 1; k < count; ++k) pairs.push([`${i} and ${k}`, [i, k]]);
  }
  return [name, pairs.length > 0 ? pairs : [["0", [0, 1]]]];
}

function frontPlot(fronts, [i, k]) {
  const series = fronts.map((front) => front.points.map((point) => [point[i], point[k] ?? 0]));
  const plot = new Plot({
    title: caseName(caseByNumber.get(fronts[0].case)),
    x: linearScale(series.flat().map((point) => point[0])),
    xLabel: `objective ${i}`,
    y: linearScale(series.flat().map((point) => point[1])),
    yLabel: `objective ${k}`,
  });
  series.forEach((points, n) => plot.dots(points, n));
  plot.legend(fronts.map((front) => `run ${front.run}`), (n, x, y) => marks([[x + 8, y]], n));
  return plot.card();
}

function frontSection() {
  const hasFormulas = (front) => data.formulas.some((one) => one.case === front.case);
  const fronts = setsOf("front").filter((front) => !hasFormulas(front));
  const plots = [...groupBy(fronts, (front) => front.case).values()].map((group) => withMenus(
    [pairMenu("Objectives", group[0].points[0].length)], (pair) => frontPlot(group, pair)));
  return plots.length > 0 &&
    [remark("The last fronts of each case's best runs, with up to 500 points each."), cards(plots)];
}

/** The range and the cells of one descriptor. An archive with only one is a single row. */
function archiveAxis({ axes }, descriptor) {
  if (descriptor >= axes.length) return { low: 0, high: 1, size: 1, cellOf: () => 0 };
  const { low, high, cells } = axes[descriptor];
  return { low, high, size: (high - low) / cells, cellOf: (point) => point[descriptor] };
}

function colourBar(plot, [worst, best], name) {
  const [x, steps, height] = [plot.right + 12, 40, plot.bottom - plot.top];
  for (let i = 0; i < steps; ++i) {
    const [y, fill] = [plot.top + (i * height) / steps, rgb(RISING(1 - i / (steps - 1)))];
    plot.add(svg("rect", { x, y, width: 12, height: height / steps + 0.5, fill }));
  }
  plot.add(
    label(x + 16, plot.top + 9, figure(best, 3)),
    label(x + 16, plot.bottom, figure(worst, 3)),
    label(-plot.top - height / 2, x + 28, name,
      { transform: "rotate(-90)", "text-anchor": "middle" }));
}

function archivePlot(archive, pair) {
  const one = caseByNumber.get(archive.case);
  const [across, up] = pair.map((descriptor) => archiveAxis(archive, descriptor));
  const isRow = archive.points[0].length < 3;
  const plot = new Plot({
    title: `${caseName(one)}, run ${archive.run}`,
    x: linearScale([across.low, across.high], { tight: true }),
    xLabel: `descriptor ${pair[0]}`,
    y: { ...linearScale([up.low, up.high], { tight: true }), ...(isRow && { ticks: [] }) },
    yLabel: isRow ? "" : `descriptor ${pair[1]}`,
    right: 84,
    height: isRow ? 90 : 280,
  });
  const range = extent(archive.points.map((point) => point.at(-1)));
  const [worst, best] = one.maximize ? range : range.reverse();
  const cells = new Map();
  for (const point of archive.points) {
    const key = `${across.cellOf(point)} ${up.cellOf(point)}`;
    const merit = best === worst ? 1 : (point.at(-1) - worst) / (best - worst);
    cells.set(key, Math.max(merit, cells.get(key) ?? 0));
  }
  const tiles = [...cells].map(([key, merit]) => {
    const [column, row] = key.split(" ").map(Number);
    const [x, right] = [column, column + 1].map((n) => plot.x(across.low + n * across.size));
    const [y, bottom] = [row + 1, row].map((n) => plot.y(up.low + n * up.size));
    return svg("rect", { x, y, width: right - x, height: bottom - y, fill: rgb(RISING(merit)) });
  });
  plot.add(svg("g", { class: "cells", "shape-rendering": "crispEdges" }, tiles));
  colourBar(plot, [worst, best], "fitness");
  if (archive.size > archive.points.length) {
    plot.legend([`${archive.points.length} of ${archive.size} elites are shown`], () => null);
  }
  return plot.card();
}

function archiveSection() {
  const archives = setsOf("archive");
  const plots = archives.map((archive) => withMenus(
    [pairMenu("Descriptors", archive.points[0].length - 1)], (pair) => archivePlot(archive, pair)));
  return plots.length > 0 && [
    remark(`The archive of each case's best run. Brighter is better, and white is empty. Where
      several cells fall on one square, it shows the best.`),
    cards(plots, plots.length < 3),
  ];
}
