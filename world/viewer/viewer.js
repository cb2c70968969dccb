// Ties the camera, the chunks and the panel together. It draws only when something has changed.

import * as api from "./api.js";
import { Camera } from "./camera.js";
import { Chunks } from "./chunks.js";
import { buildForm, byId, fillForm, withForm } from "./panel.js";
import { Renderer } from "./renderer.js";

/** Chunks that arrive are shown at most this often. */
const ARRIVAL_MILLISECONDS = 250;

const showError = (error) => (byId("message").textContent = error.message);
const tool = () => Number(document.querySelector("[name=tool]:checked").value);

class Viewer {
  world = null;
  #renderer = new Renderer(byId("view"));
  chunks = new Chunks(this.#renderer, {
    onChange: () => this.redraw(),
    onArrival: () => this.#afterArrival(),
    onError: showError,
  });
  camera = new Camera(byId("view"), {
    onChange: () => this.redraw(),
    onClick: (direction) => this.#attempt(() => this.#sculpt(direction)),
  });
  #altitude = 0;
  #wantedAltitude = null; // Is taken as soon as the ground below has come.
  #strokes = [];
  #tasks = 0;
  #frameIsDue = false;
  #lastFrame = 0;
  #wasFlying = false;

  /** Whether all that was asked for is on the screen. */
  get settled() {
    return this.world !== null && this.#tasks + this.chunks.pending === 0 && !this.#frameIsDue;
  }

  async start() {
    buildForm(await api.getSettings());
    const world = await api.getWorld();
    const address = new URLSearchParams(location.search);
    const number = (key, otherwise) => {
      const value = parseFloat(address.get(key));
      return Number.isFinite(value) ? value : otherwise;
    };
    const range = world.city_effect_range;
    byId("radius").value = number("view", byId("radius").value);
    this.camera.position = [number("x", -1.35 * range), number("y", 0.6 * range), 0];
    this.camera.yaw = (number("heading", 66) * Math.PI) / 180;
    this.#wantedAltitude = number("altitude", 0.42 * range);
    this.#adopt(world);

    byId("save").href = api.worldPath;
    byId("undo").onclick = () => this.#attempt(() => this.#undo());
    byId("tools").onchange = () => byId("view").classList.toggle("editing", tool() !== 0);
    byId("radius").oninput = byId("levels").onchange = onresize = () => this.redraw();
    byId("settings").onsubmit = (event) => {
      event.preventDefault();
      this.#attempt(async () => this.#adopt(await api.putWorld(withForm(await api.getWorld()))));
    };
  }

  redraw() {
    if (this.#frameIsDue || !this.world) return;
    this.#frameIsDue = true;
    requestAnimationFrame(() => this.#frame());
  }

  #afterArrival() {
    const isDue = performance.now() - this.#lastFrame > ARRIVAL_MILLISECONDS;
    if (isDue || this.chunks.pending === 0) this.redraw();
  }

  #frame() {
    const { camera, chunks, world } = this;
    this.#frameIsDue = false;
    const seconds = this.#wasFlying ? (performance.now() - this.#lastFrame) / 1000 : 1 / 60;
    this.#lastFrame = performance.now();
    this.#wasFlying = camera.fly(Math.min(seconds, 0.25));
    if (this.#wasFlying) this.redraw();

    const [x, y, z] = camera.position;
    const ground = chunks.heightAt(x, y);
    if (ground !== null) {
      this.#altitude = Math.max(this.#wantedAltitude ?? z - ground, chunks.size / 64);
      this.#wantedAltitude = null;
      camera.position[2] = ground + this.#altitude;
      camera.speed = chunks.size / 4 + 1.5 * this.#altitude;
    }
    const altitude = this.#wantedAltitude ?? this.#altitude;
    chunks.radius = byId("radius").valueAsNumber;
    chunks.follow(camera, altitude);
    this.#renderer.draw({ camera, chunks, world, altitude, showLevels: byId("levels").checked });

    const [east, south, up] = camera.position.map(Math.round);
    const waiting = chunks.pending > 0 ? ` · ${chunks.pending} to come` : "";
    const place = `x ${east} · y ${south} · height ${up}`;
    byId("status").textContent = `${place} · ${chunks.loaded.size} chunks${waiting}`;
  }

  #adopt(world) {
    this.world = world;
    this.#wantedAltitude ??= this.#altitude;
    this.#strokes = [];
    byId("undo").disabled = true;
    fillForm(world);
    this.chunks.reset(world.chunk_size);
    this.redraw();
  }

  /** Moves the control points around the one that was clicked, less and less towards the rim. */
  async #sculpt(direction) {
    const hit = tool() !== 0 && this.chunks.pick(this.camera.position, direction);
    if (!hit) return;
    const spacing = this.world.chunk_size / this.world.curves_per_chunk_size;
    const [x, y] = hit.map((value) => Math.round(value / spacing));
    const brush = byId("brush").valueAsNumber;
    const edits = [];
    for (let row = -brush; row <= brush; ++row) {
      for (let column = -brush; column <= brush; ++column) {
        const weight = Math.max(0, 1 - (row ** 2 + column ** 2) / brush ** 2) ** 2;
        // Whole 64ths add up exactly, so that undoing leaves nothing behind.
        const rise = (tool() * Math.round(64 * weight * byId("strength").valueAsNumber)) / 64;
        if (rise !== 0) edits.push([(x + column) * spacing, (y + row) * spacing, rise]);
      }
    }
    this.chunks.outdate((await api.edit(edits)).changed);
    this.#strokes.push(edits);
  }

  async #undo() {
    const edits = this.#strokes.pop().map(([x, y, rise]) => [x, y, -rise]);
    byId("undo").disabled = true;
    this.chunks.outdate((await api.edit(edits)).changed);
  }

  async #attempt(task) {
    ++this.#tasks;
    byId("message").textContent = "";
    await task().catch(showError);
    byId("undo").disabled = this.#strokes.length === 0;
    this.redraw();
    --this.#tasks;
  }
}

try {
  window.viewer = new Viewer();
  await window.viewer.start();
} catch (error) {
  showError(error);
}
