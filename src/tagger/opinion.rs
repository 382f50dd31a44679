//! How another model has a part in the tagger's choices.

/// Each method takes the tagger's own score for a value of word `number`, and returns the score to use.
pub trait TagOpinion: Sync {
    fn mix_tag(&self, number: usize, tag: &str, own: f32) -> f32;
    fn mix_feats(&self, number: usize, feats: &str, own: f32) -> f32;
}
