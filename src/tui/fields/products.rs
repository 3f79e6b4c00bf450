//! Edits to products and changeovers, which reach beyond their own cell.

use super::cell::{Cell, SKIP};
use super::layout::{NEW_STOP_EVERY, NEW_STOP_LASTS, time};
use crate::files::Draft;
use crate::files::routes::{folded, route};
use crate::files::typed::{by_pair, names, number_or_text};
use crate::line::quantity::{Decimal, Quantity};
use crate::line::text::excerpt;
use crate::line::{Key, Line, Section, as_percent};

/// The product that a text names, whatever its case and spacing, or else the text.
fn product_named<'a>(line: &'a Line, text: &'a str) -> &'a str {
    let mut all = line.mix.products.iter().map(|it| it.name.as_str());
    all.clone()
        .find(|name| *name == text)
        .or_else(|| all.find(|name| folded(name) == folded(text)))
        .unwrap_or(text)
}

/// Gives these products shares in proportion to their weights, which come to `whole`.
fn share_out(weights: &[(usize, f64)], whole: f64, draft: &mut Draft) {
    let all: f64 = weights.iter().map(|(_, weight)| weight).sum();
    for &(product, weight) in weights {
        let share = if all > 0.0 {
            weight / all
        } else {
            (weights.len() as f64).recip()
        };
        draft.set(
            Section::Product(product),
            Key::Share,
            as_percent(whole * share).into(),
        );
    }
}

fn shares_but(line: &Line, left_out: Option<usize>) -> Vec<(usize, f64)> {
    line.mix
        .shares
        .iter()
        .copied()
        .enumerate()
        .filter(|(product, _)| Some(*product) != left_out)
        .collect()
}

/// Adds a product, or the first two, with a place in the sequence or an even share.
pub fn add_product(line: &Line, draft: &mut Draft) {
    let count = line.mix.products.len();
    let letters = ('A'..='Z')
        .map(String::from)
        .chain((1..).map(|number| format!("Product {number}")));
    let free = letters.filter(|name| line.mix.position(name).is_err());
    let added = Vec::from_iter(free.take(if count == 0 { 2 } else { 1 }));
    for (nth, name) in added.iter().enumerate() {
        draft.add_table(Section::Product(count + nth));
        draft.set(Section::Product(count + nth), Key::ProductName, name.into());
    }
    match line.mix.sequence_names().or((count == 0).then(Vec::new)) {
        Some(sequence) => draft.set(
            Section::Top,
            Key::Sequence,
            toml_edit::Array::from_iter(sequence.iter().chain(&added)).into(),
        ),
        None => share_out(
            &[
                shares_but(line, None),
                vec![(count, (count as f64).recip())],
            ]
            .concat(),
            1.0,
            draft,
        ),
    }
}

/// Removes a product and all that stations say of it. The others take up its share.
pub fn remove_product(line: &Line, product: usize, draft: &mut Draft) {
    draft.follow_product_name(line, product, None);
    if line.mix.sequence.is_empty() {
        share_out(&shares_but(line, Some(product)), 1.0, draft);
    }
    draft.remove_table(Section::Product(product));
}

/// The value of `between`, from a text such as `Small > Large 20 min; Large > Small 0`.
fn pairs(line: &Line, text: &str) -> Result<toml_edit::Value, String> {
    let mut all = Vec::new();
    for piece in text
        .split(';')
        .map(str::trim)
        .filter(|piece| !piece.is_empty())
    {
        let unreadable = || {
            format!(
                "`{}` is no pair; write two of the products and a time, as in Small > Large 20 min",
                excerpt(piece)
            )
        };
        let (from, rest) = piece.split_once('>').ok_or_else(unreadable)?;
        // A name may end in a number, so the longest that is a product's is taken.
        let mut cuts = rest
            .rmatch_indices([' ', ':', '='])
            .map(|(at, _)| rest.split_at(at));
        let (to, length) = cuts
            .find(|(to, _)| line.mix.position(product_named(line, to.trim())).is_ok())
            .ok_or_else(|| {
                match line
                    .mix
                    .position(rest.trim().split(' ').next().unwrap_or(""))
                {
                    Err(unknown) if rest.trim().contains(' ') => unknown,
                    _ => unreadable(),
                }
            })?;
        let from = product_named(line, from.trim_end_matches('-').trim());
        all.push((
            from,
            product_named(line, to.trim()),
            number_or_text(length.trim_matches([' ', ':', '='])),
        ));
    }
    Ok(by_pair(all))
}

/// Makes the changes that a cell's text needs elsewhere. True where nothing is left to write.
pub fn write_product(
    cell: Cell,
    text: &str,
    line: &Line,
    draft: &mut Draft,
) -> Result<bool, String> {
    let section = cell.section;
    let Some(key) = cell.key() else {
        return Ok(false);
    };
    match (section, key) {
        (Section::Product(product), Key::ProductName) if line.mix.position(text).is_err() => {
            draft.follow_product_name(line, product, Some(text))
        }
        (Section::Product(product), Key::Share) if !text.is_empty() => {
            let share = Quantity::parse(text, Decimal::Unknown)?.share()?;
            draft.remove(Section::Top, Key::Sequence);
            share_out(&shares_but(line, Some(product)), 1.0 - share, draft);
        }
        (_, Key::Sequence) if text.is_empty() => share_out(&shares_but(line, None), 1.0, draft),
        (_, Key::Sequence) => {
            (0..line.mix.products.len())
                .for_each(|product| draft.remove(Section::Product(product), Key::Share));
            // Names that have no spaces in them need only spaces between them.
            let is_spaced = !text.contains([';', ','])
                && line.mix.products.iter().all(|it| !it.name.contains(' '));
            let listed = names(&if is_spaced {
                text.replace(' ', ";")
            } else {
                text.into()
            });
            let named = listed
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(|it| Some(product_named(line, it.as_str()?)));
            draft.set(section, key, toml_edit::Array::from_iter(named).into());
            return Ok(true);
        }
        (Section::Recipe { .. }, Key::Mean) if text.eq_ignore_ascii_case(SKIP) => {
            draft.set(section, Key::Skip, true.into());
            key.spec()
                .rivals
                .iter()
                .for_each(|&size| draft.remove(section, size));
            return Ok(true);
        }
        (Section::Recipe { .. }, Key::Mean) => draft.remove(section, Key::Skip),
        (Section::Recipe { .. }, Key::Next) if !text.is_empty() => {
            let stations = Vec::from_iter(line.stations.iter().map(|it| it.name.as_str()));
            draft.set(section, key, route(text, &stations)?);
            return Ok(true);
        }
        (_, Key::Between) if !text.is_empty() => {
            draft.set(section, key, pairs(line, text)?);
            return Ok(true);
        }
        (Section::Stop { station, .. }, Key::On) if text.is_empty() => {
            let cycle = line.stations[station].cycle.mean();
            draft.remove(section, Key::Between);
            draft.set(section, Key::Mtbf, time(line, NEW_STOP_EVERY * cycle));
            if !draft.has(section, Key::Mttr) && !draft.has(section, Key::RepairSamples) {
                draft.set(section, Key::Mttr, time(line, NEW_STOP_LASTS * cycle));
            }
        }
        (_, Key::On) => [Key::Mtbf, Key::Every, Key::MtbfScv]
            .into_iter()
            .for_each(|key| draft.remove(section, key)),
        _ => {}
    }
    Ok(false)
}
