//! A workbook's tabs of priced options. `finding` picks the tabs, `headings` and `tab` read their rows, and
//! `changes` turns each row into the keys that its option sets.

mod changes;
mod finding;
mod headings;
mod tab;

pub use finding::UpgradeTabs;
