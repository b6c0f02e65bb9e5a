"""A slow NumPy sampler and scorer for the thesis's operators, which shares no code with orogen.

Usage: reference.py DATABASE.csv      prints each row's figures, as in tests/data/*-expected.csv
"""

import csv
import math
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import ndimage

np.seterr(all="ignore")

LATTICE = np.loadtxt(Path(__file__).parent / "../data/noise-lattice.csv", delimiter=",", skiprows=1)

BINARY: dict[str, Callable[..., np.ndarray]] = {
    "plus": np.add,
    "minus": np.subtract,
    "multiply": np.multiply,
    "myDivide": lambda a, b: np.where(b == 0, a, a / b),
    "myPower": lambda a, b: np.where(b == 0, 1.0, np.where(a == 0, 0.0, np.abs(a) ** b)),
}
UNARY: dict[str, Callable[..., np.ndarray]] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "atan": np.arctan,
    "exp": np.exp,
    "myLog": lambda a: np.where(a == 0, 0.0, np.log(np.abs(a))),
    "mySqrt": lambda a: np.sqrt(np.abs(a)),
    "negative": np.negative,
}


@dataclass
class Row:
    terminals: str
    slope: float
    accessible: float
    edges: float
    weight: float
    run: int
    fitness: float
    program: str


def read_database(path: str | Path) -> list[Row]:
    cells = ([c.strip() for c in line.split(";")] for line in Path(path).read_text().splitlines())
    rows = (c for c in cells if re.fullmatch(r"T\d", c[0]))
    return [Row(c[0], float(c[1]), float(c[2]), float(c[3]), float(c[4]), int(c[5]), float(c[6]), c[7]) for c in rows]


def tokens(program: str) -> list[str]:
    """Prefix order. Arities fix the tree, so brackets are dropped; N is myNoise(X,Y)."""
    text = re.sub(r"myNoise\(\s*X\s*,\s*Y\s*\)", "N", program)
    return re.findall(r"-?\d[\d.]*(?:[eE][-+]?\d+)?|[A-Za-z]+", text)


def noise(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    i, j = np.floor(x), np.floor(y)
    u, v = x - i, y - j
    wu, wv = 1 - 3 * u**2 + 2 * u**3, 1 - 3 * v**2 + 2 * v**3
    total = np.zeros_like(u)
    for a, wa in ((0, wu), (1, 1 - wu)):
        shift = LATTICE[np.nan_to_num((i + a) % 256).astype(int), 1]
        for b, wb in ((0, wv), (1, 1 - wv)):
            k = np.nan_to_num((shift + (j + b) % 256) % 256).astype(int)
            total = total + wa * wb * (LATTICE[k, 2] * (u - a) + LATTICE[k, 3] * (v - b))
    return np.clip(2 * total, -1, 1)


def coordinates(size: int) -> list[np.ndarray]:
    axis = np.arange(size) * (10 / (size - 1))
    return list(np.meshgrid(axis, axis))


def evaluate(prefix: list[str], leaves: dict[str, np.ndarray]) -> np.ndarray:
    stack: list[np.ndarray] = []
    for token in reversed(prefix):
        if token in BINARY:
            stack.append(BINARY[token](stack.pop(), stack.pop()))
        elif token in UNARY:
            stack.append(UNARY[token](stack.pop()))
        elif token == "myNoise":
            stack.append(noise(stack.pop(), stack.pop()))
        else:
            stack.append(leaves[token] if token in leaves else np.array(float(token)))
    return np.broadcast_to(stack.pop(), leaves["X"].shape)


def sample(program: str, size: int = 128) -> np.ndarray:
    x, y = coordinates(size)
    return evaluate(tokens(program), {"X": x, "Y": y, "N": noise(x, y)})


def slope_percent(heights: np.ndarray, stencil: str) -> np.ndarray:
    n = len(heights)
    padded = np.pad(heights, 1, mode="edge")
    z1, z2, z3, z4, _, z6, z7, z8, z9 = (padded[r : r + n, c : c + n] for r in range(3) for c in range(3))
    across = (z3 + 2 * z6 + z9) - (z1 + 2 * z4 + z7) if stencil == "horn" else (z3 + 2 * z6) - (z1 + 2 * z4)
    down = (z7 + 2 * z8 + z9) - (z1 + 2 * z2 + z3)
    span = 8 * 10 / (n - 1)
    return 100 * np.sqrt((across / span) ** 2 + (down / span) ** 2)


def count_cells(heights: np.ndarray, slope: float, stencil: str) -> tuple[int, int]:
    """Cells in the main accessible region, and cells on its edge."""
    labels, regions = ndimage.label((slope_percent(heights, stencil) < slope) & np.isfinite(heights))
    if regions == 0:
        return 0, 0
    main = labels == 1 + np.argmax(np.bincount(labels.ravel())[1:])
    inner = ndimage.binary_erosion(main, np.ones((3, 3)), border_value=1)
    return int(main.sum()), int((main & ~inner).sum())


def fitness(row: Row, accessible: int, edges: int, cells: int = 128 * 128) -> float:
    score = 0.0
    for weight, count, percent in ((row.weight, accessible, row.accessible), (1 - row.weight, edges, row.edges)):
        if weight > 0:
            if count == 0:
                return 1.0
            score += weight * abs(cells / count - cells / math.ceil(percent * cells / 100))
    return score / (1 + score)


def relief(heights: np.ndarray) -> float:
    x, y = coordinates(len(heights))
    finite = np.isfinite(heights)
    basis = np.column_stack([x[finite], y[finite], np.ones(finite.sum())])
    rest = heights[finite] - basis @ np.linalg.lstsq(basis, heights[finite], rcond=None)[0]
    return float(np.percentile(rest, 95) - np.percentile(rest, 5))


def is_stable(row: Row) -> bool:
    """Whether the counts survive nudging every input by about one part in 10^13."""
    x, y = coordinates(128)
    counts = set()
    for nudge in (1.0, 1 + 1e-13, 1 - 1e-13):
        prefix = [repr(float(t) * nudge) if t[-1].isdigit() else t for t in tokens(row.program)]
        heights = evaluate(prefix, {"X": x * nudge, "Y": y * nudge, "N": noise(x, y) * nudge})
        counts.add(tuple(count_cells(heights, row.slope, s) for s in ("published", "horn")))
    return len(counts) == 1


def main() -> None:
    out = csv.writer(sys.stdout, lineterminator="\n")
    print("row,nodes,accessible,edges,fitness,published_fitness,horn_accessible,horn_edges,relief,stable")
    for number, row in enumerate(read_database(sys.argv[1]), 1):
        heights = sample(row.program)
        counts = count_cells(heights, row.slope, "published")
        figures = [f"{fitness(row, *counts):.6f}", f"{row.fitness:.6f}", *count_cells(heights, row.slope, "horn")]
        out.writerow([number, len(tokens(row.program)), *counts, *figures, f"{relief(heights):.4g}", is_stable(row)])


if __name__ == "__main__":
    main()
