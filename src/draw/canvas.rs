//! A grid on which lines join and cross.

/// What a piece of a drawing shows, by the number of its word. The caller picks the colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Arc(usize),
    Label(usize),
    Form(usize),
    Tag(usize),
    Gloss,
    /// A multiword token.
    Token,
}

#[derive(Clone, Debug)]
pub struct Piece {
    pub x: usize,
    pub y: usize,
    pub text: String,
    pub ink: Ink,
}

const UP: usize = 1;
const DOWN: usize = 2;
const LEFT: usize = 4;
const RIGHT: usize = 8;

#[derive(Clone, Copy, Default)]
struct Cell {
    arms: usize,
    double_across: bool,
    double_upright: bool,
    word: usize,
}

impl Cell {
    fn glyph(self) -> char {
        // Indexed by the sum of the arms.
        let glyphs = match (self.double_across, self.double_upright) {
            (false, false) => " │││─╯╮┤─╰╭├─┴┬┼",
            (true, false) => " │││═╛╕╡═╘╒╞═╧╤╪",
            (false, true) => " ║║║─╜╖╢─╙╓╟─╨╥╫",
            (true, true) => " ║║║═╝╗╣═╚╔╠═╩╦╬",
        };
        glyphs.chars().nth(self.arms).unwrap_or(' ')
    }
}

/// A window on a larger drawing. Where arcs share a cell, the last one drawn owns it.
pub struct Canvas {
    columns: std::ops::Range<usize>,
    rows: std::ops::Range<usize>,
    cells: Vec<Cell>,
}

impl Canvas {
    pub fn new(columns: std::ops::Range<usize>, rows: std::ops::Range<usize>) -> Self {
        Self {
            cells: vec![Cell::default(); columns.len() * rows.len()],
            columns,
            rows,
        }
    }

    /// Draws a straight line between two `(x, y)` points, for the arc of `word`.
    pub fn line(&mut self, from: (usize, usize), to: (usize, usize), word: usize, double: bool) {
        let (first, last) = (from.min(to), from.max(to));
        for y in first.1.max(self.rows.start)..(last.1 + 1).min(self.rows.end) {
            for x in first.0.max(self.columns.start)..(last.0 + 1).min(self.columns.end) {
                let cell = &mut self.cells
                    [(y - self.rows.start) * self.columns.len() + x - self.columns.start];
                let arms = [
                    (y > first.1, UP),
                    (y < last.1, DOWN),
                    (x > first.0, LEFT),
                    (x < last.0, RIGHT),
                ];
                cell.arms |= arms
                    .into_iter()
                    .filter(|arm| arm.0)
                    .map(|arm| arm.1)
                    .sum::<usize>();
                *(if first.1 == last.1 {
                    &mut cell.double_across
                } else {
                    &mut cell.double_upright
                }) |= double;
                cell.word = word;
            }
        }
    }

    pub fn into_pieces(self) -> Vec<Piece> {
        let place = |index: usize| {
            (
                self.columns.start + index % self.columns.len(),
                self.rows.start + index / self.columns.len(),
            )
        };
        let piece = |(index, cell): (usize, &Cell)| Piece {
            x: place(index).0,
            y: place(index).1,
            text: cell.glyph().into(),
            ink: Ink::Arc(cell.word),
        };
        self.cells
            .iter()
            .enumerate()
            .filter(|cell| cell.1.arms != 0)
            .map(piece)
            .collect()
    }
}

/// The stand-in for one of our own symbols on a terminal that has only ASCII.
pub fn to_ascii(symbol: char) -> char {
    match symbol {
        '─' | '—' | '╌' => '-',
        '‘' | '’' => '\'',
        '×' => 'x',
        '═' => '=',
        '│' | '▏' | '¦' => '|',
        '║' | '█' | '▇' | '▆' => '#',
        '╭' | '╮' | '…' | '·' | '░' | '▂' => '.',
        '╰' | '╯' => '\'',
        '\u{2500}'..='\u{257f}' => '+',
        '▼' | '↓' => 'v',
        '▲' | '↑' => '^',
        '▶' | '▸' | '›' | '→' => '>',
        '‹' | '←' => '<',
        '▁' => '_',
        '▃' | '▄' | '▅' => 'o',
        '●' | '•' => '*',
        '✓' => '+',
        '≠' => '%',
        '⚑' => 'F',
        '\u{2400}'..='\u{241f}' => '?',
        other => other,
    }
}
