//! What each structural edit keeps, by example.

use super::enhanced::Edge;
use super::testing::{table, with_misc};
use super::validate::problems;
use super::*;
use crate::conll::{Dialect, Format};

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
fn two_mentions_of_one_entity_that_share_a_word_do_not_swap_ends_when_it_is_split() {
    assert_edit(
        "a{Entity=(e1-x-1} bc{Entity=e1)(e1-x-2} d{Entity=e1)}",
        |sentence| sentence.split_word(2, &["b", "c"]),
        "a{Entity=(e1-x-1} b{SpaceAfter=No} c{Entity=e1)(e1-x-2} d{Entity=e1)}",
        "the mention e1-x-3 is now shorter",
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
        !problems(&tree, &Scheme::ud())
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
