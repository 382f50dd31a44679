//! How another model has a part in the tagger's choices.

/// Each method takes the tagger's own score for a value of word `number`, and returns the score to use.
pub trait TagOpinion: Sync {
    /// The share of the weight on tags that is left to the tagger's own scores.
    fn tagger_share(&self) -> f32;
    /// Whether it is to be asked about UD's tags that the treebank has not used yet.
    fn knows_all_tags(&self) -> bool;
    fn mix_tag(&self, number: usize, tag: &str, own: f32) -> f32;
    fn mix_feats(&self, number: usize, feats: &str, own: f32) -> f32;
}
