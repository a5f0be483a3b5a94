#!/usr/bin/python3
"""Copies to a folder in git what the docs need of a result, with no path of this machine.

Beside the manifest, the summary, any leaderboard and any SVG plots, it has these digests of the large tables:
warm.csv, each run's mean times from frame 1 on; scored.csv, the frames that were scored; and trees.csv, what the
rays' trees took in frame 0.
"""
import csv
import json
import shutil
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

ROOT = Path(__file__).resolve().parents[2]

Row = dict[str, str]


def portable(name: str) -> str:
    path = Path(name)
    return str(path.relative_to(ROOT) if path.is_relative_to(ROOT) else Path(*path.parts[-2:]))


def read(file: Path) -> list[Row]:
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def write_means(file: Path, rows: list[Row], keys: list[str], columns: list[str]) -> None:
    groups: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[tuple(row[key] for key in keys)].append(row)
    lines = [[*key, *(f"{fmean(float(row[name]) for row in group):.5g}" if group[0][name] else "" for name in columns)]
             for key, group in groups.items()]
    if lines:
        with file.open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream, lineterminator="\n").writerows([keys + columns, *lines])


def write_digests(source: Path, target: Path) -> None:
    frames = read(source / "frames.csv")
    warm = [row for row in frames if row["frame"] != "0"]
    write_means(target / "warm.csv", warm, ["scene", "label", "repeat"], ["frame_ms", "shadow_ms"])
    write_means(target / "scored.csv", [row for row in frames if row["rmse"]], ["scene", "label", "frame"],
                ["rmse", "wrong_pixels", "age_mean", "age_young"])
    trees = [row for row in read(source / "passes.csv") if row["frame"] == "0" and row["pass"] == "ray_trees"]
    write_means(target / "trees.csv", trees, ["scene", "label"], ["ms"])


def main(source: Path, target: Path) -> None:
    manifest = json.loads((source / "manifest.json").read_text(encoding="utf-8"))
    if not manifest["complete"]:
        sys.exit(f"{source}: this result is not complete")
    manifest["config"]["scenes"] = [portable(scene) if isinstance(scene, str) else
                                    scene | {"scene": portable(scene["scene"])}
                                    for scene in manifest["config"]["scenes"]]
    for entry in manifest["inputs"]:
        entry["file"] = portable(entry["file"])
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in manifest.items()]
    (target / "manifest.json").write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")
    for file in [source / "summary.csv", *source.glob("leaderboard*.csv"), *source.glob("plots/*.svg")]:
        shutil.copy(file, target)
    if "suite" not in manifest:
        write_digests(source, target)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
