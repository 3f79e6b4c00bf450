//! Arguments and the headless commands.

mod args;
mod commands;
mod common;
mod comparing;
mod console;
mod fitting;
mod goal_args;
mod improving;
mod interrupts;
mod manual;
mod optimizing;
mod progress;

use std::process::ExitCode;

pub use args::Cli;
pub use commands::run;

use crate::error::Error;

/// Prints a failure and picks its exit status.
pub fn exit_status(outcome: anyhow::Result<()>) -> ExitCode {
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
