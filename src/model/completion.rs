//! Fills the gaps of a file's sentences with a model's proposals, for `espalier parse` and the library.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::learners::Model;
use crate::conll::{Broken, Dialect, Document};
use crate::parser::{Request, WordOrder};
use crate::segmenter::{self, NewCut};
use crate::treebank::{
    Column, ColumnSet, Excerpt, Inventory, MAX_LEARNED_WORDS, Provisional, Sentence,
};

/// So many of a file's sentences are enough to know its words.
const OBSERVED_SENTENCES: usize = 5000;
/// So many show the word order. A model of as many trees needs none, and parses a sentence alike in any file.
const SENTENCES_FOR_ORDER: usize = 100;

impl Model {
    /// Takes note of a file that is about to be parsed: of its words if they have no tags, and else of their order.
    pub fn observe_file(&mut self, document: &Document) {
        let blocks = document.blocks.iter().take(OBSERVED_SENTENCES);
        let mut order = WordOrder::default();
        for (index, block) in blocks.enumerate() {
            let Ok(sentence) = document.dialect().read(block) else {
                continue;
            };
            if sentence.words.iter().any(|word| word.upos.is_empty()) {
                self.observe_words(&sentence);
            } else if index < SENTENCES_FOR_ORDER {
                order.observe(&sentence);
            }
        }
        if self.trees() < SENTENCES_FOR_ORDER {
            self.parser.habits.order.borrow_from(order);
        }
    }
}

pub struct Completer<'a> {
    model: &'a Model,
    dialect: &'a Dialect,
    inventory: Inventory,
    overwrite: bool,
}

impl<'a> Completer<'a> {
    /// `document` shows which columns the file uses. With `overwrite`, the given arcs are replaced too.
    pub fn new(model: &'a Model, document: &'a Document, overwrite: bool) -> Self {
        let (dialect, mut inventory) = (document.dialect(), Inventory::default());
        let sample = document
            .blocks
            .iter()
            .step_by(document.blocks.len() / 500 + 1);
        sample
            .filter_map(|block| dialect.read(block).ok())
            .for_each(|sentence| inventory.add(&sentence));
        Self {
            model,
            dialect,
            inventory,
            overwrite,
        }
    }

    /// The blocks with their provisional sentences cut by the model. Those of plain text are then numbered anew.
    pub fn recut(&self, blocks: &[Excerpt], is_plain_text: bool) -> Vec<Excerpt> {
        if !blocks.iter().any(|block| Provisional::may_be_in(block)) {
            return blocks.to_vec();
        }
        let old: Vec<Sentence> = blocks
            .par_iter()
            .map(|block| self.dialect.read(block).unwrap_or_default())
            .collect();
        let ids: FxHashSet<&str> = old.iter().filter_map(Sentence::id).collect();
        let runs = segmenter::runs(&old);
        let cuts: Vec<_> = runs
            .par_iter()
            .map(|run| {
                self.model
                    .segmenter
                    .recut(&old[run.clone()], |id| ids.contains(id))
            })
            .collect();
        let stem = old[0]
            .id()
            .and_then(|id| id.strip_suffix("-1"))
            .filter(|_| is_plain_text);
        let mut new = Vec::with_capacity(blocks.len());
        let mut done = 0;
        for (run, cut) in runs.into_iter().zip(cuts) {
            new.extend_from_slice(&blocks[done..run.start]);
            for NewCut { mut sentence, .. } in cut {
                if let Some(stem) = stem {
                    sentence.set_meta("sent_id", &format!("{stem}-{}", new.len() + 1));
                }
                new.push(self.dialect.write(&sentence).into());
            }
            done = run.end;
        }
        new.extend_from_slice(&blocks[done..]);
        new
    }

    /// Encodes many sentences at once, which is quicker than one by one.
    pub fn prepare(&self, blocks: &[Excerpt]) {
        if let Some(encoder) = &self.model.encoder {
            let sentences: Vec<_> = blocks
                .iter()
                .filter_map(|block| self.dialect.read(block).ok())
                .collect();
            _ = encoder.prepare(
                &sentences
                    .iter()
                    .filter(|sentence| self.overwrite || !sentence.is_annotated())
                    .collect::<Vec<_>>(),
                &Default::default(),
            );
        }
    }

    pub fn complete(&self, block: &Excerpt) -> Result<String, Broken> {
        let mut given = self.dialect.read_verbatim(block)?;
        given.set_provisional(None);
        let fault = |code, cause| Broken {
            line: 0,
            code,
            cause,
        };
        let held = |set: ColumnSet| {
            Column::ALL
                .into_iter()
                .filter(|&column| !self.dialect.holds(column))
                .fold(set, ColumnSet::without)
        };
        let has_tree = given.is_annotated();
        let wanted: Vec<_> = given
            .words
            .iter()
            .map(|word| held(self.inventory.missing_columns(word, false, has_tree)))
            .collect();
        let tree = given.tree();
        if !self.overwrite
            && (tree.has_cycle()
                || given
                    .numbered()
                    .any(|(number, word)| word.head != tree.head(number)))
        {
            return Err(fault(
                "no-tree",
                "the given heads form no tree; mend them, or use --overwrite".into(),
            ));
        }
        if has_tree && !self.overwrite && wanted.iter().all(|&wanted| wanted == ColumnSet::NONE) {
            return Ok(block.to_string());
        }
        let request = Request {
            wanted,
            ..Request::default()
        };
        let proposal = match self.overwrite {
            true => self
                .model
                .propose(&given.without_arcs(), &request)
                .map(|proposal| given.with_arcs_of(proposal.sentence)),
            false => self
                .model
                .propose(&given, &request)
                .map(|proposal| proposal.sentence),
        };
        let mut sentence = proposal.ok_or_else(|| {
            fault(
                "too-long",
                format!("not parsed, since it has more than {MAX_LEARNED_WORDS} words"),
            )
        })?;
        // UD wants a graph in every sentence or in none.
        if !has_tree && (self.inventory.is_enhanced() || sentence.has_enhanced_graph()) {
            sentence.connect_enhanced_graph();
        }
        match self.dialect.holds(Column::Head) && self.dialect.holds(Column::Deprel) {
            true => Ok(self.dialect.write(&sentence)),
            false => Err(fault(
                "columns",
                "the file has no HEAD and DEPREL; use `espalier convert` first".into(),
            )),
        }
    }
}
