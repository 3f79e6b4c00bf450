//! The output of a period against the quota, today beside the best, and what to go and measure.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::grid::{CellEditor, Grid, Onward};
use super::screen::{Context, Framing, Next, Place, Screen};
use crate::error::Error;
use crate::figures::{Delivery, Method};
use crate::line::text::grouped;
use crate::line::{Key, Section};
use crate::optimize::{Recommended, Risk, RiskStep, assess};
use crate::report::risk::{Histogram, delivery, step_words, uncertainty};
use crate::report::{explain, quotas};
use crate::tui::fields::{Cell, Field};
use crate::tui::jobs::{Pending, Queue};
use crate::tui::state::{Shared, SolveState};
use crate::tui::widgets::{Content, TableView, TextField, bars, fit, hanging, marker, moved};

const CELLS: [Cell; 3] = [
    Cell {
        section: Section::Demand,
        field: Field::Key(Key::Quota),
    },
    Cell {
        section: Section::Goal,
        field: Field::Key(Key::TargetService),
    },
    Cell {
        section: Section::Top,
        field: Field::Key(Key::Uncertainty),
    },
];
/// Columns of each cell's value, as far as the row has room.
const CELL_WIDTHS: [usize; 3] = [13, 7, 40];
/// Rows of a histogram with its axis, at least and at most, and those of the words over and under it.
const LEAST_BARS_HEIGHT: usize = 5;
const MOST_BARS_HEIGHT: usize = 24;
const CAPTION_ROWS: usize = 3;
/// Columns for the label of a sentence.
const LABELS: usize = 12;
/// Rows that the sentences and the whole ranking take.
const ROWS_FOR_INPUTS: usize = 18;

const NO_QUOTA: &str =
    "Type a Quota, such as 900/day or 450/8 h, to see how often the line makes it.";
const NO_UNCERTAINTY: &str = "taken as exact. Type an Uncertainty, such as 30% for the stops or mean 5% for the cycles, to see how far the throughput may be off and what to measure";

#[derive(Default)]
pub struct RiskScreen {
    /// Asked about each edit, once its search has ended.
    risk: Pending<Risk, u64>,
    cursor: usize,
    editor: Option<CellEditor>,
}

/// One line's histogram between its figures, in rows of exactly this width.
fn side(
    shared: &Shared,
    name: &str,
    own: &Delivery,
    drawn: Vec<Line<'static>>,
    width: usize,
) -> Vec<Line<'static>> {
    let line = &shared.study().line;
    let doubt = if own.converged { "" } else { ", IN DOUBT" };
    let title = format!(
        "{name}: {} of {}s{doubt}",
        delivery::chance(own),
        delivery::period_name(line)
    );
    let figures = [
        format!(
            "mean {}, {}",
            quotas::parts(own.output.mean),
            own.stock.map_or("no stock is enough".into(), |it| format!(
                "stock {}",
                grouped(it)
            ))
        ),
        format!(
            "shortfall {}, overtime {}",
            quotas::parts(own.shortfall),
            delivery::overtime(line, own)
        ),
    ];
    let title = Line::styled(fit(&title, width), shared.theme.strong());
    [title]
        .into_iter()
        .chain(drawn)
        .chain(figures.map(|it| fit(&it, width).into()))
        .collect()
}

fn histograms(shared: &Shared, risk: &Risk, width: usize, height: usize) -> Vec<Line<'static>> {
    let best = risk.recommendation().and_then(|it| it.demand());
    let all = Vec::from_iter(risk.demand.iter().chain(best));
    let each = (width / all.len().max(1)).saturating_sub(2);
    let histogram = Histogram::of(&all, each.saturating_sub(1));
    let mut rows = vec![Line::default(); height + CAPTION_ROWS];
    for (nth, (own, name)) in all
        .into_iter()
        .zip([shared.own_buffers(), "Best"])
        .enumerate()
    {
        let drawn = side(
            shared,
            name,
            own,
            bars::histogram(&histogram, nth, each, height, shared.theme),
            each,
        );
        for (row, Line { spans, style, .. }) in rows.iter_mut().zip(drawn) {
            row.push_span(" ");
            row.extend(spans.into_iter().map(|span| span.patch_style(style)));
            row.push_span(" ");
        }
    }
    rows
}

/// The lead time, the range and the advice, as far as they are known.
fn sentences(risk: &Risk, width: usize) -> Vec<Line<'static>> {
    let mut all = Vec::new();
    let mut say = |label: &str, text: &str| {
        all.extend(hanging(
            &format!(" {label}"),
            text,
            LABELS,
            width,
            Style::new(),
        ))
    };
    if let Some(warning) = delivery::past_ceiling(&risk.line).filter(|_| risk.answer.is_some()) {
        say("Ceiling", &warning);
    }
    if !matches!(risk.step, RiskStep::Quota | RiskStep::LeadTimes) {
        say(
            "Lead time",
            &delivery::lead_times(&risk.today, risk.lead_time),
        );
    }
    match &risk.inputs {
        Some(spread) => say("Range", &uncertainty::range(risk.line.unit, spread)),
        None if !risk.line.is_uncertain() => say("Inputs", NO_UNCERTAINTY),
        None => {}
    }
    if let Some((answer, advice)) = risk
        .recommendation()
        .filter(|it| it.changes_the_line())
        .zip(risk.advice.as_ref())
    {
        say("Best gives", &uncertainty::gain(advice));
        uncertainty::payback(answer, advice).inspect(|it| say("It earns", it));
    }
    all
}

impl RiskScreen {
    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self::default())
    }

    fn add_cells(&self, content: &mut Content, shared: &Shared, width: usize) {
        let mut row = Line::default();
        for (at, (cell, most)) in CELLS.into_iter().zip(CELL_WIDTHS).enumerate() {
            let is_cursor = at == self.cursor;
            row.push_span(Span::styled(
                format!("{}{} ", marker(is_cursor), cell.field.label()),
                shared.theme.strong(),
            ));
            let room = most.min(width.saturating_sub(row.width()));
            match self.editor.as_ref().filter(|_| is_cursor) {
                Some(editor) => content.put_field(&mut row, &editor.field, room, shared.theme),
                None => {
                    let text = cell.shown(shared.document(), shared.workspace.options());
                    row.push_span(Span::styled(
                        fit(&format!(" {text}"), room),
                        shared.theme.cursor_if(is_cursor),
                    ));
                }
            }
        }
        content.lines.push(row);
    }
}

impl Grid for RiskScreen {
    fn cell(&self, _: &Shared) -> Option<Cell> {
        CELLS.get(self.cursor).copied()
    }

    fn editor(&mut self) -> &mut Option<CellEditor> {
        &mut self.editor
    }

    fn accept(&mut self, shared: &mut Shared, onward: Onward) {
        if self.editor.take_if(|it| it.accept(shared)).is_some() && onward != Onward::Down {
            self.move_right(shared, onward.step());
        }
    }

    fn abandon(&mut self, _: &mut Shared) {
        self.editor = None;
    }
}

impl Screen for RiskScreen {
    fn context(&self, _: &Shared) -> Context {
        self.editor
            .as_ref()
            .map_or(Context::Risk, |_| Context::TypingCell)
    }

    fn framing(&self) -> Framing {
        Place::FULL.titled("Risk")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let mut content = Content::default();
        self.add_cells(&mut content, shared, width);
        let is_asked = self.risk.is_about(&shared.results.edit);
        let Some(risk) = self.risk.current().filter(|_| is_asked) else {
            match self.risk.error().filter(|_| is_asked) {
                Some(error) => content.say(&error.to_string(), width, shared.theme.bad()),
                None if is_asked => content.lines.push(" Simulating the line...".into()),
                None => content
                    .lines
                    .push(" Waiting for the search to end...".into()),
            }
            return content;
        };

        let mut sentences = sentences(risk, width);
        if let SolveState::Failed(reason) = &shared.solution().state {
            sentences.splice(
                0..0,
                hanging(" No best", reason, LABELS, width, shared.theme.bad()),
            );
        }
        let leading = risk.inputs.as_ref().map_or(&[][..], uncertainty::leading);
        // Room is kept for what is still to come, so that the histograms stay as they are.
        let room = height.saturating_sub(content.lines.len() + CAPTION_ROWS);
        let bars_height = if risk.line.is_uncertain() {
            room.saturating_sub(ROWS_FOR_INPUTS).max(room / 3)
        } else {
            room.saturating_sub(LEAST_BARS_HEIGHT)
        };
        match (&risk.demand, risk.line.demand) {
            (Some(own), _) => {
                content.heading = format!("will it make {}?", delivery::quota(&risk.line));
                content.foot = delivery::source(&risk.line, own);
                content.lines.extend(histograms(
                    shared,
                    risk,
                    width,
                    bars_height.clamp(LEAST_BARS_HEIGHT, MOST_BARS_HEIGHT),
                ));
            }
            (None, None) => content
                .lines
                .extend(hanging("", NO_QUOTA, 1, width, Style::new())),
            (None, Some(_)) => {}
        }
        let has_room = height > content.lines.len() + sentences.len() + leading.len() + 2;
        let gap = || has_room.then(Line::default);
        content
            .lines
            .extend(gap().into_iter().chain(sentences).chain(gap()));
        let rows = leading
            .len()
            .min(height.saturating_sub(content.lines.len() + 1));
        if rows > 0 {
            content.lines.extend(
                TableView::new(width, shared.theme)
                    .lines(&uncertainty::ranking(&risk.line, &leading[..rows])),
            );
        }
        content.lines.resize(height, Line::default());
        if self.risk.is_running() {
            content.corner = format!("{}...", step_words(risk.step));
        }
        content
    }

    fn status(&self, shared: &Shared) -> Option<String> {
        Some(self.cell(shared)?.hint(shared.document()).into())
    }

    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.risk.poll();
        let edit = shared.results.edit;
        if shared.workspace.is_blank() {
            return Next::Close;
        } else if !self.risk.is_about(&edit) && !shared.is_solving() {
            let (study, settings) = (
                Arc::clone(shared.workspace.study()),
                shared.settings().by(Method::Auto),
            );
            let known = Recommended::Known(shared.answer().filter(|it| it.is_finished()).cloned());
            shared.run(self.risk.ask_about(edit, Queue::Risk, move |reporter| {
                let (line, cancel) = (&study.line, reporter.link.cancel);
                match assess(line, known, settings, cancel, &mut |so_far| {
                    reporter.partial(so_far.clone(), so_far.done())
                }) {
                    _ if cancel.is_cancelled() => Err(Error::Cancelled),
                    risk => risk.map_err(|failure| explain(line, failure)),
                }
            }));
        }
        Next::Stay
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        self.cursor = moved(self.cursor, by, CELLS.len());
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.move_right(shared, by);
    }

    fn field(&self) -> Option<&TextField> {
        Some(&self.editor.as_ref()?.field)
    }

    fn grid(&mut self) -> Option<&mut dyn Grid> {
        Some(self)
    }

    fn queue(&self) -> Option<Queue> {
        Some(Queue::Risk)
    }
}
