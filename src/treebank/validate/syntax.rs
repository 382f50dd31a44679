//! Level 3: what the UD guidelines ask of a tree in any language.

use super::report::Report;
use crate::treebank::feats;
use crate::treebank::row::Row;
use crate::treebank::sentence::Sentence;
use crate::treebank::tree::Tree;
use crate::treebank::word::Word;

fn among(list: &str, name: &str) -> bool {
    list.split(' ').any(|entry| entry == name)
}

struct Node<'a> {
    sentence: &'a Sentence,
    tree: &'a Tree,
    children: &'a [Vec<usize>],
    number: usize,
    word: &'a Word,
}

pub fn check(sentence: &Sentence, tree: &Tree, report: &mut Report) {
    let mut children = vec![Vec::new(); sentence.len() + 1];
    for word in tree.words() {
        if let Some(head) = tree.head(word) {
            children[head].push(word);
        }
    }
    for (number, word) in sentence
        .numbered()
        .filter(|(number, word)| word.has_arc() && tree.head(*number).is_some())
    {
        let node = Node {
            sentence,
            tree,
            children: &children,
            number,
            word,
        };
        let faults = [
            ("root-label", node.root_fault()),
            ("tag-label", node.tag_fault()),
            ("direction", node.direction_fault()),
            (
                "two-subjects",
                node.repeat_fault("subject", is_inner_subject),
            ),
            (
                "two-objects",
                node.repeat_fault("object", |word| word.relation() == "obj"),
            ),
            ("obl-on-nominal", node.oblique_fault()),
            ("function-word-head", node.leaf_fault()),
            ("goeswith", node.goeswith_fault()),
            ("punct-crossing", node.punctuation_fault()),
        ];
        for (code, message) in faults {
            if let Some(message) = message {
                report.add(Row::Word(number), 3, code, message);
            }
        }
    }
}

fn is_inner_subject(word: &Word) -> bool {
    word.relation().ends_with("subj")
        && !word.deprel.ends_with(":outer")
        && !feats::has(&word.misc, "Subject=Outer")
}

impl Node<'_> {
    fn head(&self) -> usize {
        self.word.head.unwrap_or(0)
    }

    fn has_child(&self, parent: usize, relations: &str) -> bool {
        self.children[parent]
            .iter()
            .any(|&child| among(relations, self.sentence.word(child).relation()))
    }

    fn root_fault(&self) -> Option<String> {
        ((self.head() == 0) != (self.word.relation() == "root"))
            .then(|| "root and head 0 must go together".into())
    }

    fn tag_fault(&self) -> Option<String> {
        let tag = feats::value(&self.word.feats, "ExtPos").unwrap_or(&self.word.upos);
        let relation = self.word.relation();
        let fits = match relation {
            _ if tag.is_empty() => true,
            _ if tag == "PUNCT" => among("punct root", relation),
            _ if tag == "PROPN"
                && (relation == "fixed" || self.has_child(self.number, "fixed")) =>
            {
                return Some("a PROPN can't be part of a fixed expression".into());
            }
            "det" => among("DET PRON", tag),
            "nummod" => among("NUM NOUN SYM", tag),
            "advmod" => {
                among("ADV ADJ CCONJ DET PART SYM", tag) || self.has_child(self.number, "goeswith")
            }
            "expl" => among("PRON DET PART", tag),
            "aux" => tag == "AUX",
            "cop" => among("AUX PRON DET SYM", tag),
            "case" => !among("PROPN ADJ PRON DET NUM AUX", tag),
            "mark" => !among("NOUN PROPN ADJ PRON DET NUM AUX INTJ", tag),
            "cc" => !among("NOUN PROPN ADJ PRON DET NUM VERB AUX INTJ", tag),
            "punct" => false,
            _ => true,
        };
        (!fits).then(|| format!("a word tagged {tag} can't be {relation}"))
    }

    fn direction_fault(&self) -> Option<String> {
        let relation = self.word.relation();
        (self.head() > self.number && among("conj fixed flat goeswith appos", relation))
            .then(|| format!("{relation} must come after its head"))
    }

    fn repeat_fault(&self, role: &str, has_role: fn(&Word) -> bool) -> Option<String> {
        let head = self
            .sentence
            .head_word(self.number)
            .filter(|_| has_role(self.word))?;
        let first = self.children[self.head()]
            .iter()
            .find(|&&sibling| has_role(self.sentence.word(sibling)))?;
        (*first != self.number).then(|| {
            format!(
                "\"{}\" already has the {role} \"{}\"",
                head.form,
                self.sentence.word(*first).form
            )
        })
    }

    fn oblique_fault(&self) -> Option<String> {
        let head = self
            .sentence
            .head_word(self.number)
            .filter(|_| self.word.relation() == "obl")?;
        let is_plain_nominal = among("NOUN PROPN PRON", &head.upos)
            && among(
                "nsubj obj iobj obl vocative dislocated expl nmod",
                head.relation(),
            )
            && !self.has_child(self.head(), "cop nsubj csubj");
        is_plain_nominal.then(|| {
            format!(
                "\"{}\" is no predicate, so this is nmod and not obl",
                head.form
            )
        })
    }

    fn leaf_fault(&self) -> Option<String> {
        let (head, relation) = (self.sentence.head_word(self.number)?, self.word.relation());
        let allowed = match head.relation() {
            "case" | "mark" | "clf" => "advmod obl goeswith fixed reparandum conj cc punct",
            "aux" | "cop" => "goeswith fixed reparandum conj cc punct",
            "det" if feats::has(&head.feats, "Poss=Yes") && among("appos acl nmod", relation) => {
                return None;
            }
            "det" => {
                "det case advmod obl clf goeswith fixed flat compound reparandum discourse parataxis conj cc punct"
            }
            "cc" => "goeswith fixed reparandum conj punct",
            "fixed" => "goeswith reparandum conj punct",
            "goeswith" => "",
            "punct" => "punct",
            _ => return None,
        };
        let is_negation = relation == "advmod"
            && among("PART ADV", &self.word.upos)
            && feats::has(&self.word.feats, "Polarity=Neg")
            && head.relation() != "punct";
        let fills_gap = relation == "punct" && self.tree.is_nonprojective(self.head());
        (!among(allowed, relation) && !is_negation && !fills_gap).then(|| {
            format!(
                "\"{}\" is {}, which takes no {relation}",
                head.form,
                head.relation()
            )
        })
    }

    fn goeswith_fault(&self) -> Option<String> {
        let head = self
            .sentence
            .head_word(self.number)
            .filter(|_| self.word.relation() == "goeswith")?;
        let before = self.sentence.word(
            self.number
                .checked_sub(1)
                .filter(|&before| before >= self.head())?,
        );
        let word = self.word;
        let fault = if self.number - 1 != self.head() && !before.same_arc(word) {
            "the parts of a split word must be next to each other"
        } else if !before.space_after() {
            "the parts of a split word must have a space between them"
        } else if !word.lemma.is_empty() || !word.feats.is_empty() || word.upos != "X" {
            "a later part of a split word has the tag X, and no lemma or features"
        } else if !word.deps.is_empty() && word.deps != format!("{}:{}", self.head(), word.deprel) {
            "a later part of a split word has no other enhanced arcs"
        } else if !feats::has(&head.feats, "Typo=Yes")
            && self
                .sentence
                .words
                .iter()
                .any(|word| !word.feats.is_empty())
        {
            "the first part of a split word needs Typo=Yes"
        } else {
            return None;
        };
        Some(fault.into())
    }

    fn punctuation_fault(&self) -> Option<String> {
        if self.word.relation() != "punct" {
            return None;
        }
        if self.tree.is_nonprojective(self.number) {
            return Some("punctuation must attach projectively".into());
        }
        // An arc over the mark is the mark's fault only if it does not also pass over the mark's head.
        let is_under = |node: usize, ends: (usize, usize)| {
            ends.0.min(ends.1) < node && node < ends.0.max(ends.1)
        };
        let crossed = self.tree.words().find(|&other| {
            self.tree.head(other).is_some_and(|head| {
                is_under(self.number, (head, other))
                    && !is_under(self.head(), (head, other))
                    && other != self.head()
                    && head != 0
                    && !self.tree.dominates(head, self.number)
            })
        })?;
        Some(format!(
            "this mark makes the arc of \"{}\" non-projective",
            self.sentence.word(crossed).form
        ))
    }
}
