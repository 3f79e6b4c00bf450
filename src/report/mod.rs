//! What results say, once, and the forms that they take.
//!
//! The solvers' facts go in: a `Performance`, an `Answer`, a `Frontier`, ranked levers, scenarios, a
//! fit, or a failure. Text, JSON, CSV, HTML pages and workbooks come out, and so do the tables and
//! the words that the app's panes draw. Nothing here solves a line or touches a file.
//!
//! From the bottom up:
//! 1. [`numbers`], [`money`] and [`terms`] write figures and name what the solvers give as enums.
//! 2. [`document`] is the model of tables and blocks, with a renderer for each form.
//! 3. Each kind of result is described in that model by one module, which implements [`Report`]:
//!    [`performance`], [`answer`], [`frontier`], [`levers`], [`risk`], [`scenarios`] and [`fit`]. They share the
//!    tables of [`losses`], [`purchase`], [`stages`], [`inputs`] and [`layout_inputs`], and the drawing
//!    of [`diagram`].
//! 4. [`explain`] and [`doubts`] say why there is no result, or why one cannot be trusted.
//!
//! | A new | Goes in | And then appears in |
//! | --- | --- | --- |
//! | Figure of the whole line | [`Measure`] | The key figures, each comparison with today, the scenarios, CSV and workbooks |
//! | Figure of each station | [`performance::stations`] | The table of stations in every form, and in the app |
//! | Share of a machine's time | [`terms::Activity`], with its colours in `page.css` and the app's theme, and its count in the watch screen | That table, and every bar |
//!
//! What always holds: the keys of JSON and of CSV, the order of CSV's columns, and a workbook's tabs
//! and headings are promised, so a new column comes after the released ones. Words for people are
//! not promised. A figure that is only an estimate, or is in doubt, says so wherever it stands.

pub mod answer;
mod buffer_list;
pub mod changes;
mod charts;
mod comparison;
pub mod confidence;
mod data_file;
pub mod diagram;
pub mod document;
pub mod doubts;
mod failures;
pub mod fit;
mod forms;
pub mod frontier;
pub mod inputs;
pub mod layout_inputs;
pub mod levers;
pub mod losses;
mod measure;
pub mod money;
pub mod moves;
pub mod numbers;
pub mod operation_inputs;
pub mod performance;
pub mod products;
pub mod purchase;
pub mod quotas;
pub mod risk;
pub mod scenarios;
pub mod stages;
pub mod terms;

pub use answer::{
    Alternative, AnswerReport, Description, Headline, Recommendation, Stance, WhatIf,
};
pub use comparison::{Comparison, SideNames};

pub use document::csv::Mark;
pub use failures::explain;
pub use forms::Report;
pub use measure::Measure;

pub use data_file::DataFile;
