//! Places for each buffer of a line.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use serde::Serialize;

/// One buffer of a line. It is no station's index: [`Line`](super::Line) says where a buffer
/// stands. Ids sort in the order that an allocation lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BufferId(pub(super) usize);

impl BufferId {
    /// How many buffers an allocation lists before this one.
    pub fn position(self) -> usize {
        self.0
    }
}

/// A value for each buffer of a line.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct PerBuffer<T>(Vec<T>);

/// What a search chooses. While it is being built, it covers only the leading buffers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(transparent)]
pub struct Allocation {
    pub places: PerBuffer<u32>,
    /// On a line that has pallets or CONWIP.
    #[serde(skip)]
    pub cards: Option<u32>,
}

impl Deref for Allocation {
    type Target = PerBuffer<u32>;

    fn deref(&self) -> &Self::Target {
        &self.places
    }
}

impl DerefMut for Allocation {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.places
    }
}

impl FromIterator<u32> for Allocation {
    fn from_iter<Places: IntoIterator<Item = u32>>(places: Places) -> Self {
        Self {
            places: places.into_iter().collect(),
            cards: None,
        }
    }
}

impl Allocation {
    pub fn with_cards(&self, count: u32) -> Self {
        Self {
            places: self.places.clone(),
            cards: Some(count),
        }
    }

    /// These leading buffers, followed by the rest of a whole allocation.
    pub fn completed_by(&self, whole: &Self) -> Self {
        let rest = whole.values().skip(self.len());
        Self {
            places: self.values().chain(rest).copied().collect(),
            cards: whole.cards,
        }
    }
}

impl<T> PerBuffer<T> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = BufferId> + use<T> {
        (0..self.len()).map(BufferId)
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub fn iter(&self) -> impl Iterator<Item = (BufferId, &T)> {
        self.ids().zip(&self.0)
    }

    pub fn map<U>(&self, mut each: impl FnMut(BufferId, &T) -> U) -> PerBuffer<U> {
        self.iter().map(|(id, value)| each(id, value)).collect()
    }

    /// The buffer that follows the first `count`, if there is one.
    pub fn id_after(&self, count: usize) -> Option<BufferId> {
        (count < self.len()).then_some(BufferId(count))
    }
}

impl PerBuffer<u32> {
    pub fn total_places(&self) -> u64 {
        self.values().map(|&places| u64::from(places)).sum()
    }

    /// The bare numbers, as scripts and the public types have them.
    pub fn listed(&self) -> &[u32] {
        &self.0
    }

    /// Covers one more buffer.
    pub fn push(&mut self, places: u32) {
        self.0.push(places);
    }

    /// Covers only the first `count` buffers.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    pub fn starts_with(&self, leading: &Self) -> bool {
        self.0.starts_with(&leading.0)
    }
}

impl<T> FromIterator<T> for PerBuffer<T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<BufferId> for PerBuffer<T> {
    type Output = T;

    fn index(&self, buffer: BufferId) -> &T {
        &self.0[buffer.0]
    }
}

impl<T> IndexMut<BufferId> for PerBuffer<T> {
    fn index_mut(&mut self, buffer: BufferId) -> &mut T {
        &mut self.0[buffer.0]
    }
}
