//! Lines of morphs, glosses and tags, given to the words that they stand under.

use unicode_width::UnicodeWidthChar;

use super::example::{GlossedWord, Morph};
use crate::treebank::glosses::BOUNDARIES;

/// One line of each kind. Any but the text may be empty.
#[derive(Clone, Copy, Default)]
pub struct Lines<'a> {
    pub text: &'a str,
    pub morphs: &'a str,
    pub glosses: &'a str,
    pub tags: &'a str,
}

/// The words, which are there whatever else is wrong, and what is.
pub type Aligned = (Vec<GlossedWord>, Option<String>);

fn is_mark(cell: &str) -> bool {
    !cell.contains(char::is_alphanumeric)
}

/// Cuts `niño-s` into `niño` and `-s`. A mark at the very start or end parts nothing.
fn pieces(cell: &str) -> Vec<&str> {
    let inner = cell.trim_end_matches(BOUNDARIES);
    let is_cut = |&(at, _): &(usize, &str)| at > 0 && !inner[..at].ends_with(BOUNDARIES);
    let mut starts: Vec<usize> = inner
        .match_indices(BOUNDARIES)
        .filter(is_cut)
        .map(|(at, _)| at)
        .collect();
    starts.insert(0, 0);
    starts.push(cell.len());
    starts
        .windows(2)
        .map(|ends| &cell[ends[0]..ends[1]])
        .collect()
}

/// Gives a word one cell of each line. Returns whether its morphs and their glosses pair off.
pub fn analyse(word: &mut GlossedWord, morphs: &str, glosses: &str, tags: &str) -> bool {
    let (forms, own_glosses, own_tags) = (pieces(morphs), pieces(glosses), pieces(tags));
    let value = |values: &[&str], index: usize| {
        if values.len() == forms.len() {
            values[index].to_owned()
        } else {
            String::new()
        }
    };
    if !morphs.is_empty() {
        let morph = |index: usize| Morph {
            form: forms[index].into(),
            gloss: value(&own_glosses, index),
            tag: value(&own_tags, index),
            ..Morph::default()
        };
        word.morphs.extend((0..forms.len()).map(morph));
    }
    if morphs.is_empty() || own_tags.len() != forms.len() {
        word.tag = tags.into();
    }
    let pair_off = own_glosses.len() == forms.len();
    if morphs.is_empty() || !pair_off {
        word.gloss = glosses.into();
    }
    pair_off || morphs.is_empty() || glosses.is_empty()
}

/// The cells of a line, with an affix that stands apart joined to its stem.
fn joined_cells(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for cell in line.split_whitespace() {
        match cells.last_mut() {
            Some(last) if cell.starts_with(BOUNDARIES) || last.ends_with(BOUNDARIES) => {
                last.push_str(cell)
            }
            _ => cells.push(cell.into()),
        }
    }
    cells
}

/// One cell for each word, if the line has as many. Punctuation may have none.
fn paired(words: &[GlossedWord], line: &str) -> Option<Vec<String>> {
    let plain = line.split_whitespace().map(String::from).collect();
    let ways: [Vec<String>; 2] = [plain, joined_cells(line)];
    if let Some(cells) = ways.iter().find(|cells| cells.len() == words.len()) {
        return Some(cells.clone());
    }
    let with_letters = words.iter().filter(|word| !is_mark(&word.form)).count();
    let without_marks =
        ways.map(|cells| Vec::from_iter(cells.into_iter().filter(|cell| !is_mark(cell))));
    let mut cells = without_marks
        .into_iter()
        .find(|cells| cells.len() == with_letters || line.trim().is_empty())?
        .into_iter();
    Some(
        words
            .iter()
            .map(|word| {
                if is_mark(&word.form) {
                    String::new()
                } else {
                    cells.next().unwrap_or_default()
                }
            })
            .collect(),
    )
}

fn words_of(line: &str) -> Vec<GlossedWord> {
    line.split_whitespace().map(GlossedWord::raw).collect()
}

/// Each line has one cell for each word. A line that has not is given to no word, since any choice would be a guess.
pub fn by_count(lines: Lines) -> Aligned {
    let (mut words, mut fault) = (words_of(lines.text), None);
    let [morphs, glosses, tags] = [
        ("morphs", lines.morphs),
        ("glosses", lines.glosses),
        ("tags", lines.tags),
    ]
    .map(|(name, line)| {
        paired(&words, line).unwrap_or_else(|| {
            fault.get_or_insert(format!(
                "{} words, but {name} for {}",
                words.len(),
                joined_cells(line).len()
            ));
            vec![String::new(); words.len()]
        })
    });
    for (index, word) in words.iter_mut().enumerate() {
        if !analyse(word, &morphs[index], &glosses[index], &tags[index]) {
            fault.get_or_insert(format!(
                "{} and {} differ in their number of morphs",
                morphs[index], glosses[index]
            ));
        }
    }
    (words, fault)
}

/// How many columns a character takes.
type Measure = fn(char) -> usize;

/// Toolbox counts bytes. People, and files of one byte a letter, count what they see.
const MEASURES: [Measure; 3] = [
    // A stray byte is read as a character of the last private plane.
    |letter| {
        if letter >= '\u{10ff80}' {
            1
        } else {
            letter.len_utf8()
        }
    },
    |_| 1,
    |letter| letter.width().unwrap_or(0),
];

/// Each cell of a line with the column at which it starts.
fn placed(line: &str, measure: Measure) -> Vec<(usize, &str)> {
    let (mut cells, mut column) = (Vec::new(), 0);
    for piece in line.split_inclusive(char::is_whitespace) {
        if !piece.trim_end().is_empty() {
            cells.push((column, piece.trim_end()));
        }
        column += piece.chars().map(measure).sum::<usize>();
    }
    cells
}

/// The cells of `lower` under each of `upper`, which is the last that starts at or before them. Also counts the
/// cells of `upper` that have something under them which doesn't start where they do.
fn under<'a>(
    upper: &[(usize, &str)],
    lower: &[(usize, &'a str)],
) -> (Vec<Vec<(usize, &'a str)>>, usize) {
    let mut groups = vec![Vec::new(); upper.len()];
    for &cell in lower {
        let index = upper
            .partition_point(|&(start, _)| start <= cell.0)
            .saturating_sub(1);
        if let Some(group) = groups.get_mut(index) {
            group.push(cell);
        }
    }
    let is_askew = |(group, (start, _)): &(&Vec<(usize, &str)>, &(usize, &str))| {
        group.first().is_some_and(|(own, _)| own != start)
    };
    let askew = groups.iter().zip(upper).filter(is_askew).count();
    (groups, askew)
}

/// Toolbox leaves no space after a cell that fills its column, so it may touch the next. Cuts them apart.
fn part_touching<'a>(
    upper: &[(usize, &str)],
    lower: &[(usize, &'a str)],
    measure: Measure,
) -> Vec<(usize, &'a str)> {
    let starts_a_cell = |column: usize| upper.binary_search_by_key(&column, |cell| cell.0).is_ok();
    let mut parted = Vec::new();
    for (index, &(start, cell)) in lower.iter().enumerate() {
        // A cell that is merely too long pushes the next one aside.
        let is_in_place = starts_a_cell(start)
            && lower
                .get(index + 1)
                .is_none_or(|next| starts_a_cell(next.0));
        let (mut column, mut last_cut) = (start, (start, 0));
        for (at, letter) in cell.char_indices() {
            if is_in_place && column > last_cut.0 && starts_a_cell(column) {
                parted.push((last_cut.0, &cell[last_cut.1..at]));
                last_cut = (column, at);
            }
            column += measure(letter);
        }
        parted.push((last_cut.0, &cell[last_cut.1..]));
    }
    parted
}

fn in_columns(lines: Lines, measure: Measure) -> (Vec<GlossedWord>, usize) {
    let (text, morphs) = (placed(lines.text, measure), placed(lines.morphs, measure));
    let glossed = if morphs.is_empty() { &text } else { &morphs };
    let (of_words, mut askew) = under(&text, &morphs);
    let [mut glosses, mut tags] = [lines.glosses, lines.tags].map(|line| {
        let cells = part_touching(glossed, &placed(line, measure), measure);
        let (groups, own_askew) = under(glossed, &cells);
        askew += own_askew;
        groups.into_iter().map(|group| {
            group
                .iter()
                .map(|&(_, cell)| cell)
                .collect::<Vec<_>>()
                .join(" ")
        })
    });
    let mut words = words_of(lines.text);
    for (word, morphs) in words.iter_mut().zip(of_words) {
        let mut next = || {
            (
                glosses.next().unwrap_or_default(),
                tags.next().unwrap_or_default(),
            )
        };
        if lines.morphs.trim().is_empty() {
            (word.gloss, word.tag) = next();
        } else if let [(_, whole)] = morphs[..] {
            let (gloss, tag) = next();
            match pieces(whole).len() {
                1 => word.morphs.push(Morph {
                    form: whole.into(),
                    gloss,
                    tag,
                    ..Morph::default()
                }),
                _ => _ = analyse(word, whole, &gloss, &tag),
            }
        } else {
            for (_, form) in morphs {
                let (gloss, tag) = next();
                word.morphs.push(Morph {
                    form: form.into(),
                    gloss,
                    tag,
                    ..Morph::default()
                });
            }
        }
    }
    (words, askew)
}

/// Cells stand under what they belong to. Failing that, they may pair off.
pub fn by_columns(lines: Lines) -> Aligned {
    let tries = MEASURES
        .into_iter()
        .map(|measure| in_columns(lines, measure));
    let (words, askew) = tries.min_by_key(|&(_, askew)| askew).unwrap_or_default();
    let is_whole = |word: &GlossedWord| !word.morphs.is_empty() || !word.gloss.is_empty();
    let (counted, fault) = by_count(lines);
    // Without any padding, cells stand under each other only by chance.
    let is_padded = [lines.text, lines.morphs, lines.glosses]
        .iter()
        .any(|line| line.contains("  "));
    let has_one_cell = !lines.text.trim().contains(' ') && !lines.morphs.trim().contains(' ');
    match fault {
        _ if !is_padded && !has_one_cell => (counted, fault),
        _ if askew == 0 && words.iter().all(is_whole) => (words, None),
        None => (counted, None),
        Some(_) if askew == 0 && lines.text.contains("  ") => (words, None),
        Some(fault) => (counted, Some(fault)),
    }
}
