"""Reads a folder of results/, and writes figures as Markdown."""
import csv
import json
import math
from collections.abc import Iterable
from pathlib import Path
from statistics import fmean

RESULTS = Path(__file__).resolve().parents[2] / "results"

Row = dict[str, str]


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def digits(value: str | float, count: int = 3) -> str:
    """So many significant digits, with no exponent; nothing for a missing value."""
    if value == "" or float(value) == 0:
        return "" if value == "" else "0"
    rounded = float(f"{float(value):.{count}g}")
    return f"{rounded:,.{max(count - 1 - math.floor(math.log10(abs(rounded))), 0)}f}"


def percent(share: str | float) -> str:
    return digits(100 * float(share), 2) + "%"


class Result:
    def __init__(self, name: str) -> None:
        self.name = name
        self.manifest = json.loads((RESULTS / name / "manifest.json").read_text(encoding="utf-8"))
        self.summary = self.rows("summary")
        self.scenes = list(dict.fromkeys(row["scene"] for row in self.summary))
        self.labels = list(dict.fromkeys(row["label"] for row in self.summary))

    def rows(self, file: str, **wanted: str) -> list[Row]:
        with (RESULTS / self.name / f"{file}.csv").open(encoding="utf-8", newline="") as stream:
            return [row for row in csv.DictReader(stream) if wanted.items() <= row.items()]

    def row(self, label: str, scene: str = "") -> Row:
        return self.rows("summary", label=label, scene=scene or self.scenes[0])[0]

    def warm(self, column: str, label: str, scene: str = "") -> list[float]:
        """Each repeat's mean from frame 1 on."""
        return [float(row[column]) for row in self.rows("warm", label=label, scene=scene or self.scenes[0])]

    def warm_speedup(self, column: str, baseline: str, label: str, scene: str = "") -> str:
        """With the least and the greatest of the repeats."""
        slow, fast = (self.warm(column, name, scene) for name in (baseline, label))
        ratios = [a / b for a, b in zip(slow, fast)]
        spread = f" ({min(ratios):.2f} to {max(ratios):.2f})" if len(ratios) > 1 else ""
        return "baseline" if label == baseline else f"{fmean(slow) / fmean(fast):.2f}{spread}"

    def source(self) -> str:
        """The line under a table that says how and where its figures were measured."""
        config, machine = self.manifest["config"], self.manifest["sources"][0]["machine"]
        size = "" if "size" in config.get("sweep", {}) else "{}×{}, ".format(*config["size"])
        counts = ", ".join(f"{config[name]} {name if config[name] > 1 else name[:-1]}"
                           for name in ("frames", "repeats"))
        if config.get("lead_in"):
            counts = counts.replace(",", f" after {config['lead_in']} of lead-in,")
        return (f"\n<sub>`results/{self.name}`: {size}{counts}; {machine['gl']['renderer']} on "
                f"{machine['cpu']['threads']} threads of {machine['cpu']['name']}.</sub>\n")
