"""The paths that a GPU takes, other drivers, and systems with no good one."""
import json
import os
from pathlib import Path

import pandas as pd
import pytest

from helpers import shadowlab, small_config, write_json

LAVAPIPE = next(Path("/usr/share/vulkan/icd.d").glob("lvp_icd*.json"), None)
PLAIN = {"SHADOWLAB_UNIFORMS": "plain"}
# With a thread of its own, the Zink of Mesa 25.0 can wait for itself for ever.
ZINK = {**PLAIN, "LIBGL_ALWAYS_SOFTWARE": "1", "MESA_LOADER_DRIVER_OVERRIDE": "zink", "VK_ICD_FILENAMES": str(LAVAPIPE),
        "GALLIUM_THREAD": "0"}
SOFTPIPE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "softpipe"}
TECHNIQUES = [technique["name"] for technique in json.loads(shadowlab("list", "--json").stdout)["techniques"]]
needs_zink = pytest.mark.skipif(not LAVAPIPE, reason="Zink needs lavapipe, of mesa-vulkan-drivers")


def on(driver, *args, **options):
    return shadowlab(*args, env={**os.environ, **driver}, **options)


def test_every_technique_conforms_with_plain_uniforms_and_the_gpu_clock():
    driver = ZINK if LAVAPIPE else PLAIN
    # These two are long, and test no path that the others do not; the C++ tests run them.
    skipped = ("--skip", "same_error_after_idle_changes", "--skip", "recovers_after_motion")
    lines = on(driver, "check", "--clock", "gpu", *skipped, *(f"-t{name}" for name in TECHNIQUES)).stdout.splitlines()
    assert len(lines) == 25 * len(TECHNIQUES) and all(line.startswith("pass ") for line in lines)


@needs_zink
def test_scores_and_lookups_agree_across_drivers():
    write_json("c.json", {
        "scenes": ["courtyard_mixed", "lamp"], "size": [240, 135], "frames": 6, "warmup": 0, "repeats": 1,
        "techniques": [name for name in TECHNIQUES if not name.startswith(("lod_", "reference"))]
        + ["pcss:projection=virtual,map_size=128"],
        "reference": {"samples": 32, "first": 5}})
    shadowlab("run", "c.json", "--out", "usual")
    on(ZINK, "run", "c.json", "--out", "zink", "--clock", "gpu")
    manifest = json.loads(Path("zink/manifest.json").read_text())
    assert "zink" in manifest["gl"]["renderer"]
    assert (manifest["clock"], manifest["gl"]["uniforms"]) == ("gpu_queries", "plain")
    usual, zink = (pd.read_csv(f"{folder}/summary.csv") for folder in ("usual", "zink"))
    assert zink.rmse.tolist() == pytest.approx(usual.rmse.tolist(), abs=0.002)
    assert zink.lookups.tolist() == pytest.approx(usual.lookups.tolist(), rel=0.02)
    assert (zink.shadow_ms_mean > 0).all() and (zink.cpu_ms_mean > 0).all()


def test_a_driver_with_egl_14_gets_a_context():
    driver = {**SOFTPIPE, "MESA_GL_VERSION_OVERRIDE": "4.5", "MESA_GLSL_VERSION_OVERRIDE": "450"}
    on(driver, "run", small_config(techniques=["hard:map_size=64"], repeats=1), "--out", "out")
    summary = pd.read_csv("out/summary.csv")
    assert summary.renderer[0] == "softpipe" and summary.rmse[0] < 0.1


def test_with_no_context_the_message_has_each_devices_answer():
    message = on({"MESA_GL_VERSION_OVERRIDE": "3.3", "LIBGL_ALWAYS_SOFTWARE": "1"},
                 "render", "fence", "-t", "hard", status=1).stderr
    assert "the surfaceless platform: llvmpipe" in message and "has only OpenGL 3.3" in message
    assert message.count("\n  device ") == len(shadowlab("list", "--devices").stdout.splitlines())
    no_vendor = {"__EGL_VENDOR_LIBRARY_FILENAMES": "none"}
    assert "no driver" in on(no_vendor, "render", "fence", "-t", "hard", status=1).stderr


def test_a_wrong_choice_of_uniforms_is_refused():
    assert "plain or carried" in on({"SHADOWLAB_UNIFORMS": "x"}, "render", "fence", "-t", "hard", status=2).stderr
