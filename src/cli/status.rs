//! Which results count as an answer, and the exit status of each outcome.

use std::process::ExitCode;

use anyhow::Result;

use super::console;
use crate::error::Error;
use crate::figures::{Delivery, Performance, Settings};
use crate::line::Line;
use crate::optimize::Answer;
use crate::report::doubts::{self, Flags};
use crate::report::risk::delivery;

/// Prints a failure and picks its exit status.
pub fn exit_status(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    if error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    console::say("error", &format!("{error:#}"));
    match error.downcast_ref::<Error>() {
        Some(Error::NoAnswer(_) | Error::Cancelled) => ExitCode::from(1),
        _ => ExitCode::from(2),
    }
}

/// The failure of a command that was interrupted.
pub fn unfinished() -> anyhow::Error {
    let reason = "stopped early, so this result is unfinished; let it run for the whole answer";
    Error::NoAnswer(reason.into()).into()
}

/// Figures that did not converge are printed, and are still no answer.
pub fn require_converged(line: &Line, performance: &Performance, flags: Flags) -> Result<()> {
    match doubts::refusal(line, performance, flags) {
        Some(reason) => Err(Error::NoAnswer(reason).into()),
        None => Ok(()),
    }
}

/// A recommendation's figures must have converged. Today's only stand beside them, so they need no
/// more than their precision.
pub fn require_sound(answer: &Answer) -> Result<()> {
    require_converged(&answer.line, answer.performance(), Flags::Own)?;
    require_precise(answer.line_today(), answer.today(), answer.options.settings)
}

/// Today's figures must meet the precision that was promised, if one was.
pub fn require_precise(line: &Line, today: Option<&Performance>, settings: Settings) -> Result<()> {
    let is_rough =
        |it: &&Performance| !it.is_within(settings.precision) && settings.promises_precision();
    today.filter(is_rough).map_or(Ok(()), |today| {
        require_converged(line, today, Flags::Own)
            .map_err(|error| Error::NoAnswer(format!("today's line: {error}")).into())
    })
}

/// The chance of a quota must meet its precision too.
pub fn require_counted(line: &Line, demand: Option<&Delivery>) -> Result<()> {
    demand
        .and_then(|it| delivery::doubt(line, it))
        .map_or(Ok(()), |reason| Err(Error::NoAnswer(reason).into()))
}
