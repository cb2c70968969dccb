// The data, and the page's building blocks. Users' text only ever becomes a text node.

const data = JSON.parse(document.getElementById("data").textContent);
const caseByNumber = new Map(data.cases.map((one) => [one.number, one]));

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const remark = (text) => html("p", { class: "remark" }, text);
const cards = (children, wide) => html("div", { class: wide ? "cards wide" : "cards" }, children);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const shorten = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function figure(value, digits = 4) {
  if (!Number.isFinite(value)) return "not finite";
  const size = Math.abs(value);
  if (size >= 10 ** digits && size < 1e7) return value.toFixed(0);
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

const withRoundedNumbers = (formula) =>
  formula.replace(/\d+\.\d{6,}(e[-+]?\d+)?/g, (digits) => figure(Number(digits)));

/** The lowest and the highest of the finite values. */
function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : [0, 1];
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

/** A label speaks for itself; a number needs the end of its key. */
function settingName(axis, value) {
  const parts = data.keys[axis].split(".");
  const isAmbiguous = data.keys.filter((key) => key.endsWith(`.${parts.at(-1)}`)).length > 1;
  const key = parts.slice(isAmbiguous ? -2 : -1).join(".");
  if (/^(true|false|null)$/.test(value)) return `${key} ${value}`;
  if (value.trim() === "" || Number.isNaN(Number(value))) return value;
  return `${key} ${value.length > 8 ? figure(Number(value)) : value}`;
}

/** The axes that name a case. A label stands for the keys that it sets. */
const namingAxes = [...data.keys.keys()].filter((axis) => {
  const labels = data.keys.indexOf("label");
  const groups = [...groupBy(data.cases, (one) => one.values[labels]).values()];
  const varies = (group) => group.some((one) => one.values[axis] !== group[0].values[axis]);
  return labels < 0 || axis === labels || groups.some(varies);
});

function caseName(one, firstAxis = 0) {
  const settings = namingAxes.slice(firstAxis).map((axis) => settingName(axis, one.values[axis]));
  return settings.join(", ") || `case ${one.number}`;
}

/** Where names have little room: the case's number, which the table explains, and its values. */
function briefName(one, length) {
  if (data.cases.every((other) => caseName(other).length <= length)) return caseName(one);
  const values = namingAxes.map((axis) => one.values[axis])
    .map((value) => (Number.isFinite(Number(value)) ? figure(Number(value)) : value));
  return shorten(`${one.number}: ${values.join(", ")}`, length);
}

/**
 * Menus, and what `draw` makes of the chosen values, again after each change.
 * A menu is [label, [[text, value], ...]]; one without a choice is hidden.
 */
function withMenus(menus, draw) {
  const view = html("div");
  const redraw = () => {
    const chosen = menus.map(([, options], i) => options[selects[i].selectedIndex][1]);
    view.replaceChildren(...[draw(...chosen)].flat().filter(Boolean));
  };
  const selects = menus.map(([, options]) =>
    html("select", { change: redraw }, options.map(([text]) => html("option", {}, text))));
  const labels = menus.map(([label, options], i) =>
    options.length > 1 && html("label", {}, `${label} `, selects[i]));
  redraw();
  return html("div", {}, labels.some(Boolean) && html("div", { class: "controls" }, labels), view);
}
