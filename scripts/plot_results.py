#!/usr/bin/python3
"""Writes a result folder's plots as PDF and SVG, and its summary as a LaTeX table that needs booktabs."""
import argparse
import csv
import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

try:
    import matplotlib  # type: ignore[import]
    from matplotlib.figure import Figure  # type: ignore[import]
except ImportError:
    sys.exit("plot_results.py needs matplotlib (Debian: python3-matplotlib)")

Row = dict[str, str]
Group = tuple[str, str]  # A scene and a renderer.

MOST_LINES = 10
SERIES = {"frame_ms": "frame (ms)", "rmse": "RMSE of visibility", "wrong_pixels": "share of pixels off by over 30/255",
          "age_mean": "mean pixel age (frames)"}
LATEX = {**{c: "\\" + c for c in "&%$#_{}"}, "\\": r"\textbackslash{}", "~": r"\textasciitilde{}",
         "^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
         '"': r"\texttt{\char34}", "[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}", "\n": " ", "\r": " "}


def read_groups(file: Path) -> dict[Group, dict[str, list[Row]]]:
    """Rows by group and label, without the apostrophe that keeps a spreadsheet from running a name."""
    groups: dict[Group, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    with file.open(encoding="utf-8", errors="replace", newline="") as stream:
        for row in csv.DictReader(stream):
            scene, label = (re.sub(r"^'(?='*[-=+@\t\r])", "", row[column]) for column in ("scene", "label"))
            groups[scene, row.get("renderer", "")][label].append(row)
    return groups


def new_axes(x_name: str, y_name: str) -> Any:
    axes = Figure(figsize=(5.2, 3.2)).subplots()
    axes.set(xlabel=x_name, ylabel=y_name)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def add_legend(axes: Any, handles: list[Any], names: list[str]) -> None:
    # The space keeps a name that starts with an underscore from being hidden.
    axes.legend(handles, [" " + name for name in names], frameon=False, loc="upper left", bbox_to_anchor=(1, 1))


def cost_plot(summary: dict[str, list[Row]]) -> Any:
    points = {label: (float(rows[0]["shadow_ms_mean"]), float(rows[0]["rmse"]))
              for label, rows in summary.items() if rows[0]["rmse"]}
    if not points:
        return None
    front: list[tuple[float, float]] = []
    for point in sorted(points.values()):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    axes = new_axes("mean shadow time (ms)", SERIES["rmse"])
    handles = axes.step(*zip(*front), where="post", color="grey", linestyle="--")
    named = [label for label in points if len(points) <= MOST_LINES or points[label] in front][:MOST_LINES]
    axes.plot([p[0] for p in points.values()], [p[1] for p in points.values()], ".", color="lightgrey")
    handles += [axes.plot(*points[label], "o")[0] for label in named]
    add_legend(axes, handles, ["Pareto front", *named])
    axes.set(xlim=(0, 1.05 * axes.get_xlim()[1]), ylim=(0, 1.05 * axes.get_ylim()[1]))
    return axes


def pass_plot(passes: dict[str, list[Row]], frames: dict[str, list[Row]], cold_frame: str | None) -> Any:
    passes, frames = ({label: [row for row in rows if row["frame"] != cold_frame] for label, rows in table.items()}
                      for table in (passes, frames))
    labels = list(frames)[:MOST_LINES]
    axes = new_axes("mean time a frame (ms)", "")
    names = list(dict.fromkeys(row["pass"] for label in labels for row in passes[label]))
    ends = [0.0] * len(labels)
    handles = []
    for i, name in enumerate(names):
        times = [sum(float(row["ms"]) for row in passes[label] if row["pass"] == name) / len(frames[label])
                 for label in labels]
        shade = matplotlib.colormaps["tab20"]((2 * i + i // 10) % 20)
        handles.append(axes.barh(range(len(labels)), times, left=ends, color=shade))
        ends = [end + time for end, time in zip(ends, times)]
    axes.set_yticks(range(len(labels)), labels)
    axes.invert_yaxis()
    add_legend(axes, handles, names)
    return axes


def time_plot(frames: dict[str, list[Row]], column: str) -> Any:
    axes = new_axes("frame", SERIES[column])
    labels = list(frames)[:MOST_LINES]
    handles = []
    for label in labels:
        values = defaultdict(list)
        for row in frames[label]:
            if row.get(column):
                values[int(row["frame"])].append(float(row[column]))
        handles += axes.plot(list(values), list(map(fmean, values.values())), marker="." if len(values) < 20 else "")
    if not any(len(line.get_xdata()) > 1 for line in handles):
        return None
    add_legend(axes, handles, labels)
    axes.set_ylim(bottom=0)
    return axes


def plots(folder: Path) -> Iterator[tuple[str, Any]]:
    summaries, frames, passes = (read_groups(folder / f"{name}.csv") for name in ("summary", "frames", "passes"))
    plan = json.loads((folder / "manifest.json").read_bytes()).get("plan", {})
    cold_frame = str(plan["start"]) if plan.get("sets_first_frame_apart") else None
    for number, (group, summary) in enumerate(summaries.items(), 1):
        if len(summary) > MOST_LINES:
            print(f"{group[0]}: passes and lines show the first {MOST_LINES} of {len(summary)} rows", file=sys.stderr)
        made = {"cost": cost_plot(summary), "passes": pass_plot(passes[group], frames[group], cold_frame),
                **{column: time_plot(frames[group], column) for column in SERIES}}
        for kind, axes in made.items():
            if axes is not None:
                axes.set_title(", ".join(filter(None, group)), fontsize="small", loc="left")
                yield f"{number}-{re.sub('[^A-Za-z0-9]+', '_', group[0])[:48]}-{kind}", axes.figure


def latex_text(text: str) -> str:
    return "".join(LATEX.get(character, character) for character in text)


def latex_table(folder: Path) -> str:
    def number(row: Row, column: str, decimals: int) -> str:
        return f"{float(row[column]):.{decimals}f}" if row[column] else "--"

    lines = [r"\begin{tabular}{lrrrrr}", r"\toprule", r"& shadow (ms) & speed-up & 95\% interval & RMSE & FLIP \\"]
    for group, summary in read_groups(folder / "summary.csv").items():
        lines += [r"\midrule", r"\multicolumn{6}{l}{\emph{" + latex_text(", ".join(filter(None, group))) + r"}} \\"]
        for label, (row, *_) in summary.items():
            spans = row["speedup_low"] != row["speedup_high"]
            interval = f"{number(row, 'speedup_low', 2)}--{number(row, 'speedup_high', 2)}" if spans else "--"
            lines.append(" & ".join([latex_text(label), number(row, "shadow_ms_mean", 2), number(row, "speedup", 2),
                                     interval, number(row, "rmse", 4), number(row, "flip", 4)]) + r" \\")
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--out", type=Path, help="default: plots in the result folder")
    args = parser.parse_args()
    if not (args.folder / "summary.csv").is_file():
        parser.error(f"{args.folder} holds no finished result: it has no summary.csv")
    if not json.loads((args.folder / "manifest.json").read_bytes())["complete"]:
        print(f"{args.folder} is incomplete: some runs failed or are missing", file=sys.stderr)
    out = args.out or args.folder / "plots"
    out.mkdir(parents=True, exist_ok=True)
    matplotlib.rcParams.update({"text.parse_math": False, "pdf.fonttype": 42, "svg.fonttype": "none",
                                "svg.hashsalt": "shadowlab", "font.size": 9})
    for name, figure in plots(args.folder):
        figure.savefig(out / f"{name}.pdf", bbox_inches="tight")
        figure.savefig(out / f"{name}.svg", bbox_inches="tight", metadata={"Date": None, "Creator": None})
    (out / "table.tex").write_text(latex_table(args.folder), encoding="utf-8")
    print(out)


if __name__ == "__main__":
    main()
