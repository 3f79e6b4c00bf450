//! The estimate of the allocation under the cursor, step by step.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::Line;

use super::settling;
use crate::analytic::decomposition::TOLERANCE;
use crate::evaluate::{Frame, Sweeps, Trace};
use crate::figures::{Method, Termination};
use crate::line::{self, Allocation, Named, OptionSet, TimeUnit};
use crate::report::numbers::{percent, short_percent, show_rate, show_time};
use crate::report::{explain, terms};
use crate::tui::jobs::{Job, Pending, Queue, Reporter};
use crate::tui::screens::{Context, Framing, Next, Place, Screen};
use crate::tui::state::{Pane, Shared, instant_estimator};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, OLD, Theme, buffer_list, fit, fit_name, marker, moved};

/// Columns of the lower border that are kept for its corner.
const CORNER: usize = 12;
/// Columns that the status needs to add the throughput, and the table to add the phases.
const WIDE_STATUS: usize = 64;
const WIDE_TABLE: usize = 69;
/// Columns that the table's figures take, with the phases and without.
const WIDE_FIGURES: usize = 59;
const NARROW_FIGURES: usize = 30;
/// Columns for a station's name in the table, and above its distribution.
const TABLE_NAME: usize = 20;
const TITLE_NAME: usize = 24;
/// Rows that the pane needs beside its status to add the table, and a second plot.
const ROOM_FOR_TABLE: usize = 7;
const ROOM_FOR_TWO: usize = 18;

/// How the estimate of one allocation came about.
struct Inspection {
    edit: u64,
    line: Arc<line::Line>,
    allocation: Allocation,
    trace: Trace,
}

/// What is to be inspected.
#[derive(PartialEq)]
struct Subject {
    edit: u64,
    bought: OptionSet,
    allocation: Allocation,
}

#[derive(Default)]
pub struct ConvergencePane {
    inspection: Pending<Inspection, Subject>,
    /// The step of the estimate that is being replayed.
    replay: Option<usize>,
}

impl ConvergencePane {
    pub fn rewind(&mut self, _: &mut Shared) {
        self.replay = Some(0);
    }

    /// False where there was no replay.
    pub fn end_replay(&mut self) -> bool {
        self.replay.take().is_some()
    }

    fn trace(&self) -> Option<&Trace> {
        Some(&self.inspection.latest()?.trace)
    }

    /// Has the allocation under the cursor inspected, unless it already is.
    fn inspect(&mut self, shared: &Shared) -> Option<Job> {
        let (solution, own) = (shared.solution(), &shared.study().line);
        let found = match shared.cursor.subject {
            Pane::Stages | Pane::Allocation if shared.is_stale() => return None,
            Pane::Stages => shared.stage_place().map(|it| it.allocation()),
            Pane::Allocation => solution.best_allocation().cloned(),
            _ => None,
        };
        let line = found.as_ref().map_or(own, |_| &solution.line);
        let allocation = found.unwrap_or_else(|| own.today());
        let (edit, settings) = (shared.results.edit, shared.settings());
        let subject = Subject {
            edit,
            bought: line.bought,
            allocation: allocation.clone(),
        };
        if self.inspection.is_about(&subject) {
            return None;
        }
        self.replay = None;
        let line = Arc::new(line.clone());
        let record = move |reporter: &Reporter<Inspection>| {
            let inspection = |trace| Inspection {
                edit,
                line: Arc::clone(&line),
                allocation: allocation.clone(),
                trace,
            };
            let mut watch = |sweeps: &Sweeps| {
                if reporter.is_due() {
                    reporter.partial(inspection(Trace::Sweeps(sweeps.clone())), 0.0);
                }
            };
            let estimator = instant_estimator(&line, settings)?;
            let trace = Trace::record(&estimator, &allocation, reporter.link.cancel, &mut watch);
            trace.map(inspection).map_err(|it| explain(&line, it))
        };
        Some(self.inspection.ask_about(subject, Queue::Inspect, record))
    }
}

impl Screen for ConvergencePane {
    fn context(&self, _: &Shared) -> Context {
        Context::Convergence
    }

    fn framing(&self) -> Framing {
        Place::Pane.titled(Pane::Convergence.name())
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        if let Some(error) = self.inspection.error() {
            return Content::saying(&error.to_string(), width, shared.theme.bad());
        }
        let mut content = Content::default();
        let Some(inspection @ Inspection { trace, .. }) = self.inspection.latest() else {
            return content;
        };
        let line = &*inspection.line;
        let last = trace.frame_count() - 1;
        let step = self.replay.map_or(last, |step| step.min(last));
        let is_overtaken = inspection.edit != shared.results.edit;
        let is_old = is_overtaken || self.inspection.current().is_none();
        content.heading = match shared.cursor.subject {
            _ if is_overtaken => OLD,
            _ if is_old => "earlier",
            Pane::Stages => "DP row",
            Pane::Allocation => "best",
            _ if shared.workspace.is_what_if() => "edited",
            _ => "today",
        }
        .into();
        content.foot = buffer_list(line, &inspection.allocation, width.saturating_sub(CORNER))
            .trim_end()
            .into();
        content.corner = self.replay.map(|_| "replay".into()).unwrap_or_default();
        let checked = check(shared, inspection, width).filter(|_| !is_old);
        let trace = match trace {
            Trace::Sweeps(sweeps) => sweeps,
            Trace::Settling(all) => {
                content.lines = settling::lines(shared, all, step, checked, width, height);
                return content;
            }
        };
        let frame = &trace.frames[step];
        content
            .lines
            .push(status(trace, frame, line.unit, width, shared.theme));
        content.lines.extend(checked);

        let room = height.saturating_sub(content.lines.len());
        let shows_distribution = room >= ROOM_FOR_TWO || shared.cursor.is_zoomed;
        let plots = 1 + usize::from(shows_distribution);
        // The table takes up to half of the room, or a little over a third beside two plots.
        let table_height = (frame.stations.len() + 1)
            .min(room * 3 / (4 + 2 * plots) + 1)
            .min(room);
        let table_height = if room >= ROOM_FOR_TABLE {
            table_height
        } else {
            0
        };
        let plot_height = (room - table_height) / plots;
        content
            .lines
            .extend(residuals(trace, frame, width, plot_height, shared.theme));
        let station = shared.station().min(frame.stations.len() - 1);
        let table = stations(shared, line, frame, station, width, table_height);
        content.lines.extend(table.into_iter().take(table_height));
        if shows_distribution {
            content.lines.extend(distribution(
                line,
                frame,
                station,
                trace.method,
                width,
                plot_height,
                shared.theme,
            ));
        }
        content
    }

    fn status(&self, _: &Shared) -> Option<String> {
        let text = match self.trace() {
            Some(Trace::Settling(_)) => {
                "The short simulation's throughput as parts add up, within its 95% interval"
            }
            _ => "How much each pass changed the estimate. Under the dashes, it has converged",
        };
        Some(text.into())
    }

    fn follow(&mut self, shared: &mut Shared) -> Next {
        self.inspection.poll();
        if let Some(job) = self.inspect(shared) {
            shared.run(job);
        }
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        shared.move_among_stations(by);
    }

    fn move_right(&mut self, _: &mut Shared, by: isize) {
        let frames = self.trace().map_or(0, Trace::frame_count);
        let frame = moved(self.replay.unwrap_or(frames.saturating_sub(1)), by, frames);
        self.replay = (frame + 1 < frames).then_some(frame);
    }
}

fn status(
    trace: &Sweeps,
    frame: &Frame,
    unit: Option<TimeUnit>,
    width: usize,
    theme: Theme,
) -> Line<'static> {
    let status = frame.status;
    let (state, style) = match status.termination() {
        Termination::Converged => ("converged", Style::new()),
        Termination::Unfinished => (terms::step(status.step), theme.strong()),
        _ => ("NOT CONVERGED", theme.bad()),
    };
    let mut text = format!("{} {state}, sweep {}", trace.method.name(), status.sweeps);
    if status.residual.is_finite() {
        text += &format!(", {:.0e}", status.residual);
    }
    if let Some(throughput) = frame.throughput.filter(|_| width >= WIDE_STATUS) {
        text += &format!(", ~{}", show_rate(unit, throughput));
    }
    Line::styled(text, style)
}

/// The check under way, with its interval drawn as it narrows, or else the checked figure of these
/// buffers.
fn check(shared: &Shared, inspection: &Inspection, width: usize) -> Option<Line<'static>> {
    let solution = Some(shared.solution()).filter(|_| !shared.is_stale())?;
    if let Some(so_far) = &solution.checking {
        let text = format!("best {} ", terms::throughput(so_far));
        let wanted = shared.settings().precision * so_far.throughput;
        let arm = (2.0 * so_far.half_width.unwrap_or(0.0) / wanted) as usize;
        let arm = "-".repeat(arm.min(width.saturating_sub(text.len() + 3) / 2));
        return Some(Line::styled(
            format!("{text}|{arm}*{arm}|"),
            shared.theme.strong(),
        ));
    }
    let answer = solution.answer.as_ref()?;
    let bought = inspection.line.bought;
    let checked = [
        answer.today().filter(|_| bought.is_empty()),
        answer.checked().filter(|_| bought == answer.line.bought),
    ];
    let checked = checked
        .into_iter()
        .flatten()
        .find(|it| it.allocation == inspection.allocation)?;
    let source = terms::source(checked.basis());
    Some(format!("{source} {}", terms::throughput(checked)).into())
}

fn residuals(
    trace: &Sweeps,
    frame: &Frame,
    width: usize,
    height: usize,
    theme: Theme,
) -> Vec<Line<'static>> {
    let floor = TOLERANCE.log10();
    let across = Axis::of_counts(1.0..=(trace.residuals.len() as f64).max(2.0));
    let up =
        Axis::of_counts(floor - 0.5..=0.0).labelled(|power| format!("{:.0e}", 10_f64.powf(power)));
    let mut plot = Plot::new(width, height, across, up);
    plot.rule(floor);
    let done = trace.residuals.iter().take(frame.status.sweeps as usize);
    plot.curve(
        (1..)
            .zip(done)
            .map(|(sweep, residual)| [f64::from(sweep), residual.log10()]),
    );
    plot.lines("sweep", theme)
}

fn stations(
    shared: &Shared,
    line: &line::Line,
    frame: &Frame,
    cursor: usize,
    width: usize,
    height: usize,
) -> Vec<Line<'static>> {
    let is_wide = width >= WIDE_TABLE;
    let name_width = width
        .saturating_sub(if is_wide {
            WIDE_FIGURES
        } else {
            NARROW_FIGURES
        })
        .min(TABLE_NAME);
    let row =
        |mark: &str, name: &str, [parts, full, mean, scv, first, second, onward]: [&str; 7]| {
            let phases = if is_wide {
                format!("{first:>10}{second:>10}{onward:>7}")
            } else {
                String::new()
            };
            format!(
                "{mark}{}{parts:>6}{full:>6}{mean:>9}{scv:>8}{phases}",
                fit_name(name, name_width)
            )
        };
    let labels = row(
        " ",
        "",
        [
            "Parts", "Full", "Fit time", "Variab.", "Phase 1", "Phase 2", "To 2",
        ],
    );
    let mut lines = vec![Line::styled(labels, shared.theme.strong())];
    for index in shared.stations_in_view(frame.stations.len(), height.saturating_sub(1)) {
        let record = &frame.stations[index];
        let fit = record.fit;
        let time = |time| show_time(line.unit, time);
        let cells = [
            format!(
                "{:.*}",
                if record.mean_parts < 100.0 { 2 } else { 0 },
                record.mean_parts
            ),
            format!("{:.0}%", 100.0 * record.found_full),
            time(fit.mean()),
            format!("{:.*}", if fit.scv() < 9.99 { 2 } else { 0 }, fit.scv()),
            time(fit.phases.first_rate.recip()),
            time(fit.phases.second_rate.recip()),
            percent(fit.phases.onward),
        ];
        let mark = marker(index == cursor && shared.cursor.focus == Pane::Convergence);
        lines.push(
            row(
                mark,
                &line.stations[index].name,
                cells.each_ref().map(String::as_str),
            )
            .into(),
        );
    }
    lines
}

fn distribution(
    line: &line::Line,
    frame: &Frame,
    station: usize,
    method: Method,
    width: usize,
    height: usize,
    theme: Theme,
) -> Vec<Line<'static>> {
    let record = &frame.stations[station];
    let tallest = f64::from(record.bars.iter().copied().fold(0.0, f32::max));
    let per_bar = record.bar_width as f64;
    let across = Axis::of_counts(-0.5..=record.bars.len() as f64 * per_bar - 0.5);
    let up = Axis::over(0.0..=tallest).labelled(short_percent);
    let mut plot = Plot::new(width, height.saturating_sub(1), across, up);
    for (index, &share) in record.bars.iter().enumerate() {
        let start = index as f64 * per_bar - 0.5;
        plot.bar(start..=start + per_bar, share.into());
    }
    let name = fit(&line.stations[station].name, TITLE_NAME);
    let caveat = if method == Method::Pair {
        " (a rough shape, from its mean)"
    } else {
        ""
    };
    let title = format!(
        " Share of time with this many parts at {}{caveat}",
        name.trim_end()
    );
    [
        vec![Line::styled(title, theme.strong())],
        plot.lines("parts", theme),
    ]
    .concat()
}
