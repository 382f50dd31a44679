//! A label as a set of features: `comp:obj@lvc` is `1=comp, 2=obj, deep=lvc`.

use crate::treebank::Text;

/// Each part with the sign that starts it, in the order in which they are written.
const PARTS: [(&str, &str); 5] = [
    ("1", ""),
    ("2", ":"),
    ("deep", "@"),
    ("subsem", "$"),
    ("type", "/"),
];
const ENHANCED: &str = "E:";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    /// As a file has it.
    pub text: Text,
    /// Whether its edge is an item of DEPS.
    pub is_enhanced: bool,
}

impl Label {
    /// Reads `nsubj`, or `E:nsubj`.
    pub fn new(written: &str) -> Self {
        Self {
            text: written.strip_prefix(ENHANCED).unwrap_or(written).into(),
            is_enhanced: written.starts_with(ENHANCED),
        }
    }

    pub fn written(&self) -> Text {
        if self.is_enhanced {
            Text::from(ENHANCED) + &self.text
        } else {
            self.text.clone()
        }
    }

    fn parts(&self) -> [&str; 5] {
        let (mut parts, mut rest) = ([""; 5], &*self.text);
        for (part, (_, sign)) in parts.iter_mut().zip(PARTS).skip(1).rev() {
            (rest, *part) = rest.split_once(sign).unwrap_or((rest, ""));
        }
        parts[0] = rest;
        parts
    }

    pub fn get(&self, name: &str) -> Option<Text> {
        let value = match name {
            "label" => self.written(),
            "enhanced" => if self.is_enhanced { "yes" } else { "" }.into(),
            _ => self.parts()[PARTS.iter().position(|(own, _)| *own == name)?].into(),
        };
        Some(value).filter(|value| !value.is_empty())
    }

    /// An empty value takes the part away.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        match (name, PARTS.iter().position(|(own, _)| *own == name)) {
            _ if value.contains(|letter: char| letter.is_whitespace() || letter == '|') => {
                return Err(format!("a label can't hold \"{value}\""));
            }
            ("label", _) => *self = Self::new(value),
            ("enhanced", _) => self.is_enhanced = value == "yes",
            (_, Some(index)) => {
                let mut parts = self.parts();
                parts[index] = value;
                let present = parts
                    .into_iter()
                    .zip(PARTS)
                    .filter(|(part, _)| !part.is_empty());
                self.text = present.flat_map(|(part, (_, sign))| [sign, part]).collect();
            }
            _ => {
                return Err(format!(
                    "a label has no part {name}; it has 1, 2, deep, subsem, type and enhanced"
                ));
            }
        }
        Ok(())
    }
}
