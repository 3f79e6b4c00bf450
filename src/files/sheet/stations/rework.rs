//! Routes from a share of rework and the station that does it.

use toml_edit::{InlineTable, Value};

use super::record::Record;
use crate::files::sheet::columns::Chosen;
use crate::files::tables::Notes;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of, ReworkAt};
use crate::files::tables::words::{Idea, Wording};
use crate::line::text::excerpt;
use crate::line::{EXIT, Key, as_percent};

/// What a cell says where a station mends its own parts.
const ITSELF: [&str; 4] = ["self", "same", "itself", "here"];

/// The share of a station's good parts that fail, and where they go.
struct Rework {
    share: f64,
    station: String,
}

fn take_rework(
    record: &mut Record,
    names: &[String],
    columns: Chosen,
    notes: &mut Notes,
) -> Asked<Option<Rework>> {
    let mut given = record.values.remove(&Meaning::Rework);
    let station = record.texts.remove(&ReworkAt);
    let is_other = |text: &String| !names.contains(text);

    if station
        .as_ref()
        .is_some_and(|text| is_other(text) && Wording::of(text).is_only(&[Idea::Scrap]))
    {
        let scrap = given.filter(|_| !record.values.contains_key(&Of(Key::Scrap)));
        record
            .values
            .extend(scrap.map(|share| (Of(Key::Scrap), share)));
        return Ok(None);
    }
    if station.is_some() && !columns.has(Meaning::Rework) {
        given = record.values.remove(&Of(Key::Scrap));
        notes.add("where a row says where its rejects go, they are reworked and not scrapped");
    }

    let share = given.map(|share| share.share()).transpose();
    let share = share.map_err(|reason| record.ask(columns.get(Meaning::Rework), reason))?;
    match (share, station) {
        (Some(0.0), _) | (None, None) => Ok(None),
        (Some(share), Some(station)) if (0.0..1.0).contains(&share) => {
            let is_itself = is_other(&station) && ITSELF.contains(&station.to_lowercase().as_str());
            let station = if is_itself {
                record.name.clone()
            } else {
                station
            };
            Ok(Some(Rework { share, station }))
        }
        (Some(_), Some(_)) => Err(record.ask(
            columns.get(Meaning::Rework),
            "the share that is reworked must be from 0 to below 100%; correct it",
        )),
        (Some(_), None) => Err(record.ask(
            columns.get(ReworkAt),
            "where are its parts reworked? Name that station, which may be this one",
        )),
        (None, Some(_)) => Err(record.ask(
            columns.get(ReworkAt),
            "what share of its parts goes there? Give it under `Rework %`",
        )),
    }
}

/// `routes` are those of the parts that pass.
pub fn add_to_routes(
    stations: &mut [Record],
    routes: &mut [Option<Value>],
    columns: Chosen,
    notes: &mut Notes,
) -> Asked<()> {
    if !columns.has(ReworkAt) {
        return Ok(());
    }
    let names: Vec<String> = stations.iter().map(|record| record.name.clone()).collect();
    let reworks = stations
        .iter_mut()
        .map(|record| take_rework(record, &names, columns, notes))
        .collect::<Asked<Vec<_>>>()?;

    // A station further down than its sender only mends, and good parts go past it.
    let sender_to = |mender: usize| {
        (0..mender).find(|&at| {
            reworks[at]
                .as_ref()
                .is_some_and(|rework| rework.station == names[mender])
        })
    };
    let senders: Vec<Option<usize>> = (0..names.len()).map(sender_to).collect();
    let onward = |from: usize| {
        let next = (from + 1..names.len()).find(|&at| senders[at].is_none());
        next.map_or(EXIT, |next| &names[next])
    };

    for (index, (record, route)) in stations.iter().zip(routes).enumerate() {
        let is_open = route.is_none() && record.fed().is_none();
        if let Some(sender) = senders[index].filter(|_| is_open) {
            notes.add(format!(
                "{}'s parts go back to {}; a `Next` column can say otherwise",
                excerpt(&record.name),
                excerpt(&names[sender])
            ));
            *route = Some(names[sender].as_str().into());
        } else if is_open && senders.get(index + 1).is_some_and(Option::is_some) {
            *route = Some(onward(index).into());
        }

        let Some(Rework { share, station }) = &reworks[index] else {
            continue;
        };
        let passed = route.as_ref().map_or(Some(onward(index)), Value::as_str);
        let Some(passed) = passed.filter(|passed| record.fed().is_none() && passed != station)
        else {
            let reason = "rework needs one other station for the parts that pass; write all the ways \
                          under `Next`, as in Pack 92%; Mend 8%, and empty this";
            return Err(record.ask(columns.get(ReworkAt), reason));
        };
        let ways = [(passed, 1.0 - share), (station, *share)];
        *route = Some(
            InlineTable::from_iter(ways.map(|(name, share)| (name, as_percent(share)))).into(),
        );
    }
    Ok(())
}
