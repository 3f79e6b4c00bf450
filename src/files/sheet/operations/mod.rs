//! A sheet's products, hours and operators.
//!
//! `finding` takes their columns out of a table before the others are judged. The stations are then read
//! once for each product, and `products` makes one station of each such set, in the shares that `mix`
//! finds. `hours` and `operators` add the rest.

mod finding;
mod hours;
mod mix;
mod operators;
mod products;

pub use finding::Operations;
pub use hours::add as add_hours;
pub use mix::MixTab;
pub use operators::add as add_operators;
pub use products::read as of_products;
