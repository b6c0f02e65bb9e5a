"""Erosion, gullies, and the searches for land."""

import time
from statistics import median, quantiles

import fastscapelib as fastscape
import numpy as np

from timing import bench, orogen, whole_command

LANDFORMS = ("mountains", "hills", "canyons", "mesas", "volcano")
# Land is mature, as ours is, once a step raises its mean height by less than this share of the uplift in that step.
MATURE = 0.05
MOST_STEPS = 200


def fastscape_until_mature(side: int) -> tuple[float, int]:
    """Seconds and steps for stream power and hillslopes to wear an even uplift into mature land."""
    start = time.perf_counter()
    borders = fastscape.RasterBoundaryStatus(fastscape.NodeStatus.FIXED_VALUE)
    grid = fastscape.RasterGrid.from_length([side, side], [1e4, 1e4], borders)
    graph = fastscape.FlowGraph(grid, [fastscape.SingleFlowRouter(), fastscape.MSTSinkResolver()])
    rivers = fastscape.SPLEroder(graph, k_coef=2e-5, area_exp=0.5, slope_exp=1, tolerance=1e-5)
    hillslopes = fastscape.DiffusionADIEroder(grid, 1e-3)
    # Its steps are implicit, so they can be long: in one, erosion works a fifth of the way up the largest rivers.
    years, uplift = 2.5e4, np.pad(np.full((side - 2, side - 2), 1e-3), 1)
    heights, areas = np.random.default_rng(1).random((side, side)), np.empty((side, side))
    for steps in range(1, MOST_STEPS):
        raised = heights + years * uplift
        graph.update_routes(raised)
        graph.accumulate(areas, 1.0)
        worn = raised - rivers.erode(raised, areas, years)
        worn -= hillslopes.erode(worn, years)
        gain, heights = np.mean(worn - heights), worn
        if gain < MATURE * years * np.mean(uplift):
            return time.perf_counter() - start, steps
    raise RuntimeError("fastscapelib's land never matured")


def erosion() -> None:
    ours = median(whole_command("sample -e erode(1) --size 512 -o a.npy")[0] for _ in range(9))
    theirs, steps = fastscape_until_mature(512)
    print(f"erode(1) at 512²: {ours:.2f} s; fastscapelib {theirs:.1f} s in {steps} steps: {theirs / ours:.0f}x")
    for program in ("erode(1)", "erode(1,1,1,0.3,0.05,2048)"):
        seconds, megabytes = whole_command(f"sample -e {program} --size 4097 -o a.npy")
        print(f"{program} at 4097²: {seconds:.1f} s in {megabytes:.0f} MB")
    turned = "fractal(0.8*x+0.6*y,0.8*y-0.6*x,6,0.5)"
    for ground in ("fractal(x/4,y/4,6,0.5)", turned):
        pairs = (bench(f"-e {turned} -e gullies({ground}) --threads 1") for _ in range(5))
        print(f"gullies({ground}): {median(cut / plain for plain, cut in pairs):.1f}x a turned fractal")


def landforms() -> None:
    runs = [orogen(f"evolve --like {like} --seed {seed}")[0] for like in LANDFORMS for seed in range(1, 21)]
    distances = [run["land_distance"] for run in runs]
    misses = [abs(100 * run["accessible"] / 2049**2 - 75) for run in runs]
    print(f"distance from real land: median {median(distances):.2f}, {sum(d <= 1 for d in distances)} of 100 within 1")
    print(f"ponded: median {median(run['ponded'] for run in runs):.2%}")
    print(f"walkable at 2049²: {sum(miss <= 3 for miss in misses)} of 100 within 3 points, {max(misses):.1f} at worst")
    print(f"seconds: median {median(run['seconds'] for run in runs):.1f}")


def endless() -> None:
    for like in LANDFORMS:
        seconds, distances, misses = [], [], []
        for seed in range(1, 5):
            seconds.append(orogen(f"evolve --like {like} --endless --seed {seed} -o a.tp")[0]["seconds"])
            for origin in ("0,0", "30000,0", "0,-30000", "-21213,21213"):
                [score] = orogen(f"score a.tp --land --size 2049 --origin {origin}")
                distances.append(score["land_distance"])
                misses.append(abs(100 * score["accessible"] / score["cells"] - 75))
        print(
            f"{like:10}{median(seconds):4.1f} s; distance {median(distances[::4]):.2f} at the origin and "
            f"{median(distances):.2f} in all; off the goal by {median(misses):.1f} points, "
            f"and by {quantiles(misses, n=10)[-1]:.1f} in one window of ten"
        )
