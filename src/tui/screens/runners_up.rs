//! The allocations that came close, and what each phase of the search gained.

use ratatui::style::Style;
use ratatui::text::Line;

use super::{Context, Framing, Next, Place, Screen};
use crate::line::Allocation;
use crate::report::{Description, Rank};
use crate::tui::state::Shared;
use crate::tui::widgets::{Content, buffer_list, marker, moved};

/// Columns that a row takes beside its list of buffers.
const FIXED_COLUMNS: usize = 49;

pub struct RunnersUpScreen {
    cursor: usize,
}

fn ranked(shared: &Shared) -> Vec<Allocation> {
    let ranked = shared
        .answer()
        .into_iter()
        .flat_map(|it| Description::of(it).ranked);
    ranked.map(|one| one.allocation.clone()).collect()
}

impl RunnersUpScreen {
    pub fn open(_: &mut Shared) -> Next {
        Next::open(Self { cursor: 0 })
    }

    pub fn load(&mut self, shared: &mut Shared) -> Next {
        ranked(shared)
            .get(self.cursor)
            .map_or(Next::Stay, |chosen| {
                shared.load_allocation(chosen, "Loaded");
                Next::Close
            })
    }
}

impl Screen for RunnersUpScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::RunnersUp
    }

    fn framing(&self) -> Framing {
        Place::USUAL.titled("Runners-up")
    }

    fn content(&self, shared: &Shared, width: usize, _: usize) -> Content {
        let Some(answer) = shared.answer() else {
            let text = if shared.is_solving() {
                "They come when the search ends."
            } else {
                "There is no answer."
            };
            return Content::saying(text, width, Style::new());
        };
        let (mut content, cursor) = (Content::default(), self.cursor);
        let description = Description::of(answer);
        let room = width.saturating_sub(FIXED_COLUMNS);
        let heading = description.score_heading;
        let row = |mark: &str, label: &str, buffers: String, score: &str, remark: &str| {
            format!("{mark}{label:<13}{buffers:room$}{score:>11}  {remark}")
        };

        content.lines.push(Line::styled(
            row(" ", "", "Buffers".into(), heading, ""),
            shared.theme.strong(),
        ));
        for (rank, ranked) in description.ranked.iter().enumerate() {
            let remark = match ranked.rank {
                Rank::Best => "the answer",
                Rank::Tied => "too close to tell",
                Rank::Worse => "worse",
            };
            let pallets = ranked
                .allocation
                .pallets
                .filter(|_| answer.line.chooses_pallets());
            let pallets = pallets
                .map(|count| format!(" {count} pallets"))
                .unwrap_or_default();
            let text = row(
                marker(rank == cursor),
                &format!("{}{pallets}", rank + 1),
                buffer_list(ranked.allocation, room),
                &ranked.score,
                remark,
            );
            content
                .lines
                .push(Line::styled(text, shared.theme.cursor_if(rank == cursor)));
        }
        content.lines.push(Line::default());
        content.lines.push(Line::styled(
            row(
                " ",
                "Phase",
                "Best after it".into(),
                heading,
                "   Gain in the search",
            ),
            shared.theme.strong(),
        ));
        for phase in &description.phases {
            let remark = format!("{:>7} {}", phase.gain, phase.source);
            let buffers = buffer_list(phase.allocation, room);
            content
                .lines
                .push(row(" ", phase.name, buffers, &phase.score, &remark).into());
        }
        if let Some(selected) = description.ranked.get(cursor) {
            content.foot = format!("{}: {}", cursor + 1, selected.source);
        }
        content
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        self.cursor = moved(self.cursor, by, ranked(shared).len());
    }
}
