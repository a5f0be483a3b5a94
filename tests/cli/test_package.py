"""A clone is built and packaged, and then deleted. The package alone must serve."""
import json
import os
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from helpers import ROOT, build_plugin, commit_copy, is_sanitized, run

pytestmark = pytest.mark.skipif(is_sanitized() or not (ROOT / ".git").exists() or not shutil.which("dpkg-deb"),
                                reason="it needs git and dpkg, and makes its own build with no sanitizer")


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    origin, clone = folder / "origin", folder / "a clone"
    commit_copy(origin)
    run("git", "clone", origin.as_uri(), clone)
    run(clone / "scripts" / "new_technique.py", "scaffolded")
    run("cmake", "--preset", "release", cwd=clone)
    run("cmake", "--build", "build", "--target", "package", "--parallel", 2, cwd=clone,
        env={**os.environ, "CCACHE_BASEDIR": str(clone)})
    deb = shutil.move(next((clone / "build").glob("shadowlab_*.deb")), folder)
    shutil.rmtree(origin)
    shutil.rmtree(clone)
    return Path(deb)


@pytest.fixture(scope="module")
def prefix(package):
    run("dpkg-deb", "--extract", package, package.parent / "root")
    return package.parent / "root" / "usr"


def test_it_depends_on_what_it_links_and_what_it_opens(package):
    depends = run("dpkg-deb", "--field", package, "Depends").stdout
    for name in ("libassimp", "libembree", "libglfw3", "libegl1", "libgl1-mesa-dri", "fonts-dejavu-core"):
        assert name in depends


def test_the_quick_start_runs_from_any_folder(prefix):
    program = prefix / "bin" / "shadowlab"
    assert re.fullmatch(r"shadowlab \d+\.\d+\.\d+ \([0-9a-f]{40}(-dirty)?\)\n", run(program, "--version").stdout)
    run(program, "run", "quickstart", "--out", "first")
    assert pd.read_csv("first/summary.csv").rmse.between(0.001, 0.2).all()
    inputs = json.loads(Path("first/manifest.json").read_text())["inputs"]
    assert all(Path(entry["file"]).is_relative_to(prefix) for entry in inputs)
    run(program, "report", "first")
    run(prefix / "bin" / "shadowlab-plot-results", "first")
    assert list(Path("first").rglob("*.pdf"))
    for name in (prefix / "share" / "shadowlab" / "configs" / "papers").glob("temporal*.json"):
        run(program, "check", name)


def test_the_doctor_finds_its_scenes_and_errors(prefix, monkeypatch):
    monkeypatch.delenv("SHADOWLAB_GL_DEBUG", raising=False)
    run(prefix / "bin" / "shadowlab", "doctor", "--out", "doctor", "-t", "hard")
    assert json.loads(Path("doctor/doctor.json").read_text())["techniques"]["hard"]["errors"]["high"]["expected"] > 0


def test_a_technique_scaffolded_in_the_tree_conforms(prefix):
    assert run(prefix / "bin" / "shadowlab", "check", "-t", "scaffolded").stdout.count("pass ") == 30


def test_the_tutorial_builds_and_converges(prefix):
    page = (ROOT / "docs" / "plugins.md").read_text()
    tutorial = page.partition("## Compute passes")[0]
    listings = dict(re.findall(r"```(cpp|glsl|cmake)\n(.*?)```", tutorial, re.DOTALL))
    assert (listings["cpp"] + listings["glsl"]).count("\n") < 60
    project = Path("running_mean").resolve()
    (project / "glsl" / "running_mean").mkdir(parents=True)
    for language, name in (("cpp", "running_mean.cpp"), ("cmake", "CMakeLists.txt"),
                           ("glsl", "glsl/running_mean/running_mean.frag")):
        (project / name).write_text(listings[language])
    program = [prefix / "bin" / "shadowlab", "--plugin", build_plugin(project, prefix)]
    assert run(*program, "check").stdout.count("pass ") == 30
    run(*program, "compare", "occluders", "-t", "hard", "-t", "running_mean", "--size", "160x90", "--out", "result")
    hard, mean = pd.read_csv("result/summary.csv").rmse
    assert mean < hard / 3
