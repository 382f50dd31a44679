//! Edits that make or dissolve multiword tokens. They leave `# text` to `Sentence::edit`.

use super::attributes;
use super::outcome::{Edited, Refusal, Remarks, require};
use super::sentence::{Multiword, Sentence};
use super::word::Word;

impl Sentence {
    /// Turns a word into a multiword token over the given words.
    pub fn expand_word(&mut self, number: usize, parts: &[&str]) -> Edited {
        require(
            self.multiword_of(number).is_none(),
            "this word is already part of a multiword token",
        )?;
        require(parts.len() > 1, "put a space between the words")?;
        let word = self.word_mut(number);
        require(
            !word.form.contains(char::is_whitespace),
            "a multiword token can't hold a space",
        )?;
        let columns = Word {
            misc: word.take_token_attributes(),
            ..Word::new(&word.form)
        };
        self.add_multiword(Multiword {
            first: number,
            last: number,
            columns,
        });
        self.split_word(number, parts)
    }

    fn add_multiword(&mut self, token: Multiword) {
        let at = self
            .multiwords
            .partition_point(|other| other.first < token.first);
        self.multiwords.insert(at, token);
    }

    /// The numbers of the first and the last word of the token that a word is in.
    pub fn token_around(&self, number: usize) -> (usize, usize) {
        self.multiword_of(number)
            .map_or((number, number), |token| (token.first, token.last))
    }

    /// What a token's own line holds, or would hold.
    fn take_token(&mut self, number: usize) -> Word {
        match self.multiword_index(number) {
            Some(at) => self.multiwords.remove(at).columns,
            None => {
                let word = self.word_mut(number);
                Word {
                    misc: word.take_token_attributes(),
                    ..Word::new(&word.form)
                }
            }
        }
    }

    /// Makes one multiword token of the token that a word is in and the next one.
    pub fn group_with_next(&mut self, number: usize, form: &str) -> Edited {
        let (first, middle) = self.token_around(number);
        require(middle < self.len(), "no word follows this one")?;
        require(
            !form.is_empty() && !form.contains(char::is_whitespace),
            "a multiword token needs a form with no space",
        )?;
        let (_, last) = self.token_around(middle + 1);
        let (left, right) = (self.take_token(first), self.take_token(last));
        let mut remarks = Remarks::default();
        let columns = Word {
            form: form.into(),
            misc: attributes::join([&left, &right], false, &mut remarks),
            feats: left.feats.clone().max(right.feats),
            ..left
        };
        self.add_multiword(Multiword {
            first,
            last,
            columns,
        });
        Ok(remarks)
    }

    /// The words become tokens. If they don't spell the token, the text can only stay if they become one word.
    pub fn dissolve_multiword(&mut self, number: usize) -> Edited {
        let at = self
            .multiword_index(number)
            .ok_or(Refusal("this word is not part of a multiword token"))?;
        let Multiword {
            first,
            last,
            columns,
        } = self.multiwords[at].clone();
        let words = &mut self.words[first - 1..last];
        let mut remarks = Remarks::default();
        if words.iter().map(|word| &*word.form).collect::<String>() != columns.form {
            for _ in first..last {
                remarks.add(self.join_words(first)?);
            }
            remarks.add(self.rebuild(self.to_nodes()));
            remarks.say(format!(
                "its words don't spell \"{}\", so it is one word now",
                columns.form
            ));
            return Ok(remarks);
        }
        let mut shares: Vec<Word> = words.iter().map(|word| Word::new(&word.form)).collect();
        shares[0].misc = columns.misc.clone();
        attributes::split(&columns, &mut shares, &mut remarks);
        for (word, share) in words.iter_mut().zip(shares) {
            word.set_space_after(false);
            word.add_attributes(&share.misc);
        }
        self.word_mut(last).set_space_after(columns.space_after());
        if !columns.feats.is_empty() {
            remarks.drop(columns.feats);
        }
        self.multiwords.remove(at);
        Ok(remarks)
    }
}
