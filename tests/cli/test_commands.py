"""render, diff, check and list."""
import json
import re
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import BINARY, ROOT, diff, read_pfm, run, shadowlab, visibility, write_json, write_scene

BOX = {"shape": "box", "position": [0, 1.5, 0]}


@pytest.mark.parametrize("command", ["render", "compare", "run", "diff", "export", "figure", "view", "check", "list"])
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
    with_models = [file.stem for file in files if '"source":' in file.read_text()]
    for file in files:
        if file.stem not in with_models and not re.search(f'["/]({"|".join(with_models)})', file.read_text()):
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


def test_an_export_casts_the_same_shadows():
    scene = write_scene("s.json", {"shape": "cone", "scale": [-1, 2, 1], "keys": [
        {"time": 0, "position": [0, 1, 0]}, {"time": 1, "position": [2, 1, 0]}]})
    described = json.loads(shadowlab("export", scene, "--frame", 30, "--out", "s.obj").stdout)
    assert described["camera"]["position"] == [0, 5, 6] and described["lights"][0]["half_extent"] == [0.5, 0.5]
    copy = write_scene("copy.json", objects=[{"model": "s.obj"}])
    assert np.abs(visibility(copy, "reference") - visibility(scene, "reference", 31)).mean() < 1e-4


def test_marked_truth_scores_as_an_experiment_does():
    shadowlab("compare", "fence", "-t", "hard", "--size", "160x120", "--frames", 1, "--out", "out")
    assert visibility("fence", "reference", 1, "160x120", "--mark-unscored").min() == -1
    Path("v.pfm").rename("truth.pfm")
    visibility("fence", "hard")
    assert diff("truth.pfm", "v.pfm")["rmse"] == pytest.approx(pd.read_csv("out/summary.csv").rmse[0], rel=1e-3)


def test_the_comparison_with_eevee_refuses_what_it_cannot_copy():
    for scene in ("fence", "courtyard_moving"):
        done = run(sys.executable, "-B", ROOT / "scripts" / "lib" / "eevee_compare.py", scene, "--binary", BINARY,
                   "--size", "16x16", status=2)
        assert "must be still" in done.stderr
