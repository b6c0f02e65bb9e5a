"""Searches for terrains."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, SupportsFloat

from . import _core
from ._terrain import Terrain, wrap
from ._values import Array, options, typed

_MOST_THREADS = 1024


def _sites(site: Any) -> list[object]:
    """One site, or several."""
    parts = [] if site is None else [site] if isinstance(site, str) else list(site)
    return parts if all(isinstance(part, Iterable) for part in parts) else [parts]


def evolve_many(
    *,
    fitness: Callable[[Array], SupportsFloat] | None = None,
    progress: Callable[[int, float], object] | None = None,
    start: Terrain | Iterable[Terrain] = (),
    threads: int | None = None,
    **settings: object,
) -> list[Terrain]:
    """Like `evolve`, with every winner of `count=N` or `pareto=True`, best first."""
    if threads is not None and not 1 <= threads <= _MOST_THREADS:
        raise ValueError(f"`threads` is {threads} (give from 1 to {_MOST_THREADS})")
    sites = [("site", typed(site)) for site in _sites(settings.pop("site", None))]
    cores = [terrain._core for terrain in ([start] if isinstance(start, Terrain) else start)]
    judge = None if fitness is None else lambda heights: float(fitness(heights))
    found: list[_core.Core] = []
    try:
        _core.evolve(options(settings) + sites, cores, judge, progress, threads or 0, found)
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["winners"] = [wrap(core) for core in found]
        if found and not interrupt.args:
            interrupt.args = (f"its `winners` are the best so far, and start with:\n{found[0].text()}",)
        raise
    return [wrap(core) for core in found]


def evolve(
    *,
    fitness: Callable[[Array], SupportsFloat] | None = None,
    progress: Callable[[int, float], object] | None = None,
    start: Terrain | Iterable[Terrain] = (),
    threads: int | None = None,
    **settings: object,
) -> Terrain:
    """The winner of a search. The same settings give the same one, here and on the command line.

    `settings` are the flags of `orogen evolve`, such as `seed=1`, `slope="32deg"`, `like="mesas"`, `min_relief=2`,
    `strategy="thesis"` or `site=[(400, 2600, 80)]`. `start` puts terrains in the first generation.

    With `fitness`, the search is for the formula whose heights give it the least value, and the goal plays no part. It
    is called on this thread, with a new array each time. NaN ranks last, and an exception comes out unchanged.

    `progress` is called with each generation's number and the best fitness so far. Returning true stops the search.

    `checkpoint`, `resume`, `log` and `time` work as on the command line. Ctrl-C ends the generation and saves it, and
    the `KeyboardInterrupt` then has the best so far as its `winners`. A second Ctrl-C does not wait.
    """
    if settings.get("pareto") or settings.get("count") not in (None, 1):
        raise ValueError("`count` and `pareto` give several terrains (call `evolve_many`)")
    return evolve_many(fitness=fitness, progress=progress, start=start, threads=threads, **settings)[0]
