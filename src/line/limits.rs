//! The sizes past which input is refused.

use super::text::grouped;

pub struct Limit {
    pub most: u64,
    what: &'static str,
    remedy: &'static str,
}

pub const STATIONS: Limit = Limit {
    most: 1_000,
    what: "stations",
    remedy: "split the line at a large buffer",
};
pub const MACHINES: Limit = Limit {
    most: 1_000,
    what: "machines at a station",
    remedy: "use fewer",
};
pub const BUFFER: Limit = Limit {
    most: 100_000,
    what: "places in a buffer",
    remedy: "use fewer",
};
pub const BUDGET: Limit = Limit {
    most: 1_000_000_000,
    what: "units of budget",
    remedy: "count in larger units",
};
pub const UPGRADES: Limit = Limit {
    most: 30,
    what: "options",
    remedy: "leave out those that `slackline improve` shows no gain for",
};
pub const SCENARIOS: Limit = Limit {
    most: 30,
    what: "scenarios in a file",
    remedy: "remove some",
};
pub const KEEP: Limit = Limit {
    most: 1_000_000,
    what: "allocations kept for a state",
    remedy: "keep fewer",
};
pub const STOPS: Limit = Limit {
    most: 100,
    what: "kinds of stop at a station",
    remedy: "pool the rare ones",
};
pub const WAYS: Limit = Limit {
    most: 100,
    what: "ways in a route",
    remedy: "make equal lanes one station with several machines",
};
pub const BATCH: Limit = Limit {
    most: 10_000,
    what: "parts in a cycle",
    remedy: "count in larger units, such as trays",
};
pub const EVERY: Limit = Limit {
    most: 1_000_000_000,
    what: "cycles between stops",
    remedy: "leave so rare a stop out",
};
pub const CREWS: Limit = Limit {
    most: 1_000,
    what: "crews",
    remedy: "use fewer",
};
pub const CREW_SIZE: Limit = Limit {
    most: 1_000,
    what: "members of a crew",
    remedy: "leave out a crew that is never short",
};
pub const PALLETS: Limit = Limit {
    most: 100_000,
    what: "pallets or cards",
    remedy: "use fewer",
};
pub const PRODUCTS: Limit = Limit {
    most: 500,
    what: "products",
    remedy: "pool those that run alike",
};
pub const SEQUENCE: Limit = Limit {
    most: 100_000,
    what: "lots in a sequence",
    remedy: "give each product a `share` instead",
};
pub const LOT: Limit = Limit {
    most: 10_000_000,
    what: "parts in a lot",
    remedy: "model so long a run as a line of that product alone",
};
pub const QUOTA: Limit = Limit {
    most: 1_000_000_000,
    what: "parts in a quota",
    remedy: "count a shorter period",
};
pub const BREAKS: Limit = Limit {
    most: 50,
    what: "breaks in a day",
    remedy: "join the short ones",
};
/// Each is an event of its own to the simulator.
pub const STOPS_PER_CYCLE: Limit = Limit {
    most: 1_000,
    what: "stops in one cycle, where each is simulated apart",
    remedy: "check the units of `mtbf` and the cycle",
};
/// A simulation must see good parts leave.
pub const CYCLES_PER_PART: Limit = Limit {
    most: 1_000_000,
    what: "cycles of one station for each good part of a layout",
    remedy: "check the scrap, the shares and `takes` after it",
};
pub const PARTS: Limit = Limit {
    most: 1_000_000_000_000,
    what: "simulated parts",
    remedy: "use fewer",
};

/// The TOML parser holds them all at once.
pub const WORDS: Limit = Limit {
    most: 2_000_000,
    what: "words and marks outside lists of times",
    remedy: "check the name of this key",
};

pub const LOG_ROWS: Limit = Limit {
    most: 10_000_000,
    what: "rows of logs",
    remedy: "export a shorter period",
};
pub const LOG_TEXTS: Limit = Limit {
    most: 100_000,
    what: "different machines or reasons",
    remedy: "leave out a column of free text with --column ignore=HEADER",
};

pub const MEGABYTE: u64 = 1_000_000;
pub const FILE_MEGABYTES: u64 = 50;
pub const LOG_MEGABYTES: u64 = 1_000;
pub const UNPACKED_MEGABYTES: u64 = 200;

/// Third moments of times in this range stay far from overflow and underflow.
pub const TIME_RANGE: std::ops::RangeInclusive<f64> = 1e-9..=1e12;
pub const MAX_SCV: f64 = 1_000.0;

impl Limit {
    pub fn check(&self, count: u64) -> Result<(), String> {
        if count <= self.most {
            Ok(())
        } else {
            Err(self.excess(count))
        }
    }

    /// What to say of a count that is past the limit.
    pub fn excess(&self, count: u64) -> String {
        let Self { most, what, remedy } = *self;
        format!(
            "{} is past the limit of {} {what}; {remedy}",
            grouped(count),
            grouped(most)
        )
    }
}
