use super::*;
use crate::tui::commands::{self, GROUPS};
use crate::tui::theme::Theme;

#[test]
fn the_manual_lists_every_command_with_its_keys() {
    let mut tables = String::new();
    for (title, commands) in GROUPS {
        tables += &format!("## {title}\n\n| Keys | Command | Action |\n|---|---|---|\n");
        for command in *commands {
            let keys: Vec<_> = command
                .keys
                .split_whitespace()
                .map(|key| format!("`{key}`"))
                .collect();
            tables += &format!(
                "| {} | `{}` | {} |\n",
                keys.join(" "),
                command.name,
                command.help
            );
        }
        tables += "\n";
    }
    let manual = include_str!("../../../docs/keys.md").replace("\r\n", "\n");
    assert!(
        manual.contains(&tables),
        "docs/keys.md should hold:\n{tables}"
    );
}

#[test]
fn every_key_can_be_typed_and_has_one_meaning() {
    let mut seen = std::collections::BTreeSet::new();
    for key in commands::all().flat_map(|command| command.keys.split_whitespace()) {
        assert_eq!(keymap::name_of(keymap::parse(key).unwrap()), key);
        assert!(seen.insert(key), "{key} is bound twice");
    }
}

#[test]
fn every_theme_sets_crossing_arcs_apart_and_obeys_no_color() {
    for name in ["default", "dark", "light", "16-colour", "colour-blind"] {
        let theme = Theme::load(name, true).unwrap();
        assert_ne!(
            theme.get("arc.nonprojective").fg,
            theme.get("arc").fg,
            "{name}"
        );
        let cursor = Theme::load(name, false).unwrap().get("word.cursor");
        assert!(
            cursor.fg.is_none() && cursor.bg.is_none() && !cursor.add_modifier.is_empty(),
            "{name}"
        );
    }
}
