//! Above the panes: the answer in a sentence, and the line as a drawing.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::figures::Performance;
use crate::files::Study;
use crate::line::UNLIMITED;
use crate::report::diagram::{Piece, Placed};
use crate::report::numbers::changing;
use crate::report::terms::Activity;
use crate::report::{Headline, Stance};
use crate::tui::state::{Shared, SolveState};
use crate::tui::widgets::drawing::{Window, label};
use crate::tui::widgets::{Content, OLD, fit, use_of_time, wrapped};

pub const SENTENCE_ROWS: usize = 2;
const BLANK: &str = "A new line. Press Enter and type its first station, or paste a block of \
    stations from a spreadsheet.";
const NO_BUDGET: &str = "There are no places to share out yet: ] raises the budget, and g sets it.";

fn has_nothing_to_spend(Study { line, goal, .. }: &Study) -> bool {
    goal.budget.is_none()
        && !goal.has_target()
        && !goal.counts_new_spending()
        && goal.usual_budget(line) == 0
}

/// The ways to say the answer, the fullest first.
fn wordings(shared: &Shared) -> (Vec<String>, Style) {
    let solution = shared.solution();
    let theme = shared.theme;
    match (&solution.state, &solution.headline) {
        _ if shared.workspace.is_blank() => (vec![BLANK.into()], theme.strong()),
        (SolveState::Failed(reason), _) if !shared.is_stale() => {
            (vec![format!("No answer: {reason}")], theme.bad())
        }
        (SolveState::Stopped, None) if !shared.is_stale() => (
            vec!["Stopped with no answer. R solves again.".into()],
            Style::new(),
        ),
        (_, None) => (vec!["Solving...".into()], theme.provisional()),
        (_, Some(Headline { brief, .. })) if shared.is_stale() => (
            vec![format!("{OLD}, from before the edit: {brief}")],
            theme.provisional(),
        ),
        (
            _,
            Some(Headline {
                full,
                brief,
                stance,
            }),
        ) => {
            let more = solution
                .least
                .as_deref()
                .or(has_nothing_to_spend(shared.study()).then_some(NO_BUDGET));
            let style = match stance {
                Stance::Checked => theme.strong(),
                Stance::TargetInDoubt => theme.bad(),
                Stance::SoFar | Stance::Unchecked => theme.provisional(),
            };
            let worded = |outlook: &str| {
                [full, brief].map(|text| format!("{text}{outlook} {}", more.unwrap_or("")))
            };
            ([worded(&solution.outlook), worded("")].concat(), style)
        }
    }
}

pub fn sentence(shared: &Shared, width: usize) -> Vec<Line<'static>> {
    let (wordings, style) = wordings(shared);
    let room = width.saturating_sub(2);
    let mut all = Vec::from_iter(wordings.iter().map(|text| wrapped(text, room)));
    let fitting = all.iter().position(|lines| lines.len() <= SENTENCE_ROWS);
    let mut lines = all.swap_remove(fitting.unwrap_or(all.len() - 1));
    let rest = lines
        .split_off(lines.len().min(SENTENCE_ROWS - 1))
        .join(" ");
    lines.push(fit(&rest, room));
    lines
        .iter()
        .map(|line| Line::styled(format!(" {line}"), style))
        .collect()
}

fn text(shared: &Shared, best: Option<&Performance>, piece: Piece) -> String {
    let line = &shared.study().line;
    let arrow = shared.theme.glyph(">", "→");
    let changing = |today, best: Option<u32>| changing(today, arrow, best.unwrap_or(today));
    let label = label(line, piece, shared.theme);
    match piece {
        Piece::Buffer(buffer) if line.buffer(buffer).is_unlimited => format!("[{UNLIMITED}]"),
        Piece::Buffer(buffer) => format!(
            "[{}]",
            changing(
                line.buffer(buffer).places,
                best.map(|best| best.allocation[buffer])
            )
        ),
        Piece::Station(index) => match line.stations[index].machines {
            1 => format!(" {label} "),
            machines => format!(" {label} x{machines} "),
        },
        Piece::Pallets => {
            let today = line.cards.as_ref().map_or(0, |pallets| pallets.count);
            format!(
                " {}{label}",
                changing(today, best.and_then(|best| best.allocation.cards))
            )
        }
        _ => label,
    }
}

fn look(shared: &Shared, best: Option<&Performance>, placed: &Placed) -> Vec<Line<'static>> {
    let theme = shared.theme;
    let text = text(shared, best, placed.piece);
    match placed.piece {
        Piece::Station(index) => {
            let is_limit = best.is_some_and(|best| best.bottleneck_index == index);
            let style = if is_limit { theme.bad() } else { Style::new() };
            let name = if shared.cursor.row == index + 1 {
                Span::styled(format!(">{}", &text[1..]), style.patch(theme.cursor()))
            } else {
                Span::styled(text, style)
            };
            let bar = best.map(|best| {
                let share = |activity: Activity| activity.share(&best.stations[index]);
                let bar = use_of_time(share, placed.columns.len().saturating_sub(2), theme);
                Line::from_iter([" ".into()].into_iter().chain(bar))
            });
            [name.into()].into_iter().chain(bar).collect()
        }
        Piece::Buffer(buffer)
            if best.is_some_and(|best| {
                best.allocation[buffer] != shared.study().line.buffer(buffer).places
            }) =>
        {
            let is_checked = shared
                .solution()
                .headline
                .as_ref()
                .is_some_and(|headline| headline.stance == Stance::Checked);
            vec![Line::styled(
                text,
                if is_checked {
                    theme.good()
                } else {
                    theme.provisional()
                },
            )]
        }
        _ => vec![text.into()],
    }
}

/// Gives the rows that the drawing took. With a pitch of 2, each station has its use of time under it.
pub fn draw_line(frame: &mut Frame, shared: &Shared, area: Rect, pitch: usize) -> u16 {
    if shared.workspace.is_blank() {
        return 0;
    }
    // An option may reroute parts, but the stations and buffers stay.
    let best = shared
        .solution()
        .compared()
        .best
        .filter(|_| !shared.is_stale());
    let placing = shared
        .workspace
        .diagram()
        .place(|piece| text(shared, best, piece).width());
    let width = usize::from(area.width).saturating_sub(2);
    let rows = placing.rows.min(usize::from(area.height) / pitch).max(1);
    let count = if pitch > 1 {
        (usize::from(area.height) / pitch / rows).max(1)
    } else {
        1
    };
    let mut drawing = Content::default();
    let mut taken = 0;
    for window in Window::around(&placing, shared.station(), width, rows, pitch, count) {
        let look = |placed: &Placed| look(shared, best, placed);
        drawing
            .stamps
            .extend(window.stamps(&placing, &look, taken, shared.theme));
        taken += window.height();
    }
    let height = taken as u16;
    drawing.draw_bare(frame, Rect { height, ..area });
    height
}
