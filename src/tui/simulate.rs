//! An ideal annotator, who presses real keys: go to the first wrong word, fix it the cheapest way,
//! repeat, accept.

use anyhow::{Context, Result, ensure};
use crossterm::event::{Event, KeyCode};
use serde::Serialize;

use super::app::{App, Menu, Mode};
use crate::parser::Reading;
use crate::treebank::{Sentence, Word};

/// From this confidence on, a word counts as shown to be sure.
const SURE: f32 = 0.9;
/// A pin never moves, so a word needs one correction. This many means that something is wrong.
const MOST_CORRECTIONS_PER_WORD: usize = 3;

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

/// A way to reach an entry of a list: type some letters, and then go down.
struct Route<'a> {
    typed: &'a str,
    steps_down: usize,
}

impl Route<'_> {
    fn keys(&self) -> usize {
        self.typed.chars().count() + self.steps_down
    }
}

/// Types as much of the value as makes it quickest to reach.
fn shortest_route<'a>(app: &App, menu: &Menu, value: &'a str) -> Route<'a> {
    let mut routes = Vec::new();
    for end in (0..=value.len()).filter(|&end| value.is_char_boundary(end)) {
        let typed = &value[..end];
        let items = (menu.source)(app, typed).unwrap_or_default();
        if let Some(steps_down) = items.iter().position(|item| item.value == value) {
            routes.push(Route { typed, steps_down });
        }
    }
    let in_full = Route {
        typed: value,
        steps_down: 0,
    };
    routes
        .into_iter()
        .min_by_key(Route::keys)
        .unwrap_or(in_full)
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
        for character in text.chars() {
            self.press(KeyCode::Char(character));
        }
    }

    fn shown(&self, number: usize) -> &Word {
        self.app.editor.draft().shown.word(number)
    }

    fn first_wrong(&self, gold: &Sentence) -> Option<usize> {
        (1..=gold.len()).find(|&number| !self.shown(number).same_arc(gold.word(number)))
    }

    fn score_first_proposal(&mut self, gold: &Sentence) {
        self.effort.sentences += 1;
        self.effort.words += gold.len();
        for (number, word) in gold.numbered() {
            let is_right = self.shown(number).same_arc(word);
            let is_sure = self.app.editor.draft().word(number).confidence >= Some(SURE);
            self.effort.wrong += usize::from(!is_right);
            self.effort.sure += usize::from(is_sure);
            self.effort.sure_and_right += usize::from(is_sure && is_right);
        }
    }

    fn annotate(&mut self, index: usize, gold: &Sentence) -> Result<()> {
        let editor = &self.app.editor;
        ensure!(
            editor.cursor().sentence == index && editor.draft().shown.len() == gold.len(),
            "the editor is at another sentence"
        );
        self.score_first_proposal(gold);
        let most_corrections = self.effort.corrections + MOST_CORRECTIONS_PER_WORD * gold.len();
        while let Some(number) = self.first_wrong(gold) {
            ensure!(
                self.effort.corrections < most_corrections,
                "the editor can't be brought to this tree"
            );
            let keys_before = self.effort.keys;
            self.go_to(number);
            self.effort.moving_keys += self.effort.keys - keys_before;
            self.effort.corrections += 1;
            self.fix(number, gold.word(number));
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
            _ if Some(word) == editor.draft().next_look(here, true) => self.press(KeyCode::Tab),
            _ if Some(word) == editor.draft().next_look(here, false) => {
                self.press(KeyCode::BackTab)
            }
            1 => self.press(KeyCode::Home),
            _ if word == editor.draft().stops() => self.press(KeyCode::End),
            _ => self.pick('g', word),
        }
    }

    /// Runs a command that asks for a word, and names the word by its letter or else by its number.
    fn pick(&mut self, command: char, word: usize) {
        self.press(KeyCode::Char(command));
        let Mode::Pick(pick) = &self.app.mode else {
            return;
        };
        let mut letters = pick.letters(self.app.editor.draft().stops());
        match letters.find(|&(number, _)| number == word) {
            Some((_, letter)) => self.press(KeyCode::Char(letter)),
            None => {
                self.type_text(&word.to_string());
                self.press(KeyCode::Enter);
            }
        }
    }

    /// Presses the digit of the first reading that `is_wanted`, and says whether there was one.
    fn take_reading(&mut self, word: usize, is_wanted: impl Fn(&Reading) -> bool) -> bool {
        let readings = &self.app.editor.draft().word(word).readings;
        let Some(index) = readings.iter().position(is_wanted) else {
            return false;
        };
        self.type_text(&(index + 1).to_string());
        true
    }

    fn fix(&mut self, number: usize, right: &Word) {
        if self.shown(number).head != right.head {
            self.fix_head(number, right);
        }
        if !self.shown(number).same_arc(right) {
            self.fix_label(number, right);
        }
    }

    fn fix_head(&mut self, number: usize, right: &Word) {
        if self.take_reading(number, |reading| reading.is_of(right)) {
            return;
        }
        let head = right.head.unwrap_or(0);
        if head == 0 {
            self.press(KeyCode::Char('r'));
        } else if !self.take_reading(number, |reading| reading.head == head) {
            self.pick('a', head);
        }
    }

    fn fix_label(&mut self, number: usize, right: &Word) {
        if self.take_reading(number, |reading| reading.is_of(right)) {
            return;
        }
        self.press(KeyCode::Char('e'));
        let Mode::Menu(menu) = &self.app.mode else {
            return;
        };
        let route = shortest_route(self.app, menu, &right.deprel);
        self.type_text(route.typed);
        for _ in 0..route.steps_down {
            self.press(KeyCode::Down);
        }
        self.press(KeyCode::Enter);
        // A label that is new to the treebank asks once.
        if matches!(self.app.mode, Mode::Confirm(_)) {
            self.press(KeyCode::Char('y'));
        }
    }
}
