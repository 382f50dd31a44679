//! A sentence as hashed atoms, with all the work that can be done once for each word.

use crate::learn::{conjoin, hash, mix, prefix, suffix};
use crate::parser::prior::{Kind, Prior, WordOrder};
use crate::treebank::{Sentence, Text, Word, feats};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Atom {
    Form,
    Lemma,
    Suffix,
    /// The first letter, and whether it is a capital.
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

/// Small numbers stand for what has no text to hash.
const ABSENT: u32 = 0;
const NOMINAL: u32 = 1;
const ROOT: u32 = 2;
const OUTSIDE: u32 = 3;

/// 0 to 5, coarser with distance.
#[inline]
pub fn distance_bin(from: usize, to: usize) -> u32 {
    [0, 0, 1, 2, 3, 3, 4, 4, 4, 4, 4, 5][from.abs_diff(to).min(11)]
}

/// One of a word's FEATS, hashed.
#[derive(Clone, Copy)]
pub struct Feat {
    pub name: u32,
    /// The name with its value.
    pub item: u32,
}

#[derive(Clone, Default)]
pub struct Token {
    /// In lower case.
    pub form: Text,
    atoms: [u32; ATOMS],
    pub feats: Vec<Feat>,
    pub is_punctuation: bool,
    pub is_verbal: bool,
}

impl Token {
    fn new(word: &Word, kind: Kind) -> Self {
        let form = word.form.to_lowercase();
        let letters = form.chars().count();
        let lemma = if word.lemma.is_empty() {
            hash(&form)
        } else {
            hash(&word.lemma.to_lowercase())
        };
        let tag = hash(&word.upos);

        let mut feats = Vec::new();
        let mut all_feats = tag;
        let mut case = ABSENT;
        let mut category = ABSENT;
        for text in feats::descriptive(&word.feats) {
            let name = feats::name(text);
            let item = hash(text);
            feats.push(Feat {
                name: hash(name),
                item,
            });
            all_feats = mix(all_feats, item);
            if name.eq_ignore_ascii_case("case") {
                case = item;
            } else if ["VerbForm", "PronType", "Poss"].contains(&name) {
                category = mix(category, item);
            }
        }

        let (is_punctuation, is_verbal) = match kind {
            Kind::Unknown => (
                !form.contains(char::is_alphanumeric),
                word.upos.starts_with(['V', 'v']),
            ),
            _ => (
                kind == Kind::Punctuation,
                matches!(kind, Kind::Verb | Kind::Auxiliary),
            ),
        };
        let refined = match kind {
            _ if kind.is_function_word() || is_punctuation => mix(tag, lemma),
            // In an unknown tag set, short words are the best guess at function words.
            Kind::Unknown if letters <= 3 => mix(tag, lemma),
            Kind::Unknown => all_feats,
            _ => conjoin(tag, &[case, category]),
        };
        // Scripts of three bytes a character mostly write a syllable or a morpheme with each.
        let suffix_length = if form.len() > 2 * letters { 1 } else { 3 };
        let is_capitalised = word.form.starts_with(char::is_uppercase);

        let mut token = Self {
            feats,
            is_punctuation,
            is_verbal,
            ..Self::default()
        };
        token[Atom::Form] = hash(&form);
        token[Atom::Lemma] = lemma;
        token[Atom::Suffix] = hash(suffix(&form, suffix_length));
        token[Atom::Prefix] = mix(hash(prefix(&form, 1)), u32::from(is_capitalised));
        token[Atom::Tag] = tag;
        token[Atom::FineTag] = if word.xpos.is_empty() {
            all_feats
        } else {
            hash(&word.xpos)
        };
        token[Atom::Refined] = refined;
        token[Atom::Class] = if kind.is_nominal() { NOMINAL } else { tag };
        token[Atom::Feats] = all_feats;
        token[Atom::Case] = case;
        token.form = form;
        token
    }

    /// Whether this word has the same value for a feature, if it has the feature at all.
    #[inline]
    pub fn agrees_in(&self, feat: Feat) -> Option<bool> {
        let own = self.feats.iter().find(|own| own.name == feat.name)?;
        Some(own.item == feat.item)
    }
}

impl std::ops::Index<Atom> for Token {
    type Output = u32;

    fn index(&self, atom: Atom) -> &u32 {
        &self.atoms[atom as usize]
    }
}

impl std::ops::IndexMut<Atom> for Token {
    fn index_mut(&mut self, atom: Atom) -> &mut u32 {
        &mut self.atoms[atom as usize]
    }
}

/// Node 0 is the root.
pub struct Tokens {
    pub nodes: Vec<Token>,
    pub prior: Prior,
    /// If not, UD's labels are only proposed once the treebank has used them.
    pub is_ud_itself: bool,
}

impl Tokens {
    /// The prior's rules apply only if `is_ud`.
    pub fn new(sentence: &Sentence, order: WordOrder, is_ud: bool) -> Self {
        let prior = Prior::new(sentence, order, is_ud);
        let mut nodes = Vec::with_capacity(sentence.len() + 1);
        nodes.push(Token {
            atoms: [ROOT; ATOMS],
            ..Token::default()
        });
        nodes.extend(
            sentence
                .numbered()
                .map(|(number, word)| Token::new(word, prior.kind(number))),
        );
        let mut tokens = Self {
            nodes,
            prior,
            is_ud_itself: is_ud,
        };
        for node in 1..tokens.size() {
            let marks = tokens.prior.marks(node);
            tokens.nodes[node][Atom::Marker] = tokens.lemma_of(marks.marker());
            tokens.nodes[node][Atom::Role] = mix(tokens.nodes[node][Atom::Class], marks.summary());
        }
        tokens
    }

    /// The number of nodes, with the root.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn lemma_of(&self, node: Option<usize>) -> u32 {
        node.map_or(ABSENT, |node| self.nodes[node][Atom::Lemma])
    }

    /// An atom of the node `offset` places from `node`, or a constant beyond the ends of the sentence.
    #[inline]
    pub fn near(&self, node: usize, offset: isize, atom: Atom) -> u32 {
        let token = self.nodes.get(node.wrapping_add_signed(offset));
        token.map_or(OUTSIDE, |token| token[atom])
    }
}
