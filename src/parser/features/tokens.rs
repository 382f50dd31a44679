//! A sentence as hashed atoms, with all the work that can be done once for each word.

use super::{conjoin, hash, mix, prefix, suffix};
use crate::parser::prior::{Kind, Prior, WordOrder};
use crate::treebank::{Sentence, Word, feats};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Atom {
    Form,
    Lemma,
    Suffix,
    Prefix,
    Tag,
    FineTag,
    /// The tag with the lemma of a function word, or with the case and verb form of any other.
    Refined,
    /// The tag, with all nominals as one.
    Class,
    Feats,
    Case,
    /// The lemma of the adposition or subordinator that seems to mark the word.
    Marker,
    /// The word's class with the kinds of function word that seem to belong to it.
    Role,
}

const ATOMS: usize = Atom::Role as usize + 1;

#[derive(Clone, Default)]
pub struct Token {
    /// In lower case.
    pub form: crate::treebank::Text,
    pub atoms: [u32; ATOMS],
    /// Each feature's name, and its name with its value.
    pub morphology: Vec<(u32, u32)>,
    pub is_punctuation: bool,
    pub is_verbal: bool,
}

impl Token {
    fn new(word: &Word, kind: Kind) -> Self {
        let form = word.form.to_lowercase();
        let lemma = if word.lemma.is_empty() {
            hash(&form)
        } else {
            hash(&word.lemma.to_lowercase())
        };
        let (tag, fine_tag) = (hash(&word.upos), hash(&word.xpos));
        let mut morphology = Vec::new();
        let (mut case, mut category) = (0, 0);
        for item in feats::descriptive(&word.feats) {
            let name = feats::name(item);
            morphology.push((hash(name), hash(item)));
            if name.eq_ignore_ascii_case("case") {
                case = hash(item);
            } else if ["VerbForm", "PronType", "Poss"].contains(&name) {
                category = mix(category, hash(item));
            }
        }
        let all_feats = morphology
            .iter()
            .fold(tag, |so_far, item| mix(so_far, item.1));
        let is_punctuation = kind == Kind::Punctuation
            || (kind == Kind::Unknown && !form.contains(char::is_alphanumeric));
        let refined = match kind {
            _ if kind.is_function_word() || is_punctuation => mix(tag, lemma),
            // In an unknown tag set, short words are the best guess at function words.
            Kind::Unknown if form.chars().count() <= 3 => mix(tag, lemma),
            Kind::Unknown => all_feats,
            _ => conjoin(tag, &[case, category]),
        };
        let class = if kind.is_nominal() { 1 } else { tag };
        let fine_tag = if word.xpos.is_empty() {
            all_feats
        } else {
            fine_tag
        };
        let (suffix, prefix) = (
            hash(suffix(
                &form,
                if form.len() > 2 * form.chars().count() {
                    1
                } else {
                    3
                },
            )),
            hash(prefix(&form, 1)),
        );
        let prefix = mix(prefix, u32::from(word.form.starts_with(char::is_uppercase)));
        let atoms = [
            hash(&form),
            lemma,
            suffix,
            prefix,
            tag,
            fine_tag,
            refined,
            class,
            all_feats,
            case,
            0,
            class,
        ];
        let is_verbal = match kind {
            Kind::Unknown => word.upos.starts_with(['V', 'v']),
            _ => matches!(kind, Kind::Verb | Kind::Auxiliary),
        };
        Self {
            form,
            atoms,
            morphology,
            is_punctuation,
            is_verbal,
        }
    }
}

impl std::ops::Index<Atom> for Token {
    type Output = u32;

    fn index(&self, atom: Atom) -> &u32 {
        &self.atoms[atom as usize]
    }
}

/// Node 0 is the root.
pub struct Tokens {
    pub nodes: Vec<Token>,
    pub prior: Prior,
}

impl Tokens {
    /// The prior speaks only if `is_ud`.
    pub fn new(sentence: &Sentence, order: WordOrder, is_ud: bool) -> Self {
        let prior = Prior::new(sentence, order, is_ud);
        let root = Token {
            atoms: [2; ATOMS],
            ..Token::default()
        };
        let words = sentence
            .numbered()
            .map(|(number, word)| Token::new(word, prior.kind(number)));
        let mut nodes: Vec<Token> = std::iter::once(root).chain(words).collect();
        for node in 1..nodes.len() {
            let marks = prior.marks[node];
            nodes[node].atoms[Atom::Marker as usize] = marks
                .marker()
                .map_or(0, |marker| nodes[marker][Atom::Lemma]);
            nodes[node].atoms[Atom::Role as usize] = mix(nodes[node][Atom::Class], marks.summary());
        }
        Self { nodes, prior }
    }

    /// The number of nodes, with the root.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// An atom of the node `offset` places from `node`, or a constant beyond the ends of the sentence.
    #[inline]
    pub fn near(&self, node: usize, offset: isize, atom: Atom) -> u32 {
        self.nodes
            .get(node.wrapping_add_signed(offset))
            .map_or(3, |token| token[atom])
    }

    /// For each feature of the dependent: its name, its name and value, and whether the head agrees, if it has one.
    #[inline]
    pub fn agreement(
        &self,
        dependent: usize,
        head: usize,
    ) -> impl Iterator<Item = (u32, u32, Option<bool>)> {
        let theirs = &self.nodes[head].morphology;
        let compare = |&(name, item): &(u32, u32)| {
            (
                name,
                item,
                theirs
                    .iter()
                    .find(|own| own.0 == name)
                    .map(|own| own.1 == item),
            )
        };
        self.nodes[dependent].morphology.iter().map(compare)
    }
}
