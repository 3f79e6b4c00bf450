//! Predicts the throughput, WIP and cycle time of a production line, and finds where its buffers
//! should go.
//!
//! ```
//! use slackline::{Goal, Line, Options, Station};
//!
//! // The lathe and the mill are slow, so the places do most good between them.
//! let line = Line::new(vec![
//!     Station::new("Saw", 20.0, 1.0)?,
//!     Station::new("Lathe", 45.0, 1.0)?,
//!     Station::new("Mill", 45.0, 1.0)?,
//! ])?;
//! let best = slackline::optimize(&line, &Goal::default().with_budget(6), &Options::default())?;
//! assert_eq!(best.buffers, [0, 1, 5]);
//!
//! let today = slackline::evaluate(&line, &Options::default())?;
//! assert!(best.estimate.throughput > today.throughput);
//! # Ok::<(), slackline::Error>(())
//! ```
//!
//! [`Study::from_toml`] reads a line file, which can say everything that the model knows.

#![warn(missing_docs)]

mod cancel;
mod effort;
mod error;
mod line;
mod ordering;
mod threads;
mod tuning;

mod figures;
mod markov;

mod analytic;
mod model;

mod simulate;

mod experiment;

mod evaluate;

mod fit;
mod optimize;

mod report;

mod files;

mod cli;

mod tui;

#[cfg(test)]
mod testing;

use clap::Parser;

use cancel::Cancel;

pub use error::Error;
pub use experiment::Objective;
pub use figures::{Method, Performance, StationPerformance};
pub use files::Study;
pub use line::{Line, Station};
pub use optimize::{Goal, Options, Search};
pub use report::{Alternative, Recommendation};

/// Works out the performance of a line with its own buffers. Look at [`Performance::converged`]
/// before trusting the figures.
pub fn evaluate(line: &Line, options: &Options) -> Result<Performance, Error> {
    evaluate::evaluate(line, options.settings, &Cancel::default(), &mut |_| {})
        .map_err(|failure| report::explain(line, failure))
}

/// Finds the allocation of buffers that best meets a goal.
pub fn optimize(line: &Line, goal: &Goal, options: &Options) -> Result<Recommendation, Error> {
    let request = optimize::Request {
        line,
        goal,
        options: *options,
        baseline: None,
        last: None,
    };
    optimize::solve(request, &Cancel::default(), &mut |_| {})
        .map(|answer| Recommendation::of(&answer))
        .map_err(|failure| report::explain(line, failure))
}

/// The `slackline` program. It is here for the binary, and is no part of the library's promise.
#[doc(hidden)]
pub fn main() -> std::process::ExitCode {
    let arguments = match cli::command_line() {
        Ok(words) => cli::Cli::parse_from(words),
        Err(error) => return cli::exit_status(Err(error)),
    };
    cli::exit_status(match arguments.command {
        Some(command) => cli::run(command),
        None => tui::run(
            arguments.file.as_deref(),
            &arguments.sheet.hints(),
            &arguments.set.overrides,
            arguments.ascii,
        ),
    })
}
