r"""Runs espalier in a pseudo-terminal, presses keys, and saves its screen as a picture.

Needs pyte, Pillow and the font DejaVu Sans Mono. The README's picture is made by

    python scripts/screenshot.py docs/editor.png --size 100x24 \
        --keys ':11\rgiabgeeobj\rgfaiensubj\rgmaigieacl:relcl\rgd' -- espalier sample-data/english.conllu
"""

import argparse
import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
from pathlib import Path

import pyte
from PIL import Image, ImageDraw, ImageFont

CELL_WIDTH, CELL_HEIGHT, FONT_SIZE, MARGIN = 12, 24, 20, 12
QUIET_SECONDS = 0.4


def capture(command: list[str], columns: int, lines: int, keys: str) -> pyte.Screen:
    screen = pyte.Screen(columns, lines)
    stream = pyte.ByteStream(screen)
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))
    with subprocess.Popen(command, stdin=slave, stdout=slave, start_new_session=True) as program:
        select.select([master], [], [], 30)
        for key in ["", *keys]:
            os.write(master, key.encode())
            while select.select([master], [], [], QUIET_SECONDS)[0]:
                stream.feed(os.read(master, 1 << 16))
        os.write(master, b":q!\r")
        program.terminate()
    return screen


def render(screen: pyte.Screen, is_light: bool) -> Image.Image:
    """`is_light` sets the colours of the terminal itself, which a theme may leave in place."""
    ink, paper = ("#222222", "#ffffff") if is_light else ("#d8d8d8", "#16181d")
    fonts = {bold: ImageFont.truetype(f"DejaVuSansMono{'-Bold' * bold}.ttf", FONT_SIZE) for bold in (False, True)}

    def colour(name: str, default: str) -> str:
        is_hex = all(digit in "0123456789abcdef" for digit in name)
        return default if name == "default" else f"#{name}" if is_hex else name.removeprefix("bright")

    size = (screen.columns * CELL_WIDTH + 2 * MARGIN, screen.lines * CELL_HEIGHT + 2 * MARGIN)
    image = Image.new("RGB", size, colour(screen.buffer[1][0].bg, paper))
    draw = ImageDraw.Draw(image)
    for row in range(screen.lines):
        for column in range(screen.columns):
            cell, x, y = screen.buffer[row][column], MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
            front, back = colour(cell.fg, ink), colour(cell.bg, paper)
            front, back = (back, front) if cell.reverse else (front, back)
            draw.rectangle((x, y, x + CELL_WIDTH - 1, y + CELL_HEIGHT - 1), back)
            # The bold face lacks some line-drawing characters.
            draw.text((x, y), cell.data, front, fonts[cell.bold and cell.data < "─"])
            if cell.underscore:
                draw.line((x, y + CELL_HEIGHT - 2, x + CELL_WIDTH, y + CELL_HEIGHT - 2), front)
    return image


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    cli.add_argument("picture", type=Path)
    cli.add_argument("command", nargs="+")
    cli.add_argument("--size", default="80x24", help="columns and lines")
    cli.add_argument("--keys", default="", help=r"the keys to press, with \r for Enter and \t for Tab")
    cli.add_argument("--light", action="store_true", help="as on a terminal with a white background")
    args = cli.parse_args()
    columns, lines = map(int, args.size.split("x"))
    keys = args.keys.replace(r"\r", "\r").replace(r"\t", "\t")
    render(capture(args.command, columns, lines, keys), args.light).save(args.picture, optimize=True)


if __name__ == "__main__":
    main()
