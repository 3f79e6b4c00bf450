//! The best throughput for each budget: what `frontier` gives, and its section in an answer's page.

use super::document::{Block, Cell, Document, Face, Format, KeyFigures, Table};
use super::forms::{Report, to_json};
use super::numbers::{rate_label, spaced, with_cards};
use super::{charts, purchase, terms};
use crate::line::{CardKind, Line, Named, OptionSet, TimeUnit};
use crate::optimize::{Coverage, Frontier, Point, Worth};

const RELEASED: &str = "budget,buffers,throughput,wip,next_gain,ceiling,method,time_unit,finished,\
    half_width,next_gain_half_width,pallets,options,tried";

pub struct FrontierReport<'a> {
    /// The line with no option bought.
    pub line: &'a Line,
    pub frontier: &'a Frontier,
}

/// A point, with what its neighbours tell of it.
struct PointRow<'a> {
    point: &'a Point,
    /// What the next unit of budget buys.
    next: Option<Worth>,
    /// The options of the point before.
    earlier: OptionSet,
}

impl FrontierReport<'_> {
    fn rows(&self) -> Vec<PointRow<'_>> {
        let points = &self.frontier.points;
        let row = |(index, point): (usize, _)| PointRow {
            point,
            next: self.frontier.next_worth(index),
            earlier: (points[..index].last()).map_or(OptionSet::EMPTY, |it| it.option_set),
        };
        points.iter().enumerate().map(row).collect()
    }

    /// False where the points are only the budgets at which the answer changes.
    fn has_every_budget(&self) -> bool {
        self.frontier.coverage == Coverage::Budgets
    }

    fn has_gaps(&self) -> bool {
        self.frontier.stretches().iter().any(|it| !it.was_tried)
    }

    fn points(&self, rows: &[PointRow]) -> Table {
        let Self { line, frontier } = *self;
        let (unit, is_every) = (frontier.time_unit, self.has_every_budget());
        let rate = Format::Rate(unit);
        let budgets = if is_every {
            Format::Plain
        } else {
            Format::Count
        };
        let mut table = Table::over(rows).all_left().released(RELEASED);
        table.column("budget", "Budget", |it| budgets.of(it.point.budget as f64));
        table.column("throughput", rate_label(unit), |it| {
            (rate.of(it.point.throughput)).shown_as(terms::point_figure(unit, it.point))
        });
        if !is_every {
            table.shown("On today", |it| {
                terms::on_today(frontier, it.point).unwrap_or("~noise".into())
            });
        }
        table.column("wip", "WIP", |it| Format::Digits(3).of(it.point.wip));
        let next = |it: &PointRow| match it.next {
            Some(next) => (rate.of(next.gain)).shown_as(format!("+{}", terms::worth(unit, next))),
            None => rate.of(None),
        };
        (table.column("next_gain", "Next buys", next)).hide_if(!is_every);
        table.column("buffers", "Buffers", |it| {
            let best = &it.point.allocation;
            Cell::from(spaced(best)).shown_as(with_cards(line, best))
        });
        if !is_every && line.offers_upgrades() {
            table.shown("Options", |it| self.option_changes(it));
        }
        table.data("ceiling", |_| rate.of(frontier.ceiling));
        table.data("method", |it| it.point.method.name());
        table.data("time_unit", |_| unit.map(TimeUnit::symbol));
        table.data("finished", |_| frontier.finished);
        table.data("half_width", |it| rate.of(it.point.half_width));
        table.data("next_gain_half_width", |it| {
            rate.of(it.next.and_then(|next| next.half_width))
        });
        if let Some(cards) = line.cards.as_ref().filter(|_| !rows.is_empty()) {
            table.data(cards.kind.key(), |it| it.point.allocation.cards);
        }
        if rows.iter().any(|it| it.point.options.is_some()) {
            table.data("options", |it| Some(it.point.options.as_ref()?.join("; ")));
        }
        table.data("tried", |it| it.point.was_tried);
        table.finish()
    }

    fn option_changes(&self, row: &PointRow) -> String {
        purchase::coming_and_going(self.line, row.earlier, row.point.option_set)
    }

    /// Adds the budgets at which options come or go, if any do.
    fn add_option_changes(&self, document: &mut Document) {
        let unit = self.line.unit;
        let mut rows = self.rows();
        rows.retain(|it| it.point.option_set != it.earlier);
        let mut table = Table::over(&rows).names(1);
        table.shown("Options that enter and leave", |it| self.option_changes(it));
        table.shown("Budget", |it| it.point.budget);
        table.shown(rate_label(unit), |it| terms::point_figure(unit, it.point));
        document.optional_table("Where options enter", table.finish());
    }

    /// Adds the curve to the page of an answer that has this budget. `start` is what the line with its
    /// own buffers is called on the chart, and `start_line` what it is called in a sentence.
    pub(super) fn add_section(
        &self,
        to: &mut Document,
        budget: u64,
        start: &str,
        start_line: &str,
    ) {
        let Self { line, frontier } = *self;
        to.heading(match line.offers_upgrades() {
            true => "What more budget would buy",
            false => "What more places would buy",
        });
        let source = terms::frontier_source(frontier);
        let mut sentences = vec![format!(
            "The best throughput at each budget, spent on {start_line} ({source}). Each dot was \
             worked out."
        )];
        let dashes = "Dashes cross budgets that were not tried, which may buy anything between \
            their ends.";
        sentences.extend(self.has_gaps().then(|| dashes.into()));
        sentences.extend(terms::untried_end(frontier));
        let here = frontier.points.iter().rposition(|it| it.budget <= budget);
        let next = here.and_then(|here| frontier.next_worth(here));
        sentences.extend(next.filter(|_| self.has_every_budget()).map(|worth| {
            let (worth, per) = (terms::worth(line.unit, worth), rate_label(line.unit));
            format!("The next unit of budget would buy {worth} {per}.")
        }));
        to.paragraph(&sentences.join(" "));
        to.push(Block::Figure(charts::frontier(frontier, budget, start)));
        self.add_option_changes(to);
    }
}

impl Report for FrontierReport<'_> {
    fn document(&self, _: Face) -> Document {
        let Self { line, frontier } = *self;
        let mut document = Document::new("Frontier", line.name.as_deref());
        let mut figures = KeyFigures::default();
        figures.add("Today", terms::today_on(frontier));
        figures.add("Ceiling", terms::ceiling_of(line, frontier));
        let unfinished = match frontier.finished {
            true => "",
            false => "  (UNFINISHED: the points so far)",
        };
        figures.add("Method", terms::frontier_source(frontier) + unfinished);
        document.push(Block::KeyFigures(figures));
        if !self.has_every_budget() {
            document.table(self.table());
            self.add_option_changes(&mut document);
            document.note(terms::coverage(frontier.coverage));
            return document;
        }
        let mut rows = self.rows();
        // Of the budgets that a place's price makes alike, the first stands for all.
        rows.retain(|PointRow { point, .. }| {
            let is_first =
                (point.budget - frontier.points[0].budget).is_multiple_of(frontier.grain);
            point.was_tried && (is_first || point.budget == frontier.reach)
        });
        document.table(self.points(&rows));
        if self.has_gaps() {
            document.note("Budgets between these rows were not tried.");
        }
        if let Some(end) = terms::untried_end(frontier) {
            document.note(&end);
        }
        document
    }

    fn table(&self) -> Table {
        self.points(&self.rows())
    }

    fn json(&self) -> serde_json::Result<String> {
        let mut frontier = self.frontier.clone();
        if self.line.cards_of(CardKind::Conwip).is_some() {
            for point in frontier.points.iter_mut().chain([&mut frontier.today]) {
                point.conwip = point.pallets.take();
            }
        }
        to_json(&frontier)
    }
}
