"""Evolves a plain with a peak in its middle, by a fitness of our own, and plots it.

Usage: python custom_fitness.py PICTURE.png
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import orogen
from matplotlib.colors import LightSource, LinearSegmentedColormap
from numpy.typing import NDArray

SIZE = 96
# The usual change in the step from one cell to the next. Much less is bare, and much more is static.
ROUGHNESS = 0.01


def fitness(heights: NDArray[np.float64]) -> float:
    """Lower is better: a summit in the middle, 2 above the plain, on rough ground that is 70% walkable."""
    summit = np.array(np.unravel_index(heights.argmax(), heights.shape)) / SIZE
    rise = heights.max() - np.median(heights)
    roughness = np.mean([np.median(np.abs(np.diff(heights, 2, axis))) for axis in (0, 1)])
    score = orogen.score(heights, slope=40)
    walkable = score.accessible / score.cells
    misses = [np.hypot(*(summit - 0.5)), rise / 2 - 1, roughness / ROUGHNESS - 1, walkable / 0.7 - 1]
    return float(np.abs(misses).sum())


history: list[float] = []
best = orogen.evolve(
    fitness=fitness, size=SIZE, seed=1, generations=25, progress=lambda _, found: history.append(found)
)
print(best)

figure, (curve, land) = plt.subplots(1, 2, figsize=(10, 4.5), layout="constrained")
curve.plot(history)
curve.set(xlabel="generation", ylabel="best fitness")
colours = LinearSegmentedColormap.from_list("land", ["#5b8a50", "#c2b280", "#8a6f5a", "#ffffff"])
land.imshow(LightSource().shade(best.sample(512), colours, blend_mode="soft", vert_exag=100))
land.set_axis_off()
figure.savefig(sys.argv[1])
