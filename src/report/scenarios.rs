//! Scenarios side by side, each with its own best buffers and set against the first.

use serde::Serialize;

use super::answer::{Description, Recommendation};
use super::buffer_list::buffers_on;
use super::comparison::{Change, Comparison};
use super::document::{Block, Cell, Document, Face, Format, KeyFigures, Prose, Table};
use super::failures::explain;
use super::forms::{Report, to_json};
use super::measure::Measure;
use super::numbers::{rate_difference, rate_label, spaced};
use super::risk::{delivery, uncertainty};
use super::{changes, money, purchase, quotas, terms};
use crate::evaluate::Range;
use crate::figures::Performance;
use crate::line::{CardKind, Named};
use crate::optimize::{Answer, Gain, Scenario};

pub const NOTE: &str = "Each has its own best buffers. A change is against the first, on the same \
    random numbers, and its 95% interval is in points. ~noise cannot be told from none. \
    Only options and places use the budget: an edit is not costed.";
const RELEASED: &str = "name,budget,used,buffers,pallets,options,method,time_unit,throughput,\
    half_width,gain,gain_half_width,distinct,wip,cycle_time,bottleneck,converged,changes,error";

/// A scenario, and the one that it is set against.
pub struct ScenarioRow<'a> {
    scenario: &'a Scenario,
    /// `None` for the first itself.
    first: Option<&'a Scenario>,
}

/// Each scenario, set against the first.
pub fn rows(scenarios: &[Scenario]) -> impl Iterator<Item = ScenarioRow<'_>> {
    let each = scenarios.iter().enumerate();
    each.map(|(index, scenario)| ScenarioRow {
        scenario,
        first: scenarios.first().filter(|_| index > 0),
    })
}

impl<'a> ScenarioRow<'a> {
    fn answer(&self) -> Option<&'a Answer> {
        self.scenario.answer()
    }

    fn figures(&self) -> Option<&'a Performance> {
        self.answer().map(Answer::performance)
    }

    /// Against the first, each with its best buffers.
    fn yearly_gain(&self) -> Option<f64> {
        let earned = |answer: &Answer| {
            let figures = Some(answer.performance()).filter(|it| it.growing.is_empty())?;
            Some(
                answer
                    .line
                    .earnings()?
                    .yearly(figures.throughput, figures.wip),
            )
        };
        Some(earned(self.answer()?)? - earned(self.first?.answer()?)?)
    }

    fn range(&self) -> Option<Range> {
        Some(self.answer()?.spread()?.throughput)
    }

    /// It has no `before` where only one of the two lines has a unit of time.
    fn comparison(&self) -> Option<Comparison<'a>> {
        let answer = self.answer()?;
        let before = (self.first.and_then(Scenario::answer)).map(Answer::performance);
        let before = before.filter(|it| it.time_unit.is_some() == answer.line.unit.is_some());
        Some(Comparison::new(&answer.line, before, answer.performance()))
    }

    /// The change of throughput from the first's.
    fn gain(&self) -> Option<Gain> {
        self.scenario.gain_over(self.first?)
    }

    fn change(&self) -> Option<Change> {
        match self.scenario.raced {
            Some(gain) if gain.is_distinct() => Some(Change::By {
                from: 1.0,
                to: 1.0 + gain.share,
            }),
            Some(_) => Some(Change::Noise),
            None => self.comparison()?.change(Measure::Throughput),
        }
    }

    /// How its line differs from the first's.
    fn changes(&self) -> Vec<String> {
        let all = (self.first).map(|first| changes::between(&first.line, &self.scenario.line));
        all.iter().flatten().map(ToString::to_string).collect()
    }

    /// Why it has no answer.
    fn failure(&self) -> Option<String> {
        let failure = *self.scenario.outcome.as_ref()?.as_ref().err()?;
        Some(explain(&self.scenario.line, failure).to_string())
    }

    /// The throughput, or else why there is none.
    fn throughput(&self, face: Face) -> Cell {
        let figures = self.figures();
        let cell = Format::Rate(self.scenario.line.unit).of(figures.map(|it| it.throughput));
        let words = match (figures, &self.scenario.outcome, face) {
            (Some(it), ..) => Measure::Throughput.marked(it),
            (None, Some(_), _) => "no answer".into(),
            (None, None, Face::Pane) => "solving".into(),
            (None, None, _) => "UNFINISHED".into(),
        };
        cell.shown_as(words)
    }

    /// The throughput's interval, or else why it has none.
    fn half_width(&self) -> Cell {
        let rate = Format::Rate(self.scenario.line.unit);
        let Some(figures) = self.figures() else {
            return rate.of(None);
        };
        let words = match figures.half_width {
            _ if !figures.termination.is_converged() => "UNSETTLED".into(),
            Some(noise) => format!("+/-{}", rate_difference(figures.time_unit, noise)),
            None if terms::roughly(figures.method).is_empty() => "exact".into(),
            None => "estimate".into(),
        };
        rate.of(figures.half_width).shown_as(words)
    }

    /// What the table has no room for.
    pub fn key_figures(&self, face: Face) -> KeyFigures {
        let mut all = KeyFigures::default();
        match &self.changes()[..] {
            [] if self.first.is_some() => all.add("Changes", "none to the line"),
            [] => {}
            changes => all.add("Changes", changes.join("; ")),
        }
        all.add_each("No answer", self.failure());
        if let Some(answer) = self.answer() {
            let description = Description::of(answer);
            all.add_each("Buy", purchase::verdict(answer));
            let line = &answer.line;
            all.add("Buffers", buffers_on(face, line, &answer.best.allocation));
            all.add_each(
                "Range",
                answer.spread().map(|it| uncertainty::range(line.unit, it)),
            );
            all.add_each(
                "Quota",
                answer.demand().map(|it| {
                    format!(
                        "{} {}",
                        delivery::quota(line),
                        delivery::how_often(line, &delivery::chance(it))
                    )
                }),
            );
            let first = self.first.and_then(Scenario::answer);
            let hours = first
                .map(|it| it.performance().weekly_hours)
                .filter(|&it| it != answer.performance().weekly_hours);
            all.add_each(
                "Output",
                hours.and(quotas::output_words(
                    line,
                    answer.performance().weekly_output,
                )),
            );
            all.add_each(
                "Earns",
                self.yearly_gain().map(|it| {
                    format!(
                        "{} a year against the first, before what either costs",
                        money::forecast(line, it)
                    )
                }),
            );
            all.add_each(
                "Money",
                answer
                    .appraisal()
                    .filter(|_| answer.changes_the_line())
                    .map(|it| {
                        format!(
                            "against its own buffers, the best {}",
                            money::verdict(line, it)
                        )
                    }),
            );
            all.add("Bottleneck", terms::bottleneck(answer.performance()));
            all.add("Goal", description.goal);
            all.add_each("Warning", description.warnings);
        }
        all
    }
}

/// A row for each of some scenarios.
pub fn table(rows: &[ScenarioRow], face: Face) -> Table {
    let unit = (rows.first()).and_then(|it| it.first.unwrap_or(it.scenario).line.unit);
    let mut table = Table::over(rows).names(1).released(RELEASED);
    table.column("name", "Scenario", |it| &it.scenario.name);
    table.column("used", "Uses", |it| it.answer().map(Answer::used));
    table.column("throughput", rate_label(unit), |it| it.throughput(face));
    table.column("half_width", "95%", ScenarioRow::half_width);
    table.column("gain", "Change", |it| {
        let words = it.change().map(Change::brief).unwrap_or_default();
        Format::Gain
            .of(it.gain().map(|it| it.share))
            .shown_as(words)
    });
    table.column("gain_half_width", "95%", |it| {
        let gain = it.gain();
        let words = gain.filter(|it| it.share != 0.0).map(terms::points);
        (Format::Gain.of(gain.map(|it| it.half_width))).shown_as(words.unwrap_or_default())
    });
    for &measure in Measure::ALL.iter().filter(|&&it| it != Measure::Throughput) {
        table.column(measure.name(), measure.spec(unit).title, |it| {
            let empty = measure.spec(it.scenario.line.unit).format.of(None);
            it.figures().map_or(empty, |figures| measure.cell(figures))
        });
    }
    table.data("budget", |it| Some(it.answer()?.budget.units()));
    table.data("buffers", |it| Some(spaced(&it.answer()?.best.allocation)));
    for kind in CardKind::ALL {
        table.data(kind.key(), |it| {
            it.answer()?
                .line
                .count_of(kind, &it.answer()?.best.allocation)
        });
    }
    table.data("weekly_output", |it| it.figures()?.weekly_output);
    table.data("options", |it| {
        let line = &it.answer()?.line;
        Some(line.names_in(line.bought).join("; "))
    });
    table.data("method", |it| Some(it.figures()?.method.name()));
    table.data("time_unit", |it| Some(it.scenario.line.unit?.symbol()));
    table.data("distinct", |it| Some(it.gain()?.is_distinct()));
    table.data("bottleneck", |it| Some(&it.figures()?.bottleneck));
    table.data("converged", |it| Some(it.figures()?.converged));
    table.data("changes", |it| it.changes().join("; "));
    table.data("error", ScenarioRow::failure);
    if rows.iter().any(|it| it.range().is_some()) {
        let rate = |it: &ScenarioRow| Format::Rate(it.scenario.line.unit);
        table.data("throughput_low", |it| {
            rate(it).of(it.range().map(|it| it.low))
        });
        table.data("throughput_high", |it| {
            rate(it).of(it.range().map(|it| it.high))
        });
    }
    if rows.iter().any(|it| it.scenario.line.demand.is_some()) {
        table.data("chance", |it| {
            Format::Share.of(it.answer().and_then(Answer::demand).map(|it| it.chance))
        });
    }
    if rows.iter().any(|it| it.scenario.line.accounts.is_some()) {
        table.data("yearly_gain", |it| {
            Some(it.answer()?.appraisal()?.yearly_gain)
        });
        table.data("spend", |it| Some(it.answer()?.spend()));
    }
    table.finish()
}

/// Adds the table, and each scenario's details.
pub(super) fn add_section(document: &mut Document, scenarios: &[Scenario], face: Face) {
    let rows = Vec::from_iter(rows(scenarios));
    document.table(table(&rows, face));
    for row in rows {
        let name = Prose::of(&row.scenario.name);
        document.push(Block::Details(name, row.key_figures(face)));
    }
    document.note(NOTE);
    if scenarios.iter().any(|it| it.line.is_uncertain()) {
        document.note("The table's intervals are only the noise of the simulations. Each range is what the uncertain inputs leave open.");
    }
}

#[derive(Serialize)]
struct ScenarioJson<'a> {
    name: &'a str,
    changes: Vec<String>,
    throughput: Option<f64>,
    half_width: Option<f64>,
    range: Option<Range>,
    gain: Option<f64>,
    gain_half_width: Option<f64>,
    distinct: Option<bool>,
    error: Option<String>,
    #[serde(flatten)]
    answer: Option<Recommendation>,
}

#[derive(Serialize)]
struct LineupJson<'a> {
    scenarios: Vec<ScenarioJson<'a>>,
    finished: bool,
}

/// What `compare` gives.
pub struct ScenarioReport<'a>(pub &'a [Scenario]);

impl Report for ScenarioReport<'_> {
    fn document(&self, face: Face) -> Document {
        // Text starts with the table, which names each line.
        let first = self.0.first().filter(|_| face == Face::Page);
        let mut document = Document::new("Scenarios", first.and_then(|it| it.line.name.as_deref()));
        add_section(&mut document, self.0, face);
        document
    }

    fn table(&self) -> Table {
        table(&Vec::from_iter(rows(self.0)), Face::Text)
    }

    fn json(&self) -> serde_json::Result<String> {
        let each = rows(self.0).map(|row| ScenarioJson {
            name: &row.scenario.name,
            changes: row.changes(),
            throughput: row.figures().map(|it| it.throughput),
            half_width: row.figures().and_then(|it| it.half_width),
            range: row.range(),
            gain: row.gain().map(|it| it.share),
            gain_half_width: row.gain().map(|it| it.half_width),
            distinct: row.gain().map(Gain::is_distinct),
            error: row.failure(),
            answer: row.answer().map(Recommendation::of),
        });
        to_json(&LineupJson {
            scenarios: each.collect(),
            finished: self.0.iter().all(|one| one.outcome.is_some()),
        })
    }

    fn tab_name(&self) -> &'static str {
        "Scenarios"
    }
}
