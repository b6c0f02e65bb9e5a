"""Terrain programs, h = f(x, y): sample, score and evolve them, with the same bits as the `orogen` command.

>>> import orogen
>>> orogen.Terrain("3*fractal(x/8, y/8, 6, 0.5)", seed=7).sample(size=256).shape
(256, 256)
"""

from ._core import __version__
from ._files import read, read_heights, score, write, write_heights
from ._search import evolve, evolve_many, grow
from ._terrain import Terrain
from ._values import Goal, HeightMap, Score

__all__ = [
    "Goal",
    "HeightMap",
    "Score",
    "Terrain",
    "__version__",
    "evolve",
    "evolve_many",
    "grow",
    "read",
    "read_heights",
    "score",
    "write",
    "write_heights",
]
