//! A log's columns with their meanings.

use super::column::{Column, Guess};
use crate::files::log::hints::{LogHints, Role, RoleHint};
use crate::files::tables::cells::position;
use crate::files::tables::is_same_header;
use crate::line::Named;

const MOST_LISTED: usize = 20;

#[derive(Clone, Debug)]
pub struct Columns(pub Vec<Column>);

impl Columns {
    pub fn get(&self, role: Role) -> Option<&Column> {
        self.all(role).next()
    }

    pub fn all(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.0
            .iter()
            .filter(move |column| column.role == Some(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    /// The machines that have columns of their own, in their order.
    pub fn owners(&self) -> impl Iterator<Item = &str> {
        let leading = self
            .0
            .iter()
            .filter(|it| matches!(it.role, Some(Role::State | Role::Start)));
        leading.filter_map(|it| it.owner.as_deref())
    }

    /// Whether its rows are the visits of parts.
    pub fn follows_parts(&self) -> bool {
        self.has(Role::Part) || self.all(Role::Start).any(|it| it.owner.is_some())
    }

    /// Marks the column that has a role as a guess, unless the user gave it that.
    pub fn doubt(&mut self, role: Role, guess: Option<Guess>) {
        let own = self
            .0
            .iter_mut()
            .find(|it| it.role == Some(role) && !it.is_told);
        own.into_iter().for_each(|it| it.guess = guess.clone());
    }

    /// Whether a row says how long it lasts.
    pub fn has_lengths(&self) -> bool {
        self.has(Role::Duration) || (self.has(Role::Start) && self.has(Role::End))
    }

    pub fn free(&self) -> impl Iterator<Item = &Column> {
        self.0
            .iter()
            .filter(|column| column.role.is_none() && column.filled > 0)
    }

    /// Gives a role that no column has to the free one of the lowest rank, the first on a tie.
    pub fn give<Rank: Ord>(&mut self, role: Role, rank: impl Fn(&Column) -> Option<Rank>) {
        let ranked = self
            .free()
            .filter_map(|column| Some((rank(column)?, column.at)));
        if let Some((_, at)) = ranked.min().filter(|_| !self.has(role)) {
            let columns = self.0.iter_mut().filter(|column| column.at == at);
            columns.for_each(|column| column.role = Some(role));
        }
    }

    /// Gives the columns that were guessed to have one role another, or none.
    pub fn change(&mut self, from: Role, to: Option<Role>) {
        for column in &mut self.0 {
            if column.role == Some(from) && !column.is_told {
                column.role = to;
            }
        }
    }

    pub fn named_by(&self, hint: &RoleHint) -> Option<usize> {
        let columns = || self.0.iter();
        let by_heading = columns().position(|column| is_same_header(&hint.header, &column.heading));
        let letter = position(&hint.header).filter(|_| !hint.header.starts_with(char::is_numeric));
        by_heading.or_else(|| columns().position(|column| Some(column.at.column) == letter))
    }

    pub fn apply(&mut self, hints: &LogHints) {
        for hint in &hints.column {
            if let Some(index) = self.named_by(hint) {
                let column = &mut self.0[index];
                column.role = Some(hint.role);
                column.unit = hint.unit.or(column.unit);
                column.is_told = true;
            }
        }
    }

    /// What each column that is read was taken for.
    pub fn in_words(&self) -> String {
        let used = self.0.iter().filter_map(|column| {
            let role = column.role.filter(|role| *role != Role::Ignore)?;
            Some(format!("{} from {}", role.name(), column.name()))
        });
        used.take(MOST_LISTED).collect::<Vec<_>>().join(", ")
    }
}
