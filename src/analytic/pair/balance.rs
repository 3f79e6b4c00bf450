//! The mean waits of the whole line, found at once.
//!
//! Every station takes the same time for a good part: its own, plus starving, plus blocking. At
//! each buffer, the logarithmic mean of the blocking before it and the starving after it hardly
//! changes as one is traded for the other; for a Brownian buffer it does not change at all. Holding
//! those means fixed leaves one unknown, so a distant bottleneck is felt in one sweep and not in
//! thousands.

/// Waits below this share of the other side's count as this.
const LEAST_RATIO: f64 = 1e-250;
/// The longer wait counts as at least this.
const LEAST_WAIT: f64 = 1e-40;
/// Below this logarithm of the waits' ratio the formula cancels, and its series is used.
const LEAST_TILT: f64 = 1e-8;
/// The first guess at the other wait is right to rounding where the mean is under this share of the
/// wait, or within `NEARLY_EQUAL` of it. Elsewhere it takes `NEWTON_STEPS`.
const FAR_APART: f64 = 0.025;
const NEARLY_EQUAL: f64 = 1e-6;
const NEWTON_STEPS: u32 = 3;
/// The first step of the bracket, as a share of the slowest station's time: from the last period,
/// and from none. It grows by `WIDENING`, at most `MOST_WIDENINGS` times.
const WARM_REACH: f64 = 1e-4;
const COLD_REACH: f64 = 0.1;
const WIDENING: f64 = 4.0;
const MOST_WIDENINGS: u32 = 60;
/// Bisection ends within this share of how far the period has moved, or else at rounding.
const SHARE_OF_MOVE: f64 = 1e-4;
const LAST_DIGIT: f64 = 1e-15;
/// The runs meet elsewhere only once the error here is this many times as large, and more than
/// `NO_SLACK` of the period.
const RELUCTANCE: f64 = 4.0;
const NO_SLACK: f64 = 1e-12;

pub fn log_mean(one: f64, other: f64) -> f64 {
    let least = one.min(other);
    let most = one.max(other).max(LEAST_WAIT);
    let tilt = (least / most).max(LEAST_RATIO).ln();
    if tilt > -LEAST_TILT {
        most * (1.0 + 0.5 * tilt)
    } else {
        most * tilt.exp_m1() / tilt
    }
}

/// The wait that has the given logarithmic mean with this one.
fn other_wait(wait: f64, mean: f64) -> f64 {
    let ratio = mean / wait;
    if ratio < FAR_APART || (ratio - 1.0).abs() < NEARLY_EQUAL {
        return wait * (ratio - ratio.recip()).exp();
    }
    let log_ratio = ratio.ln();
    // The logarithm of the two waits' ratio, by Newton's method.
    let mut tilt = if ratio < 1.0 {
        ratio - ratio.recip()
    } else {
        log_ratio + log_ratio.ln_1p()
    };
    for _ in 0..NEWTON_STEPS {
        let grown = tilt.exp_m1();
        tilt -= ((grown / tilt).ln() - log_ratio) / (1.0 + grown.recip() - tilt.recip());
    }
    wait * tilt.exp()
}

/// Works along the line from one end, and fills in what each station waits for the side already
/// passed. False where some station's own time and that wait pass `period`.
fn shoot<'a>(
    period: f64,
    own: impl Iterator<Item = &'a f64>,
    mut couplings: impl Iterator<Item = &'a f64>,
    waits: &mut Vec<f64>,
) -> bool {
    let mut wait = 0.0;

    waits.clear();
    for own in own {
        waits.push(wait);
        let left = period - own - wait;
        if left <= 0.0 || left.is_nan() {
            return false;
        }
        wait = couplings
            .next()
            .map_or(0.0, |&coupling| other_wait(left, coupling));
    }
    true
}

#[derive(Clone, Debug, Default)]
pub struct Balance {
    /// The time for one good part.
    pub period: f64,
    pub starved: Vec<f64>,
    pub blocked: Vec<f64>,
    /// Errors grow past the bottleneck, so the runs from the two ends meet there.
    meeting: usize,
}

impl Balance {
    /// `own` has each station's time, and `couplings` the logarithmic mean at each buffer between
    /// them.
    pub fn solve(&mut self, own: &[f64], couplings: &[f64]) {
        let floor = own.iter().copied().fold(0.0, f64::max);
        let start = self.period.max(floor);
        let mut fits = |period: f64| shoot(period, own.iter(), couplings.iter(), &mut self.starved);
        let is_above = fits(start);
        let mut reach = floor
            * if self.period > 0.0 {
                WARM_REACH
            } else {
                COLD_REACH
            };
        let mut near = start;
        let mut far = start;
        for _ in 0..MOST_WIDENINGS {
            near = far;
            far = (far + if is_above { -reach } else { reach }).max(floor);
            reach *= WIDENING;
            if fits(far) != is_above {
                break;
            }
        }
        let mut low = near.min(far);
        let mut high = near.max(far);
        while high - low > (SHARE_OF_MOVE * (high - start).abs()).max(LAST_DIGIT * high) {
            let middle = 0.5 * (low + high);
            if fits(middle) {
                high = middle
            } else {
                low = middle
            }
        }
        fits(high);
        shoot(
            high,
            own.iter().rev(),
            couplings.iter().rev(),
            &mut self.blocked,
        );
        self.starved.resize(own.len(), high);
        self.blocked.resize(own.len(), high);
        self.blocked.reverse();
        self.period = high;

        let slack = |index: usize| high - own[index] - self.starved[index] - self.blocked[index];
        let best = (0..own.len())
            .min_by(|&a, &b| slack(a).abs().total_cmp(&slack(b).abs()))
            .unwrap_or(0);
        // Equal bottlenecks must not take turns.
        if self.meeting >= own.len()
            || slack(self.meeting).abs() > (RELUCTANCE * slack(best).abs()).max(NO_SLACK * high)
        {
            self.meeting = best;
        }
        for (index, own) in own.iter().enumerate() {
            if index < self.meeting {
                self.blocked[index] = (high - own - self.starved[index]).max(0.0);
            } else if index > self.meeting {
                self.starved[index] = (high - own - self.blocked[index]).max(0.0);
            }
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub const OWN: [f64; 5] = [1.0, 1.1, 0.9, 1.2, 1.0];
    pub const COUPLINGS: [f64; 4] = [0.1, 0.05, 0.2, 0.08];

    /// The equations themselves: one pace, and each buffer's logarithmic mean.
    #[track_caller]
    pub fn assert_balanced(balance: &Balance, within: f64) {
        for (index, own) in OWN.iter().enumerate() {
            let period = own + balance.starved[index] + balance.blocked[index];
            assert!((period - balance.period).abs() < within, "{balance:?}");
        }
        for (index, coupling) in COUPLINGS.iter().enumerate() {
            let mean = log_mean(balance.blocked[index], balance.starved[index + 1]);
            assert!((mean - coupling).abs() < within, "{balance:?}");
        }
    }

    #[test]
    fn a_brownian_buffers_waits_have_one_logarithmic_mean_at_any_drift() {
        let variance = 0.7;
        let size = 5.0;
        for drift in [-0.4, 1e-10, 0.01, 0.3] {
            let exponent: f64 = 2.0 * drift * size / variance;
            let starved = drift / exponent.exp_m1();
            let blocked = -drift / (-exponent).exp_m1();
            let mean = variance / (2.0 * size);
            assert!(
                (log_mean(starved, blocked) / mean - 1.0).abs() < 1e-12,
                "{drift}"
            );
            assert!(
                (other_wait(starved, mean) / blocked - 1.0).abs() < 1e-6,
                "{drift}"
            );
        }
    }

    #[test]
    fn shooting_meets_the_equations_and_tightens_with_each_call() {
        let mut balance = Balance::default();
        balance.solve(&OWN, &COUPLINGS);
        assert_balanced(&balance, 1e-3);
        balance.solve(&OWN, &COUPLINGS);
        assert_balanced(&balance, 1e-7);
    }
}
