//! A frontier and its points, as the JSON has them.

use std::sync::Arc;

use serde::Serialize;

use crate::figures::{Basis, Method, Performance, Termination, Totals};
use crate::line::{Allocation, Buy, Line, OptionSet, TimeUnit, limits};
use crate::optimize::goal::Goal;

#[derive(Clone, Debug, Serialize)]
pub struct Point {
    pub budget: u64,
    #[serde(rename = "buffers")]
    pub allocation: Allocation,
    /// The count of cards, under whichever name the line gives them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pallets: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conwip: Option<u32>,
    /// The names of those bought, on a line that has options.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub options: Option<Vec<String>>,
    #[serde(skip)]
    pub option_set: OptionSet,
    pub throughput: f64,
    pub wip: f64,
    pub method: Method,
    pub half_width: Option<f64>,
    /// Only today's point can have failed to converge, and only then does JSON mention it.
    #[serde(
        rename = "converged",
        skip_serializing_if = "is_converged",
        serialize_with = "as_flag"
    )]
    pub termination: Termination,
    /// Where it has been checked.
    #[serde(skip)]
    pub figures: Option<Arc<Performance>>,
    /// False where its budget was passed over, and it has the buffers of an earlier one.
    #[serde(rename = "tried")]
    pub was_tried: bool,
    /// The largest budget that is known to give no more, where that is past its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub flat_to: Option<u64>,
}

/// A piece of a frontier's curve. Each end is a budget and its throughput.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    pub from: (u64, f64),
    pub to: (u64, f64),
    /// False where the budgets between its ends were not tried, and may give anything between.
    pub was_tried: bool,
}

fn is_converged(termination: &Termination) -> bool {
    termination.is_converged()
}

fn as_flag<S: serde::Serializer>(
    termination: &Termination,
    to: S,
) -> std::result::Result<S::Ok, S::Error> {
    to.serialize_bool(termination.is_converged())
}

impl Point {
    pub(super) fn new(
        budget: u64,
        allocation: &Allocation,
        totals: Totals,
        method: Method,
    ) -> Self {
        Self {
            budget,
            allocation: allocation.clone(),
            pallets: allocation.cards,
            conwip: None,
            options: None,
            option_set: OptionSet::EMPTY,
            throughput: totals.throughput,
            wip: totals.wip,
            method,
            half_width: None,
            termination: totals.termination,
            figures: None,
            was_tried: true,
            flat_to: None,
        }
    }

    pub(super) fn checked(budget: u64, figures: Performance) -> Self {
        let bare = Self::new(
            budget,
            &figures.allocation,
            figures.totals(),
            figures.method,
        );
        Self {
            half_width: figures.half_width,
            figures: Some(figures.into()),
            ..bare
        }
    }

    pub fn basis(&self) -> Basis {
        Basis {
            method: self.method,
            termination: self.termination,
        }
    }

    /// What it gives beyond another point.
    pub fn gain_over(&self, other: &Self) -> Worth {
        let both = self.figures.as_ref().zip(other.figures.as_ref());
        let noise = both.map(|(own, its)| self.throughput * own.noise_against(its));
        Worth {
            gain: self.throughput - other.throughput,
            half_width: noise.filter(|&noise| noise > 0.0),
        }
    }
}

/// A difference of throughput, with half its 95% interval if it was simulated.
#[derive(Clone, Copy, Debug)]
pub struct Worth {
    pub gain: f64,
    pub half_width: Option<f64>,
}

/// Which budgets have points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Coverage {
    /// Every one, or for a plot some evenly spaced.
    Budgets,
    /// Each at which the answer changes.
    AllChanges,
    /// Only some of those, so a point's throughput may be had for less.
    SomeChanges,
}

#[derive(Clone, Debug, Serialize)]
pub struct Frontier {
    /// From the least budget that the bounds allow.
    pub points: Vec<Point>,
    /// `Simulation` if any checked point was simulated.
    pub method: Method,
    /// The widest of any point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_width: Option<f64>,
    pub time_unit: Option<TimeUnit>,
    /// Today's buffers, obtained in the same way.
    pub today: Point,
    /// The throughput that no buffers can pass.
    pub ceiling: f64,
    /// The options that the ceiling is for.
    #[serde(skip)]
    pub highest: OptionSet,
    /// The largest budget that was asked for.
    #[serde(skip)]
    pub reach: u64,
    /// The least step of budget that can buy anything.
    #[serde(skip)]
    pub grain: u64,
    pub coverage: Coverage,
    pub finished: bool,
}

impl Frontier {
    pub fn basis(&self) -> Basis {
        Basis::converged(self.method)
    }

    /// A budget to plot up to, which shows what more would buy. With none to go by, it has room for
    /// every option.
    pub fn reach(line: &Line, goal: &Goal, budget: u64) -> u64 {
        let spent = budget
            .max(goal.usual_budget(line))
            .max(goal.least_budget(line));
        let few_more = 2 * line.buffer_count() as u64 * line.cheapest_place();
        let mut upgrades = line.upgrades_marked(Buy::Yes);
        if budget == 0 {
            upgrades = upgrades.and(line.upgrades_marked(Buy::Auto));
        }
        (spent + spent.max(few_more) + line.price_of(upgrades)).min(limits::BUDGET.most)
    }

    /// Labelled by its checked points: `Simulation` if any was simulated.
    pub(super) fn with_methods_of_its_points(mut self) -> Self {
        let all = || self.points.iter().chain([&self.today]);
        let inexact = all()
            .map(|point| point.method)
            .find(|&it| it != Method::Exact);
        let half_width = all().filter_map(|point| point.half_width).reduce(f64::max);
        self.method = inexact.unwrap_or(Method::Exact);
        self.half_width = half_width;
        self
    }

    pub fn tried(&self) -> impl Iterator<Item = &Point> {
        self.points.iter().filter(|point| point.was_tried)
    }

    /// The curve from the first budget that was tried to the last. It is flat only where that is known.
    pub fn stretches(&self) -> Vec<Stretch> {
        let tried = Vec::from_iter(self.tried());
        let mut all = Vec::new();
        for (index, point) in tried.iter().enumerate() {
            let next = tried.get(index + 1);
            let limit = next.map_or(u64::MAX, |next| next.budget);
            let start = (point.budget, point.throughput);
            let level = (
                point.flat_to.unwrap_or(0).clamp(point.budget, limit),
                point.throughput,
            );
            all.extend((level != start).then_some(Stretch {
                from: start,
                to: level,
                was_tried: true,
            }));
            all.extend(next.map(|next| Stretch {
                from: level,
                to: (next.budget, next.throughput),
                was_tried: next.budget - level.0 <= self.grain,
            }));
        }
        all
    }

    /// The budget past which nothing was tried, if that is short of those asked for.
    pub fn untried_after(&self) -> Option<u64> {
        let last = self.tried().last()?;
        let known = last.flat_to.unwrap_or(0).max(last.budget);
        (self.finished && known + self.grain <= self.reach).then_some(known)
    }

    /// What each further unit of budget buys, between the budgets that were tried on either side.
    pub fn next_worth(&self, index: usize) -> Option<Worth> {
        let (up_to, later) = self.points.split_at_checked(index + 1)?;
        let here = up_to.iter().rfind(|point| point.was_tried)?;
        let next = later.iter().find(|point| point.was_tried)?;
        let units = (next.budget - here.budget) as f64;
        let Worth { gain, half_width } = next.gain_over(here);
        Some(Worth {
            gain: gain / units,
            half_width: half_width.map(|noise| noise / units),
        })
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::line::Station;

    pub fn point(budget: u64, throughput: f64, termination: Termination) -> Point {
        let line = Line::new(vec![Station::new("", 1.0, 1.0).unwrap()]).unwrap();
        let totals = Totals {
            throughput,
            wip: 1.0,
            cycle_time: 1.0,
            blocking: 0.0,
            chance: 0.0,
            termination,
        };
        Point::new(budget, &line.today(), totals, Method::Pair)
    }

    #[test]
    fn json_marks_a_point_only_if_it_did_not_converge() {
        let flag = |termination| {
            let json = serde_json::to_value(point(0, 1.0, termination)).unwrap();
            json.get("converged").cloned()
        };
        assert_eq!(flag(Termination::Converged), None);
        assert_eq!(flag(Termination::SweepLimit), Some(false.into()));
    }

    #[test]
    fn budgets_that_were_passed_over_share_the_gain_to_the_next() {
        let points = [(100, 1.0), (101, 1.0), (102, 1.5), (103, 1.5)];
        let points = points.map(|(budget, throughput)| Point {
            was_tried: budget % 2 == 0,
            ..point(budget, throughput, Termination::Converged)
        });
        let frontier = Frontier {
            today: points[0].clone(),
            points: points.into(),
            method: Method::Pair,
            half_width: None,
            time_unit: None,
            ceiling: 2.0,
            highest: OptionSet::EMPTY,
            reach: 103,
            grain: 1,
            coverage: Coverage::Budgets,
            finished: true,
        };
        let gains = [0, 1, 2, 3].map(|at| frontier.next_worth(at).map(|worth| worth.gain));
        assert_eq!(gains, [Some(0.25), Some(0.25), None, None]);
        let across = Stretch {
            from: (100, 1.0),
            to: (102, 1.5),
            was_tried: false,
        };
        assert_eq!(frontier.stretches(), [across]);
        assert_eq!(frontier.untried_after(), Some(102));
    }
}
