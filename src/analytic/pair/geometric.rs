//! A stand-in for a queue's distribution, where only its mean is known.

/// The bounds of the decay from one level to the next, as a logarithm: from flat to a single level.
const LEAST_DECAY: f64 = 1e-12;
const MOST_DECAY: f64 = 40.0;
/// Halvings of that range's logarithm, which leave ten digits.
const HALVINGS: u32 = 40;
/// Smaller shares count as 0, since subnormal numbers are slow.
const LEAST_SHARE: f64 = 1e-200;

/// The shares of time with 0 to `levels` parts, geometric from 1 up, with the given mean.
pub fn shares(empty: f64, mean_parts: f64, levels: usize) -> Vec<f64> {
    let wanted = ((mean_parts / (1.0 - empty)).max(1.0) - 1.0).min((levels - 1) as f64);
    let from_nearer_end = wanted.min((levels - 1) as f64 - wanted);
    let mut low = LEAST_DECAY;
    let mut high = MOST_DECAY;
    for _ in 0..HALVINGS {
        let decay = (low * high).sqrt();
        let mean = decay.exp_m1().recip() - levels as f64 / (levels as f64 * decay).exp_m1();
        if mean > from_nearer_end {
            low = decay
        } else {
            high = decay
        }
    }
    let ratio = (-low).exp();
    let first = (1.0 - empty) * (-low).exp_m1() / (-low * levels as f64).exp_m1();
    let next = |&share: &f64| {
        Some(if share > LEAST_SHARE {
            share * ratio
        } else {
            0.0
        })
    };
    let mut shares: Vec<f64> = std::iter::successors(Some(first), next)
        .take(levels)
        .collect();
    if from_nearer_end < wanted {
        shares.reverse();
    }
    shares.insert(0, empty);
    shares
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_exponential_queues_mean_gives_back_its_distribution() {
        for load in [0.5_f64, 2.0] {
            let total: f64 = (0..=6).map(|parts| load.powi(parts)).sum();
            let wanted: Vec<f64> = (0..=6).map(|parts| load.powi(parts) / total).collect();
            let mean = wanted
                .iter()
                .zip(0..)
                .map(|(share, parts)| share * f64::from(parts))
                .sum();
            let got = super::shares(wanted[0], mean, 6);
            assert!(
                got.iter()
                    .zip(&wanted)
                    .all(|(got, wanted)| (got - wanted).abs() < 1e-8),
                "{got:?}"
            );
        }
    }
}
