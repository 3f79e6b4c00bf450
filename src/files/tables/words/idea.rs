//! The ideas that headings are made of, in any language.

use strum::{EnumIter, IntoStaticStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumIter, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Idea {
    // Times.
    Time,
    Cycle,
    Takt,
    /// What a station does to a part: processing, service.
    Work,
    /// The trades' names for a work content in minutes.
    StandardMinutes,
    /// What takes time and is no cycle: setting up, waiting, a shift.
    Overhead,
    // Which of several times or rates it is.
    Actual,
    Standard,
    Ideal,
    // Statistics.
    Mean,
    Median,
    Least,
    Likeliest,
    Greatest,
    Spread,
    Variation,
    Variance,
    Distribution,
    Parameter,
    Total,
    // Losses.
    Stop,
    Repair,
    Between,
    Mtbf,
    Mttr,
    Availability,
    Efficiency,
    Scrap,
    Yield,
    // Flow.
    Output,
    Demand,
    Buffer,
    Stock,
    Capacity,
    Before,
    After,
    // What a row is about.
    Line,
    Station,
    Step,
    Task,
    Machine,
    People,
    Product,
    Part,
    Run,
    Order,
    // Words that say what is told of it.
    Name,
    Id,
    Count,
    Parallel,
    Type,
    Share,
    Per,
    Unit,
    // Logs.
    Date,
    Period,
    Start,
    End,
    Reason,
    // What has no bearing on the line.
    Remark,
    Physical,
    Money,
    /// Makes a station of a physical word, as in `Pressure test`.
    Test,
    Filler,
}
