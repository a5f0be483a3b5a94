"""The README's plot: each technique's front in each league of the leaderboard."""
from pathlib import Path

from lib.leaderboard_tables import leagues_of
from lib.published import Result


def front_of(result: Result, league: str, technique: str) -> list[tuple[float, float]]:
    points = sorted((float(row["time"]), float(row["error"]))
                    for row in result.rows("leaderboard_settings", league=league, technique=technique))
    return [point for i, point in enumerate(points) if all(point[1] < faster[1] for faster in points[:i])]


def draw_fronts(file: Path) -> None:
    import matplotlib  # type: ignore[import]
    from matplotlib.figure import Figure  # type: ignore[import]

    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "fronts", "font.size": 9})
    result = Result("leaderboard")
    leagues = leagues_of(result)
    figure = Figure(figsize=(10, 4.6), layout="tight")
    ticks = [step * 10.0 ** power for power in range(-3, 4) for step in (1, 2, 5)]
    for axes, (league, yardstick) in zip(figure.subplots(ncols=len(leagues)), leagues.items()):
        for row in result.rows("leaderboard", league=league):
            axes.loglog(*zip(*front_of(result, league, row["technique"])), marker="o", markersize=4,
                        label=row["technique"])
        axes.axvline(1, color="grey", linewidth=0.8, linestyle=":")
        for axis in (axes.xaxis, axes.yaxis):
            low, high = axis.get_view_interval()
            shown = [tick for tick in ticks if low <= tick <= high]
            axis.set_ticks(shown, [f"{tick:g}" for tick in shown])
            axis.set_minor_formatter("")
        axes.set(title=league, xlabel=f"time, as a multiple of {yardstick}", ylabel="RMSE, likewise")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, frameon=False, columnspacing=1)
    figure.savefig(file, metadata={"Date": None, "Creator": None})
