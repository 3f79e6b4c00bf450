//! The mean waits of the whole line, found at once.
//!
//! Every station takes the same time for a good part: its own, plus starving, plus blocking. At each buffer, the
//! logarithmic mean of the blocking before it and the starving after it hardly changes as one is traded for the
//! other; for a Brownian buffer it does not change at all. Holding those means fixed leaves one unknown, so a
//! distant bottleneck is felt in one sweep and not in thousands.

/// Waits below this share of the other side's count as this.
const LEAST_RATIO: f64 = 1e-250;

pub fn log_mean(one: f64, other: f64) -> f64 {
    let least = one.min(other);
    let most = one.max(other).max(1e-40);
    let tilt = (least / most).max(LEAST_RATIO).ln();
    if tilt > -1e-8 {
        most * (1.0 + 0.5 * tilt)
    } else {
        most * tilt.exp_m1() / tilt
    }
}

/// The wait that has the given logarithmic mean with this one.
fn partner(wait: f64, mean: f64) -> f64 {
    let ratio = mean / wait;
    if ratio < 0.025 || (ratio - 1.0).abs() < 1e-6 {
        return wait * (ratio - ratio.recip()).exp();
    }
    let log_ratio = ratio.ln();
    let mut tilt = if ratio < 1.0 {
        ratio - ratio.recip()
    } else {
        log_ratio + log_ratio.ln_1p()
    };
    for _ in 0..3 {
        let grown = tilt.exp_m1();
        tilt -= ((grown / tilt).ln() - log_ratio) / (1.0 + grown.recip() - tilt.recip());
    }
    wait * tilt.exp()
}

/// Works along the line from one end, and fills in what each station waits for the side already passed. False
/// where some station's own time and that wait pass `period`.
fn shoot<'a>(
    period: f64,
    own: impl Iterator<Item = &'a f64>,
    couplings: impl Iterator<Item = &'a f64>,
    waits: &mut Vec<f64>,
) -> bool {
    let mut wait = 0.0;
    let mut couplings = couplings;
    waits.clear();
    for own in own {
        waits.push(wait);
        let left = period - own - wait;
        if left <= 0.0 || left.is_nan() {
            return false;
        }
        wait = couplings
            .next()
            .map_or(0.0, |&coupling| partner(left, coupling));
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
    /// `own` has each station's time, and `couplings` the logarithmic mean at each buffer between them.
    pub fn solve(&mut self, own: &[f64], couplings: &[f64]) {
        let floor = own.iter().copied().fold(0.0, f64::max);
        let start = self.period.max(floor);
        let mut fits = |period: f64| shoot(period, own.iter(), couplings.iter(), &mut self.starved);
        let is_above = fits(start);
        let mut reach = floor * if self.period > 0.0 { 1e-4 } else { 0.1 };
        let [mut near, mut far] = [start; 2];
        for _ in 0..60 {
            near = far;
            far = (far + if is_above { -reach } else { reach }).max(floor);
            reach *= 4.0;
            if fits(far) != is_above {
                break;
            }
        }
        let mut low = near.min(far);
        let mut high = near.max(far);
        while high - low > (1e-4 * (high - start).abs()).max(1e-15 * high) {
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
            || slack(self.meeting).abs() > (4.0 * slack(best).abs()).max(1e-12 * high)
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
