"""shader_stats.py BINARY DRIVER [SPEC...]: the work of scripts/shader_stats, once the driver has been unpacked."""
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

CHIPS = {"rdna2": "navi21", "rdna3": "navi31"}
COMPILERS = {"aco": "useaco", "llvm": "usellvm"}
STATS = re.compile(r"Shader Stats: .*? VGPRS: (\d+) .* Max Waves: (\d+) .* Spilled VGPRs: (\d+) .*\((?:PS|CS),")
LIGHTS: dict[str, dict[str, Any]] = {
    "directional": {"angle": 2}, "point": {"radius": 0.2}, "rect": {"size": [1, 1]}}
FPS = 60


class Stats(NamedTuple):
    vgprs: int
    spills: int
    waves: int


def moving(field: str, first_frame: int, start: list[float], end: list[float]) -> dict[str, Any]:
    return {"keys": [{"time": first_frame / FPS, field: start}, {"time": (first_frame + 1) / FPS, field: end}]}


def scene(light: str) -> dict[str, Any]:
    """Frame by frame: a cold start, a rest, and then the camera, a caster and the light move. It has a mask."""
    return {
        "version": 2, "fps": FPS,
        "camera": {"target": [0, 0, 0], **moving("position", 1, [0, 4, 7], [0.1, 4, 7])},
        "lights": [{"type": light, "target": [0, 0, 0], **LIGHTS[light],
                    **moving("position", 3, [-2, 6, -3], [-2.05, 6, -3])}],
        "objects": [{"shape": "plane", "scale": 20}, {"shape": "plane", "position": [2, 1, 0], "texture": "leaves"},
                    {"shape": "sphere", **moving("position", 2, [0, 1, 0], [0.1, 1, 0])}]}


def driver_log(binary: str, libraries: Path, specs: list[str], chip: str, compiler: str) -> str:
    """Of one process for all, so that a program that techniques share is compiled once."""
    settings = {
        "LD_LIBRARY_PATH": str(libraries), "LD_PRELOAD": str(libraries / "libamdgpu_noop_drm_shim.so"),
        "AMDGPU_GPU_ID": CHIPS[chip], "AMD_DEBUG": f"ps,cs,stats,nooptvariant,{COMPILERS[compiler]}",
        "MESA_SHADER_CACHE_DISABLE": "true", "GALLIUM_THREAD": "0", "SHADOWLAB_CACHE": "off",
        "SHADOWLAB_LOG_PASSES": "1"}
    with tempfile.TemporaryDirectory() as folder:
        for light in LIGHTS:
            Path(folder, f"{light}.json").write_text(json.dumps(scene(light)))
        Path(folder, "config.json").write_text(json.dumps({
            "scenes": [f"{light}.json" for light in LIGHTS], "techniques": specs, "size": [64, 36], "frames": 5,
            "warmup": 0, "repeats": 1, "shadows_only": True}))
        done = subprocess.run([binary, "run", "config.json", "--out", "out", "--clock", "wall"], cwd=folder,
                              env={**os.environ, **settings}, capture_output=True, text=True, errors="replace")
        failures = Path(folder, "out", "failures.csv")
        if done.returncode:
            cause = failures.read_text() if failures.exists() else done.stderr.rpartition("shadowlab: error: ")[2]
            sys.exit(f"shader_stats: on {chip} with {compiler}: {cause[-4000:]}")
    return done.stderr


def stats_in(log: str, specs: list[str]) -> dict[tuple[str, str], Stats]:
    """The worst variant of each technique's each pass. The driver speaks of a program when it is first used."""
    programs: dict[str, Stats] = {}
    uses: dict[tuple[str, str, str], None] = {}
    spec = program = ""
    # The log spells a SPEC in its own way, but has the rows in their order.
    given = dict(zip(dict.fromkeys(re.findall("^frame .*", log, re.MULTILINE)), specs, strict=True))
    for line in log.splitlines():
        if line.startswith("frame "):
            spec = given[line]
        elif line.startswith("pass "):
            _, name, program = line.split(" ", 2)
            if spec and not program.endswith(" counting"):
                uses[spec, name, program] = None
        elif found := STATS.match(line):
            vgprs, waves, spills = map(int, found.groups())
            programs[program] = worse(programs.get(program), Stats(vgprs, spills, waves))
    passes: dict[tuple[str, str], Stats] = {}
    for spec, name, program in uses:
        if program in programs:
            passes[spec, name] = worse(passes.get((spec, name)), programs[program])
    if not passes:
        sys.exit(f"shader_stats: AMD's driver did not run. {log[:2000]}")
    return passes


def worse(one: Stats | None, other: Stats) -> Stats:
    one = one or other
    return Stats(max(one.vgprs, other.vgprs), max(one.spills, other.spills), min(one.waves, other.waves))


def main() -> int:
    binary, driver, *specs = sys.argv[1:]
    libraries = next(Path(driver).resolve().glob("usr/lib/*/libamdgpu_noop_drm_shim.so")).parent
    specs = list(dict.fromkeys(specs))
    if not specs:
        listed = json.loads(subprocess.run([binary, "list", "--json"], capture_output=True, check=True).stdout)
        specs = [technique["name"] for technique in listed["techniques"]]
    targets = [(chip, compiler) for compiler in reversed(COMPILERS) for chip in CHIPS]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        found = pool.map(lambda target: stats_in(driver_log(binary, libraries, specs, *target), specs), targets)
        rows = dict(sorted(((*key, *target), stats) for target, passes in zip(targets, found)
                           for key, stats in passes.items()))
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["technique", "pass", "chip", "compiler", *Stats._fields])
    table.writerows([*key, *stats] for key, stats in rows.items())
    spilled = [f"{' '.join(key)} spills {stats.spills} vector registers" for key, stats in rows.items() if stats.spills]
    for line in spilled:
        print(f"shader_stats: {line}", file=sys.stderr)
    return bool(spilled)


if __name__ == "__main__":
    sys.exit(main())
