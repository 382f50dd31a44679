//! Character encodings. A file is accepted only if encoding its text gives its bytes back.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::Error;

/// A byte that is not UTF-8 is carried as this private-use code point plus its value, and written back as it was.
const STRAY_BASE: u32 = 0x10_FF00;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charset {
    Utf8,
    /// UTF-8 with a few bytes that are not.
    DamagedUtf8,
    Other(&'static Encoding),
}

pub fn is_stray_byte(character: char) -> bool {
    character as u32 >= STRAY_BASE + 0x80
}

impl Charset {
    pub fn named(name: &str) -> Result<Self, String> {
        let label = name
            .replace('_', "-")
            .replace("latin-", "latin")
            .replace("mac-roman", "macintosh");
        match Encoding::for_label_no_replacement(name.as_bytes())
            .or(Encoding::for_label_no_replacement(label.as_bytes()))
        {
            Some(encoding) if encoding == UTF_8 => Ok(Self::Utf8),
            Some(encoding) => Ok(Self::Other(encoding)),
            None => {
                Err("try a name such as utf-8, utf-16le, windows-1252, iso-8859-2, koi8-r, gbk or shift_jis".into())
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 | Self::DamagedUtf8 => "UTF-8",
            Self::Other(encoding) => encoding.name(),
        }
    }

    pub(super) fn guess(bytes: &[u8]) -> Self {
        if let Some((encoding, _)) = Encoding::for_bom(bytes) {
            return if encoding == UTF_8 {
                Self::Utf8
            } else {
                Self::Other(encoding)
            };
        }
        let start = &bytes[..bytes.len().min(4096)];
        let zeros = |parity| {
            start
                .iter()
                .skip(parity)
                .step_by(2)
                .filter(|&&byte| byte == 0)
                .count()
        };
        if zeros(0).max(zeros(1)) > start.len() / 10 {
            return Self::Other(if zeros(1) > zeros(0) {
                UTF_16LE
            } else {
                UTF_16BE
            });
        }
        if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
            return Self::Utf8;
        }
        let (mut sound, mut stray) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            sound += chunk
                .valid()
                .chars()
                .filter(|character| !character.is_ascii())
                .count();
            stray += usize::from(!chunk.invalid().is_empty());
        }
        if sound > 2 * stray {
            return Self::Utf8;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let first_odd = Encoding::ascii_valid_up_to(bytes).saturating_sub(64);
        detector.feed(
            &bytes[first_odd..bytes.len().min(first_odd + (1 << 20))],
            false,
        );
        let guess = Self::Other(detector.guess(None, Utf8Detection::Deny));
        // Every byte means something in Windows-1252, so it always keeps the file whole.
        if guess.decode(bytes.to_vec()).is_ok() {
            guess
        } else {
            Self::Other(WINDOWS_1252)
        }
    }

    /// The text, with any byte-order mark still in it, and the charset that writes it back.
    pub(super) fn decode(self, bytes: Vec<u8>) -> Result<(String, Self), Error> {
        let (text, charset) = match self {
            Self::Other(encoding) => {
                let encoding = Encoding::for_bom(&bytes)
                    .map(|mark| mark.0)
                    .filter(|&e| e != UTF_8)
                    .unwrap_or(encoding);
                let text = encoding.decode_without_bom_handling(&bytes).0.into_owned();
                Self::Other(encoding).verified(text, &bytes)?
            }
            _ => match String::from_utf8(bytes) {
                Ok(text) => (text, Self::Utf8),
                Err(error) => {
                    let mut text = String::with_capacity(error.as_bytes().len());
                    for chunk in error.as_bytes().utf8_chunks() {
                        text.push_str(chunk.valid());
                        text.extend(
                            chunk
                                .invalid()
                                .iter()
                                .filter_map(|&byte| char::from_u32(STRAY_BASE + u32::from(byte))),
                        );
                    }
                    Self::DamagedUtf8.verified(text, error.as_bytes())?
                }
            },
        };
        let start = &text.as_bytes()[..text.len().min(4096)];
        let controls = start
            .iter()
            .filter(|&&byte| byte < 0x20 && !b"\t\n\r\x0c\x1b".contains(&byte))
            .count();
        if controls > 4 + start.len() / 25 {
            Err(Error::not_text())
        } else {
            Ok((text, charset))
        }
    }

    fn verified(self, text: String, bytes: &[u8]) -> Result<(String, Self), Error> {
        if self.encode(&text).is_ok_and(|again| again == bytes) {
            return Ok((text, self));
        }
        let sound = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let cause = format!(
            "the bytes are not valid {}; name the right encoding with --encoding",
            self.name()
        );
        Err(Error::AtLine {
            line: 1 + text[..sound].matches('\n').count(),
            cause,
        })
    }

    /// The bytes of `text`, or the first character that this charset lacks.
    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, char> {
        match self {
            Self::Utf8 => Ok(text.as_bytes().into()),
            Self::DamagedUtf8 => {
                let mut bytes = Vec::with_capacity(text.len());
                for character in text.chars() {
                    match is_stray_byte(character) {
                        true => bytes.push((character as u32 - STRAY_BASE) as u8),
                        false => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
                    }
                }
                Ok(bytes.into())
            }
            // encoding_rs reads UTF-16 but does not write it.
            Self::Other(encoding) if encoding == UTF_16LE => {
                Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            Self::Other(encoding) if encoding == UTF_16BE => {
                Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            }
            Self::Other(encoding) => match encoding.encode(text) {
                (bytes, _, false) => Ok(bytes),
                _ => Err(text
                    .chars()
                    .find(|c| encoding.encode(c.encode_utf8(&mut [0; 4])).2)
                    .unwrap_or_default()),
            },
        }
    }
}

/// A small file such as the settings, in any encoding that a treebank may have, and with any line ends.
pub fn read_text(path: &std::path::Path) -> anyhow::Result<String> {
    let read = || {
        let bytes = std::fs::read(path)?;
        Charset::guess(&bytes).decode(bytes)
    };
    let (text, _) = read().map_err(|error| error.in_file(path))?;
    Ok(super::cells::lines(&text)
        .flat_map(|line| [line.body, "\n"])
        .collect())
}
