//! The model file: a line with the format's name and version, a CRC-32 of the rest, and the model in postcard.

use std::io::{BufRead, BufReader, Read};

use super::Model;

const NAME: &str = "espalier-model";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 2 << 30;

#[derive(Debug, thiserror::Error)]
pub enum ModelError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("this is not an espalier model; `espalier train` makes one")]
    Foreign,
    #[error("this model has format {0}, and this espalier reads up to {VERSION}; update espalier")]
    Newer(u32),
    #[error("this model is damaged; copy or train it again")]
    Damaged,
}

/// A whole file, whose body `append` adds in place, since a model is large.
pub fn sealed(append: impl FnOnce(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let header = format!("{NAME} {VERSION}\n");
    let mut bytes = append([header.as_bytes(), &[0; 4]].concat());
    let (checksum, body) = bytes[header.len()..].split_at_mut(4);
    checksum.copy_from_slice(&crc32fast::hash(body).to_le_bytes());
    bytes
}

impl Model {
    pub fn to_bytes(&self) -> Vec<u8> {
        sealed(|header| {
            postcard::to_extend(self, header)
                .expect("a model holds nothing that postcard can't write")
        })
    }

    pub fn read(reader: impl Read) -> Result<Self, ModelError> {
        let (mut reader, mut header, mut rest) = (BufReader::new(reader), Vec::new(), Vec::new());
        reader.by_ref().take(32).read_until(b'\n', &mut header)?;
        let version = String::from_utf8_lossy(&header)
            .strip_prefix(NAME)
            .and_then(|version| version.trim().parse().ok());
        match version.ok_or(ModelError::Foreign)? {
            VERSION => reader.take(MAX_BYTES).read_to_end(&mut rest)?,
            0 => return Err(ModelError::Damaged),
            newer => return Err(ModelError::Newer(newer)),
        };
        let (checksum, body) = rest.split_first_chunk().ok_or(ModelError::Damaged)?;
        if u32::from_le_bytes(*checksum) != crc32fast::hash(body) {
            return Err(ModelError::Damaged);
        }
        postcard::from_bytes(body)
            .ok()
            .filter(Self::is_sound)
            .ok_or(ModelError::Damaged)
    }
}
