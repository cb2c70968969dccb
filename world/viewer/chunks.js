// Keeps the chunks around the camera loaded, each at the level that suits its distance.

import { getChunk } from "./api.js";
import { add, cross, dot } from "./camera.js";

/** The distances, in chunks, from which levels 1 to 4 are used. */
const LEVEL_STARTS = [2.5, 4.5, 7, 11];
const MAX_COORDINATE = 1_000_000;
const MAX_REQUESTS = 6;
const RETRY_MILLISECONDS = 2000;

export class Chunks {
  /** By "x,y". A chunk stays on show until its successor has come. */
  loaded = new Map();
  size = 1;
  radius = 1;
  #queue = [];
  #requests = new Map();
  #pausedUntil = 0;
  #renderer;
  #listener;

  constructor(renderer, listener) {
    this.#renderer = renderer;
    this.#listener = listener;
  }

  get pending() {
    return this.#queue.length + this.#requests.size;
  }

  /** Drops what is too far, and asks for what is missing: first what is in view and near. */
  follow(camera, altitude) {
    const [east, south] = camera.position.map((value) => value / this.size);
    const apart = (x, y) => Math.hypot(x + 0.5 - east, y + 0.5 - south);
    for (const [key, chunk] of this.loaded) {
      if (apart(chunk.x, chunk.y) > this.radius + 2) this.#drop(key);
    }
    const sees = camera.sight();
    const ground = camera.position[2] - altitude;
    this.#queue = [];
    for (let y = Math.floor(south) - this.radius; y <= south + this.radius; ++y) {
      for (let x = Math.floor(east) - this.radius; x <= east + this.radius; ++x) {
        if (apart(x, y) > this.radius || Math.max(x, y, -x, -y) > MAX_COORDINATE) continue;
        const key = `${x},${y}`;
        const distance = Math.hypot(apart(x, y), altitude / this.size);
        const level = LEVEL_STARTS.filter((start) => distance >= start).length;
        const shown = this.loaded.get(key);
        if (this.#requests.has(key) || (shown?.level === level && !shown.stale)) continue;
        const centre = [(x + 0.5) * this.size, (y + 0.5) * this.size, ground];
        const urgency = distance * (sees(centre, 2 * this.size) ? 1 : 10);
        this.#queue.push({ key, x, y, level, urgency });
      }
    }
    this.#queue.sort((a, b) => b.urgency - a.urgency);
    this.#pump();
  }

  /** Has the chunks of a range, or all, fetched again. */
  outdate([x0, y0, x1, y1] = [-Infinity, -Infinity, Infinity, Infinity]) {
    for (const chunk of [...this.loaded.values(), ...this.#requests.values()]) {
      chunk.stale ||= chunk.x >= x0 && chunk.x <= x1 && chunk.y >= y0 && chunk.y <= y1;
    }
  }

  /** Starts over, for a world with chunks of `size`. */
  reset(size) {
    this.outdate();
    for (const key of this.loaded.keys()) this.#drop(key);
    this.#queue = [];
    this.size = size;
  }

  /** The height of the loaded terrain at a point, or null. */
  heightAt(x, y) {
    const chunk = this.loaded.get(`${Math.floor(x / this.size)},${Math.floor(y / this.size)}`);
    if (!chunk) return null;
    const above = chunk.centre[2] + chunk.reach + 1;
    const distance = distanceToTerrain(chunk, [x, y, above], [0, 0, -1]);
    return distance < Infinity ? above - distance : null;
  }

  /** Where a ray first meets the loaded terrain, or null. */
  pick(from, direction) {
    let nearest = Infinity;
    for (const chunk of this.loaded.values()) {
      const miss = Math.hypot(...cross(add(chunk.centre, from, -1), direction));
      if (miss > chunk.reach * Math.hypot(...direction)) continue;
      nearest = Math.min(nearest, distanceToTerrain(chunk, from, direction));
    }
    return nearest < Infinity ? add(from, direction, nearest) : null;
  }

  #pump() {
    if (performance.now() < this.#pausedUntil) return;
    while (this.#requests.size < MAX_REQUESTS && this.#queue.length > 0) {
      this.#fetch(this.#queue.pop());
    }
  }

  async #fetch(wish) {
    this.#requests.set(wish.key, wish);
    try {
      const parts = await getChunk(wish.x, wish.y, wish.level);
      if (!wish.stale) this.#show(wish, parts);
    } catch (error) {
      this.#pausedUntil = performance.now() + RETRY_MILLISECONDS;
      setTimeout(this.#listener.onChange, RETRY_MILLISECONDS);
      this.#listener.onError(error);
    }
    this.#requests.delete(wish.key);
    this.#pump();
    this.#listener.onArrival();
  }

  #show({ key, x, y, level }, parts) {
    this.#drop(key);
    const origin = [x * this.size, y * this.size, 0];
    const lowest = [0, 1, 2].map((i) => Math.min(...parts.map((part) => part.lowest[i])));
    const highest = [0, 1, 2].map((i) => Math.max(...parts.map((part) => part.highest[i])));
    this.loaded.set(key, {
      x, y, level, origin,
      centre: add(origin, add(lowest, highest), 0.5),
      reach: Math.hypot(...add(highest, lowest, -1)) / 2,
      terrain: parts.find((part) => part.name === "terrain"),
      meshes: Object.fromEntries(parts.map((part) => [part.name, this.#renderer.upload(part)])),
    });
  }

  #drop(key) {
    for (const mesh of Object.values(this.loaded.get(key)?.meshes ?? {})) mesh.free();
    this.loaded.delete(key);
  }
}

/** In lengths of `direction`; Infinity for a miss (Möller and Trumbore). */
function distanceToTerrain({ origin, terrain: { positions, indices } }, from, direction) {
  const start = add(from, origin, -1);
  const corner = (i) => [positions[3 * i], positions[3 * i + 2], positions[3 * i + 1]];
  const isPlumb = direction[0] === 0 && direction[1] === 0;
  const beside = (i, axis, at) => {
    const side = (k) => positions[3 * indices[i + k] + axis] - at;
    return side(0) * side(1) > 0 && side(0) * side(2) > 0;
  };
  let nearest = Infinity;
  for (let i = 0; i < indices.length; i += 3) {
    if (isPlumb && (beside(i, 0, start[0]) || beside(i, 2, start[1]))) continue;
    const a = corner(indices[i]);
    const first = add(corner(indices[i + 1]), a, -1);
    const second = add(corner(indices[i + 2]), a, -1);
    const p = cross(direction, second);
    const offset = add(start, a, -1);
    const q = cross(offset, first);
    const [u, v, distance] = [dot(offset, p), dot(direction, q), dot(second, q)].map(
      (value) => value / dot(first, p),
    );
    if (Math.min(u, v, 1 - u - v) > -1e-6 && distance > 0) nearest = Math.min(nearest, distance);
  }
  return nearest;
}
