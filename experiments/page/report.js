// Puts the page together.

function indented(json) {
  try {
    return JSON.stringify(JSON.parse(json), null, 2);
  } catch {
    return `${json}…`; // A very long experiment is cut short.
  }
}

function experimentSection() {
  const facts = Object.entries({ Seed: data.seed, ...data.origin }).filter(([, text]) => text);
  const texts = [
    ["the experiment", data.experiment],
    ...data.cases.map((one) => [`case ${one.number}, with all defaults`, one.settings]),
  ];
  return [
    html("dl", {}, facts.map(([name, text]) => [html("dt", {}, name), html("dd", {}, text)])),
    withMenus([["Show", texts]], (json) => html("pre", { class: "card" }, indented(json))),
  ];
}

function warnings() {
  const sentences = data.absences.map((text) => `${text[0].toUpperCase()}${text.slice(1)}.`);
  if (data.caseCount > data.cases.length) {
    sentences.push(`The sweep has ${counted(data.caseCount, "case")}. By median fitness, the table
      lists the best ${data.means.rows.length - 1} and the plots show the best ${data.cases.length};
      "evoterra table" prints them all.`);
  }
  return sentences.map((text) => html("p", { class: "warning" }, text));
}

const namedCases = data.cases.map((one) => ({ ...one, name: caseName(one) }));
const sections = [
  ["table", "Results", tableSection()],
  ["formulas", "Formulas", formulaSection()],
  ["baselines", "Baselines", baselineSection()],
  ["convergence", "Convergence", convergenceSection()],
  ["ecdf", "Running times", figureSection("ecdf")],
  ["ranks", "Ranks", figureSection("ranks")],
  ["fronts", "Pareto fronts", frontSection()],
  ["archives", "Archives", archiveSection()],
  ["gallery", "Best runs", gallerySection(data.gallery, namedCases, "view3d")],
  ["boxes", "Distributions", boxSection()],
  ["overlap", "Overlap", overlapSection()],
  ["workers", "Workers", workerSection()],
  ...data.others.map(({ name, gallery, cases }, i) =>
    [`other${i}`, `Also: ${name}`, gallerySection(gallery, cases, `view3d-${i}`)]),
  ["experiment", "Experiment and build", experimentSection()],
].filter(([, , content]) => content);

document.title = `${data.name} · evoterra`;
document.body.append(
  html("header", {},
    html("h1", {}, data.name),
    html("p", {}, [
      counted(data.caseCount, "case"),
      counted(data.repeats, "repeat"),
      `${counted(data.done, "run")} done`,
      `evoterra ${data.origin.Version}`,
    ].join(" · "))),
  html("nav", {}, sections.map(([id, title]) => html("a", { href: `#${id}` }, title))),
  html("main", {}, warnings(), sections.map(([id, title, content]) =>
    html("section", { id }, html("h2", {}, title), content))));
