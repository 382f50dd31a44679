"""Makes the fixtures of a release's stored formats with that release's binary, from the sample data alone.

    python scripts/make_fixtures.py models BINARY tests/fixtures/model-N
    python scripts/make_fixtures.py session BINARY tests/fixtures/session-N

tests/fixtures/README.md says what each file is.
"""

import argparse
import fcntl
import os
import pty
import select
import shutil
import struct
import subprocess
import tempfile
import termios
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
SAMPLES = PROJECT / "sample-data"
INPUTS = PROJECT / "tests/fixtures/inputs"
ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
# The transition parser votes from 25 trees on.
TRAINING_SENTENCES = 26
QUIET_SECONDS = 0.35

# Between them, these use every value of every flag that a model records.
MODELS = {
    "crf-vote": "--vote",
    "mst-cross": "--engine mst --morphology cross",
    "mst-first-order": "--engine mst --order 1 --projective --morphology none --seed 7",
    "linear": "--engine transition",
    "linear-standard": "--engine transition --system covington-nonprojective --features standard",
    "svm": "--engine transition --learner svm --system arc-standard --pseudo-projective head+path",
    "mbl": "--engine transition --learner mbl --system covington-projective --pseudo-projective path"
    f" --features {INPUTS / 'features.txt'}",
}


def run(*command: object) -> str:
    return subprocess.run([str(part) for part in command], capture_output=True, text=True, check=True).stdout


def blocks(text: str) -> list[str]:
    return [block + "\n\n" for block in text.strip().split("\n\n")]


def word_rows(block: str) -> list[list[str]]:
    return [line.split("\t") for line in block.split("\n") if line.split("\t")[ID].isdigit()]


def table(rows: list[list[str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in rows) + "\n"


def only(block: str, columns: tuple[int, ...]) -> str:
    return table([[cell if at in columns else "_" for at, cell in enumerate(row)] for row in word_rows(block)])


def against_the_prior(block: str) -> str:
    """Makes adpositions heads and adds subtypes and fine tags, so that only learned weights can give these trees."""
    rows = word_rows(block)
    for row in rows:
        row[XPOS] = row[UPOS][:2] + ("S" if "Number=Plur" in row[FEATS] else "")
        if row[DEPREL] == "case":
            noun = rows[int(row[HEAD]) - 1]
            row[HEAD], row[DEPREL] = noun[HEAD], noun[DEPREL]
            noun[HEAD], noun[DEPREL] = row[ID], "obj:prep"
        elif row[DEPREL] == "nsubj" and row[UPOS] == "PRON":
            row[DEPREL] = "nsubj:pron"
    return table(rows)


def make_inputs(binary: Path) -> None:
    """Made once, so that the models of every format learn from the same trees and parse the same words."""
    english = blocks(run(binary, "parse", SAMPLES / "english.conllu"))
    latin = blocks((SAMPLES / "latin-nonprojective.conllu").read_text())
    training = [against_the_prior(block) for block in english[:TRAINING_SENTENCES] + latin[:-2]]
    tagged = [only(block, (ID, FORM, LEMMA, UPOS, FEATS)) for block in english[TRAINING_SENTENCES::2] + latin[-2:]]
    bare = [only(block, (ID, FORM)) for block in english[TRAINING_SENTENCES + 1 :: 2]]
    (INPUTS / "train.conllu").write_text("".join(training))
    (INPUTS / "tagged.conllu").write_text("".join(tagged))
    (INPUTS / "bare.conllu").write_text("".join(bare))


def make_models(binary: Path, folder: Path) -> None:
    if not (INPUTS / "train.conllu").exists():
        make_inputs(binary)
    for name, flags in MODELS.items():
        model = folder / f"{name}.model"
        run(binary, "train", INPUTS / "train.conllu", "-o", model, *flags.split())
        parses = [run(binary, "parse", INPUTS / f"{test}.conllu", "-m", model) for test in ("tagged", "bare")]
        (folder / f"{name}.parsed").write_text("".join(parses))
    make_layered_model(binary, folder)


def make_layered_model(binary: Path, folder: Path) -> None:
    """One with a starter, and with what it learned from glosses."""
    glossed, model = SAMPLES / "turkish.flextext", folder / "layered.model"
    with tempfile.TemporaryDirectory() as scratch:
        own = Path(scratch) / "own.conllu"
        own.write_text(run(binary, "parse", glossed))
        run(binary, "train", own, "-m", folder / "crf-vote.model", "--as-starter=yes", "-o", model)
    (folder / "layered.parsed").write_text(run(binary, "parse", glossed, "-m", model))


class Editor:
    """The editor on `a.conllu` in a pseudo-terminal."""

    def __init__(self, binary: Path, home: Path, user: str) -> None:
        self.terminal, other_end = pty.openpty()
        fcntl.ioctl(other_end, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 140, 0, 0))
        folders = {f"XDG_{kind}_HOME": str(home / kind.lower()) for kind in ("STATE", "CONFIG", "CACHE")}
        self.program = subprocess.Popen(
            [binary, "a.conllu", "--blind"],
            cwd=home,
            env=os.environ | folders | {"USER": user},
            stdin=other_end,
            stdout=other_end,
            start_new_session=True,
        )
        select.select([self.terminal], [], [], 30)
        self.press("")

    def press(self, *groups: str) -> "Editor":
        for group in groups:
            os.write(self.terminal, group.encode())
            while select.select([self.terminal], [], [], QUIET_SECONDS)[0]:
                os.read(self.terminal, 1 << 16)
        return self

    def at(self, sentence: int, *groups: str) -> "Editor":
        return self.press(":", str(sentence), "\r", *groups)

    def save_and_quit(self) -> None:
        self.press(":", "wq", "\r").program.wait(10)


def crash_with_every_kind_of_record(binary: Path, home: Path) -> None:
    trees = blocks(run(binary, "parse", SAMPLES / "english.conllu"))[:14]
    unfinished = blocks((SAMPLES / "english.conllu").read_text())[14]
    unreadable = "1\tOne\t_\n2\tcell\t_\n\n"
    repeated = [trees[0], trees[3]]
    file = home / "a.conllu"
    file.write_text("".join([*trees, unfinished, unreadable, *repeated]))
    Editor(binary, home, "first").at(1, "\r").at(2, "!", "is this a name?", "\r").save_and_quit()
    Editor(binary, home, "second").at(3, "\r").at(4, "!", "żółć 犬", "\r").at(14, "!", "\r").save_and_quit()

    editor = Editor(binary, home, "third")
    editor.at(5, "b", "-ours", "\r").at(7, "b", "-ours", "\r").at(9, ":", "delete-sentence", "\r")
    # These contradict the three edits above, each in its own way.
    trees[4] = (
        trees[4].replace("\t_\t", "\tTHEIRS\t", 1).replace(f"\t{word_rows(trees[4])[0][LEMMA]}\t", "\ttheirs\t", 1)
    )
    trees[6] = ""
    trees[8] = trees[8].replace("\tloaf\tNOUN", "\ttheirs\tNOUN")
    file.write_text("".join([*trees, unfinished, unreadable, *repeated]))
    editor.press("", "", "")
    editor.at(16, "i", "\t_", "\r").at(15, "a", "b").at(13, "+").at(12, "j", "j", "j", "S")
    editor.at(11, "o", "new", "\r").at(10, "x", "u").at(8, "e", "dep", "\r", "\r")
    editor.at(6, "!", "unsaved note", "\r").at(2, "!", "\x15", "\r")
    editor.press("/", "form=from", "\r", "=", "xpos=FROM", "\r", "\r")
    editor.program.kill()
    editor.program.wait()


def make_session(binary: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch)
        crash_with_every_kind_of_record(binary, home)
        (journal,) = home.rglob("*.journal")
        shutil.copy(journal, folder / "a.journal")
        for file in home.glob("a.conllu*"):
            shutil.copy(file, folder)
        for side, key in (("mine", "<"), ("theirs", ">")):
            shutil.copy(folder / "a.journal", journal)
            for file in folder.glob("a.conllu*"):
                shutil.copy(file, home)
            Editor(binary, home, "fourth").press(*["d", key] * 3).save_and_quit()
            for file in home.glob("a.conllu*"):
                shutil.copy(file, folder / (side + file.name.removeprefix("a")))


def main() -> None:
    makers = {"models": make_models, "session": make_session}
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("what", choices=makers)
    cli.add_argument("binary", type=Path)
    cli.add_argument("folder", type=Path)
    args = cli.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    makers[args.what](args.binary.resolve(), args.folder)


if __name__ == "__main__":
    main()
