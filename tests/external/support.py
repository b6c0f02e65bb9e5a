"""Runs the release binary, and other programs, in the test's own folder."""

import shlex
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / "target/release/orogen"


def run(command, **options):
    result = subprocess.run(shlex.split(command), capture_output=True, text=True, timeout=300, **options)
    assert result.returncode == 0, f"{command}\n{result.stdout}{result.stderr}"
    return result.stdout


def orogen(command):
    return run(f"{BINARY} {command}")


def heights(arguments):
    orogen(f"sample {arguments} -o heights.npy")
    return np.load("heights.npy")
