//! The quota, uncertainty and money of a line file, as they are read.

use super::Study;
use crate::line::quantity::Scale;
use crate::line::{Demand, Line, Periods};

#[test]
fn a_product_that_is_scrapped_more_counts_for_less_in_the_mean_margin() {
    let study = Study::parse(
            "time_unit = 's'
             product = [{ name = 'A', share = 0.5, margin = 10 }, { name = 'B', share = 0.5 }]
             station = [{ mean = 9, scv = 1, product = { A = { scrap = 0.5 } } }, { mean = 8, scv = 1 }]
             money = { margin = 40, hours_a_year = 1000 }",
        );
    // Of four parts started, one of A and two of B are good.
    let margin = study.unwrap().line.mean_margin().unwrap();
    assert!(
        (margin - (10.0 + 2.0 * 40.0) / 3.0).abs() < 1e-9,
        "{margin}"
    );
}

fn line(top: &str) -> Line {
    Study::parse(&format!(
        "time_unit = 'h'\n{top}\nstation = [{{ mean = 0.01, scv = 1 }}]"
    ))
    .unwrap()
    .line
}

fn demand(text: &str, line: &Line) -> Result<Demand, String> {
    line.read_quota(text, Scale::Declared(line.unit.unwrap()))
}

#[test]
fn a_quota_is_read_in_each_of_its_forms() {
    let line = line("shifts = 'Mon-Fri 06:00-14:00, 14:00-22:00'");
    for (text, quota, hours) in [
        ("900/day", 900.0, 16.0),
        ("450 parts per shift", 450.0, 8.0),
        ("4 500/week", 4500.0, 80.0),
        ("450/8 h", 450.0, 8.0),
        ("60/h", 60.0, 1.0),
        ("1,000 a day", 1000.0, 16.0),
        ("1.000/day", 1000.0, 16.0),
        ("450 in 8 h", 450.0, 8.0),
        ("90 / 1 h 30 min", 90.0, 1.5),
        ("100/2", 100.0, 2.0),
    ] {
        let read = demand(text, &line).unwrap();
        assert_eq!(
            (read.quota, read.period, read.service),
            (quota, hours, 0.95),
            "{text}"
        );
    }
    for (text, cause) in [
        ("900", "no count in a period"),
        ("0/day", "above 0"),
        ("9k/day", "no count in a period"),
        ("900/fortnight", "is no period"),
        ("900/0 h", "a time of 0"),
        ("900/2 days", "working hours"),
        ("1e12/day", "past the limit"),
    ] {
        assert!(demand(text, &line).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn each_shift_keeps_its_own_length_and_its_own_end() {
    let line = line("shifts = 'Mon-Fri 06:00-14:00, 14:00-22:00'\nbreaks = ['18:00-19:00']");
    let periods = Periods::of(&line, demand("450/shift", &line).unwrap());
    let found = [0.1, 8.0, 8.1, 15.0, 15.1, 75.0, 75.1].map(|hours| periods.at(hours));
    assert_eq!(
        found,
        [
            (1, 8.0),
            (1, 8.0),
            (2, 15.0),
            (2, 15.0),
            (3, 23.0),
            (10, 75.0),
            (11, 83.0)
        ]
    );
}

#[test]
fn a_night_shift_belongs_to_the_day_on_which_it_starts() {
    let line = line("shifts = 'Mon-Sun 14:00-22:00, 22:00-06:00'");
    let periods = Periods::of(&line, demand("900/day", &line).unwrap());
    // The week opens with the last six hours of Sunday's night shift.
    assert_eq!(
        [5.0, 7.0, 21.0].map(|hours| periods.at(hours)),
        [(0, 6.0), (1, 22.0), (1, 22.0)]
    );
}

const LINE: &str = "
        uncertainty = { mean = '5%', mttr = '30%' }
        product = [{ name = 'A', share = 0.5 }, { name = 'B', share = 0.5 }]
        [[station]]
        mean = 10
        scv = 1
        mtbf = 100
        mttr = 20
        changeover = 7
        uncertainty = { mean = 0, mtbf = '40%' }
        stop = [{ name = 'Jam', mtbf = 50, mttr = 2, uncertainty = { mttr = '150%' } }, { name = 'Tool', every = 9, mttr = 3 }]
        [[station]]
        mean = 8
        scv = 1";

#[test]
fn the_nearest_uncertainty_holds() {
    let inputs = Study::parse(LINE).unwrap().line.uncertain_inputs();
    let found = Vec::from_iter(
        inputs
            .iter()
            .map(|it| (it.station, it.stop.as_deref(), it.key.name(), it.share)),
    );
    let wanted = [
        (0, None, "mtbf", 0.4),
        (0, None, "mttr", 0.3),
        (0, Some("Changeover"), "mttr", 0.3),
        (0, Some("Jam"), "mtbf", 0.4),
        (0, Some("Jam"), "mttr", 1.5),
        (0, Some("Tool"), "mttr", 0.3),
        (1, None, "mean", 0.05),
    ];
    assert_eq!(found, wanted);
    assert!((inputs[4].factor_at(1.96) - 2.5).abs() < 1e-3);
}

#[test]
fn each_input_is_scaled_by_its_own_factor() {
    let line = Study::parse(LINE).unwrap().line;
    let factors = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0];
    let scaled = line
        .with_inputs_scaled(&line.uncertain_inputs(), &factors)
        .unwrap();
    let found = Vec::from_iter(scaled.uncertain_inputs().iter().map(|it| it.given));
    assert_eq!(found, [200.0, 60.0, 28.0, 250.0, 12.0, 21.0, 64.0]);
}
