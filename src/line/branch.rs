//! The ways that a `next` names, before the names are known to be stations.

use super::text::{plain, rounded};

/// The word by which a route leaves the line.
pub const EXIT: &str = "exit";
const SHARE_DIGITS: usize = 6;

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub name: String,
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Branches {
    /// Each part draws its way. One name alone has the whole share.
    Drawn(Vec<Branch>),
    /// Each part takes the way with most free room.
    Roomiest(Vec<String>),
}

impl Branches {
    pub fn to(name: &str) -> Self {
        Self::Drawn(vec![Branch {
            name: name.into(),
            share: 1.0,
        }])
    }

    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Drawn(branches) => branches.iter().map(|one| one.name.as_str()).collect(),
            Self::Roomiest(names) => names.iter().map(String::as_str).collect(),
        }
    }

    /// As they are typed in a cell.
    pub fn typed(&self) -> String {
        match self {
            Self::Drawn(branches) if branches.len() > 1 || branches[0].share != 1.0 => {
                let each = |one: &Branch| format!("{} {}", one.name, as_percent(one.share));
                Vec::from_iter(branches.iter().map(each)).join("; ")
            }
            Self::Drawn(_) | Self::Roomiest(_) => self.names().join(" | "),
        }
    }
}

pub fn as_percent(share: f64) -> String {
    format!("{}%", plain(rounded(100.0 * share, SHARE_DIGITS)))
}
