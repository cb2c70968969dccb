// Draws the sky and the chunks with WebGL 2. The buildings near the camera cast shadows.

import { add, axesOf } from "./camera.js";
import { partShaders, shadowShaders, skyShaders } from "./shaders.js";

const SUNLIGHT = axesOf(0.1, -0.6);
const SHADOW_PIXELS = 2048;
const LEVEL_TINTS = [[1, 0.1, 0.1], [1, 0.7, 0], [0.1, 0.8, 0.1], [0, 0.5, 1], [0.6, 0.1, 1]];
/** Patterns are laid out from the nearest multiple of this, in metres. */
const ANCHOR_STEP = 1 << 17;

/** A matrix, column by column, whose rows are the axes, each divided by its length in `sizes`. */
const matrixOf = ({ right, up, ahead }, sizes = [1, 1, 1]) =>
  [0, 1, 2].flatMap((i) => [right[i] / sizes[0], up[i] / sizes[1], ahead[i] / sizes[2]]);

export class Renderer {
  #gl;
  #sky;
  #shadow;
  #parts;
  #shadowBuffer;

  constructor(canvas) {
    const gl = (this.#gl = canvas.getContext("webgl2", { alpha: false }));
    if (!gl) throw new Error("The viewer needs a browser with WebGL 2.");
    this.#sky = this.#link(skyShaders);
    this.#shadow = this.#link(shadowShaders);
    this.#parts = Object.entries(partShaders).map(([name, code]) => [name, this.#link(code)]);

    const depths = this.#texture(0, gl.DEPTH_COMPONENT24, SHADOW_PIXELS, 1);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.bindFramebuffer(gl.FRAMEBUFFER, (this.#shadowBuffer = gl.createFramebuffer()));
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, depths, 0);

    let state = 1;
    const draw = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 24;
    const speckles = Uint8Array.from({ length: 256 * 256 * 4 }, draw);
    this.#texture(1, gl.RGBA8, 256, 8);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 256, 256, gl.RGBA, gl.UNSIGNED_BYTE, speckles);
    gl.generateMipmap(gl.TEXTURE_2D);

    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.CULL_FACE);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.depthFunc(gl.LEQUAL);
  }

  /** Copies a part of a chunk to the graphics card. */
  upload({ positions, normals, colors, indices }) {
    const gl = this.#gl;
    const array = gl.createVertexArray();
    const buffers = [];
    const fill = (target, data) => {
      buffers.push(gl.createBuffer());
      gl.bindBuffer(target, buffers.at(-1));
      gl.bufferData(target, data, gl.STATIC_DRAW);
    };
    gl.bindVertexArray(array);
    fill(gl.ELEMENT_ARRAY_BUFFER, indices);
    [positions, normals, colors].forEach((data, location) => {
      if (!data) return;
      fill(gl.ARRAY_BUFFER, data);
      gl.enableVertexAttribArray(location);
      if (data === colors) gl.vertexAttribPointer(location, 4, gl.UNSIGNED_BYTE, true, 0, 0);
      else gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
    });
    const free = () => {
      gl.deleteVertexArray(array);
      for (const buffer of buffers) gl.deleteBuffer(buffer);
    };
    return { array, count: indices.length, free };
  }

  draw({ camera, chunks, world, altitude, showLevels }) {
    const gl = this.#gl;
    const { canvas } = gl;
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;

    const [x, y, z] = camera.position;
    const horizon = (chunks.radius - 0.75) * chunks.size;
    const shaded = Math.min(horizon, 1100);
    const lookedAt = add([0, 0, -altitude], axesOf(camera.yaw, 0).ahead, 0.7 * shaded);
    const near = Math.max(chunks.size / 500, altitude / 50);
    const uniforms = {
      sun: SUNLIGHT.ahead.map((value) => -value),
      eye: matrixOf(camera.axes),
      spread: camera.spread,
      sunEye: matrixOf(SUNLIGHT, [shaded, 0.7 * shaded, 4 * shaded]),
      shadowCentre: lookedAt,
      depthRange: [near, 2 * (horizon + altitude + world.max_height)],
      anchor: [...[x, y].map((value) => value - Math.round(value / ANCHOR_STEP) * ANCHOR_STEP), z],
      relief: [world.z_offset, world.max_height],
      horizon: [horizon],
    };
    const drawAll = (program, name, some) => {
      program.use(uniforms);
      for (const { meshes, origin, level } of some) {
        if (!meshes[name]) continue;
        program.set("corner", add(origin, camera.position, -1));
        program.set("tint", [...LEVEL_TINTS[level], showLevels ? 0.3 : 0]);
        gl.bindVertexArray(meshes[name].array);
        gl.drawElements(gl.TRIANGLES, meshes[name].count, gl.UNSIGNED_INT, 0);
      }
    };

    const all = [...chunks.loaded.values()];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#shadowBuffer);
    gl.viewport(0, 0, SHADOW_PIXELS, SHADOW_PIXELS);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.polygonOffset(2, 2);
    drawAll(this.#shadow, "buildings", all.filter((chunk) => chunk.level < 4));

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    const sees = camera.sight();
    const seen = all.filter((chunk) => sees(chunk.centre, chunk.reach));
    for (const [name, program] of this.#parts) {
      // From afar, a road is too close to the ground for the depth buffer to tell them apart.
      gl.polygonOffset(0, name === "roads" ? -4 : 0);
      drawAll(program, name, seen);
    }
    this.#sky.use(uniforms);
    gl.bindVertexArray(null);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  #texture(unit, format, side, levels) {
    const gl = this.#gl;
    const texture = gl.createTexture();
    gl.activeTexture(gl.TEXTURE0 + unit);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, levels, format, side, side);
    const filter = levels > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR;
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    return texture;
  }

  #link(sources) {
    const gl = this.#gl;
    const program = gl.createProgram();
    let log = "";
    for (const [i, type] of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].entries()) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, sources[i]);
      gl.compileShader(shader);
      log += gl.getShaderInfoLog(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(log + gl.getProgramInfoLog(program));
    }

    const locations = {};
    const locate = (name) => {
      if (!(name in locations)) locations[name] = gl.getUniformLocation(program, name);
      return locations[name];
    };
    const set = (name, values) => {
      if (values.length === 9) gl.uniformMatrix3fv(locate(name), false, values);
      else gl[`uniform${values.length}fv`](locate(name), values);
    };
    const use = (uniforms) => {
      gl.useProgram(program);
      gl.uniform1i(locate("speckles"), 1);
      for (const [name, values] of Object.entries(uniforms)) set(name, values);
    };
    return { set, use };
  }
}
