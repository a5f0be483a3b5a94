"""The docs' tables of the leaderboard."""
from lib.published import Result, Row, digits, table

VIEWS = {"rest": "`rest`", "walk": "`walk`", "play": "`play`", "cut": "`cut`", "dynamic": "`dynamic`",
         "light": "`light`", "flicker": "flicker", "rmse_worst": "worst frame", "lookups": "cost in lookups",
         "lookups_and_ray_tests": "and ray tests"}


def leagues_of(result: Result) -> dict[str, str]:
    """Each one's yardstick."""
    return {league["name"]: league["yardstick"] for league in result.manifest["suite"]["leagues"]}


def ranks(row: Row) -> str:
    return row["rank"] + ("" if row["rank_low"] == row["rank_high"] else f" ({row['rank_low']}–{row['rank_high']})")


def error(value: str) -> str:
    return digits(value, 2) or "none fits"


def leaderboard(result: Result) -> str:
    def league_table(league: str, yardstick: str) -> str:
        return table(["rank", f"`{league}` league", "in half the time", f"in the time of `{yardstick}`",
                      "in twice the time"], (
            [ranks(row), f"`{row['technique']}`", *(error(row[f"error_{budget}"]) for budget in ("half", "1x", "2x"))]
            for row in result.rows("leaderboard", league=league)))

    return "\n".join(league_table(*league) for league in leagues_of(result).items())


def leaderboard_views(result: Result) -> str:
    def cell(league: str, technique: str, view: str) -> str:
        rows = result.rows("leaderboard_views", league=league, view=view)
        row = next(row for row in rows if row["technique"] == technique)
        has_ranges = len({shot["model"] for shot in result.rows("leaderboard_scenes", kind=view)}) not in (1, 2)
        return f"{ranks(row) if has_ranges else row['rank']}: {error(row['error'])}" if row["error"] else "none fits"

    return "\n".join(table([f"`{league}` league", *VIEWS.values()], (
        [f"`{row['technique']}`", *(cell(league, row["technique"], view) for view in VIEWS)]
        for row in result.rows("leaderboard", league=league))) for league in leagues_of(result))


def leaderboard_scenes(result: Result) -> str:
    techniques = [row["technique"] for row in result.rows("leaderboard", league="soft")]

    def line(shot: Row) -> list[str]:
        yardstick = result.row(leagues_of(result)["soft"], shot["scene"])
        rows = {row["technique"]: row for row in result.rows("leaderboard_scenes", scene=shot["scene"])}
        return [f"`{shot['scene']}`" + (" (a conversion)" if shot["conversion"] else ""), digits(shot["motion_px"], 2),
                digits(yardstick["shadow_ms_mean"], 2), digits(yardstick["rmse"], 2),
                *(error(rows[name]["error_at_equal_time"]) for name in techniques)]

    return table(["`soft` league", "px a frame", "yardstick's ms", "its RMSE", *(f"`{name}`" for name in techniques)],
                 map(line, result.rows("leaderboard_scenes", league="soft", technique=techniques[0])))
