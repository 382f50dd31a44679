use super::{App, document, open, open_with, options};

const UNTIDY: &str = "# text = Owls, we see\n1\tOwls\towl\tNOUN\t_\tNumber=Plur|Case=Acc\t4\tobj\t_\t_\n2\t,\t,\tPUNCT\t_\t_\t3\tpunct\t_\t_\n\
3\twe\twe\tPRON\t_\t_\t4\tnsubj\t_\t_\n4\tsee\tsee\tVERB\t_\t_\t0\troot\t_\t_\n\n\
# sent_id = test-1\n# text = Old text\n1\t(\t(\tPUNCT\t_\t_\t3\tpunct\t_\t_\n2\tGo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n3\thome\thome\tADV\t_\t_\t2\tadvmod\t_\t_\n\n";

#[test]
fn faults_are_counted_stepped_through_and_mended() {
    let mut app = open_with(document(UNTIDY), options(false));
    let screen = app.press("Z").screen(80, 24);
    assert!(
        screen.contains("5 faults") && screen.contains("text-mismatch"),
        "{screen}"
    );
    assert!(app.press("punct Enter").said().contains("projectively"));
    assert!(
        app.press(": mend Enter Enter z")
            .said()
            .contains("no fault is left"),
        "{}",
        app.text()
    );
    let text = app.text();
    assert!(
        text.contains("# text = Owls, we see")
            && text.contains("# text = ( Go home")
            && text.contains("# sent_id = test-2"),
        "{text}"
    );
    assert_eq!(app.press("u").text(), UNTIDY);
}

fn with_one_slip() -> App {
    let mut sentences = vec!["the/DET/2/det owl/NOUN/0/root"; 8];
    sentences[5] = "the/PRON/2/det owl/NOUN/0/root";
    open(&sentences)
}

#[test]
fn the_lexicon_leads_to_a_slip_and_mends_it() {
    let mut app = with_one_slip();
    assert_eq!(app.press("K Enter Enter").editor.cursor().sentence, 5);
    assert!(app.screen(120, 30).contains("elsewhere \"the\" is"));
    assert!(!app.press("K = Enter Enter").text().contains("PRON"));
    assert!(app.press("u").text().contains("PRON"));
}

#[test]
fn accepting_a_contradiction_is_remarked_on_and_not_stopped() {
    let mut app = with_one_slip();
    assert!(
        app.press(": 6 Enter Enter")
            .said()
            .contains("accepted, though elsewhere \"the\" is")
    );
    assert_eq!(app.editor.cursor().sentence, 6);
}

#[test]
fn a_projects_rules_are_marked_and_its_guidance_is_shown() {
    let mut options = options(false);
    let toml = "[[forbidden]]\nrequest = 'pattern { D []; H -[obj]-> D; D << H }'\nmessage = 'objects follow'\n[guidance]\nobj = 'only if bare'";
    options.settings = toml::from_str(toml).unwrap();
    let mut app = open_with(document(UNTIDY), options);
    assert!(app.screen(120, 30).contains("objects follow"));
    assert!(app.press("e obj").screen(120, 30).contains("only if bare"));
}
