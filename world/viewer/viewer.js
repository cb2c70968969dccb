// Ties the camera, the chunks and the panel together. It draws only when something has changed.

import * as api from "./api.js";
import { Camera } from "./camera.js";
import { Chunks } from "./chunks.js";
import { buildForm, byId, fillForm, withForm } from "./panel.js";
import { Renderer } from "./renderer.js";

/** Chunks that arrive are shown at most this often. */
const ARRIVAL_MILLISECONDS = 250;
/** How often a change is sent, while others keep changing the world just before it. */
const MAX_TRIES = 5;

const showError = (error) => (byId("message").textContent = error.message);
const tool = () => Number(document.querySelector("[name=tool]:checked").value);
const settingsOf = (world) => JSON.stringify({ ...world, edits: null });

class Viewer {
  world = null;
  #tag = null; // The server's tag for the world as this page shows it.
  #renderer = new Renderer(byId("view"));
  chunks = new Chunks(this.#renderer, {
    onChange: () => this.redraw(),
    onArrival: () => this.#afterArrival(),
    onError: showError,
  });
  camera = new Camera(byId("view"), {
    onChange: () => this.redraw(),
    onClick: (direction) => this.#sculpt(direction),
  });
  #altitude = 0;
  #wantedAltitude = null; // Is taken as soon as the ground below has come.
  #strokes = [];
  #tasks = 0;
  #lastTask = Promise.resolve();
  #frameIsDue = false;
  #lastFrame = 0;
  #wasFlying = false;

  /** Whether all that was asked for is on the screen. */
  get settled() {
    return this.world !== null && this.#tasks + this.chunks.pending === 0 && !this.#frameIsDue;
  }

  async start() {
    buildForm(await api.getSettings());
    const [world, tag] = await api.getWorld();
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
    this.#adopt(world, tag);

    byId("save").href = api.worldPath;
    byId("undo").onclick = () => this.#change(() => this.#undo());
    byId("tools").onchange = () => byId("view").classList.toggle("editing", tool() !== 0);
    byId("radius").oninput = byId("levels").onchange = onresize = () => this.redraw();
    byId("settings").onsubmit = (event) => {
      event.preventDefault();
      this.#change(async (now) => this.#adopt(...(await api.putWorld(withForm(now), this.#tag))));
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

  #adopt(world, tag, formOptions) {
    this.world = world;
    this.#tag = tag;
    this.#wantedAltitude ??= this.#altitude;
    this.#strokes = [];
    byId("undo").disabled = true;
    fillForm(world, formOptions);
    this.chunks.reset(world.chunk_size);
    this.redraw();
  }

  /** Moves the control points around the one that was clicked, less and less towards the rim. */
  #sculpt(direction) {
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
    const aimedAt = this.world;
    this.#change(async () => {
      if (this.world !== aimedAt) return; // Its control points may lie elsewhere now.
      await this.#edit(edits);
      this.#strokes.push(edits);
    });
  }

  async #undo() {
    if (this.#strokes.length === 0) return;
    await this.#edit(this.#strokes.at(-1).map(([x, y, rise]) => [x, y, -rise]));
    this.#strokes.pop();
  }

  async #edit(edits) {
    const [{ changed }, tag] = await api.edit(edits, this.#tag);
    this.#tag = tag;
    this.chunks.outdate(changed);
  }

  /**
   * Shows what other tabs and programs have changed, and returns the world as it is now. Throws if
   * they changed its settings, since the user has not seen those yet.
   */
  async #catchUp() {
    const [world, tag] = await api.getWorld();
    if (settingsOf(world) !== settingsOf(this.world)) {
      this.#adopt(world, tag, { keepTyped: true });
      throw new Error("The parameters were changed elsewhere, and are now shown. Try again.");
    }
    if (tag !== this.#tag) this.chunks.outdate();
    this.#tag = tag;
    return world;
  }

  /** Calls `send` with the server's world, after all earlier changes of this page are done. */
  #change(send) {
    const attempt = async (tries) => {
      try {
        await send(await this.#catchUp());
      } catch (error) {
        if (error.status === api.OVERTAKEN && tries < MAX_TRIES) await attempt(tries + 1);
        else showError(error);
      }
    };
    ++this.#tasks;
    byId("message").textContent = "";
    this.#lastTask = this.#lastTask.then(async () => {
      await attempt(1);
      byId("undo").disabled = this.#strokes.length === 0;
      this.redraw();
      --this.#tasks;
    });
  }
}

try {
  window.viewer = new Viewer();
  await window.viewer.start();
} catch (error) {
  showError(error);
}
