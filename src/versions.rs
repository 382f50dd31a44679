//! The line that every stored file starts with, such as `espalier-model 2`: its kind and its format.

/// No header is longer than this.
pub const LONGEST_HEADER: usize = 32;

/// A kind of stored file, and the format that is written today. Every earlier one is still read.
#[derive(Clone, Copy)]
pub struct Stored {
    pub kind: &'static str,
    pub version: u32,
}

#[derive(Debug, PartialEq)]
pub enum Unreadable {
    /// Some other kind of file.
    Foreign,
    /// From a later release, in this format.
    Newer(u32),
    Damaged,
}

impl Stored {
    pub fn header(self) -> String {
        format!("espalier-{} {}\n", self.kind, self.version)
    }

    /// The format that a header names. `line` may lack its end.
    pub fn version_in(self, line: &[u8]) -> Result<u32, Unreadable> {
        let name = format!("espalier-{} ", self.kind);
        let number = line
            .strip_prefix(name.as_bytes())
            .ok_or(Unreadable::Foreign)?;
        match String::from_utf8_lossy(number).trim().parse() {
            Ok(0) | Err(_) => Err(Unreadable::Damaged),
            Ok(newer) if newer > self.version => Err(Unreadable::Newer(newer)),
            Ok(version) => Ok(version),
        }
    }

    /// The format of a file, and what follows its header.
    pub fn open(self, bytes: &[u8]) -> Result<(u32, &[u8]), Unreadable> {
        let start = &bytes[..bytes.len().min(LONGEST_HEADER)];
        let Some(end) = memchr::memchr(b'\n', start) else {
            return match self.version_in(start) {
                Err(Unreadable::Foreign) => Err(Unreadable::Foreign),
                _ => Err(Unreadable::Damaged),
            };
        };
        Ok((self.version_in(&bytes[..end])?, &bytes[end + 1..]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn older_newer_damaged_and_foreign_are_told_apart() {
        let model = Stored {
            kind: "model",
            version: 2,
        };
        assert_eq!(model.open(b"espalier-model 1\nbody"), Ok((1, &b"body"[..])));
        assert_eq!(model.open(model.header().as_bytes()), Ok((2, &b""[..])));
        assert_eq!(
            model.open(b"espalier-model 3\nbody"),
            Err(Unreadable::Newer(3))
        );
        for damaged in [
            "espalier-model 0\n",
            "espalier-model x\n",
            "espalier-model 2",
        ] {
            assert_eq!(model.open(damaged.as_bytes()), Err(Unreadable::Damaged));
        }
        for foreign in ["", "1\tDogs\n", "espalier-journal 1\n"] {
            assert_eq!(model.open(foreign.as_bytes()), Err(Unreadable::Foreign));
        }
    }
}
