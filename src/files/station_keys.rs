//! The keys of a `[[station]]`, and those that `[arrivals]` shares with it.

use super::fields::{Fields, Read};
use crate::line::quantity::{Quantity, Scale};
use crate::line::{Bounds, Breakdowns, Family, Invalid, Station, Time, limits};

pub const TIME_KEYS: [&str; 9] = [
    "mean",
    "rate",
    "scv",
    "cv",
    "sd",
    "distribution",
    "skewness",
    "samples",
    "triangular",
];
pub const STATION_KEYS: [&str; 11] = [
    "name",
    "buffer",
    "machines",
    "mtbf",
    "availability",
    "mttr",
    "repair_scv",
    "scrap",
    "min_buffer",
    "max_buffer",
    "slot_size",
];
/// The ways to give a time's size, and its spread. A table holds one of each at most.
pub const SIZE_KEYS: [&str; 4] = ["mean", "rate", "samples", "triangular"];
pub const SPREAD_KEYS: [&str; 3] = ["scv", "cv", "sd"];

pub fn read_time(fields: &Fields, scale: Scale, notes: &mut Vec<String>) -> Read<Time> {
    let missing = || {
        fields.fault(
            "mean",
            "no time is given; add `mean` or `rate`, or measured `samples`",
        )
    };
    let size_key = fields.one_of(&SIZE_KEYS)?.ok_or_else(missing)?;
    if matches!(size_key, "samples" | "triangular") {
        return read_listed_time(fields, size_key, scale);
    }
    let read_mean = |size| {
        if size_key == "rate" {
            scale.rate(size).map(f64::recip)
        } else {
            scale.time(size)
        }
    };
    let mean = fields.number(size_key, read_mean)?.ok_or_else(missing)?;
    Time::phase(mean, 0.0).map_err(|invalid| fields.fault(size_key, invalid.reason))?;

    let unstated = || {
        let remedy =
            "add `scv` (0 for a fixed time, about 0.1 for manual work, 1 for random), `cv` or `sd`";
        fields.fault(
            "scv",
            format!("no variability is given, and it decides the answer; {remedy}"),
        )
    };
    let spread_key = fields.one_of(&SPREAD_KEYS)?.ok_or_else(unstated)?;
    let read_scv = |spread: Quantity| {
        let size = match spread_key {
            "scv" => return spread.bare(),
            "cv" => spread.ratio()?,
            _ => scale.time(spread)? / mean,
        };
        if size < 0.0 {
            Err("a spread cannot be negative; use 0 for a fixed time".into())
        } else {
            Ok(size * size)
        }
    };
    let scv = fields.number(spread_key, read_scv)?.ok_or_else(unstated)?;
    let family = fields.word("distribution")?.unwrap_or(Family::Phase);
    let time = Time::new(family, mean, scv).map_err(|Invalid { key, reason }| {
        fields.fault(if key == "scv" { spread_key } else { key }, reason)
    })?;

    let Some(skewness) = fields.number("skewness", Quantity::bare)? else {
        return Ok(time);
    };
    if family != Family::Phase {
        return Err(fields.fault(
            "skewness",
            "only the phase distribution takes a skewness; remove one of the two",
        ));
    }
    if skewness.abs() > 1e4 {
        return Err(fields.fault(
            "skewness",
            "this skewness is out of range; use one up to 10,000",
        ));
    }
    Ok(time.skewed(skewness).unwrap_or_else(|| {
        let place = &fields.place;
        notes.push(format!(
            "{place}: no Coxian has this scv and a skewness of {skewness}; the two-moment fit is used"
        ));
        time
    }))
}

fn read_listed_time(fields: &Fields, key: &'static str, scale: Scale) -> Read<Time> {
    if let Some(extra) = SPREAD_KEYS
        .iter()
        .chain(&["distribution", "skewness"])
        .find(|extra| fields.has(extra))
    {
        return Err(fields.fault(
            extra,
            format!("`{key}` already fixes the spread and shape; remove `{extra}`"),
        ));
    }
    let read = |time| match scale.time(time)? {
        time if time <= 0.0 && key == "samples" => {
            Err(format!("a time of {time} is not possible; remove it"))
        }
        time => Ok(time),
    };
    let times = fields.list(key, read)?;
    let time = match times[..] {
        _ if key == "samples" => Time::samples(times),
        [low, mode, high] => Time::triangular(low, mode, high),
        _ => Err(Invalid::new(
            key,
            "three times are wanted; give the least, the most likely and the greatest",
        )),
    };
    time.map_err(|invalid| fields.invalid(invalid))
}

pub fn read_station(
    fields: &Fields,
    name: &str,
    scale: Scale,
    notes: &mut Vec<String>,
) -> Read<Station> {
    let mut station = Station::from_cycle(name, read_time(fields, scale, notes)?);
    let places = |key| {
        fields.number(key, |places| {
            places
                .count()
                .and_then(|n| limits::BUFFER.check(n).map(|()| n as u32))
        })
    };
    station.input.places = places("buffer")?.unwrap_or(0);
    let machines = fields.number("machines", Quantity::count)?.unwrap_or(1);
    station
        .set_machines(machines)
        .map_err(|invalid| fields.invalid(invalid))?;
    let scrap = fields.number("scrap", Quantity::share)?.unwrap_or(0.0);
    station
        .set_scrap(scrap)
        .map_err(|invalid| fields.invalid(invalid))?;
    station.breakdowns = read_breakdowns(fields, scale)?;

    let slot_size = fields.number("slot_size", |size| match size.count()? {
        0 => Err("a place cannot be free; use 1 or more, or equal bounds to pin the buffer".into()),
        size => limits::BUDGET.check(size).map(|()| size as u32),
    })?;
    let min = places("min_buffer")?.unwrap_or(0);
    let max = places("max_buffer")?.unwrap_or(Bounds::FREE.max);
    if min > max {
        return Err(fields.fault(
            "min_buffer",
            format!("{min} is above max_buffer, {max}; lower it or raise that"),
        ));
    }
    station.input.bounds = Bounds {
        min,
        max,
        slot_size: slot_size.unwrap_or(1),
    };
    Ok(station)
}

fn read_breakdowns(fields: &Fields, scale: Scale) -> Read<Option<Breakdowns>> {
    let uptime_key = fields.one_of(&["mtbf", "availability"])?;
    let availability = fields.number("availability", |share| match share.share()? {
        0.0 => Err("a machine that is never up makes nothing; use a share above 0".into()),
        share => Ok(share),
    })?;
    let mtbf = fields.number("mtbf", |mtbf| scale.time(mtbf))?;
    let mttr = fields.number("mttr", |mttr| scale.time(mttr))?;
    let repair_scv = fields.number("repair_scv", Quantity::bare)?;
    let (key, mttr) = match (uptime_key, mttr) {
        _ if availability == Some(1.0) && mttr.is_none_or(|mttr| mttr >= 0.0) => return Ok(None),
        (Some(key), Some(mttr)) => (key, mttr),
        (Some(_), None) => {
            return Err(fields.fault("mttr", "breakdowns need a repair time; add `mttr`"));
        }
        (None, None) if repair_scv.is_none() => return Ok(None),
        (None, _) => {
            return Err(fields.fault(
                "mtbf",
                "repairs need a time between failures; add `mtbf` or `availability`",
            ));
        }
    };
    let mtbf = mtbf
        .or(availability.map(|up| mttr * up / (1.0 - up)))
        .unwrap_or_default();
    let breakdowns = Breakdowns::new(mtbf, mttr, repair_scv.unwrap_or(1.0));
    breakdowns.map(Some).map_err(|fault| {
        fields.fault(
            if fault.key == "mtbf" { key } else { fault.key },
            fault.reason,
        )
    })
}
