//! Lengths of time as PLCs, databases and programming languages write them.

use super::literal::Literal;
use crate::line::quantity::{Decimal, Quantity, unit_seconds};
use crate::line::{DAY, HOUR, MINUTE};

/// No longer text is a duration.
const MOST_BYTES: usize = 96;
/// The decimals of a count of milliseconds.
const MILLISECOND_DIGITS: usize = 3;

/// Takes the number that starts a text, and the word after it.
fn counted<'a>(text: &mut &'a str) -> Option<(f64, &'a str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.')?;
    let count = text[..end].parse().ok()?;
    let rest = text[end..].trim_start();
    let (unit, rest) = rest.split_at(
        rest.find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len()),
    );
    (!unit.is_empty()).then(|| {
        *text = rest;
        (count, unit)
    })
}

/// As in `P0DT1H5M30.5S`. Months and years have no fixed length, so there must be none of them.
fn iso(text: &str) -> Option<f64> {
    let text = text.strip_prefix('P')?.replace(',', ".");
    let (days, time) = text.split_once('T').unwrap_or((&text, ""));
    let mut seconds = None;
    for (mut rest, is_time) in [(days, false), (time, true)] {
        while !rest.is_empty() {
            let (count, unit) = counted(&mut rest)?;
            *seconds.get_or_insert(0.0) += count
                * match (unit, is_time) {
                    ("Y" | "M", false) if count == 0.0 => 0.0,
                    ("W", false) => 7.0 * DAY,
                    ("D", false) => DAY,
                    ("H", true) => HOUR,
                    ("M", true) => MINUTE,
                    ("S", true) => 1.0,
                    _ => return None,
                };
        }
    }
    seconds
}

/// Hours, minutes and perhaps seconds.
fn clock(text: &str) -> Option<f64> {
    let field = |text: &str| text.replace(',', ".").parse::<f64>().ok();
    let sixtieth = |text: &str| field(text).filter(|it| (0.0..60.0).contains(it));
    let mut fields = text.split(':');
    let hours = f64::from(fields.next()?.parse::<u32>().ok()?);
    let minutes = sixtieth(fields.next()?)?;
    let seconds = fields.next().map_or(Some(0.0), sixtieth)?;
    (fields.next().is_none()).then_some(HOUR * hours + MINUTE * minutes + seconds)
}

/// As in `1h30m`, `0 years 0 mons 14 mins` and `1 day, 2:03:04`.
fn in_units(mut rest: &str) -> Option<f64> {
    let mut seconds = None;
    while let Some((count, unit)) = counted(&mut rest) {
        *seconds.get_or_insert(0.0) += count
            * match unit.to_lowercase().trim_end_matches('s') {
                "year" | "mon" | "month" if count == 0.0 => 0.0,
                "u" | "µ" | "μ" | "microsecond" if unit.len() > 1 => 1e-6,
                "n" | "nanosecond" if unit.len() > 1 => 1e-9,
                _ => unit_seconds(unit)?,
            };
        rest = rest.trim_start_matches([' ', ',', '+']);
    }
    match rest {
        "" => seconds,
        _ => Some(seconds? + clock(rest)?),
    }
}

/// Days before a clock, with no word: `+01 02:03:04`, `1.02:03:04` and `1:02:03:04`.
fn in_fields(text: &str) -> Option<f64> {
    let text = text.strip_prefix("0-0 ").unwrap_or(text);
    let at = text.find([' ', '.', ':'])?;
    let (days, rest) = (&text[..at], text[at + 1..].trim_start());
    if text[at..].starts_with(':') {
        let (whole, last) = text
            .rsplit_once(':')
            .filter(|_| rest.matches(':').count() == 2)?;
        if last.len() == MILLISECOND_DIGITS {
            return Some(clock(whole)? + f64::from(last.parse::<u16>().ok()?) / 1e3);
        }
        // `00:14:42:50` may end in hundredths as well as start with days.
        if days.len() > 1 && !last.contains(['.', ',']) {
            return None;
        }
    }
    let within_day = clock(rest).filter(|&seconds| seconds < DAY)?;
    Some(DAY * f64::from(days.parse::<u32>().ok()?) + within_day)
}

/// `None` for a bare number or a plain clock, whose unit is the column's to give.
pub fn spelled_seconds(text: &str) -> Option<f64> {
    if text.len() > MOST_BYTES {
        return None;
    }
    let (text, is_wrapped) = match Literal::parse(text) {
        Some(Literal::Duration(value)) => (value, true),
        _ => (text.trim_start_matches(['@', ' ']), false),
    };
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let text = text.trim_start_matches(['-', '+']);
    let seconds = match text.contains('_') {
        true => in_units(&text.replace('_', "")),
        false => iso(text)
            .or_else(|| in_units(text))
            .or_else(|| in_fields(text)),
    };
    let seconds = seconds.or_else(|| is_wrapped.then(|| clock(text))?)?;
    seconds.is_finite().then_some(sign * seconds)
}

/// Whether a text that starts with a letter is a program's time. `T#3` and `P2D` may well be names.
pub fn is_spelled(text: &str) -> bool {
    match Literal::parse(text) {
        Some(Literal::Duration(_)) => spelled_seconds(text).is_some(),
        Some(Literal::PlcMoment(value) | Literal::Moment(value)) => value.contains([':', '-']),
        None => {
            (text.starts_with('@') || text.starts_with('P') && text.contains('T'))
                && spelled_seconds(text).is_some()
        }
    }
}

/// A quantity as a person types it, or a duration as a program does.
pub fn quantity(text: &str, decimal: Decimal) -> Result<Quantity, String> {
    let spelled = || spelled_seconds(text).map(Quantity::Seconds);
    // The `1.02` of `1.02:03:04` is a day and two hours, and no decimal.
    match text.contains(':').then(spelled).flatten() {
        Some(seconds) => Ok(seconds),
        None => Quantity::parse(text, decimal).or_else(|reason| spelled().ok_or(reason)),
    }
}

#[cfg(test)]
mod tests {
    use super::spelled_seconds;

    #[test]
    fn one_length_reads_alike_in_every_spelling() {
        for text in [
            "T#1d2h3m4s500ms",
            "TIME#1D_2H_3M_4S_500MS",
            "t#93_784.5s",
            "LT#26h3m4s499ms999us1000ns",
            "LTIME#1d2h3m4.5s",
            "S5T#26H3M4S500MS",
            "P1DT2H3M4.5S",
            "P0Y0M1DT2H3M4,500000000000S",
            "PT26.05125H",
            "1 day 02:03:04.5",
            "1 day, 2:03:04.500000",
            "1 days 02:03:04.500000000",
            "@ 1 day 2 hours 3 mins 4.5 secs",
            "0 years 0 mons 1 days 2 hours 3 mins 4.50 secs",
            "+0-0 +1 +2:03:04.5",
            "+000000001 02:03:04.500000000",
            "+01 02:03:04,500000",
            "INTERVAL '1 02:03:04.5' DAY TO SECOND",
            "1.02:03:04.5000000",
            "1:02:03:04.5000000",
            "26:03:04:500",
            "26h3m4.5s",
            "93784500000000 nanoseconds",
            "Timedelta('1 days 02:03:04.500000')",
        ] {
            let seconds = spelled_seconds(text).expect(text);
            assert!((seconds - 93_784.5).abs() < 1e-6, "{text}: {seconds}");
        }
    }

    #[test]
    fn what_has_no_sure_length_is_not_read() {
        for text in [
            "",
            "5",
            "P",
            "PT",
            "T#",
            "T#3",
            "P1M",
            "1 mon 2 days",
            "14:42",
            "0:14:42",
            "00:14:42:50",
            "1.75:00:00",
            "5 kg",
            "1,500 s",
            "Press",
            "INTERVAL '5' MINUTE",
            "INTERVAL '14:42' MINUTE TO SECOND",
        ] {
            assert_eq!(spelled_seconds(text), None, "{text}");
        }
        assert!(spelled_seconds("-1 days +23:59:00") < Some(0.0));
    }
}
