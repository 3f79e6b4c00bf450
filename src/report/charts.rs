//! A page's charts, as SVG that needs no script.

use std::ops::Range;

use maud::{Markup, PreEscaped, html};

use super::numbers::{rate_figure, rate_for_people, rate_label, round_step};
use super::risk::Histogram;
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

/// Pixels from the foot of one line's bars to that of the next, and up to the top of the tallest.
const BAND: f64 = 110.0;
const TALLEST_BAR: f64 = 84.0;
/// Bars from one figure on the axis to the next.
const BARS_PER_LABEL: usize = 6;

/// A band of bars for each of the lines that `names` has. `period` is what one is called.
pub fn histogram(histogram: &Histogram, names: &[&str], period: &str) -> Markup {
    let width = (RIGHT - LEFT) / histogram.bars() as f64;
    let left = |bar: usize| (LEFT + bar as f64 * width).round();
    let (quota, foot) = (left(histogram.at_quota), BAND * names.len() as f64);
    let is_labelled = |bar: &usize| {
        bar.abs_diff(histogram.at_quota)
            .is_multiple_of(BARS_PER_LABEL.min(histogram.bars().div_ceil(BARS_PER_LABEL)))
    };
    html! {
        svg viewBox={ "0 0 800 " (foot + 44.0) } role="img" aria-label={ "The output of a " (period) " against the quota" } {
            @for (band, (name, shares)) in (1..).zip(names.iter().zip(&histogram.shares)) {
                @let base = BAND * f64::from(band);
                text x=(LEFT) y=(base - TALLEST_BAR) { (name) }
                path.grid d={ "M" (LEFT) " " (base) "H" (RIGHT) } {}
                @for (bar, share) in shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
                    @let height = (TALLEST_BAR * share / histogram.tallest()).round().max(1.0);
                    rect class=(if bar < histogram.at_quota { "missed" } else { "made" }) x=(left(bar)) y=(base - height) width=(left(bar + 1) - left(bar) - 1.0) height=(height) {}
                }
            }
            @for bar in (0..histogram.bars()).filter(is_labelled) {
                text x=(left(bar)) y=(foot + 18.0) text-anchor="middle" { (grouped(histogram.least_of(bar) as u64)) }
            }
            path.budget d={ "M" (quota) " 14V" (foot) } {}
            text x=(quota) y="10" text-anchor="middle" { "quota" }
            text x="425" y=(foot + 38.0) text-anchor="middle" { "good parts in a " (period) }
        }
    }
}
