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
LIGHTS = {"directional": {"angle": 2}, "point": {"radius": 0.2}, "rect": {"size": [1, 1]}}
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


def compile_passes(binary: str, libraries: Path, spec: str, light: str, chip: str, compiler: str) -> dict[str, Stats]:
    """The worst variant of each pass."""
    settings = {
        "LD_LIBRARY_PATH": str(libraries), "LD_PRELOAD": str(libraries / "libamdgpu_noop_drm_shim.so"),
        "AMDGPU_GPU_ID": CHIPS[chip], "AMD_DEBUG": f"ps,cs,stats,nooptvariant,{COMPILERS[compiler]}",
        "MESA_SHADER_CACHE_DISABLE": "true", "GALLIUM_THREAD": "0", "SHADOWLAB_CACHE": "off", "SHADOWLAB_LOG_PASSES": "1"}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scene.json").write_text(json.dumps(scene(light)))
        done = subprocess.run([binary, "render", "scene.json", "-t", spec, "--size", "64x36", "--frames", "5",
                               "--image", "image.png"], cwd=folder, env={**os.environ, **settings},
                              capture_output=True, text=True, errors="replace")
    if done.returncode:
        sys.exit(f"{spec} on {chip} with {compiler}: {done.stderr[done.stderr.find('shadowlab: error'):][-2000:]}")
    passes: dict[str, Stats] = {}
    name = ""
    for line in done.stderr.splitlines():
        if line.startswith("pass "):
            name = line.split()[1]
        elif name and (found := STATS.match(line)):
            vgprs, waves, spills = map(int, found.groups())
            passes[name] = worse(passes.get(name), Stats(vgprs, spills, waves))
    if not passes:
        sys.exit(f"{spec} on {chip} with {compiler}: AMD's driver did not run. {done.stderr[:2000]}")
    return passes


def worse(one: Stats | None, other: Stats) -> Stats:
    one = one or other
    return Stats(max(one.vgprs, other.vgprs), max(one.spills, other.spills), min(one.waves, other.waves))


def main() -> int:
    binary, driver, *specs = sys.argv[1:]
    libraries = next(Path(driver).resolve().glob("usr/lib/*/libamdgpu_noop_drm_shim.so")).parent
    if not specs:
        listed = json.loads(subprocess.run([binary, "list", "--json"], capture_output=True, check=True).stdout)
        specs = [technique["name"] for technique in listed["techniques"]]
    jobs = [(spec, light, chip, compiler) for spec in specs for chip in CHIPS for compiler in COMPILERS
            for light in LIGHTS]
    rows: dict[tuple[str, str, str, str], Stats] = {}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for (spec, _, chip, compiler), passes in zip(jobs, pool.map(lambda job: compile_passes(binary, libraries, *job), jobs)):
            for name, stats in passes.items():
                rows[spec, name, chip, compiler] = worse(rows.get((spec, name, chip, compiler)), stats)
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["technique", "pass", "chip", "compiler", *Stats._fields])
    table.writerows([*key, *stats] for key, stats in rows.items())
    spilled = [f"{' '.join(key)} spills {stats.spills} vector registers" for key, stats in rows.items() if stats.spills]
    for line in spilled:
        print(f"shader_stats: {line}", file=sys.stderr)
    return bool(spilled)


if __name__ == "__main__":
    sys.exit(main())
