//! Regular times made fit for two phases.
//!
//! How often the sides wait for each other depends on the difference of their times, and on how
//! much time the buffer covers. Taking one constant off both times and lengthening the buffer to
//! cover as much therefore leaves the waits nearly as they were. It turns regular times, even fixed
//! ones, into ones that two phases can fit.

use crate::line::Moments;

/// What is left of the shorter time at least, so that no rate is infinite: shares of the gap
/// between the means, and of the time itself.
const KEPT_OF_GAP: f64 = 0.05;
const KEPT_OF_TIME: f64 = 1e-4;

/// Takes off both base times the least that lets two phases hold their joint variance, and returns
/// it. The upstream side makes up `upstream_share` of any variance that the downstream side lacks.
pub fn shift(upstream: &mut Moments, downstream: &mut Moments, upstream_share: f64) -> f64 {
    let variances = [upstream.variance(), downstream.variance()];
    let gap = (upstream.m1 - downstream.m1).abs();
    let joint = variances[0] + variances[1];
    let shorter = upstream.m1.min(downstream.m1);
    // Two phases need a variance of half the squared mean. This solves for the shorter mean at
    // which both sides together have just that.
    let longest_mean = (joint - 0.25 * gap * gap).max(0.0).sqrt() - 0.5 * gap;
    let shift = shorter
        - longest_mean
            .max(KEPT_OF_GAP * gap + KEPT_OF_TIME * shorter)
            .min(shorter);
    let means = [upstream.m1 - shift, downstream.m1 - shift];
    // A side with too little variance for its mean takes some from the other.
    let shortfalls =
        [0, 1].map(|side| (0.5 * means[side] * means[side] - variances[side]).max(0.0));
    for (side, time) in [upstream, downstream].into_iter().enumerate() {
        let variance = (variances[side] - [upstream_share, 1.0][side] * shortfalls[1 - side])
            .max(0.5 * means[side] * means[side]);
        *time = Moments::from_central(means[side], variance, time.third_central());
    }
    shift
}

/// The time that one place covers: the two means, each weighted by how irregular the other side is.
pub fn time_per_place(upstream: Moments, downstream: Moments) -> f64 {
    let [up, down] = [upstream, downstream].map(|time| time.variance() / time.m1);
    (downstream.m1 * up + upstream.m1 * down) / (up + down)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_that_two_phases_can_hold_are_left_alone() {
        let mut upstream = Moments::exponential(1.0);
        let mut downstream = Moments::exponential(1.3);
        assert_eq!(shift(&mut upstream, &mut downstream, 1.0), 0.0);
        assert!((upstream.scv() - 1.0).abs() + (downstream.scv() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn regular_times_keep_their_difference_and_joint_variance() {
        let mut upstream = Moments::from_central(10.0, 4.0, 0.0);
        let mut downstream = Moments::from_central(11.0, 0.0, 0.0);
        assert!(shift(&mut upstream, &mut downstream, 1.0) > 8.0);
        assert!((downstream.m1 - upstream.m1 - 1.0).abs() < 1e-12);
        assert!((upstream.variance() + downstream.variance() - 4.0).abs() < 1e-12);
        assert!((upstream.scv() - 0.5).abs() + (downstream.scv() - 0.5).abs() < 1e-12);
    }
}
