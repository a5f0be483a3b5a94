"""shadowlab doctor, on a sound machine and with shaders that go wrong."""
import getpass
import json
import os
import re
import shutil
import socket
from pathlib import Path

import pytest

from helpers import ROOT, shadowlab

# With the GL debug output on, no time can be trusted.
QUIET = {name: value for name, value in os.environ.items() if name != "SHADOWLAB_GL_DEBUG"}


def test_a_sound_machine_is_trusted_and_earlier_findings_are_kept():
    lines = shadowlab("doctor", "--out", "out", "-t", "hard", env=QUIET).stdout.splitlines()
    assert lines[-1].startswith("This machine's figures can be trusted for these techniques")
    found = json.loads(Path("out/doctor.json").read_text())
    hard = found["techniques"]["hard"]
    assert found["trusted"] and found["machine"]["limits"]["texture_size"] >= 16384
    assert hard["conformance"]["passed"] == hard["conformance"]["checks"] > 20
    assert hard["errors"]["default"]["rmse"] == pytest.approx(hard["errors"]["default"]["expected"], abs=0.005)
    assert hard["traffic"]["stalls"] == 0 and hard["traffic"]["flushes"] <= 1 and hard["benchmark"]["shadow_ms"] > 0
    assert "--force" in shadowlab("doctor", "--out", "out", status=2).stderr


def test_wrong_shaders_are_caught_without_stopping_the_rest_or_naming_the_user():
    data = Path("home/some one/data").resolve()
    for folder in ("glsl", "scenes", "report"):
        shutil.copytree(ROOT / folder, data / folder)
    dim = next((data / "glsl/hard").glob("*.frag"))
    # It moves every shadow a little, which no check of conformance can see.
    dim.write_text(dim.read_text().replace("surface_at(this_pixel())", "surface_at(this_pixel() + ivec2(2, 0))"))
    with next((data / "glsl/vsm").glob("*.frag")).open("a") as broken:
        broken.write("not GLSL\n")
    done = shadowlab("doctor", "--out", "out", "-thard", "-tvsm", "-tpcf", status=1,
                     env={**QUIET, "SHADOWLAB_DATA": str(data)})
    assert done.stdout.splitlines()[-1] == "This machine's figures CANNOT be trusted: hard, vsm failed."
    found = json.loads(Path("out/doctor.json").read_text())["techniques"]
    assert any("its RMSE at" in fault for fault in found["hard"]["faults"])
    assert "vsm/" in found["vsm"]["faults"][0] and not found["pcf"]["faults"]
    assert "some one" not in Path("out/doctor.html").read_text()
    words = Path("out/doctor.json").read_text()
    for private in ("some one", "home", socket.gethostname(), getpass.getuser()):
        assert not re.search(rf"\b{re.escape(private)}\b", words)
