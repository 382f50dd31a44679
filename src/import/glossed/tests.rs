use std::path::Path;

use proptest::prelude::*;

use crate::conll::{ReadOptions, Tier};
use crate::treebank::testing::seeded;
use crate::treebank::{Scheme, Sentence, validate};

const FLEX: &str = include_str!("../../../sample-data/turkish.flextext");
const ELAN: &str = include_str!("../../../tests/fixtures/inputs/owls.eaf");
const TOOLBOX: &str = "\\_sh v3.0 400 Text\r\n\r\n\\id Owls\r\n\\dt 2001\r\n\\ref owls.1\r\n\\ELANBegin 1.5\r\n\\ELANEnd 00:00:03.250\r\n\\ELANParticipant Ada\r\n\
\\tx ŋaŋa  tukuma       ho\r\n\\mb ŋaŋa  tuku     =ma\r\n\\ge owl     do, make =TOP\r\n\\ps n       v        =cl\r\n\r\n\\tx pi.\r\n\\mb pi\r\n\\ge PST\r\n\\ft The owl\r\nmade it.\r\n";
const LEIPZIG: &str = "(7) Ev-de=yim.\n    house-LOC=1SG\n    ‘I am at home.’\n\n(8) Kuş-lar uç-tu.\n    bird-PL fly-PST away\n    ‘The birds flew.’\n";

fn imported(
    text: &str,
    tiers: &[&str],
    splits_clitics: bool,
) -> Result<(Vec<Sentence>, String), String> {
    let tiers = tiers
        .iter()
        .map(|tier| Tier::parse(tier).unwrap())
        .collect();
    let options = ReadOptions {
        tiers,
        splits_clitics,
        ..ReadOptions::default()
    };
    let document = crate::import::read(text.as_bytes(), Path::new("a.txt"), &options)
        .map_err(|error| error.to_string())?;
    let sentences = document
        .blocks
        .iter()
        .filter_map(|block| document.dialect().read(block).ok());
    Ok((sentences.collect(), document.notes.join("\n")))
}

fn sentences(text: &str) -> Vec<Sentence> {
    imported(text, &[], false).unwrap().0
}

fn glossed(sentence: &Sentence) -> String {
    let words = sentence
        .words
        .iter()
        .map(|word| format!("{}/{}", word.form, word.gloss()));
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn flex_brings_morphs_tags_and_translations() {
    let first = &sentences(FLEX)[0];
    assert_eq!(
        (&*first.word(2).xpos, &*first.word(2).misc),
        ("n", "Gloss=apple|MGloss=apple-PL-ACC|MSeg=elma-lar-ı")
    );
    assert_eq!(
        (first.id(), first.meta("text")),
        (Some("a-1"), Some("Bahçıvan elmaları topladı."))
    );
    assert_eq!(
        first.meta("text_en"),
        Some("The gardener picked the apples.")
    );
}

#[test]
fn the_same_text_twice_gets_other_ids() {
    let (start, end) = (
        FLEX.find("<interlinear-text").unwrap(),
        FLEX.find("</document>").unwrap(),
    );
    let twice = sentences(&[&FLEX[..end], &FLEX[start..]].concat());
    assert_eq!((twice[0].id(), twice[5].id()), (Some("a-1"), Some("a-1~2")));
}

#[test]
fn toolbox_is_aligned_by_bytes_and_its_wrapped_lines_are_joined() {
    let (sentences, notes) = imported(TOOLBOX, &[], false).unwrap();
    assert_eq!(
        glossed(&sentences[0]),
        "ŋaŋa/owl tukuma/do,_make=TOP ho/ pi/PST ./"
    );
    let comments = ["sent_id", "text_en", "speaker_id", "sent_timecode"]
        .map(|key| sentences[0].meta(key).unwrap());
    assert_eq!(
        comments,
        ["a-owls.1", "The owl made it.", "Ada", "1500, 3250"]
    );
    assert!(
        notes.contains("glosses \\ge") && notes.contains("left out: \\dt"),
        "{notes}"
    );
}

#[test]
fn unusual_markers_are_guessed_and_can_be_named() {
    let text = "\\aa evde kuşlar\n\\bb ev-de kuş-lar\n\\cc house-LOC bird-PL\n\\dd Daheim sind die Vögel.\n";
    assert_eq!(
        glossed(&sentences(text)[0]),
        "evde/house-LOC kuşlar/bird-PL"
    );
    let (named, _) = imported(text, &["tags=cc", "translation:gsw=dd"], false).unwrap();
    assert_eq!(
        (&*named[0].word(1).xpos, named[0].meta("text_gsw")),
        ("house", Some("Daheim sind die Vögel."))
    );
    assert!(
        imported(text, &["glosses=zz"], false)
            .unwrap_err()
            .contains("no marker \\zz")
    );
}

#[test]
fn elan_goes_by_the_places_of_its_tiers_and_by_time() {
    let (sentences, notes) = imported(ELAN, &[], false).unwrap();
    assert_eq!(
        sentences.iter().map(glossed).collect::<Vec<_>>(),
        ["evet/", "kuşlar/bird-PL uçtu/fly-PST.3SG"]
    );
    let comments = ["speaker_id", "sent_timecode", "text_en", "sound_url"]
        .map(|key| sentences[1].meta(key).unwrap());
    assert_eq!(
        comments,
        ["Ada", "900, 2000", "The birds flew.", "owls.wav"]
    );
    assert_eq!(sentences[1].word(1).attribute("AlignBegin"), Some("900"));
    assert!(notes.contains("left out: tier hands"), "{notes}");
}

#[test]
fn lines_that_do_not_align_are_flagged_and_kept() {
    let (sentences, notes) = imported(LEIPZIG, &[], false).unwrap();
    assert_eq!(
        (glossed(&sentences[0]), sentences[0].import_flag()),
        ("Evdeyim/house-LOC=1SG ./".into(), None)
    );
    assert_eq!(glossed(&sentences[1]), "Kuşlar/ uçtu/ ./");
    assert_eq!(
        sentences[1].import_flag(),
        Some("2 words, but glosses for 3")
    );
    assert!(
        sentences[1].meta("source_glosses") == Some("bird-PL fly-PST away")
            && notes.contains("1 sentence is flagged")
    );
}

#[test]
fn lettered_parts_are_sentences_of_their_own_and_keep_their_judgements_and_sources() {
    let first = "a. Kuş-lar uç-tu.\n bird-PL fly-PST\n 'The birds flew.' (Ak 1990: 3)\n";
    let second = "b. *Kuş-u uç-tu.\n bird-ACC fly-PST\n 'The bird is in the air.'\n";
    for (start, gap) in [
        ("(2) ", ""),
        ("(2) ", "\n"),
        ("(2) Turkish\n", ""),
        ("(2)\n", "\n"),
    ] {
        let parts = sentences(&format!("{start}{first}{gap}{second}"));
        assert_eq!(
            Vec::from_iter(parts.iter().map(glossed)),
            [
                "Kuşlar/bird-PL uçtu/fly-PST ./",
                "Kuşu/bird-ACC uçtu/fly-PST ./"
            ]
        );
        assert_eq!(
            [parts[0].meta("text_en"), parts[0].meta("note")],
            [Some("The birds flew."), Some("Ak 1990: 3")]
        );
        assert_eq!(
            [parts[1].meta("text_en"), parts[1].meta("judgement")],
            [Some("The bird is in the air."), Some("*")]
        );
        assert_eq!(
            parts[1].meta("source"),
            start.contains("Turkish").then_some("Turkish")
        );
        assert!(parts[1].id().unwrap().ends_with("2b"));
    }
    let cited =
        &sentences("(1) Turkish (Ak 1990: 3)\nKuş-lar uç-tu.\nbird-PL fly-PST\n'Birds flew.'\n")[0];
    assert_eq!(
        (cited.meta("source"), cited.meta("text")),
        (Some("Turkish (Ak 1990: 3)"), Some("Kuşlar uçtu."))
    );
}

#[test]
fn lines_with_single_spaces_pair_off_and_second_glosses_are_no_tags() {
    let text = "\\tx o evler\n\\mb o ev -ler\n\\ge that house -PL\n\\gn ce maison -PL\n";
    let sentence = &sentences(text)[0];
    assert_eq!(glossed(sentence), "o/that evler/house-PL");
    assert_eq!(sentence.word(1).xpos, "");
}

#[test]
fn glosses_that_touch_are_parted_but_one_that_is_too_long_is_not() {
    for glosses in ["house-LOCbird", "house-LOC_X bird"] {
        let sentence = &sentences(&format!(
            "\\ref 1\n\\tx evde     kuş\n\\mb ev-de    kuş\n\\ge {glosses}\n"
        ))[0];
        assert_eq!(sentence.word(2).gloss(), "bird");
    }
}

#[test]
fn a_translation_may_be_tied_to_its_sentence_by_time_alone() {
    let tier = r#"<TIER TIER_ID="translation" LANG_REF="de"><ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="b1"
        TIME_SLOT_REF1="t0" TIME_SLOT_REF2="t1"><ANNOTATION_VALUE>ja</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></ANNOTATION></TIER>"#;
    let found = sentences(&ELAN.replace("</TIME_ORDER>", &format!("</TIME_ORDER>{tier}")));
    let translations = found.iter().map(|sentence| sentence.meta("text_de"));
    assert_eq!(Vec::from_iter(translations), [Some("ja"), None]);
}

#[test]
fn examples_need_neither_hyphens_nor_a_translation_for_each_part() {
    for (text, expected) in [
        (
            "wo mai le shu\n1SG buy PFV book\n'I bought books.'\n",
            &["wo/1SG mai/buy le/PFV shu/book"][..],
        ),
        (
            "(4) a. ev-ler\n house-PL\n b. s<um>ulat-an\n <AV>write-LOC\n 'wrote on'\n",
            &["evler/house-PL", "sumulatan/<AV>write-LOC"],
        ),
    ] {
        let (found, _) = imported(&format!("{text}\n{LEIPZIG}"), &[], false).unwrap();
        assert_eq!(
            Vec::from_iter(found.iter().map(glossed))[..expected.len()],
            *expected
        );
    }
    assert!(sentences("wo mai le\n1SG buy PFV\n'I bought it.'\n")[0].is_glossed());
    assert!(imported("Ada B-PER\nsaw O\nBo B-PER\n. O\n", &[], false).is_err());
}

#[test]
fn clitics_become_words_on_request() {
    let first = &imported(LEIPZIG, &[], true).unwrap().0[0];
    assert_eq!(glossed(first), "Evde/house-LOC yim/1SG ./");
    assert_eq!(
        (&*first.multiwords[0].columns.form, first.meta("text")),
        ("Evdeyim", Some("Evdeyim."))
    );
}

#[test]
fn verse_is_not_taken_for_glosses() {
    let verse = "The owl is up\nThe mouse is down\n'Good night' they say\n";
    assert!(!sentences(verse)[0].is_glossed());
}

#[test]
fn dangerous_xml_is_refused_with_its_line() {
    let entity = "<!DOCTYPE d [<!ENTITY x SYSTEM \"secret.txt\">]>\n<document><interlinear-text>&x;</interlinear-text></document>";
    let deep = format!("<document><interlinear-text>{}", "<a>".repeat(100_000));
    for (text, cause) in [
        (entity, "line 2: the entity &x;"),
        (&deep, "nested more than 64"),
        (
            &FLEX[..FLEX.find("<words>").unwrap()],
            "ends inside <phrase>",
        ),
    ] {
        let error = imported(text, &[], false).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn damaged_files_give_valid_sentences_or_an_error(kind in 0..4usize, seed: u64, splits_clitics: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut letters: Vec<char> = [FLEX, ELAN, TOOLBOX, LEIPZIG][kind].chars().collect();
        for _ in 0..3 {
            let at = random.usize(..letters.len());
            letters[at] = random.choice(['-', '=', ' ', '|', '\t', '\n', '.', '_', 'ŋ', '(']).unwrap();
        }
        let Ok((sentences, notes)) = imported(&String::from_iter(letters), &[], splits_clitics) else { return Ok(()) };
        for sentence in sentences.iter().filter(|_| notes.contains("--tier") || notes.contains("Leipzig")) {
            let faults = validate::problems(sentence, &Scheme::default());
            prop_assert!(faults.iter().all(|fault| fault.level > 1 && !fault.code.starts_with("text")), "{faults:?}");
            for word in sentence.words.iter().filter(|word| word.attribute("MGloss").is_some()) {
                let morphs = |name| word.attribute(name).map(|value| value.split(['-', '=']).count());
                prop_assert_eq!(morphs("MSeg"), morphs("MGloss"));
            }
        }
    }
}
