// The server's REST interface. A refusal throws an Error with the server's message and status.

const id = new URLSearchParams(location.search).get("world") ?? "main";
export const worldPath = `api/worlds/${encodeURIComponent(id)}`;

async function call(method, path, body, headers) {
  const response = await fetch(path, { method, headers, body: body && JSON.stringify(body) });
  if (response.ok) return response;
  throw Object.assign(new Error((await response.json()).error), { status: response.status });
}

/** The status of a change that came too late: the world no longer has the tag that it named. */
export const OVERTAKEN = 412;

const tagged = async (response) => [await response.json(), response.headers.get("ETag")];
const change = (method, path, body, tag) =>
  call(method, path, body, { "If-Match": tag }).then(tagged);

export const getSettings = async () => (await call("GET", "api/settings")).json();

// Each gives the answer, and the tag that the world then has.
export const getWorld = () => call("GET", worldPath).then(tagged);
export const putWorld = (world, tag) => change("PUT", worldPath, world, tag);
export const edit = (edits, tag) => change("POST", `${worldPath}/edits`, { edits }, tag);

/** A chunk's parts. Their vertices are as glTF has them: x, height, y, from the chunk's corner. */
export async function getChunk(x, y, level) {
  const response = await call("GET", `${worldPath}/chunks/${x}/${y}.glb?lod=${level}`);
  const file = await response.arrayBuffer();
  const jsonStart = 20;
  const jsonLength = new DataView(file).getUint32(12, true);
  const gltf = JSON.parse(new TextDecoder().decode(new Uint8Array(file, jsonStart, jsonLength)));
  const array = (Type, index) => {
    if (index === undefined) return null;
    const view = gltf.bufferViews[gltf.accessors[index].bufferView];
    const start = jsonStart + jsonLength + 8 + (view.byteOffset ?? 0);
    return new Type(file, start, view.byteLength / Type.BYTES_PER_ELEMENT);
  };
  return gltf.meshes.map(({ primitives: [{ attributes, indices, material }] }) => {
    const { min, max } = gltf.accessors[attributes.POSITION];
    return {
      name: gltf.materials[material].name,
      positions: array(Float32Array, attributes.POSITION),
      normals: array(Float32Array, attributes.NORMAL),
      colors: array(Uint8Array, attributes.COLOR_0),
      indices: array(Uint32Array, indices),
      lowest: [min[0], min[2], min[1]],
      highest: [max[0], max[2], max[1]],
    };
  });
}
