//! The iterative solver: BiCGSTAB around symmetric Gauss-Seidel sweeps. `rho`, `alpha` and `omega`
//! are the method's usual names for its scalars.

use nalgebra::DVector;

use crate::cancel::{Cancel, Cancelled};
use crate::figures::Termination;

/// The total change of probability in one sweep that counts as none.
const TOLERANCE: f64 = 1e-11;
/// Sweeps before each pass, which smooth what taking absolute values roughens.
const PLAIN_SWEEPS: u32 = 4;

/// A Markov chain, as the solver needs it.
pub trait Transitions {
    fn count(&self) -> usize;
    /// Calls `found` with the states that each leads from and to, and its rate.
    fn each(
        &self,
        found: &mut dyn FnMut(usize, usize, f64),
        cancel: &Cancel,
    ) -> Result<(), Cancelled>;
}

/// For each state, where its inflow comes from, as a share of its own rate of leaving.
struct Inflows {
    starts: Vec<u32>,
    sources: Vec<u32>,
    shares: Vec<f64>,
}

impl Inflows {
    fn of(chain: &impl Transitions, cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut starts = vec![0_u32; chain.count() + 1];
        let mut leaving = vec![0.0; chain.count()];
        let each_transition = |found: &mut dyn FnMut(usize, usize, f64)| chain.each(found, cancel);
        each_transition(&mut |from, to, rate| {
            starts[to] += 1;
            leaving[from] += rate;
        })?;
        for state in 1..starts.len() {
            starts[state] += starts[state - 1];
        }
        let count = starts[chain.count()] as usize;
        let mut sources = vec![0; count];
        let mut shares = vec![0.0; count];
        each_transition(&mut |from, to, rate| {
            starts[to] -= 1;
            sources[starts[to] as usize] = from as u32;
            shares[starts[to] as usize] = rate / leaving[to];
        })?;
        Ok(Self {
            starts,
            sources,
            shares,
        })
    }

    /// Writes what a sweep down and up would take away from `weights`.
    fn defect(&self, weights: &DVector<f64>, defect: &mut DVector<f64>) {
        defect.copy_from(weights);
        let swept = defect.as_mut_slice();
        let count = swept.len();
        let mut balance = |state: usize| {
            let row = self.starts[state] as usize..self.starts[state + 1] as usize;
            let inflows = self.sources[row.clone()].iter().zip(&self.shares[row]);
            swept[state] = inflows
                .map(|(&source, share)| swept[source as usize] * share)
                .sum();
        };
        (0..count).for_each(&mut balance);
        (0..count).rev().for_each(&mut balance);
        defect.axpy(1.0, weights, -1.0);
    }
}

pub struct Solved {
    pub weights: Vec<f64>,
    pub termination: Termination,
}

pub fn solve(
    chain: &impl Transitions,
    most_iterations: u32,
    cancel: &Cancel,
) -> Result<Solved, Cancelled> {
    let inflows = Inflows::of(chain, cancel)?;
    let mut weights = DVector::repeat(chain.count(), 1.0);
    let [mut residual, mut direction, mut image, mut correction] =
        std::array::from_fn(|_| weights.clone());
    let mut iterations = 0;
    // Each pass starts afresh from the true residual, which mends a breakdown and confirms
    // convergence.
    loop {
        for _ in 0..PLAIN_SWEEPS {
            weights.apply(|weight| *weight = f64::abs(*weight));
            weights /= weights.sum();
            inflows.defect(&weights, &mut residual);
            weights -= &residual;
        }
        let converged = residual.lp_norm(1) <= TOLERANCE;
        if converged || iterations >= most_iterations {
            let termination = if converged {
                Termination::Converged
            } else {
                Termination::IterationLimit
            };
            return Ok(Solved {
                weights: weights.data.into(),
                termination,
            });
        }
        inflows.defect(&weights, &mut residual);
        residual.neg_mut();
        direction.copy_from(&residual);
        let shadow = residual.clone();
        let mut rho = shadow.dot(&residual);
        while iterations < most_iterations {
            cancel.check()?;
            iterations += 1;
            inflows.defect(&direction, &mut image);
            let alpha = rho / shadow.dot(&image);
            residual.axpy(-alpha, &image, 1.0);
            inflows.defect(&residual, &mut correction);
            let omega = correction.dot(&residual) / correction.norm_squared();
            if !(alpha.is_finite() && omega.is_finite()) {
                break;
            }
            weights.axpy(alpha, &direction, 1.0);
            weights.axpy(omega, &residual, 1.0);
            residual.axpy(-omega, &correction, 1.0);
            if residual.lp_norm(1) <= 0.5 * TOLERANCE * weights.sum().abs() {
                break;
            }
            let earlier = std::mem::replace(&mut rho, shadow.dot(&residual));
            direction.axpy(-omega, &image, 1.0);
            direction.axpy(1.0, &residual, rho / earlier * alpha / omega);
        }
    }
}
