//! The levers as bars, which fill in as they are measured.

use std::sync::Arc;

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Context, Framing, Next, OptionsScreen, Place, Screen};
use crate::error::Error;
use crate::line::Lever;
use crate::optimize::{Improvement, Measured, improve};
use crate::ordering::Order;
use crate::report::document::Face;
use crate::report::levers::{
    self, after_words, change_words, place_words, progress_words, provenance, rebalanced_words,
};
use crate::report::{explain, terms};
use crate::tui::jobs::Queue;
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, TableView, fit, moved, page, position};

/// Columns for a gain, and for its interval.
const FIGURE_COLUMNS: usize = 8;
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
            rebalanced_words(&found.line, moved, Face::Pane)
        )
    });
    let alone = found
        .rebalanced
        .iter()
        .filter(|moved| moved.gain.is_distinct());
    let alone = alone.map(|moved| {
        format!(
            "Moving them alone: {}",
            rebalanced_words(&found.line, moved, Face::Pane)
        )
    });
    let after = after_words(found, chosen).map(|after| format!("Then {after}"));
    after.into_iter().chain(moved).chain(alone).collect()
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
            all.order_by_key(|it| found.line.station_of(it.lever).unwrap_or(usize::MAX));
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
                shared.note(if lever == Lever::Lots {
                    "An option changes one product. In O, add one for it that sets its lot"
                } else {
                    NO_PRICE
                });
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
            " {} {}, limited by {}",
            shared.own_buffers(),
            terms::throughput_and_source(&found.today),
            found.today.bottleneck
        );
        content.lines.push(fit(&today, width).into());
        let rows = height
            .saturating_sub(HEAD_ROWS + DETAIL_ROWS)
            .min(found.count);
        let (listed, row) = self.listed(found);
        let in_view = page(row, listed.len(), rows);
        let chosen = listed.get(row);
        let view = TableView {
            gap: 1,
            figure_width: FIGURE_COLUMNS,
            ..TableView::new(width, shared.theme).with_cursor(row - in_view.start)
        };
        let table = levers::table(found, &listed[in_view]);
        content.lines.extend(view.lines(&table));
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
