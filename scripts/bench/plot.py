"""Plots the means that one or more runs of `bench.py curve` printed: plot.py PICTURE < TABLES"""

import sys

from matplotlib.figure import Figure

SIZES = (0, 10, 25, 100, 400)


def main() -> None:
    rows = (line.removeprefix("mean, ").rsplit(maxsplit=len(SIZES)) for line in sys.stdin if line.startswith("mean, "))
    curves = {name: [float(cell.replace("-", "nan")) for cell in cells] for name, *cells in rows}
    figure = Figure(figsize=(7, 4), layout="tight")
    axes = figure.subplots()
    for name, scores in sorted(curves.items(), key=lambda curve: -curve[1][-1]):
        axes.plot(SIZES, scores, "o-" if name.startswith("espalier") else "s--", label=name)
    axes.set_xscale("symlog", linthresh=10, linscale=0.4)
    axes.set_xticks(SIZES, list(map(str, SIZES)))
    axes.set(xlabel="training sentences", ylabel="mean LAS over eight treebanks")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(sys.argv[1], dpi=110)


if __name__ == "__main__":
    main()
