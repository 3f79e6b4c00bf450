//! The allocations that came close, and what each phase of the search gained.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::report::{Description, Rank};
use crate::tui::app::App;
use crate::tui::widgets::{Content, buffer_list, marker};

/// Columns that a row takes beside its list of buffers.
const FIXED_COLUMNS: usize = 49;

pub fn content(app: &App, cursor: usize, width: usize) -> Content {
    let mut content = Content::default();
    let Some(answer) = app.answer() else {
        content.say(
            if app.is_solving() {
                "They come when the search ends."
            } else {
                "There is no answer."
            },
            width,
            Style::new(),
        );
        return content;
    };
    let description = Description::of(answer);
    let room = width.saturating_sub(FIXED_COLUMNS);
    let heading = description.score_heading;
    let row = |mark: &str, label: &str, buffers: String, score: &str, remark: &str| {
        format!("{mark}{label:<13}{buffers:room$}{score:>11}  {remark}")
    };

    content.lines.push(Line::styled(
        row(" ", "", "Buffers".into(), heading, ""),
        app.theme.strong(),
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
        content.lines.push(Line::styled(
            text,
            if rank == cursor {
                app.theme.cursor()
            } else {
                Style::new()
            },
        ));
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
        app.theme.strong(),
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
