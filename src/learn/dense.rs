//! A matrix of weights trained by AdamW (Loshchilov and Hutter 2019).

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, Zip};

/// The share of each weight that a step at full rate takes away, against overfitting.
const DECAY: f32 = 0.05;

#[derive(Clone)]
pub struct Dense {
    pub weights: Array2<f32>,
    /// The gradient gathered since the last step, and its first and second moments.
    training: Option<Box<[Array2<f32>; 3]>>,
    steps: i32,
}

impl Dense {
    pub fn new(weights: Array2<f32>) -> Self {
        Self {
            weights,
            training: None,
            steps: 0,
        }
    }

    pub fn random(inputs: usize, outputs: usize, random: &mut fastrand::Rng) -> Self {
        Self::new(Array2::from_shape_simple_fn((inputs, outputs), || {
            (2.0 * random.f32() - 1.0) / (inputs as f32).sqrt()
        }))
    }

    pub fn gradient(&mut self) -> &mut Array2<f32> {
        &mut self
            .training
            .get_or_insert_with(|| Box::new([(); 3].map(|()| Array2::zeros(self.weights.dim()))))[0]
    }

    /// Adds the gradient of `inputs · weights`, given that of its result.
    pub fn gather(&mut self, inputs: ArrayView2<f32>, errors: ArrayView2<f32>) {
        general_mat_mul(1.0, &inputs.t(), &errors, 1.0, self.gradient());
    }

    pub fn step(&mut self, rate: f32) {
        let Some([gradient, first, second]) = self.training.as_deref_mut() else {
            return;
        };
        self.steps = self.steps.saturating_add(1);
        let corrected =
            rate * (1.0 - 0.99f32.powi(self.steps)).sqrt() / (1.0 - 0.9f32.powi(self.steps));
        Zip::from(&mut self.weights)
            .and(gradient)
            .and(first)
            .and(second)
            .for_each(|weight, gradient, first, second| {
                // The tiny constants keep unused moments from decaying into subnormal numbers, which are very slow.
                *first = 0.9 * *first + 0.1 * *gradient + 1e-20;
                *second = 0.99 * *second + 0.01 * *gradient * *gradient + 1e-12;
                *weight -= corrected * *first / second.sqrt() + rate * DECAY * *weight;
                *gradient = 0.0;
            });
    }
}
