"""Scores that nothing dilutes."""
import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import shadowlab, small_config, write_scene

SCORES = ["rmse", "rmse_lit", "rmse_worst", "flicker", "flip", "wrong_pixels"]
BALL = {"shape": "sphere", "position": [0, 1.2, 0]}
PANEL = {"type": "rect", "position": [-3, 8, -2], "target": [0, 0, 0], "size": [2, 2]}
SPOT = {"type": "spot", "position": [3, 8, 0], "target": [0, 0, 0]}


def scores(*lights, objects=(BALL,)):
    done = shadowlab("compare", write_scene("s.json", *objects, lights=lights), "-t", "hard", "--size", "96x64",
                     "--frames", 2, "--repeats", 1, "--out", "out", "--force")
    return pd.read_csv("out/summary.csv")[SCORES].iloc[0], done.stderr


@pytest.mark.parametrize("dark", [{"intensity": 0}, {"color": [0, 0, 0]}])
def test_a_light_that_gives_nothing_moves_no_score(dark):
    alone, messages = scores(PANEL)
    assert alone.rmse > 0.02 and "warning" not in messages
    for lights in ([PANEL, SPOT | dark], [SPOT | dark, PANEL]):
        pd.testing.assert_series_equal(scores(*lights)[0], alone)


def test_a_coarse_map_is_named_once():
    done = shadowlab("compare", write_scene("s.json", BALL, lights=[PANEL]), "-t", "hard:map_size=16", "-t",
                     "pcf:map_size=16", "--size", "800x600", "--frames", 3, "--repeats", 2, "--samples", 1,
                     "--out", "out")
    assert done.stderr.count("too coarse") == 1
    assert "pixels wide" in done.stderr and "map_size=" in done.stderr.split("Try")[1]


def test_a_faint_light_dilutes_rmse_but_not_rmse_lit():
    alone, both = scores(PANEL)[0], scores(PANEL, SPOT | {"intensity": 1e-4})[0]
    assert both.rmse < 0.9 * alone.rmse
    assert both.rmse_lit == pytest.approx(alone.rmse_lit, rel=0.002)


def test_rmse_worst_is_the_worst_scored_frame():
    shadowlab("run", small_config(frames=30, repeats=1, techniques=["hard"], reference={"every": 3}), "--out", "out")
    frames, summary = pd.read_csv("out/frames.csv"), pd.read_csv("out/summary.csv").iloc[0]
    assert summary.rmse_worst == frames.rmse.max() > summary.rmse
    assert summary.rmse_lit == pytest.approx(frames.rmse_lit.mean(), rel=1e-4)


def test_a_frame_with_nothing_to_score_warns_and_has_no_score():
    found, messages = scores(PANEL | {"target": [-3, 20, -2]})
    assert found.isna().all() and "nothing to score" in messages


def test_a_frame_with_no_shadow_warns():
    assert "no shadow" in scores(PANEL, objects=())[1]


def test_a_light_whose_centre_is_below_the_horizon_is_shaded_and_scored():
    sunk = {"type": "rect", "position": [0, -1, -20], "target": [0, -1, 0], "size": [8, 8], "intensity": 20}
    assert scores(sunk)[0].rmse > 0
    for spec in ("reference", "pcss", "hard"):
        write_scene("s.json", lights=[sunk], environment={"sky_light": 0, "ground_light": 0})
        shadowlab("render", "s.json", "-t", spec, "--size", "32x32", "--image", "floor.png")
        assert np.asarray(Image.open("floor.png"))[16, 16, :3].min() > 60


def test_shadows_only_changes_no_score():
    techniques = ["pcf", "temporal_pcss", "light_sampling:overscan=0.1", "adaptive"]
    for name, flag in (("whole", False), ("shadows", True)):
        config = small_config(techniques=techniques, frames=9, reference={"samples": 16, "every": 4}, shadows_only=flag)
        shadowlab("run", config, "--out", name)
    pd.testing.assert_frame_equal(*(pd.read_csv(f"{name}/summary.csv")[SCORES] for name in ("whole", "shadows")))


def test_a_temporal_row_changes_no_other_rows_score():
    small_config()
    for folder, more in (("alone", []), ("beside", ["-t", "temporal_hard:map_size=64"])):
        shadowlab("compare", "s.json", "-t", "hard:map_size=64", *more, "--size", "48x32", "--repeats", 1,
                  "--out", folder)
    assert pd.read_csv("alone/summary.csv").rmse[0] == pd.read_csv("beside/summary.csv").rmse[0]
