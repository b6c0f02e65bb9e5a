"""Goals and briefs as a designer would give them."""

import subprocess
import time
from collections.abc import Sequence
from statistics import median

import numpy as np

from timing import BINARY, orogen

# Each has the share that it asks to be walkable. Those with no landform and no brief go to the search of formulas.
BRIEFS = [
    ("--extent 2 --slope 22 --seed 7", 75),
    ("--accessible 95 --seed 7", 95),
    ("--accessible 40 --slope 10", 40),
    ("--extent 20000 --slope 45deg", 75),
    ("--extent 500 --slope 35deg --accessible 60", 60),
    ("--extent 3000 --height 550 --slope 32deg --accessible 67 --site 400,2600,80 --site 2500,500,120", 67),
    ("--like mountains --extent 20000 --height 2500 --slope 35deg --accessible 80", 80),
    ("--like mountains --extent 8000x4000 --height 900 --slope 30deg --accessible 55 --water 15", 55),
    ("--like mountains --extent 1000 --slope 45deg --accessible 40", 40),
    ("--like mountains --extent 2 --slope 10 --accessible 95", 95),
    ("--like mountains --extent 4000 --height 300 --slope 40deg --accessible 85 --site 2000,2000,150", 85),
    ("--like mountains --sketch sketch.npy --extent 2000 --height 300 --slope 30deg", 75),
    ("--like hills --extent 2000 --height 120 --slope 25deg --accessible 90 --site 500,500,60", 90),
    ("--like hills --extent 500 --slope 10 --accessible 50 --water 20", 50),
    ("--like hills --extent 10000 --height 400 --slope 20 --accessible 70 --water 10 --site 5000,5000,300", 70),
    ("--like hills --extent 100x200 --slope 18 --sketch sketch.npy", 75),
    ("--like canyons --extent 4000 --height 400 --slope 35deg --accessible 60", 60),
    ("--like canyons --extent 1500 --slope 30deg --accessible 45 --site 200,200,50", 45),
    ("--like canyons --extent 6000 --slope 40 --accessible 85 --water 2", 85),
    ("--like mesas --extent 5000 --height 250 --slope 30deg --accessible 75 --site 2500,2500,100", 75),
    ("--like mesas --extent 800 --slope 45deg --accessible 88", 88),
    ("--like volcano --extent 12000 --height 2000 --slope 28deg --accessible 80 --site 1500,1500,250", 80),
    ("--like volcano --extent 3000 --height 600 --slope 35deg --accessible 50 --water 35", 50),
    ("--like island --extent 2000 --height 250 --slope 33deg --accessible 45 --water 45 --site 1000,1300,50", 45),
    ("--like island --extent 20 --slope 27 --accessible 40 --water 50", 40),
    ("--like hills --endless --extent 1000 --height 40 --slope 20deg --accessible 80 --site 500,500,40", 80),
]


# These need the level operators, which only `grow` writes.
LEVEL_BRIEFS = [
    ("island --extent 4000x2000", None),
    ("island --height 220 --accessible 30 --harbour 600,1300,35 --summit 1050,950,25", 30),
    ("archipelago --extent 6000 --harbour 3000,3000,60", None),
    ("mountains --height 350 --sketch sketch.npy --summit 600,600,60", None),
    ("mountains --extent 16000 --height 1800 --accessible 70 --site 3000,12000,200 --summit 9000,7000,120", 70),
    ("hills --extent 250 --accessible 85 --symmetry 2 --site 50,125,12", 85),
    ("hills --extent 1000 --height 90 --symmetry 4 --site 200,200,30 --border cliffs", None),
    ("canyons --height 200 --accessible 65 --site 300,300,40 --site 1700,1700,40", 65),
    ("mesas --extent 1500 --accessible 70 --agent 2 --summit 750,750,30", 70),
    ("valley --extent 3000x1500 --height 400 --border cliffs --accessible 55", 55),
    ("plateau --extent 2500 --water 20 --harbour 400,400,40 --site 1600,1500,80", None),
    ("folds --extent 4000 --slope 28deg --accessible 60 --symmetry 2", 60),
    ("volcano --extent 3000 --height 600 --border sea --water 45 --accessible 40", 40),
    ("plains --extent 800 --height 25 --water 10 --harbour 650,400,25 --site 200,300,50", None),
]


def try_briefs(command: str, all_briefs: Sequence[tuple[str, int | None]]) -> None:
    south, east = np.mgrid[:64, :64] / 63
    np.save("sketch.npy", (np.hypot(east - 0.3, south - 0.3) < 0.22) + 0.6 * (abs(east + south - 1.5) < 0.15))
    seconds, met = [], 0
    for number, (flags, wanted) in enumerate(all_briefs):
        start = time.perf_counter()
        run = subprocess.run([BINARY, command, *flags.split(), "-o", f"{number}.tp"], capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        scores = [orogen(f"score {number}.tp --size {side}")[0] for side in (1025, 2049) if run.returncode == 0]
        shares = [100 * score["accessible"] / score["cells"] for score in scores]
        error = max((abs(share - (wanted or share)) for share in shares), default=100)
        is_met = error <= 3 and "not met" not in run.stderr
        met += is_met
        print(f"{seconds[-1]:5.1f} s {error:4.1f} points {'met   ' if is_met else 'MISSED'} {flags}", flush=True)
    print(f"{met} of {len(all_briefs)} are met, in a median of {median(seconds):.1f} s")


def briefs() -> None:
    try_briefs("evolve", BRIEFS)


def for_grow(flags: str, wanted: int) -> tuple[str, int]:
    """With what `evolve` takes for granted spelled out."""
    defaults = {"--extent": 10, "--slope": 27, "--accessible": wanted}
    flags += "".join(f" {flag} {value}" for flag, value in defaults.items() if flag not in flags)
    return flags.replace("--like ", ""), wanted


def grown() -> None:
    try_briefs("grow", [for_grow(*brief) for brief in BRIEFS] + LEVEL_BRIEFS)
