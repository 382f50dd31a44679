//! Some treebanks mark the seam of a compound in its lemma, as in `sun#flower`.

use rustc_hash::FxHashSet;

use crate::treebank::Text;

const MARKS: [char; 5] = ['#', '_', '+', '=', '|'];
const SHORTEST_PART: usize = 3;
/// The odds of a seam, if both sides are parts of other compounds. A side that is only a word counts for less,
/// and one that is nothing for next to nothing.
const BETWEEN_PARTS: f32 = 12.0;
const ONLY_A_WORD: f32 = 0.35;
const NOTHING: f32 = 0.02;

#[derive(Clone, Default)]
pub struct Compounds {
    /// How often each of `MARKS` has been used.
    uses: [u32; MARKS.len()],
    first_parts: FxHashSet<Text>,
    last_parts: FxHashSet<Text>,
}

impl Compounds {
    /// Returns the lemma without its marks.
    pub fn count(&mut self, form: &str, lemma: &str) -> Text {
        let is_seam =
            |mark: &char| lemma.trim_matches(*mark).contains(*mark) && !form.contains(*mark);
        let Some(which) = MARKS.iter().position(is_seam) else {
            return lemma.into();
        };
        self.uses[which] += 1;
        let parts: Vec<&str> = lemma.split(MARKS[which]).collect();
        self.first_parts
            .extend(parts[..parts.len() - 1].iter().map(|&part| part.into()));
        self.last_parts
            .extend(parts[1..].iter().map(|&part| part.into()));
        parts.concat().into()
    }

    /// The lemma with a mark at each place where there may be a seam, and the odds of each against none.
    pub fn seams(&self, lemma: &str, is_word: impl Fn(&str) -> bool) -> Vec<(Text, f32)> {
        let Some((mark, _)) = MARKS
            .iter()
            .zip(self.uses)
            .filter(|&(_, uses)| uses > 0)
            .max_by_key(|&(_, uses)| uses)
        else {
            return Vec::new();
        };
        let side = |part: &str, parts: &FxHashSet<Text>| {
            // Short words turn up inside others by chance.
            let by_length = (part.chars().count().min(5) as f32 - 2.0) / 3.0;
            match parts.contains(part) {
                true => by_length.sqrt(),
                false if is_word(part) => ONLY_A_WORD * by_length,
                false => NOTHING,
            }
        };
        let places = lemma
            .char_indices()
            .skip(SHORTEST_PART)
            .take(lemma.chars().count().saturating_sub(2 * SHORTEST_PART - 1));
        let seam = |(at, _): (usize, char)| {
            let odds = BETWEEN_PARTS
                * side(&lemma[..at], &self.first_parts)
                * side(&lemma[at..], &self.last_parts);
            (odds > BETWEEN_PARTS * NOTHING * NOTHING).then(|| {
                (
                    format!("{}{mark}{}", &lemma[..at], &lemma[at..]).into(),
                    odds,
                )
            })
        };
        places.filter_map(seam).collect()
    }
}
