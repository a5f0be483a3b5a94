"""The viewer, through its window."""
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import ROOT, shadowlab, visibility, write_scene
from window import Screen, Viewer

MOVER = {"shape": "box", "keys": [{"time": 0, "position": [-1, 1.5, 0]}, {"time": 1, "position": [2, 1.5, 0]}]}
BALL = {"shape": "sphere", "position": [-2, 0.5, 1]}
SIZE = "400x300"
BELOW_LABELS = np.s_[60:]


@pytest.fixture
def screen():
    screen = Screen()
    yield screen
    screen.close()


@pytest.fixture
def view(screen):
    viewers = []

    def start(*args):
        viewers.append(Viewer(screen, *args))
        viewers[-1].start()
        viewers[-1].wait(lambda status: "--frame" not in args or not status["running"])
        return viewers[-1]

    write_scene("s.json", MOVER, BALL)
    yield start
    for viewer in viewers:
        viewer.close()


def rendered(spec, frames, scene="s.json", view="shaded"):
    shadowlab("render", scene, "-t", spec, "--size", SIZE, "--frames", frames, "--image", "r.png", "--view", view)
    return np.asarray(Image.open("r.png"))


def same(a, b):
    return np.array_equal(a[BELOW_LABELS], b[BELOW_LABELS])


def red_share(pixels):
    return ((pixels[..., 0] > 170) & (pixels[..., 1] < 90)).mean()


def centre(status, pane=0):
    x, y, width, height = status["panes"][pane]["area"]
    return int(x + width / 2), int(y + height / 2)


def test_with_no_display_it_names_the_headless_commands():
    message = shadowlab("view", status=1).stderr
    assert "no display" in message and "shadowlab compare" in message
    assert "at most 4" in shadowlab("view", *["-t", "hard"] * 5, status=2).stderr


def test_without_gl_45_it_says_so(screen, monkeypatch):
    monkeypatch.setenv("DISPLAY", screen.name)
    monkeypatch.setenv("MESA_GL_VERSION_OVERRIDE", "3.3")
    message = shadowlab("view", status=1).stderr
    assert "OpenGL 4.5" in message and "shadowlab render" in message


def test_panes_equal_render_on_screen_and_in_screenshots(view):
    specs = ["pcss", "light_sampling", "temporal_pcss:overscan=0.1", "pcss:map_size=64"]
    viewer = view("s.json", *[word for spec in specs for word in ("-t", spec)], "--size", SIZE, "--frame", 9)
    assert viewer.keys("Right")["frame"] == 10
    Path("shadowlab-001-C.png").write_text("mine")
    viewer.keys("F12")
    assert Path("shadowlab-001-C.png").read_text() == "mine"
    for index, spec in enumerate(specs):
        expected = rendered(spec, 11)
        assert np.array_equal(np.asarray(Image.open(f"shadowlab-002-{'ABCD'[index]}.png")), expected), spec
        assert np.array_equal(viewer.pane(index)[120:], expected[120:]), spec  # Below the notice too.
    viewer.xdotool("key", "ctrl+q")
    assert viewer.process.wait(60) == 0


@pytest.mark.parametrize("layout, places", [("fr", {"a": 24, "q": 38, "m": 47, "other": 58}),
                                            ("ru", {"a": 38, "q": 24, "m": 58, "other": 47})])
def test_shortcuts_go_by_the_letter_on_the_key(view, screen, layout, places):
    screen.run("xdotool", "key", "shift")  # The first key makes the server take on the test keyboard's own layout.
    screen.run("setxkbmap", layout)
    viewer = view("s.json", "-t", "hard", "--size", SIZE, "--frame", 0)
    before = viewer.settle()["magnifier"]
    assert viewer.keys(places["other"])["magnifier"] == before != viewer.keys(places["m"])["magnifier"]
    viewer.keys(f"ctrl+{places['a']}")
    viewer.xdotool("key", f"ctrl+{places['q']}")
    assert viewer.process.wait(60) == 0


def test_changing_technique_parameter_view_and_scene(view):
    viewer = view("s.json", "-t", "hard", "--size", SIZE, "--frame", 5)
    viewer.click("Add", "technique", "technique/pcf", "map_size", "map_size/128")
    status = viewer.type_into("radius", "4")
    assert [pane["technique"] for pane in status["panes"]] == ["hard", "pcf:map_size=128,radius=4"]
    assert same(viewer.pane(0), rendered("hard", 6))
    assert same(viewer.pane(1), rendered("pcf:map_size=128,radius=4", 6))
    viewer.click("view", "view/shadow_map", "All")
    assert same(viewer.pane(0), rendered("hard", 6, view="shadow_map"))
    assert len(viewer.click("Remove")["panes"]) == 1
    assert viewer.click("scene", "scene/fence")["scene"] == "fence"
    assert same(viewer.pane(0), rendered("hard", 1, "fence", "shadow_map"))
    status = viewer.click("scene", "scene/sponza")
    assert status["scene"] == "fence" and "glTF-Sample-Assets" in status["scene_fault"]
    viewer.click("open")
    assert viewer.enter("s.json")["scene"] == "s"


def test_dragging_the_wipe(view):
    viewer = view("s.json", "-t", "hard:map_size=32", "-t", "pcss", "--size", SIZE, "--frame", 0)
    viewer.click("magnifier")
    before = viewer.click("wipe")
    x, y = viewer.place("divider 1")
    status = viewer.drag((x, y), (x - 80, y))
    assert status["dividers"] == pytest.approx([0.3], abs=0.005)
    assert status["camera"] == before["camera"]
    shown, left, right = viewer.pane(0), rendered("hard:map_size=32", 1), rendered("pcss", 1)
    assert not same(left[:, 130:190], right[:, 130:190])
    assert same(shown[:, :110], left[:, :110]) and same(shown[:, 130:], right[:, 130:])


def test_the_clock(view):
    viewer = view("s.json", "-t", "light_sampling", "--size", SIZE, "--frame", 0)
    viewer.keys("space")
    viewer.wait(lambda status: status["frame"] > 3)
    frame = viewer.click("play")["frame"]
    assert viewer.click("Step")["frame"] == frame + 1
    assert viewer.type_into("scrub", "12")["frame"] == 12
    assert not same(viewer.pane(0), rendered("light_sampling", 13))  # It has no history yet.
    viewer.click("Replay")
    viewer.wait(lambda status: status["frame"] == 12 and not status["running"])
    assert same(viewer.pane(0), rendered("light_sampling", 13))
    viewer.click("view", "view/reevaluated")
    assert red_share(viewer.pane(0)) < 0.2
    viewer.click("Reset history")
    assert red_share(viewer.pane(0)) > 0.8


def test_no_error_is_shown_for_a_picture_that_was_not_scored(view):
    viewer = view("s.json", "-t", "hard", "--size", SIZE, "--frame", 0)
    viewer.wait(lambda status: status["panes"][0]["rmse"])
    viewer.click("measure error")
    assert viewer.settle()["panes"][0]["rmse"] is None


def test_error_and_magnifier_use_the_reference(view):
    write_scene("s.json", {"shape": "plane", "position": [0, 2, 0]})
    viewer = view("s.json", "-t", "hard", "-t", "pcss", "--size", SIZE, "--frame", 0)
    status = viewer.wait(lambda status: status["reference_samples"] == 256)
    shadowlab("compare", "s.json", "-t", "hard", "-t", "pcss", "--size", SIZE, "--frames", 1, "--out", "out")
    assert [pane["rmse"] for pane in status["panes"]] == pytest.approx(pd.read_csv("out/summary.csv").rmse, abs=0.001)
    soft, truth = visibility("s.json", "pcss", 1, SIZE), visibility("s.json", "reference", 1, SIZE)
    row, column = np.argwhere((truth > 0.6) & (truth < 0.7))[-1]
    x, y = map(int, status["panes"][1]["area"][:2])
    viewer.xdotool("mousemove", x + column, y + row)
    readouts = [text.split() for text in viewer.settle()["readouts"]]
    assert [float(words[1]) for words in readouts] == pytest.approx([1, soft[row, column]], abs=0.001)
    assert float(readouts[0][3]) == pytest.approx(truth[row, column], abs=0.03)
    viewer.click("view", "view/error")
    errors = viewer.pane(0)
    assert errors[row, column, 0] > 150 and errors[100, 20, 0] == 0


def test_resizing_and_hiding_the_window(view):
    viewer = view("s.json", "-t", "temporal_pcss", "--render-scale", 1, "--frame", 0)
    for width, height in [(900, 600), (1, 1), (1000, 500)]:
        viewer.xdotool("windowsize", viewer.window, width, height)
        status = viewer.settle()
        x, y, pane_width, pane_height = status["panes"][0]["area"]
        assert status["size"] == [pane_width, pane_height]
        assert x + pane_width == width or width == 1
    before = viewer.pane(0)
    viewer.xdotool("windowunmap", "--sync", viewer.window, "windowmap", "--sync", viewer.window,
                   "windowmove", viewer.window, 0, 0, "windowfocus", viewer.window)
    assert same(viewer.pane(0), before)
    assert viewer.type_into("render scale", "0.5")["size"] == [pane_width // 2, pane_height // 2]


def test_it_follows_the_displays_scale(screen, view):
    def button_height():
        viewer = view("s.json", "-t", "hard", "--frame", 0)
        assert len(viewer.click("Add")["panes"]) == 2
        height = viewer.settle()["widgets"]["Add"][3]
        viewer.close()
        return height

    plain = button_height()
    screen.run("xprop", "-root", "-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER", "Xft.dpi: 192")
    assert button_height() == 2 * plain


def test_breaking_and_mending_a_shader(view, monkeypatch):
    for folder in ("glsl", "scenes"):
        shutil.copytree(ROOT / folder, Path("data") / folder)
    monkeypatch.setenv("SHADOWLAB_DATA", str(Path("data").resolve()))
    viewer = view("s.json", "-t", "hard", "--size", SIZE, "--frame", 0)
    moved_on = rendered("pcf", 2)
    shader = Path("data/glsl/common/visibility.glsl")
    good = shader.read_text()
    shader.write_text("// One.\n// Two.\nfloat broken = missing;\n" + good)
    status = viewer.wait(lambda status: status["shader_fault"] and "notice" in status["widgets"])
    assert "common/visibility.glsl:3" in status["shader_fault"]
    viewer.click("Step", "technique", "technique/pcf")  # Even a program not yet built gets the last good text.
    assert same(viewer.pane(0), moved_on)
    shader.write_text(good.replace("vec2(visibility, 0.0)", "vec2(1.0 - visibility, 0.0)"))
    viewer.wait(lambda status: not status["shader_fault"])
    assert same(viewer.pane(0), rendered("pcf", 2)) and not same(viewer.pane(0), moved_on)


def test_breaking_and_mending_the_scene(view):
    viewer = view("s.json", "-t", "hard", "--size", SIZE, "--frame", 0)
    before = viewer.pane(0)
    Path("s.json").write_text('{\n\n"camra": {}}')
    assert "s.json:3: camra" in viewer.wait(lambda status: status["scene_fault"])["scene_fault"]
    assert same(viewer.pane(0), before)
    write_scene("s.json", BALL)
    viewer.wait(lambda status: not status["scene_fault"])
    assert same(viewer.pane(0), rendered("hard", 1))


def test_moving_the_camera_and_light_then_exporting_and_running(view):
    viewer = view("s.json", "-t", "pcss", "-t", "light_sampling", "--size", SIZE, "--frame", 6)
    start = viewer.click("magnifier")
    x, y = centre(start)
    orbited = viewer.drag((x, y), (x + 40, y + 10))
    assert orbited["camera"][0] < -1
    assert np.linalg.norm(orbited["camera"]) == pytest.approx(np.linalg.norm(start["camera"]))
    viewer.xdotool("keydown", "w")
    viewer.wait(lambda status: np.linalg.norm(status["camera"]) < np.linalg.norm(start["camera"]) - 0.1)
    viewer.xdotool("keyup", "w", "keydown", "ctrl")
    assert viewer.drag((x, y), (x + 30, y + 30))["light"] != start["light"]
    viewer.xdotool("keyup", "ctrl")
    viewer.click("Parameters")
    viewer.type_into("width", "2.5")
    viewer.click("Replay")
    viewer.wait(lambda status: status["reference_samples"] == 256 and status["frame"] == 6)
    shown = [viewer.pane(0), viewer.pane(1)]

    viewer.click("export")
    status = viewer.enter("kept/study.json")
    assert json.loads(Path("kept/study.scene.json").read_text())["lights"][0]["size"] == [2.5, 1]
    assert same(shown[1], rendered("light_sampling", 7, "kept/study.scene.json"))
    shadowlab("run", "kept/study.json", "--out", "out")
    summary = pd.read_csv("out/summary.csv")
    assert summary.technique.tolist() == ["pcss", "light_sampling"]
    assert summary.rmse.tolist() == pytest.approx([pane["rmse"] for pane in status["panes"]], abs=0.001)
    assert shown[0][150].tobytes() in Image.open("out/compare.png").tobytes()
    status = viewer.keys("l")
    assert status["light"] == status["camera"]


def test_recording_a_path_and_saving_asks_before_replacing(view):
    Path("m.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\nf 2 3 4\n")
    viewer = view("m.obj", "-t", "hard", "--size", SIZE, "--frame", 0)
    start = viewer.click("magnifier", "Parameters", "record")
    x, y = centre(start)
    end = viewer.drag((x, y), (x + 60, y))
    assert viewer.click("record")["camera"] == start["camera"]

    Path("kept").mkdir()
    Path("kept/path.json").write_text("precious")
    viewer.click("save")
    assert "Replace" in viewer.enter("kept/path.json")["widgets"]
    viewer.keys("Return")
    assert Path("kept/path.json").read_text() == "precious"
    viewer.click("Replace")
    keys = json.loads(Path("kept/path.json").read_text())["camera"]["keys"]
    assert keys[0]["position"] == start["camera"] and keys[-1]["position"] == end["camera"]
    assert same(viewer.pane(0), rendered("hard", 1, "kept/path.json"))
