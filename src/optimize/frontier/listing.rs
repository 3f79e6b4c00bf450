//! From a frontier in grains to the budgets that the user is shown.

use super::curve::{Coverage, Frontier, Point};
use super::request::FrontierRequest;
use crate::optimize::problem::Problem;
use crate::ordering::Order;

pub fn listed(request: &FrontierRequest, whole: &Problem, mut frontier: Frontier) -> Frontier {
    let points = &mut frontier.points;
    let full = *whole.budget_range().end();
    let follow_on = |pair: &[Point]| {
        let is_full = pair[0].budget >= full;
        is_full || (pair[0].was_tried && pair[1].was_tried && pair[1].budget == pair[0].budget + 1)
    };
    // Whether the budgets up to the next point are known to give no more.
    let are_flat: Vec<bool> = points.windows(2).map(follow_on).chain([true]).collect();
    for (index, &is_flat) in are_flat.iter().enumerate() {
        // Past full buffers a budget buys nothing, and nor does less than a grain.
        let next = points.get(index + 1).map(|next| next.budget - 1);
        let point = &mut points[index];
        let known = next.filter(|_| is_flat).unwrap_or(point.budget);
        point.flat_to = (known > point.budget).then(|| whole.scale.money(known));
        point.budget = whole.scale.money(point.budget);
    }
    if request.lists_changes_only() || request.is_for_a_plot() {
        points.retain(|point| point.was_tried);
    }
    if request.lists_changes_only() {
        for point in points.iter_mut() {
            point.flat_to = point.flat_to.or(Some(point.budget));
            point.budget = request.goal.spent(request.line, &point.allocation);
        }
        frontier.points = rising(frontier.points);
        frontier.coverage = match are_flat.contains(&false) {
            true => Coverage::SomeChanges,
            false => Coverage::AllChanges,
        };
        return frontier;
    }
    if request.is_for_a_plot() {
        return frontier;
    }
    let last = points.last().map_or(0, |last| last.budget);
    let end = if frontier.finished {
        request.most_budget
    } else {
        last
    };
    let grain = frontier.grain;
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
                was_tried: point.was_tried && (is_flat || budget < point.budget + grain),
                flat_to: None,
                ..point.clone()
            })
        });
    frontier.points = filled.collect();
    frontier
}

/// By budget, without those that a cheaper one matches.
fn rising(mut points: Vec<Point>) -> Vec<Point> {
    points.order_by(|a, b| {
        a.budget
            .cmp(&b.budget)
            .then(b.throughput.total_cmp(&a.throughput))
    });
    points.dedup_by(|later, kept| {
        let is_matched = later.throughput <= kept.throughput;
        if is_matched {
            kept.flat_to = kept.flat_to.max(later.flat_to);
        }
        is_matched
    });
    for point in &mut points {
        point.flat_to = point.flat_to.filter(|&known| known > point.budget);
    }
    points
}
