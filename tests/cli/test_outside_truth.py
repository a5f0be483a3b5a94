"""Against images made by other renderers, in the folder that SHADOWLAB_TEST_DATA names."""
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from helpers import diff, read_pfm, shadowlab, visibility, write_json

DATA = Path(os.environ.get("SHADOWLAB_TEST_DATA", "/nonexistent"))
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="SHADOWLAB_TEST_DATA is not set")
PCSS = "pcss:blocker_samples=64,filter_samples=64"


def errors(spec, case):
    expected = read_pfm(DATA / "cases" / f"{case}.pfm")
    got = visibility(DATA / "cases" / f"{case}.json", spec, 60, "320x180", "--assets", DATA / "models")
    return np.abs(got - expected)[expected >= 0]


def error(spec, case):
    return np.sqrt(np.mean(errors(spec, case) ** 2))


@pytest.mark.parametrize("case, limit", [("slab", 0.006), ("contact", 0.006), ("overlap", 0.006), ("mover", 0.006),
                                         ("fence", 0.02), ("fox", 0.02), ("sponza", 0.02), ("wide_ground", 0.004)])
def test_reference(case, limit):
    found = errors("reference", case)
    assert np.sqrt(np.mean(found ** 2)) <= limit
    assert np.mean(found > 0.25) <= 0.001


@pytest.mark.parametrize("case, limit", [("slab", 0.015), ("mover", 0.015), ("contact", 0.04), ("fox", 0.04)])
def test_pcss(case, limit):
    assert error(PCSS, case) <= limit


@pytest.mark.parametrize("name, expected", [("hard", 0.215301), ("noisy", 0.060372)])
def test_flip_matches_nvidias_tool(name, expected):
    folder = DATA / "cases" / "flip"
    assert diff(folder / "reference.png", folder / f"{name}.png")["flip"] == pytest.approx(expected, abs=0.0005)


def test_temporal_hard():
    assert error("temporal_hard", "fence") <= min(0.06, 0.6 * error("hard", "fence"))


@pytest.mark.parametrize("case, limit", [("slab", 0.01), ("contact", 0.01), ("overlap", 0.016), ("mover", 0.02)])
def test_light_sampling(case, limit):
    assert error("light_sampling", case) <= limit


@pytest.mark.parametrize("case", ["slab", "contact", "overlap", "mover", "fence", "fox", "sponza"])
def test_temporal_pcss(case):
    assert error("temporal_" + PCSS, case) <= error(PCSS, case) + 0.005


def test_every_real_model_is_drawn_or_refused_with_its_cause():
    refused = {"points.ply": "no faces", "point_cloud.obj": "no faces"}
    formats = {".glb", ".gltf", ".ply", ".stl", ".off", ".fbx", ".3ds", ".dae", ".3mf", ".obj", ".x", ".md2"}
    models = [file for file in sorted((DATA / "models").rglob("*")) if file.suffix.lower() in formats]
    assert len(models) > 40
    for model in models:
        if model.name in refused:
            message = shadowlab("check", model, status=2).stderr
            assert model.name in message and refused[model.name] in message
        else:
            assert 0.001 < (visibility(model, "hard", 1, "160x90") < 0.5).mean() < 0.5, model


@pytest.mark.parametrize("case, limit", [("slab", 0.005), ("contact", 0.005), ("overlap", 0.01), ("mover", 0.01),
                                         ("fence", 0.04), ("fox", 0.02), ("sponza", 0.03)])
def test_adaptive(case, limit):
    assert error("adaptive", case) <= limit


@pytest.mark.parametrize("case", ["slab", "contact", "overlap", "mover", "fence", "fox", "sponza"])
def test_ray_traced(case):
    assert error("ray_traced:samples=256", case) <= 0.006


@pytest.mark.parametrize("spec, limit", [("smrt", 0.012), ("smrt:projection=virtual", 0.012), ("hybrid", 0.012),
                                         ("backprojection", 0.012), ("moment_soft", 0.02),
                                         ("moment_soft:mode=variance", 0.02)])
def test_rivals_on_the_slab(spec, limit):
    assert error(spec, "slab") <= limit


@pytest.mark.parametrize("case, limit", [("slab", 0.004), ("contact", 0.004), ("overlap", 0.004), ("fence", 0.004),
                                         ("sponza", 0.004), ("mover", 0.012), ("fox", 0.012)])
def test_sparse_rays(case, limit):
    assert error("sparse_rays", case) <= limit


@pytest.mark.parametrize("name", ["big_light_umbra", "caster_near_light", "room_rect"])
def test_sparse_rays_where_maps_fail(name):
    truth, got = (visibility(DATA / "suite" / "stress" / f"{name}.json", spec, 60, "320x180", "--mark-unscored")
                  for spec in ("reference:samples=1024", "sparse_rays"))
    assert np.sqrt(np.mean((got - truth)[truth >= 0] ** 2)) <= 0.02


def test_a_glazing_bar_before_the_light_does_not_black_out_the_room():
    truth, got = (visibility(DATA / "suite" / "white_room.json", spec, 1, "320x180", "--mark-unscored")
                  for spec in ("reference:samples=64", "pcss:preset=high"))
    assert np.sqrt(np.mean((got - truth)[truth >= 0] ** 2)) <= 0.3


def test_rivals_at_contact():
    assert max(error("smrt", "contact"), error("backprojection", "contact")) <= error(PCSS, "contact")


@pytest.mark.parametrize("case", ["fence", "fox", "sponza"])
def test_shadow_volumes_are_exact_under_a_light_with_no_extent(case):
    scene = json.loads((DATA / "cases" / f"{case}.json").read_text())
    for light in scene["lights"]:
        for extent in {"size", "radius", "angle"} & set(light):
            del light[extent]
        light["type"] = {"rect": "spot", "disk": "spot"}.get(light["type"], light["type"])
    write_json("hard.json", scene)
    options = ("--assets", DATA / "models", "--assets", DATA / "cases", "--mark-unscored")
    truth, got = (visibility("hard.json", spec, 2, "320x180", *options) for spec in ("reference", "shadow_volumes"))
    assert (truth == 0).mean() > 0.01 and np.mean((got != truth)[truth >= 0]) <= 0.002


@pytest.mark.parametrize("room, triangles", [("classroom", 103832), ("dining-room", 269538),
                                             ("living-room", 143163)])
def test_mitsuba_rooms_are_lit_from_their_own_cameras(room, triangles):
    scene = DATA / "suite" / "mitsuba" / room / "scene.xml"
    checked = shadowlab("check", scene)
    assert f"triangles: {triangles}," in checked.stdout and len(checked.stderr.splitlines()) == 1
    assert 0.02 < visibility(scene, "reference:samples=4", 1, "160x90").mean() < 0.95


@pytest.mark.parametrize("folder", ["shadows", "models", "truth"])
def test_inputs_that_were_reported_to_fail(folder):
    done = subprocess.run([sys.executable, DATA / "faults" / "check", os.environ["SHADOWLAB_BINARY"],
                           DATA / "faults" / folder], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
