use super::{App, open};

fn three() -> App {
    open(&[
        "owls/NOUN/2/nsubj hunt/VERB/0/root today/NOUN/2/obl",
        "bats/NOUN/2/nsubj sleep/VERB/0/root here/ADV/2/obl",
        "mice/NOUN/2/nsubj hide/VERB/0/root tonight/NOUN/2/obl",
    ])
}

fn labels(app: &App) -> [String; 3] {
    [0, 1, 2].map(|index| {
        app.editor
            .corpus
            .read(index)
            .unwrap()
            .word(3)
            .deprel
            .to_string()
    })
}

const REQUEST: &str = "pattern{N[];e:H-[obl]->N}";

#[test]
fn a_search_says_which_match_it_is_at_and_remembers_its_request() {
    let mut app = three();
    assert_eq!(
        app.press(&format!("/ {REQUEST} Enter n")).said(),
        "match 2 of 3  N: here  H: sleep"
    );
    assert!(
        app.press("/ owls Enter / Down Down Enter")
            .said()
            .starts_with("match 1 of 3")
    );
    assert!(app.press("Q Enter").said().starts_with("match 2 of 2"));
}

#[test]
fn a_cell_of_the_table_opens_its_matches_and_narrows_a_change() {
    let mut app = three();
    assert!(
        app.press(&format!("/ {REQUEST} Enter T Enter"))
            .screen(80, 24)
            .contains("NOUN × VERB")
    );
    assert!(
        app.press("ADV Enter Enter")
            .said()
            .starts_with("match 1 of 1")
    );
    assert_eq!(
        labels(app.press("= deprel=advmod Enter Enter")),
        ["obl", "advmod", "obl"]
    );
}

#[test]
fn each_change_of_a_rule_is_shown_and_can_be_skipped_and_all_are_undone_at_once() {
    let mut app = three();
    let screen = app
        .press(&format!("X {REQUEST}commands{{e.2=tmod}} Enter"))
        .screen(80, 24);
    assert!(
        screen.contains("3 today: obl of hunt → obl:tmod of hunt") && screen.contains("after"),
        "{screen}"
    );
    assert_eq!(
        labels(app.press("Down Space Enter")),
        ["obl:tmod", "obl", "obl:tmod"]
    );
    assert_eq!(labels(app.press("u")), ["obl"; 3]);
}

#[test]
fn a_narrowed_review_changes_only_what_it_lists_and_signs_nothing() {
    let mut app = three();
    app.press("Enter Enter Enter / deprel=obl Enter = deprel=advmod Enter bats Enter");
    assert_eq!(labels(&app), ["obl", "advmod", "obl"]);
    assert_eq!(
        app.editor
            .corpus
            .entries()
            .map(|entry| entry.checked.is_some())
            .collect::<Vec<_>>(),
        [true, false, true]
    );
}

#[test]
fn an_attribute_is_set_in_misc_and_a_feature_in_feats() {
    let rows = "# text = owls hunt\n1\towls\t_\tNOUN\t_\t_\t2\tnsubj\t_\tMine=a\n2\thunt\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n";
    let mut app = super::open_with(super::document(rows), super::options(false));
    app.press("/ form=owls Enter");
    for assignment in ["Mine=b", "SpaceAfter=No", "Number=Plur"] {
        app.press(&format!("= {assignment} Enter Enter"));
    }
    let text = app.text();
    assert!(
        text.contains("Number=Plur\t2\tnsubj\t_\tMine=b|SpaceAfter=No\n"),
        "{text}"
    );
    assert!(text.starts_with("# text = owlshunt\n"));
    assert!(
        !app.press("= SpaceAfter=_ Enter Enter")
            .text()
            .contains("SpaceAfter")
    );
}
