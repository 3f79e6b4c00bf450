//! A program that uses each public item that `v1_library.rs` does not.

use slackline::{Error, Goal, Method, Options, Recommendation, Study};

#[test]
fn a_short_simulation_is_a_method() -> Result<(), Error> {
    let study = Study::from_toml(include_str!("v2/line.toml"))?;
    let options = Options::default().with_method(Method::ShortSimulation);
    let used: Method = slackline::evaluate(study.line(), &options)?.method;
    assert_eq!(used, Method::ShortSimulation);
    assert_eq!(serde_json::json!(used), "short_simulation");
    Ok(())
}

#[test]
fn new_money_buys_options() -> Result<(), Error> {
    let study = Study::from_toml(include_str!("v2/scenarios.toml"))?;
    let goal: Goal = Goal::default().with_budget(9000).keeping_buffers();
    assert_eq!(*study.goal(), goal);
    let found: Recommendation = slackline::optimize(study.line(), &goal, &Options::default())?;
    let bought: Vec<String> = found.options;
    assert_eq!(bought, ["Chip guard"]);
    assert_eq!((found.buffers, found.pallets), (vec![0, 3], None));
    Ok(())
}

#[test]
fn a_recommendation_counts_pallets() -> Result<(), Error> {
    let study = Study::from_toml(include_str!("v2/ring.toml"))?;
    let found = slackline::optimize(study.line(), study.goal(), &Options::default())?;
    let pallets: Option<u32> = found.pallets;
    assert!(matches!(pallets, Some(2..=3)), "{pallets:?}");
    Ok(())
}
