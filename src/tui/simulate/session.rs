//! One sentence after another, layer by layer.

use anyhow::{Context, Result, ensure};
use crossterm::event::KeyCode;

use super::annotator::{Annotator, Effort, Layers, Work};
use super::morphology::is_right;
use crate::editor::Pass;
use crate::treebank::Sentence;
use crate::tui::app::App;

impl Annotator<'_> {
    fn counted(
        &mut self,
        layer: fn(&mut Layers) -> &mut Work,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (corrections, keys) = (self.effort.corrections, self.effort.keys);
        work(self)?;
        if let Some(layer) = self.effort.layers.as_mut().map(layer) {
            layer.corrections += self.effort.corrections - corrections;
            layer.keys += self.effort.keys - keys;
        }
        Ok(())
    }

    fn enter(&mut self, pass: Pass) {
        if self.app.editor.draft().pass != pass {
            self.press(KeyCode::Char('W'));
        }
    }

    fn annotate(&mut self, index: usize, gold: &Sentence) -> Result<()> {
        ensure!(
            self.app.editor.cursor().sentence == index,
            "the editor is at another sentence"
        );
        self.effort.sentences += 1;
        self.effort.words += gold.len();
        let is_from_text = self.effort.layers.is_some();
        if is_from_text {
            self.counted(
                |layers| &mut layers.words,
                |annotator| {
                    annotator.enter(Pass::Words);
                    annotator.mend_cuts(gold)
                },
            )?;
            self.counted(
                |layers| &mut layers.morphology,
                |annotator| annotator.mend_morphology(gold),
            )?;
        }
        self.counted(
            |layers| &mut layers.tree,
            |annotator| {
                annotator.enter(Pass::Tree);
                annotator.mend_tree(gold)?;
                annotator.press(KeyCode::Enter);
                annotator.say_yes_if_asked();
                Ok(())
            },
        )?;
        let made = self.app.editor.corpus.read(index).unwrap_or_default();
        let is_same = |(word, right)| is_right(word, right) || !is_from_text;
        ensure!(
            made.len() == gold.len() && made.words.iter().zip(&gold.words).all(is_same),
            "the editor saved other words than it showed"
        );
        Ok(())
    }
}

/// Annotates the app's sentences. They must be those of `gold` without their arcs, or if `is_from_text`, their text.
pub fn simulate(
    app: &mut App,
    gold: &[Sentence],
    is_from_text: bool,
    after_each: impl Fn(),
) -> Result<Effort> {
    let effort = Effort {
        layers: is_from_text.then(Layers::default),
        ..Effort::default()
    };
    let mut annotator = Annotator { app, effort };
    for (index, sentence) in gold.iter().enumerate() {
        annotator
            .annotate(index, sentence)
            .with_context(|| format!("sentence {}", index + 1))?;
        after_each();
    }
    Ok(annotator.effort)
}
