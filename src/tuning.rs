//! The one table of tuning: what each kind of work costs, and how much [`Effort`] each task may spend.
//!
//! A change here trades time against the quality of answers, and never changes what they mean. The
//! speed and accuracy benchmarks show both sides of that trade.

use crate::effort::Effort;

/// The price of each kind of work. A faster engine lowers its price here, and every task then gets
/// more done within its budget.
pub mod cost {
    use crate::effort::Effort;

    /// `cox2` solves each queue level by level, so its cost follows the places too.
    pub const COX2_STATION: Effort = Effort::micros(5.0);
    pub const COX2_PLACE: Effort = Effort::nanos(600.0);
    pub const PAIR_STATION: Effort = Effort::micros(20.0);
    /// Breakdowns double the phases on each side of a buffer.
    pub const PAIR_STATION_WITH_STOPS: Effort = Effort::micros(150.0);
    pub const CHAIN: Effort = Effort::micros(20.0);
    pub const CHAIN_STATE: Effort = Effort::micros(3.0);

    /// One part of a series in the recursion: at a station, at a machine, and as an arrival.
    pub const SERIES_STATION: Effort = Effort::nanos(0.6);
    pub const SERIES_MACHINE: Effort = Effort::nanos(0.2);
    pub const SERIES_ARRIVAL: Effort = Effort::nanos(3.0);
    /// One cycle of any other line there, and what is added by each of a few kinds of stop, by recipes and by hours.
    pub const VECTOR_CYCLE: Effort = Effort::nanos(2.4);
    pub const VECTOR_STOP: Effort = Effort::nanos(0.5);
    pub const MOST_PRICED_STOPS: f64 = 4.0;
    pub const VECTOR_RECIPES: Effort = Effort::nanos(2.5);
    pub const VECTOR_HOURS: Effort = Effort::nanos(1.8);
    /// The share of the recursion's cost that the throughput alone takes, on a series and on any other line.
    pub const SERIES_THROUGHPUT_SHARE: f64 = 0.55;
    pub const THROUGHPUT_SHARE: f64 = 0.85;
    /// A longer line outgrows the fastest cache, and slows in proportion, up to so many times.
    pub const CACHED_STATIONS: f64 = 45.0;
    pub const MOST_SLOWDOWN: f64 = 2.2;
    /// One part at one station, with its critical path recorded and walked back.
    pub const CRITICAL_PATH_VISIT: Effort = Effort::nanos(1.5);

    /// One cycle by running ahead, the share that the rules of operations add, and what a call and recipes add.
    pub const AHEAD_CYCLE: Effort = Effort::nanos(32.0);
    pub const AHEAD_OPERATION_SHARE: f64 = 0.3;
    pub const AHEAD_CALL: Effort = Effort::nanos(48.0);
    pub const AHEAD_RECIPES: Effort = Effort::nanos(50.0);

    /// A stop that is a step of its own, by running ahead or event by event.
    pub const STOP_STEP: Effort = Effort::nanos(70.0);

    /// One cycle, event by event, on a series and on a layout.
    pub const SERIES_EVENT: Effort = Effort::nanos(45.0);
    pub const LAYOUT_EVENT: Effort = Effort::nanos(65.0);
    /// What each further part of a cycle and the end of a ride add, as shares of a cycle's cost.
    pub const MADE_PART_SHARE: f64 = 0.1;
    pub const RIDE_SHARE: f64 = 0.7;
    /// What the rules of operations add to a cycle, and what each further step and each call adds.
    pub const OPERATION_SHARE: f64 = 0.2;
    pub const STEP_SHARE: f64 = 0.4;
    /// What a run by events costs with its critical path recorded and walked back, as a multiple of one without.
    pub const TRACED: f64 = 1.5;
}

/// One line's figures by simulation.
pub mod evaluation {
    use crate::effort::Effort;

    /// A run at the usual precision gives up after this, on a line of up to so many stations.
    pub const USUAL: Effort = Effort::seconds(60.0);
    pub const USUAL_STATIONS: f64 = 100.0;
    /// A run that cannot reach its precision within the rest gives up after this.
    pub const BEFORE_GIVING_UP: Effort = Effort::seconds(4.0);
    /// For meeting rare, long times often, whether or not the interval needs that.
    pub const RARE_TIMES: Effort = Effort::seconds(3.0);
    /// For going on until the shares of time are sharp too, and until WIP is.
    pub const SHARES: Effort = Effort::seconds(4.0);
    pub const WIP: Effort = Effort::millis(200.0);
    /// For a line with no randomness.
    pub const STEADY: Effort = Effort::millis(20.0);
    /// Between two looks at the interval.
    pub const ROUND: Effort = Effort::millis(200.0);
    /// For one replication between two looks at the flag to stop.
    pub const SLICE: Effort = Effort::micros(200.0);
    /// The instant estimate, and the same on a line with a slow rhythm.
    pub const SHORT: Effort = Effort::millis(15.0);
    pub const SHORT_WITH_RHYTHM: Effort = Effort::millis(60.0);
}

pub mod warm_up {
    use crate::effort::Effort;

    /// After this, a line counts as one that will not settle.
    pub const MOST: Effort = Effort::seconds(4.0);
    /// A very long line gets this for each station, or three whole passes up to a limit.
    pub const PER_STATION: Effort = Effort::millis(15.0);
    pub const THREE_PASSES: Effort = Effort::seconds(20.0);
    /// There are fewer replications where the first pass would cost more than this.
    pub const FIRST_PASS: Effort = Effort::millis(20.0);
    /// The pilot run that finds the warm-up for a race of different lines.
    pub const PILOT: Effort = Effort::millis(600.0);
}

/// The trials of shorter cycles that name the bottleneck.
pub mod bottleneck {
    use crate::effort::Effort;

    /// The race gets the effort that the line's own figures needed, within these bounds.
    pub const LEAST_RACE: Effort = Effort::millis(30.0);
    pub const MOST_RACE: Effort = Effort::seconds(1.0);
    pub const RACE_WITH_RHYTHM: Effort = Effort::seconds(2.0);
    /// The critical path that says which stations of a layout are worth racing.
    pub const PATH: Effort = Effort::millis(150.0);
    /// Fewer stations are raced where warming them all up would cost more than this.
    pub const WARM_UPS: Effort = Effort::seconds(1.0);
    /// Every station's chain is solved within the first, and else a short list within the second.
    pub const EVERY_CHAIN: Effort = Effort::seconds(1.0);
    pub const SHORT_LIST: Effort = Effort::seconds(20.0);
    /// One trial on a line with no randomness.
    pub const STEADY_TRIAL: Effort = Effort::seconds(1.0);
}

/// The search for the best allocation.
pub mod search {
    use crate::effort::Effort;

    /// The whole DP runs where it costs less than this, and otherwise a band of it. The second is on a short simulation.
    pub const DP: Effort = Effort::millis(600.0);
    pub const NOISY_DP: Effort = Effort::millis(150.0);
    /// Exchanges on a decomposition, on a short simulation, and where a fast simulation follows.
    pub const EXCHANGES: Effort = Effort::seconds(20.0);
    pub const NOISY_EXCHANGES: Effort = Effort::millis(200.0);
    pub const PROPOSING_EXCHANGES: Effort = Effort::millis(200.0);
    pub const DESCENT: Effort = Effort::seconds(2.0);
    /// The final choice solves every allocation exactly where that costs no more than this.
    pub const ENUMERATING: Effort = Effort::seconds(1.0);
    /// One race of the final choice on a short line, in vectors, part by part, and the same by the rules of operations.
    pub const RACE_IN_VECTORS: Effort = Effort::millis(120.0);
    pub const RACE_BY_PARTS: Effort = Effort::millis(250.0);
    pub const RACE_OF_OPERATIONS: Effort = Effort::millis(800.0);
    /// Walking back towards today's buffers.
    pub const WALK_BACK: Effort = Effort::millis(200.0);
    /// Fewer runners-up are listed where checking them would cost more than this.
    pub const RUNNERS_UP: Effort = Effort::millis(600.0);
    /// A longer `--search exhaustive` is refused.
    pub const EXHAUSTIVE: Effort = Effort::seconds(600.0);
}

/// The quota, lead times and uncertain inputs.
pub mod risk {
    use crate::effort::Effort;

    /// Counting periods gives up after this, or after the second where even this would not do.
    pub const PERIODS: Effort = Effort::seconds(24.0);
    pub const BEFORE_GIVING_UP: Effort = Effort::seconds(4.0);
    /// For going on until the stock and the shortfall are sharp too.
    pub const TAILS: Effort = Effort::millis(250.0);
    /// A quota is refused if its first few periods would cost more than this.
    pub const FEWEST_PERIODS: Effort = Effort::seconds(600.0);
    /// For a search's rough look at one allocation, for its decision on one, and for the check of its answer.
    pub const ROUGH_SERVICE: Effort = Effort::millis(150.0);
    pub const SERVICE: Effort = Effort::millis(1000.0);
    pub const SERVICE_CHECK: Effort = Effort::seconds(5.0);
    /// For timing parts, and for going on where their percentiles are still rough.
    pub const LEAD_TIMES: Effort = Effort::millis(100.0);
    pub const MOST_LEAD_TIMES: Effort = Effort::seconds(3.0);
    /// For all the draws of uncertain inputs, and the most that the fewest draws may take.
    pub const DRAWS: Effort = Effort::millis(300.0);
    pub const FEWEST_DRAWS: Effort = Effort::seconds(12.0);
}

/// For telling apart the scenarios that their own answers cannot.
pub const SCENARIO_RACE: Effort = Effort::seconds(2.0);

pub mod frontier {
    use crate::effort::Effort;

    /// For the searches of all the budgets, on a line with no options.
    pub const SEARCHES: Effort = Effort::seconds(6.0);
    /// For checking them on the real line, where there are hundreds.
    pub const CHECKS: Effort = Effort::seconds(10.0);
    /// The searches with options, for a table and for a plot.
    pub const WITH_OPTIONS: Effort = Effort::seconds(30.0);
    pub const PLOT_WITH_OPTIONS: Effort = Effort::seconds(8.0);
    /// A plot has fewer points where one part costs more than this.
    pub const SLOW_PART: Effort = Effort::nanos(50.0);
}

pub mod levers {
    use crate::effort::Effort;

    /// A first look at all the levers, and the bounds of each one's share.
    pub const FIRST_LOOK: Effort = Effort::millis(800.0);
    pub const LEAST_FOR_ONE: Effort = Effort::millis(8.0);
    pub const MOST_FOR_ONE: Effort = Effort::millis(30.0);
    /// A first look may take this long to meet rare stops often.
    pub const RARE_STOPS: Effort = Effort::seconds(3.0);
    /// The critical path that spares the levers which can gain little.
    pub const PATH: Effort = Effort::millis(800.0);
    /// Gains are exact where all the chains cost no more than this.
    pub const CHAINS: Effort = Effort::seconds(6.0);
    /// The longest run of any lever, and of one that is sharpened further for being at the top.
    pub const LONGEST_RUN: Effort = Effort::seconds(6.0);
    pub const AT_THE_TOP: Effort = Effort::millis(150.0);
    /// For naming the bottleneck that a lever leaves.
    pub const NEXT_BOTTLENECK: Effort = Effort::millis(200.0);
}

/// The choice among priced options.
pub mod options {
    use crate::effort::Effort;

    /// For a first look at the sets, for moving the places of the best, and for judging those.
    pub const LOOKING: Effort = Effort::seconds(4.0);
    pub const TUNING: Effort = Effort::seconds(5.0);
    pub const JUDGING: Effort = Effort::seconds(4.0);
    /// Sets are judged exactly where no chain costs more than this.
    pub const CHAIN: Effort = Effort::millis(100.0);
    /// Every allocation of a set is solved where that costs no more than this.
    pub const ENUMERATING: Effort = Effort::millis(100.0);
}

/// Fitting a line to logs. Each is for one station in one simulation, and binds only where a few
/// stops dwarf the rest.
pub mod fit {
    use crate::effort::Effort;

    pub const WORKING_SHARES: Effort = Effort::millis(10.0);
    pub const CHECK: Effort = Effort::millis(200.0);
}
