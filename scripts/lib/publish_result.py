#!/usr/bin/python3
"""Copies a result's summary, manifest and SVG plots to a folder in git, with no path of this machine."""
import json
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def portable(name: str) -> str:
    path = Path(name)
    return str(path.relative_to(ROOT) if path.is_relative_to(ROOT) else Path(*path.parts[-2:]))


def main(source: Path, target: Path) -> None:
    manifest = json.loads((source / "manifest.json").read_text(encoding="utf-8"))
    manifest["config"]["scenes"] = [portable(scene) for scene in manifest["config"]["scenes"]]
    for entry in manifest["inputs"]:
        entry["file"] = portable(entry["file"])
    target.mkdir(parents=True, exist_ok=True)
    for plot in target.glob("*.svg"):
        plot.unlink()
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in manifest.items()]
    (target / "manifest.json").write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")
    for file in [source / "summary.csv", *source.glob("plots/*.svg")]:
        shutil.copy(file, target)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
