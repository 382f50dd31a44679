//! The features of an arc seen within a whole tree: its children, siblings and grandparent, and their labels.

use self::Fact::*;
use super::tokens::Atom::{self, *};
use super::tokens::{Tokens, distance_bin};
use crate::learn::{
    Conjunction, Features, TemplateSet, conjoin, conjunction, mix, named_templates,
};
use crate::parser::prior::{Marks, Relation};

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// Few features and no labels of other words: enough for a first guess at every label.
    Sketch,
    Full,
}

#[derive(Clone, Copy)]
enum Fact {
    /// Of the dependent, and of the words beside it.
    Own(Atom),
    BeforeOwn(Atom),
    AfterOwn(Atom),
    Head(Atom),
    BeforeHead(Atom),
    AfterHead(Atom),
    /// Of the first word of the dependent's phrase, and of the words around that phrase.
    PhraseStart(Atom),
    BeforePhrase(Atom),
    AfterPhrase(Atom),
    /// Whether the dependent comes first, comes last or is the root.
    Side,
    /// The side with the length.
    Reach,
    BothTags,
    /// Both classes, with the side.
    Classes,
    /// The prior's label.
    Guess,
    /// The kinds of function word under the dependent in this tree, and the lemma of its adposition.
    OwnMarks,
    OwnMarker,
    HeadMarks,
    HeadLabel,
    /// The class of the head's head, and its side.
    Grandparent,
    /// The labels of the nearest siblings towards the head and away from it.
    InnerSibling,
    OuterSibling,
    /// Whether both words have the same refined tag, and the same marker, as conjuncts tend to.
    Likeness,
    Crossings,
    /// Whether the tree has this arc the other way round.
    IsReversed,
    PhraseLength,
    /// The distance from the head to the near end of the dependent's phrase.
    PhraseDistance,
}

const SKETCH: &[Conjunction<Fact>] = &[
    conjunction(100, &[Own(Tag)]),
    conjunction(101, &[Own(Refined)]),
    conjunction(102, &[Own(Lemma), Own(Tag)]),
    conjunction(103, &[Guess]),
    conjunction(104, &[Guess, Side, Own(Class)]),
    conjunction(105, &[BothTags, Side]),
    conjunction(106, &[Classes]),
    conjunction(107, &[Classes, Reach]),
    conjunction(108, &[Own(Refined), Head(Tag), Side]),
    conjunction(109, &[Classes, OwnMarks]),
    conjunction(110, &[Classes, OwnMarker]),
    conjunction(111, &[Own(Case), Head(Class), OwnMarks]),
    conjunction(112, &[Own(FineTag), Side]),
    conjunction(113, &[Head(Refined), Own(Class), Side]),
];

const FULL: &[Conjunction<Fact>] = &[
    // The dependent's spelling.
    conjunction(130, &[Side]),
    conjunction(131, &[Own(Form)]),
    conjunction(132, &[Own(Suffix), Own(Tag)]),
    conjunction(133, &[Own(Prefix), Own(Tag)]),
    conjunction(134, &[Own(Feats)]),
    // What this head takes.
    conjunction(135, &[Head(Lemma), Own(Class), Side]),
    conjunction(136, &[Head(Lemma), Own(Case), OwnMarker]),
    conjunction(137, &[Head(Lemma), Own(Lemma)]),
    conjunction(138, &[Head(Suffix), Head(Tag), Own(Class)]),
    conjunction(139, &[Own(Lemma), Head(Class), Side]),
    conjunction(140, &[Own(Refined), Head(Refined)]),
    conjunction(141, &[Head(FineTag), Own(Class), Side]),
    // The neighbours.
    conjunction(142, &[Classes, BeforeOwn(Class)]),
    conjunction(143, &[Classes, AfterOwn(Class)]),
    conjunction(144, &[Classes, BeforeHead(Class)]),
    conjunction(145, &[Classes, AfterHead(Class)]),
    conjunction(146, &[Own(Class), BeforeOwn(Refined)]),
    conjunction(147, &[Own(Class), AfterOwn(Refined)]),
    // The rest of the tree.
    conjunction(148, &[Classes, InnerSibling]),
    conjunction(149, &[Classes, OuterSibling]),
    conjunction(150, &[Own(Class), Side, InnerSibling, OuterSibling]),
    conjunction(151, &[Classes, HeadLabel]),
    conjunction(152, &[Own(Refined), Side, HeadLabel]),
    conjunction(153, &[Classes, Grandparent]),
    conjunction(154, &[Classes, OwnMarker, HeadLabel]),
    conjunction(155, &[Classes, OwnMarks, HeadMarks]),
    conjunction(156, &[BothTags, OwnMarks, Likeness]),
    conjunction(157, &[Crossings]),
    conjunction(158, &[Crossings, Own(Class)]),
    conjunction(159, &[IsReversed, Classes]),
    // The dependent's phrase.
    conjunction(160, &[Classes, PhraseStart(Refined)]),
    conjunction(161, &[Classes, BeforePhrase(Refined)]),
    conjunction(162, &[Classes, AfterPhrase(Refined)]),
    conjunction(163, &[Own(Class), Side, PhraseLength]),
    conjunction(164, &[Classes, PhraseDistance]),
];

named_templates! { NAMED:
    /// For labelling siblings as a sequence.
    PREVIOUS_LABEL = 1,
    PREVIOUS_LABEL_AND_CLASSES = 2,
    /// The rest give a feature for each child, sibling or item of FEATS.
    CHILD_TAG = 120,
    CHILD_LABEL = 200,
    SIBLING_LABEL = 201,
    SIBLING_LABEL_AND_ORDER = 202,
    CHILDLESS_SIBLING = 203,
    OWN_FEAT = 204,
    AGREEMENT = 205,
    HEAD_FEAT = 206,
}

pub fn all_templates() -> TemplateSet {
    let conjunctions = SKETCH.iter().chain(FULL).map(|template| template.number);
    conjunctions.chain(NAMED.iter().copied()).collect()
}

/// Bounds the work in a flat tree, such as a long list.
const MOST_SIBLINGS: usize = 12;
const NO_SIBLING: u32 = 1;

/// A tree around the arcs being judged. They need not be its own.
pub struct Context<'a> {
    pub tokens: &'a Tokens,
    templates: &'a TemplateSet,
    heads: &'a [usize],
    /// A hash of each node's label, or 0 while there is none.
    labels: Vec<u32>,
    children: Vec<Vec<usize>>,
    marks: Vec<Marks>,
}

impl<'a> Context<'a> {
    pub fn new(tokens: &'a Tokens, heads: &'a [usize], templates: &'a TemplateSet) -> Self {
        let mut children = vec![Vec::new(); heads.len()];
        for (word, &head) in heads.iter().enumerate().skip(1) {
            children[head].push(word);
        }
        let marks = tokens.prior.marks_in(heads);
        Self {
            tokens,
            templates,
            heads,
            labels: vec![0; heads.len()],
            children,
            marks,
        }
    }

    pub fn set_label(&mut self, word: usize, label: usize) {
        self.labels[word] = mix(label as u32, 1);
    }

    /// The features, and the label that the prior would give.
    pub fn features(&self, dependent: usize, head: usize, detail: Detail) -> (Vec<u32>, Relation) {
        let arc = ArcInTree::new(self, dependent, head, detail);
        let mut features = Features::new(self.templates);
        features.add_conjunctions(SKETCH, |fact| arc.value_of(fact));
        let class = self.tokens.nodes[dependent][Class];
        for child in arc.children() {
            features.add(CHILD_TAG, &[mix(self.tokens.nodes[child][Refined], class)]);
        }
        if detail == Detail::Full {
            features.add_conjunctions(FULL, |fact| arc.value_of(fact));
            arc.add_relatives(&mut features);
            arc.add_feats(&mut features);
        }
        (features.hashes, arc.guess)
    }

    fn marker(&self, node: usize) -> u32 {
        self.tokens.lemma_of(self.marks[node].marker())
    }

    /// The first and the last word of a phrase, by following the outermost children.
    fn phrase(&self, top: usize) -> (usize, usize) {
        let mut first = top;
        while let Some(&child) = self.children[first].first().filter(|&&child| child < first) {
            first = child;
        }
        let mut last = top;
        while let Some(&child) = self.children[last].last().filter(|&&child| child > last) {
            last = child;
        }
        (first, last)
    }
}

/// The features of a label given that of the sibling before it.
pub fn sequence_features(
    tokens: &Tokens,
    templates: &TemplateSet,
    (dependent, head): (usize, usize),
    previous: Option<usize>,
) -> Vec<u32> {
    let previous = previous.map_or(0, |label| label as u32 + 1);
    let (word, above) = (&tokens.nodes[dependent], &tokens.nodes[head]);
    let mut features = Features::new(templates);
    features.add(PREVIOUS_LABEL, &[previous]);
    features.add(
        PREVIOUS_LABEL_AND_CLASSES,
        &[
            previous,
            word[Class],
            above[Class],
            u32::from(dependent < head),
        ],
    );
    features.hashes
}

/// One arc, with the facts that several templates use or that take a search.
struct ArcInTree<'a> {
    context: &'a Context<'a>,
    dependent: usize,
    head: usize,
    side: u32,
    classes: u32,
    guess: Relation,
    /// Only for full detail.
    surroundings: Surroundings,
}

#[derive(Default)]
struct Surroundings {
    phrase_start: usize,
    phrase_end: usize,
    inner_sibling: u32,
    outer_sibling: u32,
    crossings: u32,
}

impl<'a> ArcInTree<'a> {
    fn new(context: &'a Context, dependent: usize, head: usize, detail: Detail) -> Self {
        let tokens = context.tokens;
        let side = if head == 0 {
            2
        } else {
            u32::from(dependent < head)
        };
        let classes = conjoin(
            side,
            &[tokens.nodes[dependent][Class], tokens.nodes[head][Class]],
        );
        let guess = tokens
            .prior
            .guess_with(dependent, head, &context.marks)
            .label;
        let mut arc = Self {
            context,
            dependent,
            head,
            side,
            classes,
            guess,
            surroundings: Surroundings::default(),
        };
        if detail == Detail::Full {
            let (phrase_start, phrase_end) = context.phrase(dependent);
            arc.surroundings = Surroundings {
                phrase_start,
                phrase_end,
                inner_sibling: arc.nearest_label(|sibling| arc.spans(sibling)),
                outer_sibling: arc.nearest_label(|sibling| arc.lies_beyond(sibling)),
                crossings: arc.crossings(),
            };
        }
        arc
    }

    fn children(&self) -> impl Iterator<Item = usize> {
        let children = self.context.children[self.dependent].iter().copied();
        children.filter(|&child| child != self.head)
    }

    fn siblings(&self) -> impl Iterator<Item = usize> {
        let children = self.context.children[self.head].iter().copied();
        children.filter(|&sibling| sibling != self.dependent)
    }

    fn spans(&self, node: usize) -> bool {
        self.head.min(self.dependent) < node && node < self.head.max(self.dependent)
    }

    /// Whether a word is on the dependent's side of the head, and further out.
    fn lies_beyond(&self, word: usize) -> bool {
        !self.spans(word) && (word < self.head) == (self.dependent < self.head)
    }

    fn nearest_label(&self, is_wanted: impl Fn(usize) -> bool) -> u32 {
        let wanted = self.siblings().filter(|&sibling| is_wanted(sibling));
        let nearest = wanted.min_by_key(|sibling| sibling.abs_diff(self.dependent));
        nearest.map_or(NO_SIBLING, |sibling| self.context.labels[sibling])
    }

    /// Whether the arc crosses none, one or more of the tree's arcs.
    fn crossings(&self) -> u32 {
        if self.head == 0 {
            return 0;
        }
        let is_an_end = |node: usize| node == self.dependent || node == self.head;
        let mut crossings = 0;
        for (word, &head) in self.context.heads.iter().enumerate().skip(1) {
            crossings += u32::from(
                !is_an_end(word) && !is_an_end(head) && self.spans(word) != self.spans(head),
            );
        }
        crossings.min(2)
    }

    #[inline]
    fn value_of(&self, fact: Fact) -> u32 {
        let Self {
            context,
            dependent,
            head,
            ..
        } = *self;
        let Surroundings {
            phrase_start,
            phrase_end,
            ..
        } = self.surroundings;
        let tokens = context.tokens;
        let (word, above) = (&tokens.nodes[dependent], &tokens.nodes[head]);
        match fact {
            Own(atom) => word[atom],
            BeforeOwn(atom) => tokens.near(dependent, -1, atom),
            AfterOwn(atom) => tokens.near(dependent, 1, atom),
            Head(atom) => above[atom],
            BeforeHead(atom) => tokens.near(head, -1, atom),
            AfterHead(atom) => tokens.near(head, 1, atom),
            PhraseStart(atom) => tokens.near(phrase_start, 0, atom),
            BeforePhrase(atom) => tokens.near(phrase_start, -1, atom),
            AfterPhrase(atom) => tokens.near(phrase_end, 1, atom),
            Side => self.side,
            Reach => mix(self.side, distance_bin(dependent, head)),
            BothTags => mix(word[Tag], above[Tag]),
            Classes => self.classes,
            Guess => self.guess as u32,
            OwnMarks => context.marks[dependent].summary(),
            OwnMarker => context.marker(dependent),
            HeadMarks => context.marks[head].summary(),
            HeadLabel => context.labels[head],
            Grandparent if head == 0 => 0,
            Grandparent => {
                let grandparent = context.heads[head];
                mix(
                    tokens.nodes[grandparent][Class],
                    u32::from(head < grandparent),
                )
            }
            InnerSibling => self.surroundings.inner_sibling,
            OuterSibling => self.surroundings.outer_sibling,
            Likeness => {
                let same_marker = context.marker(dependent) == context.marker(head);
                u32::from(word[Refined] == above[Refined]) + 2 * u32::from(same_marker)
            }
            Crossings => self.surroundings.crossings,
            IsReversed => u32::from(context.heads[head] == dependent),
            PhraseLength => distance_bin(phrase_start, phrase_end + 1),
            PhraseDistance if dependent < head => distance_bin(head, phrase_end),
            PhraseDistance => distance_bin(head, phrase_start),
        }
    }

    fn add_relatives(&self, features: &mut Features) {
        let Context {
            tokens,
            labels,
            children,
            ..
        } = self.context;
        let class = tokens.nodes[self.dependent][Class];
        for child in self.children() {
            features.add(
                CHILD_LABEL,
                &[labels[child], class, tokens.nodes[self.head][Class]],
            );
        }
        let siblings = self
            .siblings()
            .filter(|&sibling| !tokens.nodes[sibling].is_punctuation);
        for sibling in siblings.take(MOST_SIBLINGS) {
            let is_earlier = u32::from(sibling < self.dependent);
            features.add(SIBLING_LABEL, &[labels[sibling], class]);
            features.add(
                SIBLING_LABEL_AND_ORDER,
                &[labels[sibling], self.classes, is_earlier],
            );
            if children[sibling].is_empty() {
                features.add(
                    CHILDLESS_SIBLING,
                    &[tokens.nodes[sibling][Refined], class, self.side],
                );
            }
        }
    }

    fn add_feats(&self, features: &mut Features) {
        let nodes = &self.context.tokens.nodes;
        let (word, above) = (&nodes[self.dependent], &nodes[self.head]);
        for &feat in &word.feats {
            features.add(OWN_FEAT, &[feat.item, word[Class]]);
            if let Some(agrees) = above.agrees_in(feat) {
                features.add(
                    AGREEMENT,
                    &[feat.name, u32::from(agrees), word[Class], above[Class]],
                );
            }
        }
        for feat in &above.feats {
            features.add(HEAD_FEAT, &[feat.item, word[Class]]);
        }
    }
}
