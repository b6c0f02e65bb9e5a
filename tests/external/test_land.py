"""Landforms and drainage beside GRASS's."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from support import heights, orogen, run

SIDE = 256
PROGRAMS = ["fractal(x/4, y/4, 6, 0.5)", "terrace(3*ridges(x/5, y/5, 5, 0.4), 0.5, 0.4) + x/50"]
LANDFORMS = ["flat", "peak", "ridge", "shoulder", "spur", "slope", "hollow", "footslope", "valley", "pit"]


def unscaled(h):
    slopes = np.hypot(*(ndimage.sobel(h, axis, mode="nearest") / 8 for axis in (0, 1)))
    return (h - h.min()) * 0.27 / np.percentile(slopes, 75)


def grass(h, command):
    """The raster `out` that a command makes of the raster `h`."""
    h.tofile("h.bin")
    bounds = f"north={SIDE} south=0 east={SIDE} west=0 rows={SIDE} cols={SIDE}"
    Path("job.sh").write_text(
        f"set -e\nr.in.bin -d input=h.bin output=h {bounds}\ng.region raster=h\n{command}\n"
        "r.out.bin -f input=out output=out.bin bytes=8\n"
    )
    run("grass --tmp-location XY --exec sh job.sh")
    return np.fromfile("out.bin").reshape(SIDE, SIDE)


@pytest.mark.parametrize("program", PROGRAMS)
def test_geomorphons(program):
    h = unscaled(heights(f"-e '{program}' --size {SIDE}"))
    forms = grass(h, "r.geomorphon elevation=h forms=out search=10 flat=1")[10:-10, 10:-10]
    ours = json.loads(orogen(f"score -e '{program}' --land --json"))["geomorphons"]
    assert ours == pytest.approx({name: np.mean(forms == code) for code, name in enumerate(LANDFORMS, 1)}, abs=1e-3)


@pytest.mark.parametrize("program", PROGRAMS)
def test_ponds(program):
    h = unscaled(heights(f"-e '{program}' --size {SIDE}"))
    filled = grass(h, "r.terraflow elevation=h filled=out")
    ours = json.loads(orogen(f"score -e '{program}' --land --json"))["ponded"]
    assert ours == pytest.approx(np.mean(filled - h > 0.1), abs=1e-3)


def test_erosion_drains_where_grass_says():
    land = "-e 'land = erode(1, 1, 1, 0.1, 0.05, 256); {}' --size 257"
    h, flow = (heights(land.format(shown))[:SIDE, :SIDE] for shown in ("land", "flow(land)"))
    theirs = abs(grass(1000 * h, "r.watershed -s elevation=h accumulation=out"))
    rivers = flow * 273**2 > 300
    # GRASS knows nothing of the water that comes in over the border, and may put a river one cell aside.
    assert np.mean(ndimage.maximum_filter(theirs, 3)[rivers] > 150) > 0.85
    assert np.mean(ndimage.maximum_filter(flow, 3)[theirs > 300] * 273**2 > 150) > 0.85


def test_rivers_are_drawn_where_grass_finds_them():
    h = heights(f"-e 'erode(1)' --size {SIDE}")
    theirs = abs(grass(1000 * h, "r.watershed -s elevation=h accumulation=out"))
    orogen(f"sample -e 'erode(1)' --size {SIDE} --view rivers --no-key -o rivers.png")
    red, _, blue = np.moveaxis(np.array(Image.open("rivers.png").convert("RGB"), int), 2, 0)
    drawn = blue > red + 40
    rivers = theirs > SIDE**2 / 2000  # The catchment at which the view starts a river.
    assert np.mean(ndimage.maximum_filter(drawn, 3)[rivers]) > 0.9
    assert np.mean(ndimage.maximum_filter(rivers, 3)[drawn]) > 0.9
