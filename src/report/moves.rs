//! The places that come and go between two allocations.

use std::cmp::Reverse;

use super::{Comparison, numbers, purchase};
use crate::line::text::{counted, excerpt, grouped};
use crate::line::{Allocation, Line};
use crate::ordering::Order;

/// Buffers that a list names.
const MOST_NAMED: usize = 3;

struct Shift {
    buffer: String,
    places: u64,
}

/// Each list has its largest first.
pub struct Moves {
    gained: Vec<Shift>,
    lost: Vec<Shift>,
}

fn total(shifts: &[Shift]) -> u64 {
    shifts.iter().map(|shift| shift.places).sum()
}

/// Where they all are, if that can be said briefly.
fn named(shifts: &[Shift]) -> String {
    let names = Vec::from_iter(shifts.iter().map(|shift| shift.buffer.as_str()));
    match &names[..] {
        [only] => (*only).into(),
        [others @ .., last] if names.len() <= MOST_NAMED => {
            format!("{} and {last}", others.join(", "))
        }
        _ => format!("{} buffers", grouped(names.len() as u64)),
    }
}

impl Moves {
    /// A buffer that `from` does not reach counts as empty.
    pub fn between(line: &Line, from: &Allocation, to: &Allocation) -> Self {
        let mut moves = Self {
            gained: Vec::new(),
            lost: Vec::new(),
        };
        for (buffer, &then) in to.iter().filter(|(buffer, _)| line.has_buffer(*buffer)) {
            let now = from.listed().get(buffer.position()).copied().unwrap_or(0);
            let list = if then > now {
                &mut moves.gained
            } else {
                &mut moves.lost
            };
            list.extend((then != now).then(|| Shift {
                buffer: excerpt(
                    &line.stations[line.layout.feeder(buffer).unwrap_or(buffer.position())].name,
                ) + line.layout.feeder(buffer).map_or("", |_| " feed"),
                places: then.abs_diff(now).into(),
            }));
        }
        moves.gained.order_by_key(|shift| Reverse(shift.places));
        moves.lost.order_by_key(|shift| Reverse(shift.places));
        moves
    }

    pub fn is_empty(&self) -> bool {
        self.gained.is_empty() && self.lost.is_empty()
    }

    /// What to do, such as "move 5 places from Saw to Mill". Empty where there is nothing.
    pub fn as_order(&self, with_names: bool) -> String {
        let with_names = with_names
            && [&self.gained, &self.lost]
                .iter()
                .any(|list| list.len() <= MOST_NAMED);
        let at = |word: &str, shifts| {
            if with_names {
                format!(" {word} {}", named(shifts))
            } else {
                String::new()
            }
        };
        let (gained, lost) = (total(&self.gained), total(&self.lost));
        let moved = counted(gained.min(lost), "place");
        let (from, to) = (at("from", &self.lost), at("to", &self.gained));
        match (gained, lost) {
            (0, 0) => String::new(),
            (_, 0) => format!("add {}{}", counted(gained, "place"), at("at", &self.gained)),
            (0, _) => format!("remove {}{from}", counted(lost, "place")),
            _ if gained > lost => format!(
                "move {moved}{from} and add {}{}",
                grouped(gained - lost),
                at("more, at", &self.gained)
            ),
            _ if gained < lost => format!(
                "move {moved}{to} and remove {}{}",
                grouped(lost - gained),
                at("more, from", &self.lost)
            ),
            _ => format!("move {moved}{from}{to}"),
        }
    }

    /// Such as "Mill +2, Saw -2".
    pub fn as_list(&self) -> String {
        let signed = |sign: char, shifts: &[Shift]| {
            let each = shifts.iter().take(MOST_NAMED);
            Vec::from_iter(each.map(|shift| format!("{} {sign}{}", shift.buffer, shift.places)))
        };
        let mut items = [signed('+', &self.gained), signed('-', &self.lost)].concat();
        let more = self.gained.len() + self.lost.len() - items.len();
        items.extend((more > 0).then(|| format!("and {more} more")));
        items.join(", ")
    }
}

/// What to buy and move. `None` where the line is to stay as it is.
pub fn order(comparison: Comparison, with_names: bool) -> Option<String> {
    let Comparison { line, after, .. } = comparison;
    let count = line.bought.iter().count();
    let bought = line.offers_upgrades().then(|| match count {
        0 => "buy no option".into(),
        _ if with_names => format!("buy {}", purchase::named_or(line, line.bought, "")),
        _ => format!("buy {}", counted(count as u64, "option")),
    });
    let moves = Moves::between(line, &line.today(), &after.allocation);
    let moved = (!moves.is_empty()).then(|| moves.as_order(with_names));
    let cards = comparison.cards().filter(|(today, best)| today != best);
    let cards =
        cards.map(|(today, best)| format!("run {best} {}, not {today}", numbers::cards(line)));
    let all = Vec::from_iter([bought, moved, cards].into_iter().flatten());
    (!all.is_empty()).then(|| all.join("; "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::Station;

    #[test]
    fn an_order_accounts_for_every_place() {
        let stations = ["A", "B", "C", "D"].map(|name| Station::new(name, 1.0, 1.0).unwrap());
        let line = Line::new(stations.into()).unwrap();
        let today = Allocation::from_iter([0, 4, 1, 1]);
        for (best, wanted) in [
            ([0, 4, 1, 1], ""),
            ([0, 1, 2, 3], "move 3 places from B to D and C"),
            ([0, 4, 2, 1], "add 1 place at C"),
            ([0, 2, 1, 1], "remove 2 places from B"),
            ([0, 3, 4, 1], "move 1 place from B and add 2 more, at C"),
            ([0, 0, 2, 1], "move 1 place to C and remove 3 more, from B"),
        ] {
            let moves = Moves::between(&line, &today, &Allocation::from_iter(best));
            assert_eq!(moves.as_order(true), wanted);
        }
    }
}
