//! Draws a frame: the status line, the tree, the words with the panel beside them, and the line of hints.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::areas::{take_bottom, take_top};
use super::paint::Painter;
use super::scene::Scene;
use super::{around, bars, dashboard, help, panel, popups, table, tree, words};
use crate::draw::ArcDrawing;
use crate::draw::text::runs_right_to_left;
use crate::editor::Pass;
use crate::store::View;
use crate::tui::app::{App, Mode, Prompt};
use crate::tui::viewport::Viewport;

/// The fewest words that must still be listed under the arcs for them to count as fitting.
const LEAST_ROWS: usize = 9;
/// The panel of the pass over words has nine analyses, under the word's own.
const LEAST_ROWS_FOR_WORDS: usize = 16;
/// Laying out arcs takes quadratic time, and beyond this they could not be read anyway.
const MOST_WORDS_FOR_ARCS: usize = 600;
/// The word, its arc, nine readings and a remark.
const PANEL_LINES: usize = 12;
const LEAST_WIDTH_FOR_PANEL: u16 = 72;

impl App {
    pub fn draw(&mut self, frame: &mut Frame) {
        let mut viewport = std::mem::take(&mut self.viewport);
        if std::mem::replace(&mut viewport.sentence, self.editor.cursor().sentence)
            != viewport.sentence
        {
            (viewport.first_column, viewport.first_row) = (0, 0);
        }
        viewport.targets.clear();
        let mut area = frame.area();
        let mut painter = Painter::new(frame.buffer_mut(), &self.theme);
        bars::status(self, &mut painter, take_top(&mut area, 1));
        bars::last_line(self, &mut painter, take_bottom(&mut area, 1));
        let mut body = area;
        bars::lesson(self, &mut painter, &mut body);
        match self.mode {
            Mode::Dashboard => dashboard::draw(self, &mut painter, body),
            Mode::Help(scroll) => {
                self.mode = Mode::Help(help::draw(self, &mut painter, body, scroll))
            }
            _ if self.editor.draft().broken.is_some() => {
                table::raw_lines(self, &mut painter, body, &mut viewport)
            }
            _ => self.draw_sentence(&mut painter, body, &mut viewport),
        }
        // A message covers the last lines, so that nothing jumps when it comes and goes.
        bars::message(self, &mut painter, &mut body);
        match &self.mode {
            Mode::Menu(menu) => popups::menu(self, menu, &mut painter, body, &mut viewport),
            Mode::Prompt(Prompt {
                offers: Some(offers),
                ..
            }) => popups::offers(self, offers, &mut painter, body, &mut viewport),
            _ => {}
        }
        if let Some(position) = painter.finish(viewport.is_ascii) {
            frame.set_cursor_position(position);
        }
        self.viewport = viewport;
    }

    fn draw_sentence(&self, painter: &mut Painter, mut area: Rect, viewport: &mut Viewport) {
        let scene = Scene::new(self, !viewport.hides_glosses);
        let sentence = &scene.draft.shown;
        let right_to_left = runs_right_to_left(sentence) != viewport.is_flipped;
        let arcs = (sentence.len() <= MOST_WORDS_FOR_ARCS)
            .then(|| ArcDrawing::new(sentence, right_to_left, scene.interlinear));
        let height = usize::from(area.height);
        let least_rows = if scene.draft.pass == Pass::Words {
            LEAST_ROWS_FOR_WORDS
        } else {
            LEAST_ROWS
        };
        viewport.arcs_fit = arcs.as_ref().is_some_and(|arcs| {
            arcs.height() + 1 + usize::from(scene.translation.is_some()) + least_rows <= height
                && arcs.width() <= 3 * usize::from(area.width) / 2
        });
        let arcs = arcs.filter(|_| {
            viewport.view == View::Arcs || (viewport.view == View::Auto && viewport.arcs_fit)
        });
        (viewport.shows_arcs, viewport.is_mirrored) =
            (arcs.is_some(), arcs.is_some() && right_to_left);
        match &arcs {
            Some(arcs) => tree::arcs(
                &scene,
                arcs,
                painter,
                take_top(&mut area, arcs.height().min(height.saturating_sub(5))),
                viewport,
            ),
            None => tree::running_text(&scene, painter, &mut area),
        }
        if let Some(arcs) = &arcs {
            tree::their_arc(&scene, arcs, painter, &mut area, viewport);
        }
        tree::translation(&scene, painter, &mut area);
        let spare =
            usize::from(area.height).saturating_sub(1 + sentence.rows().len().max(PANEL_LINES));
        viewport.shows_around =
            around::draw(self, painter, &mut area, spare, viewport.wants_around);
        let rule = take_top(&mut area, 1);
        painter.fill(rule, "─", "border");
        let panel = if area.width >= LEAST_WIDTH_FOR_PANEL {
            let width = match scene.draft.pass {
                Pass::Words => (area.width * 2 / 5).min(80),
                Pass::Tree => (area.width / 3).clamp(27, 64),
            };
            area.width -= width;
            painter.fill(
                Rect {
                    x: area.right(),
                    width: 1,
                    ..area
                },
                "│",
                "border",
            );
            painter.fill(
                Rect {
                    x: area.right(),
                    width: 1,
                    ..rule
                },
                "┬",
                "border",
            );
            Rect {
                x: area.right() + 2,
                width: width - 2,
                ..area
            }
        } else {
            let lines = usize::from(area.height / 3).min(6);
            let mut below = take_bottom(&mut area, lines);
            painter.fill(take_top(&mut below, 1), "─", "border");
            below
        };
        match scene.draft.pass {
            Pass::Words => {
                words::draw(&scene, painter, area, viewport);
                panel::draw_for_words(self, &scene, painter, panel);
            }
            Pass::Tree => {
                table::draw(&scene, painter, area, arcs.is_none(), viewport);
                panel::draw(self, &scene, painter, panel);
            }
        }
    }
}
