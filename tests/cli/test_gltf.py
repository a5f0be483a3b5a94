"""glTF 2.0 and its extensions, on files that the tests write."""
import json
import struct
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from helpers import run, shadowlab, write_json, write_scene
from model_files import (QUAD, QUAD_UVS, Gltf, assert_spans, cells, corner_mask, data_uri, described, encoded, glb,
                         shadow_of, triangles)

CORNER = cells("#.", "..")
EVERY_PATH = ["reference", "hard", "ray_traced", "adaptive"]
HALF = 0.5 ** 0.5


@pytest.mark.parametrize("dtype", ["i1", "u1", "<i2", "<u2"])
@pytest.mark.parametrize("normalized", [False, True])
def test_quantised_positions(dtype, normalized):
    gltf = Gltf()
    low = -1 if "i" in dtype else 0
    gltf.primitive["attributes"]["POSITION"] = gltf.add(np.clip(QUAD, low, 1), dtype, normalized)
    model = gltf.write(nodes=[{"mesh": 0, "scale": [3, 3, 3]}], extensionsRequired=["KHR_mesh_quantization"])
    assert_spans(triangles(model), [3 * low, 0, 3 * low], [3, 0, 3])


@pytest.mark.parametrize("mode, order, dtype", [(4, [0, 1, 2, 0, 2, 3], "u1"), (4, [0, 1, 2, 0, 2, 3], "<u4"),
                                                (5, [1, 2, 0, 3], "<u2"), (6, [0, 1, 2, 3], None)])
def test_lists_strips_and_fans_keep_their_winding(mode, order, dtype):
    gltf = Gltf()
    gltf.primitive.update(mode=mode, indices=gltf.add(order, dtype or "u1"))
    if not dtype:
        del gltf.primitive["indices"]
    found = triangles(gltf.write())
    assert np.cross(found[:, 1] - found[:, 0], found[:, 2] - found[:, 0]).tolist() == [[0, -4, 0]] * 2


@pytest.mark.parametrize("has_base", [True, False])
@pytest.mark.parametrize("dtype, code", [("u1", 5121), ("<u2", 5123), ("<u4", 5125)])
def test_sparse_accessors(has_base, dtype, code):
    gltf = Gltf()
    accessor = gltf.json["accessors"][0]
    accessor["sparse"] = {
        "count": 2, "indices": {"bufferView": gltf.view(np.array([1, 2], dtype).tobytes()), "componentType": code},
        "values": {"bufferView": gltf.view(np.array([9, 5, 1, 0, 4, 2, 3], "<f4").tobytes()), "byteOffset": 4}}
    if not has_base:
        del accessor["bufferView"]
    assert_spans(triangles(gltf.write()), [-1, 0, -1] if has_base else [0, 0, 0], [5, 2, 3])


def test_interleaved_data_in_a_glb_with_whole_numbers_written_as_reals():
    gltf = Gltf()
    vertices = np.hstack([np.full((4, 2), 77), QUAD]).astype("<f4").tobytes()
    gltf.json.update(buffers=[{"byteLength": 92}], nodes=[{"mesh": 0.0}], bufferViews=[
        {"buffer": 0, "byteOffset": 12, "byteLength": 80, "byteStride": 20.0}, {"buffer": 0, "byteLength": 12}])
    gltf.json["accessors"][0]["byteOffset"] = 8.0
    Path("m.glb").write_bytes(glb(gltf.json, struct.pack("<6H", 0, 1, 2, 0, 2, 3) + vertices))
    assert_spans(triangles("m.glb"), [-1, 0, -1], [1, 0, 1])


@pytest.mark.parametrize("name, uri", [
    ("my mesh.bin", "my%20mesh.bin"), ("a+b é.bin", "a+b%20%C3%A9.bin"), ("100%25.bin", "100%25.bin"),
    (None, "data:," + "".join(f"%{b:02x}" for b in np.array(QUAD, "<f4").tobytes()))])
def test_uris(name, uri):
    gltf = Gltf()
    Path(name or "unused").write_bytes(np.array(QUAD, "<f4").tobytes())
    gltf.json["buffers"][0]["uri"] = uri
    assert_spans(triangles(gltf.write()), [-1, 0, -1], [1, 0, 1])


@pytest.mark.parametrize("options", [[], ["-c"], ["-cc"],  ["-cf"], ["-noq", "-c"]])
def test_what_gltfpack_makes(options):
    gltf = Gltf()
    gltf.mask()
    gltf.primitive["attributes"]["NORMAL"] = gltf.add([[0, 1, 0]] * 4)
    gltf.animate(0, "rotation", [[0, 0, 0, 1], [0, 0, HALF, HALF]])
    Path("i.png").write_bytes(encoded(corner_mask(), "png"))
    run("gltfpack", "-i", gltf.write(images=[{"uri": "i.png"}]), "-o", "p.glb", *options)
    assert (shadow_of("p.glb") == CORNER).all()
    assert_spans(triangles("p.glb", 30), [-HALF, -HALF, -1], [HALF, HALF, 1], 0.01)


def draco_quad(level):
    Path("q.obj").write_text("".join(f"v {x} 0 {z}\nvt {u} {v}\n" for (x, _, z), (u, v) in zip(QUAD, QUAD_UVS)) +
                             "f 1/1 2/2 3/3\nf 1/1 3/3 4/4\n")
    run("draco_encoder", "-i", "q.obj", "-o", "q.drc", "-cl", level)
    return Path("q.drc").read_bytes()


def with_draco(stream):
    gltf = Gltf()
    gltf.mask()
    for accessor in gltf.json["accessors"]:
        del accessor["bufferView"]
    gltf.primitive["extensions"] = {"KHR_draco_mesh_compression": {
        "bufferView": gltf.view(stream), "attributes": {"POSITION": 0, "TEXCOORD_0": 1}}}
    return gltf.write(extensionsRequired=["KHR_draco_mesh_compression"])


@pytest.mark.parametrize("level", [0, 7, 10])
def test_draco(level):
    assert (shadow_of(with_draco(draco_quad(level))) == CORNER).all()


def test_compressed_data_that_is_damaged_or_expands_without_bound():
    stream = draco_quad(0)
    assert "Draco data is damaged" in shadowlab("check", with_draco(stream[:-9]), status=2).stderr
    assert "over the limit" in shadowlab("check", with_draco(stream[:11] + b"\xff\xff\xff\xff\x03" + stream[12:]),
                                         status=2).stderr
    for fields, cause in (({"count": 10 ** 8}, "cannot expand"), ({"byteStride": 7}, "no mode"), ({}, "damaged")):
        gltf = Gltf()
        gltf.json["bufferViews"][0]["extensions"] = {"EXT_meshopt_compression": {
            "buffer": 0, "byteLength": 48, "byteStride": 12, "count": 4, "mode": "ATTRIBUTES", **fields}}
        assert cause in shadowlab("check", gltf.write(), status=2).stderr
    gltf = Gltf()
    gltf.json["accessors"][1] = {"count": 2 * 10 ** 9, "componentType": 5125, "type": "SCALAR"}
    assert "over the limit" in shadowlab("check", gltf.write(), status=2).stderr


def test_instances_that_multiply_without_bound():
    for count, morphs in ((2 * 10 ** 6, False), (10 ** 6, True)):
        gltf = Gltf()
        gltf.primitive["attributes"]["POSITION"] = gltf.add(QUAD * 300)
        del gltf.primitive["indices"]
        gltf.primitive["targets"] = [{"POSITION": gltf.add(QUAD * 300)}] * morphs
        gltf.json["accessors"].append({"count": count, "componentType": 5126, "type": "VEC3"})
        instances = {"attributes": {"TRANSLATION": len(gltf.json["accessors"]) - 1}}
        model = gltf.write(nodes=[{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": instances}}])
        assert "over the limit" in shadowlab("check", model, status=2).stderr


def test_instances_are_placed_inside_their_node():
    gltf = Gltf()
    attributes = {"TRANSLATION": gltf.add([[-3, 0, 0], [3, 0, 0]]), "SCALE": gltf.add([[1, 1, 1], [2, 1, 1]]),
                  "ROTATION": gltf.add([[0, 0, 0, 1], [0, 0, HALF, HALF]], "<i2", True)}
    node = {"mesh": 0, "scale": [2, 1, 1], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": attributes}}}
    found = triangles(gltf.write(nodes=[node]))
    assert len(found) == 4
    assert_spans(found, [-8, -2, -1], [6, 2, 1])


@pytest.mark.parametrize("settings, expected", [
    ({}, CORNER),
    ({"alphaMode": "BLEND"}, CORNER),
    ({"alphaMode": "OPAQUE", "factor": 0}, cells("#")),
    ({"alphaCutoff": 0}, cells("#")),
    ({"factor": 0.4}, cells(".")),
    ({"factor": 0.4, "alphaCutoff": 0.2}, CORNER),
    ({"alphaCutoff": 1.1}, cells(".")),
    ({"image": encoded(corner_mask()[::32, ::32], "png"), "sampler": {"magFilter": 9728}}, CORNER),
    ({"factor": 0.1, "alphaMode": "BLEND"}, cells(".")),
    ({"image": encoded(corner_mask(), "webp", lossless=True)}, CORNER)])
def test_masks(settings, expected):
    gltf = Gltf()
    gltf.mask(**settings)
    assert (shadow_of(gltf.write()) == expected).all()


@pytest.mark.parametrize("settings, vanishes", [
    ({"factor": 0.3}, True), ({"image": encoded(corner_mask() // 3, "png")}, True), ({"factor": 0.6}, False)])
def test_a_blended_material_that_vanishes_is_named(settings, vanishes):
    gltf = Gltf()
    gltf.mask(alphaMode="BLEND", **settings)
    said = shadowlab("check", write_scene("s.json", {"model": str(gltf.write())})).stderr
    assert ("materials[0] has an opacity of 0.3" in said) == vanishes


@pytest.mark.parametrize("transform, wrap, expected", [
    ({"scale": [2, 2]}, 10497, cells("#.#.", "....", "#.#.", "....")),
    ({"scale": [2, 2]}, 33648, cells("#..#", "....", "....", "#..#")),
    ({"scale": [2, 2]}, 33071, cells("#...", "....", "....", "....")),
    ({"offset": [0.25, 0.5]}, 10497, cells("....", "#..#")),
    # The extension's own example: the quad shows the image's lower left quarter, turned.
    ({"offset": [0, 0.75], "rotation": np.pi / 2, "scale": [0.5, 1]}, 33071, cells(".#", ".."))])
def test_texture_transforms_and_wrap_modes(transform, wrap, expected):
    gltf = Gltf()
    gltf.mask(info={"extensions": {"KHR_texture_transform": transform}}, sampler={"wrapS": wrap, "wrapT": wrap})
    assert (shadow_of(gltf.write()) == expected).all()


@pytest.mark.parametrize("info", [{"texCoord": 1}, {"extensions": {"KHR_texture_transform": {"texCoord": 1}}}])
@pytest.mark.parametrize("dtype", ["u1", "<u2"])
def test_a_second_packed_uv_set(info, dtype):
    gltf = Gltf()
    gltf.mask(info=info)
    gltf.primitive["attributes"]["TEXCOORD_1"] = gltf.add(1 - np.array(QUAD_UVS), dtype, True)
    assert (shadow_of(gltf.write()) == cells("..", ".#")).all()


@pytest.mark.parametrize("spec", EVERY_PATH)
def test_vertex_alpha_alone_and_times_a_texture(spec):
    gltf = Gltf()
    gltf.primitive["attributes"]["COLOR_0"] = gltf.add([[1, 1, 1, 1 - u] for u, _ in QUAD_UVS], "<u2", True)
    gltf.paint(alphaMode="MASK", alphaCutoff=0.25)
    assert (shadow_of(gltf.write(), spec) == cells("###.")).all()
    gltf.mask(alphaCutoff=0.6, factor=0.8)
    assert (shadow_of(gltf.write(), spec) == cells("#...", "....")).all()


def test_extensions_that_restate_the_base_colour():
    gltf = Gltf()
    gltf.mask(encoded(corner_mask(), "webp", lossless=True))
    gltf.paint(alphaMode="MASK", extensions={"KHR_materials_pbrSpecularGlossiness": {
        "diffuseTexture": {"index": 0}, "diffuseFactor": [1, 0, 0, 1]}})
    gltf.json["images"].append({"uri": "fallback.png"})
    model = gltf.write(textures=[{"source": 1, "extensions": {"EXT_texture_webp": {"source": 0}}}],
                       extensionsRequired=["EXT_texture_webp", "KHR_materials_pbrSpecularGlossiness"])
    assert (shadow_of(model) == CORNER).all()
    shadowlab("render", model, "-t", "hard", "--size", "64x64", "--image", "m.png")
    assert (np.asarray(Image.open("m.png"))[..., 1] < 5).sum() > 50


def test_glass_casts_no_shadow_unless_the_scene_says_so():
    gltf = Gltf()
    gltf.paint(extensions={"KHR_materials_transmission": {"transmissionFactor": 1}})
    assert not shadow_of(gltf.write()).any()
    assert shadow_of(gltf.write(), casts_shadow=True).all()
    gltf.paint(extensions={"KHR_materials_transmission": {"transmissionFactor": 0.2}})
    assert shadow_of(gltf.write()).all()
    gltf.paint(extensions={"KHR_materials_transmission": {"transmissionFactor": 1}},
               pbrMetallicRoughness={"metallicFactor": 1})
    assert shadow_of(gltf.write()).all()


@pytest.mark.parametrize("interpolation, values, height", [
    ("STEP", [1, 5], 1), ("LINEAR", [1, 5], 2), ("CUBICSPLINE", [9, 1, 0, 0, 5, 9], 1.625),
    ("CUBICSPLINE", [9, 1, 8, -4, 1, 9], 2.3125)])
@pytest.mark.parametrize("path", ["translation", "weights", "pointer"])
def test_keys(interpolation, values, height, path):
    gltf = Gltf()
    gltf.primitive["targets"] = [{"POSITION": gltf.add([[0, 0, 9]] * 4)}, {"POSITION": gltf.add([[0, 1, 0]] * 4)}]
    keys = [weight for value in values for weight in (0, value)] if path == "weights" else [[0, y, 0] for y in values]
    gltf.animate(0, path, keys, interpolation)
    if path == "pointer":
        gltf.json["animations"][0]["channels"][0]["target"] = {
            "path": path, "extensions": {"KHR_animation_pointer": {"pointer": "/nodes/0/translation"}}}
    assert_spans(triangles(gltf.write(), 15), [-1, height, -1], [1, height, 1])


@pytest.mark.parametrize("dtype", ["i1", "<i2"])
def test_packed_rotations_linear_and_cubic(dtype):
    start, end, still = [0, 0, 0, 1], [0, 0, HALF, HALF], [0] * 4
    for interpolation, keys in (("LINEAR", [start, end]), ("CUBICSPLINE", [still, start, still, still, end, still])):
        gltf = Gltf()
        gltf.animate(0, "rotation", keys, interpolation, dtype=dtype, normalized=True)
        model = gltf.write(nodes=[{"mesh": 0, "translation": [0, 5, 0]}])
        assert_spans(triangles(model, 30), [-HALF, 5 - HALF, -1], [HALF, 5 + HALF, 1], 0.01)


def test_a_skin_of_namesakes_with_two_packed_sets_and_no_bind_matrices():
    gltf = Gltf()
    for index, weight in enumerate((0.2, 0.8)):
        gltf.primitive["attributes"].update({f"JOINTS_{index}": gltf.add([[index, 0, 0, 0]] * 4, "u1"),
                                             f"WEIGHTS_{index}": gltf.add([[weight, 0, 0, 0]] * 4, "u1", True)})
    nodes = [{"mesh": 0, "skin": 0, "name": "a"}, {"name": "a", "translation": [5, 0, 0]},
             {"name": "a", "translation": [0, 5, 0]}]
    assert_spans(triangles(gltf.write(nodes=nodes, skins=[{"joints": [1, 2]}])), [0, 4, -1], [2, 4, 1])


def test_a_nodes_weights_overrule_its_meshs():
    gltf = Gltf()
    gltf.primitive["targets"] = [{"POSITION": gltf.add([[0, 4, 0]] * 4)}]
    gltf.json["meshes"][0]["weights"] = [0.25]
    model = gltf.write(nodes=[{"mesh": 0}, {"mesh": 0, "weights": [0.75]}], scenes=[{"nodes": [0, 1]}])
    assert_spans(triangles(model), [-1, 1, -1], [1, 3, 1])


def test_a_choice_of_clip():
    gltf = Gltf()
    gltf.animate(0, "translation", [[0, 0, 0], [0, 2, 0]], name="rise")
    gltf.animate(0, "translation", [[0, 0, 0], [0, -4, 0]], name="fall")
    model = gltf.write()
    for fields, height in (({}, 1), ({"animation": 1}, -2), ({"animation": "fall"}, -2), ({"animation": False}, 0)):
        assert_spans(triangles(model, 30, **fields), [-1, height, -1], [1, height, 1])
    message = shadowlab("check", write_scene("s.json", {"model": model, "animation": "walk"}), status=2).stderr
    assert 'no animation "walk"; it has 0 ("rise"), 1 ("fall")' in message


def test_only_the_default_scenes_visible_nodes_are_drawn():
    nodes = [{"mesh": 0, "translation": [0, y, 0]} for y in range(4)]
    nodes[2].update(children=[3], extensions={"KHR_node_visibility": {"visible": False}})
    model = Gltf().write(nodes=nodes, scene=1, scenes=[{"nodes": [0]}, {"nodes": [1, 2]}])
    assert_spans(triangles(model), [-1, 1, -1], [1, 1, 1])


def studio():
    gltf = Gltf()
    down = [-HALF, 0, 0, HALF]
    gltf.animate(1, "translation", [[0, 4, 0], [2, 4, 0]])
    lamps = [{"name": name, "translation": [x, 2, 0], "rotation": down,
              "extensions": {"KHR_lights_punctual": {"light": light}}}
             for name, x, light in (("a", 1, 0), ("a", -1, 0), ("sun", 0, 1))]
    return gltf.write(
        nodes=[{"mesh": 0}, {"camera": 0, "rotation": down}, {"camera": 1, "translation": [0, 3, 0], "rotation": down},
               *lamps], scenes=[{"nodes": list(range(6))}],
        cameras=[{"type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.1}},
                 {"name": "plan", "type": "orthographic",
                  "orthographic": {"xmag": 2, "ymag": 1.5, "znear": 0, "zfar": 9}}],
        extensions={"KHR_lights_punctual": {"lights": [{"type": "spot", "spot": {}}, {"type": "directional"}]}})


def test_a_bare_model_has_its_own_camera_and_lights():
    found = described(studio(), 30)
    assert found["camera"]["position"] == pytest.approx([1, 4, 0])
    assert found["camera"]["forward"] == pytest.approx([0, -1, 0], abs=1e-6)
    assert found["camera"]["up"] == pytest.approx([0, 0, -1], abs=1e-6)
    assert found["camera"]["fov_y"] == pytest.approx(np.degrees(0.5))
    assert [(light["type"], light["position"][0]) for light in found["lights"]] == [
        ("spot", 1), ("spot", -1), ("directional", 0)]


def test_a_scene_takes_a_models_camera_and_lights():
    item = {"name": "room", "model": studio(), "position": [10, 0, 0], "scale": 2}
    lights = [{"from": "room", "which": 1, "radius": 0.5}, {"type": "point", "position": [0, 9, 0]}, {"from": "m.gltf"}]
    found = described(write_scene("s.json", item, camera={"from": "room", "which": "plan"}, lights=lights))
    assert found["camera"]["height"] == pytest.approx(6) and found["camera"]["position"][0] == pytest.approx(10)
    assert [light["type"] for light in found["lights"]] == ["disk", "point", "spot", "spot", "directional"]
    assert found["lights"][0]["position"] == [8, 4, 0] and found["lights"][0]["half_extent"] == [0.5, 0.5]
    for camera, cause in (({"from": "hall"}, "camera.from: no object"), ({"from": "room", "which": 2}, "no camera 2")):
        assert cause in shadowlab("check", write_scene("s.json", item, camera=camera), status=2).stderr


def test_extensions_that_we_lack():
    message = shadowlab("check", Gltf().write(extensionsRequired=["KHR_texture_basisu"]), status=2).stderr
    assert "m.gltf" in message and "KHR_texture_basisu" in message
    used = ["KHR_materials_diffuse_transmission", "KHR_materials_clearcoat", "KHR_texture_basisu"]
    message = shadowlab("check", Gltf().write(extensionsUsed=used)).stderr
    assert [name in message for name in used] == [True, False, False]


@pytest.mark.parametrize("path, value, cause", [
    (("nodes", 0, "mesh"), 7, "nodes[0].mesh: there is no meshes[7]"),
    (("nodes", 0, "mesh"), "0", "nodes[0].mesh: expected a whole number"),
    (("nodes", 0, "scale"), [1, 2], "nodes[0].scale: expected 3 numbers"),
    (("nodes", 0, "children"), [0], "circle"),
    (("nodes", 0), {}, "no faces"),
    (("accessors", 0, "count"), 5, "accessors[0]: its 5 items do not fit"),
    (("accessors", 0, "count"), 3, "uses vertex 3, but has only 3"),
    (("accessors", 0, "type"), "VEC2", "where 3 are needed"),
    (("buffers", 0, "uri"), "gone.bin", '"gone.bin" was not found'),
    (("buffers", 0, "uri"), data_uri(bytes(40)), "ends at byte 48"),
    (("buffers", 0, "uri"), data_uri(b"\xff" * 48), "not a finite number"),
    (("meshes", 0, "primitives", 0), {"indices": 1}, "primitives[0].attributes is missing"),
    (("meshes", 0, "primitives", 0, "mode"), 1, "no faces"),
    (("asset", "version"), "3.0", "glTF 3.0")])
def test_faults_are_named(path, value, cause):
    holder = description = json.loads(json.dumps(Gltf().json))
    for step in path[:-1]:
        holder = holder[step]
    holder[path[-1]] = value
    message = shadowlab("check", write_json("m.gltf", description), status=2).stderr
    assert "m.gltf" in message and cause in message


def test_a_model_that_is_all_cut_out_is_not_passed_over():
    gltf = Gltf()
    gltf.mask(factor=0)
    assert "m.gltf: it gives no triangles" in shadowlab("check", write_scene("s.json", {"model": gltf.write()})).stderr
