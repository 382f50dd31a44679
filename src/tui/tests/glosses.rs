use super::{App, document, open_with, options};

fn turkish() -> App {
    open_with(
        document(include_str!("../../../sample-data/turkish.flextext")),
        options(true),
    )
}

#[test]
fn every_view_shows_glosses_until_a_key_hides_them() {
    let mut app = turkish();
    for keys in ["", "v", "W"] {
        let screen = app.press(keys).screen(120, 30);
        assert!(
            screen.contains("apple-PL-ACC") && screen.contains("‘The gardener picked the apples.’"),
            "{screen}"
        );
    }
    assert!(app.press("W").screen(120, 30).contains("3 topladı ‘pick’"));
    assert!(!app.press("V").screen(120, 30).contains("apple-PL-ACC"));
}

#[test]
fn pictures_show_glosses() {
    let sentence = [turkish().editor.draft().shown.clone()];
    for picture in [
        crate::draw::svg(&sentence),
        crate::draw::tikz(&sentence),
        crate::draw::printout(&sentence[0], 100, false),
        crate::draw::printout(&sentence[0], 0, false),
    ] {
        assert!(
            picture.contains("apple-PL-ACC") && picture.contains("picked the apples."),
            "{picture}"
        );
    }
}

#[test]
fn a_gloss_is_edited_offered_again_and_found() {
    let mut app = turkish();
    app.press("Home G s Enter");
    assert!(
        app.text()
            .contains("Gloss=gardeners|MGloss=gardeners|MSeg=bahçıvan")
    );
    assert_eq!(app.editor.earlier_glosses(), [("gardeners".into(), 1)]);
    app.press("/ gloss=ABL Enter");
    assert_eq!(
        (app.editor.cursor().sentence, app.editor.cursor().word),
        (4, 2)
    );
}
