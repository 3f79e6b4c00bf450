//! Signs in the stations that were read that the sheet meant something else.

use super::record::{Record, Records};
use crate::files::sheet::hints::Hints;
use crate::files::sheet::table::is_close;
use crate::files::tables::cells::Grid;
use crate::files::tables::question::flag;
use crate::files::tables::words::Text;
use crate::files::tables::{Doubt, Notes, Span, confirming};
use crate::line::text::excerpt;
use crate::line::{Key, Line};

/// Fewer times may add up to another by chance.
const LEAST_SUMMED: usize = 3;
/// In a longer line some run of stations does, so only all the others count there.
const MOST_WITH_SUBTOTALS: usize = 12;
/// No line has stations whose rates differ by a larger factor.
const MOST_UNALIKE: f64 = 100.0;

/// Whether a time is the sum of all the others, or of a run of them next to it.
fn is_a_sum(at: usize, times: &[f64]) -> bool {
    let others = times.iter().sum::<f64>() - times[at];
    let sums_a_run = |beside: &mut dyn Iterator<Item = &f64>| {
        let sums = beside.scan(0.0, |sum, time| {
            *sum += time;
            Some(*sum)
        });
        sums.skip(LEAST_SUMMED - 1)
            .any(|sum| (sum / times[at] - 1.0).abs() < 1e-9)
    };
    times.len() > LEAST_SUMMED && is_close(times[at], others)
        || times.len() <= MOST_WITH_SUBTOTALS
            && (sums_a_run(&mut times[at + 1..].iter())
                || sums_a_run(&mut times[..at].iter().rev()))
}

/// As `Mill (x2)` and `3 x Lathe` do.
fn says_how_many(name: &str) -> bool {
    let text = Text::of(&name.replace('×', " x "));
    let pieces = Vec::from_iter(text.pieces());
    let is_few = |piece: &str| {
        piece
            .parse()
            .is_ok_and(|count: u8| (2..10).contains(&count))
    };
    let is_word = |piece: &str| piece.len() > 2 && piece.starts_with(char::is_alphabetic);
    match pieces[..] {
        [.., word, "x", count] | [.., word, count, "x"] if is_word(word) => is_few(count),
        [count, "x", word, ..] => is_few(count) && is_word(word),
        _ => false,
    }
}

/// As `OP20A Mill` and `OP20B Mill` are: alike but for one letter after a number.
fn are_twins(one: &str, other: &str) -> bool {
    let (one, other) = (one.as_bytes(), other.as_bytes());
    let mut differing = (0..one.len().min(other.len())).filter(|&at| one[at] != other[at]);
    let is_suffix = |at: usize| {
        at > 0
            && one[at - 1].is_ascii_digit()
            && one[at].is_ascii_alphabetic()
            && other[at] == one[at] + 1
    };
    one.len() == other.len()
        && differing.next().is_some_and(is_suffix)
        && differing.next().is_none()
}

impl Records {
    /// `has_rows` says that each station has a row of the grid, and not a column.
    pub fn doubt_result(
        &self,
        line: &Line,
        grid: &Grid,
        has_rows: bool,
        hints: &Hints,
        notes: &mut Notes,
    ) {
        let stations = || self.records[self.arrivals()..].iter().zip(&line.stations);
        let about = |record: &Record, name: &str, text: &str| {
            let doubt =
                |flag| Doubt::new(name, format!("`{}` {text}", excerpt(name)), flag).at(name);
            let row = grid.row_name(record.at.row);
            match has_rows {
                true => doubt(flag("keep-row", &row)).or(flag("skip-row", &row), "to leave it out"),
                false => doubt(confirming(name)),
            }
        };
        let times = Vec::from_iter(line.stations.iter().map(|it| it.cycle.mean()));
        let paces = Vec::from_iter(
            line.stations
                .iter()
                .map(|it| it.cycle.mean() / f64::from(it.machines * it.takes.max(it.makes))),
        );
        let mut sorted = paces.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let usual = sorted[(sorted.len() - 1) / 2];
        let has_names = self.records.iter().any(|it| !it.name.is_empty());
        for (at, (record, station)) in stations().enumerate() {
            let is_kept = has_rows && Span::any_holds(&hints.kept, record.at.row);
            let (text, key) = match () {
                () if is_kept => continue,
                () if is_a_sum(at, &times) => (
                    "takes as long as several others together, \
                     and is read as a station and not as their total",
                    Key::Mean,
                ),
                () if line.is_series() && paces[at] > MOST_UNALIKE * usual => (
                    "is over a hundred times as slow as the \
                     usual station, so its unit may be another",
                    Key::Mean,
                ),
                () if station.down_per_work() > 1.0 => (
                    "is down for longer than it works, so a unit or a share may be another",
                    Key::Mttr,
                ),
                () if station.machines == 1 && says_how_many(&station.name) => (
                    "is read as one machine, though its name counts more",
                    Key::Machines,
                ),
                () if line.is_series()
                    && at > 0
                    && are_twins(&line.stations[at - 1].name, &station.name) =>
                {
                    (
                        "is read as following the station before it, though \
                         their names suggest that they work side by side",
                        Key::Machines,
                    )
                }
                () if record.name.is_empty() && has_names => {
                    ("is read from a row that has no name", Key::Mean)
                }
                () => continue,
            };
            notes.doubt(about(record, &station.name, text).on(Some(key)));
        }
    }
}
