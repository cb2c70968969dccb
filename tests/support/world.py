"""A world server for a test, and a reader of binary glTF that shares nothing with the writer."""

import contextlib
import http.client
import json
import select
import struct
import subprocess
from urllib.parse import urlsplit

import numpy as np
import pytest
from support.program import PROGRAM


def skip_if_not_built(message):
    if "this build" in message:
        pytest.skip(message.strip())


class Server:
    def __init__(self, url):
        self.url = url
        self.port = urlsplit(url).port

    def request(self, method, path, body=None, headers=None):
        """The status and the body."""
        if isinstance(body, dict):
            body = json.dumps(body)
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 60)) as link:
            link.request(method, path, body, headers or {})
            response = link.getresponse()
            return response.status, response.read()

    def get(self, path):
        status, body = self.request("GET", path)
        assert status == 200, body
        return body

    def tag(self, path):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, 60)) as link:
            link.request("HEAD", path)
            return link.getresponse().headers["ETag"]

    def json(self, method, path, body=None, status=200, headers=None):
        found, answer = self.request(method, path, body, headers)
        assert found == status, answer
        return json.loads(answer)

    def create(self, world):
        """The path of a new session."""
        return "/api/worlds/" + self.json("POST", "/api/worlds", world, status=201)["id"]


@contextlib.contextmanager
def serving(*arguments):
    """Starts `world serve` on a free port of the loopback address."""
    command = [PROGRAM, "world", "serve", "--port", "0", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            assert select.select([process.stdout], [], [], 60)[0], "the server printed no URL"
            url = process.stdout.readline().strip()
            if not url:
                message = process.stderr.read()
                skip_if_not_built(message)
                pytest.fail(message)
            yield Server(url)
            assert process.poll() is None, "the server has died"
        finally:
            process.kill()


def read_glb(data):
    """The JSON, and by each mesh's name its arrays, with "at" for the points in the scene."""
    magic, version, length, json_length = struct.unpack_from("<4sIII", data)
    assert (magic, version, length) == (b"glTF", 2, len(data))
    gltf = json.loads(data[20 : 20 + json_length])

    def array(index):
        accessor = gltf["accessors"][index]
        start = 28 + json_length + gltf["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        kind = {5121: "u1", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
        values = np.frombuffer(data, kind, accessor["count"] * width, start).reshape(-1, width)
        if "min" in accessor:
            assert [accessor["min"], accessor["max"]] == [[*values.min(0)], [*values.max(0)]]
        return values

    meshes = {}

    def visit(index, offset):
        node = gltf["nodes"][index]
        offset = offset + node.get("translation", [0, 0, 0])
        if "mesh" in node:
            (primitive,) = gltf["meshes"][node["mesh"]]["primitives"]
            mesh = {key: array(value) for key, value in primitive["attributes"].items()}
            mesh["faces"] = array(primitive["indices"]).reshape(-1, 3)
            meshes[node["name"]] = {**mesh, "at": mesh["POSITION"] + offset}
        for child in node.get("children", []):
            visit(child, offset)

    for root in gltf["scenes"][gltf["scene"]]["nodes"]:
        visit(root, np.zeros(3))
    return gltf, meshes
