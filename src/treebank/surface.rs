//! The written side of a sentence: its tokens, their spacing and `# text`.

use super::feats;
use super::outcome::Edited;
use super::row::Row;
use super::sentence::Sentence;
use super::word::Word;

const NO_SPACE: &str = "SpaceAfter=No";

impl Word {
    pub fn space_after(&self) -> bool {
        !feats::has(&self.misc, NO_SPACE)
    }

    pub fn set_space_after(&mut self, space: bool) {
        if space != self.space_after() {
            self.misc = if space {
                feats::without(&self.misc, "SpaceAfter")
            } else {
                feats::with(&self.misc, NO_SPACE)
            };
        }
    }
}

impl Sentence {
    /// What is written: multiword tokens, and the words outside them.
    pub fn tokens(&self) -> impl Iterator<Item = (Row, &Word)> {
        let mut covered = 0;
        self.rows().into_iter().filter(move |(row, _)| match *row {
            Row::Multiword(_, last) => {
                covered = last;
                true
            }
            Row::Word(number) => number > covered,
            Row::Empty(_) => false,
        })
    }

    /// The text that the tokens spell.
    pub fn spelled(&self) -> String {
        let pieces = self
            .tokens()
            .flat_map(|(_, token)| [&*token.form, if token.space_after() { " " } else { "" }]);
        pieces.collect::<String>().trim_end().to_owned()
    }

    /// Where and how `text` first departs from the tokens.
    pub fn text_mismatch(&self, text: &str) -> Option<(Option<Row>, String)> {
        let mut rest = text;
        for (row, token) in self.tokens() {
            let Some(after) = rest.strip_prefix(&*token.form) else {
                let found: String = rest.chars().take(20).collect();
                return Some((
                    Some(row),
                    format!("# text has \"{found}\" where \"{}\" should be", token.form),
                ));
            };
            if token.space_after() && after.starts_with(|next: char| !next.is_whitespace()) {
                return Some((
                    Some(row),
                    format!(
                        "no space follows \"{}\" in # text: add {NO_SPACE}",
                        token.form
                    ),
                ));
            }
            rest = if token.space_after() {
                after.trim_start()
            } else {
                after
            };
        }
        (!rest.is_empty()).then(|| {
            (
                None,
                format!("# text goes on after the last token: \"{rest}\""),
            )
        })
    }

    /// Adds the two comments that UD requires, where they are missing. `name` is that of the file.
    pub fn add_id_and_text(&mut self, name: &str, number: usize) {
        for (key, value) in [
            ("sent_id", Self::id_of(name, number)),
            ("text", self.spelled()),
        ] {
            if self.meta(key).is_none() {
                self.set_meta(key, &value);
            }
        }
    }

    /// The id of the sentence with this number, in a file of this name.
    pub fn id_of(name: &str, number: usize) -> String {
        let stem = name.replace(|character: char| !character.is_alphanumeric(), "_");
        format!(
            "{}-{number}",
            Some(stem.trim_matches('_'))
                .filter(|stem| !stem.is_empty())
                .unwrap_or("s")
        )
    }

    /// Sets SpaceAfter as a text has it. Fails, and changes nothing, if the text is not just the tokens.
    pub fn take_spaces_from(&mut self, text: &str) -> Option<()> {
        let (mut rest, mut spaces) = (text, Vec::new());
        for (row, token) in self.tokens() {
            let after = rest.strip_prefix(&*token.form)?;
            rest = after.trim_start();
            spaces.extend((!rest.is_empty()).then_some((row, rest.len() < after.len())));
        }
        rest.is_empty().then_some(())?;
        for (row, has_space) in spaces {
            self.row_mut(row)?.set_space_after(has_space);
        }
        Some(())
    }

    /// `# text` in pieces: each token with the spaces after it. `None` unless it has just the tokens' letters.
    pub(super) fn written_tokens(&self) -> Option<Vec<&str>> {
        let mut rest = self.meta("text")?;
        let mut pieces = Vec::new();
        for (_, token) in self.tokens() {
            let after = rest.strip_prefix(&*token.form)?.trim_start();
            pieces.push(&rest[..rest.len() - after.len()]);
            rest = after;
        }
        rest.is_empty().then_some(pieces)
    }

    /// `# text` for these tokens, with the very spaces that `before` has wherever those have not changed.
    fn text_after(&self, before: &Self) -> Option<String> {
        let pieces = before.written_tokens()?;
        let [old, new]: [Vec<&Word>; 2] =
            [before, self].map(|sentence| sentence.tokens().map(|(_, token)| token).collect());
        let same_start = old
            .iter()
            .zip(&new)
            .take_while(|(old, new)| old.form == new.form)
            .count();
        let mut text = String::new();
        for (index, token) in new.iter().enumerate() {
            // From the first change on, the tokens line up by the end.
            let old_index = if index < same_start {
                Some(index)
            } else {
                (index + old.len()).checked_sub(new.len())
            };
            let is_spaced_alike =
                |&at: &usize| at + 1 < old.len() && old[at].space_after() == token.space_after();
            text.push_str(&token.form);
            text.push_str(match old_index.filter(is_spaced_alike) {
                Some(at) => &pieces[at][old[at].form.len()..],
                None if token.space_after() => " ",
                None => "",
            });
        }
        Some(text.trim_end().into())
    }

    /// Makes a change, and `# text` follows it. One that did not fit the words before is left as it is.
    pub fn edit(&mut self, change: impl FnOnce(&mut Self) -> Edited) -> Edited {
        let mut changed = self.clone();
        let mut remarks = change(&mut changed)?;
        let is_outdated = |text: &str| {
            changed.text_mismatch(text).is_some() && changed.spelled() != self.spelled()
        };
        if changed.meta("text").is_some_and(is_outdated) {
            match changed.text_after(self) {
                Some(text) => changed.set_meta("text", &text),
                None => remarks.doubt("# text"),
            }
        }
        *self = changed;
        Ok(remarks)
    }

    /// Rewrites `# text`, if there is one and it no longer fits. One that fits may hold unusual spaces worth keeping.
    pub fn sync_text(&mut self) {
        if self
            .meta("text")
            .is_some_and(|text| self.text_mismatch(text).is_some())
        {
            self.set_meta("text", &self.spelled());
        }
    }
}
