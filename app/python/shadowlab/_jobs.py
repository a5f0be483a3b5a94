"""The program's commands. Each returns rows that pandas.DataFrame takes.

`out` is the result folder; with none, a temporary one serves. The other arguments are the commands' options.
"""
import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import (Folders, PathLike, Row, Size, folders, json_text, specs, whole, whole_or_none,
                         width_and_height)
from ._scene import Scene, SceneLike

Clock: TypeAlias = Literal["auto", "gpu", "wall"]
Names: TypeAlias = str | Iterable[str]
_TEXT_COLUMNS = {"scene", "label", "technique", "spec", "renderer", "skipped", "league", "suite", "conversions",
                 "spec_half", "spec_1x", "spec_2x"}


def _value(column: str, text: str) -> Any:
    if column in _TEXT_COLUMNS:
        return text
    try:
        return json.loads(text) if text else None
    except ValueError:
        return text


def _rows(file: Path) -> list[Row]:
    return [{column: _value(column, text) for column, text in row.items()} for row in _core.read_table(file)]


@contextmanager
def _folder(out: PathLike | None) -> Iterator[Path]:
    if out is not None:
        yield Path(out)
        return
    folder = Path(tempfile.mkdtemp(prefix="shadowlab-"))
    is_cited = False
    try:
        yield folder
    except _core.Error as error:
        is_cited = f"see {folder}" in str(error)
        raise
    finally:
        if not is_cited:
            shutil.rmtree(folder, ignore_errors=True)


def _as_input(scene: SceneLike, assets: Folders, out: Path) -> tuple[Path, list[Path]]:
    """A result names its scene's file, so a dict is saved in it."""
    if isinstance(scene, Mapping):
        scene = Scene(scene, assets)
    if not isinstance(scene, Scene):
        return Path(scene), folders(assets)
    file = scene._loaded.file
    if scene._text is not None:
        file = out / "scenes" / hashlib.sha256(scene._text.encode()).hexdigest()[:12] / "scene.json"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(scene._text, encoding="utf-8")
    return file, scene._assets + folders(assets)


def _job(techniques: str | Iterable[str], assets: list[Path], size: Size | None, start: int | None,
         lead_in: int | None, frames: int | None, repeats: int | None, samples: int) -> _core.Job:
    return _core.Job(specs(techniques), assets, None if size is None else width_and_height(size),
                     whole_or_none("start", start), whole_or_none("lead_in", lead_in), whole_or_none("frames", frames),
                     whole_or_none("repeats", repeats), whole("samples", samples))


def _suite_part(suite: PathLike | int | None, league: Names, shot: Names) -> _core.SuitePart:
    leagues, shots = ([names] if isinstance(names, str) else list(names) for names in (league, shot))
    file = None if suite is None else Path(str(suite) if isinstance(suite, int) else suite)
    return _core.SuitePart(file, leagues, shots)


def techniques() -> list[Row]:
    """A row for each technique, with its parameters, presets and views."""
    rows: list[Row] = json.loads(_core.techniques())
    return rows


def load_plugin(file: PathLike) -> None:
    """Adds the techniques of a plug-in, which must have been built for this version."""
    _core.load_plugin(Path(file))


def compare(scene: SceneLike, techniques: str | Iterable[str], out: PathLike | None = None, *,
            size: Size = (960, 540), frames: int | None = None, repeats: int = 3, samples: int = 256,
            assets: Folders = (), force: bool = False, resume: bool = False, clock: Clock = "auto",
            shard: str = "1/1", start: int = 0, lead_in: int = 0) -> list[Row]:
    """Times and scores techniques on one scene, and returns summary.csv's rows. The first is the baseline.

    The last frame is scored. There are 60 from `start` on, unless `frames` is given.
    """
    with _folder(out) as folder:
        file, searched = _as_input(scene, assets, folder)
        _core.compare(file, _job(techniques, searched, size, start, lead_in, frames, repeats, samples),
                      _core.Destination(folder, force, resume, clock, shard))
        return _rows(folder / "summary.csv")


def run(config: PathLike | Mapping[str, Any], out: PathLike | None = None, *, assets: Folders = (),
        force: bool = False, resume: bool = False, clock: Clock = "auto", shard: str = "1/1") -> list[Row]:
    """Runs an experiment, and returns summary.csv's rows. `config` is a built-in one's name, a path or a dict."""
    with _folder(out) as folder:
        to = _core.Destination(folder, force, resume, clock, shard)
        if isinstance(config, Mapping):
            _core.run_text(json_text(config), folders(assets), to)
        else:
            _core.run_file(Path(config), folders(assets), to)
        return _rows(folder / "summary.csv")


def tune(scene: SceneLike, techniques: str | Iterable[str], out: PathLike | None = None, *,
         trials: int | None = None, trials_per_parameter: int | None = None, size: Size | None = None,
         start: int | None = None, lead_in: int | None = None, frames: int | None = None, repeats: int = 3,
         samples: int = 256, cost: Literal["time", "lookups"] = "time", max_ms: float | None = None,
         max_flicker: float | None = None, max_mb: float = 1024, seed: int = 0, search_from: int | None = None,
         trial_frames: int | None = None, suite: PathLike | int | None = None, league: Names = (), shot: Names = (),
         assets: Folders = (), force: bool = False, resume: bool = False, clock: Clock = "auto") -> list[Row]:
    """Finds each technique's front of error against cost, and returns frontier.csv's rows.

    `scene` may be "suite". What a SPEC gives is held fixed.
    """
    if not 0 <= seed < 1 << 32:
        raise _core.InputError(f"seed is {seed}, and must be from 0 to {(1 << 32) - 1}")
    search = _core.Search(whole_or_none("trials", trials), whole_or_none("trials_per_parameter", trials_per_parameter),
                          cost, max_ms, max_flicker, max_mb, seed, whole_or_none("search_from", search_from),
                          whole_or_none("trial_frames", trial_frames), _suite_part(suite, league, shot))
    with _folder(out) as folder:
        file, searched = _as_input(scene, assets, folder)
        _core.tune(file, _job(techniques, searched, size, start, lead_in, frames, repeats, samples), search,
                   _core.Destination(folder, force, resume, clock, "1/1"))
        return _rows(folder / "frontier.csv")


def bench(techniques: str | Iterable[str] = (), out: PathLike | None = None, *, quick: bool = False,
          suite: PathLike | int | None = None, league: Names = (), shot: Names = (),
          split: Literal["test", "train", "all"] = "test", fronts: Folders = (), size: Size | None = None,
          start: int | None = None, lead_in: int | None = None, frames: int | None = None, repeats: int | None = None,
          samples: int = 256, assets: Folders = (), force: bool = False, resume: bool = False,
          clock: Clock = "auto") -> list[Row]:
    """Runs the tuned fronts of these techniques, or of all, over a suite, and returns leaderboard.csv's rows."""
    with _folder(out) as folder:
        _core.bench(_job(techniques, folders(assets), size, start, lead_in, frames, repeats, samples),
                    _core.Bench(_suite_part(suite, league, shot), split, quick, folders(fronts)),
                    _core.Destination(folder, force, resume, clock, "1/1"))
        return _rows(folder / "leaderboard.csv")
