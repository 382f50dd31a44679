//! A file must not be able to command the terminal.

use super::Terminal;
use crate::desk::{Desk, THREE};

#[test]
fn escape_codes_reach_no_terminal() {
    let hostile = "\x1b]0;title\x07\u{9b}2J";
    let text = THREE
        .replace("Dogs", hostile)
        .replace("expl", hostile)
        .replace("PRON", hostile);
    let desk = Desk::with(&[
        ("a.conllu", &format!("# sent_id = {hostile}\n{text}")),
        ("b.conllu", &text.replace("obj", hostile)),
    ]);
    desk.write(
        "broken.conllu",
        THREE.replace("3\tcats", &format!("{hostile}\tcats")),
    );
    #[rustfmt::skip]
    let commands = [
        "show a.conllu", "show a.conllu --format svg", "show a.conllu --format tikz", "parse a.conllu", "convert a.conllu",
        "check a.conllu", "stats a.conllu", "find upos=NOUN a.conllu", "doubts a.conllu -n 9", "agree a.conllu b.conllu",
        "eval a.conllu b.conllu -v", "eval a.conllu b.conllu --json", "show broken.conllu",
    ];
    let mut editor = Terminal::open(&desk, "a.conllu");
    editor.press("vL").see("Sentences").press("\rq");
    let printers = commands.map(|command| {
        (
            command,
            Terminal::of_script(&desk, &format!("exec \"$0\" {command}")),
        )
    });
    for (command, mut terminal) in printers.into_iter().chain([("the editor", editor)]) {
        terminal.end();
        let sent = String::from_utf8_lossy(&terminal.seen.lock().unwrap().1).into_owned();
        assert!(
            sent.contains("title") || sent.contains("]0;"),
            "{command} shows nothing of it: {sent}"
        );
        assert!(
            !sent.contains("\x1b]") && !sent.contains(['\x07', '\u{9b}']),
            "{command}: {sent:?}"
        );
    }
}
