//! Prints each speed and memory figure beside its target: `cargo bench --bench speed [-- PART...]`.

mod app;
#[path = "../../tests/support/families.rs"]
mod families;
mod layouts;
mod logs;
mod measure;
mod operations;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/plant.rs"]
mod plant;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/options.rs"]
mod priced;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/layouts.rs"]
mod random_layouts;
#[allow(dead_code, reason = "shared with the tests, which use the rest")]
#[path = "../../tests/support/reference.rs"]
mod reference;
mod risk;
mod screens;
mod searches;
mod simulator;
mod solver;
#[path = "../../tests/support/terminal.rs"]
mod terminal;

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 18] = [
        ("estimates", solver::estimates),
        ("exact", solver::exact),
        ("simulation", simulator::all),
        ("visits", simulator::reference_families),
        ("search", searches::budgets),
        ("targets", searches::targets),
        ("frontier", searches::frontiers),
        ("improve", searches::levers),
        ("options", searches::options),
        ("layouts", layouts::all),
        ("operations", operations::all),
        ("plants", searches::plants),
        ("risk", risk::all),
        ("app", app::keys),
        ("long-line", screens::keys_on_a_long_line),
        ("watch", screens::watching),
        ("files", app::files),
        ("logs", logs::all),
    ];
    println!("| What | Measured | Target |\n| --- | --- | --- |");
    parts
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
        .for_each(|(_, part)| part());
}
