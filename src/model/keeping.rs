//! Proposed arcs keep to the copulas that a language lists.

use crate::parser::Proposal;
use crate::treebank::language::Languages;
use crate::treebank::{Sentence, ud};

/// A word that can't be a copula keeps its head.
pub fn keep_to_copulas(proposal: &mut Proposal, given: &Sentence, languages: &Languages) {
    for (number, readings) in (1..).zip(&mut proposal.readings) {
        let word = proposal.sentence.word_mut(number);
        if !given.word(number).deprel.is_empty()
            || languages
                .of(word)
                .is_none_or(|language| language.allows_copula(&word.lemma))
        {
            continue;
        }
        readings.retain(|reading| ud::relation_of(&reading.label) != "cop");
        if word.relation() == "cop" {
            // Any other label might be one that the head has already.
            let label = if word.upos == "AUX" { "aux" } else { "dep" };
            word.set_arc(word.head, label);
        }
    }
}
