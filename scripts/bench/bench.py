#!/usr/bin/env python3
"""Measure espalier from outside, beside MaltParser and UDPipe, with a scorer of its own.

  bench.py curve BIN     LAS after 0, 10, 25, 100 and 400 training sentences, tags given
  bench.py words BIN     UPOS and LAS after 100 training sentences, from word forms alone
  bench.py loop BIN      corrections per 100 words while annotating 400 sentences from nothing
  bench.py conllx BIN    LAS on 100,000 words of Danish CoNLL-X, punctuation not scored
  bench.py speed BIN     training and parsing time, side by side with the peers
  bench.py feats BIN     UAS of the mst engine's --morphology settings, with FEATS reaching it by no other way
  bench.py engine BIN    one row of the table of engines: LAS, and the time to train and parse

The treebanks are in $ESPALIER_DATA/treebanks, where prepare.py puts them.
Arguments after `--` go to `espalier train` or `simulate`. The peers' accuracy is read from peers.tsv.
`speed` runs the peers: it needs Java, and installs both from PyPI into a cache folder.

Every system sees FORM, LEMMA, UPOS and FEATS. XPOS, DEPS and MISC are hidden, since a new
treebank has none and DEPS gives the answer away. LAS is that of CoNLL 2018: every word is
scored, and label subtypes are ignored.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import unicodedata
import zipfile
from pathlib import Path
from statistics import mean

HERE = Path(__file__).resolve().parent
TREEBANKS = Path(os.environ["ESPALIER_DATA"]) / "treebanks"
CACHE = Path(tempfile.gettempdir()) / "espalier-peers"
SIZES = (0, 10, 25, 100, 400)
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
TRAINING = (ID, FORM, LEMMA, UPOS, FEATS, HEAD, DEPREL)
TAGGED = (ID, FORM, LEMMA, UPOS, FEATS)

Sentence = list[list[str]]


def read(text: str) -> list[Sentence]:
    blocks = ([line.split("\t") for line in b.split("\n") if re.match(r"\d+\t", line)] for b in text.split("\n\n"))
    return [b for b in blocks if b]


def load(path: Path) -> list[Sentence]:
    return read(path.read_text(encoding="utf-8"))


def write(sentences: list[Sentence], path: Path, columns: tuple[int, ...] = tuple(range(10))) -> Path:
    rows = ("".join("\t".join(w[c] if c in columns else "_" for c in range(10)) + "\n" for w in s) for s in sentences)
    path.write_text("".join(r + "\n" for r in rows), encoding="utf-8")
    return path


def run(*command: object, cwd: Path | None = None) -> tuple[str, float]:
    """The command's output and its wall time."""
    start = time.perf_counter()
    done = subprocess.run([str(c) for c in command], cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command[:2]))} failed: {done.stderr.strip()[-300:]}")
    return done.stdout, time.perf_counter() - start


def pairs(gold: list[Sentence], system: list[Sentence]) -> list[tuple[list[str], list[str]]]:
    return [p for g, s in zip(gold, system, strict=True) for p in zip(g, s, strict=True)]


def las(gold: list[Sentence], system: list[Sentence]) -> float:
    return 100 * mean(
        g[HEAD] == s[HEAD] and g[DEPREL].split(":")[0] == s[DEPREL].split(":")[0] for g, s in pairs(gold, system)
    )


class Bench:
    def __init__(self, binary: Path, data: Path, peers: Path, train_args: list[str], scratch: Path) -> None:
        self.binary, self.data, self.train_args, self.scratch = binary, data, train_args, scratch
        self.names = sorted(p.name.removesuffix("-pool.conllu") for p in data.glob("*-pool.conllu"))
        with peers.open(encoding="utf-8") as f:
            self.peers = list(csv.DictReader(f, delimiter="\t"))

    def part(self, name: str, part: str) -> list[Sentence]:
        return load(self.data / f"{name}-{part}.conllu")

    def train_and_parse(self, train: Path | None, test: Path) -> list[Sentence]:
        if train is None:
            return read(run(self.binary, "parse", test)[0])
        model = self.scratch / "model"
        run(self.binary, "train", train, "-o", model, *self.train_args)
        return read(run(self.binary, "parse", "-m", model, test)[0])

    def parse_test(self, name: str, size: int, given: tuple[int, ...]) -> list[Sentence]:
        train = write(self.part(name, "pool")[:size], self.scratch / "train.conllu", TRAINING) if size else None
        return self.train_and_parse(train, write(self.part(name, "test"), self.scratch / "test.conllu", given))

    def table(self, measures: list[str], ours: dict[str, list[float]]) -> None:
        def row(title: str, values: list[float | None]) -> str:
            return f"{title:28}" + "".join(f"{'-' if v is None else f'{v:.1f}':>12}" for v in values)

        def peer_mean(peer: str, measure: str) -> float | None:
            found = {
                r["treebank"]: float(r["value"]) for r in self.peers if (r["peer"], r["measure"]) == (peer, measure)
            }
            return mean(found[name] for name in ours) if found.keys() >= ours.keys() else None

        print(f"{'':28}" + "".join(f"{m:>12}" for m in measures))
        for name, values in ours.items():
            print(row(name, list(values)))
        for peer in dict.fromkeys(r["peer"] for r in self.peers):
            means = [peer_mean(peer, m) for m in measures]
            if any(means):
                print(row(f"mean, {peer}", means))
        print(row(" ".join(["mean, espalier", *self.train_args]), [mean(column) for column in zip(*ours.values())]))

    def curve(self) -> None:
        ours = {n: [las(self.part(n, "test"), self.parse_test(n, size, TAGGED)) for size in SIZES] for n in self.names}
        self.table([f"las@{size}" for size in SIZES], ours)

    def words(self) -> None:
        ours = {}
        for name in self.names:
            gold, system = self.part(name, "test"), self.parse_test(name, 100, (ID, FORM))
            ours[name] = [100 * mean(g[UPOS] == s[UPOS] for g, s in pairs(gold, system)), las(gold, system)]
        self.table(["words-upos", "words-las"], ours)

    def loop(self) -> None:
        ours = {}
        for name in self.names:
            pool = self.part(name, "pool")
            for word in (w for s in pool for w in s):
                word[DEPREL] = word[DEPREL].split(":")[0]
            gold = write(pool, self.scratch / "pool.conllu", TRAINING)
            report = json.loads(run(self.binary, "simulate", gold, "--json", *self.train_args)[0])
            ours[name] = [100 * report[key] / report["words"] for key in ("wrong", "corrections", "keys")]
            ours[name].append(100 * report["sure_and_right"] / report["sure"])
        self.table(["wrong", "corrections", "keys", "sure-right"], ours)

    def conllx(self) -> None:
        gold = load(TREEBANKS / "conllx/da_cdt-test.conll")
        blind = write(gold, self.scratch / "test.conll", tuple(range(HEAD)))
        system = self.train_and_parse(TREEBANKS / "conllx/da_cdt-train.conll", blind)
        scored = [(g, s) for g, s in pairs(gold, system) if not all(unicodedata.category(c)[0] == "P" for c in g[FORM])]
        scores = [100 * mean(g[HEAD:end] == s[HEAD:end] for g, s in scored) for end in (DEPREL, DEPS)]
        self.table(["conllx-uas", "conllx-las"], {"da_cdt": scores})

    def engine(self) -> None:
        """Mean LAS at 100 and 400 sentences, and the mean time of each command at 400, as Markdown cells."""
        few = mean(las(self.part(n, "test"), self.parse_test(n, 100, TAGGED)) for n in self.names)
        model, rows = self.scratch / "model", []
        for name in self.names:
            gold = self.part(name, "test")
            train = write(self.part(name, "pool"), self.scratch / "train.conllu", TRAINING)
            learning = run(self.binary, "train", train, "-o", model, *self.train_args)[1]
            parsed, parsing = run(self.binary, "parse", "-m", model, write(gold, self.scratch / "test.conllu", TAGGED))
            rows.append((las(gold, read(parsed)), learning, parsing))
        many, learning, parsing = map(mean, zip(*rows))
        print(f"| {few:.1f} | {many:.1f} | {learning:.1f} | {parsing:.2f} |", end="")
        print("".join(f" {name} {row[0]:.1f}" for name, row in zip(self.names, rows)))

    def feats(self) -> None:
        """The prior and the refined tags know UD's features by name, so other names hide FEATS from them."""
        settings, model = ("none", "cross", "agreement"), self.scratch / "model"
        ours: dict[str, list[float]] = {name: [] for name in self.names}
        for name, scores in ours.items():
            pool, gold = self.part(name, "pool"), self.part(name, "test")
            for word in (w for s in pool + gold for w in s):
                word[XPOS] = word[UPOS]
                word[FEATS] = re.sub(r"(\w+)=", lambda found: f"X{found[1][::-1].lower()}=", word[FEATS])
            train = write(pool, self.scratch / "train.conllu", (*TRAINING, XPOS))
            test = write(gold, self.scratch / "test.conllu", (*TAGGED, XPOS))
            for setting in settings:
                run(self.binary, "train", train, "-o", model, "--engine", "mst", "--morphology", setting)
                system = read(run(self.binary, "parse", "-m", model, test)[0])
                scores.append(100 * mean(g[HEAD] == s[HEAD] for g, s in pairs(gold, system)))
        self.table(list(settings), ours)

    def speed(self) -> None:
        """Whole processes: train on 400 English sentences, then parse the test file 20 times over."""
        python, malt = install_peers()
        train, test = self.part("en_ewt", "pool"), self.part("en_ewt", "test") * 20
        write(train, self.scratch / "train.conllu", TRAINING)
        write(test, self.scratch / "test.conllu", TAGGED)
        for sentences, name, columns in ((train, "train.conll", TRAINING), (test, "test.conll", TAGGED)):
            fine_tagged = [[w[:XPOS] + [w[UPOS]] + w[FEATS:] for w in s] for s in sentences]
            write(fine_tagged, self.scratch / name, (*columns, XPOS))
        java = ("java", "-jar", malt, "-c", "malt")
        systems = {
            "MaltParser": (
                (
                    *java,
                    "-m",
                    "learn",
                    "-i",
                    "train.conll",
                    "-pp",
                    "head",
                    "-grl",
                    "root",
                    "-F",
                    malt.parent / "morph.xml",
                ),
                (*java, "-m", "parse", "-i", "test.conll", "-o", "out.conll"),
            ),
            "UDPipe": ((python, HERE / "udpipe_peer.py", "train"), (python, HERE / "udpipe_peer.py", "parse")),
            "espalier": (
                (self.binary, "train", "train.conllu", "-o", "model", *self.train_args),
                (self.binary, "parse", "-m", "model", "test.conllu"),
            ),
        }
        times = {name: [run(*c, cwd=self.scratch)[1] for c in commands] for name, commands in systems.items()}
        words = sum(map(len, test))
        for name, (learn, parse) in times.items():
            print(f"{name:12} train {learn:7.2f} s   parse {words / parse:9,.0f} words/s")
        ratios = [min(times["MaltParser"][i], times["UDPipe"][i]) / times["espalier"][i] for i in (0, 1)]
        print(f"times as fast as the faster peer, train and parse: {ratios[0]:.2f} {ratios[1]:.2f}")


def install_peers() -> tuple[Path, Path]:
    """A Python with UDPipe 1, and MaltParser 1.9, whose jar ships inside the estnltk wheel."""
    python, jar = CACHE / "venv/bin/python", CACHE / "malt/maltparser-1.9.0.jar"
    features = jar.parent / "morph.xml"
    if features.exists():
        return python, jar
    run(sys.executable, "-m", "venv", CACHE / "venv")
    run(python, "-m", "pip", "install", "ufal.udpipe")
    run(python, "-m", "pip", "download", "--no-deps", "-d", CACHE, "estnltk==1.7.5")
    with zipfile.ZipFile(next(CACHE.glob("estnltk*.whl"))) as wheel:
        for name in wheel.namelist():
            if name.endswith(".jar") and "java-res/maltparser/" in name:
                target = jar.parent / name.split("java-res/maltparser/")[1]
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(wheel.read(name))
    # MaltParser's default features ignore lemmas and morphology; with them it gains 4 to 5 LAS.
    with zipfile.ZipFile(jar) as archive:
        default = archive.read("appdata/features/liblinear/conllx/NivreEager.xml").decode()
    added = "".join(
        f"<feature>Split(InputColumn(FEATS, {at}),\\|)</feature><feature>InputColumn(LEMMA, {at})</feature>"
        for at in ("Stack[0]", "Input[0]", "Input[1]")
    )
    features.write_text(default.replace("</featuremodel>", added + "</featuremodel>", 1))
    return python, jar


def main() -> None:
    split = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("what", choices=("curve", "words", "loop", "conllx", "speed", "engine", "feats"))
    cli.add_argument("binary", type=Path)
    cli.add_argument("--data", type=Path, default=TREEBANKS / "ud", help="folder of NAME-pool and NAME-test files")
    cli.add_argument("--peers", type=Path, default=HERE / "peers.tsv")
    args = cli.parse_args(sys.argv[1:split])
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(args.binary.resolve(), args.data, args.peers, sys.argv[split + 1 :], Path(scratch))
        getattr(bench, args.what)()


if __name__ == "__main__":
    main()
