//! The report's charts, as SVG and HTML that need no script.

use crate::evaluate::StationPerformance;
use crate::line::TimeUnit;
use crate::line::text::{percent, plain};
use crate::optimize::Frontier;

pub fn shares(station: &StationPerformance) -> String {
    let part = |(name, share): (&str, f64)| {
        let label = if share >= 0.13 {
            format!("{:.0}%", 100.0 * share)
        } else {
            String::new()
        };
        format!(
            r#"<i class="{name}" style="width:{:.2}%" title="{name} {}">{label}</i>"#,
            100.0 * share,
            percent(share)
        )
    };
    format!(
        r#"<div class="bar">{}</div>"#,
        StationPerformance::SHARES
            .into_iter()
            .zip(station.shares())
            .map(part)
            .collect::<String>()
    )
}

/// Maps values to pixels, between round numbers.
struct Axis {
    step: f64,
    steps: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(least: f64, most: f64, least_step: f64, pixels: [f64; 2]) -> Self {
        let rough = ((most - least) / 7.0).max(least_step);
        let decade = 10_f64.powf(rough.log10().floor());
        let step = decade
            * [1.0, 2.0, 5.0]
                .into_iter()
                .find(|factor| factor * decade >= rough)
                .unwrap_or(10.0);
        let first = (least / step).floor();
        Self {
            step,
            steps: [first, (most / step).ceil().max(first + 1.0)],
            pixels,
        }
    }

    fn at(&self, value: f64) -> f64 {
        let share = (value / self.step - self.steps[0]) / (self.steps[1] - self.steps[0]);
        (self.pixels[0] + share * (self.pixels[1] - self.pixels[0])).round()
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.steps[0] as u64..=self.steps[1] as u64).map(|count| count as f64 * self.step)
    }
}

/// `budget` is the recommendation's.
pub fn frontier(frontier: &Frontier, budget: u64) -> String {
    let rate = |rate| TimeUnit::rate_for_people(frontier.time_unit, rate);
    let all = || frontier.points.iter().chain([&frontier.today]);
    let lowest = all()
        .map(|point| rate(point.throughput))
        .fold(f64::MAX, f64::min);
    let ceiling = rate(frontier.ceiling);
    let across = Axis::new(
        0.0,
        all().map(|point| point.budget).max().unwrap_or(1) as f64,
        1.0,
        [70.0, 780.0],
    );
    let up = Axis::new(lowest.min(ceiling), ceiling, 1e-3 * ceiling, [290.0, 36.0]);
    let mut svg = String::from(
        r#"<svg viewBox="0 0 800 340" role="img" aria-label="Best throughput against budget">"#,
    );
    for tick in up.ticks() {
        let y = up.at(tick);
        svg += &format!(
            r#"<path class="grid" d="M70 {y}H780"/><text x="62" y="{y}" dy="4" text-anchor="end">{}</text>"#,
            plain(tick)
        );
    }
    for tick in across.ticks() {
        svg += &format!(
            r#"<text x="{}" y="310" text-anchor="middle">{tick}</text>"#,
            across.at(tick)
        );
    }
    let curve = frontier.points.iter().map(|point| {
        format!(
            "{},{} ",
            across.at(point.budget as f64),
            up.at(rate(point.throughput))
        )
    });
    svg += &format!(
        r#"<text x="425" y="334" text-anchor="middle">budget</text><text x="62" y="16" text-anchor="end">{unit}</text>
<path class="ceiling" d="M70 {top}H780"/><text x="780" y="{top}" dy="-6" text-anchor="end">ceiling, with unlimited buffers: {limit}</text>
<path class="budget" d="M{chosen} {top}V290"/><text x="{chosen}" y="284" dx="6">budget {budget}</text>
<polyline points="{curve}"/><circle cx="{x}" cy="{y}" r="5"/><text class="today" x="{x}" y="{y}" dx="9" dy="-4">today</text></svg>"#,
        unit = TimeUnit::rate_label(frontier.time_unit),
        top = up.at(ceiling),
        limit = TimeUnit::rate_figure(frontier.time_unit, frontier.ceiling),
        chosen = across.at(budget as f64),
        curve = curve.collect::<String>(),
        x = across.at(frontier.today.budget as f64),
        y = up.at(rate(frontier.today.throughput)),
    );
    svg
}
