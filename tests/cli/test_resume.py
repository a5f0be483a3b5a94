"""Nothing is lost, and shards add up to one run."""
import fcntl
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas as pd
import pytest

from helpers import BINARY, ROOT, shadowlab, small_config, write_scene

TIMES = ["frame_ms", "shadow_ms", "ms", "frame_ms_median", "frame_ms_p99", "shadow_ms_median", "shadow_ms_mean",
         "speedup", "speedup_low", "speedup_high", "baseline_ms", "cpu_ms", "cpu_ms_mean", "cpu_bound",
         "shadow_cpu_ms", "shadow_cpu_ms_mean", "first_frame_ms"]


def assert_same_but_for_times(a, b):
    for name in ("frames", "passes", "summary"):
        first, second = (pd.read_csv(f"{folder}/{name}.csv").drop(columns=TIMES, errors="ignore") for folder in (a, b))
        pd.testing.assert_frame_equal(first, second)
    assert all(manifest(folder)["complete"] for folder in (a, b))


def manifest(folder):
    return json.loads(Path(folder, "manifest.json").read_text())


def records(folder):
    return {file.name: file.read_bytes() for file in Path(folder).glob("runs/*.json")}


def start_and_wait_for_runs():
    process = subprocess.Popen([BINARY, "run", "c.json", "--out", "out"], stderr=subprocess.PIPE, text=True,
                               preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    while len(records("out")) < 3:
        assert process.poll() is None
        time.sleep(0.005)
    return process


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_finished_runs_survive_a_signal(stop):
    shadowlab("run", small_config(repeats=8, frames=10), "--out", "whole")
    process = start_and_wait_for_runs()
    process.send_signal(stop)
    assert ("--resume" in process.communicate()[1]) == (stop == signal.SIGINT)
    kept = records("out")
    assert not manifest("out")["complete"] and len(kept) < 40 and len(pd.read_csv("out/frames.csv")) >= 20
    with open("out/frames.csv", "a") as frames:
        frames.write("s,hard,ha")
    shadowlab("run", "c.json", "--out", "out", "--resume")
    assert kept.items() < records("out").items()
    assert_same_but_for_times("out", "whole")


def test_two_processes_cannot_share_a_folder():
    small_config(repeats=8, frames=10)
    process = start_and_wait_for_runs()
    process.send_signal(signal.SIGSTOP)
    try:
        assert "another shadowlab" in shadowlab("run", "c.json", "--out", "out", "--force", status=2).stderr
    finally:
        process.kill()
        process.communicate()


def test_finished_runs_survive_running_out_of_room():
    shadowlab("run", small_config(repeats=8, frames=10, reference={"samples": 4, "first": 9}), "--out", "whole")
    room = Path("whole/passes.csv").stat().st_size * 3 // 4
    done = subprocess.run([BINARY, "run", "c.json", "--out", "out"], capture_output=True, text=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert done.returncode == 1 and "cannot write" in done.stderr and "--resume" in done.stderr
    kept = records("out")
    assert len(kept) > 20 and Path("out/passes.csv").read_text().endswith("\n")
    shadowlab("run", "c.json", "--out", "out", "--resume")
    assert kept.items() < records("out").items()
    assert_same_but_for_times("out", "whole")


def test_resuming_refuses_another_config_input_or_shard():
    def refusal(*options):
        return shadowlab("run", "c.json", "--out", "out", "--resume", *options, status=2).stderr

    shadowlab("run", small_config(), "--out", "out", "--resume")
    before = Path("out/frames.csv").read_bytes()
    small_config(frames=4)
    assert "/frames" in refusal()
    small_config()
    assert "shard 1/1" in refusal("--shard", "1/2")
    write_scene("s.json")
    assert "s.json" in refusal()
    assert Path("out/frames.csv").read_bytes() == before


def move_to_another_node(folder):
    stored = manifest(folder)
    stored["host"] = stored["sources"][0]["machine"]["host"] = "elsewhere"
    Path(folder, "manifest.json").write_text(json.dumps(stored))


def test_a_finished_shard_stands_on_another_machine():
    small_config()
    shards = run_shards(2)
    move_to_another_node(shards[0])
    kept, times = records(shards[0]), Path(shards[0], "summary.csv").read_bytes()
    assert "stands" in shadowlab("run", "c.json", "--out", shards[0], "--shard", "1/2", "--resume").stderr
    assert records(shards[0]) == kept and Path(shards[0], "summary.csv").read_bytes() == times
    assert manifest(shards[0])["host"] == "elsewhere" and manifest(shards[0])["complete"]
    shadowlab("merge", *shards, "--out", "merged")


def test_an_unfinished_shard_starts_again_on_another_machine_and_keeps_the_old_runs():
    small_config(save={})
    shard = run_shards(2)[1]
    Path(shard, "images/mine.png").write_text("mine")
    for attempt in (1, 2):
        move_to_another_node(shard)
        Path(shard, "runs/0-0-4-1.run.json").unlink()
        old = records(shard)
        done = shadowlab("run", "c.json", "--out", shard, "--shard", "2/2", "--resume")
        aside = f"{shard}/superseded/{attempt}"
        assert aside in done.stderr and records(aside) == old and manifest(aside)["host"] == "elsewhere"
        assert len(records(shard)) == len(old) + 1 and not set(old.values()) & set(records(shard).values())
        assert manifest(shard)["complete"] and manifest(shard)["host"] != "elsewhere" and not manifest(shard)["resumed"]
    assert sorted(os.listdir(f"{shard}/images")) == sorted([*os.listdir(f"{aside}/images"), "mine.png"])
    shadowlab("merge", aside, "--out", "old", "--partial")


def test_the_lock_is_a_record_lock_on_a_file_as_nfs_needs():
    shadowlab("run", small_config(techniques=["hard"]), "--out", "out")
    with open("out/.lock", "r+") as file:
        fcntl.lockf(file, fcntl.LOCK_EX)
        assert "another shadowlab" in shadowlab("run", "c.json", "--out", "out", "--force", status=2).stderr
    shadowlab("run", "c.json", "--out", "out", "--force")


def test_released_shards_merge_with_their_own_figures():
    shutil.copytree(ROOT / "tests/data/released_shards", "old")
    shadowlab("merge", "old/1", "old/2", "--out", "merged")
    stored = pd.concat(pd.read_csv(f"old/{index}/summary.csv") for index in (1, 2)).drop_duplicates("label")
    merged = pd.read_csv("merged/summary.csv")
    pd.testing.assert_frame_equal(merged.iloc[:, :stored.shape[1]], stored.reset_index(drop=True))
    assert merged[["cpu_ms_mean", "cpu_bound", "lookups"]].isna().all(axis=None)
    shadowlab("report", "merged", "old/1")


def test_replacing_a_result_spares_other_files():
    shadowlab("run", small_config(save={}), "--out", "out")
    Path("out/images/mine.png").write_text("mine")
    shadowlab("run", small_config(techniques=["hard"]), "--out", "out", "--force")
    assert os.listdir("out/images") == ["mine.png"] and len(records("out")) == 2


def test_a_failed_run_is_recorded_and_the_others_go_on(monkeypatch):
    shutil.copytree(ROOT / "glsl", "data/glsl")
    Path("data/glsl/pcf/pcf.frag").write_text("#version 450 core\nbroken\n")
    monkeypatch.setenv("SHADOWLAB_DATA", "data")
    done = shadowlab("run", small_config(techniques=["pcf", "hard"]), "--out", "out", status=1)
    assert "2 runs failed" in done.stderr and not manifest("out")["complete"]
    failures = pd.read_csv("out/failures.csv")
    assert failures.label.tolist() == ["pcf"] * 2 and "pcf.frag" in failures.error[0]
    summary = pd.read_csv("out/summary.csv")
    assert summary.label.tolist() == ["hard"] and summary.speedup.isna().all() and summary.rmse.notna().all()


def run_shards(count):
    for index in range(1, count + 1):
        shadowlab("run", "c.json", "--out", f"shard{index}", "--shard", f"{index}/{count}")
    return [f"shard{index}" for index in range(1, count + 1)]


@pytest.mark.parametrize("count", [3, 12])
def test_merged_shards_equal_one_run(count):
    small_config(sweep={"camera.fov_y": [30, 40]}, baseline="pcf:radius=2", save={})
    shadowlab("run", "c.json", "--out", "whole")
    shards = run_shards(count)
    os.remove("s.json")
    shadowlab("merge", *reversed(shards), "--out", "merged")
    assert_same_but_for_times("merged", "whole")
    assert sorted(os.listdir("merged/images")) == sorted(os.listdir("whole/images"))
    assert Path("merged/compare-2.png").is_file()
    # Each speed-up is still the one that its own shard measured.
    columns = ["scene", "label", "speedup", "baseline_ms"]
    own = {tuple(row) for shard in shards for row in pd.read_csv(f"{shard}/summary.csv")[columns].values}
    assert set(map(tuple, pd.read_csv("merged/summary.csv")[columns].values)) <= own


def test_merge_reports_what_is_missing_doubled_or_foreign():
    def refusal(*folders):
        return shadowlab("merge", *folders, "--out", "merged", status=2).stderr

    small_config()
    one, two, three = run_shards(3)
    assert "shard 2/3 is missing" in refusal(one, three)
    assert "overlap" in refusal(one, two, two, three)
    Path(two, "runs/0-0-2-1.run.json").write_text("")
    assert "1 unfinished" in refusal(one, two, three)
    shadowlab("run", small_config(frames=2), "--out", "other", "--shard", "2/3")
    assert "another experiment" in refusal(one, "other", three)
    assert not Path("merged").exists()
    assert "2/3" in shadowlab("merge", one, three, "--out", "merged", "--partial").stderr
    assert not manifest("merged")["complete"]


def test_renderers_stay_apart():
    small_config()
    shards = run_shards(2)
    other = manifest(shards[1])
    other["sources"][0]["machine"]["gl"]["renderer"] = "another"
    Path(shards[1], "manifest.json").write_text(json.dumps(other))
    shadowlab("merge", *shards, "--out", "merged")
    summary = pd.read_csv("merged/summary.csv")
    assert summary.query("renderer == 'another'").label.tolist() == ["hard", "pcf:radius=4", "pcf:radius=8"]
    for _, rows in summary.groupby("renderer"):
        expected = rows.shadow_ms_mean.iloc[0] / rows.shadow_ms_mean
        assert rows.speedup.tolist() == pytest.approx(expected.tolist(), 1e-4)


def test_a_device_can_be_chosen():
    index, name = shadowlab("list", "--devices").stdout.splitlines()[-1].split(" ", 1)
    shadowlab("run", small_config(techniques=["hard"]), "--out", "out", "--device", index)
    assert manifest("out")["gl"]["renderer"] == name
    assert "no EGL device 99" in shadowlab("run", "c.json", "--out", "other", "--device", 99, status=2).stderr


def test_gnu_parallel_runs_and_merges_the_shards():
    shadowlab("run", small_config(), "--out", "whole")
    config = shutil.copy("c.json", "my {} 'c'; $(touch hit).json")
    out = 'out {#} "x" $(touch hit)'
    device = shadowlab("list", "--devices").stdout.splitlines()[-1].split()[0]
    subprocess.run([ROOT / "scripts/run_parallel", config, out, "3"], check=True,
                   env={**os.environ, "DEVICES": f"{device} {device}", "HOME": os.getcwd()})
    assert_same_but_for_times(f"{out}/merged", "whole")
    assert not Path("hit").exists()


def test_a_visibility_that_is_no_number_fails_its_run(monkeypatch):
    shutil.copytree(ROOT / "glsl", "data/glsl")
    shader = Path("data/glsl/hard/hard.frag")
    shader.write_text(shader.read_text().replace("(visibility);", "(uintBitsToFloat(0x7FC00000u));"))
    monkeypatch.setenv("SHADOWLAB_DATA", "data")
    assert "not a number" in shadowlab("run", small_config(techniques=["hard"]), "--out", "out", status=1).stderr


def test_scenes_of_one_name_cannot_change_places():
    scenes = [write_scene("a/s.json"), write_scene("b/s.json", {"shape": "box"})]
    shadowlab("run", small_config(scenes=scenes, techniques=["hard"]), "--out", "out")
    small_config(scenes=scenes[::-1], techniques=["hard"])
    assert "another order" in shadowlab("run", "c.json", "--out", "out", "--resume", status=2).stderr


def test_a_scene_edited_during_the_experiment_is_not_measured():
    small_config(repeats=8, frames=10, sweep={"camera.fov_y": [30, 40]})
    process = start_and_wait_for_runs()
    write_scene("s.json")
    assert "have changed" in process.communicate()[1] and process.returncode == 1


def test_updating_a_merge_spares_another_experiment():
    shadowlab("run", small_config(techniques=["hard"]), "--out", "first")
    shadowlab("run", small_config(techniques=["pcf"]), "--out", "second")
    for folder, status in (("first", 0), ("first", 0), ("second", 2)):
        shadowlab("merge", folder, "--out", "merged", "--update", status=status)
    assert pd.read_csv("merged/summary.csv").label.tolist() == ["hard"]
