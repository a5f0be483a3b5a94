"""shadowlab bench, its page in a real browser, and suites."""
import hashlib
import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from helpers import AWKWARD, ROOT, shadowlab, write_json, write_scene

SUITE = json.loads((ROOT / "scenes/suite/suite.json").read_text())
FRONTS = {"hard": {"hard": ["hard:map_size=32", "hard:map_size=256"], "pcf": ["pcf:map_size=64"],
                   "ray_traced": ["ray_traced:preset=low"]},
          "soft": {"pcss": ["pcss:map_size=64"], "ray_traced": ["ray_traced:preset=low"]}}
ODD_NAME = AWKWARD[0]


def write_suite(folder, models=4, **fields):
    """Each model is a sphere of its own size. All are for testing but the second."""
    scenes = []
    for i in range(models):
        write_scene(folder / f"m{i}.json", {"shape": "sphere", "position": [0, 1.5, 0], "scale": 1 + i / 2})
        scenes.append({"scene": f"m{i}.json", "split": "train" if i == 1 else "test", "shots": ["play"]})
    scenes[0] |= {"shots": {"rest": {}, "dash": {"kind": "play", "speed": 7}}, "name": ODD_NAME,
                  "conversion": AWKWARD[1]}
    return write_json(folder / "mine.json",
                      {"size": [64, 36], "start": 5, "lead_in": 2, "frames": 4, "scenes": scenes, **fields})


def write_fronts(folder):
    write_json(folder / "tuning.json", {})
    for league, fronts in FRONTS.items():
        for name, settings in fronts.items():
            write_json(folder / f"presets/{name}/front_{league}.json",
                       {"trials": 5, "tuning": "five trials", "settings": settings})
    return folder


def planned(*args):
    lines = shadowlab("bench", "--dry-run", *args).stdout
    Path("runs.csv").write_text(lines)
    return pd.read_csv("runs.csv")


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bench")
    options = ["bench", "--suite", write_suite(folder), "--fronts", write_fronts(folder / "tuned"),
               "-t", "hard", "-t", "ray_traced", "--samples", 16]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SHADOWLAB_CACHE", "off")
        return folder / "out", shadowlab(*options, "--out", folder / "out").stdout, options


def test_each_league_runs_its_own_fronts_on_the_test_shots(result):
    summary = pd.read_csv(result[0] / "summary.csv")
    assert summary.scene.nunique() == 2 * 4 and not summary.scene.str.startswith("m1").any()
    for scene, rows in summary.groupby("scene"):
        league, yardstick = ("hard", "pcf:preset=high") if scene.endswith("/hard") else ("soft", "pcss:preset=high")
        assert set(rows.label) == {yardstick, *sum(FRONTS[league].values(), [])}
        assert rows.set_index("label").speedup[yardstick] == 1
        assert ((rows.motion_px == 0) if "/rest" in scene else (rows.motion_px > 0.5)).all()
    exact = summary[summary.technique == "ray_traced"].groupby(summary.scene.str.endswith("/hard")).rmse.max()
    assert exact[True] < 0.03 < exact[False]
    frames = pd.read_csv(result[0] / "frames.csv")
    assert set(frames.repeat) == {0, 1, 2} and set(frames.dropna(subset="rmse").frame) == {6, 8}


def test_the_ranking_follows_from_the_summary_and_makes_nothing_up(result):
    board, summary, shots, settings = (pd.read_csv(result[0] / f"{name}.csv") for name in (
        "leaderboard", "summary", "leaderboard_scenes", "leaderboard_settings"))
    assert board.league.tolist() == ["soft"] * 2 + ["hard"] * 3 and board["rank"].tolist() == [1, 2, 1, 2, 3]
    assert ((board.rank_low <= board["rank"]) & (board["rank"] <= board.rank_high)).all()
    assert board.suite_version.isna().all() and set(board.suite) == {"mine"} and not board.partial.any()
    rmse = summary.set_index(["label", "scene"]).rmse.clip(lower=0.001)
    for row in settings.itertuples():
        weights = shots[shots.league == row.league].groupby("scene").weight.first()
        yardstick = "pcss:preset=high" if row.league == "soft" else "pcf:preset=high"
        logs = np.log(rmse[row.spec] / rmse[yardstick])[weights.index]
        assert sorted(weights) == [1, 3, 3, 3]
        assert row.error == pytest.approx(np.exp(np.average(logs, weights=weights)), rel=1e-4)
    for row in board.itertuples():
        own = settings[(settings.league == row.league) & (settings.technique == row.technique)]
        for budget, error in ((0.5, row.error_half), (1, row.error_1x), (2, row.error_2x)):
            assert error == pytest.approx(own[own.time <= budget].error.min(), nan_ok=True)
        assert np.isnan(row.time_at_equal_error) == (own.error.min() > 1)


def test_it_ranks_by_shot_flicker_worst_frame_and_lookups(result):
    views = pd.read_csv(result[0] / "leaderboard_views.csv")
    assert set(views.view) == {"half", "1x", "2x", "rest", "play", "flicker", "rmse_worst", "lookups",
                               "lookups_and_ray_tests"}
    assert (views.groupby(["league", "view"]).size()["hard"] == 3).all()
    assert "With lookups as the cost, the order" in result[1] and "is a conversion" in result[1]


def test_the_page_shows_the_rankings_the_fronts_and_the_pictures(result, browser):
    Path("alone.html").write_bytes((result[0] / "leaderboard.html").read_bytes())
    browser.get(Path("alone.html").resolve().as_uri())

    def find(selector):
        return browser.find_elements(By.CSS_SELECTOR, selector)

    board = pd.read_csv(result[0] / "leaderboard.csv")
    assert [cell.text for cell in find(".ranking td:nth-child(2)")] == board.technique.tolist()
    shown = [np.nan if cell.text == "none fits" else float(cell.text) for cell in find(".ranking td:nth-child(3)")]
    assert shown == pytest.approx(board.error_half.tolist(), rel=0.01, nan_ok=True)
    assert "geometric mean" in find(".rule")[0].text and AWKWARD[1] in find(".notes")[0].text
    find(".shots > summary")[0].click()
    assert [heading.text for heading in find(".scene > h3")[:2]] == [f"{ODD_NAME}/rest", f"{ODD_NAME}/dash"]
    assert len(find(".league > .charts .entrant circle")) == 3 + 5
    assert {image.get_property("naturalWidth") for image in find(".wipe img")} == {64}
    before = find(".scene svg")[0].get_attribute("outerHTML")
    Select(find(".scene figure select")[0]).select_by_index(1)
    assert find(".scene svg")[0].get_attribute("outerHTML") != before
    assert browser.get_log("browser") == [] and browser.title != "hit"


def test_shards_resume_and_merge_into_the_same_scores(result):
    options = [*result[2], "--repeats", 1]
    for shard in (1, 2):
        assert "one shard" in shadowlab(*options, "--shard", f"{shard}/2", "--out", shard).stdout
    next(Path("2/runs").glob("*.json")).unlink()
    shadowlab(*options, "--shard", "2/2", "--out", 2, "--resume")
    printed = shadowlab("merge", 1, 2, "--out", "all").stdout
    assert "partial" not in printed and "No ranks are told apart" in printed
    merged, whole = (pd.read_csv(folder / "summary.csv") for folder in (Path("all"), result[0]))
    pd.testing.assert_frame_equal(merged[["scene", "label", "rmse"]], whole[["scene", "label", "rmse"]])
    board = pd.read_csv("all/leaderboard.csv")
    assert set(board.rank_low) == {1} and board.rank_high.tolist() == [2, 2, 3, 3, 3]


def test_tuning_takes_the_training_shots_by_one_rule_and_bench_takes_its_front():
    suite = write_suite(Path())
    shadowlab("tune", "suite", "--suite", suite, "-t", "hard", "-t", "shadow_volumes", "--trials", 2, "--samples", 16,
              "--trials-per-parameter", 1, "--max-mb", 20, "--repeats", 1, "--out", "tuned")
    assert set(pd.read_csv("tuned/front/summary.csv").scene) == {"m1/play/hard"}
    listed = {one["name"]: one for one in json.loads(shadowlab("list", "--json").stdout)["techniques"]}
    runs = planned("--suite", suite, "--fronts", "tuned", "-t", "hard")
    for name, trials in pd.read_csv("tuned/trials.csv").groupby("label").size().items():
        front = json.loads(Path(f"tuned/presets/{name}/front_hard.json").read_text())
        assert trials == front["trials"] == 2 + sum(len(p.get("search", [])) > 1 for p in listed[name]["params"])
        assert set(front["settings"]) <= set(pd.read_csv("tuned/frontier.csv").spec)
    front = json.loads(Path("tuned/presets/hard/front_hard.json").read_text())
    assert runs[runs.label.str.startswith("hard")].label.nunique() == len(front["settings"])


def test_a_league_of_few_models_splits_by_shot_and_says_so():
    suite = write_suite(Path(), models=3)
    test, train, both = (set(planned("--suite", suite, "-t", "hard", "--split", split).scene)
                         for split in ("test", "train", "all"))
    assert test | train == both and not test & train and all(any(ODD_NAME in s for s in side) for side in (test, train))
    printed = shadowlab("bench", "--suite", suite, "--fronts", write_fronts(Path("tuned")), "-t", "pcf",
                        "--repeats", 1, "--out", "out").stdout
    assert "split by shot" in printed and set(pd.read_csv("out/leaderboard.csv").split_by) == {"shot"}


@pytest.mark.parametrize("scenes, words", [
    ([], ["scenes", "from 1 to"]),
    ([{"scene": "nowhere.json"}], ["scenes[0].scene", "no such file"]),
    ([{"scene": "lamp", "shots": ["wlak"]}], ["scenes[0].shots[0]", '"walk"']),
    ([{"scene": "lamp", "shots": {"dash": {}}}], ["shots.dash", "kind"]),
    ([{"scene": "lamp", "shots": {"walk": {"sped": 1}}}], ["sped", '"speed"']),
    ([{"scene": "lamp", "leagues": ["sfot"]}], ["leagues[0]", '"soft"']),
    (["lamp", "lamp"], ["scenes[1]", "two scenes"]),
    ([{"scene": "lamp", "split": "test"}, {"scene": "lamp", "name": "b", "split": "train"}], ["scenes[1]", "split"]),
])
def test_a_bad_suite_is_refused_with_its_place(scenes, words):
    message = shadowlab("bench", "--suite", write_json("bad.json", {"scenes": scenes}), "--out", "out", status=2).stderr
    assert all(word in message for word in ["bad.json:", *words]) and not Path("out").exists()


def test_absent_models_are_named_and_the_ranking_says_that_it_is_partial():
    done = shadowlab("bench", "--fronts", write_fronts(Path("tuned")), "-t", "pcf", "--size", "32x18", "--frames", 1,
                     "--lead-in", 0, "--repeats", 1, "--out", "out")
    board = pd.read_csv("out/leaderboard.csv")
    absent = {scene.get("name", scene["scene"]) for scene in SUITE["scenes"] if scene["split"] == "test"} - {"lamp"}
    assert set(board.skipped[0].split()) == absent and board.partial.all() and set(board.suite_version) == {3}
    assert "partial" in done.stdout and "provisional" in done.stdout and "shadowlab fetch staircase" in done.stderr


def test_a_quick_run_has_every_technique_in_each_of_its_leagues_three_times():
    runs = planned("--quick")
    listed = json.loads(shadowlab("list", "--json").stdout)["techniques"]
    assert {one["name"] for one in listed if not one["leagues"]} == {
        "reference", "lod_blend", "lod_discrete", "lod_sequential"}
    for scene, rows in runs.groupby("scene"):
        league = "hard" if scene.endswith("/hard") else "soft"
        assert set(rows.spec.str.split(":").str[0]) == {one["name"] for one in listed if league in one["leagues"]}
    assert set(runs.repeat) == {0, 1, 2}
    assert set(planned("--shot", "lamp/play", "-t", "hard").scene) == {"lamp/play/hard"}
    assert "leagues" in shadowlab("bench", "--league", "soft", "-t", "hard", "--dry-run", status=2).stderr


def test_a_stored_result_of_suite_2_opens_whole():
    stored = shutil.copytree(ROOT / "tests/data/released_bench", "old")
    assert "suite 2" in shadowlab("merge", stored, "--out", "new").stdout
    old, new = (pd.read_csv(f"{folder}/summary.csv") for folder in ("old", "new"))
    pd.testing.assert_frame_equal(new[old.columns], old)
    board = pd.read_csv("new/leaderboard.csv")
    assert set(board.technique) == {"hard", "pcss"} and set(board.suite_version) == {2} and set(board.scenes) == {4}
    assert board.columns[:13].tolist() == pd.read_csv("old/leaderboard.csv").columns.tolist()
    shadowlab("report", stored)


def test_suite_2_does_not_change():
    def content(file):
        def expand(item):
            item.pop("description", None)
            item.pop("source", None)
            return item | {"include": content(file.parent / item["include"])} if "include" in item else item
        return json.loads(file.read_text(), object_hook=expand)

    names = [entry["scene"] for entry in content(ROOT / "scenes/suite/suite2.json")["scenes"]]
    scenes = {name: content(ROOT / "scenes" / f"{name}.json") for name in names}
    assert hashlib.sha256(json.dumps(scenes, sort_keys=True).encode()).hexdigest()[:16] == "be2cbd2126a265bf"
    assert list(dict.fromkeys(planned("--suite", 2, "-t", "pcss").scene)) == names[:4]
