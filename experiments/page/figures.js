// The figures of `evoterra plot`, which come ready as SVG.

function figureSection(kind) {
  const one = data.figures[kind];
  if (!one) return null;
  const root = new DOMParser().parseFromString(one.svg, "image/svg+xml").documentElement;
  const save = html("button", { click: () => saveSvg(one.svg, kind) }, "Save SVG");
  return [
    remark(one.caption),
    cards(html("figure", { class: "card plot paper" }, document.adoptNode(root), save), true),
  ];
}
