//! What must be settled before a sheet or a log can be read, and the flags that would settle it.

use super::cells::{Address, Grid};
use crate::line::text::{excerpt, sanitised};
use crate::report::confidence::Offer;

/// Items that a message lists.
const MOST_LISTED: usize = 12;
/// What leads from a question to its flags.
const PASS: &str = " Pass ";

#[derive(Debug)]
pub struct Question {
    /// Where that is not the tab of the stations.
    tab: Option<String>,
    at: Option<Address>,
    about: String,
    reason: String,
    offers: Vec<Offer>,
}

pub type Asked<T> = Result<T, Question>;

/// A flag with its value, as a shell takes it.
pub fn flag(name: &str, value: &str) -> String {
    let value = sanitised(value);
    let is_bare = value
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    let joint = if value.starts_with('-') { '=' } else { ' ' };
    if is_bare && !value.is_empty() {
        format!("--{name}{joint}{value}")
    } else if value.contains(['"', '$', '`', '\\', '!']) {
        format!("--{name}{joint}'{}'", value.replace('\'', r"'\''"))
    } else {
        format!("--{name}{joint}\"{value}\"")
    }
}

/// Some of a user's texts, each in backticks.
pub fn listed<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut texts = texts.into_iter();
    let quoted = texts
        .by_ref()
        .take(MOST_LISTED)
        .map(|text| format!("`{}`", excerpt(text)));
    let list = quoted.collect::<Vec<_>>().join(", ");
    list + if texts.next().is_some() {
        " and more"
    } else {
        ""
    }
}

impl Question {
    pub fn anywhere(reason: impl Into<String>) -> Self {
        Self {
            tab: None,
            at: None,
            about: String::new(),
            reason: reason.into(),
            offers: Vec::new(),
        }
    }

    pub fn at(at: Address, about: impl Into<String>, reason: impl Into<String>) -> Self {
        Self {
            at: Some(at),
            about: about.into(),
            ..Self::anywhere(reason)
        }
    }

    /// `effect` completes "pass FLAGS ...".
    pub fn offer(mut self, flags: impl AsRef<str>, effect: &str) -> Self {
        self.offers.push(Offer {
            flags: flags.as_ref().into(),
            effect: effect.into(),
        });
        self
    }

    /// The column of the cell at fault, unless an offer already gives some column another meaning.
    pub fn column_at_fault(&self) -> Option<u32> {
        let has_remedy = self
            .offers
            .iter()
            .any(|it| it.flags.starts_with("--column"));
        Some(self.at?.column).filter(|_| self.tab.is_none() && !has_remedy)
    }

    pub fn and(mut self, more: &str) -> Self {
        self.reason += more;
        self
    }

    pub fn of_station(mut self, name: &str) -> Self {
        let parts = [excerpt(name), self.about];
        self.about = parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(", ");
        self
    }

    /// Flags that name a row or a cell hold only for the tab of the stations.
    pub fn in_tab(mut self, tab: Option<&str>) -> Self {
        if let Some(tab) = tab {
            self.offers.retain(|offer| {
                !["--cell", "--skip-row", "--keep-row"]
                    .iter()
                    .any(|flag| offer.flags.starts_with(flag))
            });
            self.tab = Some(tab.into());
        }
        self
    }

    pub fn offer_cell(self, grid: &Grid) -> Self {
        match self.at.filter(|_| self.tab.is_none()) {
            Some(at) => self.offer(
                flag("cell", &format!("{}=VALUE", grid.locate(at))),
                "to give the value here",
            ),
            None => self,
        }
    }

    /// A fault of one cell that nothing else settles is settled by another value.
    pub fn or_offer_cell(self, grid: &Grid) -> Self {
        if !self.offers.is_empty() || self.tab.is_some() {
            return self;
        }
        // A row with nothing in the cell may be no station at all.
        let is_empty = |at: &Address| {
            let row = grid.rows().find(|row| row.index == at.row);
            row.is_some_and(|row| row.get(at.column).is_none())
        };
        match self.at.filter(is_empty) {
            Some(at) => self.offer_cell(grid).offer(
                flag("skip-row", &grid.row_name(at.row)),
                "if it is no station",
            ),
            None => self.offer_cell(grid),
        }
    }

    /// The place and the cause, and apart from them the ways to settle it.
    pub fn stated(self, grid: &Grid) -> (String, Vec<Offer>) {
        let locate = |at| {
            if self.tab.is_some() {
                at
            } else {
                grid.locate(at)
            }
        };
        let tab = self
            .tab
            .as_ref()
            .or(grid.tab.as_ref())
            .map(|tab| format!("tab `{}`", excerpt(tab)));
        let cell = self.at.map(|at| format!("cell {}", locate(at)));
        let about = Some(self.about).filter(|about| !about.is_empty());
        let place: Vec<String> = [tab, cell, about].into_iter().flatten().collect();
        let mut text = self.reason;
        if !place.is_empty() {
            text = format!("{}: {text}", place.join(", "));
        }
        (text, self.offers)
    }
}

pub fn with_offers(text: &str, offers: &[Offer]) -> String {
    if offers.is_empty() {
        return text.into();
    }
    let stop = if text.ends_with('?') { "" } else { "." };
    let offers: Vec<String> = offers.iter().map(Offer::in_words).collect();
    format!("{text}{stop}{PASS}{}", offers.join(", or "))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_flag_survives_the_shell() {
        for value in [
            "N",
            "mean (s)=Cycle time",
            "ignore=Cost $",
            "name=3\" pipe's `id`!",
            "-1",
        ] {
            let words = super::flag("column", value);
            let shell = std::process::Command::new("sh")
                .args(["-c", &format!("printf '%s=' {words}")])
                .output();
            let printed = String::from_utf8(shell.unwrap().stdout).unwrap();
            assert_eq!(printed, format!("--column={value}="));
        }
    }
}
