"""The report's statistics equal SciPy's, and its figures are files that others can read."""

import csv
import json
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from support import BINARY, orogen


def write_study(name, fitness, extras=""):
    rows = (f"T2; 18; 70; 20; 0.5; {run}; {value:.8f}; plus(X,{run}); {extras}\n" for run, value in enumerate(fitness))
    Path(name).write_text("".join(rows))


def draw(seed, count, success):
    dice = np.random.default_rng(seed)
    return np.where(dice.random(count) < success, 0, dice.integers(1, 30, count) / 100)


@pytest.mark.parametrize(
    "cases", [((20, 0), (20, 0.5)), ((7, 0.3), (400, 0.45)), ((5, 1), (9, 1)), ((900, 0.4), (900, 0.5))]
)
def test_intervals_and_tests_equal_scipys(cases):
    samples = [draw(seed, *case) for seed, case in enumerate(cases)]
    write_study("a.csv", samples[0])
    write_study("b.csv", samples[1], "strategy=tuned;")
    experiments = json.loads(orogen("report a.csv b.csv --json"))["experiments"]
    for sample, experiment in zip(samples, experiments, strict=True):
        wilson = stats.binomtest(int((sample == 0).sum()), len(sample)).proportion_ci(method="wilson")
        assert experiment["overall"]["at_zero"]["interval"] == pytest.approx(100 * np.array(wilson), abs=1e-9)
        reach = stats.t.ppf(0.975, len(sample) - 1) * stats.sem(sample)
        assert experiment["overall"]["fitness"]["interval"] == pytest.approx(sample.mean() + [-reach, reach])

    found, table = experiments[1]["against_first"], [[(each == 0).sum(), (each > 0).sum()] for each in samples]
    angles = [2 * np.arcsin(np.sqrt((each == 0).mean())) for each in samples]
    ranks = stats.mannwhitneyu(samples[1], samples[0], method="asymptotic")
    assert found["at_zero"]["p"] == pytest.approx(stats.fisher_exact(table).pvalue)
    assert found["at_zero"]["effect"] == pytest.approx(angles[1] - angles[0])
    assert found["fitness"]["p"] == pytest.approx(np.nan_to_num(ranks.pvalue, nan=1))
    assert found["fitness"]["effect"] == pytest.approx(ranks.statistic / len(samples[0]) / len(samples[1]))


def test_experiments_stay_apart_and_duplicates_count_once():
    write_study("a.csv", draw(1, 10, 0))
    write_study("b.csv", draw(2, 12, 0.5), "size=64x64; population=60;")
    write_study("c.csv", draw(3, 14, 0.5), "seed=2;")

    def sizes(arguments):
        figures = json.loads(orogen(f"report {arguments} --json"))
        return {experiment["name"]: experiment["rows"] for experiment in figures["experiments"]}

    assert sizes("a.csv b.csv c.csv a.csv") == {"thesis": 24, "thesis population=60 size=64x64": 12}
    assert sizes("a.csv c.csv --compare") == {"a.csv: thesis": 10, "c.csv: thesis": 14}
    assert sizes("a.csv b.csv --where size=64,strategy=thesis") == {"thesis population=60 size=64x64": 12}
    assert sizes("a.csv b.csv --where population=500") == {"thesis": 10}
    said = subprocess.run([BINARY, "report", "a.csv", "a.csv", "b.csv", "--json"], capture_output=True, text=True)
    assert "10 of the rows, from row 11 on, are duplicates" in said.stderr
    assert "2 different experiments" in said.stderr


def test_each_figure_is_an_svg_and_a_csv():
    orogen("evolve --pareto --generations 2 --size 32 --hold-at 0 --log '=<a>.csv' -o front.tp")
    orogen("report @thesis '=<a>.csv' front.tp --figures out")
    for picture in Path("out").glob("*.svg"):
        assert ElementTree.parse(picture).getroot().tag == "{http://www.w3.org/2000/svg}svg"
        assert len(picture.with_suffix(".csv").read_text().splitlines()) > 1

    def rows(name):
        return list(csv.DictReader(Path(name).read_text().splitlines()))

    charted = [(row["series"], row["best fitness"]) for row in rows("out/best-by-generation.csv")]
    assert charted == [("'=<a>.csv", row["best_fitness"]) for row in rows("=<a>.csv")]
    scored = [json.loads(line)["relief"] for line in orogen("score front.tp --json").splitlines()]
    assert [float(row["relief"]) for row in rows("out/front-fitness-relief.csv")] == scored
