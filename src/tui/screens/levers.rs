//! The levers as bars, which fill in as they are measured.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{Context, Framing, Next, OptionsScreen, Place, Screen};
use crate::error::Error;
use crate::line::Lever;
use crate::optimize::{Improvement, Measured, improve};
use crate::report::explain;
use crate::report::levers::{
    after_words, change_words, lift_text, place_words, progress_words, provenance, rebalanced_words,
};
use crate::report::terms::{self, Activity};
use crate::tui::jobs::Queue;
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, fit, fit_name, marker, moved, page, position};

/// Columns at most for a place and a change, and those of the figures.
const MOST_PLACE_COLUMNS: usize = 14;
const MOST_CHANGE_COLUMNS: usize = 28;
const FIGURE_COLUMNS: usize = 21;
/// Rows above the bars, and under them.
const HEAD_ROWS: usize = 2;
const DETAIL_ROWS: usize = 3;

#[derive(Default)]
pub struct LeversScreen {
    /// The lever that the user has moved to. Until then the cursor rests on whichever leads.
    cursor: Option<Lever>,
    /// The levers are listed down the line with crews and pallets last, and not by gain.
    is_by_station: bool,
}

fn details(found: &Improvement, chosen: &Measured) -> Vec<String> {
    let moved = chosen.rebalanced.iter().map(|moved| {
        format!(
            "With places moved: {}",
            rebalanced_words(&found.line, moved)
        )
    });
    let alone = found
        .rebalanced
        .iter()
        .filter(|moved| moved.lift.is_distinct());
    let alone = alone.map(|moved| {
        format!(
            "Moving them alone: {}",
            rebalanced_words(&found.line, moved)
        )
    });
    let after = after_words(found, chosen).map(|after| format!("Then {after}"));
    after.into_iter().chain(moved).chain(alone).collect()
}

fn bars(
    shared: &Shared,
    found: &Improvement,
    in_view: &[&Measured],
    cursor: Option<Lever>,
    width: usize,
) -> Vec<Line<'static>> {
    let line = &found.line;
    let widest =
        |of: &dyn Fn(Lever) -> usize| in_view.iter().map(|it| of(it.lever)).max().unwrap_or(0);
    let places = widest(&|lever| place_words(line, lever).width()).clamp(5, MOST_PLACE_COLUMNS);
    let changes = widest(&|lever| change_words(line, lever).width()).clamp(6, MOST_CHANGE_COLUMNS);
    let room = width.saturating_sub(places + changes + FIGURE_COLUMNS + 1);
    let row = |mark: &str, place: &str, change: &str, [gain, noise]: [String; 2]| {
        format!(
            "{mark}{} {} {gain:>8} {noise:>8} ",
            fit_name(place, places),
            fit(change, changes)
        )
    };
    let most = found.levers.first().map_or(1.0, |best| best.lift.gain);
    let each = in_view.iter().map(|measured| {
        let is_cursor = Some(measured.lever) == cursor;
        let Measured { lever, lift, .. } = **measured;
        let text = row(
            marker(is_cursor),
            place_words(line, lever),
            &change_words(line, lever),
            lift_text(lift),
        );
        let share = if lift.is_distinct() && most > 0.0 {
            lift.gain / most
        } else {
            0.0
        };
        let fill = shared.theme.fill(Activity::Working);
        Line::from(vec![
            Span::styled(text, shared.theme.cursor_if(is_cursor)),
            Span::styled(
                fill.content.repeat((share * room as f64).ceil() as usize),
                fill.style,
            ),
        ])
    });
    let heading = row(" ", "Where", "Change", ["Gain", "95%"].map(String::from));
    [Line::styled(heading, shared.theme.strong())]
        .into_iter()
        .chain(each)
        .collect()
}

impl LeversScreen {
    /// The ranking is kept with the shared results, so that it outlives the screen and exports have it.
    pub fn open(shared: &mut Shared) -> Next {
        if shared.results.finished_levers().is_none() {
            let (study, seed) = (Arc::clone(shared.workspace.study()), shared.settings().seed);
            let job = shared.results.levers.ask(Queue::Levers, move |reporter| {
                let (line, cancel) = (&study.line, reporter.link.cancel);
                let mut watch = |so_far: &Improvement| {
                    if reporter.is_due() {
                        reporter.partial(so_far.clone(), so_far.done);
                    }
                };
                match improve(line, usize::MAX, seed, cancel, &mut watch) {
                    _ if cancel.is_cancelled() => Err(Error::Cancelled),
                    found => found.map_err(|failure| explain(line, failure)),
                }
            });
            shared.run(job);
        }
        Next::open(Self::default())
    }

    /// The levers as they are listed, and the cursor's row.
    fn listed<'a>(&self, found: &'a Improvement) -> (Vec<&'a Measured>, usize) {
        let mut all = Vec::from_iter(&found.levers);
        if self.is_by_station {
            all.sort_by_key(|it| found.line.station_of(it.lever).unwrap_or(usize::MAX));
        }
        let chosen = found.levers.get(found.rank_of(self.cursor));
        let chosen = chosen.map(|it| it.lever);
        let row = all.iter().position(|it| Some(it.lever) == chosen);
        (all, row.unwrap_or(0))
    }

    /// The lever so many rows below the cursor.
    fn lever(&self, shared: &Shared, by: isize) -> Option<Lever> {
        let (levers, row) = self.listed(shared.results.levers.current()?);
        Some(levers.get(moved(row, by, levers.len()))?.lever)
    }

    pub fn sort(&mut self, _: &mut Shared) {
        self.is_by_station ^= true;
    }

    pub fn try_lever(&mut self, shared: &mut Shared) -> Next {
        let Some(lever) = self.lever(shared, 0) else {
            return Next::Stay;
        };
        match shared.document().with_lever(lever) {
            Ok(document) => {
                shared.note(format!(
                    "Trying {}. u takes it back",
                    in_words(shared, lever)
                ));
                shared.commit(document);
                Next::Close
            }
            Err(fault) => Next::refused(shared, fault),
        }
    }

    pub fn price(&mut self, shared: &mut Shared) -> Next {
        const NO_PRICE: &str =
            "The search chooses places and pallets itself. A place's price is its Slot";
        let Some(lever) = self.lever(shared, 0) else {
            return Next::Stay;
        };
        match shared
            .document()
            .with_lever_to_buy(lever, &in_words(shared, lever))
        {
            Some(added) => OptionsScreen::price_new(shared, added),
            None => {
                shared.note(NO_PRICE);
                Next::Stay
            }
        }
    }
}

fn in_words(shared: &Shared, lever: Lever) -> String {
    let line = &shared.study().line;
    format!(
        "{}, {}",
        place_words(line, lever),
        change_words(line, lever)
    )
}

impl Screen for LeversScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Levers
    }

    fn framing(&self) -> Framing {
        Place::WIDE.titled("What to fix first")
    }

    fn content(&self, shared: &Shared, width: usize, height: usize) -> Content {
        let levers = &shared.results.levers;
        let Some(found) = levers.current() else {
            let error = levers.error().map(ToString::to_string);
            let text = error.as_deref().unwrap_or("Simulating the line...");
            return Content::saying(text, width, Style::new());
        };
        let mut content = Content::default();
        let today = format!(
            " {} {} ({}), limited by {}",
            shared.own_buffers(),
            terms::throughput(&found.today),
            terms::source(found.today.basis()),
            found.today.bottleneck
        );
        content.lines.push(fit(&today, width).into());
        let rows = height
            .saturating_sub(HEAD_ROWS + DETAIL_ROWS)
            .min(found.count);
        let (listed, row) = self.listed(found);
        let in_view = &listed[page(row, listed.len(), rows)];
        let chosen = listed.get(row);
        content.lines.extend(bars(
            shared,
            found,
            in_view,
            chosen.map(|it| it.lever),
            width,
        ));
        content.lines.resize(HEAD_ROWS + rows, Line::default());
        let details = chosen.into_iter().flat_map(|chosen| details(found, chosen));
        content.lines.extend(
            details
                .map(|text| Line::styled(fit(&format!(" {text}"), width), shared.theme.strong())),
        );
        content
            .lines
            .resize(HEAD_ROWS + rows + DETAIL_ROWS, Line::default());
        content.heading = match self.is_by_station {
            false => "throughput gained, with the buffers as they are".into(),
            true => "by station, with the buffers as they are".into(),
        };
        content.corner = position(row, listed.len(), rows);
        content.foot = if found.is_finished() {
            provenance(found)
        } else {
            format!("{}, {:.0}% done", progress_words(found), 100.0 * found.done)
        };
        content
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.cursor = self.lever(shared, by);
    }

    fn queue(&self) -> Option<Queue> {
        Some(Queue::Levers)
    }
}
