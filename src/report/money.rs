//! Sums of money, and what a change is worth, in words.

use super::document::Cell;
use super::numbers::figure;
use crate::figures::Appraisal;
use crate::line::Line;
use crate::line::text::{excerpt, grouped, plain, rounded};

/// No forecast of money deserves more.
const DIGITS: usize = 3;
/// From here on a sum is whole.
const LEAST_WHOLE: f64 = 10.0;
/// A larger sum has more digits than anyone would read.
const MOST_WRITTEN_OUT: f64 = 1e15;
const MONTHS: f64 = 12.0;
const DAYS: f64 = 365.0;
/// No plant plans further ahead.
const LONGEST_PAYBACK: f64 = 100.0;

pub fn currency(line: &Line) -> Option<&str> {
    line.accounts.as_ref()?.currency.as_deref()
}

fn in_currency(line: &Line, digits: &str) -> String {
    match currency(line).map(excerpt) {
        Some(name) if name.ends_with(char::is_alphabetic) => format!("{name} {digits}"),
        sign => sign.unwrap_or_default() + digits,
    }
}

/// A sum that is known exactly.
pub fn price(line: &Line, sum: u64) -> String {
    in_currency(line, &grouped(sum))
}

/// A forecast, to the digits that it deserves, and without its currency.
pub fn digits(sum: f64) -> String {
    let size = match rounded(sum.abs(), DIGITS) {
        size @ ..LEAST_WHOLE => plain(rounded(size, 2)),
        size @ ..MOST_WRITTEN_OUT => grouped(size.round() as u64),
        size => figure(size, DIGITS as i32),
    };
    if sum < 0.0 { format!("-{size}") } else { size }
}

pub fn cell(sum: f64) -> Cell {
    Cell::from(sum).shown_as(digits(sum))
}

pub fn forecast(line: &Line, sum: f64) -> String {
    format!(
        "{}{}",
        if sum < 0.0 { "-" } else { "" },
        in_currency(line, &digits(sum.abs()))
    )
}

/// A heading over sums.
pub fn heading(line: &Line, of: &str) -> String {
    currency(line).map_or(of.into(), |name| format!("{of}, {}", excerpt(name)))
}

pub fn years(count: f64) -> String {
    format!(
        "{} year{}",
        plain(count),
        if count == 1.0 { "" } else { "s" }
    )
}

/// How long a spend takes to come back.
pub fn payback(appraisal: Appraisal) -> String {
    match appraisal.payback_years {
        None => "never".into(),
        Some(0.0) => "at once".into(),
        Some(time) if time * DAYS <= 1.0 => "a day".into(),
        Some(time) if time * MONTHS < 2.0 => format!("{} days", (time * DAYS).ceil()),
        Some(time) if time < 2.0 => format!("{:.1} months", time * MONTHS),
        Some(time) if time < LONGEST_PAYBACK => format!("{time:.1} years"),
        Some(_) => format!("over {LONGEST_PAYBACK} years"),
    }
}

/// Whether the simulations leave it open that anything is gained.
pub fn is_in_doubt(appraisal: Appraisal) -> bool {
    appraisal.yearly_gain != 0.0 && appraisal.yearly_gain.abs() <= appraisal.yearly_gain_half_width
}

/// The gain with the simulations' interval, as in "EUR 112,000 +/-2,100 a year".
pub fn yearly_gain(line: &Line, appraisal: Appraisal) -> String {
    let noise = match appraisal.yearly_gain_half_width {
        0.0 => String::new(),
        noise => format!(" +/-{}", digits(rounded(noise, 2))),
    };
    format!("{}{noise} a year", forecast(line, appraisal.yearly_gain))
}

/// What a change costs and gives, as in "earns EUR 112,000 a year, and pays back in 4.5 months".
pub fn verdict(line: &Line, appraisal: Appraisal) -> String {
    let Appraisal {
        yearly_gain, spend, ..
    } = appraisal;
    let yearly = forecast(line, yearly_gain.abs());
    let gives = match yearly_gain {
        _ if is_in_doubt(appraisal) => "earns too little to tell".into(),
        0.0 => "earns nothing".into(),
        ..0.0 => format!("loses {yearly} a year"),
        _ => format!("earns {yearly} a year"),
    };
    match (spend, price(line, spend)) {
        (0, _) => format!("costs nothing, and {gives}"),
        (_, spend) if yearly_gain <= 0.0 || is_in_doubt(appraisal) => {
            format!("costs {spend}, and {gives}")
        }
        (_, spend) => format!(
            "costs {spend}, {gives}, and pays back in {}",
            payback(appraisal)
        ),
    }
}

/// What the sums take for granted. `None` without `[money]`.
pub fn assumptions(line: &Line) -> Option<String> {
    let (accounts, margin) = line.accounts.as_ref().zip(line.mean_margin())?;
    let average = if line.mix.products.iter().any(|it| it.margin.is_some()) {
        " on average"
    } else {
        ""
    };
    let wip = match accounts.wip_cost {
        0.0 => String::new(),
        cost => format!(
            ", and a part in the line costs {} a year",
            in_currency(line, &plain(cost))
        ),
    };
    let sold = if line.demand.is_some() {
        "Output above the quota earns nothing, and a good period makes up for a short one"
    } else {
        "All that is made is sold"
    };
    Some(format!(
        "A good part earns {}{average}, the line works {} h a year{wip}. {sold}.",
        in_currency(line, &plain(rounded(margin, 2 * DIGITS))),
        grouped(accounts.hours.round() as u64)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_paybacks_have_the_digits_that_they_deserve() {
        let sums = [0.0, 0.5, -12.345, 999.6, 112_345.0, -2_345_678.0].map(digits);
        assert_eq!(sums, ["0", "0.5", "-12", "1,000", "112,000", "-2,350,000"]);
        let after = |payback_years| {
            payback(Appraisal {
                yearly_gain: 1.0,
                yearly_gain_half_width: 0.0,
                spend: 1,
                payback_years,
                profit: 0.0,
                years: 3.0,
            })
        };
        let times = [
            None,
            Some(0.0),
            Some(0.02),
            Some(0.375),
            Some(2.5),
            Some(1e9),
        ]
        .map(after);
        assert_eq!(
            times,
            [
                "never",
                "at once",
                "8 days",
                "4.5 months",
                "2.5 years",
                "over 100 years"
            ]
        );
    }
}
