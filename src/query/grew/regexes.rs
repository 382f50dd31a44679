//! Grew's two dialects of regular expressions. Either must cover the whole value.

use regex::bytes::Regex;

use super::scanner::Scanner;
use crate::query::mistake::{Parsed, mistake};

fn literal(byte: u8) -> String {
    format!("\\x{byte:02x}")
}

/// The class that starts after a `[`, and its length with the closing bracket. A backslash is ordinary in it.
fn class(bytes: &[u8]) -> Option<(String, usize)> {
    let first = usize::from(bytes.starts_with(b"^"));
    let end = first
        + 1
        + bytes
            .get(first + 1..)?
            .iter()
            .position(|&byte| byte == b']')?;
    let is_range = |at: usize| bytes[at] == b'-' && at > first && at + 1 < end;
    let members: String = (first..end)
        .map(|at| {
            if is_range(at) {
                "-".into()
            } else {
                literal(bytes[at])
            }
        })
        .collect();
    Some((format!("[{}{members}]", &"^"[..first]), end + 1))
}

/// OCaml's `Str` works on bytes, and has its choices and groups behind a backslash.
fn from_ocaml(source: &str) -> Result<String, &'static str> {
    let (mut rest, mut pattern) = (source.as_bytes(), String::new());
    while let Some(&first) = rest.first() {
        let (piece, length) = match rest {
            [b'\\', b'|', ..] => ("|".into(), 2),
            [b'\\', b'(', ..] => ("(?:".into(), 2),
            [b'\\', b')', ..] => (")".into(), 2),
            [b'\\', b'b', ..] => ("\\b".into(), 2),
            [b'\\', b'1'..=b'9', ..] => return Err("references back to a group are not supported"),
            [b'\\', escaped, ..] => (literal(*escaped), 2),
            [b'[', inside @ ..] => class(inside)
                .map(|(class, length)| (class, length + 1))
                .ok_or("a [ is never closed")?,
            [b'*' | b'+' | b'?', ..] if pattern.is_empty() || pattern.ends_with(['|', ':']) => {
                (literal(first), 1)
            }
            [b'.' | b'*' | b'+' | b'?' | b'^' | b'$', ..] => (char::from(first).into(), 1),
            _ => (literal(first), 1),
        };
        pattern += &piece;
        rest = &rest[length..];
    }
    Ok(format!("(?s-u)^(?:{pattern})$"))
}

/// `re"…"` or `/…/`, if one comes next.
pub fn regex(scanner: &mut Scanner) -> Parsed<Option<Regex>> {
    let start = scanner.at;
    let pattern = if scanner.sees("re\"") {
        scanner.eat("re");
        let source: String =
            unicode_normalization::UnicodeNormalization::nfc(scanner.between('"')?).collect();
        from_ocaml(&source).or_else(|cause| mistake(start, cause))?
    } else if scanner.sees("/") {
        let source = scanner.between('/')?;
        format!(
            "^(?{}:{source})$",
            if scanner.eat_word("i") { "i" } else { "" }
        )
    } else {
        return Ok(None);
    };
    Regex::new(&pattern).map(Some).or_else(|error| {
        let cause = error.to_string();
        mistake(
            start,
            format!(
                "in this regular expression: {}",
                cause
                    .lines()
                    .last()
                    .unwrap_or("")
                    .trim_start_matches("error: ")
            ),
        )
    })
}
