"""Derives the polynomials and tables of the elementary functions.

Usage: python3 constants.py > constants.rs && cargo fmt        Needs: mpmath.
Changing any value changes the bits of users' terrains.
"""

import math
import struct
from collections.abc import Callable, Iterable

import mpmath as mp

mp.mp.prec = 1400
Curve = Callable[[mp.mpf], mp.mpf]


def minimax(basis: Callable[[mp.mpf], list[mp.mpf]], target: Curve, low: float, high: float) -> list[float]:
    """Coefficients that minimise the largest |basis · c − target|, by Lawson's reweighted least squares."""
    with mp.workprec(240):
        count = 120
        points = [low + (high - low) * (1 - mp.cos(mp.pi * (k + 0.5) / count)) / 2 for k in range(count)]
        rows, goals = [basis(p) for p in points], [target(p) for p in points]
        columns = list(zip(*rows, strict=True))
        weights = [mp.mpf(1)] * count
        for _ in range(25):
            scaled = [[w * v for w, v in zip(weights, column, strict=True)] for column in columns]
            normal = mp.matrix([[mp.fdot(a, b) for b in columns] for a in scaled])
            best = list(mp.lu_solve(normal, mp.matrix([mp.fdot(a, goals) for a in scaled])))
            weights = [w * abs(mp.fdot(row, best) - g) for w, row, g in zip(weights, rows, goals, strict=True)]
            total = sum(weights)
            weights = [w / total for w in weights]
        return [float(c) for c in best]


def series(function: Curve, head: Curve, powers: Iterable[int], low: float, high: float) -> list[float]:
    """Fits function(r) − head(r) with the given powers of r, for the least relative error."""
    exponents = list(powers)
    return minimax(lambda r: [r**p / function(r) for p in exponents], lambda r: 1 - head(r) / function(r), low, high)


def split(value: mp.mpf, quantum: float) -> list[float]:
    high = mp.nint(value / quantum) * quantum
    return [float(high), float(value - high)]


def step_bits(value: float, steps: int) -> float:
    return float(struct.unpack("<d", struct.pack("<q", struct.unpack("<q", struct.pack("<d", value))[0] + steps))[0])


def log_rows() -> tuple[list[list[float]], float, float]:
    """Each row's reciprocal is short enough that m · reciprocal − 1 is exact."""
    rows, least, most = [], 0.0, 0.0
    for i in range(16):
        low, high = step_bits(0.75, (2 * i - 1) << 47), step_bits(0.75, (2 * i + 1) << 47)

        def reach(reciprocal: float, low: float = low, high: float = high) -> float:
            widest = max(abs(low * reciprocal - 1), abs(high * reciprocal - 1))
            quantum = math.ulp(low) / reciprocal.as_integer_ratio()[1]
            return widest if widest <= quantum * 2**53 else math.inf

        reciprocal = 1.0 if low < 1 < high else min((j / 64 for j in range(32, 100)), key=reach)
        assert reach(reciprocal) < 0.04
        least, most = min(least, low * reciprocal - 1), max(most, high * reciprocal - 1)
        rows.append([reciprocal, *split(-mp.log(reciprocal), 2**-42), float(-mp.log(reciprocal))])
    return rows, least, most


def atan_rows() -> list[list[float]]:
    """Two intervals an octave. Each centre is nudged until its arctangent is almost exactly an f64."""
    rows = [[0.0] * 4]
    for i in range(15):
        low, high = step_bits(3 / 32, i << 51), step_bits(3 / 32, (i + 1) << 51)
        middle = float(mp.tan((mp.atan(low) + mp.atan(high)) / 2)) if i < 14 else 24.0
        with mp.workprec(120):
            centre = min((step_bits(middle, k) for k in range(3000)), key=lambda c: abs(mp.atan(c) - float(mp.atan(c))))
        rows.append([centre, float(mp.atan(centre)), 0.0, 0.0])
    return rows


def show(name: str, meaning: str, values: list[float] | list[list[float]]) -> None:
    if isinstance(values[0], list):
        print(f"/// {meaning}\npub const {name}: Table = Table::new({values});")
    else:
        print(f"/// {meaning}\npub const {name}: [f64; {len(values)}] = {values};")


def main() -> None:
    print("//! Written by `constants.py`. Polynomials list their lowest power first.\n")
    print('#![allow(clippy::approx_constant, reason = "some values are deliberately shortened constants")]\n')
    print("use super::lanes::Table;\n")
    quarter = math.pi / 4 + 2e-4
    first = float(mp.pi / 2)
    second = float(mp.pi / 2 - first)
    show("HALF_PI", "π/2 as a sum.", [first, second, float(mp.pi / 2 - first - second)])
    show("SIN", "sin r = r + r³·P(r²)", series(mp.sin, lambda r: r, range(3, 15, 2), 0, quarter))
    show("COS", "cos r = 1 + r²·P(r²)", series(mp.cos, lambda r: 1, range(2, 14, 2), 0, quarter))
    tan = minimax(
        lambda r: [r**p / mp.tan(r) for p in (3, 5, 7)] + [-(r**p) for p in (2, 4, 6)],
        lambda r: 1 - r / mp.tan(r),
        0,
        quarter,
    )
    show("TAN_ABOVE", "P in tan r = (r + r³·P(r²)) / (1 + r²·Q(r²))", tan[:3])
    show("TAN_BELOW", "Q in the same.", tan[3:])
    show("ATAN", "atan t = t + t³·P(t²)", series(mp.atan, lambda t: t, range(3, 15, 2), 0, 0.1))
    show("ATAN_TABLE", "A centre c, and atan c.", atan_rows())
    show("LN_2", "ln 2 as a sum, whose first part times any exponent is exact.", split(mp.log(2), 2**-37))
    reach = math.log(2) / 32 + 1e-6
    show("EXP", "exp r = 1 + r + r²·P(r)", series(mp.exp, lambda r: 1 + r, range(2, 7), -reach, reach))
    powers = [mp.mpf(2) ** (mp.mpf(j) / 16) for j in range(16)]
    show(
        "EXP_TABLE",
        "2^(j/16), and its relative error.",
        [[float(p), float(p / float(p) - 1), 0.0, 0.0] for p in powers],
    )
    rows, least, most = log_rows()
    show("LOG", "ln(1 + r) = r + r²·P(r)", series(mp.log1p, lambda r: r, range(2, 10), least, most))
    precise = series(mp.log1p, lambda r: r - r * r / 2, range(3, 12), least, most)
    show("LOG_PRECISE", "ln(1 + r) = r − r²/2 + r²·(−r/2)·P(r)", [-2 * c for c in precise])
    show("LOG_TABLE", "1/c, ln c in two parts, and ln c whole.", rows)
    bits = int(mp.floor(2 / mp.pi * mp.mpf(2) ** 1216))
    words = ", ".join(f"{(bits >> (64 * k)) & (2**64 - 1):#018x}" for k in reversed(range(19)))
    print(f"/// The binary digits of 2/π after the point.\npub const TWO_OVER_PI: [u64; 19] = [{words}];")


if __name__ == "__main__":
    main()
