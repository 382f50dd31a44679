//! Themes: TOML files that give each role a style, in terms of a palette.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::store::{folders, parse_toml, require_version};

const VERSION: u32 = 1;
const BUILT_IN: [(&str, &str); 5] = [
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    ("16-colour", include_str!("../../themes/16-colour.toml")),
    (
        "colour-blind",
        include_str!("../../themes/colour-blind.toml"),
    ),
];

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ThemeFile {
    /// It is checked before the rest, whose keys a newer format may have changed.
    version: Option<u32>,
    inherits: Option<String>,
    palette: BTreeMap<String, String>,
    styles: BTreeMap<String, String>,
}

pub struct Theme {
    pub name: String,
    pub has_colour: bool,
    styles: BTreeMap<String, Style>,
}

pub fn folder() -> Option<PathBuf> {
    Some(folders::config()?.join("themes"))
}

impl ThemeFile {
    /// The theme over all those that it inherits from. A user's file hides a built-in one, and may inherit from it.
    fn resolve(name: &str, folder: Option<&Path>, depth: usize) -> Result<Self> {
        ensure!(depth < 8, "the themes inherit from each other in a circle");
        let own = folder
            .map(|folder| folder.join(format!("{name}.toml")))
            .filter(|path| path.is_file());
        let mut file: Self = match (
            &own,
            BUILT_IN
                .iter()
                .find(|theme| theme.0 == name.replace("color", "colour")),
        ) {
            (Some(path), _) => {
                let text = crate::conll::read_text(path)?;
                require_version(&text, path, VERSION)?;
                parse_toml(&text, path)?
            }
            (None, Some(theme)) => parse_toml(theme.1, Path::new(name))?,
            (None, None) => bail!(
                "there is no theme \"{name}\"; choose from {}",
                Theme::names().join(", ")
            ),
        };

        if own.is_none() && name == "default" {
            return Ok(file);
        }
        let parent = file.inherits.take().unwrap_or("default".into());
        let mut base = Self::resolve(
            &parent,
            folder.filter(|_| own.is_some() && parent != name),
            depth + 1,
        )?;
        if let Some(role) = file
            .styles
            .keys()
            .find(|role| !base.styles.contains_key(*role))
        {
            bail!(
                "the theme \"{name}\" styles \"{role}\", which is no role; themes/default.toml lists them"
            );
        }
        base.palette.extend(file.palette);
        base.styles.extend(file.styles);
        Ok(base)
    }

    /// Reads a style such as `accent on background bold`.
    fn style(&self, text: &str) -> Result<Style> {
        let (mut style, mut words) = (Style::new(), text.split_whitespace());
        let colour = |name: &str| match self.palette.get(name).map_or(name, String::as_str) {
            "default" => Ok(Color::Reset),
            value => value.parse().ok().with_context(|| {
                format!("\"{value}\" is not a colour; write a name, 0 to 255, or #rrggbb")
            }),
        };
        while let Some(word) = words.next() {
            style = match word {
                "bold" => style.add_modifier(Modifier::BOLD),
                "dim" => style.add_modifier(Modifier::DIM),
                "italic" => style.add_modifier(Modifier::ITALIC),
                "underline" => style.add_modifier(Modifier::UNDERLINED),
                "reverse" => style.add_modifier(Modifier::REVERSED),
                "on" => style.bg(colour(words.next().unwrap_or(""))?),
                _ => style.fg(colour(word)?),
            };
        }
        Ok(style)
    }
}

impl Theme {
    pub fn names() -> Vec<String> {
        let files = folder()
            .and_then(|folder| folder.read_dir().ok())
            .into_iter()
            .flatten()
            .flatten();
        let own = files
            .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".toml")?.to_owned()));
        BUILT_IN
            .iter()
            .map(|theme| theme.0.to_owned())
            .chain(own)
            .collect()
    }

    pub fn load(name: &str, has_colour: bool) -> Result<Self> {
        let file = ThemeFile::resolve(name, folder().as_deref(), 0)?;
        let mut styles = BTreeMap::new();
        for (role, text) in &file.styles {
            let mut style = file
                .style(text)
                .with_context(|| format!("in the theme \"{name}\", {role}"))?;
            if !has_colour {
                // What stood out by its background must still stand out.
                let reversed = if style.bg.is_some() && role != "base" {
                    Modifier::REVERSED
                } else {
                    Modifier::empty()
                };
                style = Style::new().add_modifier(style.add_modifier | reversed);
            }
            styles.insert(role.clone(), style);
        }
        Ok(Self {
            name: name.into(),
            has_colour,
            styles,
        })
    }

    pub fn get(&self, role: &str) -> Style {
        self.styles.get(role).copied().unwrap_or_default()
    }
}
