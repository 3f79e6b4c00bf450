//! Working out a station's [`Duty`] from the mix, the routes and the hours.

use super::duty::OtherHours;
use super::{Change, Changeovers, Duty, Hours, Line, Mix, Serves, Station, Stop};

/// The lots that one station works on, in the order that they were started.
struct Lots<'a> {
    mix: &'a Mix,
    /// For each product, the lots in one cycle of the station. 0 where it does no work on it.
    per_cycle: Vec<f64>,
    machines: u32,
}

impl Lots<'_> {
    /// The machines that change over to a lot. A short lot does not reach them all, and in a sequence
    /// each machine may then keep to its own product.
    fn changing_to(&self, product: usize) -> f64 {
        match self.mix.products[product].lot {
            lot if lot < self.machines && !self.mix.sequence.is_empty() => 0.0,
            lot => lot.min(self.machines).into(),
        }
    }

    /// The mean time of one kind of changeover in a cycle.
    fn time_in(&self, lengths: &Changeovers) -> f64 {
        let all: f64 = self.per_cycle.iter().sum();
        if all == 0.0 {
            return 0.0;
        }
        let pairs = lengths.by_pair(self.mix);
        if self.mix.sequence.is_empty() {
            let onto = |to: usize| self.per_cycle[to] / all * self.changing_to(to);
            let usual = (0..self.per_cycle.len())
                .map(|to| (all - self.per_cycle[to]) * onto(to) * lengths.usual);
            let own = pairs.iter().map(|(change, time)| {
                self.per_cycle[change.from] * onto(change.to) * (time - lengths.usual)
            });
            return usual.chain(own).sum::<f64>().max(0.0);
        }
        let worked = Vec::from_iter(
            self.mix
                .sequence
                .iter()
                .copied()
                .filter(|&it| self.per_cycle[it] > 0.0),
        );
        let changes = worked
            .iter()
            .zip(worked.iter().cycle().skip(1))
            .filter(|(from, to)| from != to);
        let time = |(&from, &to): (&usize, &usize)| {
            self.changing_to(to) * pairs.get(&Change { from, to }).unwrap_or(&lengths.usual)
        };
        changes.map(time).sum::<f64>() * all / worked.len() as f64
    }
}

/// `visits` has, for each product, the station's cycles for one part that is started.
pub fn duty_of(line: &Line, station: &Station, visits: &[f64]) -> Duty {
    let mix = &line.mix;
    let cycles: f64 = mix
        .shares
        .iter()
        .zip(visits)
        .map(|(share, visits)| share * visits)
        .sum();
    // A feeder works for every product alike.
    let weight = |product: usize| {
        if cycles > 0.0 {
            visits[product] / cycles
        } else {
            1.0
        }
    };
    let products = || 0..mix.products.len();
    let lots_of = |product| match station.operation(Some(product)).cycle {
        // A part that comes again is no new lot.
        Some(_) if cycles > 0.0 => mix.lots_per_part(product) * visits[product].min(1.0) / cycles,
        _ => 0.0,
    };
    let lots = Lots {
        mix,
        per_cycle: products().map(lots_of).collect(),
        machines: station.machines,
    };
    let time_in = |stop: Stop| stop.changeovers.map_or(0.0, |it| lots.time_in(&it));
    let crews = Vec::from_iter(line.crews_at(station).map(|crew| &line.crews[crew]));
    let own = line.hours_of(&station.timetable);
    let all = Vec::from_iter(
        crews
            .iter()
            .map(|crew| line.hours_of(&crew.timetable))
            .chain([own.clone()]),
    );
    Duty {
        shares: products()
            .map(|product| mix.shares[product] * weight(product))
            .collect(),
        changeovers: match station.changes_over() {
            true => station.all_stops().map(time_in).collect(),
            false => Vec::new(),
        },
        hours: all
            .iter()
            .any(|hours| *hours != line.hours)
            .then(|| OtherHours {
                own: line.in_own_hours(&own),
                with_crews: line.in_own_hours(&Hours::any_of(&all)),
            }),
        is_dispatched: crews
            .iter()
            .any(|crew| crew.walk > 0.0 || crew.serves != Serves::FirstCome),
    }
}
