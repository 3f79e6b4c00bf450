//! Fixed times that add up without rounding, so that which of two events at one instant comes first
//! never depends on the unit of time.

use std::borrow::Cow;
use std::sync::Arc;

use super::compiled::Model;
use crate::line::Time;

/// The bits of the common tick that are kept. The clock is then exact for 2^29 ticks, and no time
/// moves by more than a ten-millionth.
const TICK_BITS: u32 = 24;
/// Times whose common tick is a smaller share of the shortest than this seldom tie.
const LEAST_TICK: f64 = 1e-4;
/// The share of a tick by which a time may miss a whole number of them.
const ROUNDING: f64 = 1e-6;

fn change_fixed_times(model: &mut Model, change: &mut dyn FnMut(f64) -> f64) {
    let mut times: Vec<&mut Time> = model.arrivals.iter_mut().collect();
    for station in &mut model.stations {
        // A cycle that stands for several products is never drawn.
        times.extend(
            station
                .operation_of
                .is_empty()
                .then_some(&mut station.cycle),
        );
        times.extend(
            station
                .operations
                .iter_mut()
                .filter_map(|it| it.cycle.as_mut()),
        );
        let repairs = station
            .stops
            .iter_mut()
            .filter(|stop| stop.changeovers.is_none());
        times.extend(repairs.map(|stop| &mut stop.repair));
    }
    for time in times.into_iter().filter(|time| time.scv() == 0.0) {
        if let Ok(changed) = Time::phase(change(time.mean()), 0.0) {
            *time = changed;
        }
    }
    model.clocks = model
        .clocks
        .iter()
        .map(|clock| clock.changed(change))
        .collect();
    let mut set = |time: &mut f64| {
        if *time > 0.0 {
            *time = change(*time)
        }
    };
    for id in model.buffers.ids() {
        let buffer = &mut model.buffers[id].written;
        [&mut buffer.travel, &mut buffer.travel_per_place]
            .into_iter()
            .for_each(&mut set);
    }
    model.crews.iter_mut().for_each(|crew| set(&mut crew.walk));
    model
        .meter
        .period
        .iter_mut()
        .for_each(|period| set(&mut period.time));
    for station in &mut model.stations {
        station
            .operations
            .iter_mut()
            .flat_map(|it| [&mut it.load, &mut it.unload])
            .for_each(&mut set);
        let fixed = station
            .stops
            .iter_mut()
            .filter(|stop| stop.repair.scv() == 0.0);
        for lengths in fixed.filter_map(|stop| stop.changeovers.as_mut()) {
            set(&mut lengths.usual);
            Arc::make_mut(&mut lengths.by_pair)
                .values_mut()
                .for_each(&mut set);
        }
    }
}

/// The longest time of which each of these is a whole number.
fn common_tick(times: &[f64]) -> Option<f64> {
    let shortest = times.iter().copied().reduce(f64::min)?;
    let mut tick = shortest;
    for &time in times {
        let mut rest = time;
        loop {
            rest = (rest - tick * (rest / tick).round()).abs();
            if rest < LEAST_TICK * shortest / 2.0 {
                break;
            }
            std::mem::swap(&mut tick, &mut rest);
        }
        tick = shortest / (shortest / tick).round();
    }
    let is_whole = |time: &f64| (time / tick - (time / tick).round()).abs() < ROUNDING;
    times.iter().all(is_whole).then_some(tick)
}

/// The order of a series' events changes none of its figures, so it is left as it is.
pub fn with_exact_ties(model: &Model) -> Cow<'_, Model> {
    if model.is_series {
        return Cow::Borrowed(model);
    }
    let mut model = model.clone();
    let mut times = Vec::new();
    change_fixed_times(&mut model, &mut |time| {
        times.push(time);
        time
    });

    if let Some(tick) = common_tick(&times) {
        // It is rounded up, so that no figure passes the ceiling.
        let dropped = 1 << (f64::MANTISSA_DIGITS - TICK_BITS);
        let exact = f64::from_bits(tick.to_bits().next_multiple_of(dropped));
        change_fixed_times(&mut model, &mut |time| (time / tick).round() * exact);
        model.periods = model.periods.map(|it| it.stretched(exact / tick).into());
    }
    Cow::Owned(model)
}

#[cfg(test)]
mod tests {
    use super::common_tick;

    #[test]
    fn the_tick_is_the_greatest_common_divisor() {
        for (times, wanted) in [
            (&[6.0, 12.0, 54.0][..], Some(6.0)),
            (&[0.1, 0.25, 30.0], Some(0.05)),
            (&[47.3 / 60.0, 50.0 / 60.0], Some(0.1 / 60.0)),
            (&[1.0, std::f64::consts::PI], None),
            (&[], None),
        ] {
            let rounded = |tick: Option<f64>| tick.map(|tick| (tick * 1e12).round());
            assert_eq!(rounded(common_tick(times)), rounded(wanted), "{times:?}");
        }
    }
}
