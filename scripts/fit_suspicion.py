"""Fits the weights by which `espalier doubts` ranks likely errors. They stand in src/model/second_opinion.rs.

    python scripts/fit_suspicion.py target/release/espalier $ESPALIER_DATA/treebanks/ud

For each of four languages, a parser of another kind than the judges parses the test file. A logistic regression then
predicts which doubted arcs are wrong, from what `doubts` and `check` say of them. English is left out, to test on.
"""

import argparse
import json
import math
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

TREEBANKS = ("fi_tdt", "sv_talbanken", "la_perseus", "zh_gsd")
OTHER_PARSER = ("--engine", "transition")
SIGNALS = ("UNLIKELINESS", "SURE_RIVAL", "SUBTYPE_ONLY", "BROKEN_RULE")
HEAD, DEPREL, DEPS = 6, 7, 8
NEWTON_STEPS = 25


def run(*command: object) -> str:
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise SystemExit(done.stderr)
    return done.stdout


def words(path: Path) -> dict[tuple[int, int], tuple[int, list[str]]]:
    """The line number and the cells of each word, by its sentence and its number."""
    found, sentence = {}, 1
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        cells = line.split("\t")
        sentence += not line
        if cells[0].isdigit():
            found[sentence, int(cells[0])] = (number, cells)
    return found


def without_deps(source: Path, target: Path) -> Path:
    """DEPS would give the answer away."""
    rows = [line.split("\t") for line in source.read_text(encoding="utf-8").split("\n")]
    rows = [row for row in rows if not re.fullmatch(r"\d+\.\d+", row[0])]
    kept = [[*row[:DEPS], "_", *row[DEPS + 1 :]] if row[0].isdigit() else row for row in rows]
    target.write_text("\n".join("\t".join(row) for row in kept), encoding="utf-8")
    return target


def relation(label: str) -> str:
    return label.split(":")[0]


def lines_that_break_a_rule(binary: Path, parsed: Path) -> set[int]:
    below, all_faults = (set(run(binary, "check", parsed, "--level", level).splitlines()) for level in (2, 3))
    return {int(fault.removeprefix(f"{parsed}:").split(":")[0]) for fault in all_faults - below}


def examples(binary: Path, data: Path, name: str, scratch: Path) -> list[tuple[list[float], bool]]:
    """The signals of each arc, as in `suspicion`, and whether it is wrong."""
    gold = without_deps(data / f"{name}-test.conllu", scratch / "gold.conllu")
    model, parsed = scratch / "model", scratch / "parsed.conllu"
    run(binary, "train", data / f"{name}-pool.conllu", "-o", model, *OTHER_PARSER)
    run(binary, "parse", gold, "--overwrite", "-m", model, "-o", parsed)
    truth, given, rule_lines = words(gold), words(parsed), lines_that_break_a_rule(binary, parsed)
    found = []
    for doubt in json.loads(run(binary, "doubts", parsed, "--json")):
        place, rival = (doubt["sentence"], doubt["word"]), doubt["preferred"]
        (line, _), (_, right) = given[place], truth[place]
        arc = (doubt["head"], relation(doubt["label"]))
        signals = [
            -math.log(doubt["probability"] + 0.003),
            math.log(max(rival["probability"] / (1.01 - doubt["probability"]), 0.1)),
            float(arc == (rival["head"], relation(rival["label"]))),
            float(line in rule_lines),
        ]
        found.append((signals, arc != (int(right[HEAD]), relation(right[DEPREL]))))
    return found


def logistic_regression(inputs: NDArray[np.float64], outcomes: NDArray[np.float64]) -> NDArray[np.float64]:
    weights = np.zeros(inputs.shape[1])
    for _ in range(NEWTON_STEPS):
        predicted = 1 / (1 + np.exp(-inputs @ weights))
        curvature = inputs.T @ (inputs * (predicted * (1 - predicted))[:, None])
        weights += np.linalg.solve(curvature, inputs.T @ (outcomes - predicted))
    return weights


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("binary", type=Path)
    cli.add_argument("data", type=Path, help="folder of NAME-pool and NAME-test files")
    args = cli.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        found = [example for name in TREEBANKS for example in examples(args.binary, args.data, name, Path(scratch))]
    # The constant shifts every arc alike, so the ranking has no use for it.
    inputs = np.array([[*signals, 1.0] for signals, _ in found])
    weights = logistic_regression(inputs, np.array([float(is_wrong) for _, is_wrong in found]))
    for name, weight in zip(SIGNALS, weights):
        print(f"const {name}: f32 = {weight:.2f};")


if __name__ == "__main__":
    main()
