"""Blender Eevee's 64 samples against a technique, on a scene that is still and has one rect or disk light."""
import argparse
import csv
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

FRAMES = 64
RAYS = 1024


def run(*command: object) -> str:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout[-2000:] + done.stderr[-2000:], file=sys.stderr)
        sys.exit(done.returncode)
    return done.stdout


def score_eevee(args: argparse.Namespace, width: int, height: int) -> tuple[str, float, float]:
    """Its label, seconds and RMSE."""
    run(args.binary, "render", args.scene, "-t", f"reference:samples={RAYS}", "--size", args.size,
        "--visibility", args.out / "truth.pfm", "--mark-unscored")
    truth = np.frombuffer((args.out / "truth.pfm").read_bytes().split(b"\n", 3)[3], np.float32)
    run("xvfb-run", "--auto-servernum", "blender", "--background", "--factory-startup", "--python-exit-code", 1,
        "--python", Path(__file__).with_name("eevee_render.py"), "--", args.out.resolve(), width, height)
    result: Any = np.load(args.out / "eevee.npz")
    # Where Eevee's light is too dim to divide by, it is given the truth.
    images = np.where(np.isnan(result["visibility"]), truth, result["visibility"])
    errors = [float(np.sqrt(np.mean((image - truth)[truth >= 0] ** 2))) for image in images]
    best = int(np.argmin(errors))
    header = f"Pf\n{width} {height}\n-1.0\n".encode()
    (args.out / "eevee.pfm").write_bytes(header + images[best].astype("<f4").tobytes())
    label = f"Eevee {result['version']}, 64 samples, bias {result['biases'][best]}"
    return label, float(result["seconds"].min()), errors[best]


def score_frames(args: argparse.Namespace, width: int, height: int) -> list[tuple[float, float]]:
    """The seconds spent up to each frame, and its RMSE."""
    scene = str(Path(args.scene).resolve()) if Path(args.scene).is_file() else args.scene
    config = {"scenes": [scene], "techniques": [args.technique], "size": [width, height], "frames": FRAMES,
              "reference": {"samples": RAYS, "every": 1}}
    (args.out / "config.json").write_text(json.dumps(config))
    printed = run(args.binary, "run", args.out / "config.json", "--out", args.out / "result")
    print(printed.splitlines()[-2], file=sys.stderr)
    with open(args.out / "result" / "frames.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    frames = [[row for row in rows if int(row["frame"]) == frame] for frame in range(FRAMES)]
    seconds = np.cumsum([statistics.mean(float(row["frame_ms"]) for row in repeats) / 1000 for repeats in frames])
    return [(float(spent), float(repeats[0]["rmse"])) for spent, repeats in zip(seconds, frames)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="compare_eevee", description=__doc__)
    parser.add_argument("scene", nargs="?", default="occluders")
    parser.add_argument("--binary", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--out", type=Path, default=Path("out/eevee"))
    parser.add_argument("--size", default="960x540")
    parser.add_argument("-t", "--technique", default="adaptive")
    args = parser.parse_args()
    if args.out.exists() and any(args.out.iterdir()):
        parser.error(f"{args.out} is not empty; remove it, or give another --out")
    run(args.binary, "render", args.scene, "-t", args.technique, "--size", args.size)  # It checks all three.
    width, height = (int(float(side)) for side in args.size.lower().split("x"))

    described = run(args.binary, "export", args.scene, "--frame", FRAMES, "--out", args.out / "scene.obj")
    last = (args.out / "scene.obj").read_bytes()
    first = run(args.binary, "export", args.scene, "--out", args.out / "scene.obj")
    is_still = (first, (args.out / "scene.obj").read_bytes()) == (described, last)
    scene = json.loads(described)
    if not is_still or scene["masked"] or [light["type"] for light in scene["lights"]] not in (["rect"], ["disk"]):
        (args.out / "scene.obj").unlink()
        parser.error(f"{args.scene}: the scene must be still, with no alpha masks and one rect or disk light")
    (args.out / "scene.json").write_text(described)

    label, seconds, target = score_eevee(args, width, height)
    frames = score_frames(args, width, height)
    reached = [frame for frame, (_, error) in enumerate(frames) if error <= target][:1]
    rows = [(label, seconds, target)]
    rows += [(f"{args.technique}, frame {frame}", *frames[frame]) for frame in sorted({*reached, FRAMES - 1})]
    with open(args.out / "comparison.csv", "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("renderer", "seconds", "rmse"), *rows])
    for name, spent, error in rows:
        print(f"{name:40} {spent:7.2f} s   RMSE {error:.4f}")
    print(f"Eevee's error is reached in {frames[reached[0]][0] / seconds:.1%} of its time." if reached else
          f"Eevee's error is not reached in {FRAMES} frames.")


if __name__ == "__main__":
    main()
