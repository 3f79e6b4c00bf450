//! The line running on the screen, with today's buffers beside the best.

use std::time::Duration;

use crate::line::Hours;
use crate::line::{BufferId, Line, PerBuffer, TimeUnit};
use crate::model::Clock;
use crate::model::Variant;
use crate::report::diagram::Diagram;
use crate::report::numbers::round_step;
use crate::simulate::LiveRun;

/// Slow enough for a thin link, and quick enough to look like motion.
pub const TICK: Duration = Duration::from_millis(125);
/// Events in a tick, which keep a key from waiting.
const MOST_EVENTS: usize = 30_000;
/// Seconds that a usual cycle lasts on the screen at first, and how far the speed can go from that.
const CYCLE_ON_SCREEN: f64 = 2.0;
const SLOWEST: f64 = 0.02;
const FASTEST: f64 = 5e3;
/// Ticks between two points of the chart, and the most points.
const TICKS_PER_POINT: u64 = 8;
const MOST_POINTS: usize = 400;
/// Ticks for which a part is seen on its way in.
pub const RIDE_TICKS: u64 = 3;

/// A count, and the tick at which it last rose.
#[derive(Clone, Copy, Default)]
struct Passing {
    count: u64,
    tick: Option<u64>,
}

impl Passing {
    fn follow(&mut self, count: u64, tick: u64) {
        let is_riding = self.tick.is_some_and(|last| tick < last + RIDE_TICKS);
        if std::mem::replace(&mut self.count, count) != count && !is_riding {
            self.tick = Some(tick);
        }
    }
}

pub struct Side {
    pub line: Line,
    pub diagram: Diagram,
    pub run: LiveRun,
    entering: PerBuffer<Passing>,
    leaving: Passing,
}

impl Side {
    fn new(line: Line, seed: u64) -> Self {
        Self {
            diagram: Diagram::of(&line),
            run: LiveRun::new(&Variant::of(&line), seed),
            entering: line.today().map(|_, _| Passing::default()),
            leaving: Passing::default(),
            line,
        }
    }

    fn follow(&mut self, tick: u64) {
        for buffer in self.entering.ids() {
            self.entering[buffer].follow(self.run.entered(buffer), tick);
        }
        self.leaving.follow(self.run.made(), tick);
    }
}

pub struct Watch {
    /// The line's own buffers, and then the best if they are known and differ.
    pub sides: Vec<Side>,
    /// The watch has the best buffers, or knows that they are the line's own.
    pub knows_the_best: bool,
    /// In the line's unit, since Monday at 00:00.
    pub clock: f64,
    /// The hours in which anything works. The rest are passed over.
    any_hours: Clock,
    /// Seconds of the line's, or its units of time, in a second.
    pub speed: f64,
    usual_speed: f64,
    pub is_paused: bool,
    /// The last tick could not keep up with the speed.
    pub is_lagging: bool,
    ticks: u64,
    /// The time, and the parts by which the best leads. With one side, the parts made.
    pub history: Vec<[f64; 2]>,
}

impl Watch {
    pub fn new(own: &Line, best: Option<Line>, seed: u64) -> Self {
        let mut cycles = Vec::from_iter(own.stations.iter().map(|station| station.cycle.mean()));
        cycles.sort_unstable_by(f64::total_cmp);
        let usual_speed = round_step(
            cycles[cycles.len() / 2] * own.unit.map_or(1.0, TimeUnit::seconds) / CYCLE_ON_SCREEN,
        );
        let knows_the_best = best.is_some();
        let lines = [own.clone()]
            .into_iter()
            .chain(best.filter(|best| !best.runs_like(own)));
        let sides = Vec::from_iter(lines.map(|line| Side::new(line, seed)));
        let all_hours = sides
            .iter()
            .flat_map(|Side { line, .. }| line.timetables().map(|(_, it)| line.hours_of(it)));
        let any_hours = Hours::any_of(&Vec::from_iter(all_hours));
        let any_hours = own
            .unit
            .map_or(Clock::ALWAYS, |unit| Clock::of(&any_hours, unit.seconds()));
        Self {
            sides,
            knows_the_best,
            clock: any_hours.span(0).map_or(0.0, |first| first.start),
            any_hours,
            speed: usual_speed,
            usual_speed,
            is_paused: false,
            is_lagging: false,
            ticks: 0,
            history: vec![[0.0; 2]],
        }
    }

    pub fn change_speed(&mut self, up: bool) {
        let speed = round_step(self.speed * if up { 1.5 } else { 0.3 });
        self.speed = speed.clamp(
            round_step(SLOWEST * self.usual_speed),
            round_step(FASTEST * self.usual_speed),
        );
    }

    /// The parts by which the last side leads the first.
    pub fn lead(&self) -> f64 {
        let made = |side: Option<&Side>| side.map_or(0.0, |side| side.run.made() as f64);
        made(self.sides.last()) - made(self.sides.first().filter(|_| self.sides.len() > 1))
    }

    fn run_to(&mut self, until: f64, ticks: u64) {
        // The first side sets the pace, and the other has about as many events.
        self.clock = self.sides[0].run.run_to(until, MOST_EVENTS).max(self.clock);
        self.is_lagging = self.clock < until;
        let point = self.ticks / TICKS_PER_POINT;
        self.ticks += ticks;
        for side in &mut self.sides {
            side.run.run_to(self.clock, 10 * MOST_EVENTS);
            side.follow(self.ticks);
        }
        if self.ticks / TICKS_PER_POINT > point {
            self.history
                .push([self.any_hours.reading_at(self.clock), self.lead()]);
        }
        if self.history.len() > MOST_POINTS {
            self.history = self.history.iter().copied().step_by(2).collect();
        }
    }

    pub fn tick(&mut self) {
        let unit = self.sides[0].line.unit.map_or(1.0, TimeUnit::seconds);
        let reading =
            self.any_hours.reading_at(self.clock) + self.speed * TICK.as_secs_f64() / unit;
        let until = self.any_hours.moment_at(reading);
        let next = self.next_event();
        let is_idle =
            next.is_finite() && self.sides.iter().all(|side| side.run.waits_for_a_shift());
        self.run_to(if is_idle { until.max(next) } else { until }, 1);
    }

    fn next_event(&self) -> f64 {
        self.sides
            .iter()
            .map(|side| side.run.next_event())
            .fold(f64::INFINITY, f64::min)
    }

    /// Pauses at the next event of either side.
    pub fn step(&mut self) {
        self.is_paused = true;
        let next = self.next_event();
        if next.is_finite() {
            self.run_to(next, RIDE_TICKS);
        }
    }

    /// How many ticks ago a part came into a buffer, or else left the line, if it is still to be seen.
    pub fn ride(&self, side: &Side, buffer: Option<BufferId>) -> Option<u64> {
        let passing = buffer.map_or(side.leaving, |buffer| side.entering[buffer]);
        Some(self.ticks - passing.tick?).filter(|&age| age < RIDE_TICKS)
    }
}
