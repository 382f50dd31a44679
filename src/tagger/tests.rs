use super::*;
use crate::learn::{Progress, Schedule};
use crate::treebank::{ColumnSet, Sentence, Word};

/// A word is `form/lemma/tag/feats`, and all but the form are optional.
fn sentence(words: &str) -> Sentence {
    let word = |text: &str| {
        let mut parts = text.split('/').chain(std::iter::repeat(""));
        let [form, lemma, tag, feats] = std::array::from_fn(|_| parts.next().unwrap());
        Word {
            lemma: lemma.into(),
            upos: tag.into(),
            feats: feats.into(),
            ..Word::new(form)
        }
    };
    Sentence {
        words: words.split_whitespace().map(word).collect(),
        ..Sentence::default()
    }
}

fn taught(sentences: &[Sentence]) -> Tagger {
    let mut tagger = Tagger::default();
    sentences.iter().for_each(|sentence| tagger.count(sentence));
    let schedule = Schedule {
        examples: sentences.len(),
        seed: 1,
        progress: &Progress::default(),
    };
    tagger
        .first_pass
        .train(&Vec::from_iter(sentences), &tagger.vocabulary, schedule)
        .unwrap();
    tagger
}

fn requests(sentence: &Sentence) -> Vec<WordRequest> {
    vec![
        WordRequest {
            wanted: ColumnSet::TAGGING,
            leaning: None
        };
        sentence.len()
    ]
}

fn tagged(tagger: &Tagger, mut sentence: Sentence) -> Vec<String> {
    let requests = requests(&sentence);
    tagger.fill(&mut sentence, &requests, true, None);
    sentence
        .words
        .iter()
        .map(|word| format!("{}/{}/{}", word.lemma, word.upos, word.feats))
        .collect()
}

/// Nouns of an invented language, with `-i` for the plural and then `-m` for the dative.
fn noun(stem: &str, is_plural: bool, is_dative: bool) -> String {
    let (i, number) = if is_plural {
        ("i", "Plur")
    } else {
        ("", "Sing")
    };
    let (m, case) = if is_dative {
        ("am", "Dat")
    } else {
        ("", "Nom")
    };
    format!("{stem}{i}{m}/{stem}/NOUN/Case={case}|Number={number}")
}

const STEMS: [&str; 8] = [
    "bolk", "tarv", "menk", "sulv", "pirk", "dorv", "lask", "hunv",
];

#[test]
fn a_bundle_that_was_never_seen_is_on_offer_and_rises_with_each_typed_value() {
    let forms = |stem: &&str| {
        [
            noun(stem, false, false),
            noun(stem, true, false),
            noun(stem, false, true),
        ]
    };
    let tagger = taught(
        &STEMS
            .iter()
            .flat_map(forms)
            .map(|word| sentence(&word))
            .collect::<Vec<_>>(),
    );
    let new = sentence("bolkiam");
    let lattice = tagger.lattice(&new, &requests(&new), None);
    let listed = |typed: &[&str]| -> Vec<String> {
        let need = |item: &&str| vec![Value::Feature((*item).into())];
        let wish = Wish {
            needs: typed.iter().map(need).collect(),
            ..Wish::default()
        };
        let analyses = tagger.analyses(&lattice, 1, &wish, None);
        analyses
            .iter()
            .map(|analysis| analysis.feats.to_string())
            .collect()
    };
    let unseen = "Case=Dat|Number=Plur".to_string();
    assert!(listed(&[])[..4].contains(&unseen));
    assert!(listed(&["Number=Plur"])[..2].contains(&unseen));
    assert_eq!(listed(&["Number=Plur", "Case=Dat"])[0], unseen);
}

#[test]
fn a_word_agrees_with_the_one_after_it() {
    let phrase = |(stem, is_plural): (&str, bool)| {
        let number = if is_plural { "Plur" } else { "Sing" };
        sentence(&format!(
            "se/se/DET/Number={number} {}",
            noun(stem, is_plural, false)
        ))
    };
    let tagger = taught(
        &STEMS
            .into_iter()
            .flat_map(|stem| [(stem, false), (stem, true)])
            .map(phrase)
            .collect::<Vec<_>>(),
    );
    for number in ["Sing", "Plur"] {
        let words = tagged(
            &tagger,
            sentence(&format!("se zo/zo/NOUN/Case=Nom|Number={number}")),
        );
        assert_eq!(words[0], format!("se/DET/Number={number}"));
    }
}

#[test]
fn a_given_arc_revises_the_tag() {
    let with_arcs = |words: &str, label: &str| {
        let mut sentence = sentence(words);
        sentence.set_arc(1, Some(2), label);
        sentence.set_arc(2, Some(0), "root");
        sentence
    };
    let pair = |stem: &str| {
        [
            with_arcs(&format!("{stem}/{stem}/NOUN go/go/VERB"), "nsubj"),
            with_arcs(&format!("{stem}/{stem}/ADV go/go/VERB"), "advmod"),
        ]
    };
    let tagger = taught(&STEMS.into_iter().flat_map(pair).collect::<Vec<_>>());
    assert_eq!(
        ["nsubj", "advmod"].map(|label| tagged(&tagger, with_arcs("wem go", label)).remove(0)),
        ["wem/NOUN/", "wem/ADV/"]
    );
}

#[test]
fn a_lemma_is_found_among_the_texts_own_words_and_gets_the_treebanks_seam() {
    let mut tagger = taught(
        &[
            "baked/bake/VERB",
            "walked/walk/VERB",
            "sunhat/sun#hat/NOUN",
            "raincoat/rain#coat/NOUN",
        ]
        .map(sentence),
    );
    tagger.vocabulary.observe(&sentence("glide melt"));
    let lemma = |words: &str| tagger.lemmas(&sentence(words), 1).remove(0).0;
    assert_eq!(
        ["glided//VERB", "melted//VERB", "rainhat//NOUN"].map(lemma),
        ["glide", "melt", "rain#hat"]
    );
}

#[test]
fn a_fix_reaches_the_other_uses_of_its_form_and_nothing_is_invented() {
    let tagger = taught(&["dogs//NOUN bark//VERB", "owls//NOUN hoot//VERB"].map(sentence));
    assert_eq!(
        tagged(&tagger, sentence("dogs bark dogs")),
        ["/NOUN/", "/VERB/", "/NOUN/"]
    );
    assert_eq!(
        tagged(&tagger, sentence("dogs bark dogs//VERB")),
        ["/VERB/"; 3]
    );
}

#[test]
fn first_sentences_that_are_mostly_punctuation_still_teach_lemmas_and_make_no_word_a_mark() {
    let marks = ["././PUNCT", "?/?/PUNCT", "!/!/PUNCT"].map(sentence);
    let tagger = taught(&[&marks[..], &[sentence("kim/kim/PRON ././PUNCT")]].concat());
    assert_eq!(
        tagged(&tagger, sentence("evet .")),
        ["evet/PRON/", "./PUNCT/"]
    );
}

#[test]
fn the_lemmas_of_an_auxiliary_start_with_those_that_its_language_lists() {
    use crate::treebank::language::{Language, Languages};
    let language = Language {
        auxiliaries: Some(["be".into(), "do".into()].into()),
        ..Language::default()
    };
    let tagger = Tagger {
        languages: Some(
            Languages {
                main: language,
                ..Languages::default()
            }
            .into(),
        ),
        ..Tagger::default()
    };
    let lemmas = tagger.lemmas(&sentence("did//AUX"), 1);
    assert_eq!(
        Vec::from_iter(lemmas.iter().take(3).map(|(lemma, _)| lemma)),
        ["do", "be", "did"]
    );
}
