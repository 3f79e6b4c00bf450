//! The most good parts that any buffers allow, and what sets that.
//!
//! A series has it in closed form. A layout's is a linear program: the cycles of each station and
//! the parts on each way of a list, in balance at every buffer and within every capacity.

use std::collections::BTreeMap;

use microlp::{ComparisonOp, SolveOptions};

use super::flows::{Flows, ROUNDING, Sum, Term, constrain};
use super::layout::crew_called;
use super::{BufferId, CardKind, Choice, Hours, Line, Station, Supply};

/// The finest that the solver takes. Times that lie far apart may need its usual one.
const STRICT_TOLERANCE: f64 = 1e-10;
/// A capacity with less than this share to spare is used up.
const TIGHT: f64 = 1e-6;
/// A limit is cut by this share, to see whether the ceiling falls by a thousandth as much.
const TRIAL_CUT: f64 = 1e-3;
/// Limits that are put to that trial.
const MOST_TRIED: usize = 12;

/// Parts that overtake each other do not join up lots of this length.
const LONG_LOT: u32 = 10;

/// Something that can hold a line back, however large its buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limiter {
    Arrivals,
    Station(usize),
    Crew(usize),
    Cards,
    /// Each place that it gains makes the ride longer.
    Conveyor(BufferId),
}

/// A line that runs at its ceiling.
#[derive(Clone, Debug)]
pub struct Rates {
    pub throughput: f64,
    /// Of each station. With lists, this is only one of the ways to reach the ceiling.
    pub cycles: Vec<f64>,
    /// What has nothing to spare.
    tight: Vec<Limiter>,
}

impl Rates {
    /// The station with most cycles.
    pub fn busiest(&self) -> usize {
        let stations = (0..self.cycles.len()).rev();
        stations
            .max_by(|&a, &b| self.cycles[a].total_cmp(&self.cycles[b]))
            .unwrap_or(0)
    }

    /// The first station with nothing to spare. `None` where something else holds them all back.
    pub fn slowest(&self) -> Option<usize> {
        match self.tight.first()? {
            Limiter::Station(station) => Some(*station),
            _ => None,
        }
    }
}

struct Capacity {
    limiter: Limiter,
    used: Sum,
    most: f64,
}

impl Line {
    pub(crate) fn ceiling(&self) -> f64 {
        self.rates_at_ceiling().throughput
    }

    /// Whether no run can pass the ceiling. It is only close where the order of the parts decides the
    /// changeovers or a cycle's product, and where some parts can leave while others pile up.
    pub(crate) fn is_ceiling_proved(&self) -> bool {
        self.is_ceiling_close() && !self.stations.iter().any(Station::changes_over)
    }

    /// Whether a target above the ceiling can be refused. Changeovers are as planned while parts keep their order.
    pub(crate) fn is_ceiling_close(&self) -> bool {
        let has_products = !self.mix.is_empty();
        let mut routes = self
            .layout
            .own_routes
            .iter()
            .chain(self.layout.product_routes.iter().flat_map(|it| it.values()));
        let chooses_lanes = routes.any(|route| route.choice == Choice::Roomiest);
        let forks = self.layout.routes.iter().any(|route| route.ways.len() > 1);
        let overtakes = forks || self.stations.iter().any(|it| it.machines > 1);
        let has_short_lots = self.mix.products.iter().any(|it| it.lot < LONG_LOT);
        let depends_on_order = |it: &Station| {
            (it.changes_over() && overtakes && has_short_lots) || (has_products && it.takes > 1)
        };
        !(self.stations.iter().any(depends_on_order)
            || (has_products && chooses_lanes)
            || (forks && self.unlimited_buffers().next().is_some()))
    }

    pub(crate) fn rates_at_ceiling(&self) -> Rates {
        if self.is_series() {
            return self.rates_of_series();
        }
        self.program(None).unwrap_or_else(|| Rates {
            throughput: 0.0,
            cycles: vec![0.0; self.stations.len()],
            tight: Vec::new(),
        })
    }

    /// What would each lower the ceiling if there were less of it.
    pub(crate) fn limiters(&self) -> Vec<Limiter> {
        let Rates {
            throughput,
            mut tight,
            ..
        } = self.rates_at_ceiling();
        if !self.layout.has_fixed_visits() {
            let lower = throughput * (1.0 - TRIAL_CUT * TRIAL_CUT);
            let binds = |&limiter: &Limiter| {
                self.program(Some(limiter))
                    .is_some_and(|cut| cut.throughput < lower)
            };
            let binding: Vec<Limiter> = tight
                .iter()
                .copied()
                .take(MOST_TRIED)
                .filter(binds)
                .collect();
            if !binding.is_empty() {
                tight = binding;
            }
        }
        tight
    }

    fn rates_of_series(&self) -> Rates {
        let offered = self
            .arrivals
            .as_ref()
            .map_or(f64::INFINITY, |gap| gap.mean().recip());
        let mut throughput = offered;
        let mut first = Limiter::Arrivals;
        for (index, station) in self.stations.iter().enumerate() {
            if station.capacity() < throughput {
                throughput = station.capacity();
                first = Limiter::Station(index);
            }
            throughput *= 1.0 - station.scrap;
        }
        let mut cycles = vec![0.0; self.stations.len()];
        let mut tight = vec![first];
        let mut entering = throughput;
        for (index, station) in self.stations.iter().enumerate().rev() {
            entering /= 1.0 - station.scrap;
            cycles[index] = entering;
            if station.capacity() <= entering * (1.0 + ROUNDING) && first != Limiter::Station(index)
            {
                tight.push(Limiter::Station(index));
            }
        }
        Rates {
            throughput,
            cycles,
            tight,
        }
    }

    /// Each limit on the cycles.
    fn capacities(&self, flows: &Flows) -> Vec<Capacity> {
        let Flows {
            cycles,
            from_others,
            new_parts,
            ..
        } = flows;
        let mut all = Vec::new();
        let mut limit = |limiter, used, most| {
            all.push(Capacity {
                limiter,
                used,
                most,
            })
        };
        let mut crews = vec![Sum::new(); self.crews.len()];
        let mut holding_cards = Sum::new();
        let holds_conwip = match self.cards_of(CardKind::Conwip) {
            Some(_) => self.layout.makes_output(),
            None => vec![false; self.stations.len()],
        };
        let hours = |timetable| self.in_own_hours(&self.hours_of(timetable));
        // A part can be on its way whenever anything works.
        let all_hours = Vec::from_iter(self.timetables().skip(1).map(|(_, it)| self.hours_of(it)));
        let any_hours = self.in_own_hours(&Hours::any_of(&all_hours));
        for (index, station) in self.stations.iter().enumerate() {
            let completion = station.completion().m1;
            limit(
                Limiter::Station(index),
                vec![cycles[index].times(station.time_per_cycle())],
                station.machines.into(),
            );
            for (name, time) in station.crew_times().filter(|(_, time)| *time > 0.0) {
                if let Ok(crew) = crew_called(&self.crews, &name) {
                    crews[crew].push(cycles[index].times(time));
                }
            }
            if holds_conwip[index] {
                let riding = from_others[self.buffer_before(index)].iter();
                holding_cards.extend(riding.map(|parts| parts.times(station.input.travel)));
                holding_cards.push(cycles[index].times(completion));
            }
            if self.layout.on_pallets[index] {
                let buffer = self.buffer_before(index);
                let mut riding = from_others[buffer].clone();
                riding.extend(new_parts.iter().filter(|_| index == 0));
                let ride = station.input.travel;
                holding_cards.extend(riding.into_iter().map(|parts| parts.times(ride)));
                holding_cards.push(cycles[index].times(completion));
            }
        }
        if let Some(gap) = &self.arrivals {
            let gaps = new_parts.iter().map(|parts| parts.times(gap.mean()));
            limit(
                Limiter::Arrivals,
                gaps.collect(),
                hours(&self.stations[0].timetable),
            );
        }
        for (index, used) in crews
            .into_iter()
            .enumerate()
            .filter(|(_, used)| !used.is_empty())
        {
            let crew = &self.crews[index];
            limit(
                Limiter::Crew(index),
                used,
                f64::from(crew.size) * hours(&crew.timetable),
            );
        }
        if let Some(cards) = &self.cards {
            limit(
                Limiter::Cards,
                holding_cards,
                f64::from(cards.count.max(*cards.allowed().end())) * any_hours,
            );
        }
        for buffer in self
            .layout
            .taker
            .ids()
            .filter(|&id| self.buffer(id).travel_per_place > 0.0)
        {
            // Room over the time that a part holds it is greatest with no places, or with endless ones.
            let input = self.buffer(buffer);
            let held = input.travel + self.stations[self.station_after(buffer)].completion().m1;
            let pace = input
                .travel_per_place
                .min(held / f64::from(self.room(buffer, 0)));
            let mut riding = from_others[buffer].clone();
            let new_ones_ride = matches!(
                self.layout.supply[buffer],
                Supply::Arrivals | Supply::Pallets
            );
            riding.extend(new_parts.iter().filter(|_| new_ones_ride));
            limit(
                Limiter::Conveyor(buffer),
                riding.into_iter().map(|parts| parts.times(pace)).collect(),
                any_hours,
            );
        }
        all
    }

    fn program(&self, cut: Option<Limiter>) -> Option<Rates> {
        // Rates are in this unit, so that the solver's tolerances suit any unit of time.
        let unit = self
            .stations
            .iter()
            .map(|station| station.capacity())
            .fold(f64::INFINITY, f64::min);
        let unit = self
            .arrivals
            .as_ref()
            .map_or(unit, |gap| unit.min(gap.mean().recip()));
        let flows = Flows::of(self);
        let capacities = self.capacities(&flows);
        let Flows {
            mut problem,
            good_parts,
            cycles,
            ..
        } = flows;
        // Of the limits on one unknown alone, only the tightest can bind.
        let mut tightest: BTreeMap<usize, Term> = BTreeMap::new();
        for Capacity {
            limiter,
            used,
            most,
        } in &capacities
        {
            let share = if cut == Some(*limiter) {
                1.0 - TRIAL_CUT
            } else {
                1.0
            };
            let used = Sum::from_iter(used.iter().map(|term| term.times(unit / (most * share))));
            if let [only] = used[..] {
                let kept = tightest.entry(only.unknown.idx()).or_insert(only);
                kept.each = kept.each.max(only.each);
            } else {
                constrain(&mut problem, used, ComparisonOp::Le, 1.0);
            }
        }
        for term in tightest.into_values() {
            constrain(&mut problem, vec![term], ComparisonOp::Le, 1.0);
        }
        let mut strict = SolveOptions::default();
        strict.tolerances.feasibility = STRICT_TOLERANCE;
        let solved = problem.solve_with(strict).or_else(|_| problem.solve());
        let solution = solved.ok()?.into_solution().ok()?;
        let rate = |term: Term| unit * term.each * solution.var_value(term.unknown).max(0.0);
        let is_tight = |capacity: &&Capacity| {
            let used: f64 = capacity.used.iter().copied().map(rate).sum();
            used >= capacity.most * (1.0 - TIGHT)
        };
        Some(Rates {
            throughput: rate(good_parts),
            cycles: cycles.iter().copied().map(rate).collect(),
            tight: capacities
                .iter()
                .filter(is_tight)
                .map(|capacity| capacity.limiter)
                .collect(),
        })
    }
}
