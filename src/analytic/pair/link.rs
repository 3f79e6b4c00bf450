//! One buffer and the two sides that fill and empty it.

use super::corrections::depth;
use super::effective::{Effective, Fitted};
use super::shift::{shift, time_per_place};
use crate::markov::{Block, LossBoundary, Occupancy, Span, Speeds, Sum};

/// Phases of each side: a Coxian, and with breakdowns another for the stop.
const PHASES: usize = 2;
const PHASES_WITH_STOPS: usize = 4;
/// A level that is e to this power times rarer than the common ones is left out.
const MOST_RARITY: f64 = 60.0;
/// A share of departures that empty the queue, below which the sums are near overflow.
const LEAST_EMPTYING: f64 = 1e-100;
/// A buffer whose sums overflow is shortened by this factor until they do not.
const SHORTENING: f64 = 4.0;
/// No buffer counts as this when it is divided by.
const LEAST_PLACES: f64 = 1e-9;

/// A buffer, and the machines on each side of it.
#[derive(Clone, Copy, Debug)]
pub struct Sides {
    pub buffer: u32,
    /// `None` for arrivals, which are lost and never wait.
    pub upstream_machines: Option<u32>,
    pub machines: u32,
}

/// Times are for each part that passes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Waits {
    pub starved: f64,
    pub blocked: f64,
    /// What is left of the other side's time when a wait begins.
    pub starving: Effective,
    pub blocking: Effective,
    pub found_full: f64,
    /// The mean share of the buffer in use.
    pub fill: f64,
}

pub fn solve(sides: Sides, mut upstream: Effective, mut downstream: Effective) -> Waits {
    // With no buffer, losses follow the arrivals' own variance and hardly the station's.
    let upstream_share = if sides.upstream_machines.is_some() {
        1.0
    } else {
        depth(sides.buffer).sqrt()
    };
    let shift = shift(&mut upstream.base, &mut downstream.base, upstream_share);
    if upstream.stops.m1 > 0.0 || downstream.stops.m1 > 0.0 {
        solve_shifted::<PHASES_WITH_STOPS>(
            sides,
            Fitted::new(&upstream),
            Fitted::new(&downstream),
            shift,
        )
    } else {
        solve_shifted::<PHASES>(
            sides,
            Fitted::new(&upstream),
            Fitted::new(&downstream),
            shift,
        )
    }
}

/// The share of a side's machines that stand idle at each level towards its end of the queue.
/// Levels too rare to matter at this load are left out, since the time to reach them overflows.
fn idle_shares(machines: u32, load: f64) -> Vec<f64> {
    let mut rarity = 0.0_f64;
    let matters = |share: &f64| {
        rarity += (load / (1.0 - share)).ln().max(0.0);
        rarity < MOST_RARITY
    };
    (1..machines)
        .map(|idle| f64::from(idle) / f64::from(machines))
        .take_while(matters)
        .collect()
}

fn solve_shifted<const K: usize>(
    sides: Sides,
    upstream: Fitted,
    downstream: Fitted,
    shift: f64,
) -> Waits {
    let arrivals = upstream.phases::<K>();
    let service = downstream.phases::<K>();
    let level = |starved: f64, blocked: f64, is_full| {
        let block = Block::level(
            &arrivals,
            &service,
            Speeds {
                arrivals: 1.0 - blocked,
                service: 1.0 - starved,
            },
        );
        Span::level(
            &block,
            Occupancy {
                starved,
                blocked,
                is_full,
            },
        )
    };
    let gap = upstream.moments();
    let work = downstream.moments();
    let full_speed = Block::level(&arrivals, &service, Speeds::FULL);
    let plain_level = Span::level(&full_speed, Occupancy::default());
    let top = match sides.upstream_machines {
        None => Span::loss_boundary(&LossBoundary::new(&full_speed)),
        Some(machines) => {
            let full = Span::level(
                &full_speed,
                Occupancy {
                    is_full: true,
                    ..Occupancy::default()
                },
            );
            idle_shares(machines, gap.m1 / work.m1)
                .into_iter()
                .map(|blocked| level(0.0, blocked, true))
                .fold(full, |lower, upper| lower.under(&upper))
        }
    };
    let idle_levels = idle_shares(sides.machines, work.m1 / gap.m1)
        .into_iter()
        .rev();
    let bottom = idle_levels
        .map(|starved| level(starved, 0.0, false))
        .reduce(|lower, upper| lower.under(&upper));

    let buffer = f64::from(sides.buffer);
    // A lost arrival gives back a whole gap, which on average wastes half a place.
    let stretched = if sides.upstream_machines.is_none() {
        (buffer - 0.5).max(0.0)
    } else {
        buffer
    };
    let places = buffer + stretched * shift / time_per_place(gap, work);
    let to_arrival = arrivals.mean_residuals();
    let to_departure = service.mean_residuals();
    // `under` is one more level below the others.
    let per_part = |under: Option<&Span<K>>, interior: &Option<Span<K>>, places: f64| {
        let mut whole = top.raised(places - f64::from(under.is_some()));
        if let Some(interior) = interior {
            whole = interior.under(&whole);
        }
        if let Some(level) = under {
            whole = level.under(&whole.raised(1.0));
        }
        if let Some(bottom) = &bottom {
            whole = bottom.under(&whole);
        }
        let mut cycle = whole.cycle();
        let parts = cycle.sums[Sum::Arrivals as usize] + cycle.emptying.sum();
        cycle.sums[Sum::WaitingByTime as usize] += places * cycle.filling.tr_dot(&to_departure);
        cycle.sums /= parts;
        cycle.emptying /= parts;
        cycle.filling /= parts;
        cycle
    };
    // Arrivals that outrun the station never let a deep buffer empty. Only its upper places are
    // then solved, since the time to empty them all overflows, and the rest count as always full.
    let mut moving = places;
    let (interior, mut cycle) = loop {
        let interior = plain_level.repeated(moving as u64);
        let cycle = per_part(None, &interior, moving.floor());
        let is_in_range =
            (LEAST_EMPTYING..=2.0).contains(&cycle.emptying.sum()) && cycle.sums.sum().is_finite();
        if sides.upstream_machines.is_some() || is_in_range || moving < 2.0 {
            break (interior, cycle);
        }
        moving /= SHORTENING;
    };
    let always_full = 1.0 - moving / places.max(LEAST_PLACES);
    let places = moving;
    let whole = moving.floor();
    let fraction = moving.fract();
    // Between balanced sides the waits fall as 1 / (places + 2), and this weight follows that
    // exactly.
    let weight = fraction * (whole + 3.0) / (places + 2.0);
    if weight > 0.0 {
        let longer = per_part(Some(&plain_level), &interior, whole + 1.0);
        cycle.sums += (longer.sums - cycle.sums) * weight;
        cycle.emptying += (longer.emptying - cycle.emptying) * weight;
        cycle.filling += (longer.filling - cycle.filling) * weight;
    }
    let places = whole + weight;
    let sum = |sum: Sum| cycle.sums[sum as usize];
    let all_starved = cycle.emptying.tr_dot(&to_arrival);
    let all_blocked = cycle.filling.tr_dot(&to_departure);
    let time = sum(Sum::Time) + all_starved + all_blocked;
    let mut waits = Waits {
        starved: all_starved + sum(Sum::Starved),
        blocked: all_blocked + sum(Sum::Blocked),
        starving: upstream.residual(&cycle.emptying),
        blocking: downstream.residual(&cycle.filling),
        found_full: sum(Sum::FoundFull),
        // The time taken off passes once for each part, so it weighs the queue as arrivals find it.
        fill: (sum(Sum::WaitingByTime) + shift * sum(Sum::WaitingByArrival))
            / (time + shift)
            / places.max(LEAST_PLACES),
    };
    if sides.upstream_machines.is_none() {
        let gap = gap.m1;
        waits.blocked = waits.found_full * gap;
        waits.fill += always_full * (1.0 - waits.fill);
        if sides.buffer == 0 && sides.machines == 1 {
            // With nowhere to wait, a late machine stands idle until the next arrival, shift and
            // all.
            let late = waits.blocked / (gap + shift);
            let idle = shift * waits.found_full / (1.0 + waits.found_full)
                * (0.5 + 0.5 * (-2.0 * late).exp());
            waits.starved += idle;
            waits.blocked += idle;
        }
    }
    waits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Moments, Station};

    fn exponential(mean: f64) -> Effective {
        Effective::steady(Moments::exponential(mean))
    }

    fn between_machines(buffer: u32) -> Sides {
        Sides {
            buffer,
            upstream_machines: Some(1),
            machines: 1,
        }
    }

    /// The share of time that a birth-and-death queue spends at its top level.
    fn share_full(load: f64, top: u32) -> f64 {
        load.powi(top as i32) / (0..=top as i32).map(|level| load.powi(level)).sum::<f64>()
    }

    #[test]
    fn two_exponential_machines_are_a_birth_and_death_queue() {
        for buffer in [0, 1, 7, 300] {
            let waits = solve(
                between_machines(buffer),
                exponential(1.0),
                exponential(1.25),
            );
            // A blocked machine is one more place.
            let period = 1.0 / (1.0 - share_full(1.25, buffer + 2));
            assert!((1.0 + waits.blocked - period).abs() < 1e-9, "{buffer}");
            assert!((1.25 + waits.starved - period).abs() < 1e-9, "{buffer}");
        }
    }

    #[test]
    fn poisson_arrivals_are_lost_as_often_as_the_queue_is_full() {
        let sides = Sides {
            buffer: 3,
            upstream_machines: None,
            machines: 1,
        };
        let lost = solve(sides, exponential(1.0), exponential(0.8)).found_full;
        assert!((lost / (1.0 + lost) - share_full(0.8, 4)).abs() < 1e-9);
    }

    #[test]
    fn three_machines_with_no_buffer_give_erlangs_loss() {
        let sides = Sides {
            buffer: 0,
            upstream_machines: None,
            machines: 3,
        };
        let lost = solve(sides, exponential(1.0), exponential(2.0 / 3.0)).found_full;
        // B(3, 2) = (8 / 6) / (1 + 2 + 2 + 8 / 6).
        assert!((lost / (1.0 + lost) - 4.0 / 19.0).abs() < 1e-9);
    }

    #[test]
    fn reversing_a_link_swaps_blocking_and_starving() {
        let regular = Effective::of(&Station::new("", 1.1, 0.05).unwrap());
        let unreliable = Station::new("", 0.9, 0.3)
            .unwrap()
            .with_breakdowns(80.0, 9.0)
            .unwrap();
        let unreliable = Effective::of(&unreliable);
        let forward = solve(between_machines(4), regular, unreliable);
        let backward = solve(between_machines(4), unreliable, regular);
        assert!(forward.blocked > 0.01 && (forward.blocked - backward.starved).abs() < 1e-9);
        assert!((forward.starved - backward.blocked).abs() < 1e-9);
    }
}
