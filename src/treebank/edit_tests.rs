use proptest::prelude::*;

use super::enhanced::Edge;
use super::testing::{random_heads, seeded};
use super::validate::{Problem, mistakes, problems};
use super::*;
use crate::conll::{Dialect, Format};

/// A row is its cells between spaces, without those at the end that are empty.
fn table(text: &str) -> Sentence {
    let line = |line: &str| match line.trim() {
        comment if comment.starts_with('#') => format!("{comment}\n"),
        row => {
            row.split(' ')
                .chain(["_"; 10])
                .take(10)
                .collect::<Vec<_>>()
                .join("\t")
                + "\n"
        }
    };
    let block: String = text.trim().lines().map(line).collect();
    Dialect::standard(Format::Conllu).read(&block).unwrap()
}

/// Words with nothing but a form and MISC, written `form{misc}`.
fn words(text: &str) -> Sentence {
    let word = |text: &str| {
        let (form, misc) = text.split_once('{').unwrap_or((text, "}"));
        Word {
            misc: misc.trim_end_matches('}').into(),
            ..Word::new(form)
        }
    };
    Sentence {
        words: text.split(' ').map(word).collect(),
        ..Sentence::default()
    }
}

fn with_misc(sentence: &Sentence) -> String {
    let word =
        |(_, word): (Row, &Word)| format!("{}{{{}}}", word.form, word.misc).replace("{}", "");
    sentence
        .rows()
        .into_iter()
        .map(word)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_edit(before: &str, edit: impl FnOnce(&mut Sentence) -> Edited, after: &str, told: &str) {
    let mut sentence = words(before);
    let remarks = sentence.edit(edit).unwrap();
    assert_eq!(
        [with_misc(&sentence), remarks.messages().join(". ")],
        [after, told]
    );
}

#[test]
fn each_kind_of_attribute_is_joined_in_its_own_way() {
    for (before, after, told) in [
        (
            "a{TokenRange=0:1} b{TokenRange=1:2}",
            "ab{TokenRange=0:2}",
            "",
        ),
        (
            "a{AlignBegin=1|AlignEnd=2} b{AlignBegin=2|AlignEnd=5}",
            "ab{AlignBegin=1|AlignEnd=5}",
            "",
        ),
        (
            r"a{SpacesBefore=\t|SpacesAfter=\s\s} b{SpaceAfter=No}",
            r"ab{SpacesBefore=\t|SpaceAfter=No}",
            "",
        ),
        (
            "a{Gloss=house|Translit=x} b{Gloss=PL|Translit=y}",
            "ab{Gloss=house-PL|Translit=xy}",
            "",
        ),
        ("a b{CorrectForm=c}", "ab{CorrectForm=ac}", ""),
        ("a{Entity=(e1-x-2} b{Entity=e1)}", "ab{Entity=(e1-x-1)}", ""),
        ("a{NE=B-PER} b{NE=I-PER}", "ab{NE=B-PER}", ""),
        (
            "a{Note=x} b{Note=y|Odd}",
            "ab{Note=x|Odd}",
            "dropped: Note=y",
        ),
        (
            "a{Translit=x} b",
            "ab{Translit=x}",
            "may no longer fit: Translit=x",
        ),
    ] {
        assert_edit(before, |sentence| sentence.join_words(1), after, told);
    }
}

#[test]
fn each_kind_of_attribute_is_split_in_its_own_way() {
    for (before, after, told) in [
        (
            "abc{TokenRange=4:7}",
            "a{TokenRange=4:5|SpaceAfter=No} bc{TokenRange=5:7}",
            "",
        ),
        (
            r"abc{AlignBegin=1|AlignEnd=2|SpacesAfter=\n}",
            r"a{AlignBegin=1|SpaceAfter=No} bc{AlignEnd=2|SpacesAfter=\n}",
            "",
        ),
        (
            "abc{MSeg=a-b-c|MGloss=go-PST-1}",
            "a{MSeg=a|MGloss=go|SpaceAfter=No} bc{MSeg=b-c|MGloss=PST-1}",
            "",
        ),
        (
            "abc{Lang=en|NE=B-LOC}",
            "a{Lang=en|NE=B-LOC|SpaceAfter=No} bc{Lang=en|NE=I-LOC}",
            "",
        ),
        (
            "abc{Entity=(place-7-X)}",
            "a{Entity=(place-7-X|SpaceAfter=No} bc{Entity=7)}",
            "",
        ),
        (
            "abc{XML=<hi></hi>}",
            "a{XML=<hi>|SpaceAfter=No} bc{XML=</hi>}",
            "",
        ),
        (
            "abc{Gloss=give-up}",
            "a{Gloss=give-up|SpaceAfter=No} bc",
            "may no longer fit: Gloss=give-up",
        ),
    ] {
        assert_edit(
            before,
            |sentence| sentence.split_word(1, &["a", "bc"]),
            after,
            told,
        );
    }
}

#[test]
fn what_started_at_a_deleted_word_starts_at_the_next() {
    for (before, after, told) in [
        (
            "a{Entity=(e1-x-3|Bridge=e0<e1} b c{Entity=e1)}",
            "b{Bridge=e0<e1|Entity=(e1-x-2} c{Entity=e1)}",
            "",
        ),
        ("a{Entity=(e1-x)} b", "b", "dropped: Entity=e1-x"),
        (
            "a{NE=B-PER|NewPar=Yes} b{NE=I-PER}",
            "b{NE=B-PER|NewPar=Yes}",
            "",
        ),
        (
            "a b{CxnElt=1:A.x,3:B.y} c{CopyOf=2}",
            "b{CxnElt=2:B.y} c{CopyOf=1}",
            "dropped: CxnElt=1:A.x",
        ),
    ] {
        assert_edit(before, |sentence| sentence.delete_word(1), after, told);
    }
}

#[test]
fn the_parts_of_a_discontinuous_mention_are_numbered_anew() {
    let three = "a{Entity=(e1[1/3]-x-3)} b c{Entity=(e1[2/3]-x-3} d{Entity=e1[2/3])} e f{Entity=(e1[3/3]-x-3)}";
    let two = "b c{Entity=(e1[1/2]-x-2} d{Entity=e1[1/2])} e f{Entity=(e1[2/2]-x-2)}";
    assert_edit(
        three,
        |sentence| sentence.delete_word(1),
        two,
        "dropped: Entity=e1[1/3]-x-3",
    );

    let mut first = words(three);
    let (second, _) = first.split_off(2, "b").unwrap();
    assert_eq!(
        [with_misc(&first), with_misc(&second)],
        ["a{Entity=(e1-x-1)}", two]
    );
}

#[test]
fn each_column_of_arguments_stays_with_its_predicate() {
    let dialect = Dialect::standard(Format::Conll2009);
    let block = |rows: &[&str]| {
        let row = |(row, id): (&&str, usize)| {
            let (form, roles) = row.split_once(' ').unwrap();
            format!("{id} {form}{} {roles}\n", " _".repeat(10)).replace(' ', "\t")
        };
        rows.iter().zip(1..).map(row).collect::<String>() + "\n"
    };
    let rows = [
        "he _ _ A0 A0",
        "wants Y want.01 _ _",
        "go Y go.01 A1 _",
        "home _ _ _ A4",
    ];
    let whole = dialect.read(&block(&rows)).unwrap();

    let mut shorter = whole.clone();
    let told = shorter.delete_word(2).unwrap().messages();
    assert_eq!(
        dialect.write(&shorter),
        block(&["he _ _ A0", "go Y go.01 _", "home _ _ A4"])
    );
    assert_eq!(told, ["dropped: the role A0 of he, the role A1 of go"]);

    let mut first = whole.clone();
    let (second, _) = first.split_off(3, "b").unwrap();
    assert_eq!(
        dialect.write(&second),
        block(&["go Y go.01 _", "home _ _ A4"])
    );
    first.append(second, true);
    assert_eq!(
        dialect.write(&first),
        block(&[
            "he _ _ A0 _",
            "wants Y want.01 _ _",
            "go Y go.01 _ _",
            "home _ _ _ A4"
        ])
    );

    let mut longer = whole;
    longer.insert_word(4, "now").unwrap();
    assert_eq!(
        dialect.write(&longer),
        block(&[&rows[..], &["now _ _ _ _"]].concat())
    );
}

#[test]
fn the_edges_of_a_token_go_to_its_line_and_back() {
    let (whole, expanded) = (
        r"abc{SpacesAfter=\n|TokenRange=0:3}",
        r"abc{SpacesAfter=\n|TokenRange=0:3} a bc",
    );
    assert_edit(
        whole,
        |sentence| sentence.expand_word(1, &["a", "bc"]),
        expanded,
        "",
    );
    let there_and_back = |sentence: &mut Sentence| {
        sentence
            .expand_word(1, &["a", "bc"])
            .and(sentence.dissolve_multiword(1))
    };
    assert_edit(
        whole,
        there_and_back,
        r"a{SpaceAfter=No|TokenRange=0:1} bc{SpacesAfter=\n|TokenRange=1:3}",
        "",
    );
    let twice = |sentence: &mut Sentence| {
        sentence
            .group_with_next(1, "ab")
            .and(sentence.group_with_next(2, "abc"))
    };
    assert_edit(
        "a b c{SpaceAfter=No}",
        twice,
        "abc{SpaceAfter=No} a b c",
        "",
    );
}

#[test]
fn a_contraction_keeps_its_text_whatever_becomes_of_its_words() {
    let edits: [fn(&mut Sentence) -> Edited; 3] = [
        |tree| tree.join_words(1),
        |tree| tree.delete_word(2),
        |tree| tree.dissolve_multiword(1),
    ];
    for edit in edits {
        let mut tree = table("# text = im Tal\n1-2 im\n1 in\n2 dem\n3 Tal");
        tree.edit(edit).unwrap();
        assert_eq!(
            [&with_misc(&tree), tree.meta("text").unwrap()],
            ["im Tal"; 2]
        );
    }
}

#[test]
fn the_text_changes_only_where_a_form_does() {
    let mut tree = table("# text = a  b\u{a0}c, d\n1 a\n2 b\n3 c\n4 ,\n5 d");
    tree.set_value(Row::Word(2), Column::Form, "x");
    assert_eq!(tree.meta("text"), Some("a  x\u{a0}c, d"));
    let mut withheld = table("# text = ___ __\n1 _\n2 _");
    withheld.set_value(Row::Word(1), Column::Misc, "Note=a");
    let told = withheld
        .edit(|tree| tree.delete_word(1))
        .unwrap()
        .messages();
    assert_eq!(
        [withheld.meta("text").unwrap(), &told[0]],
        ["___ __", "may no longer fit: # text"]
    );
}

#[test]
fn joined_words_keep_the_features_of_both_or_name_the_lost() {
    let mut same_kind =
        table("1 a _ NOUN _ Case=Nom 0 root\n2 b _ NOUN _ Case=Acc|Number=Plur 1 dep");
    assert_eq!(
        same_kind.join_words(1).unwrap().messages(),
        ["dropped: Case=Acc"]
    );
    assert_eq!(same_kind.word(1).feats, "Case=Nom|Number=Plur");
}

#[test]
fn a_stray_part_is_valid_at_once_and_joining_it_undoes_the_typo() {
    let mut tree =
        table("1 sun sunset NOUN _ Number=Sing 0 root\n2 set set NOUN _ Number=Sing 1 goeswith");
    assert_eq!(
        tree.settle_stray_part(2, true).messages(),
        ["dropped: Number=Sing"]
    );
    assert!(
        !problems(&tree, &ud())
            .iter()
            .any(|problem| problem.level == 3)
    );
    tree.join_words(1).unwrap();
    assert_eq!(tree, table("1 sunset sunset NOUN _ Number=Sing 0 root"));
}

#[test]
fn comments_are_joined_and_split_by_their_kind() {
    let mut tree =
        table("# sent_id = 1\n# text = a\n# text_en = one\n# speaker = A\n# time_end = 2\n1 a");
    let next = table(
        "# newpar\n# sent_id = 2\n# parallel_id = x/2\n# text = b\n# text_en = two\n# speaker = A\n# time_end = 5\n1 b",
    );
    assert_eq!(
        tree.append(next, false).messages(),
        ["dropped: # parallel_id = x/2"]
    );
    let joined = "# sent_id = 1\n# text = a b\n# text_en = one two\n# speaker = A\n# time_end = 5\n1 a\n2 b _ _ _ _ _ _ _ NewPar=Yes";
    assert_eq!(tree, table(joined));
    let (second, remarks) = tree.split_off(2, "3").unwrap();
    assert_eq!(
        second,
        table("# newpar\n# sent_id = 3\n# text = b\n# speaker = A\n# time_end = 5\n1 b")
    );
    assert_eq!(remarks.messages(), ["may no longer fit: # text_en"]);
}

#[test]
fn an_elided_verb_is_the_root_of_the_clause_that_is_split_off_and_has_only_the_head_it_is_given() {
    let mut tree = table(
        "1 sow _ _ _ _ 0 root 0:root\n2 we _ _ _ _ 1 conj 1:conj\n3 rye _ _ _ _ 2 orphan 2:orphan",
    );
    let elided = NodeId { word: 2, empty: 1 };
    tree.insert_empty_node(2, "sow").unwrap();
    tree.add_edge(
        elided,
        Edge {
            head: NodeId::word(1),
            label: "conj".into(),
        },
    )
    .unwrap();
    assert_eq!(tree.empty_nodes[0].columns.deps, "1:conj");
    (tree.word_mut(2).deps, tree.word_mut(3).deps) = ("2.1:nsubj".into(), "2.1:obj".into());
    let (second, _) = tree.split_off(2, "").unwrap();
    let graph: Vec<&str> = second.nodes().map(|(_, node)| &*node.deps).collect();
    assert_eq!(graph, ["1.1:nsubj", "0:root", "1.1:obj"]);
}

fn ud() -> Scheme {
    Scheme {
        is_ud: true,
        ..Scheme::default()
    }
}

/// Annotates what an edit left open, as accepting a proposal does.
fn finish(sentence: &mut Sentence) {
    for number in 1..=sentence.len() {
        sentence.word_mut(number).upos = "X".into();
        if sentence.word(number).head.is_none() {
            let root = sentence.dependents(0).next().map(|(root, _)| root);
            sentence.set_arc(
                number,
                root.or(Some(0)),
                if root.is_some() { "dep" } else { "root" },
            );
        }
    }
}

fn rich_sentence(random: &mut fastrand::Rng, is_enhanced: bool) -> Sentence {
    let mut tree = table(
        "# sent_id = 1
        # text = abcd  efgh ijkl, mnop qrst
        1 abcd _ _ _ _ _ _ _ Entity=(e1-x-2|SpacesAfter=\\s\\s|TokenRange=0:4|XML=<q>
        2-3 efgh _ _ _ _ _ _ _ TokenRange=6:10
        2 ef _ _ _ _ _ _ _ Entity=(e2-y-1)|Cxn=A|CxnElt=2:A.x
        3 ih _ _ _ _ _ _ _ Entity=(e3-z-2|CxnElt=2:A.y
        4 ijkl _ _ _ _ _ _ _ Entity=e3)e1)|SpaceAfter=No|Gloss=g
        5 , _ _ _ _ _ _ _ XML=</q>
        6 mnop _ _ _ _ _ _ _ Entity=(e4-x-1|CopyOf=1
        7 qrst _ _ _ _ _ _ _ Entity=e4)",
    );
    for (number, &head) in random_heads(tree.len(), random).iter().enumerate().skip(1) {
        tree.set_arc(number, Some(head), if head == 0 { "root" } else { "dep" });
    }
    finish(&mut tree);
    if is_enhanced {
        tree.connect_enhanced_graph();
    }
    tree
}

/// Every mention closes, with its head inside it, and every number names a word.
fn assert_sound_references(tree: &Sentence) {
    let mut open: Vec<(String, usize)> = Vec::new();
    for (place, (_, word)) in tree.nodes().enumerate() {
        let brackets = word
            .attribute("Entity")
            .unwrap_or_default()
            .replace('(', " (")
            .replace(')', ") ");
        for bracket in brackets.split_whitespace() {
            let fields: Vec<&str> = bracket.trim_matches(['(', ')']).split('-').collect();
            if bracket.starts_with('(') {
                open.push((
                    fields[0].into(),
                    place + fields[2].parse::<usize>().unwrap() - 1,
                ));
            }
            if bracket.ends_with(')') {
                let (_, head) =
                    open.remove(open.iter().rposition(|(id, _)| id == fields[0]).unwrap());
                assert!(head <= place, "{}", with_misc(tree));
            }
        }
        let numbers = ["CxnElt", "CopyOf"]
            .into_iter()
            .filter_map(|name| word.attribute(name));
        for entry in numbers.flat_map(|value| value.split(',')) {
            assert!(entry.split(':').next().unwrap().parse::<usize>().unwrap() <= tree.len());
        }
    }
    assert_eq!(open, []);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_edit_leaves_a_rich_sentence_valid_with_its_text_and_its_spans(seed: u64, is_enhanced: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tree = rich_sentence(&mut random, is_enhanced);
        for _ in 0..12 {
            let before = tree.clone();
            let text = before.meta("text").unwrap();
            let at = random.usize(1..=tree.len());
            let form = &before.word(at).form;
            let halves: Vec<&str> = [&form[..form.len() / 2], &form[form.len() / 2..]].into_iter().filter(|half| !half.is_empty()).collect();
            let (first, last) = before.token_around(at);
            let is_in_token = first < last;
            let kind = random.u8(..12);
            let outcome = match kind {
                0 => tree.edit(|tree| tree.insert_word(at - random.usize(..2), "new")),
                1 => tree.edit(|tree| tree.delete_word(at)),
                2 => tree.edit(|tree| tree.group_with_next(at, "both")),
                3 => tree.edit(|tree| tree.join_words(at)),
                4 => tree.edit(|tree| tree.split_word(at, &halves)),
                5 => tree.edit(|tree| tree.expand_word(at, &["p", "q", "r"])),
                6 => tree.edit(|tree| tree.dissolve_multiword(at)),
                7 => tree.edit(|tree| tree.insert_empty_node(at - random.usize(..2), "gap")),
                8 => tree.edit(|tree| tree.delete_empty_node(NodeId { word: at, empty: 1 })),
                9 => {
                    let (words, tokens): (Vec<_>, Vec<Token>) = before.cut().into_iter().filter(|(words, _)| words.end > at).take(2).unzip();
                    tree.edit(|tree| tree.recut(&Recut { words: first..words[words.len() - 1].end, tokens }))
                }
                10 => tree.split_off(at, "second").map(|(second, remarks)| {
                    let texts = [&tree, &second].map(|part| part.meta("text").unwrap());
                    assert!(text.starts_with(texts[0]) && text[texts[0].len()..].trim_start() == texts[1]);
                    if random.bool() {
                        tree = second;
                    }
                    remarks
                }),
                _ => Ok(tree.append(before.clone(), false)),
            };
            prop_assert!(outcome.is_ok() || tree == before);
            let changes_no_form = (4..10).contains(&kind) || (is_in_token && matches!(kind, 1 | 3));
            prop_assert!(!changes_no_form || tree.meta("text") == Some(text), "{kind} at {at}: {tree:?}");
            assert_sound_references(&tree);
            let is_basic = |problem: &Problem| problem.level <= 2;
            prop_assert_eq!(mistakes(&tree, &ud()).into_iter().find(is_basic), None);
            finish(&mut tree);
            prop_assert_eq!(problems(&tree, &ud()).into_iter().find(is_basic), None, "{} {:?}", kind, tree);
            prop_assert!(!is_enhanced || tree.has_enhanced_graph());
        }
    }
}
