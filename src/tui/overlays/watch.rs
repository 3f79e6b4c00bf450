//! The running line: parts on the wires and in the buffers, and what each machine is doing.

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use crate::evaluate::simulation::Machines;
use crate::line::text::{grouped, plain};
use crate::line::{BufferId, Named, TimeUnit};
use crate::report::diagram::{Piece, Placed};
use crate::report::numbers::{figure, show_time};
use crate::report::terms::Activity;
use crate::tui::app::App;
use crate::tui::theme::Theme;
use crate::tui::watch::{Lane, RIDE_TICKS, Watch};
use crate::tui::widgets::drawing::{Window, label, wire};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, use_of_time};

/// Each row of the drawing has one of states and counts under it.
const PITCH: usize = 2;
/// A larger buffer is drawn to scale.
const MOST_SLOTS: u32 = 8;
/// Columns that a station takes at least, for a word such as `starved`.
const LEAST_STATION: usize = 9;
const LEAD_IN: usize = RIDE_TICKS as usize;
/// Rows of the chart with its title, at least and at most.
const LEAST_CHART: usize = 6;
const MOST_CHART: usize = 32;

fn count(machines: Machines, activity: Activity) -> u32 {
    match activity {
        Activity::Working => machines.working,
        Activity::Down => machines.down,
        Activity::Blocked => machines.blocked,
        Activity::Starved => machines.starved,
    }
}

/// The key to the glyphs.
pub fn explanation(app: &App, watch: &Watch) -> String {
    let key = Activity::ALL
        .iter()
        .map(|&activity| format!("{} {}  ", app.theme.fill(activity), activity.name()));
    let waiting = if watch.knows_the_best || !app.is_solving() {
        ""
    } else {
        "  The best is still being sought"
    };
    format!(
        "{}{} part{waiting}",
        String::from_iter(key),
        part(app.theme)
    )
}

fn part(theme: Theme) -> &'static str {
    theme.glyph("o", "●")
}

fn places(lane: &Lane, buffer: BufferId) -> u32 {
    lane.line.buffer(buffer).places
}

/// The same in each lane, so that the lanes line up.
fn width(watch: &Watch, piece: Piece, theme: Theme) -> usize {
    let own = label(&watch.lanes[0].line, piece, theme).width();
    match piece {
        Piece::Buffer(buffer) => {
            let most = watch
                .lanes
                .iter()
                .map(|lane| places(lane, buffer))
                .max()
                .unwrap_or(0);
            LEAD_IN + most.min(MOST_SLOTS) as usize + 2
        }
        Piece::Station(_) => LEAST_STATION.max(own + 2),
        Piece::Exit => LEAD_IN + own,
        _ => own,
    }
}

fn lead_in(ride: Option<u64>, is_backward: bool, theme: Theme) -> String {
    let at = |cell: u64| {
        if is_backward {
            RIDE_TICKS - 1 - cell
        } else {
            cell
        }
    };
    (0..RIDE_TICKS)
        .map(|cell| {
            if ride == Some(at(cell)) {
                part(theme)
            } else {
                wire(theme)
            }
        })
        .collect()
}

fn buffer(
    watch: &Watch,
    lane: &Lane,
    buffer: BufferId,
    placed: &Placed,
    theme: Theme,
) -> Vec<Line<'static>> {
    let places = places(lane, buffer);
    // A part that waits for its fellows stands on an idle machine.
    let waiting = lane.run.waiting(buffer).min(places);
    let slots = places.min(MOST_SLOTS);
    let filled = (u64::from(waiting) * u64::from(slots)).div_ceil(places.max(1).into()) as usize;
    let [full, free] = [
        part(theme).repeat(filled),
        theme.glyph(".", "·").repeat(slots as usize - filled),
    ];
    let lead_in = lead_in(watch.ride(lane, Some(buffer)), placed.is_backward, theme);
    let figures = format!("{waiting}/{places}");
    if placed.is_backward {
        vec![format!("[{full}{free}]{lead_in}").into(), figures.into()]
    } else {
        vec![
            format!("{lead_in}[{free}{full}]").into(),
            format!("{figures:>width$}", width = LEAD_IN + slots as usize + 2).into(),
        ]
    }
}

fn station(app: &App, lane: &Lane, index: usize, width: usize) -> Vec<Line<'static>> {
    let theme = app.theme;
    let machines = lane.run.machines(index);
    let total = lane.line.stations[index].machines;
    let name = label(&lane.line, Piece::Station(index), theme);
    let padding = " ".repeat(width.saturating_sub(name.width() + 1));
    let name = if app.station() == index {
        Line::styled(format!(">{name}{padding}"), theme.cursor())
    } else {
        format!(" {name}{padding}").into()
    };
    let state = match Activity::ALL
        .iter()
        .find(|&&activity| count(machines, activity) == 1)
    {
        Some(&activity) if total == 1 => {
            vec![Span::styled(activity.name(), theme.fill(activity).style)]
        }
        _ => use_of_time(
            |activity| f64::from(count(machines, activity)) / f64::from(total),
            (width - 2).min(total as usize),
            theme,
        ),
    };
    vec![name, Line::from_iter([" ".into()].into_iter().chain(state))]
}

fn look(app: &App, watch: &Watch, lane: &Lane, placed: &Placed) -> Vec<Line<'static>> {
    let theme = app.theme;
    let label = label(&lane.line, placed.piece, theme);
    match placed.piece {
        Piece::Buffer(id) => buffer(watch, lane, id, placed, theme),
        Piece::Station(index) => station(app, lane, index, placed.columns.len()),
        Piece::Exit => vec![
            (lead_in(
                watch.ride(lane, None).filter(|_| placed.row == 0),
                false,
                theme,
            ) + &label)
                .into(),
        ],
        _ => vec![label.into()],
    }
}

fn title(app: &App, watch: &Watch, index: usize) -> Line<'static> {
    let name = match index {
        0 if watch.knows_the_best && watch.lanes.len() == 1 => {
            format!("{}, which is the best", app.own_buffers())
        }
        0 => app.own_buffers().into(),
        _ => "Best".into(),
    };
    let lead = match watch.lead() {
        _ if index == 0 => String::new(),
        0.0 => ", level".into(),
        lead => format!(
            ", {} {}",
            grouped(lead.abs() as u64),
            if lead > 0.0 { "ahead" } else { "behind" }
        ),
    };
    let made = format!(": {} made{lead}", grouped(watch.lanes[index].run.made()));
    Line::from(vec![
        Span::styled(format!(" {name}"), app.theme.strong()),
        made.into(),
    ])
}

fn chart(watch: &Watch, width: usize, height: usize, theme: Theme) -> Vec<Line<'static>> {
    let unit = watch.lanes[0].line.unit;
    let latest = watch.history.last().map_or(0.0, |point| point[0]);
    let shown = unit.map(|unit| TimeUnit::suited_to(latest * unit.seconds()));
    let scale = unit
        .zip(shown)
        .map_or(1.0, |(own, shown)| own.seconds() / shown.seconds());
    let leads = watch.history.iter().map(|point| point[1]);
    let up = Axis::of_counts(leads.clone().fold(0.0, f64::min)..=leads.fold(1.0, f64::max));
    let mut plot = Plot::new(
        width,
        height - 1,
        Axis::over(0.0..=(scale * latest).max(f64::MIN_POSITIVE)),
        up,
    );
    plot.curve(
        watch
            .history
            .iter()
            .map(|&[time, lead]| [scale * time, lead]),
    );
    let title = if watch.lanes.len() > 1 {
        " Parts by which the best leads"
    } else {
        " Parts made"
    };
    [
        vec![Line::styled(title, theme.strong())],
        plot.lines(shown.map_or("time", TimeUnit::symbol), theme),
    ]
    .concat()
}

fn heading(watch: &Watch) -> String {
    let unit = watch.lanes[0].line.unit;
    let speed = match unit {
        _ if watch.is_paused => "paused".into(),
        _ if watch.is_lagging => "as fast as it can".into(),
        Some(_) => format!("{} times real speed", plain(watch.speed)),
        None => format!("{} units of time a second", plain(watch.speed)),
    };
    let clock = if unit.is_some() {
        show_time(unit, watch.clock)
    } else {
        figure(watch.clock, 3)
    };
    format!("{speed}; {clock} from an empty line")
}

pub fn draw(frame: &mut Frame, app: &App, watch: &Watch, area: Rect) {
    let theme = app.theme;
    let inner = area.inner(Margin::new(1, 1));
    let (columns, height) = (usize::from(inner.width), usize::from(inner.height));
    let share = (height / watch.lanes.len()).saturating_sub(1) / PITCH;
    let mut lines = Vec::new();
    let mut drawings = Vec::new();
    for (index, lane) in watch.lanes.iter().enumerate() {
        let placing = lane.diagram.place(|piece| width(watch, piece, theme));
        let rows = placing.rows.min(share).max(1);
        let windows = Window::around(
            &placing,
            app.station(),
            columns.saturating_sub(2),
            rows,
            PITCH,
            (share / rows).max(1),
        );
        lines.push(title(app, watch, index));
        let top = lines.len();
        let used: usize = windows.iter().map(Window::height).sum();
        lines.resize(
            top + used + usize::from(used + PITCH <= share * PITCH),
            Line::default(),
        );
        drawings.push((lane, placing, windows, top));
    }
    let spare = height.saturating_sub(lines.len());
    if spare >= LEAST_CHART {
        lines.extend(chart(watch, columns, spare.min(MOST_CHART), theme));
    }
    let foot = if watch.lanes.len() > 1 {
        "one simulated run, on the same random numbers"
    } else {
        "one simulated run"
    };
    Content {
        heading: heading(watch),
        lines,
        foot: foot.into(),
        ..Content::default()
    }
    .draw(frame, area, "Watch", theme, true);
    for (lane, placing, windows, mut top) in drawings {
        for window in windows {
            let own = Rect {
                y: inner.y + top as u16,
                height: window.height() as u16,
                ..inner
            }
            .intersection(inner);
            window.draw(
                &placing,
                |placed| look(app, watch, lane, placed),
                theme,
                own,
                frame.buffer_mut(),
            );
            top += window.height();
        }
    }
}
