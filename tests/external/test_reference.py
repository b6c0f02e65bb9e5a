"""Checks against the NumPy reference, and on other processors."""

import numpy as np

import reference
from support import BINARY, heights, orogen, run


def test_numpy_confirms_nine_in_ten_tuned_winners():
    orogen("study --strategy tuned --sample 60 -o tuned.csv")
    rows = reference.read_database("tuned.csv")
    counts = (reference.count_cells(reference.sample(row.program), row.slope, "published") for row in rows)
    assert sum(reference.fitness(row, *count) == 0 for row, count in zip(rows, counts, strict=True)) >= 54


def test_a_processor_without_avx_or_fma_gives_the_same_bits():
    for source in ("@thesis --row 2", "@gentp --name corals", "-e 'tan(1e30*x)^y + fbm(x, y, 0.5)' --backend jit"):
        run(f"qemu-x86_64 -cpu core2duo {BINARY} sample {source} --size 24 -o old.npy")
        assert np.array_equal(np.load("old.npy"), heights(f"{source} --size 24"), equal_nan=True)
