"""run and compare: the files that they write."""
import hashlib
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from helpers import ROOT, diff, rmse, shadowlab, small_config, visibility, write_json, write_scene

SLAB = {"shape": "plane", "keys": [{"time": 0, "position": [0, 2, 0]}, {"time": 1, "position": [3, 2, 0]}]}
NARROW = {"position": [0, 5, 4], "target": [0, 0, 0], "fov_y": 35}  # All that it sees faces the light.
QUALITY = ["rmse", "flip", "flicker"]


def run(out="out", **fields):
    write_scene("scenes/slab.json", SLAB, camera=NARROW)
    config = {"scenes": ["../scenes/slab.json"], "size": [96, 64], "frames": 5, "repeats": 2, **fields}
    done = shadowlab("run", write_json("configs/c.json", config), "--out", out)
    return done, *(pd.read_csv(f"{out}/{name}.csv") for name in ("frames", "passes", "summary"))


def test_the_files_agree_with_each_other():
    done, frames, passes, summary = run(
        techniques=[{"name": "pcf", "sweep": {"filter_samples": [4, 8]}}, {"name": "pcss", "label": 'a, "b"'}],
        baseline='a, "b"', reference={"samples": 32, "every": 2})
    assert list(frames.columns[:12]) == ("scene label technique repeat frame frame_ms shadow_ms triangles "
                                         "reevaluated rmse flip flicker").split()
    assert len(frames) == 3 * 2 * 5
    assert set(frames.triangles) == {4} and set(frames.reevaluated) == {1}
    assert set(frames.frame[frames.rmse.notna()]) == {0, 2, 4}
    assert set(frames.frame[frames.flicker.notna()]) == {2, 4}
    assert list(frames.repeat) == sorted(frames.repeat)  # Interleaved: every row runs before any repeats.

    keys = ["label", "repeat", "frame"]
    by_frame = frames.set_index(keys).sort_index()
    assert np.allclose(passes.groupby(keys).ms.sum(), by_frame.frame_ms, rtol=1e-4)
    shadow = passes[passes["pass"].isin(["receivers", "shadow_map", "pcf", "pcss"])]
    assert np.allclose(shadow.groupby(keys).ms.sum(), by_frame.shadow_ms, rtol=1e-4)

    assert summary.filter_samples.tolist() == [4, 8, 32]
    for row in summary.itertuples():
        own = frames[frames.label == row.label]
        base = frames[frames.label == 'a, "b"']
        assert row.frame_ms_median == pytest.approx(own.frame_ms.median(), rel=1e-4)
        assert row.frame_ms_p99 == pytest.approx(own.frame_ms.quantile(0.99), rel=1e-4)
        assert row.speedup == pytest.approx(base.shadow_ms.mean() / own.shadow_ms.mean(), rel=1e-4)
        assert row.speedup_low <= row.speedup <= row.speedup_high
        assert [row.rmse, row.flip, row.flicker] == pytest.approx(own[QUALITY].mean().tolist(), rel=1e-4)
        assert row.label in done.stdout


def test_scores_are_those_of_the_rendered_frames():
    _, frames, _, _ = run(techniques=["hard", "reference:samples=32"], reference={"samples": 32, "every": 4})
    images = {}
    for spec in ("hard", "reference:samples=32"):
        images[spec] = visibility("scenes/slab.json", spec, 5, "96x64", "--image", spec[:4] + ".png")
    row = frames[(frames.label == "hard") & (frames.frame == 4)].iloc[0]
    assert row.rmse == pytest.approx(rmse(*images.values()), rel=1e-4) and row.rmse > 0.01
    assert row.flip == pytest.approx(diff("refe.png", "hard.png")["flip"], abs=1e-5)
    assert row.flicker > 0
    assert (frames[frames.technique == "reference"][QUALITY].fillna(0) == 0).all(axis=None)


def test_lookups_and_cpu_times_follow_the_released_columns():
    _, frames, _, summary = run(techniques=[{"name": "pcf", "sweep": {"filter_samples": [8, 40, 72]}}],
                                sweep={"camera.fov_y": [35]})
    assert list(frames.columns[18:21]) == ["renderer", "cpu_ms", "lookups"]
    assert list(summary.columns[23:27]) == ["camera.fov_y", "cpu_ms_mean", "cpu_bound", "lookups"]
    low, middle, high = summary.lookups
    assert high - middle == pytest.approx(middle - low, rel=1e-4) and 1 < middle - low <= 32
    means = frames.groupby("label", sort=False)[["lookups", "cpu_ms"]].mean()
    assert np.allclose(means, summary[["lookups", "cpu_ms_mean"]], rtol=1e-4) and (frames.cpu_ms > 0).all()


def test_the_warm_up_leaves_no_history():
    _, frames, _, _ = run(techniques=["light_sampling"], warmup=9, reference={"samples": 32, "every": 4})
    truth = visibility("scenes/slab.json", "reference:samples=32", 5, "96x64")
    expected = rmse(visibility("scenes/slab.json", "light_sampling", 5, "96x64"), truth)
    assert frames.rmse[frames.frame == 4].tolist() == pytest.approx([expected] * 2, rel=1e-4)
    assert set(frames.reevaluated[frames.frame == 0]) == {1}
    assert frames.reevaluated[frames.frame > 0].between(0.01, 0.5).all()


def test_quality_stays_empty_without_a_reference():
    _, frames, _, summary = run(techniques=["hard"])
    assert frames[QUALITY].isna().all(axis=None) and summary[QUALITY].isna().all(axis=None)


def test_the_manifest_can_be_run_again():
    _, _, _, summary = run(techniques=["pcss:map_size=256"], reference={"samples": 8})
    manifest = json.loads(Path("out/manifest.json").read_text())
    assert manifest["complete"] and manifest["gl"]["renderer"] and manifest["commit"]
    assert manifest["clock"] in ("fenced_wall", "gpu_queries")
    hashes = {Path(entry["file"]).name: entry["sha256"] for entry in manifest["inputs"]}
    for file in (Path("configs/c.json"), Path("scenes/slab.json"), ROOT / "glsl/common/pcss.glsl"):
        assert hashes[file.name] == hashlib.sha256(file.read_bytes()).hexdigest()
    shadowlab("run", write_json("again.json", manifest["config"]), "--out", "again")
    assert pd.read_csv("again/summary.csv").rmse.tolist() == summary.rmse.tolist()


def test_scenes_with_one_stem_keep_their_own_rows():
    write_scene("configs/sub/fence.json")
    assert run(scenes=["sub/fence.json", "fence"], techniques=["hard"])[3].scene.tolist() == ["fence", "fence-2"]


def test_a_result_is_not_overwritten_unasked():
    run(techniques=["hard"])
    before = Path("out/frames.csv").read_bytes()
    assert "--force" in shadowlab("run", "configs/c.json", "--out", "out", status=2).stderr
    assert Path("out/frames.csv").read_bytes() == before
    shadowlab("run", "configs/c.json", "--out", "out", "--force")
    assert len(pd.read_csv("out/frames.csv")) == 10


def test_a_fault_in_the_last_scene_stops_the_run_before_it_starts():
    write_scene("good.json")
    write_scene("bad.json", {"shape": "cube"})
    write_json("c.json", {"scenes": ["good.json", "bad.json"], "techniques": ["hard"]})
    assert "bad.json" in shadowlab("run", "c.json", "--out", "out", status=2).stderr
    assert not Path("out").exists()


def test_compare_puts_each_techniques_image_on_the_sheet():
    scene = write_scene("s.json", SLAB)
    shadowlab("compare", scene, "-t", "hard", "-t", "pcss", "--size", "400x100", "--frames", 2, "--out", "out")
    assert pd.read_csv("out/summary.csv").label.tolist() == ["hard", "pcss"]
    sheet = Image.open("out/compare.png").tobytes()
    for spec in ("reference", "hard", "pcss"):
        shadowlab("render", scene, "-t", spec, "--size", "400x100", "--frames", 2, "--image", "one.png")
        assert Image.open("one.png").crop((0, 2, 400, 3)).tobytes() in sheet


def test_levels_of_detail_are_counted_and_scored_against_the_finest():
    camera = {"target": [0, 0, 0], "fov_y": 40, "interpolation": "step",
              "keys": [{"time": 0, "position": [0, 4, 3.9999]}, {"time": 0.06, "position": [0, 4, 4.0001]}]}
    write_scene("s.json", {"position": [0, 1, 0], "hysteresis": 0, "lod": [
        {"shape": "box", "scale": 1.9, "color": [1, 0, 0]}, {"distance": 5, "shape": "plane", "scale": 0.1}]},
        camera=camera)
    shadowlab("run", write_json("c.json", {
        "scenes": ["s.json"], "techniques": ["pcf", "pcf+lod_blend", "pcf+lod_sequential"], "size": [320, 240],
        "frames": 10, "repeats": 1, "reference": {"samples": 4, "every": 9}}), "--out", "out")
    frames = pd.read_csv("out/frames.csv")
    discrete, blend, sequential = (rows for _, rows in frames.groupby("label", sort=False))
    assert discrete.triangles.tolist() == [14] * 4 + [4] * 6
    assert blend.triangles.tolist() == [14] * 4 + [16] * 6
    assert set(sequential.triangles[5:]) == {4, 14}
    assert sequential.transitions.tolist() == [0] * 4 + [1] * 6
    assert discrete.popping.idxmax() == discrete.index[4] and discrete.popping.max() > 4 * sequential.popping.max()
    assert discrete.flip.iloc[9] > 3 * discrete.flip.iloc[0]
    summary = pd.read_csv("out/summary.csv")
    assert summary.popping[0] == pytest.approx(discrete.popping.max())
    assert summary.triangles_step[0] == pytest.approx(10 / 14, rel=1e-4)


def test_scoring_keeps_traced_frames_and_a_timed_reference_does_not(monkeypatch):
    monkeypatch.setenv("SHADOWLAB_CACHE", "cache")
    shadowlab("run", small_config(techniques=["reference:samples=8"]), "--out", "first")
    entries = {entry: entry.stat().st_ino for entry in Path("cache").iterdir()}
    assert len(entries) == 3
    shadowlab("run", "c.json", "--out", "second")
    assert {entry: entry.stat().st_ino for entry in Path("cache").iterdir()} == entries
    assert pd.read_csv("first/frames.csv").rmse.equals(pd.read_csv("second/frames.csv").rmse)
