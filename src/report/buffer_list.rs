//! An allocation in a sentence or a cell, as each face has room for it.

use super::document::Face;
use super::numbers::{cards, places, with_cards};
use crate::line::text::{excerpt, joined};
use crate::line::{Allocation, Line};

/// A page calls each buffer by its station. Text and panes have room only for the numbers.
pub fn buffers_on(face: Face, line: &Line, allocation: &Allocation) -> String {
    if face != Face::Page {
        return with_cards(line, allocation);
    }
    let each = allocation.iter().filter(|(id, _)| line.has_buffer(*id));
    let each = each.map(|(id, &count)| {
        format!(
            "{} before {}",
            places(line, id, count),
            excerpt(&line.buffer_name(id))
        )
    });
    let count = allocation.cards.filter(|_| line.chooses_cards());
    let all = joined(
        each.chain(count.map(|count| format!("{count} {}", cards(line)))),
        ", ",
    );
    if all.is_empty() { "none".into() } else { all }
}
