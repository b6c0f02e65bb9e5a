"""The package's plain values, and how arguments become those of the compiled core."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

# NumPy is imported only when it is needed, since that takes longer than most runs of the command.
if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = "NDArray[np.float64]"
FilePath: TypeAlias = "str | os.PathLike[str]"
Size: TypeAlias = "int | tuple[int, int]"
Extent: TypeAlias = "float | tuple[float, float]"

GOAL_KEYWORDS = ("slope", "accessible", "edges", "weight", "stencil", "sea", "agent")


@dataclass(frozen=True)
class Goal:
    """What a terrain should be like. The first three are percentages, and `weight` is that of `accessible`."""

    slope: float
    accessible: float
    edges: float
    weight: float
    stencil: str
    sea: float | None
    agent: float | None = None
    """The walker's radius. With one, land is counted as an engine does: by triangles, less that margin."""


@dataclass(frozen=True)
class Score:
    """A map measured against a goal, with the names that `orogen score --json` uses.

    `accessible` and `edges` count cells of the main walkable region, out of `cells`. A `fitness` of 0 meets the goal.
    The last two are None unless `land=True` was given and the map has a shape to measure.
    """

    accessible: int
    edges: int
    cells: int
    score: float
    fitness: float
    relief: float
    ponded: float | None
    land_distance: float | None


@dataclass(frozen=True, eq=False)
class HeightMap:
    """A file's heights, north row first with NaN for voids; its width and depth; and its north-west cell's x and y."""

    heights: Array
    extent: tuple[float, float]
    origin: tuple[float, float]


def two(value: Any, name: str) -> tuple[Any, Any]:
    """One value stands for both."""
    if isinstance(value, int | float) or not isinstance(value, Iterable):
        return value, value
    parts = tuple(value)
    if len(parts) != 2:
        raise ValueError(f"`{name}` is {value!r} (give one number, or two)")
    return parts


def cells(size: Size) -> tuple[int, int]:
    width, height = map(operator.index, two(size, "size"))
    if not (0 <= width < 2**32 and 0 <= height < 2**32):
        raise ValueError(f"a size of {width}x{height} is not possible (each side has from 2 to 65537 cells)")
    return width, height


def as_seed(seed: int) -> int:
    if not 0 <= operator.index(seed) < 2**64:
        raise ValueError(f"the seed is {seed} (give a whole number from 0 to 2**64 - 1)")
    return operator.index(seed)


def floats(values: ArrayLike, name: str) -> Array:
    """In any layout. Masked cells become NaN."""
    import numpy as np

    array = np.asanyarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"`{name}` holds {array.dtype} (give real numbers)")
    if type(array) is not np.ndarray and np.ma.isMaskedArray(array):
        array = np.ma.filled(array.astype(np.float64), np.nan)
    converted = np.asarray(array, dtype=np.float64)
    return converted if converted.flags.aligned else converted.copy()


def typed(value: object) -> str:
    """As it would be written after a flag."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable):
        return ",".join(map(typed, value))
    return str(value).lower()


def options(keywords: Mapping[str, object]) -> list[tuple[str, str]]:
    return [(name, typed(value)) for name, value in keywords.items() if value is not None]


def goal_options(keywords: Mapping[str, object]) -> list[tuple[str, str]]:
    if unknown := keywords.keys() - GOAL_KEYWORDS:
        raise TypeError(f"a goal has no `{min(unknown)}` (it has {', '.join(GOAL_KEYWORDS)})")
    return options(keywords)
