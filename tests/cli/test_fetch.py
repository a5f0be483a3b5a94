"""shadowlab fetch, against a server on this machine."""
import hashlib
import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import unquote

import numpy as np
import pytest

from helpers import ROOT, shadowlab, write_json, write_scene
from model_files import Gltf, corner_mask, encoded

MESH = b"v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n" + b"# padding\n" * 999
ROOM = b'<scene version="3.0.0"><shape type="obj"><string name="filename" value="models/a b.obj"/></shape></scene>'
BASE = "/owner/name/1234/scenes/room/"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = unquote(self.path).removeprefix(BASE)
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        self.server.requests.append((name, start))
        if name not in self.server.files:
            return self.send_error(404)
        data = self.server.files[name]
        start = start if self.server.has_ranges else 0
        if start >= len(data):
            return self.send_error(416)
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", str(len(data) - start))
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
        self.end_headers()
        self.wfile.write(data[start:self.server.breaks_at.pop(name, None)])

    def log_message(self, *args):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as local:
        vars(local).update(files={"scene.xml": ROOM, "models/a b.obj": MESH}, requests=[], breaks_at={},
                           has_ranges=True, url=f"http://127.0.0.1:{local.server_port}")
        threading.Thread(target=local.serve_forever, args=[0.01], daemon=True).start()
        yield local
        local.shutdown()


def fetch(server, *args, status=0, file="scene.xml"):
    write_json("sources.json", {"server": server.url, "models": [{
        "scene": "room", "work": "A Room", "licence": "CC0 1.0", "repository": "owner/name", "commit": "1234",
        "path": "scenes/room", "folder": "rooms/one", "file": file,
        "sha256": {"models/a b.obj": hashlib.sha256(MESH).hexdigest()}}]})
    return shadowlab("fetch", "--sources", "sources.json", *args, status=status)


def test_a_fetched_model_is_found_and_not_fetched_again(server):
    scene = write_scene("s.json", {"model": "rooms/one/scene.xml"})
    assert "licence: CC0 1.0" in fetch(server, "--dry-run").stdout and not server.requests
    done = fetch(server)
    assert "licence: CC0 1.0" in done.stdout and "2 files" in done.stderr
    assert "triangles: 3" in shadowlab("check", scene).stdout
    fetch(server)
    assert len(server.requests) == 2


@pytest.mark.parametrize("has_ranges", [True, False])
def test_it_goes_on_after_a_broken_connection(server, has_ranges):
    server.has_ranges = has_ranges
    server.breaks_at["models/a b.obj"] = 4000
    assert "not fetched: room" in fetch(server, "--assets", "a", status=1).stderr
    assert not Path("a/rooms/one/scene.xml").exists()
    fetch(server, "--assets", "a")
    assert ("models/a b.obj", 4000) in server.requests
    assert Path("a/rooms/one/models/a b.obj").read_bytes() == MESH
    assert not list(Path("a").rglob("*.part"))


def test_wrong_bytes_are_never_kept_and_the_users_are_never_replaced(server):
    server.files["models/a b.obj"] = MESH + b"#"
    assert "SHA-256" in fetch(server, "--assets", "a", status=1).stderr
    assert not list(Path("a/rooms/one/models").iterdir())
    server.files["models/a b.obj"] = MESH
    Path("a/rooms/one/models/a b.obj.part").write_text("damaged")
    fetch(server, "--assets", "a")
    Path("a/rooms/one/models/a b.obj").write_text("edited")
    assert "a b.obj: it differs" in fetch(server, "--assets", "a", status=1).stderr
    assert Path("a/rooms/one/models/a b.obj").read_text() == "edited"


def test_a_gltf_brings_its_files_and_stays_in_its_folder(server):
    description = {**Gltf().json, "images": [{"uri": "a%20leaf.png"}, {"uri": "gone.png"}]}
    server.files = {"m.gltf": json.dumps(description).encode(), "a leaf.png": encoded(corner_mask(), "png"),
                    "up.gltf": json.dumps({**description, "images": [{"uri": "../up.png"}]}).encode(),
                    "lfs.glb": b"version https://git-lfs.github.com/spec/v1\n"}
    assert "gone.png" in fetch(server, "--assets", "a", file="m.gltf").stderr
    assert "outside its folder" in fetch(server, "--assets", "a", file="up.gltf", status=1).stderr
    assert "LFS" in fetch(server, "--assets", "a", file="lfs.glb", status=1).stderr
    assert sorted(file.name for file in Path("a").rglob("*.*")) == ["a leaf.png", "m.gltf"]


def test_a_kit_of_models_brings_what_they_share_once(server):
    model = json.dumps({**Gltf().json, "images": [{"uri": "leaf.png"}]}).encode()
    server.files = {"a.gltf": model, "b.gltf": model, "leaf.png": encoded(corner_mask(), "png")}
    assert "3 files" in fetch(server, "--assets", "a", file=["a.gltf", "b.gltf"]).stderr
    assert sorted(file.name for file in Path("a").rglob("*.*")) == sorted(server.files) and len(server.requests) == 3


def test_each_published_model_of_the_suite_has_a_source_and_names_the_command(server):
    models = json.loads((ROOT / "scenes/suite/sources.json").read_text())["models"]
    files = {f"{model['folder']}/{file}": model["scene"] for model in models for file in np.ravel(model["file"])}
    for entry in json.loads((ROOT / "scenes/suite/suite.json").read_text())["scenes"]:
        name = entry.get("published", entry["scene"])
        scene = ROOT / "scenes" / (f"suite/{name}" if "." in name else f"{name}.json")
        named = re.findall(r'"model": "(.*?)"', scene.read_text())
        if named and ("published" in entry or "conversion" not in entry):
            assert set(named) <= set(files)
            assert f"shadowlab fetch {files[named[0]]}" in shadowlab("check", scene, status=2).stderr
    shadowlab("fetch", "--mirror", server.url, status=1)
    assert [name for name, _ in server.requests] == [
        "/{repository}/{commit}/{path}/".format(**model) + np.ravel(model["file"])[0] for model in models]
    assert "classroom" in shadowlab("fetch", "clasroom", "--mirror", server.url, status=2).stderr
