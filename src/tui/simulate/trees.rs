//! The annotator's work on the tree.

use anyhow::{Result, ensure};
use crossterm::event::KeyCode;

use super::annotator::{Annotator, MOST_CORRECTIONS_PER_WORD};
use crate::parser::Reading;
use crate::treebank::{Sentence, Word};
use crate::tui::app::{App, Menu, Mode};

/// From this confidence on, a word counts as shown to be sure.
const SURE: f32 = 0.9;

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

impl Annotator<'_> {
    fn score_first_proposal(&mut self, gold: &Sentence) {
        for (number, word) in gold.numbered() {
            let is_right = self.shown(number).same_arc(word);
            let is_sure = self.app.editor.draft().word(number).confidence >= Some(SURE);
            self.effort.wrong += usize::from(!is_right);
            self.effort.sure += usize::from(is_sure);
            self.effort.sure_and_right += usize::from(is_sure && is_right);
        }
    }

    pub fn mend_tree(&mut self, gold: &Sentence) -> Result<()> {
        self.score_first_proposal(gold);
        let most = self.effort.corrections + MOST_CORRECTIONS_PER_WORD * gold.len();
        let order = self.app.editor.draft().order_of_work();
        while let Some(&number) = order
            .iter()
            .find(|&&number| !self.shown(number).same_arc(gold.word(number)))
        {
            ensure!(
                self.effort.corrections < most,
                "the editor can't be brought to this tree"
            );
            self.correct_at(number);
            self.fix(number, gold.word(number));
        }
        Ok(())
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
        self.say_yes_if_asked();
    }
}
