"""Six octaves of noise beside quick-noise, and beside the first release."""

import os
import subprocess
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean, median

from timing import CORPORA, ROOT, bench, first_release, programs

SIDES = (65, 1024)
ALIGNED = "fractal(x/4, y/4, 6, 0.5)"
TURNED = "fractal(0.2*x + 0.15*y, 0.2*y - 0.15*x, 6, 0.5)"
PEERS = ROOT / "benches/noise/target/release/noise-peers"

Timer = Callable[[int], float]


def build_peers() -> None:
    command = ["cargo", "build", "--release", "--quiet", "--manifest-path", f"{ROOT}/benches/noise/Cargo.toml"]
    subprocess.run(command, check=True, env=os.environ | {"RUSTFLAGS": "-C target-cpu=native"})


def peer(name: str, side: int) -> float:
    return float(subprocess.run([PEERS, name, str(side)], check=True, capture_output=True).stdout)


def ours(source: str, side: int) -> float:
    return bench(f"{source} --size {side} --threads 1")[0]


def earlier(source: str, side: int) -> float:
    return bench(f"{source} --size {side} --threads 1", binary=first_release())[0]


def compare(title: str, pairs: list[tuple[Timer, Timer]], rounds: int) -> None:
    """Each pair is theirs and ours. They take turns, so that noise hits both alike."""
    ratios, line = [], f"{title:28}"
    for side in SIDES:
        times = [[(other(side), own(side)) for _ in range(rounds)] for other, own in pairs]
        theirs, mine = (geometric_mean(median(turn[k] for turn in turns) for turns in times) for k in (0, 1))
        ratios.append(theirs / mine)
        line += f"{side:5}²: {mine * 1e6 / side**2:5.2f} ns a cell against {theirs * 1e6 / side**2:5.2f};"
    print(f"{line} {geometric_mean(ratios):.2f}x", flush=True)


def against_quick_noise() -> None:
    build_peers()
    for title, name, program in [("aligned, grid path", "grid", ALIGNED), ("turned, batch path", "batch", TURNED)]:
        compare(title, [(partial(peer, name), partial(ours, f"-e '{program}'"))], rounds=9)


def against_first_release() -> None:
    fbm = "-e 'fbm(x/4, y/4, 0.5)'"
    compare("fbm", [(partial(earlier, fbm), partial(ours, fbm))], rounds=9)
    for corpus in CORPORA:
        sources = [f"@{corpus} --row {row + 1}" for row in range(len(programs(corpus)))]
        compare(f"@{corpus}", [(partial(earlier, source), partial(ours, source)) for source in sources], rounds=1)
