//! How many allocations there are, which may be too many to count.

/// Counting stops here, short of overflow.
pub const COUNTLESS: f64 = 1e300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Exactly(f64),
    AtLeast(f64),
}

impl Count {
    pub fn value(self) -> f64 {
        let (Self::Exactly(count) | Self::AtLeast(count)) = self;
        count
    }

    pub fn is_countless(self) -> bool {
        self.value() >= COUNTLESS
    }
}
