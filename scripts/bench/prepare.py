"""Cuts the benchmark's files out of public UD treebanks: prepare.py UD_English-EWT UD_Latin-Perseus ...

The pool is the first 400 sentences of the dev file, or of the train file where there is none.
The test file keeps every k-th sentence, with k chosen to leave about 6,000 words.
"""

import argparse
import os
import re
from pathlib import Path

POOL_SENTENCES, TEST_WORDS = 400, 6000


def sentences(path: Path) -> list[str]:
    return [block + "\n\n" for block in path.read_text(encoding="utf-8").split("\n\n") if block.strip()]


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("folders", type=Path, nargs="+")
    cli.add_argument("--into", choices=("ud", "segmentation", "glossed"), default="ud")
    cli.add_argument(
        "--halves", action="store_true", help="take the pool from the first half, and the test from the second"
    )
    args = cli.parse_args()
    target = Path(os.environ["ESPALIER_DATA"]) / "treebanks" / args.into
    target.mkdir(parents=True, exist_ok=True)
    for folder in args.folders:
        test_file = next(folder.glob("*-ud-test.conllu"))
        if args.halves:
            whole = [sentence for file in sorted(folder.glob("*-ud-*.conllu")) for sentence in sentences(file)]
            pool, test = whole[: len(whole) // 2], whole[len(whole) // 2 :]
        else:
            pool = sentences([*folder.glob("*-ud-dev.conllu"), *folder.glob("*-ud-train.conllu")][0])
            test = sentences(test_file)
        stride = max(1, round(len(re.findall(r"^\d+\t", "".join(test), re.MULTILINE)) / TEST_WORDS))
        for part, kept in (("pool", pool[:POOL_SENTENCES]), ("test", test[::stride])):
            (target / test_file.name.replace("ud-test", part)).write_text("".join(kept), encoding="utf-8")


if __name__ == "__main__":
    main()
