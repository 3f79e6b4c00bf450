//! From a frontier in grains to the budgets that the user is shown.

use super::curve::{Coverage, Frontier, Point};
use super::request::FrontierRequest;
use crate::optimize::problem::Problem;

impl FrontierRequest<'_> {
    pub(super) fn listed(&self, whole: &Problem, mut frontier: Frontier) -> Frontier {
        let points = &mut frontier.points;
        let full = *whole.budget_range().end();
        let follow_on = |pair: &[Point]| {
            let is_full = pair[0].budget >= full;
            is_full
                || (pair[0].was_tried && pair[1].was_tried && pair[1].budget == pair[0].budget + 1)
        };
        // Whether the budgets up to the next point are known to give no more.
        let are_flat: Vec<bool> = points.windows(2).map(follow_on).chain([true]).collect();
        if self.lists_changes_only() {
            points.dedup_by(|later, kept| later.allocation == kept.allocation);
            for point in points.iter_mut() {
                point.budget = self.goal.spent(self.line, &point.allocation);
            }
            frontier.points = rising(frontier.points);
            frontier.coverage = match are_flat.contains(&false) {
                true => Coverage::SomeChanges,
                false => Coverage::AllChanges,
            };
            return frontier;
        }
        for point in points.iter_mut() {
            point.budget = whole.tariff.money(point.budget);
        }
        if self.is_for_a_plot() {
            return frontier;
        }
        let last = points.last().map_or(0, |last| last.budget);
        let end = if frontier.finished {
            self.most_budget
        } else {
            last
        };
        let ends = points
            .iter()
            .skip(1)
            .map(|next| next.budget)
            .chain([end + 1]);
        let filled = points
            .iter()
            .zip(ends)
            .zip(are_flat)
            .flat_map(|((point, end), is_flat)| {
                (point.budget..end).map(move |budget| Point {
                    budget,
                    was_tried: point.was_tried && (is_flat || budget == point.budget),
                    ..point.clone()
                })
            });
        frontier.points = filled.collect();
        frontier
    }
}

/// By budget, without those that a cheaper one matches.
fn rising(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| {
        a.budget
            .cmp(&b.budget)
            .then(b.throughput.total_cmp(&a.throughput))
    });
    points.dedup_by(|later, kept| later.throughput <= kept.throughput);
    points
}
