//! The most good parts that any buffers allow, and what sets that.
//!
//! A series has it in closed form. A layout's is a linear program: the cycles of each station and
//! the parts on each way of a list, in balance at every buffer and within every capacity.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, Variable};

use super::{BufferId, Choice, Line, Supply};

const ROUNDING: f64 = 1e-9;
/// The finest that the solver takes. Times that lie far apart may need its usual one.
const STRICT_TOLERANCE: f64 = 1e-10;
/// A capacity with less than this share to spare is used up.
const TIGHT: f64 = 1e-6;
/// A limit is cut by this share, to see whether the ceiling falls by a thousandth as much.
const TRIAL_CUT: f64 = 1e-3;
/// Limits that are put to that trial.
const MOST_TRIED: usize = 12;

/// Something that can hold a line back, however large its buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limiter {
    Arrivals,
    Station(usize),
    Crew(usize),
    Pallets,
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

type Sum = Vec<(Variable, f64)>;

struct Capacity {
    limiter: Limiter,
    used: Sum,
    most: f64,
}

/// The solver takes each variable once in a sum.
fn merged(mut sum: Sum) -> Sum {
    sum.sort_by_key(|(variable, _)| variable.idx());
    sum.dedup_by(|later, kept| {
        let is_same = later.0 == kept.0;
        kept.1 += if is_same { later.1 } else { 0.0 };
        is_same
    });
    sum
}

impl Line {
    pub(crate) fn ceiling(&self) -> f64 {
        self.rates_at_ceiling().throughput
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

    /// Each limit on the cycles. `from_others` are the parts that other stations send to a buffer.
    fn capacities(
        &self,
        cycles: &[Variable],
        from_others: impl Fn(BufferId) -> Sum,
        new_parts: Sum,
    ) -> Vec<Capacity> {
        let mut all = Vec::new();
        let mut limit = |limiter, used, most| {
            all.push(Capacity {
                limiter,
                used: merged(used),
                most,
            })
        };
        let mut crews = vec![Sum::new(); self.crews.len()];
        let mut on_pallets = Sum::new();
        for (index, station) in self.stations.iter().enumerate() {
            let completion = station.completion().m1;
            limit(
                Limiter::Station(index),
                vec![(cycles[index], completion)],
                station.machines.into(),
            );
            let cycle = station.cycle.mean();
            for stop in station.all_stops() {
                if let Some(crew) = self.crew_for(&stop) {
                    crews[crew].push((cycles[index], cycle * stop.down_per_work(cycle)));
                }
            }
            if self.layout.on_pallets[index] {
                let buffer = self.buffer_before(index);
                let mut riding = from_others(buffer);
                riding.extend(new_parts.iter().filter(|_| index == 0));
                let ride = station.input.travel;
                on_pallets.extend(riding.into_iter().map(|(parts, each)| (parts, each * ride)));
                on_pallets.push((cycles[index], completion));
            }
        }
        if let Some(gap) = &self.arrivals {
            let gaps = new_parts
                .iter()
                .map(|&(parts, each)| (parts, each * gap.mean()));
            limit(Limiter::Arrivals, gaps.collect(), 1.0);
        }
        for (index, used) in crews
            .into_iter()
            .enumerate()
            .filter(|(_, used)| !used.is_empty())
        {
            limit(Limiter::Crew(index), used, self.crews[index].size.into());
        }
        if let Some(pallets) = &self.pallets {
            limit(
                Limiter::Pallets,
                on_pallets,
                pallets.count.max(*pallets.allowed().end()).into(),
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
            let mut riding = from_others(buffer);
            let new_ones_ride = matches!(
                self.layout.supply[buffer],
                Supply::Arrivals | Supply::Pallets
            );
            riding.extend(new_parts.iter().filter(|_| new_ones_ride));
            limit(
                Limiter::Conveyor(buffer),
                riding
                    .into_iter()
                    .map(|(parts, each)| (parts, each * pace))
                    .collect(),
                1.0,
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
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let any = (0.0, f64::INFINITY);
        let cycles: Vec<Variable> = self
            .stations
            .iter()
            .map(|_| problem.add_var(0.0, any))
            .collect();
        let good_parts = problem.add_var(1.0, any);
        let mut leaving = vec![(good_parts, -1.0)];
        let mut from_others = self.layout.taker.map(|_, _| Sum::new());
        let mut surplus = self
            .layout
            .taker
            .map(|buffer, &taker| vec![(cycles[taker], -f64::from(self.takes(buffer)))]);
        for (index, (station, route)) in self.stations.iter().zip(&self.layout.routes).enumerate() {
            let good = f64::from(station.makes) * (1.0 - station.scrap);
            let mut unsent = vec![(cycles[index], good)];
            for way in &route.ways {
                let parts = match route.choice {
                    Choice::Drawn => (cycles[index], good * way.share),
                    Choice::Roomiest => (problem.add_var(0.0, any), 1.0),
                };
                unsent.push((parts.0, -parts.1));
                way.to
                    .map_or(&mut leaving, |to| &mut surplus[to])
                    .push(parts);
                if let Some(to) = way.to.filter(|&to| to != self.buffer_before(index)) {
                    from_others[to].push(parts);
                }
            }
            if route.choice == Choice::Roomiest {
                problem.add_constraint(merged(unsent), ComparisonOp::Eq, 0.0);
            }
        }
        problem.add_constraint(merged(leaving), ComparisonOp::Eq, 0.0);
        for (buffer, surplus) in surplus.iter() {
            let has_other_supply = self.layout.supply[buffer] != Supply::Routes;
            let balance = if has_other_supply {
                ComparisonOp::Le
            } else {
                ComparisonOp::Eq
            };
            problem.add_constraint(merged(surplus.clone()), balance, 0.0);
        }
        let new_parts = surplus[self.buffer_before(0)]
            .iter()
            .map(|&(parts, each)| (parts, -each));
        let capacities = self.capacities(
            &cycles,
            |buffer| from_others[buffer].clone(),
            new_parts.collect(),
        );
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
            let used = used
                .iter()
                .map(|&(variable, each)| (variable, each * unit / most));
            problem.add_constraint(used, ComparisonOp::Le, share);
        }
        let mut strict = SolveOptions::default();
        strict.tolerances.feasibility = STRICT_TOLERANCE;
        let solved = problem.solve_with(strict).or_else(|_| problem.solve());
        let solution = solved.ok()?.into_solution().ok()?;
        let rate = |variable| unit * solution.var_value(variable).max(0.0);
        let is_tight = |capacity: &&Capacity| {
            let used: f64 = capacity
                .used
                .iter()
                .map(|&(variable, each)| rate(variable) * each)
                .sum();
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
