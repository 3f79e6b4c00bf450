//! The command line, and the commands that run without the app.
//!
//! A parsed [`Cli`] goes in. A result comes out on standard output, notes and errors on standard
//! error, and any `--output` files on disk. `args` defines the flags, `flags` says what the shared ones
//! mean, and `commands` calls the function of each command. The longer ones have files of their own.
//!
//! A command that solves a line takes these steps:
//! 1. It reads its files and checks its outputs, so that no long run ends in a bad name.
//! 2. It calls a solver, under a `progress` bar. The first of the `interrupts` gives the best so far.
//! 3. It prints the result, which is a `report::Report`, and then writes its files.
//! 4. It asks `status` whether the result counts as an answer.
//!
//! What always holds: the exit status is 0 for an answer, 1 for none and 2 for bad input. Figures
//! that are unfinished or in doubt are still printed. A failed save does not cost the printed result,
//! nor a closed pipe the save. The words of a result come from `report`, so that the app has them too.

mod args;
mod commands;
mod compare;
mod console;
mod fit;
mod flags;
mod improve;
mod interrupts;
mod manual;
mod optimize;
mod progress;
mod reading;
mod risk;
mod status;

pub use args::Cli;
pub use commands::run;
pub use reading::command_line;
pub use status::exit_status;
