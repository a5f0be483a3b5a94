"""Frames as arrays."""
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import Size, spec, whole, whole_or_none, width_and_height
from ._scene import SceneLike, loaded


class ShadowMap(NamedTuple):
    """One light's map, whose layers are its cascades or its cube's faces.

    `depth` is shaped (layers, edge, edge), in the scene's units along a layer's axis, and is infinite where there is
    no caster. `matrices` is shaped (layers, 4, 4): with x, y, z, w = matrices[layer] @ (*point, 1), a point of the
    world is in column x / w and row y / w, and has the depth z.
    """

    depth: NDArray[np.float32]
    matrices: NDArray[np.float64]


class Frame:
    """One frame's buffers, top row first. Each array is the caller's own, and stays valid.

    All but `visibility` are read when first used. If a later frame has been drawn by then, this one is drawn again,
    with the same result; so it is fastest to read them in the loop.
    """

    index: int
    """Its number in the scene's animation."""
    visibility: NDArray[np.float32]
    """(lights, height, width): the share of each light that a pixel's surface sees, by the technique."""

    def __init__(self, cursor: _core.Cursor, index: int) -> None:
        self.index = index
        self._sequence = cursor.sequence()
        self.visibility, self._warm_times = cursor.draw(index)

    @cached_property
    def image(self) -> NDArray[np.uint8]:
        """(height, width, 3): the shaded picture, in sRGB."""
        return self.view("shaded")

    @cached_property
    def depth(self) -> NDArray[np.float32]:
        """(height, width): along the camera's axis, in the scene's units; 0 where there is no surface."""
        return self._sequence.depth(self.index)

    @cached_property
    def normals(self) -> NDArray[np.float32]:
        """(height, width, 3): each triangle's, in the world, on the camera's side; 0 where there is none."""
        return self._sequence.normals(self.index)

    @cached_property
    def positions(self) -> NDArray[np.float32]:
        """(height, width, 3): in the world; 0 where there is no surface."""
        return self._sequence.positions(self.index)

    @cached_property
    def motion(self) -> NDArray[np.float32]:
        """(height, width, 2): columns and rows from a pixel to where its point was in the frame before."""
        return self._sequence.motion(self.index)

    @cached_property
    def object_ids(self) -> NDArray[np.uint32]:
        """(height, width): from 1; 0 where there is no surface."""
        return self._sequence.object_ids(self.index)

    @cached_property
    def scored(self) -> NDArray[np.bool_]:
        """(lights, height, width): the pixels that a light can reach, which are those that count in a score."""
        return self._sequence.scored(self.index)

    @cached_property
    def shadow_maps(self) -> list[ShadowMap]:
        """One for each light: the technique's own, or if it has none, the one that pcss would draw."""
        return [ShadowMap(*arrays) for arrays in self._sequence.shadow_maps(self.index)]

    @cached_property
    def blocker_distance(self) -> NDArray[np.float32]:
        """(lights, height, width): to the mean of what PCSS's search finds in that map; 0 if it finds nothing."""
        return self._sequence.blocker_distance(self.index)

    @property
    def frame_ms(self) -> float:
        """The time of all its passes."""
        return self._times()[0]

    @property
    def shadow_ms(self) -> float:
        """The time of the passes that the technique caused."""
        return self._times()[1]

    @property
    def times(self) -> dict[str, float]:
        """Milliseconds by pass, measured once, and without the compiling of shaders. compare() gives means."""
        return self._times()[2]

    def truth(self, samples: int = 256) -> NDArray[np.float32]:
        """The ray-traced visibility, shaped as `visibility` is."""
        return self._sequence.truth(self.index, whole("samples", samples))

    def view(self, name: str) -> NDArray[np.uint8]:
        """A debug view, of those that techniques() lists, shaped as `image` is."""
        return self._sequence.view(self.index, name)

    def _times(self) -> tuple[float, float, dict[str, float]]:
        self._warm_times = self._warm_times or self._sequence.times(self.index)
        return self._warm_times

    def __repr__(self) -> str:
        return f"<shadowlab.Frame {self.index}, {self.visibility.shape[2]}x{self.visibility.shape[1]}>"


def frames(scene: SceneLike, technique: str, size: Size = (960, 540), count: int = 1,
           start: int = 0, lead_in: int | None = None) -> Iterator[Frame]:
    """Draws `count` frames from `start` on, each when it is asked for.

    `technique` is a SPEC such as "pcss:map_size=2048", and `size` is (width, height). One with history also draws
    `lead_in` frames before `start`; by default, all of them.
    """
    start, count = whole("start", start), whole("count", count)
    cursor = _core.Cursor(loaded(scene), spec(technique), width_and_height(size), start, count,
                          whole_or_none("lead_in", lead_in))
    return (Frame(cursor, index) for index in range(start, start + count))
