"""What a config can sweep and save."""
import io
import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import AWKWARD, shadowlab, small_config, write_json, write_scene


def test_sizes_and_scene_values_are_swept():
    small_config(techniques=["hard", "pcss"],
                 sweep={"size": [[48, 32], [64, 40]], "lights[0].size": [[0.01, 0.01], [3, 3]]})
    shadowlab("run", "c.json", "--out", "out")
    summary = pd.read_csv("out/summary.csv")
    assert summary.scene.nunique() == 4 and (summary.speedup[summary.label == "hard"] == 1).all()
    assert summary["size"].tolist() == ["48x32"] * 4 + ["64x40"] * 4
    hard = summary[summary.label == "hard"].groupby("lights[0].size").rmse
    assert hard.min()["3x3"] > 2 * hard.max()["0.01x0.01"]
    assert Image.open("out/runs/0-3-0.image.png").size == (64, 40)
    again = write_json("again.json", json.loads(Path("out/manifest.json").read_text())["config"])
    shadowlab("run", again, "--out", "again")
    assert pd.read_csv("again/summary.csv")[["scene", "rmse"]].equals(summary[["scene", "rmse"]])


@pytest.mark.parametrize("fields, cause", [
    ({"sweep": {"lights[0].sise": [1]}}, 'did you mean "size"'),
    ({"sweep": {"lights[3].size": [1]}}, "has no item 3"),
    ({"sweep": {"lights[0].size": [[1, 1], [-1, 1]]}}, "size=-1x1"),
    ({"sweep": {"objects[1].position": [[0, 1, 0]]}}, "has keys"),
    ({"sweep": {"size": [[8, 8], [8, 8]]}}, "twice"),
    ({"sweep": {"size": [[8, 0]]}}, "sweep.size[0][1]"),
    ({"save": {"frames": [3]}}, "save.frames[0]"),
    ({"save": {"views": ["shadde"]}}, 'did you mean "shaded"'),
])
def test_a_mistake_is_found_before_the_first_frame(fields, cause):
    message = shadowlab("run", small_config(**fields), "--out", "out", status=2).stderr
    assert cause in message and "c.json:" in message
    assert not Path("out").exists()


def test_a_dry_run_lists_the_runs_in_order_and_writes_nothing():
    listed = pd.read_csv(io.StringIO(shadowlab("run", small_config(), "--dry-run", "--out", "out").stdout))
    assert not Path("out").exists()
    shadowlab("run", "c.json", "--out", "out")
    columns = ["scene", "label", "repeat"]
    assert listed[columns].values.tolist() == pd.read_csv("out/frames.csv").query("frame == 0")[columns].values.tolist()


def test_chosen_frames_are_saved_under_safe_names():
    small_config(techniques=[{"name": "pcss", "label": label} for label in AWKWARD], size=[49, 33],
                 save={"frames": [0, 1], "views": ["shaded", "visibility"], "errors": True, "video": True})
    shadowlab("run", "c.json", "--out", "out")
    assert sorted(os.listdir()) == ["c.json", "out", "s.json"]
    assert len(list(Path("out/images").glob("*.png"))) == len(AWKWARD) * 2 * 3
    assert pd.read_csv("out/summary.csv").label.str.lstrip("'").tolist() == AWKWARD
    shadowlab("render", "s.json", "-t", "pcss", "--size", "49x33", "--frames", 2, "--image", "one.png")
    assert np.array_equal(Image.open(next(Path("out/images").glob("s1-r1-*shaded-000001.png"))), Image.open("one.png"))
    videos = list(Path("out/images").glob("*.mp4"))
    assert len(videos) == len(AWKWARD) * 3
    probe = ["ffprobe", "-v", "error", "-show_entries", "stream=nb_frames", "-of", "csv=p=0", videos[0]]
    assert subprocess.check_output(probe, text=True).strip() == "2"


def test_without_ffmpeg_the_images_are_still_saved(monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert shutil.which("ffmpeg") is None
    assert "ffmpeg" in shadowlab("run", small_config(techniques=["hard"], save={"video": True}), "--out", "out").stderr
    assert len(list(Path("out/images").iterdir())) == 3


def test_pixel_ages_and_the_thesis_measure():
    write_scene("still.json", {"shape": "box", "position": [0, 2, 0]})
    small_config(scenes=["still.json"], techniques=["hard", "light_sampling"], repeats=1, pixel_ages=True, save={})
    shadowlab("run", "c.json", "--out", "out")
    frames = pd.read_csv("out/frames.csv")
    assert frames.age_mean.tolist() == [0, 0, 0, 0, 1, 2]
    test, truth = (np.asarray(Image.open(f"out/runs/0-0-{row}.image.png"), int) for row in (0, "reference"))
    assert frames.wrong_pixels[2] == pytest.approx((abs(test - truth).max(axis=2) > 30).mean(), rel=1e-4)
    assert frames.wrong_pixels[2] > 0


def test_a_thousand_runs_each_give_one_row():
    tens = list(range(1, 11))
    sweep = {"radius": tens, "filter_samples": tens, "constant_bias": tens}
    small_config(techniques=[{"name": "pcf:map_size=16", "sweep": sweep}], size=[8, 8], frames=1, repeats=1, warmup=0)
    shadowlab("run", "c.json", "--out", "out")
    summary = pd.read_csv("out/summary.csv")
    assert len(summary) == len(summary.groupby(list(sweep))) == len(pd.read_csv("out/frames.csv")) == 1000
