"""What a user would run instead, on one thread. Their compile time is never counted.

tree-c   a tree of function pointers walked once per cell, as in the thesis's lil-gp set-up
plain-c  the expression as C, gcc -O2
numpy    whole-array operations, with the noise map given free
tuned-c  C as an expert would write it: shared subexpressions once, one-axis work hoisted, a row at a time,
         glibc's widest vector maths, -O3 -ffast-math
"""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np

import reference

T = TypeVar("T")

C_FORMS = {
    "plus": "(%s+%s)", "minus": "(%s-%s)", "multiply": "(%s*%s)", "myDivide": "myDivide(%s,%s)",
    "myPower": "myPower(%s,%s)", "sin": "sin(%s)", "cos": "cos(%s)", "tan": "tan(%s)", "atan": "atan(%s)",
    "exp": "exp(%s)", "myLog": "myLog(%s)", "mySqrt": "sqrt(fabs(%s))", "negative": "(-(%s))",
}  # fmt: skip
ON_X, ON_Y = 1, 2


def fold(prefix: list[str], build: Callable[[str, tuple[T, ...]], T]) -> T:
    stack: list[T] = []
    for token in reversed(prefix):
        stack.append(build(token, tuple(stack.pop() for _ in range(C_FORMS.get(token, "").count("%s")))))
    return stack.pop()


def tree_c(prefix: list[str]) -> str:
    def node(token: str, args: tuple[str, ...]) -> str:
        if token[-1].isdigit():
            return f"&(Node){{op_constant, .value = {token}}}"
        return f"&(Node){{{', '.join((f'op_{token}', *args))}}}"

    return f"Node *volatile root = {fold(prefix, node)}; EACH_CELL(RUN(root))"


def plain_c(prefix: list[str]) -> str:
    leaves = {"X": "x", "Y": "y", "N": "noise(x,y)"}
    return f"EACH_CELL({fold(prefix, lambda t, args: C_FORMS[t] % args if args else leaves.get(t, t))})"


def tuned_c(prefix: list[str]) -> str:
    nodes: dict[tuple[str, tuple[int, ...]], int] = {}
    root: int = fold(prefix, lambda token, args: nodes.setdefault((token, args), len(nodes)))
    axes: dict[int, int] = {}
    once: list[str] = []
    per_row: list[str] = []
    for (token, args), k in nodes.items():
        axes[k] = {"X": ON_X, "Y": ON_Y, "N": ON_X | ON_Y}.get(token, 0)
        for arg in args:
            axes[k] |= axes[arg]
        values = tuple(f"v{a}[c]" if axes[a] & ON_X else f"v{a}" for a in args)
        value = C_FORMS[token] % values if args else {"X": "c*step", "Y": "y"}.get(token, token)
        if not axes[k] & ON_X:
            line = f"double v{k} = {value};"
        elif token == "N":
            line = f"double v{k}[n]; noise_row(v{k}, step, y, n);"
        else:
            line = f"double v{k}[n];\n#pragma omp simd\nfor (int c = 0; c < n; c++) v{k}[c] = {value};"
            line += f'__asm__ volatile("" :: "r"(v{k}) : "memory");'  # keeps each loop vectorised
        (per_row if axes[k] & ON_Y else once).append(line)
    store = f"for (int c = 0; c < n; c++) out[(long)r * n + c] = v{root}{'[c]' if axes[root] & ON_X else ''};"
    return "\n".join([*once, "for (int r = 0; r < n; r++) { double y = r * step;", *per_row, store, "}"])


def prelude() -> str:
    shift, gx, gy = (",".join(f"{value:.6g}" for value in reference.LATTICE[:, k]) for k in (1, 2, 3))
    tables = f"static const int SHIFT[] = {{{shift}}};\nstatic const double GX[] = {{{gx}}}, GY[] = {{{gy}}};\n"
    operands = ("RUN(t->a)", "RUN(t->b)")
    nodes = (f"OP({op}, {form % operands[: form.count('%s')]})\n" for op, form in C_FORMS.items())
    return tables + Path(__file__).with_name("prelude.h").read_text() + "".join(nodes)


C_PEERS = {
    "tree-c": (tree_c, "-O2"),
    "plain-c": (plain_c, "-O2"),
    "tuned-c": (tuned_c, "-O3 -ffast-math -fopenmp-simd -march=native -mprefer-vector-width=512"),
    "tuned-c for AVX2": (tuned_c, "-O3 -ffast-math -fopenmp-simd -march=haswell"),
}


def samplers(peer: str, texts: list[str], size: int) -> list[Callable[[], object]]:
    """For each program, a function that samples it on the default view."""
    programs = [reference.tokens(text) for text in texts]
    if peer == "numpy":
        x, y = reference.coordinates(size)
        leaves = {"X": x, "Y": y, "N": reference.noise(x, y)}
        return [partial(reference.evaluate, program, leaves) for program in programs]
    write, flags = C_PEERS[peer]
    head = "(double *restrict out, int n) { double step = 10.0 / (n - 1);"
    source = prelude() + "".join(f"void f{k}{head}\n{write(p)}\n}}\n" for k, p in enumerate(programs))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "peer.c").write_text(source)
        # Linked without -ffast-math, which would flush subnormals for the whole process.
        build = f"gcc {flags} -fPIC -c peer.c && gcc -shared peer.o -o peer.so -lmvec -lm"
        subprocess.run(build, shell=True, check=True, cwd=folder)
        library = ctypes.CDLL(f"{folder}/peer.so")
    out = np.zeros((size, size)).ctypes.data_as(ctypes.c_void_p)
    return [partial(library[f"f{k}"], out, size) for k in range(len(programs))]
