//! What a reason or a state means for the machine's time.

use strum::{IntoStaticStr, VariantArray};

use super::reasons::*;
use crate::files::tables::words::Text;
use crate::line::Named;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Class {
    Stop,
    Running,
    Waiting,
    Unscheduled,
}

/// Where a row's cells differ, the surest decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sureness {
    /// `Down`, which a log also says of waits and breaks.
    Generic,
    /// `Idle` and `Planned stop`, which a reason can overrule.
    Loose,
    /// `Jam`.
    Named,
    /// `Starved` and `Lunch`.
    Firm,
    /// By a flag.
    Told,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub class: Class,
    pub sureness: Sureness,
}

fn is_a_wait(text: &Text) -> bool {
    let is_own = text.has(&HELP) || text.has(&CHORES);
    let has_no_material = text.has(&LACKS) && (text.has(&MATERIAL) || text.has(&ROOM));
    let has_no_room = text.has(&FULL) && text.has(&ROOM) || text.is_only(&FULL, &FILLERS);
    !is_own && (has_no_material || has_no_room)
}

impl Verdict {
    /// `None` for a code, or words that are not known.
    pub fn of(written: &str) -> Option<Self> {
        use {Class::*, Sureness::*};
        let text = Text::of(written);
        let is_stop = text.has(&STOPPED);
        let is_negated = text.has(&NOT) || text.has(&LACKS) || text.has(&UNPLANNED);
        let (class, sureness) = match () {
            () if [&FILLERS, &FAULTS, &STOPPED]
                .iter()
                .any(|beside| text.is_only(&RESTORED, beside)) =>
            {
                (Waiting, Generic)
            }
            () if text.has(&WAITS_FOR_LINE) => (Waiting, Firm),
            () if text.has(&NEIGHBOURS) && (text.words().count() <= 2 || !text.has(&FAULTS)) => {
                (Waiting, Firm)
            }
            () if text.has(&FAULTS) => (Stop, Named),
            () if text.has(&UNPLANNED) && is_stop && !text.has(&BREAK) => (Stop, Generic),
            () if text.has(&UNSCHEDULED) => (Unscheduled, Firm),
            () if text.is_only(&BREAK, &OF_BREAKS) || text.is_only(&BREAK, &FILLERS) => {
                (Unscheduled, Firm)
            }
            () if text.has(&PLANNED)
                && (text.has(&LACKS) || text.has(&NOT))
                && !text.has(&UNPLANNED)
                && !is_stop
                && !text.has(&CHORES) =>
            {
                (Unscheduled, Firm)
            }
            () if text.is_only(&TWO_FACED, &FILLERS) => (Waiting, Generic),
            () if is_a_wait(&text) => (Waiting, Firm),
            () if text.has(&SLOW) && !text.has(&CHORES) => (Running, Firm),
            () if text.has(&CHORES) || (text.has(&HELP) && text.has(&LACKS)) => (Stop, Named),
            () if text.has(&PLANNED) && is_stop && !is_negated => (Unscheduled, Loose),
            () if text.has(&IDLE) || text.is_only(&READY, &FILLERS) => (Waiting, Loose),
            () if text.is_only(&OFF, &FILLERS) => (Unscheduled, Generic),
            () if is_stop => (Stop, Generic),
            () if text.is_only(&RUNNING, &FILLERS) || text.is_only(&RUNNING, &ACTIVE) => {
                (Running, Firm)
            }
            () if (text.has(&RUNNING) || text.is_only(&ACTIVE, &FILLERS)) && !is_negated => {
                (Running, Generic)
            }
            () => return None,
        };
        let is_its_name = class != Stop && written.eq_ignore_ascii_case(class.name());
        let sureness = if is_its_name { Firm } else { sureness };
        Some(Self { class, sureness })
    }

    pub fn is_for_material(written: &str) -> bool {
        let text = Text::of(written);
        text.has(&LACKS) && text.has(&MATERIAL) || text.has(&STARVED)
    }
}

/// Which end of a visit or a stop a row marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edge {
    Begin,
    Finish,
    /// `Stop`: the end of a visit, or a machine's state.
    Halt,
}

impl Edge {
    pub fn of(written: &str) -> Option<Self> {
        let text = Text::of(written);
        let edges = [
            (&FINISHES, Self::Finish),
            (&BEGINS, Self::Begin),
            (&HALTS, Self::Halt),
        ];
        let found = edges.into_iter().find(|(list, _)| text.has(list));
        found.map(|(_, edge)| edge)
    }
}
