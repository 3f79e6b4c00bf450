//! Entries that can be, but are more likely a slip.

use crate::line::text::excerpt;
use crate::line::{Breakdowns, Key, Line, Section, Shape, Station, Upgrade};
use crate::report::numbers::{figure, show_time};

/// A station this many times slower or faster than the middle one may be in another unit.
const FAR_APART: f64 = 30.0;
/// Fewer stations have no middle one to go by.
const LEAST_TO_COMPARE: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub station: usize,
    pub key: Key,
    pub text: String,
}

/// A variability from which a figure is more likely a deviation, a count or a percentage.
const WILD: f64 = 4.0;

fn of_variability(station: &Station) -> Option<(Key, String)> {
    let is_measured = matches!(station.cycle.shape(), Shape::Samples(_));
    (station.cycle.scv() >= WILD && !is_measured).then(|| {
        let scv = figure(station.cycle.scv(), 2);
        (
            Key::Scv,
            format!(
                "a variability (SCV) of {scv} is far wilder than random, which is 1; \
                 a standard deviation is given as sd, and a CV as cv"
            ),
        )
    })
}

fn of_breakdowns(line: &Line, station: &Station) -> Option<(Key, String)> {
    let breakdowns = station.breakdowns.as_ref()?;
    let (mtbf, mttr, cycle) = (
        breakdowns.mtbf,
        breakdowns.repair.mean(),
        station.cycle.mean(),
    );
    let shown = |time| show_time(line.unit, time);
    if mtbf < cycle {
        let [between, work] = [mtbf, cycle].map(shown);
        Some((
            Key::Mtbf,
            format!(
                "an MTBF of {between} on a cycle of {work} is a failure in most cycles; check its unit"
            ),
        ))
    } else if mttr > mtbf {
        let [between, repair] = [mtbf, mttr].map(shown);
        Some((
            Key::Mttr,
            format!(
                "an MTTR of {repair} beside an MTBF of {between} is down most of the time; check its unit"
            ),
        ))
    } else {
        None
    }
}

/// A crew only comes to stops, but is easily taken for those who work the station.
fn of_crew(line: &Line, index: usize) -> Option<Doubt> {
    let station = &line.stations[index];
    let crew = excerpt(station.crew.as_ref()?);
    let brings_stops = |upgrade: &Upgrade| {
        let sets_breakdowns = upgrade.edits[0].set.one_of(&Breakdowns::KEYS).is_some();
        upgrade.subject == Section::Station(index) && (upgrade.stops.is_some() || sets_breakdowns)
    };
    let is_called = station.breakdowns.is_some()
        || station.changeover > 0.0
        || station.stops.iter().any(|stop| stop.crew.is_none())
        || line.upgrades.iter().any(brings_stops);
    let why = match station.stops.is_empty() {
        true => {
            "it has no stops, and `crew` names who comes to stops; for those who work the station, write `operator`"
        }
        false => "each of its stops names its own; remove the station's `crew`",
    };
    (!is_called).then(|| Doubt {
        station: index,
        key: Key::Crew,
        text: format!(
            "{}: the crew `{crew}` does nothing, since {why}",
            line.describe(index)
        ),
    })
}

pub fn of(line: &Line) -> Vec<Doubt> {
    let of_crews = (0..line.stations.len()).filter_map(|index| of_crew(line, index));
    of_times(line).into_iter().chain(of_crews).collect()
}

/// A line with no unit of time has none to mistake.
fn of_times(line: &Line) -> Vec<Doubt> {
    let pace = |station: &Station| station.cycle.mean() / f64::from(station.machines);
    let mut paces = Vec::from_iter(line.stations.iter().map(pace));
    paces.sort_unstable_by(f64::total_cmp);
    let middle = paces[paces.len() / 2];
    let is_comparable = paces.len() >= LEAST_TO_COMPARE && line.is_series();
    let of_cycle = |station: &Station| {
        let is_far = !(1.0 / FAR_APART..FAR_APART).contains(&(pace(station) / middle));
        (is_comparable && is_far).then(|| {
            let [own, usual] =
                [station.cycle.mean(), middle].map(|time| show_time(line.unit, time));
            (
                Key::Mean,
                format!("a time of {own} is far from the {usual} that is usual on this line; check its unit"),
            )
        })
    };
    let stations = line
        .stations
        .iter()
        .enumerate()
        .filter(|_| line.unit.is_some());
    let each = stations.filter_map(|(index, station)| {
        let (key, text) = of_cycle(station)
            .or_else(|| of_breakdowns(line, station))
            .or_else(|| of_variability(station))?;
        Some(Doubt {
            station: index,
            key,
            text: format!("{}: {text}", line.describe(index)),
        })
    });
    each.collect()
}

#[cfg(test)]
mod tests {
    use crate::files::Study;
    use crate::line::Key;

    #[test]
    fn a_crew_that_no_stop_calls_is_noted() {
        let stop = "[[station.stop]]\nmtbf = 90\nmttr = 2";
        let option =
            "[[option]]\nname = 'Old'\ncost = 1\nstation = 'Saw'\nset = { mtbf = 9, mttr = 1 }";
        for (rest, wanted) in [
            ("", Some("it has no stops")),
            ("availability = '100%'", Some("it has no stops")),
            (&format!("{stop}\ncrew = 'A'"), Some("names its own")),
            ("mtbf = 90\nmttr = 2", None),
            (stop, None),
            (option, None),
        ] {
            let station = "[[station]]\nname = 'Saw'\nmean = 1\nscv = 0\ncrew = 'A'";
            let text = format!("crew = [{{ name = 'A', size = 1 }}]\n{station}\n{rest}");
            let study = Study::parse(&text).unwrap();
            let notes = Vec::from_iter(study.notes_of_idle_crews());
            assert_eq!(notes.len(), usize::from(wanted.is_some()), "{rest}");
            assert!(
                notes
                    .iter()
                    .zip(wanted)
                    .all(|(note, why)| note.contains(why))
            );
        }
    }

    #[test]
    fn a_likely_slip_of_the_unit_is_noted_and_a_sound_entry_is_not() {
        for (keys, wanted) in [
            ("mean = 40\nmtbf = 4\nmttr = '5 min'", Some(Key::Mtbf)),
            ("mean = 40\nmtbf = '4 min'\nmttr = '5 h'", Some(Key::Mttr)),
            ("mean = 0.7", Some(Key::Mean)),
            ("mean = '40 min'", Some(Key::Mean)),
            ("mean = '40 min'\nmachines = 60", None),
            ("mean = 40\nmtbf = '4 h'\nmttr = 20", None),
        ] {
            let sound = "[[station]]\nmean = 42\nscv = 0\n".repeat(2);
            let study = Study::parse(&format!(
                "time_unit = 's'\n{sound}[[station]]\nscv = 0\n{keys}"
            ))
            .unwrap();
            assert_eq!(
                study.doubts.first().map(|doubt| doubt.key),
                wanted,
                "{keys}"
            );
            assert_eq!(study.notes.len(), study.doubts.len());
        }
    }
}
