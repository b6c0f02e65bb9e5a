"""Map programs, patch terrains and the studio."""

import subprocess

import numpy as np
from scipy import fft, ndimage

from timing import ROOT, bench, milliseconds, whole_command


def numpy_volcano(size: int) -> np.ndarray:
    """plus(fftGen(2), smooth(myMod(gauss(0.75), cos(fftGen(1))))), at a size that suits its FFT."""
    generator = np.random.default_rng(1)
    frequency = np.hypot(fft.fftfreq(size)[:, None], fft.rfftfreq(size))
    frequency[0, 0] = np.inf

    def fft_gen(exponent: float) -> np.ndarray:
        waves = fft.irfft2(frequency**-exponent * np.exp(2j * np.pi * generator.random(frequency.shape)), (size, size))
        return 0.5 + 0.14 * waves / waves.std()

    bell = np.exp(-0.5 * (np.linspace(-0.5, 0.5, size) / 0.1875) ** 2)
    disc = np.hypot(*np.mgrid[-5:6, -5:6]) <= 5
    folded = np.mod(1.12 * np.outer(bell, bell), np.cos(fft_gen(1)))
    return fft_gen(2) + ndimage.convolve(folded, disc / disc.sum(), mode="nearest")


def generators() -> None:
    theirs = milliseconds(lambda: numpy_volcano(450), 9)
    for threads in (1, 2):
        [ours] = bench(f"@gentp --name volcano --size 450 --threads {threads}")
        print(f"volcano at 450², --threads {threads}: {ours:.1f} ms; NumPy {theirs:.1f} ms: {theirs / ours:.1f}x")
    for program in ("island()", "diamondSquare(0.5)"):
        print(f"{program} at 512²: {bench(f'-e {program} --size 512')[0]:.1f} ms")
    short, long = (whole_command(f"patches --generations {count} -o a.layout")[0] for count in (0, 100))
    print(f"eight patch candidates at 512², stitched and scored: {(long - short) * 10:.1f} ms")


def studio() -> None:
    subprocess.run(["npm", "ci", "--silent", "--no-audit", "--no-fund"], check=True, cwd=ROOT / "tests/external")
    subprocess.run(["node", ROOT / "benches/studio.mjs"], check=True)
