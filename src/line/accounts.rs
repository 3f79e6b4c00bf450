//! What a line's output earns, and what its parts cost to hold.

/// The `[money]` table. Sums are in the units of the budget.
#[derive(Clone, Debug, PartialEq)]
pub struct Accounts {
    pub currency: Option<String>,
    /// For a good part of any product that has none of its own.
    pub margin: Option<f64>,
    /// A year, for each part in the line.
    pub wip_cost: f64,
    /// The line's hours in a year.
    pub hours: f64,
    /// Over which spending must pay.
    pub years: f64,
}
