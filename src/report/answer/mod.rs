//! What `optimize` gives: the recommended buffers and options, beside today's.
//!
//! An `Answer` goes in. [`Description`] puts its goal and its caveats into words, and [`Headline`]
//! says it in a sentence. [`AnswerReport`] holds it with all that an export adds (a what-if, levers
//! and scenarios), which `document` lays out for people, after the first page of `proposal`, and `workbook` as tabs.
//! [`search_record`] has the runners-up and the phases. [`Recommendation`] is
//! the answer as JSON and the library give it.
//!
//! No face adds a judgement of its own, and an exported workbook opens again as today's line.

mod data;
mod description;
mod document;
mod headline;
mod proposal;
mod recommendation;
mod report;
pub mod search_record;
pub mod workbook;

pub use data::{AnswerReport, WhatIf};
pub use description::Description;
pub use headline::{Headline, Stance};
pub use recommendation::{Alternative, Recommendation};
