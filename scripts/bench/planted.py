#!/usr/bin/env python3
"""Plant errors in 1% of the words of each treebank, and see how well they are found.

  planted.py suspects BIN   how many of the first 100 of `lexicon` and of `doubts --words` are planted
  planted.py lists BIN      whether `check --level 5` reports the lines that udvalidate does; needs udtools

An error is another tag, value of a feature, lemma or label, in equal shares. It is drawn from the treebank's own
words, so that common values are commonly the wrong ones.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean

from bench import DEPREL, FEATS, HEAD, LEMMA, TREEBANKS, UPOS, run

SHARE = 0.01


def spoilt(word: list[str], other: list[str], column: int) -> str:
    """The cell of `word` with something of `other` in it."""
    if column == DEPREL and "0" in (word[HEAD], other[HEAD]):
        return word[column]
    if column != FEATS:
        return other[column]
    theirs = {item.split("=")[0]: item for item in other[FEATS].split("|")}
    changes = [item for item in word[FEATS].split("|") if theirs.get(item.split("=")[0], item) != item]
    return word[FEATS].replace(changes[0], theirs[changes[0].split("=")[0]]) if changes else word[FEATS]


def plant(pool: Path, target: Path) -> set[tuple[int, int]]:
    """Writes the pool and its test file as one. Returns the sentence and the word of each error."""
    text = pool.read_text(encoding="utf-8") + pool.with_name(pool.name.replace("pool", "test")).read_text("utf-8")
    blocks = [[line.split("\t") for line in block.split("\n")] for block in text.strip().split("\n\n")]
    words = [(number, row) for number, block in enumerate(blocks, 1) for row in block if row[0].isdigit()]
    chance, planted = random.Random(1), set[tuple[int, int]]()
    while len(planted) < SHARE * len(words):
        column = (UPOS, FEATS, LEMMA, DEPREL)[len(planted) % 4]
        (number, word), (_, other) = chance.sample(words, 2)
        cell = spoilt(word, other, column)
        if cell != word[column]:
            word[column] = cell
            planted.add((number, int(word[0])))
    target.write_text("".join("".join("\t".join(row) + "\n" for row in block) + "\n" for block in blocks), "utf-8")
    return planted


def suspects(binary: str, file: Path, planted: set[tuple[int, int]]) -> list[float]:
    lists = [json.loads(run(binary, *c, file, "--json", "-n", 100)[0]) for c in (["lexicon"], ["doubts", "--words"])]
    return [len(planted), *(len({(one["sentence"], one["word"]) for one in found} & planted) for found in lists)]


def lines(pattern: str, *command: object) -> set[str]:
    done = subprocess.run([str(part) for part in command], capture_output=True, encoding="utf-8", check=False)
    return set(re.findall(pattern, done.stdout + done.stderr))


def agreement(binary: str, file: Path, code: str) -> list[float]:
    official = lines(r"Line (\d+) .*\[L[45] (?!WARNING)", "udvalidate", "--lang", code, "--max-err", 0, file)
    codes = "language-\\w+|word-with-space|typo-repeated|auxiliary|copula"
    ours = lines(rf":(\d+): (?:{codes}):", binary, "check", file, "--level", 5, "--lang", code)
    return [len(official & ours), len(official - ours), len(ours - official)]


def main() -> None:
    what, binary = sys.argv[1:3]
    print("planted, lexicon, doubts" if what == "suspects" else "both, only udvalidate, only espalier")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "planted.conllu"
        for pool in sorted(TREEBANKS.glob("ud/*-pool.conllu")):
            planted, code = plant(pool, file), pool.name.split("_")[0]
            rows.append(suspects(binary, file, planted) if what == "suspects" else agreement(binary, file, code))
            print(code, *rows[-1])
    print("mean", *(f"{mean(column):.1f}" for column in zip(*rows)))


if __name__ == "__main__":
    main()
