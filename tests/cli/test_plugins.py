"""Techniques from outside the tree, against `cmake --install` of this build."""
import json
import os
import shutil
from pathlib import Path

import pandas as pd
import pytest

from helpers import BINARY, MODULES, build_plugin, python, run, shadowlab, small_config, write_scene
from window import Screen, Viewer


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", Path(BINARY).parent, "--prefix", folder / "before")
    return (folder / "before").rename(folder / "moved")


@pytest.fixture(scope="module")
def built(prefix):
    project = prefix.parent / "mine"
    run(prefix / "bin" / "shadowlab-new-technique", "mine", "--out", project)
    return build_plugin(project, prefix)


@pytest.fixture
def plugin(built):
    """A copy that a test may change."""
    shutil.copytree(built.with_suffix(".shaders"), "mine.shaders")
    return Path(shutil.copy(built, "mine.so"))


def replace_in(file, old, new):
    assert old in Path(file).read_bytes()
    Path(file).write_bytes(Path(file).read_bytes().replace(old, new))


def test_it_is_tuned_and_ranked_with_no_work_of_its_own(plugin):
    small = ["--size", "64x36", "--frames", 2, "--samples", 16, "--repeats", 1, "--plugin", plugin]
    shadowlab("tune", "occluders", "-t", "mine:map_size=128", "--trials", 5, *small, "--out", "tuned")
    assert pd.read_csv("tuned/trials.csv").spec.str.contains("radius").any()
    assert "mine:preset=ultra" in shadowlab("bench", "--dry-run", "--plugin", plugin).stdout
    shadowlab("bench", "--quick", "--shot", "walk", "-t", "mine", *small, "--out", "ranked")
    assert set(pd.read_csv("ranked/leaderboard.csv").technique) == {"mine", "pcss", "pcf"}


@pytest.mark.skipif(not MODULES.is_dir(), reason="this build has no Python module")
def test_it_loads_in_python_even_after_the_first_frame(plugin):
    python("""
        import pathlib, shadowlab
        hard = next(shadowlab.frames("occluders", "hard", size=(64, 36)))
        shadowlab.load_plugin(pathlib.Path("mine.so"))
        assert "mine" in [row["name"] for row in shadowlab.techniques()]
        narrow, wide = (next(shadowlab.frames("occluders", f"mine:radius={r}", size=(64, 36))) for r in (0, 8))
        assert (narrow.visibility == hard.visibility).all() and (wide.visibility != hard.visibility).any()""")


def test_it_is_listed_swept_and_reported(plugin):
    listed = json.loads(shadowlab("list", "--json", "--plugin", plugin, "--plugin", plugin.resolve()).stdout)
    assert [t["name"] for t in listed["techniques"] if t.get("plugin") == str(plugin.resolve())] == ["mine"]
    assert '{"enum":["mine"]}' in shadowlab("list", "--schema", "config", "--plugin", plugin).stdout
    config = small_config(techniques=["hard", {"name": "mine", "sweep": {"radius": [0, 8]}}])
    shadowlab("--plugin", plugin, "run", config, "--out", "out")
    hard, narrow, wide = pd.read_csv("out/summary.csv").rmse
    assert narrow == hard != wide
    hard, narrow, wide = pd.read_csv("out/summary.csv").lookups
    assert 1 < narrow <= hard < wide
    shadowlab("report", "out")
    assert "mine:radius=8" in Path("out/report.html").read_text()

    replace_in("mine.shaders/mine/mine.frag", b"float lit = 0.0", b"float lit = 0.5")
    assert "mine.frag" in shadowlab("run", config, "--out", "out", "--resume", "--plugin", plugin, status=2).stderr


def test_it_draws_in_the_viewer_and_its_shader_reloads(plugin):
    screen = Screen()
    viewer = Viewer(screen, write_scene("s.json"), "-t", "mine", "--plugin", plugin, "--size", "80x60")
    try:
        viewer.start()
        pane = viewer.wait(lambda status: "panes" in status)["panes"][0]
        assert (pane["technique"], pane["fault"]) == ("mine", "")
        replace_in("mine.shaders/mine/mine.frag", b"float lit", b"floot lit")
        viewer.wait(lambda status: "mine.frag:" in status["shader_fault"])
    finally:
        viewer.close()
        screen.close()


@pytest.mark.parametrize("old, new, failure", [
    (b"lit / float(taps)", b"1.0", "in_range_and_dark_in_umbra: a pixel in umbra is 1"),
    (b"lit / float(taps)", b"0.9 * lit / float(taps)", "lit_with_no_occluder"),
    (b"unmapped_visibility(receiver)", b"0.0", "one_where_there_is_no_surface"),
    (b"lit / float(taps)", b"lit / float(taps) * step(surface_at(this_pixel()).view_position.z, 99.0)", "scaled by"),
    (b"float lit", b"floot lit", "mine.frag:")])
def test_the_conformance_suite_finds_faults(plugin, old, new, failure):
    replace_in("mine.shaders/mine/mine.frag", old, new)
    assert failure in shadowlab("check", "--plugin", plugin, status=1).stdout


def test_a_sound_one_conforms(plugin):
    lines = shadowlab("check", "--plugin", plugin).stdout.splitlines()
    assert len(lines) == 30 and all(line.startswith("pass mine ") for line in lines)


@pytest.mark.parametrize("name", ["box_filter", "running_mean"])
def test_a_plugin_of_the_first_release_builds_and_conforms(prefix, name):
    project = Path(shutil.copytree(Path(__file__).parents[1] / "data" / "released_plugins" / name, name)).resolve()
    lines = shadowlab("check", "--plugin", build_plugin(project, prefix)).stdout.splitlines()
    assert len(lines) >= 20 and all(line.startswith(f"pass {name}") for line in lines)


def test_every_header_of_the_first_release_is_installed(prefix):
    released = {
        "base": "error files image math sampling", "gl": "objects program shader_source texture timer",
        "scene": "camera light lod mesh model object scene surface_sample track",
        "render": "device frame frame_state gbuffer geometry gpu_scene history kernel lod_technique map_fit map_layer "
                  "map_params map_regions movement_map params pass shadow_map technique"}
    paths = [f"{folder}/{name}.h" for folder, names in released.items() for name in names.split()]
    assert [path for path in paths if not (prefix / "include" / "shadowlab" / path).is_file()] == []


def test_the_compute_example_has_less_error_than_its_map(prefix):
    project = Path(shutil.copytree(prefix / "share" / "shadowlab" / "examples" / "edge_rays", "edge_rays")).resolve()
    plugin = build_plugin(project, prefix)
    assert shadowlab("check", "--plugin", plugin).stdout.count("pass edge_rays ") == 30
    shadowlab("compare", "fence", "-t", "hard", "-t", "edge_rays", "--size", "160x90", "--frames", 2, "--repeats", 1,
              "--plugin", plugin, "--out", "out")
    hard, traced = pd.read_csv("out/summary.csv").itertuples()
    assert traced.rmse < 0.3 * hard.rmse and traced.lookups > hard.lookups and traced.memory_mb > hard.memory_mb
    assert {"classify", "ray_trees", "trace"} <= set(pd.read_csv("out/passes.csv")["pass"])


def test_a_technique_sees_few_headers(prefix):
    include = prefix / "include" / "shadowlab"
    words = run("g++", "-std=c++20", "-MM", "-I", include, include / "technique" / "technique.h").stdout.split()
    own = {Path(word).relative_to(include).as_posix() for word in words if word.startswith(str(include))}
    assert "gpu/pass.h" in own and len(own) <= 20
    assert not own & {"maps/map_fit.h", "gpu/geometry.h", "gpu/device.h", "scene/scene.h"}


def test_no_file_can_load_it(plugin):
    assert "--plugin" in shadowlab("check", small_config(techniques=["mine"]), status=2).stderr
    assert "unknown key" in shadowlab("check", small_config(plugin=str(plugin)), status=2).stderr
    assert "unknown key" in shadowlab("check", write_scene("s.json", plugin=str(plugin)), status=2).stderr
    assert "check --plugin mine.so" in shadowlab("check", plugin, status=2).stderr


def test_refusals(plugin):
    def refusal(*files):
        return shadowlab("list", *(word for file in files for word in ("--plugin", file)), status=2).stderr

    assert "none.so: cannot read" in refusal("none.so")
    assert "not a shadowlab plug-in" in refusal("mine.shaders/mine/mine.frag")
    assert 'twin.so: two techniques are named "mine"' in refusal(plugin, shutil.copy(plugin, "twin.so"))
    version = shadowlab("--version").stdout.split()[1]
    replace_in("twin.so", f"interface: {version}".encode(), f"interface: 9{version[1:]}".encode())
    message = refusal("twin.so")
    assert f"twin.so: built for shadowlab 9{version[1:]}" in message and f"this is {version}" in message
    Path("mine.shaders/hard").mkdir()
    Path("mine.shaders/hard/hard.frag").write_text("// Another.")
    assert "hidden by" in refusal(plugin)


def test_every_installed_header_builds_and_the_scaffold_loses_nothing(prefix):
    script = prefix / "bin" / "shadowlab-new-technique"
    project = Path("history").resolve()
    run(script, "history", "--temporal", "--out", project)
    source = project / "history.cpp"
    include = prefix / "include" / "shadowlab"
    text = "".join(f'#include "{header.relative_to(include)}"\n' for header in sorted(include.rglob("*.h")))
    source.write_text(text + source.read_text())
    shadowlab("render", "fence", "-t", "history", "--size", "32x32", "--frames", 2, "--image", "a.png",
              "--plugin", build_plugin(project, prefix))
    assert "nothing was written" in run(script, "history", "--out", project, status=2).stderr
    assert source.read_text().startswith(text)
    for args, cause in ((["pcss", "--out", "x"], "is taken"), (["A-b"], "cannot be a name"), (["a"], "--out DIR")):
        assert cause in run(script, *args, status=2).stderr


@pytest.mark.parametrize("line, word, offered", [
    ("shadowlab re", "re", ["render", "report"]),
    ("shadowlab render fe", "fe", ["fence"]),
    ("shadowlab run qu", "qu", ["quickstart"]),
    ("shadowlab run --res", "--res", ["--resume"]),
    ("shadowlab view -t pc", "pc", ["pcf", "pcss"]),
    ("shadowlab view -t pcss+lod_s", "pcss+lod_s", ["pcss+lod_sequential"]),
    ("shadowlab view -t pcf:map_s", "map_s", ["map_size="]),
    ("shadowlab view -t pcf:radius=2,kernel=p", "p", ["poisson"]),
    ("shadowlab run x --out ", "", [])])
def test_bash_completion(prefix, line, word, offered):
    script = 'source "$1"; COMP_LINE=$2; COMP_POINT=${#2}; _shadowlab shadowlab "$3"; echo "${COMPREPLY[@]}"'
    done = run("bash", "-c", script, "-", prefix / "share" / "bash-completion" / "completions" / "shadowlab", line,
               word, env={**os.environ, "PATH": f"{prefix / 'bin'}:{os.environ['PATH']}"})
    assert done.stdout.split() == offered
