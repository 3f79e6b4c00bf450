//! A workbook's tabs of priced options.

mod changes;
mod finding;
mod headings;
mod tab;

pub use finding::UpgradeTabs;
