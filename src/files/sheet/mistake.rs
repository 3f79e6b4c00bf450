//! What is wrong with a sheet, and where.

use super::grid::{Address, Grid};
use crate::line::text::excerpt;

#[derive(Debug)]
pub struct Mistake {
    pub at: Option<Address>,
    pub about: String,
    pub reason: String,
}

impl Mistake {
    pub fn anywhere(reason: String) -> Self {
        Self {
            at: None,
            about: String::new(),
            reason,
        }
    }

    pub fn locate(self, grid: &Grid) -> String {
        let tab = grid
            .tab
            .as_ref()
            .map(|tab| format!("tab `{}`", excerpt(tab)));
        let cell = self.at.map(|at| format!("cell {}", grid.locate(at)));
        let about = Some(self.about).filter(|about| !about.is_empty());
        let place = [tab, cell, about]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ");
        if place.is_empty() {
            self.reason
        } else {
            format!("{place}: {}", self.reason)
        }
    }
}
