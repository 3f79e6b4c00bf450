//! One station from the tasks that it does one after another.

use super::record::Record;
use crate::files::tables::Notes;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::line::Key;
use crate::line::quantity::Quantity;

/// Means and variances add up, as do the chances of scrap. Whatever else the tasks give is the
/// station's, and must agree.
pub fn sum(mut tasks: Vec<Record>, has_units: bool, notes: &mut Notes) -> Asked<Record> {
    if tasks.len() == 1 {
        return Ok(tasks.remove(0));
    }
    let mut station = Record::new(&tasks[0].name, tasks[0].at);
    let mut mean = 0.0;
    let mut variance = None;
    let mut good = None;
    for task in &tasks {
        station.texts.extend(task.texts.clone());
        match task.moments() {
            Some((own_mean, _)) if own_mean < 0.0 => {
                return Err(task.ask(None, "a task's time cannot be negative; correct it"));
            }
            Some((own_mean, own_variance)) => {
                mean += own_mean;
                variance = [variance, own_variance]
                    .into_iter()
                    .flatten()
                    .reduce(|a, b| a + b);
            }
            None => notes.add("a task with no time adds nothing to its station"),
        }
        for (&key, &value) in task.values.iter().filter(|(key, _)| !key.describes_cycle()) {
            if key == Of(Key::Scrap) {
                let scrap = value.share().map_err(|reason| task.ask(None, reason))?;
                good = Some(good.unwrap_or(1.0) * (1.0 - scrap));
                notes.add("the scrap of a station's tasks is compounded");
            } else if *station.values.entry(key).or_insert(value) != value {
                return Err(task.ask(
                    None,
                    format!(
                        "this station's tasks differ in {}; make them agree, or give it once",
                        Meaning::name(key)
                    ),
                ));
            }
        }
    }
    if variance.is_some()
        && tasks
            .iter()
            .any(|task| matches!(task.moments(), Some((_, None))))
    {
        notes.add("a task with no spread is taken to be fixed");
    }
    let time = if has_units {
        Quantity::Seconds
    } else {
        Quantity::Bare
    };
    station.values.insert(Of(Key::Mean), time(mean));
    station
        .values
        .extend(variance.map(|variance| (Of(Key::Sd), time(variance.sqrt()))));
    station
        .values
        .extend(good.map(|good| (Of(Key::Scrap), Quantity::Percent(100.0 * (1.0 - good)))));
    notes.add(
        "the times of each station's tasks are summed; --repeats machines or --repeats \
        times reads its rows otherwise",
    );
    Ok(station)
}
