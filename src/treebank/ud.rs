//! The universal tags and relations of Universal Dependencies, version 2.

pub const TAGS: [(&str, &str); 17] = [
    ("NOUN", "common noun"),
    ("VERB", "content verb"),
    ("ADJ", "adjective"),
    ("ADV", "adverb"),
    ("PRON", "pronoun"),
    ("DET", "determiner"),
    ("ADP", "preposition or postposition"),
    ("AUX", "auxiliary or copula"),
    ("PROPN", "name"),
    ("CCONJ", "coordinator: and, or"),
    ("SCONJ", "subordinator: if, because"),
    ("NUM", "cardinal number"),
    ("PART", "particle"),
    ("PUNCT", "punctuation"),
    ("INTJ", "interjection"),
    ("SYM", "symbol"),
    ("X", "none of the others"),
];

pub const RELATIONS: [(&str, &str); 37] = [
    ("acl", "clause that describes a noun"),
    ("advcl", "clause giving when, why or if"),
    ("advmod", "adverb on a predicate or modifier"),
    ("amod", "adjective on a noun"),
    ("appos", "second name for the same thing"),
    ("aux", "helper for tense, mood or voice"),
    ("case", "adposition, under its noun"),
    ("cc", "and, or: under the next conjunct"),
    ("ccomp", "object clause with its own subject"),
    ("clf", "counting word that classes a noun"),
    ("compound", "part of a compound"),
    ("conj", "later conjunct, under the first"),
    ("cop", "linking verb, under the predicate"),
    ("csubj", "clause that acts as subject"),
    ("dep", "no better label can be found"),
    ("det", "article or other determiner"),
    ("discourse", "interjection, filler or emoticon"),
    ("dislocated", "phrase set outside the clause core"),
    ("expl", "pronoun that only fills a slot"),
    ("fixed", "rest of a frozen function phrase"),
    ("flat", "rest of a name or headless phrase"),
    ("goeswith", "rest of a wrongly split word"),
    ("iobj", "second object, often the receiver"),
    ("list", "later item of a bare list"),
    ("mark", "word that opens a subclause"),
    ("nmod", "noun phrase on another noun"),
    ("nsubj", "noun phrase as subject"),
    ("nummod", "number that counts a noun"),
    ("obj", "what the verb acts on"),
    ("obl", "noun phrase outside the verb's core"),
    ("orphan", "left behind by an omitted verb"),
    ("parataxis", "clause set beside another, unlinked"),
    ("punct", "punctuation mark"),
    ("reparandum", "false start, under its repair"),
    ("root", "top of the sentence"),
    ("vocative", "who is being spoken to"),
    ("xcomp", "complement that borrows its subject"),
];

/// A label without its subtype.
pub fn relation_of(label: &str) -> &str {
    label.split_once(':').map_or(label, |parts| parts.0)
}

pub fn is_tag(tag: &str) -> bool {
    TAGS.iter().any(|known| known.0 == tag)
}

/// Whether the label is a universal relation, with or without a subtype.
pub fn is_relation(label: &str) -> bool {
    RELATIONS
        .binary_search_by_key(&relation_of(label), |known| known.0)
        .is_ok()
}

/// The labels that give away UD's first version, Stanford's dependencies, spaCy's and SUD.
const OF_RELATIVES: &str = "dobj nsubjpass csubjpass auxpass mwe name neg remnant foreign \
    prep pobj pcomp nn num number poss possessive rcmod partmod infmod vmod tmod npadvmod acomp prt predet preconj quantmod \
    ROOT attr agent dative oprd relcl intj meta subj comp mod udep unk";

pub fn is_of_a_relative(label: &str) -> bool {
    label.contains('@')
        || OF_RELATIVES
            .split_whitespace()
            .any(|foreign| foreign == relation_of(label))
}

pub fn is_of_version_2_alone(label: &str) -> bool {
    ["obj", "obl", "fixed", "clf"].contains(&relation_of(label)) || label.ends_with(":pass")
}

/// The relations, commonest first as they are in most languages.
const BY_COMMONNESS: &str = "punct case nsubj obj det obl nmod amod advmod conj root mark cc aux cop advcl acl xcomp ccomp \
    compound flat nummod appos parataxis fixed iobj expl csubj discourse dep vocative clf list orphan dislocated goeswith reparandum";

/// The place of a tag or a label among the others of its kind. Subtypes come after all plain labels.
pub fn commonness(value: &str) -> Option<usize> {
    let of_relation = BY_COMMONNESS
        .split_whitespace()
        .position(|known| known == relation_of(value));
    let of_label = of_relation.map(|place| {
        place
            + if value.contains(':') {
                RELATIONS.len()
            } else {
                0
            }
    });
    TAGS.iter().position(|&(tag, _)| tag == value).or(of_label)
}

/// A few words on a tag or a relation.
pub fn explain(name: &str) -> Option<&'static str> {
    RELATIONS
        .iter()
        .chain(&TAGS)
        .find(|known| known.0 == relation_of(name))
        .map(|known| known.1)
}
