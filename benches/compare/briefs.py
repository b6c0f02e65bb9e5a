"""Goals and briefs as a designer would give them."""

import subprocess
import time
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


def briefs() -> None:
    south, east = np.mgrid[:64, :64] / 63
    np.save("sketch.npy", (np.hypot(east - 0.3, south - 0.3) < 0.22) + 0.6 * (abs(east + south - 1.5) < 0.15))
    seconds, met = [], 0
    for number, (flags, wanted) in enumerate(BRIEFS):
        start = time.perf_counter()
        run = subprocess.run([BINARY, "evolve", *flags.split(), "-o", f"{number}.tp"], capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        scores = [orogen(f"score {number}.tp --size {side}")[0] for side in (1025, 2049) if run.returncode == 0]
        error = max((abs(100 * score["accessible"] / score["cells"] - wanted) for score in scores), default=100)
        is_met = error <= 3 and "not met" not in run.stderr
        met += is_met
        print(f"{seconds[-1]:5.1f} s {error:4.1f} points {'met   ' if is_met else 'MISSED'} {flags}", flush=True)
    print(f"{met} of {len(BRIEFS)} are met, in a median of {median(seconds):.1f} s")
