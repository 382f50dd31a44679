//! Leaves some features out of a training step, so that the others learn to do without them (Srivastava et al. 2014).

#[derive(Clone, Copy, Default)]
pub struct Dropout {
    /// The same seed leaves out the same features.
    pub seed: u32,
    pub share: f32,
}

impl Dropout {
    /// Thins out the features from `start` on.
    #[inline]
    pub fn thin(self, features: &mut Vec<u32>, start: usize) {
        if self.share == 0.0 {
            return;
        }
        let least = (self.share * u32::MAX as f32) as u32;
        let mut kept = start;
        for at in start..features.len() {
            features[kept] = features[at];
            kept += usize::from((features[at] ^ self.seed).wrapping_mul(0x9e37_79b1) >= least);
        }
        features.truncate(kept);
    }

    /// What makes up for them in a sum.
    pub fn amends(self) -> f32 {
        1.0 / (1.0 - self.share)
    }
}
