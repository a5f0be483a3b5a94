"""The Python module's arrays and figures, against geometry and against the program's own."""
import inspect
import pickle
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import helpers
from helpers import FLOOR, MODULES, ROOT, python, small_config, write_scene

sys.path.insert(0, str(MODULES))
shadowlab = pytest.importorskip("shadowlab", reason="this build has no Python module")
pytestmark = pytest.mark.filterwarnings("ignore::shadowlab.ShadowlabWarning")

SIZE = (96, 64)
BUFFERS = ("visibility", "image", "depth", "normals", "positions", "motion", "object_ids", "scored", "blocker_distance")
SUN = {"type": "directional", "position": [0, 1, 0], "target": [0, 0, 0], "up": [0, 0, 1], "angle": 2}
LAMP = {"type": "point", "position": [0.5, 5, 0], "radius": 0.1}
WALK = {"target": [0, 0, 0], "fov_y": 40,
        "keys": [{"time": 0, "position": [0, 5, 6]}, {"time": 1, "position": [6, 5, 6]}]}


def roofed(*lights, camera=WALK):
    """A roof at the height 2, over the floor around the origin."""
    return {"camera": camera, "lights": list(lights),
            "objects": [FLOOR, {"shape": "plane", "position": [0, 2, 0], "scale": 2}]}


def test_the_manuals_example():
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)[1]
    assert 0.01 < float(python(code).stdout.split()[0]) < 0.06


@pytest.mark.parametrize("spec", ["pcss", "temporal_pcss:overscan=0.1", "sparse_rays"])
def test_visibility_is_the_programs(spec):
    frames = list(shadowlab.frames("courtyard_mixed", spec, size=SIZE, count=5))
    assert frames[0].visibility.shape == (1, 64, 96) and frames[0].visibility.dtype == np.float32
    for index in (0, 4):
        saved = helpers.visibility("courtyard_mixed", spec, index + 1, "96x64")
        assert np.array_equal(frames[index].visibility[0], saved)
    started = next(shadowlab.frames("courtyard_mixed", spec, SIZE, start=4))
    assert np.array_equal(started.visibility, frames[4].visibility)


@pytest.mark.parametrize("spec", ["pcss", "light_sampling", "ray_traced"])
def test_a_buffer_is_the_same_whenever_it_is_read(spec):
    scene = shadowlab.Scene("courtyard_mixed")
    in_loop = [[getattr(f, name) for name in BUFFERS] + [f.shadow_maps[0].depth]
               for f in shadowlab.frames(scene, spec, SIZE, count=4)]
    late = list(shadowlab.frames(scene, spec, SIZE, count=4))
    for index in (2, 0, 3, 1):
        for name, expected in zip(BUFFERS, in_loop[index]):
            assert np.array_equal(getattr(late[index], name), expected), (index, name)
        assert np.array_equal(late[index].shadow_maps[0].depth, in_loop[index][-1])


@pytest.mark.parametrize("lens", [{"fov_y": 40}, {"projection": "orthographic", "height": 6}])
def test_buffers_agree_with_the_geometry(lens):
    camera = {"target": [0, 0, 0], "keys": WALK["keys"], **lens}
    before, frame = shadowlab.frames(roofed(SUN, LAMP, camera=camera), "pcss", SIZE, count=2)
    on_floor, on_roof = frame.object_ids == 1, frame.object_ids == 2
    assert on_floor.sum() > 1000 and on_roof.sum() > 100 and np.nonzero(on_roof)[0].mean() < SIZE[1] / 2
    assert np.allclose(frame.positions[on_floor, 1], 0, atol=0.01)
    assert np.allclose(frame.positions[on_roof, 1], 2, atol=0.01)
    assert np.allclose(frame.normals[on_floor], [0, 1, 0], atol=0.01)
    eye = np.array([0.1, 5, 6])
    assert np.allclose(frame.depth[on_floor], (frame.positions[on_floor] - eye) @ -eye / np.linalg.norm(eye), atol=0.01)
    assert frame.scored.shape == (2, 64, 96) and frame.scored[0, on_floor].all()
    under = on_floor & (np.abs(frame.positions).max(axis=-1) < 0.8)
    assert under.sum() > 50 and np.allclose(frame.blocker_distance[0, under], 2, atol=0.02)
    to_lamp = np.linalg.norm(frame.positions[under] - LAMP["position"], axis=-1)
    assert np.allclose(frame.blocker_distance[1, under], 0.4 * to_lamp, atol=0.05)
    assert not frame.blocker_distance[0, on_roof].any()
    assert (frame.image[under].mean() < frame.image[on_roof].mean()) and frame.image.dtype == np.uint8
    assert np.array_equal(frame.truth(16)[0, under], np.zeros(under.sum()))

    rows, columns = np.nonzero(under)
    places = np.stack([columns, rows], axis=-1) + frame.motion[under]
    whole, part = places.astype(int), places % 1
    taps = [before.positions[whole[:, 1] + y, whole[:, 0] + x] for x, y in ((0, 0), (1, 0), (0, 1))]
    earlier = taps[0] + part[:, :1] * (taps[1] - taps[0]) + part[:, 1:] * (taps[2] - taps[0])
    assert np.median(np.abs(earlier - frame.positions[under])[:, [0, 2]].max(axis=-1)) < 0.002


@pytest.mark.parametrize("spec", ["hard", "hard:projection=lispsm", "hard:cascades=2", "ray_traced"])
def test_a_shadow_maps_matrices_find_the_roof(spec):
    scene = roofed(SUN, LAMP)
    scene["objects"][1]["position"] = [0.5, 2, 0.7]
    scene["objects"].append({"shape": "plane", "position": [-2, 1, -1]})
    frame = next(shadowlab.frames(scene, spec, SIZE))
    for depth, matrices in frame.shadow_maps:
        for point in ([0.9, 2, 1.2, 1], [-2, 1, -1, 1]):
            errors = [abs(layer[int(y / w), int(x / w)] - z) for layer, (x, y, z, w) in zip(depth, matrices @ point)
                      if w > 0 and 0 < min(x, y) and max(x, y) < w * len(layer)]
            assert min(errors) < 0.02
    assert len(frame.shadow_maps[1].depth) == 6 and np.isinf(frame.shadow_maps[1].depth).any()


def test_times_leave_out_compiling():
    frame = next(shadowlab.frames("occluders", "pcf:kernel=poisson,noise=white", SIZE))
    assert frame._warm_times is None
    assert {"gbuffer", "shadow_map", "pcf"} <= set(frame.times)
    assert frame.frame_ms == pytest.approx(sum(frame.times.values())) and 0 < frame.shadow_ms < frame.frame_ms


@pytest.mark.parametrize("scene", ["courtyard_mixed", "sphere_to_cube", roofed(SUN, LAMP)], ids=range(3))
def test_scores_are_the_programs(scene):
    file = scene if isinstance(scene, str) else helpers.write_json("s.json", scene)
    row, = shadowlab.run({"scenes": [file], "techniques": ["pcss"], "size": SIZE, "frames": 6, "repeats": 1,
                          "reference": {"samples": 32, "first": 1, "every": 2}})
    arrays = [f.visibility for f in shadowlab.frames(scene, "pcss", SIZE, count=6)]
    score = shadowlab.score(scene, arrays, first=1, every=2, samples=32)
    for name in ("rmse", "rmse_lit", "rmse_worst", "flip", "flicker", "wrong_pixels"):
        assert getattr(score, name) == pytest.approx(row[name], rel=1e-4), name
    assert pd.DataFrame(score.frames).frame.tolist() == [1, 3, 5]
    later = shadowlab.score(scene, np.array(arrays[2:4], np.float64), start=2, first=1, samples=32)
    assert later.frames == [pytest.approx(score.frames[1])]


def test_the_truth_scores_nothing_and_darkness_much():
    frame = next(shadowlab.frames("occluders", "hard", SIZE))
    assert shadowlab.score("occluders", frame.truth(16), samples=16).flip == 0
    dark = shadowlab.score("occluders", [np.zeros_like(frame.scored)], samples=16)
    assert dark.rmse == pytest.approx(np.sqrt(np.mean(frame.truth(16)[frame.scored] ** 2))) and dark.flicker is None


def test_a_scene_whose_name_is_not_utf8_is_shown_and_compared():
    scene = shadowlab.Scene(write_scene(b"caf\xe9.json".decode(errors="surrogateescape"), {"shape": "sphere"}))
    assert repr(scene) == "<shadowlab.Scene 'caf\ufffd', 1 light>" and scene.to_dict()["objects"]
    assert shadowlab.compare(scene, ["hard"], "out", size=(16, 12), frames=1, repeats=1)


def with_value(value):
    arrays = np.ones((2, 1, 4, 6))
    arrays[1, 0, 2, 5] = value
    return arrays


@pytest.mark.parametrize("call, words", [
    (lambda: shadowlab.score("fence", with_value(np.nan)), "arrays[1] is NaN at light 0, row 2, column 5"),
    (lambda: shadowlab.score("fence", with_value(-np.inf)), "arrays[1] is infinite"),
    (lambda: shadowlab.score("fence", with_value(255).astype(np.uint8)), "arrays[1] is 255 at light 0, row 2"),
    (lambda: shadowlab.score("fence", with_value(-3)), "a visibility is from 0 to 1"),
    (lambda: shadowlab.score("fence", -np.ones((1, 4, 6))), "arrays[0] is -1 where light 0 reaches"),
    (lambda: shadowlab.score("fence", [np.ones((4, 6))]), "shape (4, 6); expected (lights, height, width)"),
    (lambda: shadowlab.score("fence", [np.ones((4, 6, 1))]), "the scene has 1 light"),
    (lambda: shadowlab.score("fence", [np.ones((1, 4, 6)), np.ones((1, 6, 4))]), "but arrays[0] has (1, 4, 6)"),
    (lambda: shadowlab.score("fence", [np.ones((1, 0, 6))]), "the height is 0"),
    (lambda: shadowlab.score("fence", []), "no array"),
    (lambda: shadowlab.score("fence", with_value(1), first=2), "first is 2"),
    (lambda: shadowlab.Scene("courtyrad"), 'did you mean "courtyard"'),
    (lambda: shadowlab.Scene(roofed({**SUN, "angle": -1})), "lights[0].angle"),
    (lambda: shadowlab.Scene(roofed({**SUN, "angle": np.nan})), "lights[0].angle: nan"),
    (lambda: shadowlab.Scene("fence", assets="nowhere"), "no such folder"),
    (lambda: shadowlab.frames("fence", "pcss:map_sise=1"), 'did you mean "map_size"'),
    (lambda: shadowlab.frames("fence", "hard", size=(0, 5)), "the width is 0"),
    (lambda: shadowlab.frames("fence", "hard", size=5), "expected (width, height)"),
    (lambda: shadowlab.frames("fence", "hard", count=-1), "count is -1"),
    (lambda: next(shadowlab.frames("fence", "hard", SIZE)).view("nothing"), "nothing"),
    (lambda: shadowlab.compare("fence", []), "no technique"),
    (lambda: shadowlab.compare("fence", "hard", repeats=0), "repeats is 0"),
    (lambda: shadowlab.tune("fence", "hard", cost="money"), "money"),
    (lambda: shadowlab.run({"scenes": ["fence"]}), "techniques")])
def test_bad_input_is_named(call, words):
    with pytest.raises(shadowlab.InputError, match=re.escape(words)) as caught:
        call()
    assert isinstance(caught.value, ValueError)


def test_warnings_are_pythons():
    with pytest.warns(shadowlab.ShadowlabWarning, match="no shadow"):
        shadowlab.score(write_scene("bare.json"), np.ones((1, 1, 8, 8)), samples=4)


def test_a_scene_survives_a_dict_a_pickle_and_another_folder(monkeypatch):
    Path("parts").mkdir()
    Path("parts/roof.obj").write_text("v -1 2 -1\nv 1 2 -1\nv 0 2 1\nf 1 2 3\n")
    scene = shadowlab.Scene({**roofed({**SUN, "angle": np.float32(2)}),
                             "objects": [FLOOR, {"model": Path("parts/roof.obj")}]})
    expected = next(shadowlab.frames(scene, "hard", SIZE)).visibility
    assert expected.min() == 0 and (scene.lights, scene.fps) == (1, 60)
    monkeypatch.chdir("parts")
    for copy in (scene.to_dict(), pickle.loads(pickle.dumps(scene))):
        assert np.array_equal(next(shadowlab.frames(copy, "hard", SIZE)).visibility, expected)
    assert shadowlab.compare(scene, "hard", size=SIZE, frames=1, repeats=1, samples=16)[0]["rmse"] > 0


def test_commands_return_rows_and_leave_frames_alone():
    frames = shadowlab.frames("occluders", "light_sampling", SIZE, count=3)
    next(frames)
    small = {"size": (48, 32), "frames": 2, "repeats": 1, "samples": 16}
    table = pd.DataFrame(shadowlab.compare("occluders", ["hard", "pcss"], Path("out"), **small))
    pd.testing.assert_frame_equal(table[["label", "rmse", "shadow_ms_mean"]],
                                  pd.read_csv("out/summary.csv")[["label", "rmse", "shadow_ms_mean"]])
    with pytest.raises(shadowlab.InputError, match="already"):
        shadowlab.compare("occluders", "hard", "out", **small)
    assert pd.DataFrame(shadowlab.run(Path(small_config()))).radius.tolist()[1:] == [1, 2, 4, 8]
    assert pd.DataFrame(shadowlab.tune("occluders", "pcf:map_size=128", trials=3, **small)).spec.str.match("pcf").all()
    board = pd.DataFrame(shadowlab.bench("hard", quick=True, suite=3, shot="walk", start=50, lead_in=1, **small))
    assert set(board.technique) == {"hard", "pcf"} and set(board.league) == {"hard"}
    assert "pcss" in pd.DataFrame(shadowlab.techniques()).name.tolist() and "fence" in shadowlab.scenes()
    assert np.array_equal(list(frames)[-1].visibility[0], helpers.visibility("occluders", "light_sampling", 3, "96x64"))


def test_all_that_is_public_has_a_docstring_and_the_stubs_match():
    for name in shadowlab.__all__:
        assert inspect.getdoc(getattr(shadowlab, name)), name
    stubs = (MODULES / "shadowlab" / "_core.pyi").read_text()
    core = shadowlab._core
    owners = [core, core.Scene, core.Sequence, core.Cursor]
    public = {name for owner in owners for name in vars(owner) if not name.startswith("_")}
    assert public == set(re.findall(r"(?:def|class) ([a-zA-Z]\w*)", stubs)) | {"version"}
    Path("user.py").write_text('import shadowlab\nx: str = next(shadowlab.frames("fence", "hard")).depth\n')
    checked = helpers.run("env", f"PYTHONPATH={MODULES}", sys.executable, "-m", "mypy", "user.py", status=1)
    assert "ndarray" in checked.stdout and "1 error" in checked.stdout


def test_the_learned_filter_beats_its_input_on_an_unseen_scene():
    lines = helpers.run("env", f"PYTHONPATH={MODULES}", sys.executable, ROOT / "examples" / "learned_filter.py").stdout
    errors = {words[0]: float(words[2]) for words in map(str.split, lines.splitlines())}
    assert errors["learned"] < 0.7 * errors["hard"] and errors["pcss"] < errors["hard"]
