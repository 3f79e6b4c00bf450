//! One buffer and the two sides that fill and empty it.
//!
//! How often the sides wait for each other depends on the difference of their times, and on how much time the
//! buffer covers. Taking one constant off both times and lengthening the buffer to cover as much therefore leaves
//! the waits nearly as they were. It turns regular times, even fixed ones, into ones that two phases can fit.

use super::effective::{Effective, Fitted};
use crate::line::Moments;
use crate::markov::{Block, Meaning, Roof, Span, Speeds, Sum};

#[derive(Clone, Copy, Debug)]
pub struct Layout {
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

/// Takes off both base times the least that lets two phases hold their joint variance, and returns it. `lending` is
/// the share of what the downstream side lacks that the upstream side makes up.
fn shift(upstream: &mut Moments, downstream: &mut Moments, lending: f64) -> f64 {
    let variances = [upstream.variance(), downstream.variance()];
    let gap = (upstream.m1 - downstream.m1).abs();
    let joint = variances[0] + variances[1];
    let shorter = upstream.m1.min(downstream.m1);
    let holding = (joint - 0.25 * gap * gap).max(0.0).sqrt() - 0.5 * gap;
    let shift = shorter - holding.max(0.05 * gap + 1e-4 * shorter).min(shorter);
    let means = [upstream.m1 - shift, downstream.m1 - shift];
    // A side with too little variance for its mean borrows from the other.
    let lacks = [0, 1].map(|side| (0.5 * means[side] * means[side] - variances[side]).max(0.0));
    for (side, time) in [upstream, downstream].into_iter().enumerate() {
        let variance = (variances[side] - [lending, 1.0][side] * lacks[1 - side])
            .max(0.5 * means[side] * means[side]);
        *time = Moments::from_central(means[side], variance, time.third_central());
    }
    shift
}

/// The time that one place covers: the two means, each weighted by how irregular the other side is.
fn pace(upstream: Moments, downstream: Moments) -> f64 {
    let [up, down] = [upstream, downstream].map(|time| time.variance() / time.m1);
    (downstream.m1 * up + upstream.m1 * down) / (up + down)
}

pub fn solve(layout: Layout, mut upstream: Effective, mut downstream: Effective) -> Waits {
    // With no buffer, losses follow the arrivals' own variance and hardly the station's.
    let lending = if layout.upstream_machines.is_some() {
        1.0
    } else {
        super::depth(layout.buffer).sqrt()
    };
    let shift = shift(&mut upstream.base, &mut downstream.base, lending);
    if upstream.stops.m1 > 0.0 || downstream.stops.m1 > 0.0 {
        solve_shifted::<4>(
            layout,
            Fitted::new(&upstream),
            Fitted::new(&downstream),
            shift,
        )
    } else {
        solve_shifted::<2>(
            layout,
            Fitted::new(&upstream),
            Fitted::new(&downstream),
            shift,
        )
    }
}

/// The share of a side's machines that stand idle at each level towards its end of the queue. Levels too rare to
/// matter at this load are left out, since the time to reach them overflows.
fn idle_shares(machines: u32, load: f64) -> Vec<f64> {
    let mut rarity = 0.0_f64;
    let matters = |share: &f64| {
        rarity += (load / (1.0 - share)).ln().max(0.0);
        rarity < 60.0
    };
    (1..machines)
        .map(|idle| f64::from(idle) / f64::from(machines))
        .take_while(matters)
        .collect()
}

fn solve_shifted<const K: usize>(
    layout: Layout,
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
            Meaning {
                starved,
                blocked,
                is_full,
            },
        )
    };
    let gap = upstream.moments();
    let work = downstream.moments();
    let full_speed = Block::level(&arrivals, &service, Speeds::FULL);
    let flat = Span::level(&full_speed, Meaning::default());
    let top = match layout.upstream_machines {
        None => Span::roof(&Roof::losing(&full_speed)),
        Some(machines) => {
            let brim = Span::level(
                &full_speed,
                Meaning {
                    is_full: true,
                    ..Meaning::default()
                },
            );
            idle_shares(machines, gap.m1 / work.m1)
                .into_iter()
                .map(|blocked| level(0.0, blocked, true))
                .fold(brim, |lower, upper| lower.under(&upper))
        }
    };
    let ramp = idle_shares(layout.machines, work.m1 / gap.m1)
        .into_iter()
        .rev();
    let bottom = ramp
        .map(|starved| level(starved, 0.0, false))
        .reduce(|lower, upper| lower.under(&upper));

    let buffer = f64::from(layout.buffer);
    // A lost arrival gives back a whole gap, which on average wastes half a place.
    let stretched = if layout.upstream_machines.is_none() {
        (buffer - 0.5).max(0.0)
    } else {
        buffer
    };
    let places = buffer + stretched * shift / pace(gap, work);
    let to_arrival = arrivals.mean_residuals();
    let to_departure = service.mean_residuals();
    // `under` is one more level below the others.
    let per_part = |under: Option<&Span<K>>, flats: &Option<Span<K>>, places: f64| {
        let mut whole = top.raised(places - f64::from(under.is_some()));
        if let Some(flats) = flats {
            whole = flats.under(&whole);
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
    // Arrivals that outrun the station never let a deep buffer empty. Only its upper places are then solved, since the
    // time to empty them all overflows, and the rest count as always full.
    let mut moving = places;
    let (flats, mut cycle) = loop {
        let flats = flat.repeated(moving as u64);
        let cycle = per_part(None, &flats, moving.floor());
        let is_in_range =
            (1e-100..=2.0).contains(&cycle.emptying.sum()) && cycle.sums.sum().is_finite();
        if layout.upstream_machines.is_some() || is_in_range || moving < 2.0 {
            break (flats, cycle);
        }
        moving /= 4.0;
    };
    let always_full = 1.0 - moving / places.max(1e-9);
    let places = moving;
    let whole = moving.floor();
    let fraction = moving.fract();
    // Between balanced sides the waits fall as 1 / (places + 2), and this weight follows that exactly.
    let weight = fraction * (whole + 3.0) / (places + 2.0);
    if weight > 0.0 {
        let longer = per_part(Some(&flat), &flats, whole + 1.0);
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
            / places.max(1e-9),
    };
    if layout.upstream_machines.is_none() {
        let gap = gap.m1;
        waits.blocked = waits.found_full * gap;
        waits.fill += always_full * (1.0 - waits.fill);
        if layout.buffer == 0 && layout.machines == 1 {
            // With nowhere to wait, a late machine stands idle until the next arrival, shift and all.
            let late = waits.blocked / (gap + shift);
            let idle = shift * waits.found_full / (1.0 + waits.found_full)
                * (0.5 + 0.5 * (-2.0 * late).exp());
            waits.starved += idle;
            waits.blocked += idle;
        }
    }
    waits
}
