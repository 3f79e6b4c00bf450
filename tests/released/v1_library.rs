//! A program that uses every public item, with each type written out.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use slackline::{
    Alternative, Error, Goal, Line, Method, Objective, Options, Performance, Recommendation,
    Search, Station, StationPerformance, Study,
};

/// Two exponential machines of one speed with n places make (n + 2) / (n + 3) parts.
fn twins() -> Result<Line, Error> {
    let station: Station = Station::new("Saw", 1.0_f64, 1.0_f64)?;
    let line: Line = Line::new(vec![station, Station::new("Mill", 1.0, 1.0)?])?;
    line.with_buffers(&[0_u32, 2][..])
}

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn comparable<T: PartialEq>() {}
    fn written<T: Serialize>() {}
    fn choice<T: Copy + Eq + Default + Serialize>() {}
    fn copied<T: Copy>() {}
    fn error<T: std::error::Error + Eq>() {}
    macro_rules! each {
        ($check:ident: $($kind:ty),*) => { $($check::<$kind>();)* };
    }
    each!(plain: Alternative, Error, Goal, Line, Method, Objective, Options, Performance);
    each!(plain: Recommendation, Search, Station, StationPerformance, Study);
    each!(comparable: Goal, Line, Options, Performance, Station, StationPerformance, Study);
    each!(written: Alternative, Performance, Recommendation, StationPerformance);
    each!(choice: Method, Objective, Search);
    each!(copied: Options);
    each!(error: Error);
    let _: fn() -> std::process::ExitCode = slackline::main;
    assert_eq!(Method::default(), Method::Auto);
    assert_eq!(Objective::default(), Objective::Throughput);
    assert_eq!(Search::default(), Search::Auto);
}

#[test]
fn a_line_is_built_and_evaluated() -> Result<(), Error> {
    let line = twins()?;
    let buffers: Vec<u32> = line.buffers();
    assert_eq!(buffers, [0, 2]);
    for method in [
        Method::Auto,
        Method::Cox2,
        Method::Pair,
        Method::Exact,
        Method::Simulation,
    ] {
        let options: Options = Options::default().with_method(method).with_seed(7_u64);
        let got: Performance = slackline::evaluate(&line, &options)?;
        let used: Method = got.method;
        assert_eq!(
            used,
            if method == Method::Auto {
                Method::Exact
            } else {
                method
            }
        );
        let figures: [f64; 5] = [
            got.throughput,
            got.wip,
            got.cycle_time,
            got.loss_probability,
            got.blocking,
        ];
        for (got, wanted) in figures.into_iter().zip([0.8, 2.8, 3.5, 0.0, 0.25]) {
            assert!(
                (got - wanted).abs() <= 0.03 * wanted,
                "{method:?}: {figures:?}"
            );
        }
        let half_width: Option<f64> = got.half_width;
        assert_eq!(half_width.is_some(), method == Method::Simulation);
        let converged: bool = got.converged;
        let iterations: u32 = got.iterations;
        assert!(converged);
        assert_eq!(
            iterations > 0,
            matches!(method, Method::Cox2 | Method::Pair)
        );
        let bottleneck: String = got.bottleneck;
        assert!(["Saw", "Mill"].contains(&bottleneck.as_str()));
    }
    Ok(())
}

#[test]
fn a_station_reports_its_figures() -> Result<(), Error> {
    let station = Station::new("Oven", 1.0, 1.0)?
        .with_machines(2_u32)?
        .with_breakdowns(4.0_f64, 1.0_f64)?
        .with_scrap(0.5_f64)?;
    let line: Line = Line::with_arrivals(0.8_f64, 1.0_f64, vec![station])?;
    let got = slackline::evaluate(&line, &Options::default())?;
    let stations: Vec<StationPerformance> = got.stations;
    let oven = &stations[0];
    let name: &String = &oven.name;
    let buffer: u32 = oven.buffer;
    assert_eq!((name.as_str(), buffer), ("Oven", 0));
    // Erlang's loss formula, for two machines and a load of 1.25 x 1.25.
    let load = 1.5625;
    let lost = 0.5 * load * load / (1.0 + load + 0.5 * load * load);
    let busy = load * (1.0 - lost);
    let figures: [(f64, f64); 8] = [
        (got.throughput, 0.625 * (1.0 - lost)),
        (oven.mean_parts, busy),
        (oven.mean_time, 1.25),
        (oven.working, 0.4 * busy),
        (oven.down, 0.1 * busy),
        (oven.blocked, 0.0),
        (oven.starved, 1.0 - 0.5 * busy),
        (oven.found_full, lost),
    ];
    assert!(
        figures
            .iter()
            .all(|(got, wanted)| (got - wanted).abs() < 1e-9),
        "{figures:?}"
    );
    Ok(())
}

#[test]
fn a_line_file_is_read_and_optimised() -> Result<(), Error> {
    let study: Study = Study::from_toml(include_str!("v1/comments.toml"))?;
    let line: &Line = study.line();
    let goal: &Goal = study.goal();
    assert_eq!(*goal, Goal::default().with_budget(5_u64));
    for search in [Search::Auto, Search::Dp, Search::Exhaustive] {
        let options = Options::default()
            .with_method(Method::Exact)
            .with_search(search);
        let found: Recommendation = slackline::optimize(line, goal, &options)?;
        let buffers: Vec<u32> = found.buffers;
        assert_eq!(buffers, [0, 3, 2]);
        let counts: [u64; 4] = [
            found.budget,
            found.used,
            found.unconverged,
            found.evaluations.min(1),
        ];
        assert_eq!(counts, [5, 5, 0, 1]);
        let ran: Search = found.search;
        assert_eq!(ran, search);
        let estimate: Performance = found.estimate;
        let checked: Option<Performance> = found.checked;
        assert!((checked.unwrap().throughput - estimate.throughput).abs() < 1e-9);
        let alternatives: Vec<Alternative> = found.alternatives;
        let second: &Vec<u32> = &alternatives[0].buffers;
        let throughput: f64 = alternatives[0].throughput;
        let tied: bool = alternatives[0].tied;
        assert!(*second != buffers && throughput < estimate.throughput && !tied);
    }
    Ok(())
}

#[test]
fn a_goal_takes_a_target_and_each_objective() -> Result<(), Error> {
    let line = twins()?;
    let sized = slackline::optimize(
        &line,
        &Goal::default().with_target(0.87_f64),
        &Options::default(),
    )?;
    let confirmed: Option<bool> = sized.target_confirmed;
    assert_eq!((sized.budget, confirmed), (5, Some(true)));
    for (objective, places) in [
        (Objective::Throughput, 4),
        (Objective::Blocking, 4),
        (Objective::Wip, 0),
        (Objective::CycleTime, 0),
    ] {
        let goal = Goal::default().with_budget(4).with_objective(objective);
        let found = slackline::optimize(&line, &goal, &Options::default().without_check())?;
        let optimised: Objective = found.objective;
        assert_eq!(
            (optimised, found.buffers, found.checked),
            (objective, vec![0, places], None)
        );
    }
    Ok(())
}

#[test]
fn each_failure_keeps_its_kind() -> Result<(), Error> {
    let line = twins()?;
    let failure = |goal: Goal| slackline::optimize(&line, &goal, &Options::default()).unwrap_err();
    let Error::NoAnswer(reason) = failure(Goal::default().with_target(2.0)) else {
        panic!("a target above the ceiling is no bad input");
    };
    assert_eq!(Error::NoAnswer(String::clone(&reason)).to_string(), reason);
    for error in [
        failure(Goal::default().with_objective(Objective::Weighted)),
        Station::new("Saw", -1.0, 1.0).unwrap_err(),
        Line::new(Vec::new()).unwrap_err(),
        line.with_buffers(&[1]).unwrap_err(),
        Study::from_toml("version = 0").unwrap_err(),
    ] {
        assert_eq!(error, Error::BadInput(error.to_string()));
    }
    assert!(!Error::Cancelled.to_string().is_empty());
    Ok(())
}
