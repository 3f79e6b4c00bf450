//! Sets of stretches of time.

pub type Interval = std::ops::Range<f64>;

/// Stretches in order, none of which touch.
#[derive(Clone, Debug, Default)]
pub struct Spans {
    all: Vec<Interval>,
    /// The time in those before each.
    before: Vec<f64>,
}

impl FromIterator<Interval> for Spans {
    fn from_iter<All: IntoIterator<Item = Interval>>(all: All) -> Self {
        let mut all: Vec<Interval> = all
            .into_iter()
            .filter(|span| span.start < span.end)
            .collect();
        all.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
        all.dedup_by(|later, kept| {
            let touches = later.start <= kept.end;
            if touches {
                kept.end = kept.end.max(later.end);
            }
            touches
        });
        let before = all.iter().scan(0.0, |sum, span| {
            Some(std::mem::replace(sum, *sum + span.end - span.start))
        });
        Self {
            before: before.collect(),
            all,
        }
    }
}

impl Spans {
    pub fn iter(&self) -> impl Iterator<Item = Interval> + Clone {
        self.all.iter().cloned()
    }

    /// The time in the set up to a moment.
    pub fn position(&self, time: f64) -> f64 {
        let begun = self.all.partition_point(|span| span.start <= time);
        begun.checked_sub(1).map_or(0.0, |last| {
            let span = &self.all[last];
            self.before[last] + (time.min(span.end) - span.start)
        })
    }

    pub fn within(&self, interval: Interval) -> f64 {
        self.position(interval.end) - self.position(interval.start)
    }

    pub fn total(&self) -> f64 {
        self.position(f64::MAX)
    }

    pub fn holds(&self, time: f64) -> bool {
        let begun = self.all.partition_point(|span| span.start <= time);
        self.all[..begun].last().is_some_and(|span| time < span.end)
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut left = Vec::new();
        for span in self.iter() {
            let first = other.all.partition_point(|gap| gap.end <= span.start);
            let mut from = span.start;
            for gap in other.all[first..]
                .iter()
                .take_while(|gap| gap.start < span.end)
            {
                left.push(from..gap.start);
                from = gap.end;
            }
            left.push(from..span.end);
        }
        left.into_iter().collect()
    }

    pub fn shared_with(&self, other: &Self) -> Self {
        self.without(&self.without(other))
    }

    pub fn and(&self, other: &Self) -> Self {
        self.iter().chain(other.iter()).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Spans;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]
        #[test]
        fn spans_measure_as_sets_of_seconds_do(
            one in prop::collection::vec((0..40_u8, 0..9_u8), 0..8),
            other in prop::collection::vec((0..40_u8, 0..9_u8), 0..8),
            until in 0..50_u8,
        ) {
            let has = |set: &[(u8, u8)], second| set.iter().any(|&(from, length)| (from..from + length).contains(&second));
            let spans = |set: &[(u8, u8)]| -> Spans { set.iter().map(|&(from, length)| f64::from(from)..f64::from(from + length)).collect() };
            let left = spans(&one).without(&spans(&other));
            let is_left = |second: &u8| has(&one, *second) && !has(&other, *second);
            prop_assert_eq!(left.position(until.into()), (0..until).filter(is_left).count() as f64);
            prop_assert_eq!(left.holds(until.into()), is_left(&until));
        }
    }
}
