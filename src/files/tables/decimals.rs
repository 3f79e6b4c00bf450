//! Whether a table's commas are decimal marks.

use super::cells::{Cell, Kind};
use super::question::Question;
use crate::line::quantity::{Decimal, could_be_grouped, split_number};

/// Cells that are enough to show the decimal mark.
const SAMPLED_CELLS: usize = 50_000;

/// The decimal mark, where the values that can only be read one way agree on it.
pub fn shown_by<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Decimal {
    let texts = cells
        .filter(|cell| cell.kind == Kind::Text)
        .take(SAMPLED_CELLS);
    let numbers: Vec<&str> = texts.map(|cell| split_number(cell.text).0).collect();
    let shows = |mark: char| {
        numbers.iter().any(|digits| {
            digits.matches(mark).count() == 1
                && digits
                    .rsplit_once(mark)
                    .is_some_and(|(_, end)| end.parse::<u64>().is_ok())
                && !could_be_grouped(digits, |c| c == mark)
        })
    };
    match (shows('.'), shows(',')) {
        (true, false) => Decimal::Point,
        (false, true) => Decimal::Comma,
        _ => Decimal::Unknown,
    }
}

/// Whether a number's one mark could part thousands as well as decimals, as in `1,250`.
pub fn is_in_doubt(digits: &str, mark: char) -> bool {
    digits.matches([',', '.']).count() == 1 && could_be_grouped(digits, |c| c == mark)
}

/// Offers both readings of a number that is in doubt.
pub fn offer_marks(ask: Question, digits: &str) -> Question {
    let [small, large] = if digits.contains(',') {
        ["comma", "point"]
    } else {
        ["point", "comma"]
    };
    let with_point = digits.replace(',', ".");
    let fraction = with_point.trim_end_matches('0').trim_end_matches('.');
    let thousands = digits.replace([',', '.'], "");
    ask.offer(format!("--decimal {small}"), &format!("for {fraction}"))
        .offer(format!("--decimal {large}"), &format!("for {thousands}"))
}
