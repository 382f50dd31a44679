//! The annotator's work on where the sentence and its words end.

use anyhow::{Context, Result, bail};
use crossterm::event::KeyCode;

use super::annotator::{Annotator, NUMBERED};
use crate::segmenter::Cut;
use crate::treebank::{Sentence, Token};

/// A token may take a join for each of its letters, and a few corrections more.
const SPARE_CORRECTIONS: usize = 10;

fn letters(tokens: &[Token]) -> usize {
    tokens
        .iter()
        .map(|token| token.form.chars().filter(|letter| *letter != ' ').count())
        .sum()
}

fn is_same(first: &Token, second: &Token) -> bool {
    first.form == second.form && first.words == second.words
}

impl Annotator<'_> {
    /// Takes an item of the open list of cuts. Those past the ninth are reached by going down.
    fn take_cut(&mut self, index: usize) {
        if index < NUMBERED {
            return self.take_item(index, false);
        }
        (0..=index).for_each(|_| self.press(KeyCode::Down));
        self.press(KeyCode::Enter);
    }

    /// `shown` starts with the first wrong token, and `right` with what it should be.
    fn fix_token(&mut self, shown: &[Token], right: &[Token]) -> Result<()> {
        let (own, wanted) = (&shown[0], &right[0]);
        let is_plain = |token: &Token| token.words.is_empty();
        if own.form == wanted.form && is_plain(own) {
            self.press(KeyCode::Char('m'));
            self.answer(&wanted.words.join(" "));
            return Ok(());
        }
        if let [own, next, ..] = shown
            && !own.space_after
            && is_plain(own)
            && is_plain(next)
            && own.form.clone() + &next.form == wanted.form
        {
            self.press(KeyCode::Char('J'));
            return Ok(());
        }
        // These are the items of the list that `s` opens.
        let cuts = self.app.editor.cuts()?;
        let tokens = |index: usize| {
            if let Cut::Tokens(recut) = &cuts[index].cut {
                &recut.tokens[..]
            } else {
                &[]
            }
        };
        self.press(KeyCode::Char('s'));
        let merit = |index: usize| {
            let with_right_forms = tokens(index)
                .iter()
                .zip(right)
                .take_while(|(own, right)| own.form == right.form);
            let progress: usize = with_right_forms
                .map(|(own, right)| 1 + usize::from(is_same(own, right)))
                .sum();
            if own.form == wanted.form && progress < 2 {
                0
            } else {
                progress
            }
        };
        let best = (0..cuts.len().min(NUMBERED))
            .rev()
            .max_by_key(|&index| merit(index))
            .filter(|&index| merit(index) > 0);
        let is_short = letters(&shown[..1]) < letters(&right[..1]);
        let fallback = || {
            let aim = if is_short {
                letters(&shown[..2.min(shown.len())])
            } else {
                letters(&shown[..1])
            };
            let is_step = |&index: &usize| matches!(tokens(index), [one] if letters(tokens(index)) == aim && (is_short || is_plain(one)));
            (0..cuts.len())
                .find(is_step)
                .context("the list lacks the join")
        };
        match best {
            Some(index) => self.take_cut(index),
            None if is_short || !is_plain(own) => self.take_cut(fallback()?),
            None => self.answer(&format!(
                "{} {}",
                wanted.form,
                own.form
                    .strip_prefix(&*wanted.form)
                    .context("the letters differ")?
                    .trim()
            )),
        }
        Ok(())
    }

    pub fn mend_cuts(&mut self, gold: &Sentence) -> Result<()> {
        let right: Vec<Token> = gold.cut().into_iter().map(|(_, token)| token).collect();
        for _ in 0..2 * letters(&right) + SPARE_CORRECTIONS {
            let (words, shown): (Vec<_>, Vec<Token>) =
                self.app.editor.draft().shown.cut().into_iter().unzip();
            let done = shown
                .iter()
                .zip(&right)
                .take_while(|(own, right)| is_same(own, right))
                .count();
            if letters(&shown) < letters(&right) {
                self.effort.corrections += 1;
                self.press(KeyCode::Char('+'));
            } else if done < right.len() {
                self.correct_at(words[done].start);
                self.fix_token(&shown[done..], &right[done..])?;
            } else if done < shown.len() {
                self.correct_at(words[done].start);
                self.press(KeyCode::Char('S'));
            } else {
                return Ok(());
            }
        }
        bail!("the editor can't be brought to these words")
    }
}
