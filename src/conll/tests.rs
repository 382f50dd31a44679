use std::path::{Path, PathBuf};

use proptest::prelude::*;

use super::*;
use crate::treebank::testing::{arcs, seeded};

fn open(bytes: &[u8], name: &str) -> Document {
    crate::import::read(bytes, Path::new(name), &ReadOptions::default()).unwrap()
}

fn cases(folder: &str) -> Vec<(String, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/formats")
        .join(folder);
    let paths: Vec<PathBuf> = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!paths.is_empty());
    paths
        .iter()
        .map(|path| {
            (
                path.file_name().unwrap().to_str().unwrap().into(),
                std::fs::read(path).unwrap(),
            )
        })
        .collect()
}

fn clean() -> String {
    include_str!("../../tests/formats/clean.conllu").into()
}

fn text(document: &Document) -> String {
    document
        .blocks
        .iter()
        .fold(document.envelope.preamble.clone(), |text, block| {
            text + block
        })
}

fn converted(document: &Document) -> String {
    let mut converter = Converter::new(document.dialect(), Format::Conllu);
    document
        .blocks
        .iter()
        .map(|block| converter.convert(block).0)
        .collect()
}

/// Relabels the first word of a block and writes the file, then reads that again.
fn relabelled(document: &Document, block: usize, name: &str) -> Document {
    let mut edited = document.clone();
    let mut sentence = document
        .dialect()
        .read_verbatim(&document.blocks[block])
        .unwrap();
    sentence.word_mut(1).deprel = "vocative".into();
    edited.blocks[block] = document.dialect().write_exactly(&sentence).unwrap().into();
    open(&edited.to_bytes().unwrap(), name)
}

fn changed_lines(before: &Document, after: &Document) -> Vec<(String, String)> {
    let (before, after) = (text(before), text(after));
    assert_eq!(line_count(&before), line_count(&after));
    let whole = |text: &str| {
        lines(text)
            .map(|line| text[line.range()].to_owned())
            .collect::<Vec<_>>()
    };
    whole(&before)
        .into_iter()
        .zip(whole(&after))
        .filter(|pair| pair.0 != pair.1)
        .collect()
}

#[test]
fn every_way_of_saving_gives_the_same_sentences_and_keeps_its_conventions() {
    for (name, bytes) in cases("same") {
        let document = open(&bytes, &name);
        assert_eq!(converted(&document), clean(), "{name}");
        assert!(
            document.envelope.gzipped || document.to_bytes().unwrap() == bytes,
            "{name}"
        );
        let edited = relabelled(&document, 0, &name);
        assert_eq!(edited.envelope, document.envelope, "{name}");
        let changed = changed_lines(&document, &edited);
        assert_eq!(changed.len(), 1, "{name}");
        assert_eq!(
            changed[0].0.replace("nsubj", "vocative"),
            changed[0].1,
            "{name}"
        );
    }
}

#[test]
fn oddities_and_dialects_survive_an_edit() {
    for (name, bytes) in cases("kept").into_iter().chain(cases("dialects")) {
        let document = open(&bytes, &name);
        assert_eq!(document.to_bytes().unwrap(), bytes, "{name}");
        let first = document.dialect().read(&document.blocks[0]).unwrap();
        assert_eq!(
            (&*first.word(1).form, &*first.word(2).form),
            ("Dogs", "chase"),
            "{name}"
        );
        assert!(!first.word(1).upos.is_empty(), "{name}");
        assert_eq!(
            first.word(1).head,
            Some(2).filter(|_| !name.contains("six")),
            "{name}"
        );
        for block in 0..document.blocks.len() {
            let old = document
                .dialect()
                .read(&document.blocks[block])
                .unwrap()
                .word(1)
                .deprel
                .clone();
            let changed = changed_lines(&document, &relabelled(&document, block, &name));
            assert_eq!(changed.len(), 1, "{name}");
            if !old.is_empty() {
                assert_eq!(
                    changed[0].0.replacen(&*old, "vocative", 1),
                    changed[0].1,
                    "{name}"
                );
            }
        }
    }
}

#[test]
fn a_short_file_gains_the_columns_it_needs() {
    let document = open(
        b"1\tDogs\tdog\tN\tNNS\tpl\n2\tbark\tbark\tV\tVBP\t_\n",
        "short.conll",
    );
    assert_eq!(
        text(&relabelled(&document, 0, "short.conll")),
        "1\tDogs\tdog\tN\tNNS\tpl\t_\tvocative\n2\tbark\tbark\tV\tVBP\t_\n"
    );
}

#[test]
fn a_broken_sentence_blocks_no_other_and_is_kept() {
    for (name, bytes) in cases("broken") {
        let document = open(&bytes, &name);
        assert_eq!(document.blocks.len(), 3, "{name}");
        assert!(
            !document
                .dialect()
                .read(&document.blocks[1])
                .is_ok_and(|sentence| sentence.is_complete_tree()),
            "{name}"
        );
        let edited = relabelled(&relabelled(&document, 0, &name), 2, &name);
        assert_eq!(edited.blocks[1], document.blocks[1], "{name}");
    }
}

#[test]
fn joined_files_titles_and_old_line_ends_read_like_clean_ones() {
    let twice = clean().repeat(2);
    for variant in [
        format!("\u{feff}{0}\u{feff}{0}", clean()),
        format!("My treebank, second draft\n\n{twice}"),
        twice.replace('\n', "\r"),
        twice.replace('\n', "\r\r\n"),
        twice.replacen("\tgehen\t", " gehen ", 1),
    ] {
        let document = open(variant.as_bytes(), "a.conllu");
        assert_eq!(converted(&document), twice, "{variant}");
        assert_eq!(text(&document), variant);
    }
}

#[test]
fn a_stray_byte_in_utf8_is_kept() {
    let bytes = [
        clean().as_bytes(),
        b"1\tcaf\xe9\t_\tNOUN\t_\t_\t0\troot\t_\t_\n\n",
    ]
    .concat();
    let document = open(&bytes, "a.conllu");
    assert_eq!(
        document
            .dialect()
            .read(&document.blocks[0])
            .unwrap()
            .word(1)
            .form,
        "Jürgen"
    );
    assert_eq!(document.to_bytes().unwrap(), bytes);
}

#[test]
fn unclear_columns_are_refused_until_named() {
    let bytes = b"1\tDogs\t2\t2\tsubj\n2\tbark\t0\t0\troot\n";
    let error =
        crate::import::read(&bytes[..], Path::new("a.tsv"), &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().contains("--columns"), "{error}");
    let options = ReadOptions {
        columns: Some("id,form,upos,head,deprel".into()),
        ..ReadOptions::default()
    };
    let document = crate::import::read(&bytes[..], Path::new("a.tsv"), &options).unwrap();
    assert_eq!(
        arcs(&document.dialect().read(&document.blocks[0]).unwrap()),
        "2:subj 0:root"
    );
}

#[test]
fn endless_input_is_refused() {
    use std::io::{Read, Write};
    let mut bomb = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    bomb.write_all(&vec![b'\n'; 1 << 20]).unwrap();
    let bomb = bomb.finish().unwrap().repeat(4000);
    let inputs: [(Box<dyn Read>, &str); 3] = [
        (Box::new(std::io::repeat(0)), "binary"),
        (Box::new(std::io::repeat(b'a')), "longer"),
        (Box::new(&bomb[..]), "unpacks"),
    ];
    for (reader, cause) in inputs {
        let error =
            crate::import::read(reader, Path::new("a"), &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn plain_text_gets_ids_text_and_spacing() {
    let document = open(b"J. Doe waited... It\nrained, hard!\n", "my story.txt");
    let sentences: Vec<_> = document
        .blocks
        .iter()
        .map(|block| document.dialect().read(block).unwrap())
        .collect();
    let forms = |index: usize| {
        sentences[index]
            .words
            .iter()
            .map(|word| &*word.form)
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(
        [forms(0), forms(1)],
        ["J|.|Doe|waited|...", "It|rained|,|hard|!"]
    );
    assert_eq!(
        (sentences[1].id(), sentences[1].meta("text")),
        (Some("my_story-2"), Some("It rained, hard!"))
    );
}

#[test]
fn streaming_gives_the_blocks_of_the_whole() {
    let bytes = clean().repeat(2500).into_bytes();
    let opened = Stream::open(&bytes[..], Path::new("a.conllu"), &ReadOptions::default());
    let Ok((Content::Table(first), Some(mut stream))) = opened else {
        panic!("it should come in batches")
    };
    let mut blocks = first.blocks;
    assert!(blocks.len() < 5000);
    while let Some((batch, _)) = stream.next_batch().unwrap() {
        blocks.extend(batch);
    }
    assert_eq!(blocks, open(&bytes, "a.conllu").blocks);
}

#[test]
#[ignore = "needs real treebanks in $ESPALIER_DATA"]
fn real_treebanks_come_back_byte_for_byte_and_one_edit_changes_one_line() {
    let root = PathBuf::from(std::env::var("ESPALIER_DATA").expect("ESPALIER_DATA is set"))
        .join("treebanks");
    let folders = root
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir());
    let paths: Vec<_> = folders
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!paths.is_empty());
    for path in paths {
        let (bytes, name) = (std::fs::read(&path).unwrap(), path.to_str().unwrap());
        let mut document = open(&bytes, name);
        let dialect = document.dialect().clone();
        for block in &mut document.blocks {
            *block = dialect.write(&dialect.read_verbatim(block).unwrap()).into();
        }
        assert!(document.to_bytes().unwrap() == bytes, "{name}");
        assert_eq!(
            changed_lines(&document, &relabelled(&document, 3, name)).len(),
            1,
            "{name}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_bytes_are_refused_or_written_back_unchanged(seed: u64, noise in prop::collection::vec(any::<u8>(), 0..12)) {
        let mut random = fastrand::Rng::with_seed(seed);
        let samples = [cases("same"), cases("dialects"), cases("kept")].concat();
        let (name, mut bytes) = random.choice(samples).unwrap();
        bytes.truncate(random.usize(..=4 * bytes.len()));
        for byte in noise {
            let at = random.usize(..=bytes.len());
            let byte = if random.bool() { byte } else { *random.choice(b"\t\n\r\"#;, 01-._").unwrap() };
            bytes.splice(at..(at + random.usize(..2)).min(bytes.len()), [byte]);
        }
        let document = crate::import::read(&bytes[..], Path::new(&name), &ReadOptions::default());
        if let Some(document) = document.ok().filter(|document| !document.is_imported && !document.envelope.gzipped) {
            prop_assert_eq!(document.to_bytes().unwrap(), bytes);
            for block in &document.blocks {
                if let Ok(sentence) = document.dialect().read_verbatim(block) {
                    prop_assert_eq!(document.dialect().write(&sentence), &**block);
                }
            }
        }
    }
}
