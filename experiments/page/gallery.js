// The best runs: their artifacts, drawn as their attributes say, and their genomes.

const isMap = ({ about, rows, columns }) => about.kind === "heights" && rows > 1 && columns > 2;

function maskOver(heights, artifacts) {
  return artifacts.find(({ about, rows, columns }) => about.kind === "mask" &&
    about.over === heights.name && rows === heights.rows && columns === heights.columns);
}

/** The relief with all that lies over it. */
function mapPicture(heights, artifacts) {
  const picture = relief(heights, maskOver(heights, artifacts));
  return withOverlays(picture, heights, overlaysOf(heights, artifacts));
}

/** Two columns are points; one is a series. */
function seriesPlot({ title, about, rows, columns, values, step }) {
  const points = Array.from({ length: rows }, (_, i) =>
    (columns === 2 ? [values[2 * i], values[2 * i + 1]] : [i * step, values[i]]));
  const plot = new Plot({
    title,
    x: linearScale(points.map((point) => point[0])),
    xLabel: about.x ?? (columns === 2 ? "column 0" : "index"),
    y: linearScale(points.map((point) => point[1])),
    yLabel: about.y ?? (columns === 2 ? "column 1" : "value"),
  });
  plot.dots(points, 0);
  return plot.card();
}

function artifactFigure(artifact, artifacts) {
  if (isMap(artifact)) {
    const map = pictureFigure(mapPicture(artifact, artifacts), artifact.title, aspectOf(artifact));
    map.classList.toggle("large", overlaysOf(artifact, artifacts).length > 0);
    return map;
  }
  const isOver = (map) =>
    maskOver(map, artifacts) === artifact || overlaysOf(map, artifacts).includes(artifact);
  if (artifacts.filter(isMap).some(isOver)) return null;
  if (artifact.columns <= 2) return seriesPlot(artifact);
  if (artifact.about.kind === "mask") return pictureFigure(heatMap(artifact), artifact.title);
  const range = rangeTexts(artifact);
  const caption = `${artifact.title}: ${range[0]} (dark) to ${range[1]} (bright)`;
  return pictureFigure(heatMap(artifact), caption);
}

function differenceFigure(artifacts) {
  const [network, automaton] = ["network", "automaton"].map((name) =>
    artifacts.find((artifact) => artifact.name === name && isMap(artifact)));
  if (!network || network.values.length !== automaton?.values.length) return null;
  const [picture, reach] = difference(network, automaton);
  const bound = figure(reach, 2);
  return pictureFigure(picture,
    `Difference, network less automaton: -${bound} (blue) to ${bound} (orange)`);
}

function genomeBlock({ genome, artifacts }) {
  const formula = artifacts.find(({ about }) => about.formula)?.about.formula;
  if (!formula) return html("pre", {}, genome);
  const brief = withRoundedNumbers(formula);
  return html("pre", {}, brief, html("span", { title: "The exact genome" }, genome));
}

function exhibitFacts({ run, fitness, metrics }) {
  const known = metrics.filter(([, value]) => value !== null);
  const figures = [["fitness", fitness], ...known]
    .map(([name, value]) => `${name} ${figure(value)}`);
  return remark([`run ${run}`, ...figures].join(" · "));
}

function exhibitCard(exhibit, showIn3d) {
  const { artifacts } = exhibit;
  const figures = artifacts.map((artifact) => artifactFigure(artifact, artifacts));
  const turn = artifacts.some(isMap) && html("button", { click: () => showIn3d(exhibit) }, "3D");
  const isRow = figures.filter(Boolean).length > 1;
  return html("article", { class: isRow ? "card exhibit row" : "card exhibit" },
    html("div", { class: "top" }, html("h3", {}, exhibit.name), turn),
    exhibitFacts(exhibit),
    html("div", { class: "pictures" }, figures, differenceFigure(artifacts), genomeBlock(exhibit)));
}

/** The 3D view, and a function that puts an exhibit into it. */
function viewerCard(id) {
  const [viewer, side] = [new Viewer(id), html("div")];
  const show = (exhibit) => {
    const maps = exhibit.artifacts.filter(isMap).map((heights) => [heights.title, heights]);
    const drawn = withMenus([["Show", maps]], (heights) => {
      viewer.show(heights, mapPicture(heights, exhibit.artifacts));
      const [low, high] = rangeTexts(heights);
      return remark(`Drag to turn it; + and - zoom. The heights, from ${low} to ${high}, are scaled
        to fit, and the outer 1% at each end are cut off.`);
    });
    side.replaceChildren(
      html("h3", {}, exhibit.name), exhibitFacts(exhibit), genomeBlock(exhibit), drawn);
  };
  return [html("div", { class: "card viewer" }, viewer.canvas, side), show];
}

/** `cases` have a `number` and a `name`, and `viewerId` is for the canvas of the 3D view. */
function gallerySection(gallery, cases, viewerId) {
  const place = (exhibit) => cases.findIndex(({ number }) => number === exhibit.case);
  const exhibits = gallery.map((exhibit) => ({
    ...exhibit,
    name: cases[place(exhibit)].name || `case ${exhibit.case}`,
    artifacts: exhibit.artifacts.map(unpacked).filter(({ values }) => values.length > 0),
  }));
  if (exhibits.length === 0) return null;
  const first = exhibits.find(({ artifacts }) => artifacts.some(isMap));
  const [viewer, show] = first ? viewerCard(viewerId) : [];
  if (first) show(first);
  const showIn3d = (exhibit) => {
    show(exhibit);
    viewer.scrollIntoView({ block: "center" });
  };
  const hasMasks = exhibits.some(({ artifacts }) => artifacts.some((a) => maskOver(a, artifacts)));
  const counts = [["the best run of each case", 1]];
  if (exhibits.some(({ rank }) => rank > 0)) counts.push(["the best few", Infinity]);
  const shown = exhibits.filter(({ rank }) => rank === 0).length;
  return [
    shown < cases.filter((one) => one.curves).length &&
      remark(`To keep this file small, only ${counted(shown, "case")} are shown here.`),
    hasMasks &&
      remark("The accessible area is light (green to white, by height), and the rest violet."),
    overlayLegend(exhibits.flatMap(({ artifacts }) =>
      artifacts.filter(isMap).flatMap((map) => overlaysOf(map, artifacts)))),
    viewer,
    withMenus([["Show", counts]], (count) => cards(exhibits
      .filter(({ rank }) => rank < count)
      .sort((a, b) => place(a) - place(b))
      .map((exhibit) => exhibitCard(exhibit, showIn3d)))),
  ];
}
