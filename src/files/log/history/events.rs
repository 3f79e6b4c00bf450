//! One log as stretches of time, each with its machine and its class.

use std::collections::{BTreeMap, HashSet};

use crate::files::log::hints::{LogHints, Lots, Role};
use crate::files::log::refusal::Refusal;
use crate::files::log::rows::{Entries, Label, Owner};
use crate::files::log::table::{Column, Log};
use crate::files::log::tally::{Fate, Tally};
use crate::files::log::time::{self, Clock, Dating, Interval, Spell};
use crate::files::log::words::Class;
use crate::files::log::words::headings::REASONS;
use crate::files::tables::Notes;
use crate::files::tables::question::{Asked, Question, flag, listed};
use crate::files::tables::words::identity;
use crate::line::MINUTE;
use crate::ordering::Order;
use crate::report::fit::{Classed, LogKind};

/// In place of a machine's number, on a break of the whole line.
pub const EVERYONE: u32 = u32::MAX;
/// States with ends follow each other within this time, in this share of the rows.
const NEARLY: f64 = MINUTE;
const LEAST_FOLLOWING: f64 = 0.6;
/// With more unknown words than this, a column of states holds reasons.
const MOST_ASKED: usize = 12;

#[derive(Clone)]
pub struct Events {
    pub log: Log,
    pub kind: LogKind,
    pub dating: Dating,
    pub labels: Vec<Label>,
    /// Of each label.
    pub classes: Vec<Class>,
    /// By machine and start. Each one's `name` is now its machine.
    pub spells: Vec<Spell>,
    /// How many there were when the log was read.
    pub rows: usize,
    pub tally: Tally,
}

fn sort(spells: &mut [Spell]) {
    // Of two rows at one moment, the one written later stands.
    let is_newest_first = spells.first().map(|it| it.start) > spells.last().map(|it| it.start);
    spells.sort_unstable_by(|a, b| {
        let by_row = if is_newest_first {
            b.row.cmp(&a.row)
        } else {
            a.row.cmp(&b.row)
        };
        a.name
            .cmp(&b.name)
            .then(a.start.total_cmp(&b.start))
            .then(by_row)
    });
}

/// Whether each machine's rows follow each other, as states do and stops do not.
fn is_unbroken(spells: &[Spell]) -> bool {
    let pairs = spells
        .windows(2)
        .filter(|pair| pair[0].name == pair[1].name);
    let following = pairs
        .clone()
        .filter(|pair| pair[0].is_open || (pair[1].start - pair[0].end).abs() <= NEARLY);
    following.count() as f64 > LEAST_FOLLOWING * pairs.count() as f64
}

/// A log whose rows have been read.
pub struct Rows {
    pub log: Log,
    pub entries: Entries,
    /// Of each name.
    pub owners: Vec<Owner>,
    pub dating: Dating,
}

impl Events {
    pub fn of(
        rows: Rows,
        clock: &Clock,
        hints: &LogHints,
        notes: &mut Notes,
    ) -> Result<Self, Refusal> {
        let Rows {
            log,
            mut entries,
            owners,
            dating,
        } = rows;
        let spells = time::spells(&log, &mut entries, clock, hints, notes);
        let mut spells = spells.map_err(|question| log.refuse(question))?;
        for spell in &mut spells {
            spell.name = match owners[spell.name as usize] {
                Owner::Machine(machine) => machine,
                Owner::Everyone | Owner::Dropped(_) => EVERYONE,
            };
        }
        let has = |role| log.columns.has(role);
        if let Some(column) = log
            .columns
            .get(Role::Event)
            .filter(|_| !log.columns.has_lengths())
        {
            time::settle_edges(column, &spells, &mut entries.labels, hints, notes)
                .map_err(|question| log.refuse(question))?;
            // The row that ends a stop need not repeat its reason.
            let label = |spell: &Spell| &entries.labels[spell.label as usize];
            let has_reasons = spells
                .iter()
                .all(|spell| !label(spell).reason.text.is_empty());
            let reasons: Vec<String> = (entries.labels.iter())
                .map(|label| {
                    if has_reasons {
                        identity(&label.reason.text)
                    } else {
                        String::new()
                    }
                })
                .collect();
            spells = time::paired(spells, &mut entries, !has(Role::Part), |spell| {
                (
                    spell.name,
                    spell.part,
                    reasons[spell.label as usize].as_str(),
                )
            });
        } else if let Some(scan) = hints
            .scan
            .filter(|_| has(Role::Part) && !log.columns.has_lengths())
        {
            time::from_one_scan(&mut spells, scan);
            notes.add(
                "each visit is taken to last from one scan to the nearest \
                 of its machine or its part, so waits for room are in the cycles",
            );
        }
        sort(&mut spells);
        let kind = match () {
            () if log.columns.follows_parts() => LogKind::Parts,
            () if has(Role::State) && (!log.columns.has_lengths() || is_unbroken(&spells)) => {
                LogKind::States
            }
            () => LogKind::Stops,
        };
        let mut events = Self {
            log,
            kind,
            dating,
            labels: entries.labels,
            classes: Vec::new(),
            rows: spells.len(),
            spells,
            tally: entries.tally,
        };
        events
            .tidy(hints)
            .map_err(|question| events.log.refuse(question))?;
        Ok(events)
    }

    pub fn class(&self, spell: &Spell) -> Class {
        self.classes[spell.label as usize]
    }

    pub fn of_class(&self, class: Class) -> impl Iterator<Item = &Spell> + Clone {
        self.spells
            .iter()
            .filter(move |spell| self.class(spell) == class)
    }

    pub fn is_placed(&self) -> bool {
        matches!(self.dating, Dating::Full | Dating::Undated)
    }

    pub fn span(&self) -> Interval {
        let first = self
            .spells
            .iter()
            .map(|spell| spell.start)
            .fold(f64::MAX, f64::min);
        first
            ..self
                .spells
                .iter()
                .map(|spell| spell.end)
                .fold(first, f64::max)
    }

    pub fn drop_where(&mut self, fate: Fate, is_dropped: impl Fn(&Self, &Spell) -> bool) {
        let mut spells = std::mem::take(&mut self.spells);
        spells.retain(|spell| {
            let is_dropped = is_dropped(self, spell);
            if is_dropped {
                self.tally.add(fate, spell.row);
            }
            !is_dropped
        });
        self.spells = spells;
    }

    fn ask_for_classes(&self, column: &Column, unknown: &[&Spell]) -> Question {
        let state = |spell: &&Spell| self.labels[spell.label as usize].state.text.as_str();
        let texts: Vec<&str> = unknown.iter().map(state).collect();
        let each = texts
            .iter()
            .take(MOST_ASKED)
            .map(|text| flag("class", &format!("{text}=CLASS")));
        let first = unknown.iter().map(|spell| spell.row).min().unwrap_or(0);
        let reason = format!(
            "nothing gives the meaning of {}",
            listed(texts.iter().copied())
        );
        column.ask_at(first, reason).offer(
            each.collect::<Vec<_>>().join(" "),
            "with stop, running, waiting or unscheduled for each CLASS",
        )
    }

    fn classify(&mut self) -> Asked<()> {
        let has_reasons = self.log.columns.has(Role::Reason);
        let class = |label: &Label| match self.kind {
            LogKind::States => label.class_among_states(),
            LogKind::Stops if label.state.is_code() && !has_reasons => label.class_among_states(),
            LogKind::Stops => Some(label.class_among_stops()),
            LogKind::Parts => Some(Class::Running),
        };
        let classes: Vec<Option<Class>> = self.labels.iter().map(class).collect();
        let mut unknown: BTreeMap<&str, &Spell> = BTreeMap::new();
        for spell in self
            .spells
            .iter()
            .filter(|spell| classes[spell.label as usize].is_none())
        {
            unknown
                .entry(&self.labels[spell.label as usize].state.text)
                .or_insert(spell);
        }
        let unknown: Vec<&Spell> = unknown.into_values().collect();
        if let Some(column) = self
            .log
            .columns
            .get(Role::State)
            .filter(|_| !unknown.is_empty())
        {
            let are_words = unknown
                .iter()
                .all(|spell| !self.labels[spell.label as usize].state.is_code());
            let are_reasons = unknown.len() > MOST_ASKED || column.text.has(&REASONS);
            if !(are_words && are_reasons && classes.contains(&Some(Class::Running))) {
                return Err(self.ask_for_classes(column, &unknown));
            }
        }
        self.classes = classes
            .into_iter()
            .map(|class| class.unwrap_or(Class::Stop))
            .collect();
        Ok(())
    }

    /// A state lasts until the machine's next, and the last until the log ends, unless it is a stop.
    fn close_states(&mut self) {
        let last = self.span().end;
        for machine in self.spells.chunk_by_mut(|a, b| a.name == b.name) {
            let is_stop = |spell: &Spell| self.classes[spell.label as usize] == Class::Stop;
            let ended = machine
                .iter()
                .rposition(|spell| !(spell.is_open && is_stop(spell)));
            let (ended, going_on) = machine.split_at_mut(ended.map_or(0, |last| last + 1));
            let mut next = going_on.first().map(|stop| stop.start);
            for spell in ended.iter_mut().rev() {
                let is_stop = is_stop(spell);
                match next {
                    None if spell.is_open => spell.end = last,
                    Some(next)
                        if spell.is_open
                            || (0.0..NEARLY).contains(&(next - spell.end)) && !is_stop =>
                    {
                        spell.end = next
                    }
                    _ => {}
                }
                spell.is_open = false;
                next = Some(spell.start);
            }
        }
    }

    fn settle_lots(&mut self, hints: &LogHints) -> Asked<()> {
        let lot = self
            .spells
            .iter()
            .filter(|spell| spell.quantity > 1.0)
            .min_by_key(|spell| spell.row);
        if let (Some(lot), Some(column), None) =
            (lot, self.log.columns.get(Role::Quantity), hints.lots)
        {
            let reason = format!(
                "the scans are of lots, such as this one of {}; is the line's part a lot, or one piece of it?",
                lot.quantity
            );
            return Err(column
                .ask_at(lot.row, reason)
                .offer(flag("lots", "split"), "if it is one piece")
                .offer(flag("lots", "whole"), "if it is the lot"));
        }
        let is_split = hints.lots == Some(Lots::Split);
        if is_split && !self.log.columns.has(Role::Quantity) {
            return Err(Question::anywhere("--lots split needs each lot's size")
                .offer(flag("column", "quantity=HEADER"), "for its column"));
        }
        if is_split {
            self.drop_where(Fate::NoPart, |_, spell| spell.quantity <= 0.0);
        }
        for spell in &mut self.spells {
            spell.quantity = if is_split {
                spell.quantity.max(1.0)
            } else {
                1.0
            };
        }
        Ok(())
    }

    /// Gives every row a class and an end, or drops it.
    fn tidy(&mut self, hints: &LogHints) -> Asked<()> {
        if self.kind == LogKind::States {
            self.drop_where(Fate::NoState, |events, spell| {
                events.labels[spell.label as usize]
                    .cells()
                    .all(|said| said.text.is_empty())
            });
        }
        self.classify()?;
        match self.kind {
            LogKind::States => self.close_states(),
            LogKind::Parts => self.settle_lots(hints)?,
            LogKind::Stops => {}
        }
        self.drop_where(Fate::NoEnd, |_, spell| spell.is_open);
        if self.spells.is_empty() {
            return Err(Question::anywhere(
                "no row of the log is left, with a start and an end, for \
                 a station of the line; check --machine, --line and --column",
            )
            .offer(
                flag("column", "end=HEADER"),
                "if another column has the ends",
            ));
        }
        Ok(())
    }

    /// How each reason was classed, the longest first.
    pub fn classed(&self) -> Vec<Classed> {
        let mut seconds: Vec<Option<f64>> = vec![None; self.labels.len()];
        for spell in self.spells.iter().filter(|_| self.kind != LogKind::Parts) {
            *seconds[spell.label as usize].get_or_insert(0.0) += spell.length();
        }
        let mut used: Vec<usize> = (0..seconds.len())
            .filter(|&label| seconds[label].is_some())
            .collect();
        used.order_by(|&a, &b| {
            let longer = seconds[b]
                .unwrap_or(0.0)
                .total_cmp(&seconds[a].unwrap_or(0.0));
            self.classes[a].cmp(&self.classes[b]).then(longer)
        });
        let mut seen = HashSet::new();
        let classed = used.into_iter().map(|label| Classed {
            text: self.labels[label].name(self.classes[label]).into(),
            class: self.classes[label].into(),
        });
        classed
            .filter(|it| !it.text.is_empty() && seen.insert((identity(&it.text), it.class)))
            .collect()
    }
}
