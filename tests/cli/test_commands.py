"""render, diff, check and list."""
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from helpers import ROOT, diff, read_pfm, shadowlab, visibility, write_json, write_scene

BOX = {"shape": "box", "position": [0, 1.5, 0]}


@pytest.mark.parametrize("command", ["render", "compare", "run", "diff", "view", "check", "list"])
def test_help(command):
    assert command in shadowlab("--help").stdout
    assert "Usage:" in shadowlab(command, "--help").stdout


@pytest.mark.parametrize("args, cause", [
    (["rendr"], 'did you mean "render"'),
    (["render", "fense", "-t", "hard"], 'did you mean "fence"'),
    (["render", "gone.json", "-t", "hard"], "gone.json: no such file"),
    (["render", "fence"], "--technique"),
    (["render", "fence", "-t", "soft"], "unknown technique"),
    (["render", "fence", "-t", "hard", "--size", "0x5"], "--size 0x5"),
    (["render", "fence", "-t", "hard", "--frames", "0"], "--frames"),
    (["render", "fence", "-t", "hard", "--image", "a.gif"], "a.gif"),
    (["render", "fence", "-t", "hard", "--view", "normal"], 'did you mean "normals"'),
    (["render", "sponza", "-t", "hard"], "glTF-Sample-Assets"),
    (["render", "fence", "-t", "hard", "--assets", "gone"], "no such folder"),
    (["run", "gone.json", "--out", "o"], "gone.json: cannot read"),
    (["diff", "a.png", "b.png"], "a.png: cannot read"),
])
def test_bad_input_exits_with_2_and_says_why(args, cause):
    done = shadowlab(*args, status=2)
    assert cause in done.stderr
    assert done.stdout == ""
    assert list(Path().iterdir()) == []


def test_an_unwritable_file_exits_with_1():
    Path("file").touch()
    done = shadowlab("render", "fence", "-t", "hard", "--size", "8x8", "--image", "file/a.png", status=1)
    assert "file/a.png" in done.stderr


@pytest.mark.parametrize("spec", ["pcss", "light_sampling", "reference:samples=16"])
def test_the_same_command_gives_the_same_image(spec):
    for name in ("a.png", "b.png"):
        shadowlab("render", "courtyard_mixed", "-t", spec, "--size", "200x120", "--frames", 7, "--image", name)
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()


def test_visibility_formats_hold_the_same_values_the_right_way_up():
    scene = write_scene("s.json", {"shape": "box", "position": [0, 1, 1.5]})
    for name in ("v.pfm", "v.exr", "v.png"):
        shadowlab("render", scene, "-t", "pcss", "--size", "64x48", "--visibility", name)
    values = read_pfm("v.pfm")
    assert values[:12].min() == 1 and values[30:].min() == 0  # The shadow is near the camera.
    assert np.abs(np.asarray(Image.open("v.png")) / 65535 - values).max() < 1e-5
    assert diff("v.pfm", "v.exr") == {"rmse": 0, "flip": 0}
    assert diff("v.pfm", "v.png")["rmse"] < 1e-5


def test_frames_follow_the_scenes_fps():
    mover = {"shape": "box", "keys": [{"time": 0, "position": [-2, 1.5, 0]}, {"time": 1, "position": [2, 1.5, 0]}]}
    halfway = visibility(write_scene("still.json", BOX), "pcf")
    assert np.array_equal(visibility(write_scene("a.json", mover), "pcf", 31), halfway)
    assert np.array_equal(visibility(write_scene("b.json", mover, fps=10), "pcf", 6), halfway)


def test_diff_scores_and_maps():
    Image.new("RGB", (20, 10), (51, 51, 51)).save("a.png")
    Image.new("RGB", (20, 10), (102, 51, 51)).save("b.bmp")
    scores = diff("a.png", "b.bmp", "--map", "map.pfm")
    assert scores["rmse"] == pytest.approx(0.2 / 3 ** 0.5, abs=1e-6)
    assert read_pfm("map.pfm").mean() == pytest.approx(scores["flip"], abs=1e-5)
    Image.new("RGB", (21, 10)).save("c.png")
    assert "21x10" in shadowlab("diff", "a.png", "c.png", status=2).stderr
    Path("cut.pfm").write_bytes(b"Pf\n20 10\n-1\n" + bytes(40))
    assert "ends before" in shadowlab("diff", "a.png", "cut.pfm", status=2).stderr


def test_diff_takes_three_float_channels_as_linear_light_even_if_grey():
    Path("a.pfm").write_bytes(b"PF\n4 4\n-1\n" + np.full(48, 0.21586, "<f4").tobytes())
    Image.new("RGB", (4, 4), (128, 128, 128)).save("b.png")
    assert diff("a.pfm", "b.png")["rmse"] < 1e-4


def test_the_motion_view_needs_no_temporal_technique():
    for spec in ("hard", "temporal_hard"):
        shadowlab("render", "courtyard", "-t", spec, "--size", "96x64", "--frames", 30, "--view", "motion",
                  "--image", f"{spec}.png")
    assert Path("hard.png").read_bytes() == Path("temporal_hard.png").read_bytes()


def test_check_needs_no_gl(monkeypatch):
    monkeypatch.setenv("__EGL_VENDOR_LIBRARY_FILENAMES", "/nonexistent")
    scene = write_scene("s.json", BOX, {"shape": "box", "keys": [{"time": 0, "scale": 1}, {"time": 1, "scale": 2}]})
    assert "objects: 3, 1 moving\n  triangles: 26" in shadowlab("check", scene).stdout
    config = write_json("c.json", {"scenes": [scene], "techniques": ["pcf", "hard"], "repeats": 2})
    assert "runs: 4" in shadowlab("check", config).stdout
    assert "OpenGL 4.5" in shadowlab("render", scene, "-t", "hard", status=1).stderr


def test_every_shipped_scene_and_config_is_valid():
    files = [*ROOT.glob("scenes/*.json"), *ROOT.glob("configs/**/*.json")]
    assert len(files) > 8
    for file in files:
        if '"sponza' not in file.read_text():
            shadowlab("check", file)


def test_list_describes_every_parameter():
    techniques = {t["name"]: t for t in json.loads(shadowlab("list", "--json").stdout)["techniques"]}
    assert {"hard", "pcf", "pcss", "reference"} <= set(techniques)
    text = shadowlab("list").stdout
    for technique in techniques.values():
        for param in technique["params"]:
            assert param["help"] and param["help"] in text
            assert param.get("min", 0) <= param["default"] <= param["max"] if "max" in param else True
    assert {p["name"]: p["default"] for p in techniques["pcss"]["params"]}["map_size"] == 1024
