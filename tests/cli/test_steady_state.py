"""start, lead_in, shots, and the columns that show a cold frame, motion and the work of rays."""
import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from helpers import MODULES, python, read_pfm, shadowlab, small_config, visibility, write_json, write_scene

TEMPORAL = "light_sampling:map_size=128"
SCORES = ["label", "frame", "rmse", "flicker", "reevaluated", "motion_px"]


def run(name, **fields):
    config = small_config(**{"techniques": ["pcf:map_size=128", TEMPORAL], "repeats": 1, **fields})
    shadowlab("run", config, "--out", name)
    return pd.read_csv(f"{name}/frames.csv"), pd.read_csv(f"{name}/summary.csv")


def scored(frames):
    return frames.dropna(subset="rmse")[SCORES].reset_index(drop=True)


@pytest.mark.parametrize("shadows_only", [False, True])
def test_a_lead_in_keeps_its_history_is_not_recorded_and_stops_at_frame_0(shadows_only):
    whole, _ = run("whole", frames=12, reference={"samples": 16, "first": 9, "every": 2})
    late, _ = run("late", start=9, lead_in=50, shadows_only=shadows_only, save={})
    assert late.frame.tolist() == [9, 10, 11] * 2 and set(pd.read_csv("late/passes.csv").frame) == {9, 10, 11}
    pd.testing.assert_frame_equal(scored(late), scored(whole))
    assert all(file.name.endswith("-000011.png") for file in Path("late/images").iterdir())
    shadowlab("report", "late")


def test_with_no_lead_in_the_first_frame_is_cold_and_the_reference_counts_from_it():
    frames, summary = run("out", start=9, reference={"samples": 16, "first": 1})
    assert frames.dropna(subset="rmse").frame.tolist() == [10, 10]
    cold = frames[frames.frame == 9]
    assert (cold.reevaluated == 1).all() and cold.motion_px.isna().all()
    assert summary.first_frame_ms.tolist() == pytest.approx(np.maximum(cold.shadow_ms, cold.shadow_cpu_ms).tolist())
    warm = frames[frames.frame > 9].groupby("label", sort=False).shadow_ms.mean()
    assert summary.shadow_ms_mean.tolist() == pytest.approx(warm.tolist(), rel=1e-4)
    assert summary.speedup.tolist() == pytest.approx((warm.iloc[0] / warm).tolist(), rel=1e-4)


def test_render_compare_and_tune_start_where_a_config_does():
    frames, _ = run("out", start=9, lead_in=4)
    common = ["s.json", "-t", TEMPORAL, "--size", "48x32", "--frames", 3, "--samples", 16, "--start", 9, "--lead-in", 4]
    shadowlab("compare", *common, "--repeats", 1, "--out", "compared")
    assert pd.read_csv("compared/summary.csv").rmse[0] == frames.rmse.iloc[-1]
    shadowlab("tune", *common, "--trials", 1, "--repeats", 1, "--out", "tuned")
    assert pd.read_csv("tuned/frontier.csv").rmse[0] == frames.rmse.iloc[-1]
    assert json.loads(Path("tuned/tuning.json").read_text())["tuning"]["search_from"] == 12

    def drawn(frames, *more):
        return visibility("s.json", TEMPORAL, frames, "48x32", *more)

    assert np.array_equal(drawn(3, "--start", 9, "--lead-in", 99), drawn(12))
    assert np.array_equal(drawn(3, "--start", 9, "--lead-in", 4), drawn(7, "--start", 5))
    assert not np.array_equal(drawn(3, "--start", 9), drawn(12))
    shadowlab("render", *common, "--buffers", "b##.exr", "--first", 1)
    assert sorted(file.name for file in Path().glob("*.exr")) == ["b10.exr", "b11.exr"]


@pytest.mark.skipif(not MODULES.is_dir(), reason="this build has no Python module")
def test_python_takes_both():
    frames, _ = run("out", start=9, lead_in=4)
    visibility("s.json", TEMPORAL, 1, "48x32", "--start", 9, "--lead-in", 4)
    np.save("v.npy", read_pfm("v.pfm"))
    python(f"""
        import numpy as np, shadowlab
        options = dict(size=(48, 32), start=9, lead_in=4)
        assert np.array_equal(next(shadowlab.frames("s.json", "{TEMPORAL}", **options)).visibility[0], np.load("v.npy"))
        rows = shadowlab.compare("s.json", "{TEMPORAL}", frames=3, repeats=1, samples=16, **options)
        assert rows[0]["rmse"] == {frames.rmse.iloc[-1]}""")


def test_motion_is_what_the_camera_gives_and_a_manifest_repeats_its_shots():
    write_scene("down.json", {"shape": "plane", "position": [0, 0.001, 0]},
                camera={"position": [0, 5, 0], "target": [0, 0, 0], "up": [0, 0, -1], "fov_y": 40})
    scenes = [{"scene": "down.json", "shot": "rest"}, {"scene": "down.json", "shot": {"kind": "play", "turn": 0}},
              {"scene": "down.json", "shot": "walk", "hard_lights": True}]
    _, summary = run("out", scenes=scenes, techniques=["hard:map_size=64"])
    assert summary.scene.tolist() == ["down/rest", "down/play", "down/walk/hard"]
    pixels_a_metre = 32 / (2 * 5 * math.tan(math.radians(20)))
    assert summary.motion_px[:2].tolist() == pytest.approx([0, 3.5 / 60 * pixels_a_metre], rel=0.01)
    shadowlab("run", write_json("again.json", json.loads(Path("out/manifest.json").read_text())["config"]),
              "--out", "again")
    columns = ["scene", "rmse", "motion_px"]
    pd.testing.assert_frame_equal(pd.read_csv("again/summary.csv")[columns], summary[columns])
    scenes[1]["shot"]["speed"] = 3
    config = small_config(scenes=scenes, techniques=["hard:map_size=64"], repeats=1)
    assert "cannot resume" in shadowlab("run", config, "--out", "out", "--resume", status=2).stderr


def test_ray_tests_count_what_lookups_leave_out():
    beams = [f"ray_traced:samples=1,beam_rows={rows}" for rows in (2, 8)]
    _, summary = run("out", techniques=["pcf:map_size=128", "ray_traced:samples=1", "ray_traced:samples=8", *beams])
    maps, one, eight, narrow, wide = summary.ray_tests
    assert maps == 0 and one >= 1 and eight == pytest.approx(8 * one, rel=0.1) and wide > 1.2 * narrow > 0
