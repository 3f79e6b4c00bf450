//! What results say, once, and the forms that they take: text, JSON, CSV, HTML and workbooks. The
//! app's panes draw on the same words.

pub mod changes;
mod charts;
mod comparison;
mod daily_target;
mod description;
pub mod diagram;
mod dossier;
pub mod doubts;
mod failures;
pub mod fit;
mod headline;
pub mod html;
pub mod inputs;
pub mod json;
pub mod layout;
pub mod layout_inputs;
pub mod levers;
mod markup;
pub mod moves;
pub mod numbers;
pub mod purchase;
mod recommendation;
pub mod scenarios;
pub mod stages;
mod table;
pub mod tables;
pub mod terms;
pub mod text;
pub mod workbook;

pub use comparison::{Change, Comparison, Limit, Measure, MeasureRow};
pub use daily_target::DailyTarget;
pub use description::{Description, Rank};
pub use dossier::{Dossier, WhatIf};
pub use failures::explain;
pub use headline::{Headline, Stance};
pub use recommendation::{Alternative, Recommendation};
pub use table::Mark;
