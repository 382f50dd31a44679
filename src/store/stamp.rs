//! A check or a flag: what somebody said of a sentence, and when.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub hash: u64,
    pub id: String,
    pub who: String,
    pub when: String,
    pub note: String,
}
