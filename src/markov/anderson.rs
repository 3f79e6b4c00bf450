//! Anderson acceleration of a fixed-point iteration.

use nalgebra::{DMatrix, DVector};

/// The share added to the diagonal of the normal equations, since successive steps are often almost
/// parallel.
const RIDGE: f64 = 1e-10;

/// Combines the last few steps of an iteration so that their residuals cancel as far as they can.
pub struct Anderson {
    depth: usize,
    last: Option<Iterate>,
    /// Differences between successive iterates, in a ring.
    differences: Vec<Iterate>,
    oldest: usize,
    /// Inner products of the differences of residuals.
    products: DMatrix<f64>,
}

struct Iterate {
    output: DVector<f64>,
    residual: DVector<f64>,
}

impl Anderson {
    pub fn new(depth: usize) -> Self {
        Self {
            depth,
            last: None,
            differences: Vec::new(),
            oldest: 0,
            products: DMatrix::zeros(depth, depth),
        }
    }

    /// Given one step of the iteration, the input to try next.
    pub fn next(&mut self, mut input: DVector<f64>, output: DVector<f64>) -> DVector<f64> {
        input.axpy(1.0, &output, -1.0);
        let latest = Iterate {
            output,
            residual: input,
        };
        if let Some(mut difference) = self.last.take() {
            difference.output.axpy(1.0, &latest.output, -1.0);
            difference.residual.axpy(1.0, &latest.residual, -1.0);
            self.remember(difference);
        }
        let mut next = latest.output.clone();
        let weights = self
            .weights(&latest.residual)
            .unwrap_or_else(|| DVector::zeros(0));
        for (difference, weight) in self.differences.iter().zip(&weights) {
            next.axpy(-weight, &difference.output, 1.0);
        }
        self.last = Some(latest);
        next
    }

    fn remember(&mut self, difference: Iterate) {
        let slot = self.oldest;
        self.oldest = (slot + 1) % self.depth;
        if slot < self.differences.len() {
            self.differences[slot] = difference
        } else {
            self.differences.push(difference)
        }
        for (other, earlier) in self.differences.iter().enumerate() {
            let product = earlier.residual.dot(&self.differences[slot].residual);
            self.products[(slot, other)] = product;
            self.products[(other, slot)] = product;
        }
    }

    fn weights(&self, residual: &DVector<f64>) -> Option<DVector<f64>> {
        let count = self.differences.len();
        let mut normal = self.products.view((0, 0), (count, count)).into_owned();

        normal.set_diagonal(&(normal.diagonal() * (1.0 + RIDGE)));
        let wanted = DVector::from_iterator(
            count,
            self.differences
                .iter()
                .map(|step| step.residual.dot(residual)),
        );
        Some(normal.cholesky()?.solve(&wanted))
            .filter(|weights| weights.iter().all(|weight| weight.is_finite()))
    }
}
