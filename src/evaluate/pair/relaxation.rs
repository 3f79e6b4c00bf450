//! A cautious way to the balance, for lines with rival bottlenecks.
//!
//! Between two of them, the stations are starved up to some point and blocked from there on. Solving the balance
//! outright throws that point from end to end and back. This takes Newton steps instead, and gives each buffer an
//! inertia that grows where the steps swing.

use super::balance::Balance;

/// The waits at one buffer.
#[derive(Clone, Copy)]
struct Split {
    blocked: f64,
    starved: f64,
    /// The share of any rise in the lead that goes to the blocking.
    slope: f64,
}

impl Split {
    /// From how far the blocking leads the starving, and their logarithmic mean.
    fn of(lead: f64, mean: f64) -> Self {
        let tilt = (lead / mean).abs().clamp(1e-5, 575.0);
        let least = lead.abs().max(1e-5 * mean) / tilt.exp_m1();
        let (most, slope) = (least + lead.abs(), (1.0 - tilt / tilt.exp_m1()) / -(-tilt).exp_m1());
        if lead > 0.0 {
            Self { blocked: most, starved: least, slope }
        } else {
            Self { blocked: least, starved: most, slope: 1.0 - slope }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Relaxation {
    inertia: Vec<f64>,
    last_moves: Vec<f64>,
    steps: f64,
}

impl Relaxation {
    /// The change in each buffer's lead that brings its two stations to one pace, but for the inertia. The system is
    /// tridiagonal.
    fn moves(&self, own: &[f64], splits: &[Split]) -> Vec<f64> {
        let period = |node: usize| {
            own[node]
                + node.checked_sub(1).map_or(0.0, |before| splits[before].starved)
                + splits.get(node).map_or(0.0, |split| split.blocked)
        };
        let (mut moves, mut pulls) = (vec![0.0; splits.len()], vec![0.0; splits.len()]);
        let (mut lower, mut last_move, mut last_pull) = (0.0, 0.0, 0.0);
        for (index, split) in splits.iter().enumerate() {
            let pivot = 1.0 + self.inertia[index] - lower * last_pull;
            moves[index] = (period(index + 1) - period(index) + lower * last_move) / pivot;
            pulls[index] = splits.get(index + 1).map_or(0.0, |next| next.slope) / pivot;
            (lower, last_move, last_pull) = (1.0 - split.slope, moves[index], pulls[index]);
        }
        for index in (1..splits.len()).rev() {
            moves[index - 1] += pulls[index - 1] * moves[index];
        }
        moves
    }

    pub fn step(&mut self, balance: &mut Balance, own: &[f64], couplings: &[f64]) {
        let count = couplings.len();
        self.inertia.resize(count, 0.01);
        self.last_moves.resize(count, 0.0);
        let leads: Vec<f64> =
            (0..count).map(|index| balance.blocked[index] - balance.starved[index + 1]).collect();
        let splits: Vec<Split> =
            leads.iter().zip(couplings).map(|(&lead, &mean)| Split::of(lead, mean)).collect();
        // Steps shorten with time, which ends any cycle that the inertia does not.
        self.steps += 1.0;
        let caution = 1.0 + self.steps / 150.0;
        let reach = 0.1 * balance.period / caution;
        let mut moves = self.moves(own, &splits);
        for _ in 0..30 {
            if moves.iter().all(|step| step.abs() <= reach) {
                break;
            }
            for (inertia, step) in self.inertia.iter_mut().zip(&moves) {
                *inertia *= (1.5 * step.abs() / reach).clamp(1.0, 30.0);
            }
            moves = self.moves(own, &splits);
        }
        for index in 0..count {
            let split = Split::of(leads[index] + moves[index], couplings[index]);
            (balance.blocked[index], balance.starved[index + 1]) = (split.blocked, split.starved);
            let (step, last) = (moves[index], self.last_moves[index]);
            let swings =
                step * last < 0.0 && step.abs() > 0.5 * last.abs() && step.abs() > 1e-7 * balance.period;
            let inertia = self.inertia[index];
            self.inertia[index] =
                if swings { (4.0 * inertia).min(10.0) } else { ((1.0 - 0.15 / caution) * inertia).max(1e-5) };
        }
        self.last_moves = moves;
        let periods = own
            .iter()
            .zip(&balance.starved)
            .zip(&balance.blocked)
            .map(|((own, starved), blocked)| own + starved + blocked);
        balance.period = periods.fold(0.0, f64::max);
    }
}
