//! An ideal annotator, who presses real keys: go to the first wrong word, fix it the cheapest way, repeat, accept.

use anyhow::{Context, Result, ensure};
use crossterm::event::{Event, KeyCode};
use serde::Serialize;

use super::App;
use super::mode::Mode;
use crate::treebank::Sentence;

#[derive(Default, Serialize)]
pub struct Effort {
    pub sentences: usize,
    pub words: usize,
    /// Words that were wrong in first proposals.
    pub wrong: usize,
    pub corrections: usize,
    pub keys: usize,
    /// The part of `keys` spent on getting to words.
    pub moving_keys: usize,
    /// Words first shown as at least 90% sure, and how many of them were right.
    pub sure: usize,
    pub sure_and_right: usize,
}

struct Annotator<'a> {
    app: &'a mut App,
    effort: Effort,
}

/// Annotates the app's sentences, which must be those of `gold` without their arcs.
pub fn simulate(app: &mut App, gold: &[Sentence], after_each: impl Fn()) -> Result<Effort> {
    let mut annotator = Annotator {
        app,
        effort: Effort::default(),
    };
    for (index, sentence) in gold.iter().enumerate() {
        annotator
            .annotate(index, sentence)
            .with_context(|| format!("sentence {}", index + 1))?;
        after_each();
    }
    Ok(annotator.effort)
}

impl Annotator<'_> {
    fn press(&mut self, key: KeyCode) {
        self.effort.keys += 1;
        self.app.handle(Event::Key(key.into()));
    }

    fn type_text(&mut self, text: &str) {
        text.chars()
            .for_each(|character| self.press(KeyCode::Char(character)));
    }

    fn first_wrong(&self, gold: &Sentence) -> Option<usize> {
        (1..=gold.len()).find(|&word| {
            !self
                .app
                .editor
                .draft()
                .shown
                .word(word)
                .same_arc(gold.word(word))
        })
    }

    fn annotate(&mut self, index: usize, gold: &Sentence) -> Result<()> {
        let draft = self.app.editor.draft();
        ensure!(
            self.app.editor.cursor().sentence == index && draft.shown.len() == gold.len(),
            "the editor is at another sentence"
        );
        for (number, word) in gold.numbered() {
            let (is_right, is_sure) = (
                draft.shown.word(number).same_arc(word),
                draft.word(number).confidence >= Some(0.9),
            );
            self.effort.wrong += usize::from(!is_right);
            self.effort.sure += usize::from(is_sure);
            self.effort.sure_and_right += usize::from(is_sure && is_right);
        }
        self.effort.sentences += 1;
        self.effort.words += gold.len();
        let mut patience = 3 * gold.len();
        while let Some(word) = self.first_wrong(gold) {
            patience = patience
                .checked_sub(1)
                .context("the editor can't be brought to this tree")?;
            let before = self.effort.keys;
            self.go_to(word);
            self.effort.moving_keys += self.effort.keys - before;
            self.effort.corrections += 1;
            self.fix(word, gold);
        }
        self.press(KeyCode::Enter);
        Ok(())
    }

    fn go_to(&mut self, word: usize) {
        let editor = &self.app.editor;
        let here = editor.cursor().word;
        match word {
            _ if word == here => {}
            _ if word == here + 1 => self.press(KeyCode::Down),
            _ if word + 1 == here => self.press(KeyCode::Up),
            _ if Some(word) == editor.next_look(here, true) => self.press(KeyCode::Tab),
            _ if Some(word) == editor.next_look(here, false) => self.press(KeyCode::BackTab),
            1 => self.press(KeyCode::Home),
            _ if word == editor.stops() => self.press(KeyCode::End),
            _ => self.pick('g', word),
        }
    }

    fn pick(&mut self, command: char, word: usize) {
        self.press(KeyCode::Char(command));
        let Mode::Pick(pick) = &self.app.mode else {
            return;
        };
        match pick
            .letters(self.app.editor.stops())
            .find(|letter| letter.0 == word)
        {
            Some((_, letter)) => self.press(KeyCode::Char(letter)),
            None => {
                self.type_text(&word.to_string());
                self.press(KeyCode::Enter);
            }
        }
    }

    /// Presses the digit of a reading that passes `test`, if there is one.
    fn take_reading(
        &mut self,
        word: usize,
        test: impl Fn(&crate::parser::Reading) -> bool,
    ) -> bool {
        let rank = self
            .app
            .editor
            .draft()
            .word(word)
            .readings
            .iter()
            .position(test);
        rank.map(|rank| self.type_text(&(rank + 1).to_string()))
            .is_some()
    }

    fn fix(&mut self, word: usize, gold: &Sentence) {
        let right = gold.word(word);
        let (head, shown) = (right.head.unwrap_or(0), |this: &Self| {
            this.app.editor.draft().shown.word(word).clone()
        });
        if shown(self).head != right.head
            && !self.take_reading(word, |reading| reading.is_of(right))
        {
            match head {
                0 => self.press(KeyCode::Char('r')),
                _ if self.take_reading(word, |reading| reading.head == head) => {}
                _ => self.pick('a', head),
            }
        }
        if !shown(self).same_arc(right) && !self.take_reading(word, |reading| reading.is_of(right))
        {
            self.choose_label(&right.deprel);
        }
    }

    /// Types as much of the label as makes it quickest to reach.
    fn choose_label(&mut self, label: &str) {
        self.press(KeyCode::Char('e'));
        let Mode::Menu(menu) = &self.app.mode else {
            return;
        };
        let ends = label
            .char_indices()
            .map(|character| character.0)
            .chain([label.len()]);
        let way = |end: usize| {
            Some((
                &label[..end],
                (menu.source)(self.app, &label[..end])
                    .ok()?
                    .iter()
                    .position(|item| item.value == label)?,
            ))
        };
        let (typed, steps) = ends
            .filter_map(way)
            .min_by_key(|way| way.0.chars().count() + way.1)
            .unwrap_or((label, 0));
        self.type_text(typed);
        (0..steps).for_each(|_| self.press(KeyCode::Down));
        self.press(KeyCode::Enter);
        if matches!(self.app.mode, Mode::Confirm(_)) {
            self.press(KeyCode::Char('y'));
        }
    }
}
