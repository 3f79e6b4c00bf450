//! The allocations that came close, and what each phase of the search gained.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::tui::app::App;
use crate::tui::widgets::{Content, buffer_list, marker};

pub fn content(app: &App, cursor: usize, width: usize) -> Content {
    let mut content = Content::default();
    let Some(found) = app.found() else {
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
    let unit = found.estimate.time_unit;
    let room = width.saturating_sub(49);
    let heading = found.objective.heading(unit);
    let show = |score| found.objective.show(unit, score);
    let row = |mark: &str, label: &str, buffers: String, score: &str, remark: &str| {
        format!("{mark}{label:<13}{buffers:room$}{score:>11}  {remark}")
    };
    let method = found
        .phases
        .last()
        .map_or(found.estimate.method, |gain| gain.method);
    content.lines.push(Line::styled(
        row(" ", "", "Buffers".into(), heading, method.source()),
        app.theme.strong(),
    ));
    let others = found.alternatives.iter().map(|other| {
        (
            &other.buffers,
            other.score,
            if other.tied {
                "too close to tell"
            } else {
                "worse"
            },
        )
    });
    for (rank, (buffers, score, remark)) in [(&found.buffers, found.score, "the answer")]
        .into_iter()
        .chain(others)
        .enumerate()
    {
        let text = row(
            marker(rank == cursor),
            &(rank + 1).to_string(),
            buffer_list(buffers, room),
            &show(score),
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
        row(" ", "Phase", "Best after it".into(), heading, "   Gain"),
        app.theme.strong(),
    ));
    for gain in &found.phases {
        let remark = format!("{:>7} {}", gain.change(), gain.method.source());
        content.lines.push(
            row(
                " ",
                gain.phase.label(),
                buffer_list(&gain.buffers, room),
                &show(gain.score),
                &remark,
            )
            .into(),
        );
    }
    content.foot = "the search's own figures; each gain is within one method".into();
    content
}
