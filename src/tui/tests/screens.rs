use super::*;

const CHINESE: &str = "园丁/NOUN/4/nsubj 在/ADP/3/case 墙边/NOUN/4/obl 种/VERB/0/root 了/AUX/4/aux 梨树/NOUN/4/obj 🍐/SYM/4/discourse";
const HEBREW: &str =
    "גנן/NOUN/2/nsubj שתל/VERB/0/root עץ/NOUN/2/obj קטן/ADJ/3/amod ./PUNCT/2/punct";

fn eighty_words() -> String {
    let clause = |first: usize| {
        let verb = if first == 0 { "0/root" } else { "4/conj" };
        let [noun, own] = [first + 3, first + 4];
        format!(
            "and/CCONJ/{own}/cc the/DET/{noun}/det orchard/NOUN/{own}/nsubj grew/VERB/{verb} taller/ADJ/{own}/xcomp "
        )
    };
    (0..80).step_by(5).map(clause).collect()
}

fn without_parser(words: &str) -> App {
    open_with(Document::of([sentence(words)]), options(false))
}

fn snapshot(name: &str, app: &mut App) {
    for (columns, lines) in [(80, 24), (160, 45)] {
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}-{columns}x{lines}"), app.screen(columns, lines));
        });
    }
}

#[test]
fn the_main_screens_look_as_they_did() {
    snapshot(
        "proposal",
        open_with(document(SAMPLE), options(true)).press(": 9 Enter Home Space Tab"),
    );
    let mut app = open_with(document(SAMPLE), options(false));
    snapshot("nonprojective", app.press("] g f"));
    snapshot("rows", app.press("v"));
    snapshot("attach", app.press("v v a"));
    snapshot("labels", app.press("Esc e n"));
    snapshot("sentences", app.press("Esc L"));
    snapshot("help", app.press("Esc ?"));
    snapshot(
        "eighty-words",
        without_parser(&eighty_words()).press("g 64 Enter"),
    );
    snapshot("wide-characters", &mut without_parser(CHINESE));
    snapshot("right-to-left", &mut without_parser(HEBREW));
}

#[test]
fn no_size_is_too_small() {
    for keys in [
        "",
        "v",
        "a",
        "e",
        "L",
        "?",
        "/ x",
        "Enter Enter Enter P",
        "x q",
    ] {
        let mut app = open(&[
            "Dogs/NOUN bark/VERB",
            CHINESE,
            "Cats/NOUN purr/VERB",
            HEBREW,
        ]);
        app.press(keys);
        for (columns, lines) in (0..14)
            .chain([30, 72])
            .flat_map(|columns| (0..12).map(move |lines| (columns, lines)))
        {
            assert!(app.screen(columns, lines).lines().count() <= lines.into());
        }
    }
}

#[test]
fn escape_codes_in_a_word_are_shown_as_symbols() {
    let mut app = open(&["\x1b[2J\x07\u{9b}x/NOUN/2/nsubj runs/VERB/0/root"]);
    for keys in ["", "v", "e", "Esc L", "Esc i Enter"] {
        let screen = app.press(keys).screen(80, 24);
        assert!(
            screen.contains("␛[2J") && !screen.contains(['\x1b', '\x07', '\u{9b}']),
            "{screen}"
        );
    }
}

#[test]
fn ascii_mode_draws_nothing_else() {
    let mut options = options(true);
    options.settings.ascii = true;
    let mut app = open_with(document(SAMPLE), options);
    for keys in [
        "]",
        "v",
        "a",
        "Esc e",
        "Esc ?",
        "Esc : 9 Enter Enter Enter Enter",
        "P",
    ] {
        let screen = app.press(keys).screen(160, 45);
        assert!(screen.is_ascii(), "{screen}");
    }
}

#[test]
fn both_cells_of_a_two_part_syllable_are_drawn_again_when_it_goes() {
    let mut terminal = Terminal::new(TestBackend::new(80, 24)).unwrap();
    let [before, after] = ["xपिपि", "x"].map(|form| {
        terminal
            .draw(|frame| without_parser(form).draw(frame))
            .unwrap()
            .buffer
            .clone()
    });
    let redrawn: Vec<_> = before
        .diff(&after)
        .into_iter()
        .map(|cell| before.index_of(cell.0, cell.1))
        .collect();
    let syllables: Vec<_> = (0..before.content.len())
        .filter(|&at| before.content[at].symbol() == "पि")
        .collect();
    assert!(!syllables.is_empty() && syllables.iter().all(|at| redrawn.contains(&(at + 1))));
}

#[test]
fn the_screen_has_the_id_the_tokens_and_the_sentences_around() {
    let row =
        |id: &str, form: &str, head: &str| format!("{id}\t{form}\t_\t_\t_\t_\t{head}\t_\t_\t_\n");
    let middle = format!(
        "# sent_id = tale-2\n{}{}{}\n",
        row("1-2", "zum", "_"),
        row("1", "zu", "0"),
        row("2", "dem", "1")
    );
    let text = format!(
        "{}\n{middle}{}\n",
        row("1", "Earlier", "0"),
        row("1", "Later", "0")
    );
    let mut app = open_with(document(&text), options(false));
    let screen = app.press("]").screen(80, 24);
    assert!(
        ["tale-2", "╰─zum─╯", "before Earlier", "after  Later"]
            .iter()
            .all(|part| screen.contains(part)),
        "{screen}"
    );
    assert!(!app.press("A").screen(80, 24).contains("Earlier"));
}

#[test]
fn adjudication_draws_their_arc_and_counts_what_is_left() {
    let (ours, theirs) = (
        "see/VERB/0/root owls/NOUN/1/obj today/NOUN/2/nmod",
        "see/VERB/0/root owls/NOUN/1/obj today/NOUN/1/obl",
    );
    let options = Options {
        compare: Some(vec![sentence(theirs); 2]),
        ..options(false)
    };
    let mut app = open_with(Document::of(vec![sentence(ours); 2]), options);
    let screen = app.press("d").screen(100, 24);
    assert!(
        screen.contains("2 differences left") && screen.contains("╌obl╌"),
        "{screen}"
    );
    assert!(app.press(">").screen(100, 24).contains("1 difference left"));
}

#[test]
fn a_skipped_sentence_is_counted_and_can_be_gone_back_to() {
    let mut app = open(&["a/X/0/root", "b/X/0/root", "c/X/0/root"]);
    assert!(app.press("F Enter").screen(80, 24).contains("1 skipped"));
    assert_eq!(app.press("B").editor.cursor().sentence, 0);
    assert!(!app.press("Enter").screen(80, 24).contains("skipped"));
}
