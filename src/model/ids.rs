//! Positions that cannot be mistaken for each other.

/// Declares an id, which indexes any list that has an entry for each thing of its kind.
macro_rules! typed_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            #[inline(always)]
            pub const fn at(position: usize) -> Self {
                Self(position as u32)
            }

            #[inline(always)]
            pub const fn position(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline(always)]
            fn index(&self, id: $name) -> &T {
                &self[id.position()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.position()]
            }
        }
    };
}
pub(crate) use typed_id;

typed_id! {
    /// A station, by its place in the line file.
    StationId
}

typed_id! {
    /// Something of limited number that a step of work must hold, such as a crew.
ResourceId }

typed_id! {
/// A product, by its place in the line file.
ProductId }

typed_id! {
/// One set of hours, which any stations and crews may share.
ClockId }
