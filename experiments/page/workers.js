// How busy a command's workers were, and how the times of its evaluations are spread.

function timesPlot({ title, members, names }) {
  const x = logScale(members.flatMap((one) => one.workers.bins.map(([seconds]) => seconds)));
  const plot = new Plot({
    title: title || "Evaluation times",
    x, xLabel: "seconds",
    y: linearScale([0, 100]), yLabel: "evaluations that took no longer (%)",
  });
  const stroke = (i) =>
    ({ stroke: COLOURS[i], "stroke-dasharray": DASHES[i], "stroke-width": 1.8 });
  members.forEach(({ workers: { bins } }, i) => {
    const total = bins.reduce((sum, [, count]) => sum + count, 0);
    let sum = 0;
    const steps = bins.map(([seconds, count]) =>
      `H${plot.x(seconds)}V${plot.y(100 * (sum += count) / total)}`);
    const d = `M${plot.x(bins[0][0])} ${plot.y(0)}${steps.join("")}`;
    plot.add(svg("path", { d, fill: "none", ...stroke(i) }));
  });
  const swatch = (i, x, y) => segment(x - 12, y, x + 12, y, stroke(i));
  if (data.cases.length > 1) plot.legend(names, swatch);
  return plot.card();
}

function workerSection() {
  const cases = data.cases.filter((one) => one.workers);
  if (cases.length === 0) return null;
  const headings = ["case", "workers", "busy", "median evaluation", "90% within", "longest"];
  const cells = (one) => {
    const { count, busy, median, ninthDecile, longest } = one.workers;
    return [caseName(one), `${count}`, `${(100 * busy).toFixed(0)}%`, median, ninthDecile, longest];
  };
  const idle = cases.find((one) => one.workers.advice);
  return [
    idle && html("p", { class: "warning" }, `In ${caseName(idle)}, ${idle.workers.advice}.`),
    html("div", { class: "card sheet" }, html("table", {},
      html("thead", {}, html("tr", {}, headings.map((text) => html("th", {}, text)))),
      html("tbody", {}, cases.map((one) =>
        html("tr", {}, cells(one).map((text) => html("td", {}, text))))))),
    remark("Runs that overlap count as having equal shares of the workers' time."),
    cards(panelsOf(cases).map(timesPlot)),
  ];
}
