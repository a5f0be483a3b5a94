"""The docs' tables of measured figures. The only numbers in here are those that the papers print."""
from collections.abc import Callable
from statistics import fmean, geometric_mean

from lib.leaderboard_tables import leaderboard, leaderboard_scenes, leaderboard_views
from lib.published import Result, Row, digits, percent, table


def speedup(row: Row) -> str:
    return "baseline" if row["speedup_low"] == row["speedup_high"] == "1" else \
        f"{digits(row['speedup'])} ({digits(row['speedup_low'])} to {digits(row['speedup_high'])})"


COLUMNS: dict[str, Callable[[Row], str]] = {
    "scene": lambda row: f"`{row['scene']}`",
    "row": lambda row: row["label"],
    "shadow ms": lambda row: digits(row["shadow_ms_mean"]),
    "frame ms": lambda row: digits(row["shadow_ms_mean"]),  # With a LOD technique, every pass counts.
    "speed-up": speedup,
    "lookups": lambda row: digits(row["lookups"]),
    "MiB": lambda row: digits(row["memory_mb"], 2),
    "RMSE": lambda row: digits(row["rmse"], 2),
    "flicker": lambda row: digits(row["flicker"], 2),
    "largest step in triangles": lambda row: percent(row["triangles_step"]),
    "popping": lambda row: digits(row["popping"], 2),
}


def summary(*columns: str) -> Callable[[Result], str]:
    return lambda result: table(list(columns), ([COLUMNS[name](row) for name in columns] for row in result.summary))


def temporal_pcss_scenarios(result: Result) -> str:
    comparisons = [("frame_ms", "plain pcss", "tiled"), ("frame_ms", "plain pcss", "bicubic"),
                   ("frame_ms", "pcss", "our defaults"), ("shadow_ms", "pcss", "our defaults")]
    header = ["casters", "paper", "its tiled refresh", "its bicubic fetch", "our defaults", "the same, shadow passes"]
    return table(header, (
        [casters, paper, *(result.warm_speedup(*comparison, scene) for comparison in comparisons)]
        for (casters, paper), scene in zip([("still", "2.5"), ("mixed", "2"), ("all moving", "1.3")], result.scenes)))


def temporal_pcss_blur(result: Result) -> str:
    paper = {"plain pcss": "", "bilinear": "contact shadows go soft", "tiled": "nearly PCSS", "bicubic": "nearly PCSS"}
    return table(["row", "paper", "RMSE in the last frame", "frame ms"], (
        [label, words, digits(result.rows("scored", label=label)[-1]["rmse"], 2),
         digits(fmean(result.warm("frame_ms", label)))] for label, words in paper.items()))


def by_frame(result: Result, frames: list[int], show: Callable[[Row], str]) -> list[list[str]]:
    return [[label, *(show(result.rows("scored", label=label, frame=str(frame))[0]) for frame in frames)]
            for label in result.labels]


def hard_convergence(result: Result) -> str:
    frames = [0, 20, 60, 120]
    return table(["frame", *map(str, frames)], [["thesis, after a camera turn", "0.25%", "0.1%", "", ""],
                                                *by_frame(result, frames, lambda row: percent(row["wrong_pixels"]))])


def light_sampling_convergence(result: Result) -> str:
    counts = [1, 3, 7, 20, 256]
    return table(["frames", *map(str, counts)],
                 by_frame(result, [count - 1 for count in counts], lambda row: digits(row["rmse"], 2)))


def light_sampling_walkthrough(result: Result) -> str:
    def line(label: str, baseline: str, thesis: str) -> list[str]:
        last = result.rows("scored", label=label)[-1]
        return [label, thesis, result.warm_speedup("frame_ms", baseline, label),
                result.warm_speedup("shadow_ms", baseline, label), digits(last["rmse"], 2),
                "" if "pcss" in label else percent(last["age_young"])]

    return table(["row", "thesis", "whole frame", "shadow passes", "RMSE", "pixels under 16 frames old"], [
        line("plain pcss 16+16", "plain pcss 16+16", "baseline"),
        line("plain pcss 32+32", "plain pcss 16+16", "considerably slower than its method"),
        line("the thesis's", "plain pcss 16+16", "faster, but for many disocclusions"),
        line("pcss 16+16", "pcss 16+16", ""), line("light_sampling", "pcss 16+16", "")])


def penumbra_mask(result: Result) -> str:
    article_ms = {"plain pcss": 1.72, "pcf": 0.84, "plain mask": 0.74, "plain pcss, checkerboard": 1.17,
                  "plain mask, checkerboard": 0.76}

    def line(label: str) -> list[str]:
        own = article_ms.get(label)
        return [label, str(own or ""), digits(article_ms["plain pcss"] / own, 2) if own else "",
                digits(fmean(result.warm("shadow_ms", label))),
                result.warm_speedup("shadow_ms", "plain pcss" if own else "pcss", label),
                digits(result.row(label)["lookups"], 2), digits(result.row(label)["rmse"], 2)]

    return table(["row", "article's ms", "its speed-up", "our ms", "our speed-up", "lookups", "RMSE"],
                 map(line, result.labels))


def lod_timings(result: Result) -> str:
    return table(["size", "`lod_blend`", "`lod_sequential`", "speed-up", "`lod_discrete`"], (
        [scene.split("=")[-1].replace("x", "×"), blend, sequential,
         result.warm_speedup("frame_ms", "lod_blend", "lod_sequential", scene), discrete]
        for scene in result.scenes
        for blend, sequential, discrete in [[digits(fmean(result.warm("frame_ms", label, scene)))
                                             for label in result.labels]]))


def rays_scaling(result: Result) -> str:
    return table(["scene", "building, ms", "MiB", "tracing, ms"], (
        [f"`{row['scene']}`", digits(result.rows("trees", scene=row["scene"])[0]["ms"]), digits(row["memory_mb"]),
         digits(fmean(result.warm("shadow_ms", row["label"], row["scene"])))]
        for row in result.summary))


def ratio(row: Row, other: Row, column: str) -> float:
    return float(row[column]) / float(other[column])


def rival_of(result: Result, own: Row) -> Row:
    """The most accurate map technique that takes no longer; if all take longer, the fastest."""
    maps = [row for row in result.rows("summary", scene=own["scene"])
            if row["technique"] in ("pcss", "temporal_pcss", "smrt", "adaptive")]
    return min(maps, key=lambda row: (max(ratio(row, own, "shadow_ms_mean"), 1), float(row["rmse"])))


def sparse_rays(result: Result) -> str:
    lines, ratios = [], []
    for own in result.rows("summary", label="sparse_rays"):
        rival = rival_of(result, own)
        ratios.append([ratio(own, rival, "rmse"), ratio(own, rival, "flicker"),
                       ratio(own, result.row("pcss 64+64", own["scene"]), "shadow_ms_mean")])
        lines.append([*(COLUMNS[name](own) for name in ("scene", "shadow ms", "lookups", "RMSE")),
                      f"`{rival['label']}`", *(COLUMNS[name](rival) for name in ("shadow ms", "lookups")),
                      *(digits(value, 2) for value in ratios[-1])])
    return table(["scene", "shadow ms", "lookups", "RMSE", "rival", "its ms", "its lookups", "RMSE over the rival's",
                  "flicker over the rival's", "time over pcss 64+64's"],
                 [*lines, ["geometric mean", *[""] * 6, *(digits(geometric_mean(each), 2) for each in zip(*ratios))]])


def sparse_rays_tracers(result: Result) -> str:
    labels = ["sparse_rays:budget=5", "denoised_rays", "hybrid"]
    return table(["scene", *(f"`{label}`: ms, lookups, RMSE" for label in labels)], (
        [f"`{scene}`", *(", ".join(COLUMNS[name](result.row(label, scene)) for name in ("shadow ms", "lookups", "RMSE"))
                         for label in labels)] for scene in result.scenes))


LOD_TIMES = summary("scene", "row", "frame ms", "speed-up")
LOD_STEADINESS = summary("scene", "row", "largest step in triangles", "popping")
# By block name, which is also the folder of results/ that it is made from.
TABLES: dict[str, Callable[[Result], str]] = {
    **{draw.__name__: draw for draw in (
        leaderboard, leaderboard_views, leaderboard_scenes,
        temporal_pcss_scenarios, temporal_pcss_blur, hard_convergence,
        light_sampling_convergence, light_sampling_walkthrough, penumbra_mask, lod_timings, rays_scaling,
        sparse_rays, sparse_rays_tracers)},
    "sparse_rays_ablation": summary("scene", "row", "shadow ms", "lookups", "RMSE", "flicker"),
    "adaptive_ablation": summary("scene", "row", "shadow ms", "RMSE", "flicker"),
    "fit": summary("scene", "row", "RMSE"),
    "virtual": summary("scene", "row", "lookups", "MiB", "RMSE"),
    "contact_shadows": summary("scene", "row", "lookups", "RMSE"),
    "projections": summary("row", "shadow ms", "RMSE", "flicker"),
    "reference": summary("scene", "row", "shadow ms", "speed-up"),
    "rays": summary("scene", "row", "shadow ms", "lookups", "RMSE", "flicker"),
    "engines": summary("scene", "row", "shadow ms", "RMSE", "flicker"),
    "hybrid": summary("scene", "row", "shadow ms", "speed-up", "RMSE"),
    "light_size": summary("scene", "row", "shadow ms", "lookups", "RMSE"),
    "lod_transitions": LOD_TIMES,
    "lod_shadowed": LOD_TIMES,
    "lod_instances": summary("scene", "frame ms"),
    "lod_flyover": LOD_STEADINESS,
    "lod_load": LOD_STEADINESS,
}


def result_table(name: str) -> str:
    result = Result(name.removesuffix("_scenes").removesuffix("_views").removesuffix("_tracers"))
    return TABLES[name](result) + result.source()
