"""Whether the hand-written levels of benches/levels keep their briefs, and what that costs."""

import json
import re
import subprocess
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from timing import BINARY, ROOT, orogen

LEVELS = sorted((ROOT / "benches/levels").glob("*.tp"))
EXTENT = 1000
STEP = EXTENT / 1024
ENGINE_SIZES = (1009, 1025, 2017, 2049, 4033)


def promise(level: Path) -> tuple[float, float]:
    """The walkable share and the degrees of its `fit`, which is its last line."""
    numbers = level.read_text().splitlines()[-1].removesuffix(")").rsplit(")", 1)[-1].split(",")[1:]
    return float(numbers[1]), float(numbers[2]) if len(numbers) > 2 else 35


def walkable(score: dict[str, Any]) -> float:
    return float(100 * score["accessible"] / score["cells"])


def sampled(level: Path, flags: str, output: str) -> None:
    subprocess.run([BINARY, "sample", level, *flags.split(), "-o", output], check=True, capture_output=True)


def variants(level: Path) -> list[str]:
    """Ten other seeds, and each named number at either end of its range."""
    ranges = re.findall(r"^(\w+) = .*\[(\S+) to (\S+)\]", level.read_text(), re.MULTILINE)
    ends = [f"--set {name}={end}" for name, *both in ranges for end in both]
    return [f"--seed {seed}" for seed in range(2, 12)] + ends


def edits() -> None:
    kept = tried = 0
    for level in LEVELS:
        for flags in variants(level):
            misses = orogen(f"score {level} {flags}")[0]["misses"]
            kept, tried = kept + (not misses), tried + 1
            if misses:
                print(f"{level.stem} {flags}: {'; '.join(misses)}", flush=True)
    print(f"{kept} of {tried} keep the whole brief")


def largest_lost_part(level: Path) -> float:
    """The percentage of the map in the largest part that a walker of 2 m can stand in, but no longer reach."""
    shades = []
    for radius in (0.5, 2):
        sampled(level, f"--size 1025 --view accessible --agent {radius}", "view.png")
        shades.append(np.asarray(Image.open("view.png").convert("L")))
    main_for_small, open_but_cut_off = shades[0] == 255, (shades[1] > 0) & (shades[1] < 255)
    parts, _ = ndimage.label(main_for_small & open_but_cut_off)
    return float(100 * np.bincount(parts.ravel(), minlength=2)[1:].max() / parts.size)


def level_ground(level: Path) -> NDArray[np.bool_]:
    sampled(level, "--size 1025", "map.npy")
    return np.asarray(np.hypot(*np.gradient(np.load("map.npy"), STEP)) < 0.06)


def largest_floor(level: Path, score: dict[str, Any]) -> float:
    """The most that any site levels, beside its disc's area. Ground that is level without it does not count."""
    header, body = level.read_text().split("\n", 1)
    ignored = [f"{kind}(h, a, b, r) = h" for kind in ("site", "summit", "harbour") if f"{kind}(" in body]
    Path("bare.tp").write_text("\n".join([header, *ignored, body]))
    floors, _ = ndimage.label(level_ground(level))
    was_sloping = ~ndimage.binary_dilation(level_ground(Path("bare.tp")))
    south, east = np.indices(floors.shape) * STEP
    areas = []
    for site in score["sites"]:
        away = np.hypot(east - site["x"], south - site["y"]) / site["radius"]
        own = np.bincount(floors[away < 1]).argmax()
        areas.append(1 + ((floors == own) & was_sloping & (away >= 1) & (away < 3)).sum() / (away < 1).sum())
    return float(max(areas))


def compile_ratio(level: Path) -> float | None:
    """Beside the same file without its level, if that erodes."""
    lines = level.read_text().splitlines()
    last_of_land = max(number for number, line in enumerate(lines) if line.startswith("land ="))
    Path("land.tp").write_text("\n".join(lines[: last_of_land + 1]))

    def compiling(path: Path) -> float:
        return median(orogen(f"bench {path} --size 16 --backend simd --threads 1")[0]["compile_ms"] for _ in range(3))

    return compiling(level) / compiling(Path("land.tp")) if "erode(" in level.read_text() else None


def sizes() -> None:
    print("level      promise  worst size  lost at 2 m  floor  compiling")
    for level in LEVELS:
        scores = [orogen(f"score {level} --size {side}")[0] for side in ENGINE_SIZES]
        wanted = promise(level)[0]
        worst = max((walkable(score) - wanted for score in scores), key=abs)
        lost, floor, ratio = largest_lost_part(level), largest_floor(level, scores[1]), compile_ratio(level)
        cost = f"{ratio:9.1f}x" if ratio else ""
        print(f"{level.stem:10} {wanted:7.0f} {worst:+11.1f} {lost:11.1f}% {floor:5.1f}x {cost}", flush=True)


def recast() -> None:
    subprocess.run(["npm", "ci", "--prefix", ROOT / "tests/external", "--silent"], check=True)
    for level in LEVELS:
        score, (wanted, degrees) = orogen(f"score {level}")[0], promise(level)
        sampled(level, "--size 1025", "map.npy")
        places = [[site["x"], site["y"]] for site in score["sites"]]
        settings = {"extent": EXTENT, "degrees": degrees, "places": places, "sea": score["sea"] or -1e9}
        command = ["node", str(ROOT / "tests/external/navmesh.js"), "map.npy", json.dumps(settings)]
        baked = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        figures = f"promised {wanted:.0f}, scored {walkable(score):.1f}, Recast {baked['walkable']:.1f}"
        print(f"{level.stem:10} {figures}, with {sum(baked['reached'])} of {len(places)} sites", flush=True)
