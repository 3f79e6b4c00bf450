//! The order in which the panes list the stations.

use crate::figures::Performance;
use crate::line::{Key, Line, Named};
use crate::ordering::Order;
use crate::tui::fields::Field;

use crate::report::terms::Activity;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Column {
        field: Field,
        is_rising: bool,
    },
    /// The best's places less today's.
    PlacesGained,
    Share(Activity),
}

impl Sort {
    /// A column goes down, up, and back to the order of the line. Names start upward.
    pub fn next_by_column(now: Option<Self>, field: Field) -> Option<Self> {
        let first = field == Field::Key(Key::Name);
        let by = |is_rising| Some(Self::Column { field, is_rising });
        match now {
            _ if now == by(first) => by(!first),
            _ if now == by(!first) => None,
            _ => by(first),
        }
    }

    pub fn next_by_result(now: Option<Self>, line: &Line) -> Option<Self> {
        let mut all = [Self::PlacesGained]
            .into_iter()
            .chain(Activity::of(line).map(Self::Share));
        if now.is_some_and(Self::is_of_results) {
            all.find(|&sort| Some(sort) == now);
        }
        all.next()
    }

    pub fn is_of_results(self) -> bool {
        !matches!(self, Self::Column { .. })
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Column { field, is_rising } => format!(
                "by {}, {}",
                field.label(),
                if is_rising { "rising" } else { "falling" }
            ),
            Self::PlacesGained => "by places gained".into(),
            Self::Share(activity) => format!("by time {}", activity.name()),
        }
    }

    /// Stations with no such figure come last. `best` is of this line, if it is known.
    pub fn apply(self, order: &mut [usize], line: &Line, best: Option<&Performance>) {
        let figure = |index: usize| {
            let station = &line.stations[index];
            let result = best.and_then(|best| best.stations.get(index));
            match self {
                Self::Column { field, is_rising } => station
                    .number(field.key()?)
                    .map(|number| if is_rising { number } else { -number }),
                Self::PlacesGained => {
                    Some(f64::from(station.input.places) - f64::from(result?.buffer))
                }
                Self::Share(activity) => Some(-activity.share(result?)),
            }
        };
        if let Self::Column {
            field: Field::Key(Key::Name),
            is_rising,
        } = self
        {
            order.sort_by_cached_key(|&index| line.stations[index].name.to_lowercase());
            if !is_rising {
                order.reverse();
            }
        } else {
            let key = |index| figure(index).unwrap_or(f64::INFINITY) + 0.0;
            order.order_by(|&a, &b| key(a).total_cmp(&key(b)));
        }
    }
}
