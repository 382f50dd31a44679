//! Other programs' layouts are read as what they are.

use std::path::Path;

use super::{Document, Error, ReadOptions};
use crate::treebank::{Column, Row};

fn tabbed(text: &str) -> String {
    let line = |line: &str| {
        if line.starts_with(['<', '`']) {
            line.into()
        } else {
            line.replace(' ', "\t")
        }
    };
    text.split('\n')
        .map(line)
        .collect::<Vec<String>>()
        .join("\n")
        + "\n"
}

fn read(text: &str, name: &str) -> Result<Document, Error> {
    crate::import::read(text.as_bytes(), Path::new(name), &ReadOptions::default())
}

/// `form/lemma/tag/head/label` for every word, with a bar after each sentence.
fn summary(document: &Document) -> String {
    let mut summary = String::new();
    for block in &document.blocks {
        for word in document.dialect().read(block).unwrap().words {
            let tag = word.upos.clone().max(word.xpos.clone());
            summary += &format!(
                "{}/{}/{tag}/{}/{} ",
                word.form,
                word.lemma,
                word.get(Column::Head),
                word.deprel
            );
        }
        summary.push('|');
    }
    summary
}

#[test]
fn the_columns_are_found_by_what_they_hold_and_a_new_label_changes_one_cell() {
    for layout in [
        "1 Owls owl N N Owls owl N 2 SBJ _ A0\n2 hunt hunt V V hunt hunt V 0 TOP hunt.01 _",
        "1 Owls owl N N Owls owl N 2 SBJ _\n2 hunt hunt V V hunt hunt V 0 TOP _",
        "1 Owls owl owl N N _ _ 2 2 SBJ x _ _ A0\n2 hunt hunt hunt V V _ _ 0 0 TOP x Y hunt.01 _",
        "1 Owls owl N O 2 SBJ\n2 hunt hunt V O 0 TOP",
        "1 Owls owl N 2 SBJ\n2 hunt hunt V 0 TOP",
        "1 Owls N owl 2 SBJ\n2 hunt V hunt 0 TOP",
        "1 Owls owl N _ _ 2 SBJ _ _ B-X\n2 hunt hunt V _ _ 0 TOP _ _ O",
        "1 Owls owl N _ _ 2 SBJ _\n2 hunt hunt V _ _ 0 TOP _",
        "Owls owl N 2 SBJ\nhunt hunt V 0 TOP",
        "```conllu\n1 Owls owl N _ _ 2 SBJ _ _\n2 hunt hunt V _ _ 0 TOP _ _\n```",
        "<s id=\"a\">\n1 Owls owl N _ _ 2 SBJ _ _\n<g/>\n2 hunt hunt V _ _ 0 TOP _ _\n</s>",
    ] {
        for name in ["a.conll", "a.conllu", "a.txt"] {
            let text = tabbed(&format!("{layout}\n\n{layout}\n"));
            let mut document = read(&text, name).unwrap();
            assert_eq!(
                summary(&document),
                "Owls/owl/N/2/SBJ hunt/hunt/V/0/TOP |".repeat(2),
                "{name}: {layout}"
            );
            let mut sentence = document
                .dialect()
                .read_verbatim(&document.blocks[0])
                .unwrap();
            sentence.set_value(Row::Word(2), Column::Deprel, "MAIN");
            document.blocks[0] = document.dialect().write_exactly(&sentence).unwrap().into();
            assert_eq!(
                String::from_utf8(document.to_bytes().unwrap()).unwrap(),
                text.replacen("TOP", "MAIN", 1)
            );
        }
    }
}

#[test]
fn other_shapes_of_trees_and_tags_are_not_taken_for_prose() {
    let tagged = "Owls//NNS// hunt//VBP// |Bats//NNS// nap//VBP// |";
    for (text, expected) in [
        (
            tabbed("Owls hunt\nN V\nSBJ TOP\n2 0"),
            "Owls//N/2/SBJ hunt//V/0/TOP |",
        ),
        (
            tabbed("1 Owls owl N _ _ dobj 2\n2 hunt hunt V _ _ ROOT 0"),
            "Owls/owl/N/2/dobj hunt/hunt/V/0/ROOT |",
        ),
        (
            tabbed("1 Ex-owls ex-owl N N Ex ex N 2 A _\n2 _ _ _ _ owls owl N 0 B _"),
            "Ex/ex/N/2/A owls/owl/N/0/B |",
        ),
        ("Owls_NNS hunt_VBP\nBats_NNS nap_VBP\n".into(), tagged),
        ("Owls/NNS hunt/VBP\nBats/NNS nap/VBP\n".into(), tagged),
        (
            tabbed("<doc>\n<s>\nOwls N owl\n<g/>\nhunt V hunt\n</s>\n<s>\nGo V go\n</s>\n</doc>"),
            "Owls/owl/N// hunt/hunt/V// |Go/go/V// |",
        ),
    ] {
        assert_eq!(summary(&read(&text, "a.txt").unwrap()), expected);
    }
}

#[test]
fn what_is_unclear_is_refused_with_its_line() {
    for (text, cause) in [
        (
            "1 Owls N 2 2 SBJ\n2 hunt V 0 0 TOP",
            "line 1: rows have 6 columns",
        ),
        (
            "a\nN\nT\n0\n\nb\nN\nT\n0\n\nc d\nN\nT T\n0 1",
            "line 11: in MSTParser's",
        ),
        (
            "<?xml version=\"1.0\"?>\n<s>\n<t word=\"Owls\"/>\n</s>",
            "XML",
        ),
    ] {
        let message = read(&tabbed(text), "a.conll").unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_no_break_space_keeps_a_tokenised_word_whole() {
    let options = ReadOptions {
        format: Some(super::InputFormat::Tokenised),
        ..ReadOptions::default()
    };
    let document =
        crate::import::read("10\u{a0}000 owls".as_bytes(), Path::new("a"), &options).unwrap();
    assert_eq!(summary(&document), "10\u{a0}000//// owls//// |");
}

#[test]
fn a_small_file_is_read_in_any_encoding() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let utf_16: Vec<u8> = "\u{feff}name = Zoë Müller\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        &utf_16[..],
        b"name = Zo\xeb M\xfcller\r\n",
        "\u{feff}name = Zoë Müller\r".as_bytes(),
    ] {
        std::fs::write(file.path(), bytes).unwrap();
        assert_eq!(
            super::read_text(file.path()).unwrap(),
            "name = Zoë Müller\n"
        );
    }
}
