"""Evolves a basin that is ringed by high ground, by a fitness of our own, and plots it.

Usage: python custom_fitness.py PICTURE.png
"""

import sys

import matplotlib.pyplot as plt
import numpy as np
import orogen
from matplotlib.colors import LightSource
from numpy.typing import NDArray

SIZE = 64
across = np.linspace(-1, 1, SIZE)
from_middle = np.hypot(*np.meshgrid(across, across))


def fitness(heights: NDArray[np.float64]) -> float:
    """Lower is better: a floor at 0, a rim at 2, and 60% of the cells walkable."""
    floor, rim = heights[from_middle < 0.4], heights[from_middle > 0.85]
    score = orogen.score(heights, slope=40)
    return float(np.abs(floor).mean() + np.abs(rim - 2).mean() + abs(score.accessible / score.cells - 0.6))


history: list[float] = []
best = orogen.evolve(
    fitness=fitness, size=SIZE, seed=1, generations=60, progress=lambda _, found: history.append(found)
)
print(best)

figure, (curve, land) = plt.subplots(1, 2, figsize=(10, 4.5), layout="constrained")
curve.plot(history)
curve.set(xlabel="generation", ylabel="best fitness")
land.imshow(LightSource().shade(best.sample(512), plt.get_cmap("gist_earth"), blend_mode="soft", vert_exag=50))
land.set_axis_off()
figure.savefig(sys.argv[1])
