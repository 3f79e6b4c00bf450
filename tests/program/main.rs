//! The program, as a user or a script runs it.

mod advice;
mod bad_input;
mod commands;
mod compare;
mod docs;
mod doubts;
mod exits;
mod fit;
mod improve;
mod layouts;
#[path = "../support/levers.rs"]
mod levers;
mod money;
mod one_figure;
mod operations;
mod options;
mod over_ssh;
mod over_time;
mod overrides;
#[path = "../support/plant.rs"]
mod plant;
#[allow(
    dead_code,
    reason = "shared with the library's tests, which use the rest"
)]
#[path = "../support/layouts.rs"]
mod random_layouts;
mod readings;
mod risk;
mod saving;
mod scales;
mod sheets;
#[path = "../support/scales.rs"]
mod stretched;
#[path = "../support/terminal.rs"]
mod terminal;
#[path = "../support/trials.rs"]
mod trials;

use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// No machine has room for such a stack, so no thread can start.
const NO_THREADS: (&str, &str) = ("RUST_MIN_STACK", "1000000000000000000");

struct Outcome {
    status: Option<i32>,
    out: String,
    errors: String,
}

fn figure(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_near(got: &Value, wanted: f64, within: f64, what: &str) {
    assert!(
        (figure(got) - wanted).abs() <= within,
        "{what}: got {got}, wanted {wanted} within {within}"
    );
}

/// The figures of a line file by its Markov chain.
fn exactly(line: &str) -> slackline::Performance {
    let options = slackline::Options::default().with_method(slackline::Method::Exact);
    slackline::evaluate(slackline::Study::from_toml(line).unwrap().line(), &options).unwrap()
}

fn run_in(folder: &Path, words: &str, input: impl Into<Vec<u8>>) -> Outcome {
    let output = Command::new(terminal::SLACKLINE)
        .current_dir(folder)
        .args(words.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code(),
        out: text(output.stdout),
        errors: text(output.stderr),
    }
}

fn run(words: &str, input: impl Into<Vec<u8>>) -> Outcome {
    run_in(Path::new(ROOT), words, input)
}

impl Outcome {
    #[track_caller]
    fn answer(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        self.out
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.answer()).unwrap()
    }

    /// `words` are separated by `|`.
    #[track_caller]
    fn fails(self, status: i32, words: &str) {
        assert_eq!(
            self.status,
            Some(status),
            "wanted `{words}`, got {}",
            self.errors
        );
        assert!(
            words.split('|').all(|word| self.errors.contains(word)),
            "no `{words}` in {}",
            self.errors
        );
    }
}
