//! Checking a run against what holds on every line in its steady state.
//!
//! The engines count parts, cycles and times apart from each other, so a run that is too short, or
//! that is still filling a buffer, shows as counts that do not agree.

use crate::figures::flow::FeedTraffic;
use crate::figures::{Breach, Interval};
use crate::line::{Allocation, BufferId, Choice, PerBuffer, Supply};
use crate::model::{CompiledStation, Model};
use crate::simulate::tally::{Tally, throughput};

/// Half widths of its own noise by which a sum may miss. A long line has thousands of sums, so chance
/// must almost never fail one.
const HALF_WIDTHS: f64 = 3.0;
/// The same in standard deviations, for a noise that the replications may not have met.
const DEVIATIONS: f64 = 5.0;
/// Parts or cycles by which any count may miss, since so few can fail to come by chance.
const FEW: f64 = 10.0;

/// What one replication counted, in the terms of the checks.
struct Ledger<'a> {
    tally: &'a Tally,
    /// For each station.
    cycles: Vec<f64>,
    inputs: PerBuffer<FeedTraffic>,
    /// The parts that came to each buffer from other stations or as arrivals, and from its own station.
    entered: PerBuffer<f64>,
    returned: PerBuffer<f64>,
    left: f64,
}

impl<'a> Ledger<'a> {
    fn of(model: &Model, tally: &'a Tally) -> Self {
        let own = tally.stations.iter().map(|station| FeedTraffic {
            parts: station.parts,
            offered: station.offered,
            found_full: station.found_full,
        });
        let feeds = tally.traffic.iter().flat_map(|traffic| &traffic.feeds);
        let inputs: PerBuffer<FeedTraffic> = own.chain(feeds.copied()).collect();
        let first = model.stations[0].buffer();
        let mut ledger = Self {
            tally,
            cycles: Vec::new(),
            entered: inputs.map(|_, _| 0.0),
            returned: inputs.map(|_, _| 0.0),
            inputs,
            left: 0.0,
        };
        let Some(traffic) = &tally.traffic else {
            // A series counts no cycles, so they are those that its throughput implies.
            let rates = tally.flow(model).entering(&model.line);
            ledger.cycles = rates.values().map(|rate| rate * tally.time).collect();
            ledger.entered = ledger.inputs.map(|_, input| input.offered);
            ledger.entered[first] -= ledger.inputs[first].found_full;
            ledger.left = tally.good_parts;
            return ledger;
        };
        ledger.cycles.clone_from(&traffic.cycles);
        if traffic.operations.is_some() {
            // Each product has its own ways, so the parts that entered are taken as they were counted.
            ledger.entered = ledger.inputs.map(|_, input| input.offered);
            ledger.entered[first] -= traffic.lost;
            ledger.left = tally.good_parts;
            return ledger;
        }
        ledger.entered[first] = traffic.arrived - traffic.lost;
        for station in &model.stations {
            let (index, route) = (station.id, &station.route);
            let good = traffic.cycles[index] * f64::from(station.makes) * (1.0 - station.scrap);
            for (nth, way) in route.ways.iter().enumerate() {
                let counted = traffic.sent[index].get(nth).copied();
                *match way.to {
                    None => &mut ledger.left,
                    Some(to) if to == station.buffer() => &mut ledger.returned[to],
                    Some(to) => &mut ledger.entered[to],
                } += counted
                    .filter(|_| route.choice == Choice::Roomiest)
                    .unwrap_or(good * way.share);
            }
        }
        ledger
    }

    fn machine_time(&self, station: &CompiledStation) -> f64 {
        self.tally.time * f64::from(station.machines)
    }
}

/// Two sums of a replication that must agree, or of which the first must not pass the second.
struct Sides {
    found: f64,
    due: f64,
    /// What the tolerance is a share of.
    scale: f64,
}

impl Sides {
    fn of(found: f64, due: f64) -> Self {
        Self {
            found,
            due,
            scale: found.max(due),
        }
    }
}

struct Audit<'a> {
    model: &'a Model,
    ledgers: Vec<Ledger<'a>>,
    tolerance: f64,
}

impl Audit<'_> {
    /// By how much the first side passes the second, over all replications. It is 0 where that is
    /// within the tolerance, the noise and `slack`.
    fn excess(&self, slack: f64, sides: impl Fn(&Ledger) -> Sides) -> f64 {
        let all = Vec::from_iter(self.ledgers.iter().map(sides));
        let count = all.len() as f64;
        let gap = Interval::of(all.iter().map(|one| one.found - one.due));
        let scale: f64 = all.iter().map(|one| one.scale).sum();
        let allowed = self.tolerance * scale + HALF_WIDTHS * gap.half_width * count + slack;
        let excess = gap.mean * count;
        if excess.abs() > allowed { excess } else { 0.0 }
    }

    fn overfills(&self, buffer: BufferId, places: u32) -> bool {
        let room = f64::from(self.model.buffers[buffer].room(places));
        let held = |it: &Ledger| Sides::of(it.inputs[buffer].parts, room * it.tally.time);
        self.excess(0.0, held) > 0.0
    }

    fn outruns_cards(&self, count: u32) -> bool {
        let carried = |it: &Ledger| {
            let stations = self.model.stations.iter().filter(|own| {
                self.model.is_on_loop(own.id)
                    && self.model.buffers[own.buffer()].supply != Supply::Arrivals
            });
            let parts = stations.map(|own| it.tally.stations[own.id].parts);
            Sides::of(parts.sum(), f64::from(count) * it.tally.time)
        };
        self.excess(0.0, carried) > 0.0
    }

    fn is_out_of_balance(&self, buffer: BufferId) -> bool {
        let own = &self.model.buffers[buffer];
        let through = |it: &Ledger| {
            let taken = it.cycles[own.taker] * f64::from(own.takes);
            Sides::of(it.entered[buffer] + it.returned[buffer], taken)
        };
        let is_counted = matches!(own.supply, Supply::Routes | Supply::Arrivals);
        is_counted && !own.written.is_unlimited && self.excess(FEW, through) != 0.0
    }

    fn has_wrong_work(&self, station: &CompiledStation) -> bool {
        let (index, cycle) = (station.id, station.completion);
        let cycles: f64 = self.ledgers.iter().map(|it| it.cycles[index]).sum();
        // A crew's work goes on outside the station's hours, where it is not counted.
        if (station.crews()).any(|crew| self.model.crews[crew].clock != station.clock) {
            return false;
        }
        let worked = |it: &Ledger| {
            let own = &it.tally.stations[index];
            let waits = (it.tally.traffic.iter()).flat_map(|traffic| &traffic.crew_waits[index]);
            let scale = it.machine_time(station);
            if let Some(operations) = it
                .tally
                .traffic
                .as_ref()
                .and_then(|it| it.operations.as_ref())
            {
                let work = &operations.stations[index];
                return Sides {
                    found: work.working,
                    due: work.work_due,
                    scale,
                };
            }
            Sides {
                found: scale - own.blocked - own.starved - waits.sum::<f64>(),
                due: it.cycles[index] * cycle.m1,
                scale,
            }
        };
        let by_chance = DEVIATIONS * (cycle.variance().max(0.0) * cycles).sqrt();
        self.excess((by_chance + FEW * cycle.m1) / station.hours, worked) != 0.0
    }

    /// By Little's law, a flow keeps its rate times the ride on a conveyor, beside those on machines.
    fn is_too_empty(&self, buffer: BufferId, places: u32) -> bool {
        let own = &self.model.buffers[buffer];
        let (taker, takes, ride) = (own.taker, f64::from(own.takes), own.ride(places));
        // The law needs one clock, and a count of the parts that ride.
        let is_returned_to = self.model.has_operations && own.senders.contains(&taker);
        if self.model.clocks.len() > 1 || is_returned_to {
            return false;
        }
        let least = |it: &Ledger| {
            let machine_time = it.machine_time(&self.model.stations[taker]);
            let on_machines = takes * (machine_time - it.tally.stations[taker].starved);
            let found = it.entered[buffer] * ride + on_machines;
            Sides {
                found,
                due: it.inputs[buffer].parts,
                scale: found.max(takes * machine_time),
            }
        };
        self.excess(FEW * ride, least) > 0.0
    }
}

/// The check that needs only a run's throughput.
pub fn passes_ceiling(model: &Model, tallies: &[Tally], tolerance: f64) -> bool {
    let rate = throughput(tallies);
    model.is_ceiling_proved
        && model.ceiling > 0.0
        && rate.mean - HALF_WIDTHS * rate.half_width > model.ceiling * (1.0 + tolerance)
}

/// The first thing that does not hold to within the share `tolerance` and the noise between `tallies`,
/// which are independent runs or long stretches of one.
pub fn audit(
    model: &Model,
    allocation: &Allocation,
    tallies: &[Tally],
    tolerance: f64,
) -> Option<Breach> {
    let audit = Audit {
        model,
        ledgers: tallies.iter().map(|one| Ledger::of(model, one)).collect(),
        tolerance,
    };
    let places = |buffer| allocation[buffer] * u32::from(model.buffers[buffer].has_places());
    let buffer_where = |fails: &dyn Fn(BufferId) -> bool| allocation.ids().find(|&one| fails(one));
    let overfull = buffer_where(&|buffer| audit.overfills(buffer, places(buffer)));
    let unbalanced = || buffer_where(&|buffer| audit.is_out_of_balance(buffer));
    let at_exit = |it: &Ledger| Sides::of(it.left, it.tally.good_parts);
    let too_empty = || buffer_where(&|buffer| audit.is_too_empty(buffer, places(buffer)));
    let mut stations = model.stations.iter();
    overfull
        .map(Breach::Room)
        .or_else(|| (audit.outruns_cards(allocation.cards?)).then_some(Breach::Cards))
        .or_else(|| passes_ceiling(model, tallies, tolerance).then_some(Breach::Ceiling))
        .or_else(|| unbalanced().map(|buffer| Breach::Flow(Some(buffer))))
        .or_else(|| (audit.excess(FEW, at_exit) != 0.0).then_some(Breach::Flow(None)))
        .or_else(|| (stations.position(|it| audit.has_wrong_work(it))).map(Breach::Work))
        .or_else(|| too_empty().map(Breach::Little))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::cancel::Cancel;
    use crate::experiment::rhythm::Reach;
    use crate::experiment::simulation::{Setup, Simulation};
    use crate::figures::USUAL_PRECISION;
    use crate::line::{CardKind, Cards, Line, Parts};
    use crate::testing::line_of;

    fn series() -> Line {
        line_of(&json!({"station": [{"mean": 1, "scv": 1}, {"mean": 1, "scv": 1, "buffer": 3}]}))
    }

    /// Its second station stands at the end of a conveyor.
    fn pallet_loop() -> Line {
        let stations = json!([{"mean": 1, "scv": 1},
            {"mean": 1, "scv": 1, "buffer": 8, "travel": 4}, {"mean": 1, "scv": 1, "buffer": 8}]);
        let parts = Parts {
            stations: line_of(&json!({"station": stations})).stations,
            cards: Some(Cards {
                kind: CardKind::Pallets,
                count: 6,
                choice: None,
            }),
            ..Parts::default()
        };
        Line::assemble(parts).unwrap()
    }

    /// What the audit finds in a sound run, once each replication has been miscounted.
    fn found(line: &Line, miscount: impl Fn(&mut Tally)) -> Option<Breach> {
        let (today, cancel) = ([line.today()], Cancel::default());
        let model = Model::compile(line).into();
        let setup = Setup::new(1, 2, Reach::new(f64::INFINITY, USUAL_PRECISION));
        let mut simulation = Simulation::new(&model, &today, &setup);
        simulation.advance(1_000, &cancel).unwrap();
        simulation.start_counting();
        simulation.advance(20_000, &cancel).unwrap();
        let mut tallies = simulation.tallies(0);
        assert_eq!(audit(&model, &today[0], &tallies, USUAL_PRECISION), None);
        tallies.iter_mut().for_each(miscount);
        audit(&model, &today[0], &tallies, USUAL_PRECISION)
    }

    #[test]
    fn a_buffer_may_not_hold_more_than_its_room() {
        let line = series();
        let overfill = |it: &mut Tally| it.stations[1].parts = 4.1 * it.time;
        let wanted = Breach::Room(line.buffer_before(1));
        assert_eq!(found(&line, overfill), Some(wanted));
    }

    #[test]
    fn a_loop_may_not_hold_more_parts_than_pallets() {
        let overfill = |it: &mut Tally| it.stations[2].parts += 2.0 * it.time;
        assert_eq!(found(&pallet_loop(), overfill), Some(Breach::Cards));
    }

    #[test]
    fn no_throughput_passes_the_ceiling() {
        let too_many = |it: &mut Tally| it.good_parts = 1.01 * it.time;
        assert_eq!(found(&series(), too_many), Some(Breach::Ceiling));
    }

    #[test]
    fn flows_balance_at_each_buffer_and_at_the_exit() {
        let line = pallet_loop();
        let from_nowhere = |it: &mut Tally| it.traffic.as_mut().unwrap().cycles[2] *= 1.01;
        let wanted = Breach::Flow(Some(line.buffer_before(2)));
        assert_eq!(found(&line, from_nowhere), Some(wanted));
        let vanished = |it: &mut Tally| it.good_parts *= 0.99;
        assert_eq!(found(&line, vanished), Some(Breach::Flow(None)));
        let line = series();
        let wanted = Breach::Flow(Some(line.buffer_before(1)));
        let not_taken = |it: &mut Tally| it.stations[1].offered *= 1.01;
        assert_eq!(found(&line, not_taken), Some(wanted));
    }

    #[test]
    fn a_station_works_as_long_as_its_cycles_take() {
        for line in [series(), pallet_loop()] {
            let idler = |it: &mut Tally| it.stations[0].blocked += 0.05 * it.time;
            assert_eq!(found(&line, idler), Some(Breach::Work(0)));
        }
    }

    #[test]
    fn a_conveyor_holds_its_flow_times_its_ride() {
        let line = pallet_loop();
        let emptier = |it: &mut Tally| it.stations[1].parts *= 0.5;
        let wanted = Breach::Little(line.buffer_before(1));
        assert_eq!(found(&line, emptier), Some(wanted));
    }
}
