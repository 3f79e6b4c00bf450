//! Products, hours and CONWIP that cannot run, refused with the place and the remedy.

use super::text::excerpt;
use super::{BufferId, CardKind, Flaw, Key, Line, Section, Station, Supply, limits};

/// For a line whose stations do not have their duties yet.
pub fn check(line: &Line) -> Result<(), Flaw> {
    let is_main = line.layout.makes_output();
    hours(line)?;
    for (index, &is_main) in is_main.iter().enumerate() {
        products_at(line, index, is_main)?;
    }
    one_start(line, &is_main)?;
    conwip(line, &is_main)
}

fn hours(line: &Line) -> Result<(), Flaw> {
    for (section, timetable) in line.timetables() {
        let Some(key) = timetable.given_key() else {
            continue;
        };
        if line.unit.is_none() {
            let reason = "hours need to know the unit of the line's times; add time_unit = \"s\", \"min\" or \"h\" at the top of the file";
            return Err(Flaw::new(section, key, reason));
        }
        if line.hours_of(timetable).seconds() == 0.0 {
            let reason = "the breaks take up every shift, so there is no time to work in; shorten the breaks, or lengthen the shifts";
            return Err(Flaw::new(section, Key::Breaks, reason));
        }
    }
    Ok(())
}

/// Where a station first speaks of products.
fn mention(index: usize, station: &Station) -> Option<(Section, Option<Key>)> {
    let recipe = station.recipes.first().map(|it| {
        (
            Section::Recipe {
                station: index,
                product: it.product,
            },
            None,
        )
    });
    let short =
        (station.changeover > 0.0).then_some((Section::Station(index), Some(Key::Changeover)));
    let stop = station
        .stops
        .iter()
        .position(|stop| stop.changeovers.is_some());
    recipe.or(short).or(stop.map(|stop| {
        (
            Section::Stop {
                station: index,
                stop,
            },
            Some(Key::On),
        )
    }))
}

fn products_at(line: &Line, index: usize, is_main: bool) -> Result<(), Flaw> {
    let station = &line.stations[index];
    if let Some((section, key)) =
        mention(index, station).filter(|_| line.mix.is_empty() || !is_main)
    {
        let reason = match line.mix.is_empty() {
            true => {
                "the line has no products to change between; add a [[product]] for each, or remove this"
            }
            false => {
                "this station is in a feeder, whose parts have no product; remove this, or give the station its average time"
            }
        };
        return Err(Flaw::new(section, key, reason));
    }
    for (stop, own) in station.stops.iter().enumerate() {
        let flaw = |reason| {
            Flaw::new(
                Section::Stop {
                    station: index,
                    stop,
                },
                Key::Between,
                reason,
            )
        };
        for pair in own.changeovers.iter().flat_map(|it| it.between.iter()) {
            let [from, to] = [&pair.from, &pair.to].map(|name| line.mix.position(name));
            if from.map_err(flaw)? == to.map_err(flaw)? && pair.time > 0.0 {
                return Err(flaw(format!(
                    "from `{0}` to `{0}` is no change, so it takes no stop; remove that pair, or give it 0",
                    excerpt(&pair.from)
                )));
            }
        }
    }
    let Some(skipping) = station.recipes.iter().find(|recipe| recipe.skips) else {
        return Ok(());
    };
    let mut feeds = line.layout.feed_buffers().zip(&line.layout.feeders);
    match feeds.find(|(id, _)| line.station_after(*id) == index) {
        Some((_, &feeder)) => {
            let reason = format!(
                "{} feeds this station, and a skip would use up its parts; send the product round with a `next` at the station before",
                line.describe(feeder)
            );
            Err(Flaw::new(
                Section::Recipe {
                    station: index,
                    product: skipping.product,
                },
                Key::Skip,
                reason,
            ))
        }
        None => Ok(()),
    }
}

/// Only the first station gives a part its product or its card.
fn one_start(line: &Line, is_main: &[bool]) -> Result<(), Flaw> {
    let what = match line.cards_of(CardKind::Conwip) {
        _ if !line.mix.is_empty() => "product",
        Some(_) => "CONWIP card",
        None => return Ok(()),
    };
    if !is_main[0] {
        let reason = format!(
            "a part gets its {what} at the first station, and this one is in a feeder; put the main line first in the file"
        );
        return Err(Flaw::new(Section::Station(0), None, reason));
    }
    let starts = |&index: &usize| {
        is_main[index] && line.layout.supply[line.buffer_before(index)].is_endless()
    };
    match (1..is_main.len()).find(starts) {
        Some(second) => {
            let reason = format!(
                "it is never starved, and the parts that it starts would have no {what}; make it a feeder with `feeds`, or lead a route to it from {}",
                line.describe(0)
            );
            Err(Flaw::new(Section::Station(second), None, reason))
        }
        None => Ok(()),
    }
}

fn conwip(line: &Line, is_main: &[bool]) -> Result<(), Flaw> {
    if line.cards_of(CardKind::Conwip).is_none() {
        return Ok(());
    }
    let (senders, first) = (line.layout.senders(), line.buffer_before(0));
    if let Some(&back) = senders[first]
        .first()
        .filter(|_| line.layout.supply[first] == Supply::Arrivals)
    {
        let reason = "with [conwip] and [arrivals], a part that comes back to the first station could wait for good behind one with no card; send it to a later station, or remove one of the two";
        return Err(Flaw::new(Section::Station(back), Key::Next, reason));
    }
    for (index, station) in line.stations.iter().enumerate() {
        let pack = [(Key::Takes, station.takes), (Key::Makes, station.makes)]
            .into_iter()
            .find(|it| it.1 > 1);
        if let Some((key, _)) = pack.filter(|_| is_main[index]) {
            let reason = format!(
                "`{}` above 1 is not possible under [conwip], where each part keeps its own card; use 1, or remove [conwip]",
                key.name()
            );
            return Err(Flaw::new(Section::Station(index), key, reason));
        }
        if !is_main[index]
            && senders[line.buffer_before(index)]
                .iter()
                .any(|&it| is_main[it])
        {
            let reason = "its parts hold CONWIP cards, which a feed would never give back; give the feeder a first station of its own";
            return Err(Flaw::new(Section::Station(index), None, reason));
        }
    }
    Ok(())
}

/// For a line whose stations have their duties.
pub fn check_work(line: &Line) -> Result<(), Flaw> {
    if !line.has_operations() {
        return Ok(());
    }
    let skips = |station: usize, product| {
        line.stations[station]
            .operation(Some(product))
            .cycle
            .is_none()
    };
    let is_unchecked = line.arrivals.is_none() && line.cards.is_none();
    let is_free = |is_followed: &dyn Fn(BufferId) -> bool| {
        let meets_no_work = |product| {
            let reached = line.layout.reached_by(product, |_, to| is_followed(to));
            (0..reached.len()).all(|station| !reached[station] || skips(station, product))
        };
        !line.mix.is_empty() && (0..line.mix.products.len()).all(meets_no_work)
    };
    if is_free(&|_| true) {
        let reason = "every product skips every station that it comes to, so parts would be made in no time; remove a `skip`";
        return Err(Flaw::new(Section::Station(0), None, reason));
    }
    if is_unchecked && is_free(&|to| !line.buffer(to).is_unlimited) {
        let reason = "every product skips every station before an unlimited buffer, so parts would be started in no time; remove a `skip`, or give the buffer a size";
        return Err(Flaw::new(Section::Station(0), None, reason));
    }
    for (index, station) in line.stations.iter().enumerate() {
        let longest = station
            .operations()
            .map(|(_, it)| it.running())
            .fold(0.0, f64::max);
        let stops: f64 = station
            .all_stops()
            .filter_map(|stop| Some(longest / stop.mtbf()?))
            .sum();
        (limits::STOPS_PER_CYCLE.check(stops as u64))
            .map_err(|reason| Flaw::new(Section::Station(index), Key::Mean, reason))?;
    }
    Ok(())
}
