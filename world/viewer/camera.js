// A camera that flies by keys and pointer. x points east, y south and z up.

export const add = (a, b, times = 1) => a.map((value, i) => value + b[i] * times);
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The directions to the right, up and ahead. A yaw of 0 looks north. */
export function axesOf(yaw, pitch) {
  const level = Math.cos(pitch);
  const ahead = [Math.sin(yaw) * level, -Math.cos(yaw) * level, Math.sin(pitch)];
  const right = [Math.cos(yaw), Math.sin(yaw), 0];
  return { right, up: cross(ahead, right), ahead };
}

const MOVES = {
  KeyW: [0, 1, 0], ArrowUp: [0, 1, 0],
  KeyS: [0, -1, 0], ArrowDown: [0, -1, 0],
  KeyA: [-1, 0, 0], ArrowLeft: [-1, 0, 0],
  KeyD: [1, 0, 0], ArrowRight: [1, 0, 0],
  KeyQ: [0, 0, -1], KeyE: [0, 0, 1],
};
const TAN_HALF_VIEW = 0.5;
const DRAG_PIXELS = 4;

export class Camera {
  position = [0, 0, 0];
  yaw = 0.5;
  pitch = -0.3;
  speed = 100; // Metres a second.
  #held = new Set();
  #fast = false;
  #canvas;

  /** `onClick` is given the direction in which the pointer pointed. */
  constructor(canvas, { onChange, onClick }) {
    this.#canvas = canvas;
    let dragged = null;
    canvas.onpointerdown = (event) => {
      dragged = 0;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = ({ movementX, movementY }) => {
      if (dragged === null) return;
      dragged += Math.abs(movementX) + Math.abs(movementY);
      const turn = (2 * TAN_HALF_VIEW) / canvas.clientHeight;
      this.yaw -= movementX * turn;
      this.pitch = Math.max(-1.55, Math.min(1.2, this.pitch + movementY * turn));
      onChange();
    };
    canvas.onpointerup = (event) => {
      if (dragged !== null && dragged < DRAG_PIXELS) onClick(this.#rayThrough(event));
      dragged = null;
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      const distance = -Math.sign(event.deltaY) * this.speed * 0.15;
      this.position = add(this.position, this.#rayThrough(event), distance);
      onChange();
    };
    onkeydown = onkeyup = (event) => {
      this.#fast = event.shiftKey;
      if (event.type === "keyup") this.#held.delete(event.code);
      else if (event.code in MOVES && !event.target.closest?.("form")) this.#held.add(event.code);
      onChange();
    };
    onblur = () => this.#held.clear();
  }

  get axes() {
    return axesOf(this.yaw, this.pitch);
  }

  /** The tangents of half the angles of view, across and up. */
  get spread() {
    return [(TAN_HALF_VIEW * this.#canvas.clientWidth) / this.#canvas.clientHeight, TAN_HALF_VIEW];
  }

  /** Moves as the held keys say, and tells whether any is held. */
  fly(seconds) {
    const { right, ahead } = axesOf(this.yaw, 0);
    const distance = seconds * this.speed * (this.#fast ? 4 : 1);
    for (const key of this.#held) {
      [right, ahead, [0, 0, 1]].forEach((axis, i) => {
        this.position = add(this.position, axis, MOVES[key][i] * distance);
      });
    }
    return this.#held.size > 0;
  }

  /** Returns a test of whether any of a sphere may be in view. */
  sight() {
    const { right, up, ahead } = this.axes;
    const [across, upward] = this.spread;
    return (centre, radius) => {
      const offset = add(centre, this.position, -1);
      const depth = dot(offset, ahead);
      const within = (axis, spread) =>
        Math.abs(dot(offset, axis)) - depth * spread < radius * Math.hypot(1, spread);
      return within(right, across) && within(up, upward);
    };
  }

  #rayThrough({ offsetX, offsetY }) {
    const { right, up, ahead } = this.axes;
    const x = ((2 * offsetX) / this.#canvas.clientWidth - 1) * this.spread[0];
    const y = (1 - (2 * offsetY) / this.#canvas.clientHeight) * this.spread[1];
    return add(add(ahead, right, x), up, y);
  }
}
