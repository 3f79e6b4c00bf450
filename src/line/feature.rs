//! What a line can have that some method does not model.

use strum::Display;

/// What a station can have beyond one reliable machine. Not every method models each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display)]
#[strum(serialize_all = "lowercase")]
pub enum Feature {
    #[strum(serialize = "parallel machines")]
    ParallelMachines,
    Breakdowns,
    Scrap,
    #[strum(serialize = "stops of several kinds")]
    Stops,
    #[strum(serialize = "a stop after a number of cycles")]
    ScheduledStops,
    #[strum(serialize = "a crew")]
    Crew,
    #[strum(serialize = "several parts in a cycle")]
    Packs,
    #[strum(serialize = "a conveyor")]
    Conveyor,
    #[strum(serialize = "a route")]
    Route,
    #[strum(serialize = "a feed")]
    Feed,
    Pallets,
    #[strum(serialize = "several products")]
    Products,
    #[strum(serialize = "a changeover")]
    Changeovers,
    #[strum(serialize = "other hours than the line's")]
    Hours,
    #[strum(serialize = "an operator")]
    Operator,
    #[strum(serialize = "a time to load or unload")]
    Handling,
    #[strum(serialize = "a crew that walks or serves downstream first")]
    Dispatch,
    #[strum(serialize = "a CONWIP count")]
    Conwip,
    #[strum(serialize = "clustered or regular stops (`mtbf_scv`)")]
    StopGaps,
    #[strum(serialize = "an unlimited buffer")]
    Unlimited,
}

impl Feature {
    /// Whether a line that has it is run by the rules of operations, which follow each part, each step
    /// of a cycle and each member of a crew.
    pub fn is_of_operations(self) -> bool {
        use Feature::*;
        matches!(
            self,
            Products
                | Changeovers
                | Hours
                | Operator
                | Handling
                | Dispatch
                | Conwip
                | StopGaps
                | Unlimited
        )
    }

    /// Whether a line that has it is still a plain series, each part passing each station once.
    pub fn keeps_a_series(self) -> bool {
        matches!(
            self,
            Self::ParallelMachines | Self::Breakdowns | Self::Scrap | Self::Stops
        )
    }
}
