"""Sampling speed. Each program is timed on both sides in turn, so that noise hits both alike."""

import subprocess
from concurrent.futures import ThreadPoolExecutor
from statistics import geometric_mean, median

import peers
import reference
from timing import BINARY, CORPORA, ROOT, bench, milliseconds, orogen, programs, speedup


def against_peers() -> None:
    for corpus in CORPORA:
        for peer in [*peers.C_PEERS, "numpy"]:
            environment = {"OROGEN_SIMD": "avx2"} if "AVX2" in peer else {}
            theirs, ours = [], []
            for row, sampler in enumerate(peers.samplers(peer, programs(corpus), 1024), 1):
                theirs.append(milliseconds(sampler, 3 if "tuned" in peer else 1))
                ours += bench(f"@{corpus} --row {row} --threads 1", BINARY, **environment)
            print(f"{corpus:8}{peer:17}{speedup(theirs, ours)}")


def against_fidget() -> None:
    command = f"cargo run --release --quiet --manifest-path {ROOT}/benches/fidget/Cargo.toml"
    for corpus in CORPORA:
        text = "\n".join(" ".join(reference.tokens(program)) for program in programs(corpus))
        output = subprocess.run(command.split(), input=text, stdout=subprocess.PIPE, text=True, check=True)
        theirs = [float(line) for line in output.stdout.split()]
        print(f"{corpus:8}{'fidget (f32)':17}{speedup(theirs, bench(f'@{corpus} --threads 1'))}")


def two_threads() -> None:
    """Two separate processes at once show the most that this machine's two cores can give."""
    for corpus in CORPORA:
        one, two, apart = [], [], []
        for row in range(1, len(programs(corpus)) + 1):
            command = f"@{corpus} --row {row} --threads"
            one += bench(f"{command} 1")
            two += bench(f"{command} 2")
            with ThreadPoolExecutor() as pool:
                apart.append(1 / sum(1 / times[0] for times in pool.map(bench, [f"{command} 1"] * 2)))
        print(f"{corpus:8}two threads   {speedup(one, two)}\n{corpus:8}two processes {speedup(one, apart)}")


def back_ends() -> None:
    """Compiling cools the caches, so `simd` and `auto` each take their turn after `jit`."""
    for size in (16, 64, 256, 1024, 4096):
        rows = orogen(f"bench @thesis --size {size} --backend simd,jit,auto,jit --threads 1")
        simd, jit, auto = (geometric_mean(r["compile_ms"] + r["sample_ms"] for r in rows[k::4]) for k in range(3))
        compiling = median(row["compile_ms"] for row in rows[1::4])
        print(
            f"{size:5}²  simd {simd:8.3f} ms; jit is {simd / jit:.2f}x as fast, with {compiling:.2f} ms of compiling; "
            f"auto takes {auto / min(simd, jit):.2f}x the better"
        )


def functions() -> None:
    """Twelve calls on unrelated arguments, less the same program without the calls."""
    calls, size = 12, 256
    forms = {
        "": "{}",
        "sin": "sin({})",
        "cos": "cos({})",
        "tan": "tan({})",
        "atan": "atan({})",
        "exp": "exp({})",
        "log": "myLog({})",
        "pow": "myPower({},minus(X,Y))",
    }
    arguments = [f"multiply(multiply(X,Y),{0.011 * (k + 1):.3f})" for k in range(calls)]
    texts = ["".join(f"plus({form.format(a)}," for a in arguments) + "X" + ")" * calls for form in forms.values()]
    for peer, environment in (("tuned-c", {}), ("tuned-c for AVX2", {"OROGEN_SIMD": "avx2"})):
        samplers, commands = peers.samplers(peer, texts, size), [f"-e '{t}' --size {size} --threads 1" for t in texts]
        # A difference of two times magnifies noise, so each is the least of many.
        rounds = [
            ([milliseconds(s, 5) for s in samplers], [bench(c, BINARY, **environment)[0] for c in commands])
            for _ in range(12)
        ]
        theirs, ours = ([min(times[side][k] for times in rounds) for k in range(len(texts))] for side in (0, 1))
        for k, name in list(enumerate(forms))[1:]:
            own, other = ((times[k] - times[0]) * 1e6 / (calls * size**2) for times in (ours, theirs))
            print(f"{name:5}{own:5.2f} ns a value; glibc in {peer} takes {other:5.2f}")


def library() -> None:
    subprocess.run(["cargo", "bench", "--quiet", "--bench", "library"], check=True, cwd=ROOT)
