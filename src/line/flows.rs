//! The flows of a layout as the unknowns of a linear program, in balance at every buffer.
//!
//! A station with one supplier runs at a fixed multiple of that supplier's rate, so it needs no
//! unknown of its own. That leaves one for each source, merge and way of a list.

use std::ops::RangeInclusive;

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};

use super::{Choice, Line, PerBuffer, Supply};
use crate::ordering::Order;

/// Terms that cancel to this share of their size are taken to cancel.
pub(super) const ROUNDING: f64 = 1e-9;
/// Past these multiples a rate gets a new unknown, so that the solver's tolerances still suit it.
const MULTIPLES: RangeInclusive<f64> = 0.1..=10.0;

/// A multiple of an unknown.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub unknown: Variable,
    pub each: f64,
}

pub(super) type Sum = Vec<Term>;

impl Term {
    fn new_in(problem: &mut Problem, worth: f64) -> Self {
        Self {
            unknown: problem.add_var(worth, (0.0, f64::INFINITY)),
            each: 1.0,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            each: self.each * factor,
            ..self
        }
    }
}

/// The solver takes each unknown once in a sum.
pub(super) fn constrain(problem: &mut Problem, mut sum: Sum, comparison: ComparisonOp, to: f64) {
    sum.order_by_key(|term| term.unknown.idx());
    let merged = sum
        .chunk_by(|a, b| a.unknown == b.unknown)
        .filter_map(|like| {
            let each: f64 = like.iter().map(|term| term.each).sum();
            let size: f64 = like.iter().map(|term| term.each.abs()).sum();
            (each.abs() > ROUNDING * size).then_some((like[0].unknown, each))
        });
    let merged = Vec::from_iter(merged);
    if !merged.is_empty() {
        problem.add_constraint(merged, comparison, to);
    }
}

pub(super) struct Flows {
    /// It seeks the most good parts, and has no limits yet.
    pub problem: Problem,
    pub good_parts: Term,
    /// Of each station.
    pub cycles: Vec<Term>,
    /// The parts that other stations send to each buffer.
    pub from_others: PerBuffer<Sum>,
    /// Those that enter the first station's buffer from outside.
    pub new_parts: Sum,
}

impl Flows {
    pub fn of(line: &Line) -> Self {
        let layout = &line.layout;
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let good_parts = Term::new_in(&mut problem, 1.0);
        let senders = layout.senders();
        let mut cycles = Vec::new();
        let mut leaving = vec![good_parts.times(-1.0)];
        let mut from_others = layout.taker.map(|_, _| Sum::new());
        let mut surplus = from_others.clone();
        for (index, (station, route)) in line.stations.iter().zip(&layout.routes).enumerate() {
            let input = line.buffer_before(index);
            let has_one_supplier =
                layout.supply[input] == Supply::Routes && senders[input].len() == 1;
            let own = surplus[input]
                .first()
                .map(|parts| parts.times(f64::from(line.takes(input)).recip()))
                .filter(|own| has_one_supplier && MULTIPLES.contains(&own.each))
                .unwrap_or_else(|| Term::new_in(&mut problem, 0.0));
            cycles.push(own);
            let good = own.times(f64::from(station.makes) * station.good_share());
            let mut unsent = vec![good];
            for way in &route.ways {
                let parts = match route.choice {
                    Choice::Drawn => good.times(way.share),
                    Choice::Roomiest => Term::new_in(&mut problem, 0.0),
                };
                unsent.push(parts.times(-1.0));
                way.to
                    .map_or(&mut leaving, |to| &mut surplus[to])
                    .push(parts);
                if let Some(to) = way.to.filter(|&to| to != input) {
                    from_others[to].push(parts);
                }
            }
            if route.choice == Choice::Roomiest {
                constrain(&mut problem, unsent, ComparisonOp::Eq, 0.0);
            }
        }
        constrain(&mut problem, leaving, ComparisonOp::Eq, 0.0);
        for (buffer, &taker) in layout.taker.iter() {
            surplus[buffer].push(cycles[taker].times(-f64::from(line.takes(buffer))));
            let balance = match layout.supply[buffer] {
                Supply::Routes => ComparisonOp::Eq,
                _ => ComparisonOp::Le,
            };
            constrain(&mut problem, surplus[buffer].clone(), balance, 0.0);
        }
        let shortfall = surplus[line.buffer_before(0)].iter();
        Self {
            problem,
            good_parts,
            cycles,
            from_others,
            new_parts: shortfall.map(|parts| parts.times(-1.0)).collect(),
        }
    }
}
