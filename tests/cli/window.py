"""Drives the real viewer window under Xvfb with real input events."""
import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import ImageGrab

from helpers import BINARY

PATIENCE = 120  # Seconds. Only a failing test waits this long.


class Screen:
    def __init__(self, size="1500x1000"):
        read, write = os.pipe()
        self.process = subprocess.Popen(["Xvfb", "-displayfd", str(write), "-screen", "0", f"{size}x24",
                                         "-nolisten", "tcp", "-noreset"], pass_fds=[write], stderr=subprocess.DEVNULL)
        os.close(write)
        with os.fdopen(read) as pipe:
            self.name = ":" + pipe.readline().strip()

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env={**os.environ, "DISPLAY": self.name}, check=True,
                              capture_output=True, text=True, timeout=PATIENCE).stdout

    def close(self):
        self.process.terminate()
        self.process.wait()


class Viewer:
    def __init__(self, screen, *args, binary=BINARY):
        self.screen = screen
        Path("status.json").unlink(missing_ok=True)
        self.process = subprocess.Popen([binary, "view", *map(str, args), "--status", "status.json"],
                                        env={**os.environ, "DISPLAY": screen.name})

    def start(self):
        self.wait(lambda status: True)
        self.window = self.xdotool("search", "--name", "^shadowlab").split()[0]
        self.xdotool("windowmove", self.window, 0, 0, "windowfocus", self.window, "mousemove", 2, 2)
        self.settle()

    def close(self):
        self.process.kill()
        self.process.wait()

    def xdotool(self, *args):
        return self.screen.run("xdotool", *args)

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        status = None
        while time.monotonic() < deadline:
            assert self.process.poll() is None, "the viewer has ended"
            if Path("status.json").exists():
                status = json.loads(Path("status.json").read_text())
                if condition(status):
                    return status
            time.sleep(0.02)
        raise AssertionError(f"gave up waiting: {status}")

    def settle(self):
        """The state once all input so far has been handled and shown."""
        for frames in (2, 2):
            seen = self.wait(lambda status: True)["ui_frame"]
            status = self.wait(lambda status: status["ui_frame"] >= seen + frames and status["idle"])
        return status

    def place(self, widget):
        x, y, width, height = self.wait(lambda status: widget in status["widgets"])["widgets"][widget]
        return int(x + min(width / 2, 40)), int(y + height / 2)

    def click(self, *widgets):
        for widget in widgets:
            self.xdotool("mousemove", *self.place(widget), "click", 1)
            status = self.settle()
        return status

    def drag(self, start, end, button=1):
        for command in (["mousemove", *start, "mousedown", button], ["mousemove", *end], ["mouseup", button]):
            self.xdotool(*command)
            status = self.settle()
        return status

    def keys(self, *keys):
        self.xdotool("key", *keys)
        return self.settle()

    def enter(self, text):
        self.xdotool("type", text)
        return self.keys("Return")

    def type_into(self, slider, text):
        self.xdotool("mousemove", *self.place(slider), "keydown", "ctrl", "click", 1, "keyup", "ctrl")
        self.settle()
        return self.enter(text)

    def pane(self, index):
        """The pixels on the screen, with no tooltip or magnifier over them."""
        self.xdotool("mousemove", 2, 2)
        x, y, width, height = map(int, self.settle()["panes"][index]["area"])
        return np.asarray(ImageGrab.grab((x, y, x + width, y + height), xdisplay=self.screen.name))
