//! Lines that stand round a table: a Markdown fence, or the tags of corpus tools. They are kept, and not read.

#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    /// It goes with the sentence after it.
    Opening,
    Closing,
    /// Such as `<g/>`, which may stand inside a sentence.
    Inner,
}

const ROUND_SENTENCES: &str =
    "s sent sentence se seg u utterance p par head div doc document text file corpus";

impl Wrapper {
    pub fn of(line: &str) -> Option<Self> {
        let line = line.trim();
        if line.contains('\t') {
            return None;
        }
        if let Some(language) = line.strip_prefix("```").or(line.strip_prefix("~~~")) {
            return (!language.trim().contains(' ')).then_some(Self::Closing);
        }
        let tag = line.strip_prefix('<')?.strip_suffix('>')?;
        let name = tag.trim_start_matches('/').split([' ', '/', '>']).next()?;
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '?' || first == '!') {
            return None;
        }
        Some(
            match ROUND_SENTENCES
                .split(' ')
                .any(|known| known.eq_ignore_ascii_case(name))
            {
                true if tag.starts_with('/') => Self::Closing,
                true => Self::Opening,
                false => Self::Inner,
            },
        )
    }
}
