#!/usr/bin/python3
"""Writes a working technique to start from: in the source tree, or with --out as a plug-in project."""
import argparse
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def camel(name: str) -> str:
    return "".join(word.title() for word in name.split("_"))


def renamed_files(example: str, name: str) -> dict[str, str]:
    """The example's text by path."""
    texts = {}
    for path in ("CMakeLists.txt", f"{example}.cpp", f"glsl/{example}/{example}.frag"):
        text = (ROOT / "examples" / example / path).read_text(encoding="utf-8")
        # The suffix keeps the class apart from the core's own names.
        texts[path.replace(example, name)] = text.replace(example, name).replace(camel(example), camel(name) + "Shadow")
    return texts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", metavar="NAME", help="lower-case letters, digits and _")
    parser.add_argument("--out", type=Path, metavar="DIR", help="the folder of a new plug-in project")
    parser.add_argument("--temporal", action="store_true", help="start from a technique that keeps a history")
    args = parser.parse_args()
    name: str = args.name
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        parser.error(f'"{name}" cannot be a name; use lower-case letters, digits and _, and a letter first')
    if (ROOT / "glsl" / name).exists() or (ROOT / "techniques" / name).exists():
        parser.error(f'the name "{name}" is taken')
    if args.out is None and not (ROOT / "techniques").is_dir():
        parser.error("this shadowlab is installed, so it has no source tree; give --out DIR")

    texts = renamed_files("running_mean" if args.temporal else "box_filter", name)
    if args.out is None:
        del texts["CMakeLists.txt"]
        files = {ROOT / (path if "/" in path else f"techniques/{name}/{path}"): text for path, text in texts.items()}
        next_steps = f"scripts/run check -t {name}"
    else:
        files = {args.out / path: text for path, text in texts.items()}
        next_steps = f"in {args.out}: cmake -B build && cmake --build build && shadowlab check --plugin build/{name}.so"
    for file in files:
        if file.exists():
            parser.error(f"{file} exists; nothing was written")
    try:
        for file, text in files.items():
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text, encoding="utf-8")
            print(file)
    except OSError as error:
        parser.exit(1, f"{parser.prog}: error: {error.filename}: cannot write: {error.strerror}\n")
    print(f"Next, {next_steps}")


if __name__ == "__main__":
    main()
