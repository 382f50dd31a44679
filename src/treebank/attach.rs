//! Changes to one word that keep the tree a tree, and the rest of the sentence in step.

use super::outcome::Remarks;
use super::row::Row;
use super::sentence::Sentence;
use super::word::{Column, Text};

impl Sentence {
    /// Gives a word its arc. In a sentence with an enhanced graph, a word's first arc also joins that graph.
    pub fn set_arc(&mut self, number: usize, head: Option<usize>, label: &str) {
        let is_first = !self.word(number).has_arc();
        self.word_mut(number).set_arc(head, label);
        if is_first && self.word(number).has_arc() && self.has_enhanced_graph() {
            self.connect_enhanced_graph();
        }
    }

    /// `parsed`, which is these words with other arcs, with the enhanced graph of this sentence following them.
    pub fn with_arcs_of(&self, mut parsed: Self) -> Self {
        for (word, old) in parsed.words.iter_mut().zip(&self.words) {
            let (head, label) = (word.head, word.deprel.clone());
            (word.head, word.deprel, word.deps) = (old.head, old.deprel.clone(), old.deps.clone());
            word.set_arc(head, &label);
        }
        Self {
            empty_nodes: self.empty_nodes.clone(),
            ..parsed
        }
    }

    /// Sets a column other than HEAD, and keeps DEPS and `# text` in step with it.
    pub fn set_value(&mut self, row: Row, column: Column, value: &str) -> Remarks {
        let set = |sentence: &mut Self| {
            match (row, column) {
                (Row::Word(number), Column::Deprel) => {
                    sentence.set_arc(number, sentence.word(number).head, value)
                }
                _ => sentence
                    .row_mut(row)
                    .into_iter()
                    .for_each(|word| word.set(column, value)),
            }
            Ok(Remarks::default())
        };
        let is_written = matches!(column, Column::Form | Column::Misc);
        if is_written {
            self.edit(set)
        } else {
            set(self)
        }
        .unwrap_or_default()
    }

    /// Makes `head` govern `number`, and returns the other words that had to move.
    ///
    /// A descendant that becomes the head takes the word's old place. Unless `several_roots`, a new root takes the
    /// old one as a dependent. Moved words get a label that is only a first guess.
    pub fn attach(
        &mut self,
        number: usize,
        head: usize,
        label: &str,
        several_roots: bool,
    ) -> Vec<usize> {
        if head == number || head > self.len() {
            return Vec::new();
        }
        let tree = self.tree();
        let old_label = self.word(number).deprel.clone();
        let mut moves: Vec<(usize, Option<usize>, Text)> = Vec::new();
        // Following heads, unlike `dominates`, also finds the descendants of a word on a cycle.
        let mut ancestors =
            std::iter::successors(Some(head), |&node| tree.head(node)).take(self.len() + 1);
        if head == 0 && !several_roots {
            let old_roots = self.dependents(0).filter(|root| root.0 != number);
            moves.extend(old_roots.map(|(root, _)| (root, Some(number), old_label.clone())));
        } else if ancestors.any(|node| node == number) {
            match tree.head(number).filter(|_| !tree.is_on_cycle(number)) {
                Some(old_head) => moves.push((head, Some(old_head), old_label)),
                None => moves.push((head, None, Text::default())),
            }
        }
        self.set_arc(number, Some(head), label);
        for (moved, head, label) in &moves {
            self.set_arc(*moved, *head, label);
        }
        moves.into_iter().map(|moved| moved.0).collect()
    }
}
