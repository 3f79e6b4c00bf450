//! Prints the accuracy tables: `cargo bench --bench accuracy [-- PART...]`.

#[path = "../../tests/support/awkward.rs"]
mod awkward;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/families.rs"]
mod families;
mod improve;
mod intervals;
mod layouts;
#[path = "../../tests/support/levers.rs"]
mod levers;
mod logs;
mod methods;
mod operations;
mod options;
#[path = "../../tests/support/plant.rs"]
mod plant;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/options.rs"]
mod priced;
#[path = "../../tests/support/queues.rs"]
mod queues;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/layouts.rs"]
mod random_layouts;
#[path = "../../tests/support/reference.rs"]
mod reference;
mod risk;
mod scales;
mod searches;
#[path = "../../tests/support/scales.rs"]
mod stretched;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/trials.rs"]
mod trials;

use slackline::{Line, Method, Options, Performance};

fn by(method: Method, line: &Line) -> Option<Performance> {
    slackline::evaluate(line, &Options::default().with_method(method)).ok()
}

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 17] = [
        ("methods", methods::on_reference_lines),
        ("fresh", methods::on_fresh_lines),
        ("layouts", layouts::all),
        ("operations", operations::all),
        ("intervals", intervals::all),
        ("scales", scales::closed_forms),
        ("stretched", scales::stretched_layouts),
        ("search", searches::on_series),
        ("layout-search", searches::on_layouts),
        ("frontier", searches::frontiers),
        ("improve", improve::all),
        ("options", options::all),
        ("logs", logs::all),
        ("changes", logs::changes),
        ("quotas", risk::quotas),
        ("ranges", risk::ranges),
        ("long", methods::on_awkward_lines),
    ];
    parts
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .for_each(|(_, part)| part());
}
