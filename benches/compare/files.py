"""Whole commands on large files."""

import random
import re
from pathlib import Path
from statistics import median

import reference
from timing import bench, milliseconds, programs, whole_command


def export() -> None:
    levels = random.Random(1).randbytes(2 * 4097**2)
    for row in (2, 11, 37):
        sampling = bench(f"@thesis --row {row} --size 4097")[0]
        writing = milliseconds(lambda: Path("plain.raw").write_bytes(levels))
        whole = 1e3 * median(whole_command(f"sample @thesis --row {row} --size 4097 -o map.png")[0] for _ in range(5))
        print(
            f"row {row:2} as a 4097² PNG: {whole:.0f} ms, {whole / (sampling + writing):.2f}x "
            f"sampling ({sampling:.0f} ms) plus writing raw ({writing:.0f} ms)"
        )
    for name in ("map.png", "map.raw"):
        seconds, megabytes = whole_command(f"sample @thesis --row 11 --size 16385 -o {name}")
        print(f"{name} at 16385²: {seconds:.1f} s, {megabytes:.0f} MB")


def database() -> None:
    """The rows are the evolved corpus's, each time with fresh constants."""
    generator, texts = random.Random(1), programs("evolved")
    nodes = sum(len(reference.tokens(text)) for text in texts) / len(texts)
    for count in (17_820, 178_200):
        with Path("rows.csv").open("w") as file:
            for row in range(count):
                text = re.sub(r"\d+\.\d+", lambda _: f"{generator.uniform(0, 10):.5f}", texts[row % len(texts)])
                file.write(f"T3; 27; 80; 25; 0.5; {row % 20 + 1:02}; 0.5; {text};\n")
        for command in ("check", "score"):
            seconds, megabytes = whole_command(f"{command} rows.csv")
            print(f"{command} on {count} rows of {nodes:.0f} nodes: {seconds:.2f} s, {megabytes:.0f} MB")
