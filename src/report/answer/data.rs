//! An answer, with all that a page or a workbook holds beside it.

use super::description::Description;
use crate::evaluate::Spread;
use crate::figures::{Delivery, Performance};
use crate::line::text::{grouped, rounded, sanitised};
use crate::line::{Allocation, Line, Named, OptionSet, Period, Upgrade};
use crate::optimize::{Answer, Improvement, Risk, Scenario};
use crate::report::changes::{self, Difference};
use crate::report::comparison::{Change, Comparison, SideNames};
use crate::report::document::{Cell, Face, Format, Table};
use crate::report::measure::Measure;
use crate::report::numbers::rate_label;
use crate::report::risk::{delivery, uncertainty};
use crate::report::{DataFile, numbers, performance, quotas, terms};

/// A simulation knows no more of a year's output.
const YEARLY_DIGITS: usize = 4;

/// How the line that was solved differs from the one in its file.
pub struct WhatIf {
    pub changes: Vec<String>,
    /// The saved line with its own buffers, which is what the plant has today.
    pub saved: Performance,
}

impl WhatIf {
    /// Empty where nothing that bears on a figure was edited.
    pub fn changes(saved: &Line, edited: &Line) -> Vec<String> {
        let differences = changes::between(saved, edited);
        let was_bought = |&(index, upgrade): &(usize, &Upgrade)| {
            edited.upgrades.iter().all(|it| it.name != upgrade.name)
                && is_among(saved, index, &differences)
        };
        let bought = saved.upgrades.iter().enumerate().filter(was_bought);
        let bought = bought.map(|(_, Upgrade { name, cost, .. })| {
            format!("Bought: {}, for {}", sanitised(name), grouped(*cost))
        });
        (differences.iter().map(ToString::to_string))
            .chain(bought)
            .collect()
    }
}

/// Whether all that an option of the saved line sets is among the changes made.
fn is_among(saved: &Line, upgrade: usize, made: &[Difference]) -> bool {
    let is_made = |wanted: &Difference| {
        let mut here = made.iter().filter(|it| it.place == wanted.place);
        here.any(|it| wanted.what.split(", ").all(|part| it.what.contains(part)))
    };
    let wanted = saved.with_option_set(OptionSet::only(upgrade));
    let wanted = wanted
        .map(|line| changes::between(saved, &line))
        .unwrap_or_default();
    !wanted.is_empty() && wanted.iter().all(is_made)
}

/// One figure of each of the lines that a report sets side by side.
pub(super) struct Compared {
    pub label: String,
    /// What the plant has, which for a what-if is the saved line.
    pub today: Cell,
    /// The line that was solved, with its own buffers.
    pub what_if: Cell,
    pub best: Cell,
    /// From today to the best.
    pub change: Option<Change>,
}

impl Compared {
    pub fn new(label: &str, today: Cell, what_if: Cell, best: Cell) -> Self {
        Self {
            label: label.into(),
            today,
            what_if,
            best,
            change: None,
        }
    }
}

pub struct AnswerReport<'a> {
    pub answer: &'a Answer,
    pub description: Description,
    pub what_if: Option<WhatIf>,
    pub levers: Option<&'a Improvement>,
    /// The first is the one that the others are set against.
    pub scenarios: &'a [Scenario],
    /// Text and JSON then end in the DP's stages, and CSV holds those alone.
    pub shows_stages: bool,
    /// Text then has the phases of the search and the runners-up, which a page keeps in its appendix.
    pub is_verbose: bool,
    /// Of the line that was solved, where it has a quota or uncertain inputs.
    pub risk: Option<&'a Risk>,
    pub data_file: DataFile,
    /// The line's own keys, for a workbook whose tabs cannot hold them all.
    pub line_file: Option<&'a str>,
}

impl<'a> AnswerReport<'a> {
    /// The answer, with nothing beside it.
    pub fn of(answer: &'a Answer) -> Self {
        Self {
            answer,
            description: Description::of(answer),
            what_if: None,
            levers: None,
            scenarios: &[],
            shows_stages: false,
            is_verbose: false,
            risk: None,
            data_file: DataFile::default(),
            line_file: None,
        }
    }

    /// What the line that was solved is called, with the buffers that it was given.
    pub(super) fn start(&self) -> &'static str {
        self.what_if.as_ref().map_or("Today", |_| "What-if")
    }

    /// What that line is called within a sentence.
    pub(super) fn start_line(&self) -> &'static str {
        (self.what_if.as_ref()).map_or("today's line", |_| "the what-if")
    }

    /// The best against what the plant has.
    pub(super) fn against_today(&self) -> Comparison<'_> {
        let saved = self.what_if.as_ref().map(|it| &it.saved);
        Comparison {
            before: saved.or(self.answer.today()),
            ..Comparison::of(self.answer)
        }
    }

    /// A line whose figures were not worked out gets an empty cell.
    pub(super) fn of_figures(&self, label: &str, cell: &dyn Fn(&Performance) -> Cell) -> Compared {
        let earlier = [self.against_today().before, self.answer.today()];
        let [today, what_if] = earlier.map(|figures| figures.map(cell).into());
        Compared::new(label, today, what_if, cell(self.answer.performance()))
    }

    pub(super) fn of_allocations(
        &self,
        label: &str,
        cell: &dyn Fn(&Allocation) -> Cell,
    ) -> Compared {
        let (given, best) = (self.answer.line.today(), &self.answer.best.allocation);
        let today = (self.what_if.as_ref()).map_or(&given, |it| &it.saved.allocation);
        Compared::new(label, cell(today), cell(&given), cell(best))
    }

    /// A row for each [`Measure`], in their order.
    pub(super) fn measures(&self) -> Vec<Compared> {
        let row = |&measure: &Measure| {
            let label = measure.label(self.answer.line.unit);
            Compared {
                change: self.against_today().change(measure),
                ..self.of_figures(label, &|it| measure.cell_among_others(it))
            }
        };
        Measure::ALL.iter().map(row).collect()
    }

    /// A row for each period of a line with shifts. A saved line with other hours is counted by the
    /// week alone.
    pub(super) fn outputs(&self, is_wanted: impl Fn(Period) -> bool) -> Vec<Compared> {
        let (line, hours) = (&self.answer.line, self.answer.performance().weekly_hours);
        let row = |period| {
            let output = |it: &Performance| {
                let parts = quotas::output(line, it.weekly_output, period)
                    .filter(|_| period == Period::Week || it.weekly_hours == hours);
                Cell::from(parts).shown_as(parts.map_or("-".into(), quotas::parts))
            };
            self.of_figures(
                &format!("parts in {}", quotas::period_words(line, period)),
                &output,
            )
        };
        quotas::periods(line)
            .filter(|&it| is_wanted(it))
            .map(row)
            .collect()
    }

    /// `None` where a year has no length.
    pub(super) fn yearly_output(&self) -> Option<Compared> {
        let (year, own) = (
            self.answer.line.time_in_a_year()?,
            self.answer.performance(),
        );
        let output = |it: &Performance| match (it.weekly_hours, it.time_unit)
            == (own.weekly_hours, own.time_unit)
        {
            true => Cell::from(it.throughput * year)
                .shown_as(quotas::parts(rounded(it.throughput * year, YEARLY_DIGITS))),
            false => Cell::default().or_dash(),
        };
        Some(self.of_figures("parts in a year", &output))
    }

    /// A row for a figure that only the line that was solved has, and so a saved line lacks.
    fn of_solved(&self, label: &str, start: Cell, best: Cell) -> Compared {
        let today = if self.what_if.is_some() {
            Cell::default().or_dash()
        } else {
            start.clone()
        };
        Compared::new(label, today, start, best)
    }

    /// `None` until the line is checked against a quota.
    pub(super) fn chance(&self) -> Option<Compared> {
        let line = &self.answer.line;
        let cell = |it: &Delivery| Format::Share.of(it.chance).shown_as(delivery::chance(it));
        let given = if self.risk.is_some_and(|it| it.inputs.is_some()) {
            ", inputs as given"
        } else {
            ""
        };
        let label = format!(
            "{}s that make {}{given}",
            delivery::period_name(line),
            delivery::quota(line)
        );
        Some(self.of_solved(
            &label,
            self.answer.demand_today().map(cell).into(),
            cell(self.answer.demand()?),
        ))
    }

    /// `None` where nothing is uncertain, or the ranges were not worked out.
    pub(super) fn range(&self) -> Option<Compared> {
        let unit = self.answer.line.unit;
        let cell = |it: &Spread| Cell::from(uncertainty::ends(unit, it));
        let label = format!("{}, 95% range from uncertain inputs", rate_label(unit));
        Some(self.of_solved(
            &label,
            cell(self.risk?.inputs.as_ref()?),
            cell(self.answer.spread()?),
        ))
    }

    /// The measures of today's line and of the best. A what-if has a column of its own between them.
    pub(super) fn side_by_side(&self, best: &str, face: Face) -> Table {
        let mut rows = self.measures();
        rows.splice(1..1, self.range());
        // The first page has room for the day alone.
        rows.extend(self.outputs(|period| face != Face::Page || period == Period::Day));
        rows.extend(
            [
                self.yearly_output(),
                self.chance(),
                self.cards(),
                Some(self.method()),
            ]
            .into_iter()
            .flatten(),
        );
        self.table_of(&rows, best)
    }

    pub(super) fn table_of(&self, rows: &[Compared], best: &str) -> Table {
        let checked = |cell: &Cell| match *cell == Cell::default() {
            true => "not checked".into(),
            false => cell.clone(),
        };
        let mut table = Table::over(rows).names(1);
        table.shown("", |it| &it.label);
        table.shown("Today", |it| checked(&it.today));
        if self.what_if.is_some() {
            table.shown("What-if, with its own buffers", |it| checked(&it.what_if));
        }
        table.shown(best, |it| it.best.clone());
        table
            .shown("Change", |it| it.change.map(Change::brief))
            .hide_if(rows.iter().all(|it| it.change.is_none()));
        table.finish()
    }

    /// `None` for a line without pallets or CONWIP.
    pub(super) fn cards(&self) -> Option<Compared> {
        self.answer.best.allocation.cards?;
        Some(
            self.of_allocations(numbers::cards(&self.answer.line), &|it| {
                Cell::from(it.cards).or_dash()
            }),
        )
    }

    pub(super) fn method(&self) -> Compared {
        self.of_figures("method", &|it| terms::source_with_noise(it).into())
    }

    /// The stations for CSV and workbooks, with the problem that was solved on each row.
    pub(super) fn allocation(&self) -> Table {
        let (answer, comparison) = (self.answer, Comparison::of(self.answer));
        let mut table = performance::stations_with_line(comparison, SideNames::TODAY_AND_BEST);
        table.repeat("budget", answer.budget.units());
        table.repeat("used", answer.used());
        table.repeat("objective", answer.goal.objective.name());
        table.repeat("finished", answer.is_finished());
        let line = &answer.line;
        if !line.upgrades.is_empty() {
            table.repeat("options", line.names_in(line.bought).join("; "));
        }
        if let Some(what_if) = &self.what_if {
            table.repeat("what_if", what_if.changes.join("; "));
        }
        if let Some(delivery) = answer.demand() {
            table.repeat("chance", Format::Share.of(delivery.chance));
            table.repeat(
                "chance_half_width",
                Format::Share.of(delivery.chance_half_width),
            );
        }
        if let Some(money) = answer.appraisal() {
            table.repeat("yearly_gain", money.yearly_gain);
            table.repeat("spend", money.spend);
            table.repeat("payback_years", money.payback_years);
            table.repeat("profit", money.profit);
        }
        table
    }
}
