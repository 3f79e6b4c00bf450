//! The running line: parts on the wires and in the buffers, and what each machine is doing.

use std::collections::HashSet;
use std::time::Duration;

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::run::{RIDE_TICKS, Side, TICK, Watch};
use crate::line::text::{excerpt, first_chars, joined};
use crate::line::text::{grouped, plain};
use crate::line::{self, Product, UNLIMITED_ROOM, WEEK, weekday_and_time};
use crate::line::{BufferId, Named, TimeUnit};
use crate::report::diagram::{Piece, Placed};
use crate::report::numbers::{figure, show_time};
use crate::report::terms::Activity;
use crate::simulate::MachineCounts;
use crate::simulate::Presence;
use crate::tui::screens::{Context, Framing, Next, Place, Screen};
use crate::tui::state::Shared;
use crate::tui::widgets::drawing::{Window, label, wire};
use crate::tui::widgets::plot::{Axis, Plot};
use crate::tui::widgets::{Content, Theme, fit, use_of_time};

/// A larger buffer is drawn to scale.
const MOST_SLOTS: u32 = 8;
/// Columns that a station takes at least, for a word such as `starved`.
const LEAST_STATION: usize = 9;
const LEAD_IN: usize = RIDE_TICKS as usize;
/// Rows of the chart with its title, at least and at most.
const LEAST_CHART: usize = 6;
const MOST_CHART: usize = 32;

pub struct WatchScreen {
    pub watch: Watch,
}

fn count(machines: MachineCounts, activity: Activity) -> u32 {
    match activity {
        Activity::Working => machines.working,
        Activity::Down => machines.down,
        Activity::Blocked => machines.blocked,
        Activity::Starved => machines.starved,
        Activity::Unattended => machines.unattended,
    }
}

fn part(theme: Theme) -> &'static str {
    theme.glyph("o", "●")
}

/// Each row of the drawing has one of states and counts under it, and perhaps one of products and people.
fn pitch(line: &line::Line) -> usize {
    if !line.mix.is_empty() || has_members(line) {
        3
    } else {
        2
    }
}

/// Whether the run follows each member of a crew.
fn has_members(line: &line::Line) -> bool {
    !line.crews.is_empty() && line.has_operations()
}

/// A product's initial, or where those do not tell them apart a letter for its place in the file.
fn product_mark(line: &line::Line, product: usize) -> char {
    let initial = |it: &Product| it.name.chars().next().filter(char::is_ascii_alphanumeric);
    let initials = HashSet::<char>::from_iter(line.mix.products.iter().filter_map(initial));
    let own =
        initial(&line.mix.products[product]).filter(|_| initials.len() == line.mix.products.len());
    own.or_else(|| ('A'..='Z').chain('a'..='z').nth(product))
        .unwrap_or('*')
}

fn member_mark(presence: Presence) -> &'static str {
    match presence {
        Presence::Coming => ">@",
        Presence::Busy => "@",
        Presence::Idle => "(@)",
    }
}

fn places(side: &Side, buffer: BufferId) -> u32 {
    let own = side.line.buffer(buffer);
    if own.is_unlimited {
        UNLIMITED_ROOM
    } else {
        own.places
    }
}

/// A piece's width is the same in each side, so that the sides line up.
fn width(watch: &Watch, piece: Piece, theme: Theme) -> usize {
    let own = label(&watch.sides[0].line, piece, theme).width();
    match piece {
        Piece::Buffer(buffer) => {
            let most = watch
                .sides
                .iter()
                .map(|side| places(side, buffer))
                .max()
                .unwrap_or(0);
            LEAD_IN + most.min(MOST_SLOTS) as usize + 2
        }
        Piece::Station(index) if watch.sides[0].line.stations[index].operator.is_some() => {
            (Activity::Unattended.name().len() + 2).max(own + 2)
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
    side: &Side,
    buffer: BufferId,
    placed: &Placed,
    theme: Theme,
) -> Vec<Line<'static>> {
    let places = places(side, buffer);
    // A part that waits for its fellows stands on an idle machine.
    let waiting = side.run.waiting(buffer).min(places);
    let slots = places.min(MOST_SLOTS);
    let scale = if places == UNLIMITED_ROOM {
        waiting.max(slots)
    } else {
        places.max(1)
    };
    let filled = (u64::from(waiting) * u64::from(slots)).div_ceil(scale.into()) as usize;
    // Where the buffer is drawn to scale, a slot shows the first of the parts that it stands for.
    let slot = |nth: usize| match side.run.product_in(buffer, nth * waiting as usize / filled) {
        Some(product) => product_mark(&side.line, product.position()).to_string(),
        None => part(theme).into(),
    };
    let [full, free] = [
        if placed.is_backward {
            String::from_iter((0..filled).map(slot))
        } else {
            String::from_iter((0..filled).rev().map(slot))
        },
        theme.glyph(".", "·").repeat(slots as usize - filled),
    ];
    let lead_in = lead_in(watch.ride(side, Some(buffer)), placed.is_backward, theme);
    let figures = if places == UNLIMITED_ROOM {
        grouped(waiting.into())
    } else {
        format!("{waiting}/{places}")
    };
    if placed.is_backward {
        vec![format!("[{full}{free}]{lead_in}").into(), figures.into()]
    } else {
        vec![
            format!("{lead_in}[{free}{full}]").into(),
            format!("{figures:>width$}", width = LEAD_IN + slots as usize + 2).into(),
        ]
    }
}

fn station(shared: &Shared, side: &Side, index: usize, width: usize) -> Vec<Line<'static>> {
    let theme = shared.theme;
    let machines = side.run.machines(index);
    let total = side.line.stations[index].machines;
    let name = label(&side.line, Piece::Station(index), theme);
    let padding = " ".repeat(width.saturating_sub(name.width() + 1));
    let name = if shared.station() == index {
        Line::styled(format!(">{name}{padding}"), theme.cursor())
    } else {
        format!(" {name}{padding}").into()
    };
    let state = match Activity::ALL
        .iter()
        .find(|&&activity| count(machines, activity) == 1)
    {
        _ if !side.run.is_on_shift(index) => vec![Span::styled("closed", theme.provisional())],
        Some(&activity) if total == 1 => {
            vec![Span::styled(activity.name(), theme.fill(activity).style)]
        }
        _ => use_of_time(
            |activity| f64::from(count(machines, activity)) / f64::from(total),
            (width - 2).min(total as usize),
            theme,
        ),
    };
    let products = String::from_iter(
        side.run
            .products_at(index)
            .map(|it| product_mark(&side.line, it.position())),
    );
    let members = String::from_iter(side.run.members_at(index).map(member_mark));
    let products = first_chars(&products, width.saturating_sub(members.len() + 2));
    let here = fit(format!("{products} {members}").trim(), width - 1);
    vec![
        name,
        Line::from_iter([" ".into()].into_iter().chain(state)),
        format!(" {}", here.trim_end()).into(),
    ]
}

fn look(shared: &Shared, watch: &Watch, side: &Side, placed: &Placed) -> Vec<Line<'static>> {
    let theme = shared.theme;
    let label = label(&side.line, placed.piece, theme);
    match placed.piece {
        Piece::Buffer(id) => buffer(watch, side, id, placed, theme),
        Piece::Station(index) => station(shared, side, index, placed.columns.len()),
        Piece::Exit => vec![
            (lead_in(
                watch.ride(side, None).filter(|_| placed.row == 0),
                false,
                theme,
            ) + &label)
                .into(),
        ],
        _ => vec![label.into()],
    }
}

fn title(shared: &Shared, watch: &Watch, index: usize) -> Line<'static> {
    let name = match index {
        0 if watch.knows_the_best && watch.sides.len() == 1 => {
            format!("{}, which is the best", shared.own_buffers())
        }
        0 => shared.own_buffers().into(),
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
    let made = format!(": {} made{lead}", grouped(watch.sides[index].run.made()));
    Line::from(vec![
        Span::styled(format!(" {name}"), shared.theme.strong()),
        made.into(),
    ])
}

fn chart(watch: &Watch, width: usize, height: usize, theme: Theme) -> Vec<Line<'static>> {
    let unit = watch.sides[0].line.unit;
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
    let title = if watch.sides.len() > 1 {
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
    let unit = watch.sides[0].line.unit;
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
    match unit.filter(|_| watch.sides.iter().any(|side| side.line.has_shifts())) {
        Some(unit) => {
            let seconds = watch.clock * unit.seconds();
            format!(
                "{speed}; {} of week {}, from an empty line",
                weekday_and_time(seconds),
                (seconds / WEEK) as u64 + 1
            )
        }
        None => format!("{speed}; {clock} from an empty line"),
    }
}

fn from_empty(shared: &Shared) -> Watch {
    let best = shared
        .answer()
        .map(|it| it.line.with_allocation(&it.best.allocation));
    Watch::new(&shared.study().line, best, shared.settings().seed)
}

impl WatchScreen {
    pub fn open(shared: &mut Shared) -> Next {
        let watch = from_empty(shared);
        Next::open(Self { watch })
    }

    pub fn start_again(&mut self, shared: &mut Shared) {
        let earlier = std::mem::replace(&mut self.watch, from_empty(shared));
        (self.watch.speed, self.watch.is_paused) = (earlier.speed, earlier.is_paused);
    }

    pub fn tick_period(&self) -> Option<Duration> {
        (!self.watch.is_paused).then_some(TICK)
    }
}

impl Screen for WatchScreen {
    fn context(&self, _: &Shared) -> Context {
        Context::Watch
    }

    fn framing(&self) -> Framing {
        Place::Body.titled("Watch")
    }

    fn content(&self, shared: &Shared, columns: usize, height: usize) -> Content {
        let (watch, theme) = (&self.watch, shared.theme);
        let pitch = pitch(&watch.sides[0].line);
        let share = (height / watch.sides.len()).saturating_sub(1) / pitch;
        let mut lines = Vec::new();
        let mut stamps = Vec::new();
        for (index, side) in watch.sides.iter().enumerate() {
            let placing = side.diagram.place(|piece| width(watch, piece, theme));
            let rows = placing.rows.min(share).max(1);
            let windows = Window::around(
                &placing,
                shared.station(),
                columns.saturating_sub(2),
                rows,
                pitch,
                (share / rows).max(1),
            );
            lines.push(title(shared, watch, index));
            let mut top = lines.len();
            let used: usize = windows.iter().map(Window::height).sum();
            lines.resize(
                top + used + usize::from(used + pitch <= share * pitch),
                Line::default(),
            );
            for window in windows {
                let look = |placed: &Placed| look(shared, watch, side, placed);
                stamps.extend(window.stamps(&placing, &look, top, theme));
                top += window.height();
            }
        }
        let spare = height.saturating_sub(lines.len());
        if spare >= LEAST_CHART {
            lines.extend(chart(watch, columns, spare.min(MOST_CHART), theme));
        }
        let foot = if watch.sides.len() > 1 {
            "one simulated run, on the same random numbers"
        } else {
            "one simulated run"
        };
        Content {
            heading: heading(watch),
            lines,
            foot: foot.into(),
            stamps,
            ..Content::default()
        }
    }

    /// The key to the glyphs.
    fn status(&self, shared: &Shared) -> Option<String> {
        let theme = shared.theme;
        let line = &self.watch.sides[0].line;
        // A single machine's state is spelled out, so its key can give way to the others.
        let needs_states = pitch(line) == 2 || line.stations.iter().any(|it| it.machines > 1);
        let states = Activity::of(line).filter(|_| needs_states).map(|it| {
            format!(
                "{} {}",
                theme.fill(it),
                if pitch(line) == 2 {
                    it.name().into()
                } else {
                    it.brief().to_lowercase()
                }
            )
        });
        let members = has_members(line).then(|| "@ at work  >@ walking  (@) free".to_owned());
        let products = line
            .mix
            .products
            .iter()
            .enumerate()
            .map(|(nth, it)| format!("{} {}", product_mark(line, nth), excerpt(&it.name)));
        let parts = (pitch(line) == 2).then(|| format!("{} part", part(theme)));
        let mut text = joined(products.chain(members).chain(states).chain(parts), "  ");
        if !self.watch.knows_the_best && shared.is_solving() {
            text += "  The best is still being sought";
        }
        Some(text)
    }

    /// Both sides start from empty, so a best that comes late starts them again.
    fn follow(&mut self, shared: &mut Shared) -> Next {
        if !self.watch.knows_the_best && shared.answer().is_some() {
            self.start_again(shared);
        }
        Next::Stay
    }

    fn move_down(&mut self, shared: &mut Shared, by: isize) {
        shared.move_among_stations(by);
    }

    fn move_right(&mut self, shared: &mut Shared, by: isize) {
        shared.move_among_stations(by);
    }
}
