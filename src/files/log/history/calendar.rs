//! When the line ran, and how much of that time each log of stops covers.

use super::events::Events;
use super::nights::silences;
use crate::files::log::hints::{LogHints, Role};
use crate::files::log::refusal::Refusal;
use crate::files::log::time::{
    Clock, Dating, Interval, LEAST_NIGHT, Spans, Spell, guessed_shifts, is_on_shift, shifts_during,
};
use crate::files::log::words::Class;
use crate::files::tables::Notes;
use crate::files::tables::question::{Question, flag};
use crate::line::{DAY, HOUR, Shifts};
use crate::report::fit::{LogKind, hours_text};

/// Running time in which this many stops were due and none came is taken not to be in the log.
const LEAST_MISSING: f64 = 12.0;
/// The hours that are given may differ by this share from those that the rows suggest.
const NEARLY: f64 = 0.1;
/// More stops than this share outside the shifts suggest that the shifts are wrong.
const MOST_OUTSIDE: f64 = 0.1;
const MOST_NAMED: usize = 3;
/// A shorter log does not show which days are worked.
const LEAST_FOR_A_WEEK: f64 = 7.0 * DAY;
/// The share of the running time by which guessed shifts may miss it.
const MOST_UNEXPLAINED: f64 = 0.03;

/// How much running time a log of stops stands for.
#[derive(Clone)]
pub enum Cover {
    Stretches(Spans),
    /// So many seconds, at no known times.
    Hours(f64),
}

pub struct Calendar {
    /// When the line was on, as far as is known.
    pub open: Spans,
    /// For each log. That of a log of states or parts is its span.
    pub covers: Vec<Cover>,
    /// Where the rows speak against the running time.
    pub warnings: Vec<String>,
    /// Those that were given, or that account for the nights in a log of states or parts.
    pub shifts: Option<Shifts>,
}

struct Planner<'a> {
    logs: &'a [Events],
    clock: &'a Clock,
}

fn length(span: &Interval) -> f64 {
    span.end - span.start
}

fn scheduled(events: &Events) -> impl Iterator<Item = &Spell> {
    let all = events.spells.iter();
    all.filter(|spell| events.class(spell) != Class::Unscheduled)
}

impl Planner<'_> {
    fn windows(&self, shifts: &Shifts, span: &Interval) -> Vec<Interval> {
        let walls = shifts_during(
            shifts,
            self.clock.wall(span.start)..self.clock.wall(span.end),
        );
        let universal = |wall| self.clock.universal(wall, false);
        walls
            .into_iter()
            .map(|shift| universal(shift.start)..universal(shift.end))
            .collect()
    }

    fn named(&self, stretches: &[Interval]) -> String {
        let each = stretches.iter().take(MOST_NAMED);
        let each = each.map(|it| {
            format!(
                "{} to {}",
                self.clock.moment(it.start),
                self.clock.moment(it.end)
            )
        });
        let more = if stretches.len() > MOST_NAMED {
            " and more"
        } else {
            ""
        };
        each.collect::<Vec<_>>().join(", ") + more
    }

    /// A row's start and end on the plant's clock, or its start twice where the log has no ends.
    fn on_the_wall(&self, events: &Events, spell: &Spell) -> Interval {
        let has_ends = events.log.columns.has(Role::End);
        self.clock.wall(spell.start)..self.clock.wall(if has_ends {
            spell.end
        } else {
            spell.start
        })
    }

    fn guess(&self, events: &Events) -> Shifts {
        let rows = scheduled(events).map(|spell| self.on_the_wall(events, spell));
        guessed_shifts(&Vec::from_iter(rows))
    }

    /// Says that shifts were guessed from the rows, and which rows do not bear them out.
    fn grounds(&self, events: &Events, guess: &Shifts) -> String {
        let is_stray = |spell: &&Spell| {
            let row = self.on_the_wall(events, spell);
            !is_on_shift(guess, row.start) || !is_on_shift(guess, row.end)
        };
        let mut strays = Vec::from_iter(scheduled(events).filter(is_stray).map(|it| it.row + 1));
        strays.sort_unstable();
        let but = match strays[..] {
            [] => String::new(),
            [only] => format!(" (but row {only} runs outside them)"),
            [first, ..] => format!(
                " (but {} run outside them, from row {first} on)",
                strays.len()
            ),
        };
        format!("if those are its shifts, as the rows suggest{but}")
    }

    /// The whole shifts from a log's first row to its last, less any in which stops were due and
    /// none came.
    fn shifts_covered(&self, events: &Events, shifts: &Shifts, notes: &mut Notes) -> Spans {
        let mut span = events.span();
        let mut windows = self.windows(shifts, &span);
        let mut starts: Vec<f64> = events
            .of_class(Class::Stop)
            .map(|spell| spell.start)
            .collect();
        starts.sort_unstable_by(f64::total_cmp);
        if events.dating == Dating::DatesOnly {
            span.end = events
                .spells
                .iter()
                .map(|spell| spell.start + DAY)
                .fold(span.start, f64::max);
            windows.retain(|shift| span.contains(&shift.start));
            return windows.into_iter().collect();
        }
        // A day's first shift counts though its first stop came in the second.
        let day = |time: f64| (self.clock.wall(time) / DAY).floor();
        let touching = windows
            .iter()
            .filter(|shift| shift.end > span.start && shift.start < span.end.max(span.start + 1.0));
        let days = touching.clone().next().zip(touching.clone().next_back());
        let days = days.map(|(first, last)| day(first.start)..=day(last.start));
        windows.retain(|shift| {
            days.as_ref()
                .is_some_and(|days| days.contains(&day(shift.start)))
        });

        let busy: Spans = events
            .spells
            .iter()
            .map(|spell| spell.start..spell.end.max(spell.start + 1.0))
            .collect();
        let is_used = |shift: &Interval| busy.within(shift.clone()) > 0.0;
        let used: Spans = windows
            .iter()
            .filter(|shift| is_used(shift))
            .cloned()
            .collect();
        // Each shift that is used has a row by that fact, which says nothing of the rate.
        let inside = starts.iter().filter(|&&start| used.holds(start)).count();
        let rate = inside.saturating_sub(windows.iter().filter(|shift| is_used(shift)).count())
            as f64
            / used.total().max(1.0);
        let all: Spans = windows.iter().cloned().collect();
        let runs = windows
            .chunk_by(|a, b| is_used(a) == is_used(b))
            .filter(|run| !is_used(&run[0]));
        let runs = runs.map(|run| run[0].start..run[run.len() - 1].end);
        let ends = [f64::MIN..span.start, span.end..f64::MAX].map(|end| {
            let within = all.shared_with(&[end].into_iter().collect());
            let ends = within.iter().next().zip(within.iter().last());
            ends.map_or(0.0..0.0, |(first, last)| first.start..last.end)
        });
        let missing: Spans = runs
            .chain(ends)
            .filter(|run| rate * all.within(run.clone()) >= LEAST_MISSING)
            .collect();
        let covered = all.without(&missing);
        if missing.total() > 0.0 {
            notes.add(format!(
                "{} of the shifts are not counted, since no stop is logged in them: {}; --hours N \
                 gives the running time outright",
                hours_text(all.total() - covered.total()),
                self.named(&missing.iter().collect::<Vec<_>>())
            ));
        }
        covered
    }

    fn ask_for_running_time(&self, events: &Events) -> Refusal {
        let span = events.span();
        let covers = match events.dating {
            Dating::Full => format!(
                ", and this one covers {} ({})",
                self.named(std::slice::from_ref(&span)),
                hours_text(length(&span))
            ),
            Dating::DatesOnly => format!(
                ", and this one covers {} to {}",
                self.clock.date(span.start),
                self.clock.date(span.end)
            ),
            Dating::Undated | Dating::LengthsOnly => String::new(),
        };
        let ask = Question::anywhere(format!(
            "a log of stops does not say when the line ran{covers}"
        ));
        let ask = match events.dating {
            Dating::Full => {
                let guess = self.guess(events);
                ask.offer(
                    flag("shifts", &guess.to_string()),
                    &self.grounds(events, &guess),
                )
            }
            Dating::DatesOnly => ask.offer(
                flag("shifts", "Mon-Fri 06:00-22:00"),
                "with its own days and hours",
            ),
            Dating::Undated | Dating::LengthsOnly => ask,
        };
        let ask = ask.offer("--hours N", "for the hours that it ran");
        let columns = &events.log.columns;
        let part = columns
            .free()
            .find(|column| column.is_a_label() && !columns.has(Role::Reason));
        events.log.refuse(part.into_iter().fold(ask, |ask, part| {
            ask.offer(part.flag("part"), "if the rows are visits of those parts")
        }))
    }

    /// With only a number of hours, a stop over a night would count the night.
    fn nights_within_stops(
        &self,
        events: &Events,
        running: f64,
        notes: &mut Notes,
    ) -> Result<Spans, Refusal> {
        let span = events.span();
        let of_stops = self
            .logs
            .iter()
            .filter(|other| other.kind == LogKind::Stops);
        let spans: Spans = of_stops.map(Events::span).collect();
        if events.dating != Dating::Full || running >= (1.0 - NEARLY) * spans.total() {
            return Ok(Spans::default());
        }
        let guess = self.guess(events);
        let windows = spans.iter().flat_map(|span| self.windows(&guess, &span));
        let shifts: Spans = windows
            .filter(|shift| spans.within(shift.clone()) > 0.0)
            .collect();
        let breaks: Spans = events
            .of_class(Class::Unscheduled)
            .map(|spell| spell.interval())
            .collect();
        let nights = Spans::from_iter([span]).without(&shifts);
        let unannounced = nights.without(&breaks);
        let Some(stop) = events
            .of_class(Class::Stop)
            .find(|stop| unannounced.within(stop.interval()) >= LEAST_NIGHT)
        else {
            return Ok(Spans::default());
        };
        let guess = flag("shifts", &guess.to_string());
        if (shifts.total() / running - 1.0).abs() <= NEARLY {
            notes.add(format!(
                "stops over a night are cut as by {guess}, which fits both the rows and --hours"
            ));
            return Ok(nights);
        }
        let ask = Question::anywhere(format!(
            "the stop in row {} lasts {}, and --hours does not say how much of that the line was off",
            stop.row + 1,
            hours_text(stop.length())
        ));
        Err(events
            .log
            .refuse(ask.offer(guess, "with the line's own shifts, in place of --hours")))
    }

    /// Where a log's rows speak against the running time that it was given.
    fn doubt(&self, events: &Events, cover: &Cover) -> Option<String> {
        let stops = || events.of_class(Class::Stop).map(|stop| stop.start);
        let count = stops().count() as f64;
        let covered = match cover {
            Cover::Hours(running) => {
                let spans: Spans = self
                    .logs
                    .iter()
                    .map(|log| log.span().start - DAY..log.span().end + DAY)
                    .collect();
                let is_too_long = events.dating != Dating::LengthsOnly
                    && *running > spans.total()
                    && count >= LEAST_MISSING;
                return is_too_long.then(|| {
                    format!(
                        "the log spans only {}, so check --hours",
                        hours_text(length(&events.span()))
                    )
                });
            }
            Cover::Stretches(covered) => Some(covered).filter(|_| events.dating == Dating::Full)?,
        };
        let guess = self.guess(events);
        let suggested: Spans = self.windows(&guess, &events.span()).into_iter().collect();
        let outside = stops().filter(|&start| !covered.holds(start)).count();
        let quiet = covered.without(&suggested).total() / covered.total();
        let cause = if outside as f64 > (MOST_OUTSIDE * count).max(2.0) {
            format!("{outside} of {count} stops start outside the shifts")
        } else if quiet > NEARLY && quiet * count >= 2.0 * LEAST_MISSING {
            format!(
                "no stop ever starts in {:.0}% of the shifts' hours",
                100.0 * quiet
            )
        } else {
            return None;
        };
        Some(format!(
            "{cause}, so check those and --zone; the rows suggest {}",
            flag("shifts", &guess.to_string())
        ))
    }

    /// The shifts that give the time in which a log of a week or more shows the line to be on.
    fn shifts_behind(&self, open: &Spans) -> Option<Shifts> {
        let events = self
            .logs
            .iter()
            .find(|it| it.kind != LogKind::Stops && it.dating == Dating::Full)?;
        let span = Some(events.span()).filter(|it| length(it) >= LEAST_FOR_A_WEEK)?;
        // A row that ends as the shift does is no sign of the hour after.
        let starts = scheduled(events).map(|spell| self.clock.wall(spell.start));
        let guess = guessed_shifts(&Vec::from_iter(starts.map(|start| start..start)));
        let [own, guessed] = [
            open.clone(),
            self.windows(&guess, &span).into_iter().collect(),
        ]
        .map(|it: Spans| it.shared_with(&[span.clone()].into_iter().collect()));
        let apart = own.without(&guessed).total() + guessed.without(&own).total();
        (apart <= MOST_UNEXPLAINED * own.total() && own.total() < (1.0 - NEARLY) * length(&span))
            .then_some(guess)
    }

    /// The time of the logs of states and parts, if this log lies within it.
    fn borrowed(&self, events: &Events) -> Option<Spans> {
        let others = self
            .logs
            .iter()
            .filter(|other| other.kind != LogKind::Stops);
        let known: Spans = others.map(Events::span).collect();
        let near: Spans = known
            .iter()
            .map(|span| span.start - HOUR..span.end + HOUR)
            .collect();
        (events.is_placed() && events.spells.iter().all(|spell| near.holds(spell.start)))
            .then_some(known)
    }
}

impl Calendar {
    /// `notes` are each log's.
    pub fn of(
        logs: &[Events],
        clock: &Clock,
        hints: &LogHints,
        notes: &mut [Notes],
    ) -> Result<Self, Refusal> {
        let spans: Spans = logs
            .iter()
            .map(|events| events.span().start - DAY..events.span().end + DAY)
            .collect();
        let planner = Planner { logs, clock };
        let shifts = Shifts::together(&hints.shifts);
        let mut open = match &shifts {
            Some(shifts) => spans
                .iter()
                .flat_map(|span| planner.windows(shifts, &span))
                .collect(),
            None => spans,
        };
        let mut covers = Vec::new();
        for (events, notes) in logs.iter().zip(notes) {
            if shifts.is_some() && matches!(events.dating, Dating::Undated | Dating::LengthsOnly) {
                let ask = Question::anywhere(
                    "the log has no dates, so it cannot be set against --shifts; drop that",
                );
                return Err(events
                    .log
                    .refuse(ask.offer("--hours N", "for the hours that the line ran")));
            }
            let quiet = if shifts.is_none() {
                silences(events, clock)
            } else {
                Vec::new()
            };
            let mut closed: Spans = quiet.iter().cloned().collect();
            if !quiet.is_empty() {
                notes.add(format!(
                    "{} in which nothing is logged are taken as unscheduled: {}; --shifts overrules that",
                    hours_text(closed.total()),
                    planner.named(&quiet)
                ));
            }
            covers.push(match (events.kind, &shifts, hints.hours) {
                (LogKind::States | LogKind::Parts, ..) => {
                    Cover::Stretches([events.span()].into_iter().collect())
                }
                (_, Some(shifts), _) => {
                    Cover::Stretches(planner.shifts_covered(events, shifts, notes))
                }
                (_, _, Some(hours)) => {
                    let running = hours * HOUR;
                    closed = planner.nights_within_stops(events, running, notes)?;
                    Cover::Hours(running)
                }
                _ => Cover::Stretches(
                    planner
                        .borrowed(events)
                        .ok_or_else(|| planner.ask_for_running_time(events))?,
                ),
            });
            open = open.without(&closed);
        }
        let is_told = |events: &&Events| {
            events.kind == LogKind::Stops && (shifts.is_some() || hints.hours.is_some())
        };
        let each = logs
            .iter()
            .zip(&covers)
            .filter(|(events, _)| is_told(events));
        let doubts = each.filter_map(|(events, cover)| {
            Some(format!(
                "{}: {}",
                events.log.label,
                planner.doubt(events, cover)?
            ))
        });
        Ok(Self {
            warnings: doubts.collect(),
            shifts: shifts.clone().or_else(|| planner.shifts_behind(&open)),
            open,
            covers,
        })
    }
}
