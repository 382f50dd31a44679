use proptest::prelude::*;

use super::{Failure, Rules};
use crate::conll::{Dialect, Format};
use crate::query::{Query, Standing};
use crate::treebank::testing::{arcs, random_heads, seeded, sentence};
use crate::treebank::{Scheme, Sentence, Word};

/// Rows with spaces between their columns.
fn read(rows: &str) -> Sentence {
    let line = |row: &str| if row.starts_with('#') { row.to_owned() } else { row.replace(' ', "\t") } + "\n";
    let block: String = rows.lines().map(str::trim).map(line).collect();
    Dialect::standard(Format::Conllu)
        .read(&(block + "\n"))
        .unwrap()
}

fn owls() -> Sentence {
    read(
        "# genre = fable
        # text = Our owls don't hunt mice.
        1 Our we PRON _ Number[psor]=Plur 2 nmod:poss 2:nmod:poss _
        2 owls owl NOUN _ Case=Acc,Nom|Number=Plur 5 nsubj 5:nsubj AlignBegin=250
        3-4 don't _ _ _ _ _ _ _ _
        3 do do AUX _ Number=Plur 5 aux 5:aux _
        4 n't not PART _ _ 5 advmod 5:advmod Case=Abe
        5 hunt hunt VERB _ _ 0 root 0:root _
        6 mice mouse NOUN _ Number=Plur 5 obj@lvc 5:obj SpaceAfter=No
        7 . . PUNCT _ _ 5 punct 5:punct _",
    )
}

fn values(tree: &Sentence, request: &str, keys: &[&str]) -> Vec<String> {
    let query = Query::parse(request).unwrap();
    let keys: Vec<_> = keys.iter().map(|key| query.key(key).unwrap()).collect();
    let hits = query
        .hits(tree, Standing::default(), &Scheme::default(), &keys)
        .unwrap();
    hits.into_iter().map(|hit| hit.values.join(" ")).collect()
}

#[test]
fn requests_count_as_grew_does() {
    for (count, request) in [
        (8, "pattern { X [] }"),
        (1, "pattern { X [!upos] }"),
        (14, "pattern { X -> Y }"),
        (1, "pattern { X -[nsubj]-> Y }"),
        (0, "pattern { X -[nmod]-> Y }"),
        (2, "pattern { X -[1=nmod, 2=*]-> Y }"),
        (1, "pattern { X -[E:obj]-> Y }"),
        (1, "pattern { X -[1=obj, deep=lvc, !enhanced]-> Y }"),
        (12, "pattern { X -[^punct|root]-> Y }"),
        (2, "pattern { A [upos=NOUN]; B [upos=NOUN] }"),
        (
            1,
            "pattern { A [upos=NOUN]; B [upos=NOUN]; A.__id__ < B.__id__ }",
        ),
        (4, "pattern { A [upos=NOUN]; B$ [upos=NOUN] }"),
        (0, "pattern { X [Case=Acc] }"),
        (1, "pattern { X [Case<>Acc] } % only where it has a Case"),
        (2, "pattern { X [__MISC__Case=Abe]|[Number__psor] }"),
        (
            1,
            "pattern { X [textform=\"don't\"]; Y [textform=\"_\"]; X < Y }",
        ),
        (1, "pattern { X []; X.AlignBegin >= 200 }"),
        (2, r#"pattern { X [lemma=re"owl\|m\(ou\)se"] }"#),
        (0, r#"pattern { X [lemma=re"owl|mouse"] }"#),
        (2, "pattern { X [form=/o.*/i] }"),
        (1, "pattern { V -[nsubj]-> S } without { V -[nsubj]-> T }"),
        (0, "pattern { V -[nsubj]-> S } without { V -[nsubj]-> * }"),
        (1, "with { V -> D } pattern { V [upos=VERB] }"),
        (
            1,
            "pattern { V [upos=VERB]; P [upos=PRON]; V ->> P; delta(V,P) = -4 }",
        ),
        (2, "pattern { e: V -[nsubj]-> S; N []; N << e }"),
        (
            1,
            "pattern { e: V -[nsubj]-> S; f: V -[aux]-> A; f << e; S.Number = A.Number }",
        ),
        (
            1,
            "global { is_tree; is_projective; genre = news|fable; !speaker }",
        ),
        (0, "pattern { meta.speaker <> ada }"),
    ] {
        assert_eq!(values(&owls(), request, &[]).len(), count, "{request}");
    }
}

#[test]
fn keys_name_what_the_pattern_binds() {
    let keys = [
        "S.lemma",
        "V.Tense",
        "V.Tense/upos",
        "e.length",
        "meta.genre",
        "V#S",
        "{ S -> D }",
        "S -> V",
        "(e.label, delta(V,S))",
    ];
    let expected = "owl __undefined__ VERB 3 fable S << V Yes __none__ (nsubj, -3)";
    assert_eq!(
        values(&owls(), "pattern { e: V -[nsubj]-> S }", &keys),
        [expected]
    );
}

#[test]
fn a_mistake_is_shown_at_its_place() {
    for (request, culprit, advice) in [
        ("pattern { N [Case=] }", "] }", "expected a value"),
        ("pattern { N []; N << Stray }", "Stray }", "not declared"),
        (
            "with { M [] } pattern { N []; N < M }",
            "M }",
            "not declared",
        ),
        (
            "pattern { N [upos=X]; N [upos=ADJ] }",
            "N [upos=ADJ] }",
            "contradicts",
        ),
        ("pattern { H -[1=obl, 2]-> D }", "]-> D }", "=*"),
        ("pattern { H -> D; H >< D }", "H >< D }", "expected an edge"),
        ("pattern { N [] ", "", "expected"),
    ] {
        let error = Query::parse(request).unwrap_err();
        assert!(
            request[error.at..] == *culprit && error.message.contains(advice),
            "{request}: {error} at {}",
            error.at
        );
    }
}

#[test]
fn a_request_that_explodes_is_stopped() {
    let query = Query::parse("pattern { A[]; B[]; C[]; D[]; E[]; F[] }").unwrap();
    assert!(
        query
            .hits(
                &sentence(&"a ".repeat(60)),
                Standing::default(),
                &Scheme::default(),
                &[]
            )
            .is_err()
    );
}

#[test]
fn the_request_for_a_word_finds_it() {
    let tree = sentence("sat/VERB/0/root \"on\\/ADP/3/case mats/NOUN/1/obl:loc");
    for number in 1..=3 {
        let query = Query::parse(&crate::query::request_for(&tree, number)).unwrap();
        assert_eq!(
            query
                .words(&tree, Standing::default(), &Scheme::default())
                .unwrap(),
            [number]
        );
    }
}

fn rewritten(tree: &Sentence, rules: &str) -> Result<Sentence, Failure> {
    Ok(Rules::parse(rules, None)
        .unwrap()
        .rewrite(tree)?
        .map_or(tree.clone(), |new| new.sentence))
}

#[test]
fn an_auxiliary_hands_its_arcs_to_its_verb() {
    let tree = sentence("owls/NOUN/2/nsubj have/AUX/0/root not/PART/2/advmod slept/VERB/2/xcomp");
    let swap = |more: &str| {
        let rule = format!(
            "pattern {{ e: A -[xcomp]-> V; {more} }} commands {{ del_edge e; shift A ==> V; add_edge V -[aux]-> A }}"
        );
        arcs(&rewritten(&tree, &rule).unwrap())
    };
    assert_eq!(swap(""), "4:nsubj 4:aux 4:advmod 0:root");
    assert_eq!(swap("N [upos=PART]"), "4:nsubj 4:aux 2:advmod 0:root");
}

#[test]
fn features_labels_and_the_enhanced_graph_follow_the_commands() {
    let rule = "pattern { e: N -[nmod:poss]-> P } commands { e.1 = det; P.Gloss = P.lemma + \"-\" + N.form[-1:]; P.Case = Gen; del_feat N.Case }";
    let new = rewritten(&owls(), rule).unwrap();
    let Word {
        feats,
        deprel,
        deps,
        misc,
        ..
    } = new.word(1);
    assert_eq!(
        [feats, deprel, deps, misc, &new.word(2).feats],
        [
            "Case=Gen|Number[psor]=Plur",
            "det:poss",
            "2:det:poss",
            "Gloss=we-s",
            "Number=Plur"
        ]
    );
}

#[test]
fn the_text_stays_true_when_words_come_go_and_move() {
    let text = |rule: &str| {
        rewritten(&owls(), rule)
            .unwrap()
            .meta("text")
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        text("pattern { N [lemma=mouse] } commands { del_node N }"),
        "Our owls don't hunt ."
    );
    let add = "pattern { N [lemma=mouse] } without { N -> * } commands { add_node A :< N; A.form = fat; add_edge N -[amod]-> A }";
    assert_eq!(text(add), "Our owls don't hunt fat mice.");
    assert_eq!(
        text("pattern { N -[nmod:poss]-> P; P < N } commands { unorder P; insert P :> N }"),
        "owls Our don't hunt mice."
    );
}

#[test]
fn what_is_no_tree_or_never_stops_is_refused() {
    for (rule, cause) in [
        (
            "pattern { e: V -[aux]-> A } commands { del_edge e }",
            "has no head",
        ),
        (
            "pattern { V -[aux]-> A; P [upos=PART] } without { P -> A } commands { add_edge P -[dep]-> A }",
            "two heads",
        ),
        (
            "pattern { e: V -[nsubj]-> S; S -[nmod:poss]-> P } commands { del_edge e; add_edge P -[dep]-> S }",
            "circle",
        ),
        (
            "pattern { V [upos=VERB] } commands { V.Tense = V.Aspect }",
            "V has no Aspect",
        ),
        (
            "rule idle { pattern { V [upos=VERB] } commands { V.upos = VERB } }",
            "never stop; the last were idle",
        ),
        (
            "rule grow { pattern { V [upos=VERB] } commands { V.lemma = V.lemma + V.lemma } }",
            "never stop",
        ),
    ] {
        let failure = rewritten(&owls(), rule).unwrap_err().to_string();
        assert!(failure.contains(cause), "{rule}: {failure}");
    }
}

#[test]
fn strategies_give_one_result_or_say_that_they_do_not() {
    let tags = |strategy: &str| {
        let rules = "package p { rule one { pattern { X [upos=A] } commands { X.upos = B } } } rule two { pattern { X [upos=B] } commands { X.upos = C } }";
        let new = rewritten(
            &sentence("x/A/0/root y/A/1/dep"),
            &format!("strat main {{ {strategy} }} {rules}"),
        );
        new.map_or_else(
            |failure| failure.to_string(),
            |new| new.words.iter().map(|word| &*word.upos).collect(),
        )
    };
    let strategies = [
        "Onf(p)",
        "Iter(p.one)",
        "Pick(p)",
        "Seq(Onf(p), Pick(two))",
        "Try(two)",
        "Onf(Alt(p, two))",
        "Seq(p, p)",
    ];
    assert_eq!(
        strategies.map(tags),
        ["BB", "BB", "BA", "CB", "AA", "CC", "BB"]
    );
    assert!(tags("p").contains("2 results"));
    assert!(
        Rules::parse(
            "strat main { Onf(main) } pattern { X [] } commands { }",
            None
        )
        .unwrap_err()
        .message
        .contains("uses itself")
    );
}

/// A clause about three names, and what it means of three nodes.
type Clause = (String, Box<dyn Fn(&Sentence, &[usize]) -> bool>);

fn random_clause(random: &mut fastrand::Rng, names: [&str; 3]) -> Clause {
    let (first, second, value) = (
        random.usize(..3),
        random.usize(..3),
        ["a", "b"][random.usize(..2)],
    );
    let (left, right) = (names[first], names[second]);
    fn word(tree: &Sentence, node: usize) -> Option<&Word> {
        tree.words.get(node.checked_sub(1)?)
    }
    let has_arc = move |tree: &Sentence, head: usize, node: usize| {
        word(tree, node).is_some_and(|word| word.head == Some(head) && word.deprel == value)
    };
    match random.usize(..5) {
        0 => (
            format!("{left}.upos = {value}"),
            Box::new(move |tree, nodes| {
                word(tree, nodes[first]).is_some_and(|word| word.upos == value)
            }),
        ),
        1 => (
            format!("{left} -[{value}]-> {right}"),
            Box::new(move |tree, nodes| has_arc(tree, nodes[first], nodes[second])),
        ),
        2 => (
            format!("{left} << {right}"),
            Box::new(move |_, nodes| nodes[first] < nodes[second]),
        ),
        3 => (
            format!("{left} -[{value}]-> *"),
            Box::new(move |tree, nodes| {
                (1..=tree.len()).any(|other| has_arc(tree, nodes[first], other))
            }),
        ),
        _ => (
            format!("{left} [upos<>{value}]|[!upos]"),
            Box::new(move |tree, nodes| {
                word(tree, nodes[first]).is_none_or(|word| word.upos != value)
            }),
        ),
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_matcher_agrees_with_brute_force(seed: u64, length in 1..8usize, must_extend: bool) {
        let mut random = fastrand::Rng::with_seed(seed);
        let heads = random_heads(length, &mut random);
        let mut value = || ["a", "b"][random.usize(..2)];
        let tree = sentence(&heads[1..].iter().map(|head| format!("w/{}/{head}/{} ", value(), value())).collect::<String>());
        let [pattern, filter] = [["A", "B", "C"], ["A", "B", "D"]].map(|names| Vec::from_iter((0..random.usize(..3)).map(|_| random_clause(&mut random, names))));
        let text = |clauses: &[Clause]| clauses.iter().map(|(text, _)| &**text).collect::<Vec<_>>().join("; ");
        let keyword = if must_extend { "with" } else { "without" };
        let request = format!("pattern {{ A []; B []; C []; {} }} {keyword} {{ D []; {} }}", text(&pattern), text(&filter));

        let holds = |clauses: &[Clause], nodes: [usize; 3]| clauses.iter().all(|(_, holds)| holds(&tree, &nodes));
        let triples = (0..(length + 1).pow(3)).map(|code| [1, length + 1, (length + 1).pow(2)].map(|unit| code / unit % (length + 1)));
        let extends = |[a, b, c]: [usize; 3]| (0..=length).any(|d| ![a, b, c].contains(&d) && holds(&filter, [a, b, d]));
        let expected = triples.filter(|&[a, b, c]| a != b && b != c && a != c && holds(&pattern, [a, b, c]) && extends([a, b, c]) == must_extend);
        prop_assert_eq!(values(&tree, &request, &[]).len(), expected.count(), "{}", request);
    }
}
