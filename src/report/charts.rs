//! A page's chart of the frontier, as SVG that needs no script.

use std::ops::Range;

use maud::{Markup, PreEscaped, html};

use super::numbers::{rate_figure, rate_for_people, rate_label, round_step};
use crate::line::text::{grouped, plain};
use crate::optimize::Frontier;

/// The plot's edges in a picture of 800 by 340 pixels, with room for labels around it.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 780.0;
const TOP: f64 = 36.0;
const BOTTOM: f64 = 290.0;
/// An axis has at most this many steps.
const MOST_STEPS: f64 = 7.0;
/// The least step of throughput, as a share of the ceiling, so that a flat curve looks flat.
const LEAST_STEP: f64 = 1e-3;

/// Maps values to pixels, between round numbers.
struct Axis {
    step: f64,
    steps: Range<f64>,
    pixels: Range<f64>,
}

impl Axis {
    fn new(least: f64, most: f64, least_step: f64, pixels: Range<f64>) -> Self {
        let step = round_step(((most - least) / MOST_STEPS).max(least_step));
        let first = (least / step).floor();
        Self {
            step,
            steps: first..(most / step).ceil().max(first + 1.0),
            pixels,
        }
    }

    fn at(&self, value: f64) -> f64 {
        let share = (value / self.step - self.steps.start) / (self.steps.end - self.steps.start);
        (self.pixels.start + share * (self.pixels.end - self.pixels.start)).round()
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.steps.start as u64..=self.steps.end as u64).map(|count| count as f64 * self.step)
    }
}

/// `budget` is the answer's, and `start` what the line with its own buffers is called. No text of the user's is in the picture, so none needs escaping.
pub fn frontier(frontier: &Frontier, budget: u64, start: &str) -> Markup {
    let rate = |rate| rate_for_people(frontier.time_unit, rate);
    let all = || frontier.points.iter().chain([&frontier.today]);
    let lowest = all()
        .map(|point| rate(point.throughput))
        .fold(f64::MAX, f64::min);
    let ceiling = rate(frontier.ceiling);
    let reach = all()
        .map(|point| point.budget)
        .fold(frontier.reach, u64::max);
    let across = Axis::new(0.0, reach as f64, 1.0, LEFT..RIGHT);
    let up = Axis::new(
        lowest.min(ceiling),
        ceiling,
        LEAST_STEP * ceiling,
        BOTTOM..TOP,
    );
    let mut svg = String::new();
    for tick in up.ticks() {
        let y = up.at(tick);
        let tick = plain(tick);
        svg += &format!(r#"<path class="grid" d="M{LEFT} {y}H{RIGHT}"/>"#);
        svg += &format!(r#"<text x="62" y="{y}" dy="4" text-anchor="end">{tick}</text>"#);
    }
    for tick in across.ticks() {
        let x = across.at(tick);
        let tick = grouped(tick as u64);
        svg += &format!(r#"<text x="{x}" y="310" text-anchor="middle">{tick}</text>"#);
    }
    let at = |(budget, throughput): (u64, f64)| (across.at(budget as f64), up.at(rate(throughput)));
    for stretch in frontier.stretches() {
        let class = if stretch.was_tried {
            "tried"
        } else {
            "untried"
        };
        let [(x1, y1), (x2, y2)] = [stretch.from, stretch.to].map(at);
        svg += &format!(r#"<path class="{class}" d="M{x1} {y1}L{x2} {y2}"/>"#);
    }
    for point in frontier.tried() {
        let (x, y) = at((point.budget, point.throughput));
        svg += &format!(r#"<circle class="point" cx="{x}" cy="{y}" r="3.5"/>"#);
    }
    svg += &format!(
        concat!(
            r#"<text x="425" y="334" text-anchor="middle">budget</text>"#,
            r#"<text x="62" y="16" text-anchor="end">{unit}</text>"#,
            "\n",
            r#"<path class="ceiling" d="M{left} {top}H{right}"/>"#,
            r#"<text x="{right}" y="{top}" dy="-6" text-anchor="end">"#,
            "ceiling, with unlimited buffers: {limit}</text>\n",
            r#"<path class="budget" d="M{chosen} {top}V{bottom}"/>"#,
            r#"<text x="{chosen}" y="284" dx="6">budget {budget}</text>"#,
            "\n",
            r#"<circle cx="{x}" cy="{y}" r="5"/>"#,
            r#"<text class="today" x="{x}" y="{y}" dx="9" dy="16">{start}</text>"#,
        ),
        left = LEFT,
        right = RIGHT,
        bottom = BOTTOM,
        budget = grouped(budget),
        start = start,
        unit = rate_label(frontier.time_unit),
        top = up.at(ceiling),
        limit = rate_figure(frontier.time_unit, frontier.ceiling),
        chosen = across.at(budget as f64),
        x = across.at(frontier.today.budget as f64),
        y = up.at(rate(frontier.today.throughput)),
    );
    html! {
        svg viewBox="0 0 800 340" role="img" aria-label="Best throughput against budget" {
            (PreEscaped(svg))
        }
    }
}
