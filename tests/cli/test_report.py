"""The HTML report in a real browser, and the plots and table for a paper."""
import json
import shutil
import subprocess
from pathlib import Path

import pandas as pd
import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from helpers import AWKWARD, ROOT, shadowlab, small_config


def open_report(browser, *folders):
    page = shutil.move(shadowlab("report", *folders).stdout.strip(), "alone.html")
    browser.get(Path(page).resolve().as_uri())
    assert browser.get_log("browser") == []
    return lambda selector: browser.find_elements(By.CSS_SELECTOR, selector)


def run_awkward():
    techniques = [{"name": "pcss", "label": label, "params": {"filter_samples": 3 ** i}}
                  for i, label in enumerate(AWKWARD)]
    shadowlab("run", small_config(techniques=techniques), "--out", "out")
    return pd.read_csv("out/summary.csv").assign(label=AWKWARD)


def test_the_page_shows_the_result(browser):
    summary = run_awkward()
    find = open_report(browser, "out")
    assert [cell.text for cell in find(".scene td:first-child")] == AWKWARD and browser.title == "shadowlab: out"
    software = json.loads(Path("out/manifest.json").read_text())["gl"]["software"]
    assert any("software renderer" in notice.text for notice in find(".notice")) == software
    assert len(find("svg")) == 4 and summary.renderer[0] in find(".words")[0].text

    beaten = [((summary.shadow_ms_mean < row.shadow_ms_mean) & (summary.rmse <= row.rmse)).any()
              for row in summary.itertuples()]
    assert [point.get_attribute("class") == "beaten" for point in find(".on-front, .beaten")] == beaten

    for rising in (True, False):
        next(button for button in find("th button") if button.text == "RMSE").click()
        expected = summary.sort_values("rmse", ascending=rising).label.tolist()
        assert [cell.text for cell in find(".scene td:first-child")] == expected


def test_the_wipe_moves_and_zooms(browser):
    run_awkward()
    find = open_report(browser, "out")
    assert [image.get_property("naturalWidth") for image in find(".wipe img")] == [48, 48]
    shots = {find(".wipe")[0].screenshot_as_png}
    for control, key in (("wipe", Keys.HOME), ("wipe", Keys.END), ("picture", Keys.DOWN), ("zoom", Keys.RIGHT)):
        find(f"[aria-label={control}]")[0].send_keys(key)
        shots.add(find(".wipe")[0].screenshot_as_png)
    assert len(shots) == 5


def test_back_leaves_each_picture_under_its_own_name(browser):
    run_awkward()
    find = open_report(browser, "out")
    browser.execute_script("addEventListener('unload', () => {})")  # Or the browser keeps the whole page.
    first = find(".wipe .left img")[0].get_attribute("src")
    find("[aria-label=left]")[0].send_keys(Keys.DOWN)
    assert find(".wipe .left img")[0].get_attribute("src") != first
    browser.get("about:blank")
    browser.back()
    is_first = find(".wipe .left img")[0].get_attribute("src") == first
    assert is_first == (find("[aria-label=left]")[0].get_property("value") == "0")


def test_labels_that_differ_by_an_apostrophe_stay_apart(browser):
    labels = ["=a", "'=a", "''=a", "'b"]
    shadowlab("run", small_config(techniques=[{"name": "hard", "label": label} for label in labels]), "--out", "out")
    assert pd.read_csv("out/summary.csv").label.tolist() == ["'=a", "''=a", "'''=a", "'b"]
    assert [cell.text for cell in open_report(browser, "out")(".scene td:first-child")] == labels


def test_a_slower_machine_makes_no_row_slower(browser):
    shadowlab("run", small_config(techniques=["hard", "pcf"], repeats=3), "--out", "old")
    shutil.copytree("old", "new")
    for folder, shared, times in (("old", 2, {"hard": 10, "pcf": 10}), ("new", 3, {"hard": 15, "pcf": 30})):
        frames, summary, passes = (pd.read_csv(f"{folder}/{name}.csv") for name in ("frames", "summary", "passes"))
        frames.assign(shadow_ms=frames.label.map(times)).to_csv(f"{folder}/frames.csv", index=False)
        summary.assign(shadow_ms_mean=summary.label.map(times)).to_csv(f"{folder}/summary.csv", index=False)
        passes.assign(ms=shared).to_csv(f"{folder}/passes.csv", index=False)
    find = open_report(browser, "old", "new")
    assert [[cell.text for cell in find(f".changes td:nth-child({column})")] for column in (3, 4, 7)] == [
        ["0.0%", "+100.0%"], ["within noise", "slower"], ["+50.0%"] * 2]


def test_two_folders_show_what_changed_beyond_noise(browser):
    shadowlab("run", small_config(techniques=["hard", "pcf", "pcss"], repeats=3), "--out", "old")
    shutil.copytree("old", "new")
    for folder, times in (("old", {"hard": 10, "pcf": 10, "pcss": 10}), ("new", {"hard": 11, "pcf": 20, "pcss": 5})):
        frames, summary = (pd.read_csv(f"{folder}/{name}.csv") for name in ("frames", "summary"))
        frames["shadow_ms"] = frames.label.map(times) + 0.5 * (frames["repeat"] - 1)
        summary["shadow_ms_mean"] = summary.label.map(times)
        summary.loc[2, "rmse"] *= 2 if folder == "new" else 1
        frames.to_csv(f"{folder}/frames.csv", index=False)
        summary.to_csv(f"{folder}/summary.csv", index=False)
    find = open_report(browser, "old", "new")
    assert [cell.text for cell in find(".changes td:nth-child(4)")] == ["within noise", "slower", "faster"]
    assert [cell.text for cell in find(".changes td:nth-child(6)")] == ["same", "same", "rmse higher"]


def test_times_from_two_machines_share_no_ratio_and_cpu_bound_rows_are_named(browser):
    shadowlab("run", small_config(techniques=["hard", "pcf"]), "--out", "old")
    shutil.copytree("old", "new")
    manifest = json.loads(Path("new/manifest.json").read_text())
    manifest["sources"][0]["machine"]["host"] = "elsewhere"
    Path("new/manifest.json").write_text(json.dumps(manifest))
    for folder, bound in (("old", [0, 0]), ("new", [0, 1])):
        pd.read_csv(f"{folder}/summary.csv").assign(cpu_bound=bound).to_csv(f"{folder}/summary.csv", index=False)
    find = open_report(browser, "old", "new")
    assert [cell.text for cell in find(".changes td:nth-child(3)")] == ["–"] * 2
    assert [cell.text for cell in find(".changes td:nth-child(4)")] == ["other machine"] * 2
    assert [notice.text.split(".")[0] for notice in find(".scene .notice")] == ["Bound by the CPU: pcf"]


def test_a_folder_of_the_first_release_opens(browser):
    shutil.copytree(ROOT / "tests/data/first_release", "old")
    find = open_report(browser, "old")
    assert [cell.text for cell in find(".scene td:first-child")] == ["hard", "pcss"]
    assert len(find("svg")) == 4 and find(".sheet")[0].get_property("naturalWidth") > 0
    subprocess.run([ROOT / "scripts/plot_results.py", "old"], check=True)
    assert "not resumed or merged" in shadowlab("merge", "old", "--out", "merged", status=2).stderr


def test_a_folder_that_is_no_result_is_refused():
    assert "manifest.json" in shadowlab("report", ".", status=2).stderr


def test_plots_and_the_table_keep_labels_as_text():
    run_awkward()
    subprocess.run([ROOT / "scripts/plot_results.py", "out"], check=True)
    for kind in ("cost", "passes", "frame_ms", "rmse"):
        assert Path(f"out/plots/1-s-{kind}.pdf").read_bytes().startswith(b"%PDF")
        assert "_50% $x^2$" in Path(f"out/plots/1-s-{kind}.svg").read_text()
    Path("paper.tex").write_text(r"\documentclass{article}\usepackage{booktabs}\begin{document}"
                                 r"\input{out/plots/table}\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"], check=True)


@pytest.mark.parametrize("config", sorted((ROOT / "configs/papers").glob("*.json")), ids=lambda path: path.stem)
def test_each_published_result_has_the_rows_of_its_config(config):
    wanted = json.loads(config.read_text())
    labels = [row if isinstance(row, str) else row["label"] for row in wanted["techniques"]]
    assert pd.read_csv(ROOT / "results" / config.stem / "summary.csv").label.unique().tolist() == labels
    if wanted["scenes"] != ["sponza"]:
        shadowlab("run", config, "--dry-run")
