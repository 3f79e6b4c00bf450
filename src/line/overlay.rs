//! A table's values once an option has set some of them.

use super::spec::{SIZES, SPREADS};
use super::{Key, SHAPING_KEYS, Time, Value, Values};

impl Key {
    /// The keys beside its rivals that cannot stand with it.
    fn displaces(self) -> &'static [Self] {
        match self {
            Self::Samples | Self::Triangular => &SHAPING_KEYS,
            Self::RepairSamples => &[Self::Mttr, Self::RepairScv],
            Self::Every => &[Self::Mtbf, Self::MtbfScv],
            Self::On => &[Self::Mtbf, Self::Every, Self::MtbfScv],
            _ => &[],
        }
    }

    /// Whether one table cannot have both.
    pub(super) fn collides_with(self, other: Self) -> bool {
        self == other
            || self.spec().rivals.contains(&other)
            || self.displaces().contains(&other)
            || other.displaces().contains(&self)
    }
}

impl Values {
    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.keys().copied()
    }

    /// Puts a mean and an scv in the place of a list of times, under these keys.
    fn summarise(&mut self, list: Key, time: Option<&Time>, mean: Key, scv: Key) {
        if let Some(time) = time.filter(|_| self.0.remove(&list).is_some()) {
            self.0.insert(mean, Value::Number(time.mean()));
            self.0.insert(scv, Value::Number(time.scv()));
        }
    }

    /// A new mean for measured times keeps their variability, and a new spread their mean.
    pub fn overlaid(&self, set: &Self) -> Self {
        let mut all = self.clone();
        let sets = |keys: &[Key]| set.one_of(keys).is_some();
        if sets(SIZES) || sets(SPREADS) || set.has(Key::Distribution) {
            let time = Time::from_values(self, &mut Vec::new()).ok();
            for list in [Key::Samples, Key::Triangular] {
                all.summarise(list, time.as_ref(), Key::Mean, Key::Scv);
            }
        }
        if sets(Key::RepairSamples.displaces()) {
            let time = Time::samples(self.times(Key::RepairSamples)).ok();
            all.summarise(Key::RepairSamples, time.as_ref(), Key::Mttr, Key::RepairScv);
        }
        all.0
            .retain(|&old, _| !set.keys().any(|new| new.collides_with(old)));
        all.0.extend(set.0.clone());
        all
    }
}
