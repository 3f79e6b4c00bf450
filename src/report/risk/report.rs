//! What `risk` gives, and its sections in an answer's page.

use super::json::RiskJson;
use super::{Histogram, delivery, uncertainty};
use crate::evaluate::Spread;
use crate::figures::Delivery;
use crate::line::text::{capitalised, grouped};
use crate::line::{Named, TimeUnit};
use crate::optimize::{Risk, RiskStep};
use crate::report::answer::Description;
use crate::report::document::{Block, Cell, Document, Face, Format, KeyFigures, Prose, Table};
use crate::report::forms::{Report, to_json};
use crate::report::numbers::{percent, rate_label, short_percent};
use crate::report::{Comparison, DataFile, charts, doubts, explain, moves, quotas, terms};

/// Bars of a page's histogram.
const MOST_BARS: usize = 48;

/// What is being worked out.
pub fn step_words(step: RiskStep) -> &'static str {
    match step {
        RiskStep::Quota => "counting periods",
        RiskStep::LeadTimes => "timing parts",
        RiskStep::Inputs => "trying other inputs",
        RiskStep::Advice | RiskStep::Done => "trying the advice on other inputs",
    }
}

pub struct RiskReport<'a> {
    pub risk: &'a Risk,
    pub data_file: &'a DataFile,
}

/// A line against the quota, under its name.
struct Side<'a> {
    name: &'a str,
    delivery: &'a Delivery,
}

impl RiskReport<'_> {
    /// Says that the quota cannot be made, or why a part of the answer is missing.
    pub fn warnings(&self) -> Vec<String> {
        let line = &self.risk.line;
        let no_advice = self.risk.answer.as_ref().and_then(|it| it.as_ref().err());
        let no_range = self.risk.is_finished() && self.risk.inputs.is_none() && line.is_uncertain();
        let all = [
            delivery::past_ceiling(line),

            no_range.then(|| "the inputs are so uncertain that most of their values give no line that runs, so there is no range; lower their `uncertainty`".into()),
            no_advice.map(|&failure| format!("there is no advice to try, since {}", explain(line, failure))),
        ];
        all.into_iter().flatten().collect()
    }

    fn headline(&self) -> String {
        let Risk {
            line,
            today,
            demand,
            inputs,
            ..
        } = self.risk;
        let made = match demand {
            Some(it) => format!(
                "makes {} {}, and averages {}",
                delivery::quota(line),
                delivery::how_often(line, &percent(it.chance)),
                quotas::parts(it.output.mean)
            ),
            None => format!("makes {}", terms::throughput(today)),
        };
        let range = inputs.as_ref().map(|spread| {
            let first = uncertainty::first_to_measure(line, spread)
                .map(|it| format!(" First measure {it}."));
            format!(
                " The uncertain inputs leave its true throughput anywhere from {} {}.{}",
                uncertainty::ends(line.unit, spread),
                rate_label(line.unit),
                first.unwrap_or_default()
            )
        });
        let opening = if self.risk.is_finished() {
            ""
        } else {
            "UNFINISHED: "
        };
        format!("{opening}Today's line {made}.{}", range.unwrap_or_default())
    }

    /// Whether the recommendation holds. It is empty where there is none.
    fn advice(&self) -> KeyFigures {
        let mut all = KeyFigures::default();
        if let Some((answer, advice)) = self.risk.recommendation().zip(self.risk.advice.as_ref()) {
            all.add("Goal", Description::of(answer).goal);
            match moves::order(Comparison::of(answer), true).filter(|_| answer.changes_the_line()) {
                Some(order) => {
                    all.add("Advice", order);
                    all.add("It gives", uncertainty::gain(advice));
                    all.add_each("It earns", uncertainty::payback(answer, advice));
                }
                None => all.add("Advice", "keep the line as it is"),
            }
            all.add("Regret", uncertainty::regret(advice));
        }
        all
    }

    /// A row for each figure of the quota, and a column for each line.
    fn side_by_side(&self, sides: &[Side]) -> Table {
        let line = &self.risk.line;
        let name = delivery::period_name(line);
        let covered = sides
            .first()
            .map_or(String::new(), |it| short_percent(it.delivery.service));
        type Figure<'a> = &'a dyn Fn(&Delivery) -> String;
        let rows: [(String, Figure); 6] = [
            (
                format!("{}s that make it", capitalised(name)),
                &delivery::chance,
            ),
            ("Mean output".into(), &|it| quotas::parts(it.output.mean)),
            (format!("Nine {name}s in ten"), &|it| {
                format!(
                    "{} to {}",
                    grouped(it.output.p5.into()),
                    grouped(it.output.p95.into())
                )
            }),
            ("Mean shortfall".into(), &|it| quotas::parts(it.shortfall)),
            ("Mean overtime".into(), &|it| delivery::overtime(line, it)),
            (format!("Stock for {covered}"), &delivery::stock),
        ];
        let mut table = Table::over(&rows).names(1);
        table.shown("", |(label, _)| label);
        for side in sides {
            table.shown(side.name, |(_, figure)| figure(side.delivery));
        }
        table.finish()
    }

    fn add_histogram(&self, document: &mut Document, sides: &[Side]) {
        let histogram = Histogram::of(
            &Vec::from_iter(sides.iter().map(|it| it.delivery)),
            MOST_BARS,
        );
        let names = Vec::from_iter(sides.iter().map(|it| it.name));
        document.push(Block::Figure(charts::histogram(
            &histogram,
            &names,
            delivery::period_name(&self.risk.line),
        )));
    }

    fn add_ranking(&self, document: &mut Document, spread: &Spread) {
        document.optional_table(
            "What to measure first",
            uncertainty::ranking(&self.risk.line, uncertainty::leading(spread)),
        );
        document.note(&format!(
            "The range comes from {} simulated lines, each with other inputs. A share is of the variance of the throughput, among {} uncertain inputs.",
            spread.draws,
            grouped(spread.ranking.len() as u64)
        ));
    }

    /// Adds what an answer's first page has no room for. `start` is what the line with its own buffers is called.
    pub(in crate::report) fn add_sections(&self, page: &mut Document, start: &str) {
        let Risk {
            line,
            today,
            demand,
            lead_time,
            inputs,
            ..
        } = self.risk;
        if let Some(own) = demand {
            let best = self.risk.recommendation().and_then(|it| it.demand());
            let best = best.map(|delivery| Side {
                name: "Recommended",
                delivery,
            });
            let sides = Vec::from_iter(
                [Side {
                    name: start,
                    delivery: own,
                }]
                .into_iter()
                .chain(best),
            );
            page.heading(&format!("Will it make {}?", delivery::quota(line)));
            self.add_histogram(page, &sides);
            page.table(self.side_by_side(&sides));
            page.note(&format!(
                "These take the inputs as given ({}). The stock is of finished parts, kept to ship the quota. Lead time, {}: {}.",
                delivery::source(line, own), start.to_lowercase(), delivery::lead_times(today, *lead_time)
            ));
        }
        if let Some(spread) = inputs {
            page.heading("How sure are the inputs?");
            page.push(Block::KeyFigures(self.advice()));
            self.add_ranking(page, spread);
        }
    }
}

impl Report for RiskReport<'_> {
    fn document(&self, face: Face) -> Document {
        let Risk {
            line,
            today,
            demand,
            lead_time,
            inputs,
            step,
            ..
        } = self.risk;
        let mut document = Document::new("Risk", line.name.as_deref());
        let details = |document: &mut Document, name: &str, figures| {
            document.push(Block::Details(Prose::of(name), figures))
        };
        document.push(Block::Lead(Prose::of(&self.headline())));
        if face == Face::Page {
            let doubts = [
                doubts::cause(line, today),
                demand.as_ref().and_then(|it| delivery::doubt(line, it)),
            ];
            self.warnings()
                .into_iter()
                .chain(doubts.into_iter().flatten())
                .for_each(|it| document.warning(&it));
        }
        if let Some(delivery) = demand {
            details(
                &mut document,
                &format!("Will it make {}?", delivery::quota(line)),
                delivery::key_figures(line, delivery),
            );
            self.add_histogram(
                &mut document,
                &[Side {
                    name: "Today",
                    delivery,
                }],
            );
        }
        let mut figures = KeyFigures::default();
        figures.add("Throughput", uncertainty::as_given(today));
        figures.add_each(
            "Range",
            inputs.iter().map(|it| uncertainty::range(line.unit, it)),
        );
        let is_timed = !matches!(step, RiskStep::Quota | RiskStep::LeadTimes);
        figures.add_each(
            "Lead time",
            is_timed.then(|| delivery::lead_times(today, *lead_time)),
        );
        details(&mut document, "In the long run", figures);
        inputs
            .iter()
            .for_each(|spread| self.add_ranking(&mut document, spread));
        if self.risk.advice.is_some() {
            details(&mut document, "Does the advice hold?", self.advice());
        }
        if line.demand.is_none() {
            document
                .note("The line has no quota. For its chance, give one such as --quota 900/day.");
        }
        if !line.is_uncertain() {
            document.note("The inputs are taken as exact. For the range that doubt about them gives, add --uncertainty 30%, or fit the line to a log.");
        }
        if face == Face::Page {
            document.note(&self.data_file.in_words(line));
        }
        document
    }

    /// A row for each uncertain input, or one if there is none. Each carries the whole line's figures.
    fn table(&self) -> Table {
        let Risk {
            line,
            today,
            demand,
            lead_time,
            inputs,
            advice,
            ..
        } = self.risk;
        let mut table = uncertainty::ranking(line, inputs.as_ref().map_or(&[], |it| &it.ranking));
        table.row_count = table.row_count.max(1);
        table
            .columns
            .iter_mut()
            .for_each(|it| it.cells.resize(table.row_count, Cell::default()));
        let (rate, time, share, count) = (
            Format::Rate(line.unit),
            Format::Time(line.unit),
            Format::Share,
            Format::Plain,
        );
        let (range, demand, advice) = (
            inputs.as_ref().map(|it| it.throughput),
            demand.as_ref(),
            advice.as_ref(),
        );
        for (key, format, figure) in [
            ("throughput", rate, Some(today.throughput)),
            ("half_width", rate, today.half_width),
            ("throughput_low", rate, range.map(|it| it.low)),
            ("throughput_median", rate, range.map(|it| it.median)),
            ("throughput_high", rate, range.map(|it| it.high)),
            ("quota", count, demand.map(|it| it.quota)),
            ("period", time, demand.map(|it| it.period)),
            ("chance", share, demand.map(|it| it.chance)),
            (
                "chance_half_width",
                share,
                demand.map(|it| it.chance_half_width),
            ),
            ("output_mean", count, demand.map(|it| it.output.mean)),
            ("output_p5", count, demand.map(|it| it.output.p5.into())),
            ("output_p50", count, demand.map(|it| it.output.p50.into())),
            ("output_p95", count, demand.map(|it| it.output.p95.into())),
            ("shortfall", count, demand.map(|it| it.shortfall)),
            ("overtime", time, demand.map(|it| it.overtime)),
            ("stock", count, demand.and_then(|it| Some(it.stock? as f64))),
            ("lead_time_p50", time, lead_time.map(|it| it.p50)),
            ("lead_time_p95", time, lead_time.map(|it| it.p95)),
            ("lead_time_p99", time, lead_time.map(|it| it.p99)),
            ("gain_low", Format::Gain, advice.map(|it| it.gain.low)),
            ("gain_median", Format::Gain, advice.map(|it| it.gain.median)),
            ("gain_high", Format::Gain, advice.map(|it| it.gain.high)),
            ("chance_better", share, advice.map(|it| it.chance_better)),
            ("regret", Format::Gain, advice.map(|it| it.regret)),
        ] {
            table.repeat(key, format.of(figure));
        }
        table.repeat("method", today.method.name());
        table.repeat("time_unit", line.unit.map(TimeUnit::symbol));
        table.repeat(
            "converged",
            today.converged && demand.is_none_or(|it| it.converged),
        );
        table.repeat("finished", self.risk.is_finished());
        table
    }

    fn json(&self) -> serde_json::Result<String> {
        to_json(&RiskJson::of(self.risk))
    }

    fn tab_name(&self) -> &'static str {
        "Risk"
    }
}
