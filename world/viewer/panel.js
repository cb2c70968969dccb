// The form of parameters. The server says which there are.

export const byId = (id) => document.getElementById(id);

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function buildForm({ parameters, height_sources: sources }) {
  for (const { type, help } of sources) {
    byId("source").append(element("option", { textContent: type, title: help }));
  }
  for (const { key, help } of parameters) {
    const row = element("label", { className: "row", textContent: key, title: help });
    row.append(element("input", { type: "number", name: key, step: "any", required: true }));
    byId("parameters").append(row);
  }
  byId("source").onchange = () => (byId("program").hidden = byId("source").value !== "program");
}

/** What each field was last filled with. Any other value is the user's. */
const filled = new Map();

export function fillForm(world, { keepTyped = false } = {}) {
  const fill = (field, value) => {
    if (!keepTyped || field.value === (filled.get(field) ?? "")) field.value = value;
    filled.set(field, String(value));
  };
  for (const input of byId("parameters").querySelectorAll("input")) fill(input, world[input.name]);
  fill(byId("source"), world.height.type);
  if ("text" in world.height) fill(byId("program"), world.height.text);
  byId("source").onchange();
}

/** `world` with the form's values. What the form does not show, such as the edits, stays. */
export function withForm(world) {
  const type = byId("source").value;
  const changed = { ...world, height: type === world.height.type ? { ...world.height } : { type } };
  if (type === "program") changed.height.text = byId("program").value;
  for (const input of byId("parameters").querySelectorAll("input")) {
    changed[input.name] = input.valueAsNumber;
  }
  // JavaScript would round a larger seed, and so replace the world by another.
  if (changed.seed > Number.MAX_SAFE_INTEGER) {
    throw new Error(`seed: this form takes at most ${Number.MAX_SAFE_INTEGER}`);
  }
  // Edits keep their control points. Left in place, those that a wider patch covers would add up.
  const spacing = (one) => one.chunk_size / one.curves_per_chunk_size;
  const moved = (position) => Math.round(position / spacing(world)) * spacing(changed);
  if (Number.isFinite(spacing(changed))) {
    changed.edits = world.edits.map(([x, y, rise]) => [moved(x), moved(y), rise]);
  }
  return changed;
}
