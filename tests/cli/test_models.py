"""Small glTF and OBJ files against scenes of shapes that must cast the same shadows."""
import base64
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from helpers import rmse, shadowlab, visibility, write_json, write_scene

SPECS = pytest.mark.parametrize("spec", ["reference:samples=32", "pcss"])
QUAD = [[-1, 0, -1], [1, 0, -1], [1, 0, 1], [-1, 0, 1]]


class Gltf:
    """A 2x2 quad in XZ."""

    def __init__(self):
        self.json = {"asset": {"version": "2.0"}, "buffers": [], "bufferViews": [], "accessors": [],
                     "scene": 0, "scenes": [{"nodes": [0]}]}
        self.primitive = {"attributes": {"POSITION": self.add(QUAD)}, "indices": self.add([0, 1, 2, 0, 2, 3], "<u2")}
        self.json["meshes"] = [{"primitives": [self.primitive]}]

    def add(self, values, dtype="<f4"):
        array = np.array(values, dtype).reshape(len(values), -1)
        index = len(self.json["buffers"])
        self.json["buffers"].append({
            "byteLength": array.nbytes,
            "uri": "data:application/octet-stream;base64," + base64.b64encode(array.tobytes()).decode()})
        self.json["bufferViews"].append({"buffer": index, "byteLength": array.nbytes})
        self.json["accessors"].append({
            "bufferView": index, "count": len(values), "componentType": 5126 if dtype == "<f4" else 5123,
            "type": {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}[array.shape[1]],
            "min": array.min(0).tolist(), "max": array.max(0).tolist()})
        return index

    def animate(self, node, path, values):
        """From the first value to the second in one second."""
        self.json["animations"] = [{"samplers": [{"input": self.add([0, 1]), "output": self.add(values)}],
                                    "channels": [{"sampler": 0, "target": {"node": node, "path": path}}]}]

    def scene(self, nodes, **more):
        return write_scene("model.json", {"model": write_json("m.gltf", {**self.json, "nodes": nodes, **more})})


def assert_casts_like(scene, spec, frames, left, right):
    plane = {"shape": "plane", "position": [(left + right) / 2, 2, 0], "scale": [right - left, 1, 2]}
    expected = visibility(write_scene("shape.json", plane), spec)
    assert expected.min() == 0
    assert rmse(visibility(scene, spec, frames), expected) < 0.008


@SPECS
def test_node_animation_plays_and_loops(spec):
    gltf = Gltf()
    gltf.animate(1, "translation", [[0, 0, 0], [4, 0, 0]])
    scene = gltf.scene([{"children": [1], "translation": [0, 2, 0], "scale": [0.5, 1, 1]}, {"mesh": 0}])
    assert_casts_like(scene, spec, 31, 0.5, 1.5)
    assert_casts_like(scene, spec, 76, 0, 1)


@SPECS
def test_morph_targets(spec):
    gltf = Gltf()
    gltf.primitive["targets"] = [{"POSITION": gltf.add([[0, 0, 0], [2, 0, 0], [2, 0, 0], [0, 0, 0]])}]
    gltf.animate(0, "weights", [0, 1])
    assert_casts_like(gltf.scene([{"mesh": 0, "translation": [0, 2, 0]}]), spec, 31, -1, 2)


@SPECS
def test_skinning_with_weights_that_do_not_sum_to_one(spec):
    gltf = Gltf()
    still, shared = [0.7, 0, 0, 0], [0.4, 0.4, 0, 0]
    gltf.primitive["attributes"].update(JOINTS_0=gltf.add([[0, 1, 0, 0]] * 4, "<u2"),
                                        WEIGHTS_0=gltf.add([still, shared, shared, still]))
    gltf.animate(3, "translation", [[0, 0, 0], [4, 0, 0]])
    skin = {"joints": [2, 3], "inverseBindMatrices": gltf.add([np.eye(4).ravel()] * 2)}
    nodes = [{"children": [1, 2]}, {"mesh": 0, "skin": 0, "translation": [9, 9, 9]},
             {"name": "a", "children": [3], "translation": [0, 2, 0]}, {"name": "b"}]
    assert_casts_like(gltf.scene(nodes, skins=[skin]), spec, 31, -1, 2)


@SPECS
@pytest.mark.parametrize("mode, right", [("MASK", 0), ("OPAQUE", 1)])
def test_masked_texels_are_neither_seen_nor_cast(spec, mode, right):
    texels = np.full((64, 64, 4), 255, np.uint8)
    texels[32:, :, 3] = 0  # The lower half, which v runs down into.
    Image.fromarray(texels).save("half.png")
    gltf = Gltf()
    gltf.primitive["material"] = 0
    gltf.primitive["attributes"]["TEXCOORD_0"] = gltf.add([[0, 0], [0, 1], [1, 1], [1, 0]])
    scene = gltf.scene([{"mesh": 0, "translation": [0, 2, 0]}], images=[{"uri": "half.png"}],
                       samplers=[{"wrapS": 33071, "wrapT": 33071}], textures=[{"source": 0, "sampler": 0}],
                       materials=[{"alphaMode": mode, "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}])
    assert_casts_like(scene, spec, 1, -1, right)


def write_obj(name, offset=0, scale=1):
    Path(name).parent.mkdir(exist_ok=True)
    corners = "".join(f"v {x * scale + offset} {offset} {z * scale}\n" for x, _, z in QUAD)
    Path(name).write_text(f"mtllib m.mtl\nusemtl m\n{corners}vt 0 0\nf 1/1 2/1 3/1 4/1\n")


def test_models_are_found_through_assets_and_far_vertices_stay_precise(monkeypatch):
    write_obj("library/far.obj", offset=50000)
    scene = write_scene("scenes/s.json", {"model": "far.obj", "position": [-50000, -49998, 0]})
    assert "--assets" in shadowlab("check", scene, status=2).stderr
    shadowlab("check", scene, "--assets", "library")
    monkeypatch.setenv("SHADOWLAB_ASSETS", "/nonexistent:library")
    assert_casts_like(scene, "pcss", 1, -1, 1)


def test_a_bare_model_is_framed_lit_and_textured_at_any_scale():
    Image.new("RGB", (2, 2), (255, 0, 0)).save("Red Paint.png")
    Path("m.mtl").write_text("newmtl m\nmap_Kd C:\\art\\red paint.PNG\n")
    pictures = []
    for scale in (0.01, 1000):
        write_obj("m.obj", scale=scale)
        assert 0.01 < (visibility("m.obj", "reference:samples=8", 1, "160x90", "--image", "m.png") < 0.5).mean() < 0.3
        pictures.append(np.asarray(Image.open("m.png")) / 255)
    assert 0.05 < ((pictures[0][..., 0] > 0.7) & (pictures[0][..., 1] < 0.1)).mean() < 0.5
    assert rmse(*pictures) < 0.01


def test_a_missing_texture_warns_and_a_broken_model_is_refused():
    write_obj("m.obj")
    Path("m.mtl").write_text("newmtl m\nmap_Kd gone.png\n")
    assert "gone.png" in shadowlab("check", "m.obj").stderr
    Path("bad.glb").write_bytes(b"glTF" + bytes(40))
    assert "bad.glb: cannot import" in shadowlab("check", "bad.glb", status=2).stderr
