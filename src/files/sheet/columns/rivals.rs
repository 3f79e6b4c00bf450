//! Columns that give the same thing. The surer is used; of two that are equally sure and disagree,
//! the user is asked.

use std::collections::BTreeSet;

use super::chosen::Chosen;
use crate::files::sheet::table::{Column, SAMPLED_ROWS};
use crate::files::tables::Content;
use crate::files::tables::Notes;
use crate::files::tables::cells::Row;
use crate::files::tables::question::Asked;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Tier, Unit};
use crate::line::quantity::Quantity;
use crate::line::text::joined;
use crate::line::{HOUR, Key, MINUTE};
use crate::ordering::Order;

/// The share by which one time in two units may differ, since each is typed to a few digits.
const ROUNDING: f64 = 0.03;

/// A cell's figure in seconds where it has a unit, with a rate as the time for one part.
fn figure(column: &Column, row: Row) -> Option<f64> {
    let content = Content::of(column.cell(row)?);
    Some(match (content, column.heading.unit) {
        (Content::Figure(Quantity::Bare(count)), Some(Unit::Rate(period))) => period / count,
        (Content::Figure(Quantity::Bare(size)), unit) => {
            size * unit.and_then(Unit::seconds).unwrap_or(1.0)
        }
        (Content::Figure(Quantity::PerSecond(rate)), _) => rate.recip(),
        _ => content.size()?,
    })
}

/// Whether, in each row that has both, one column's figure times `scale` is the other's.
fn agree(one: &Column, other: &Column, scale: f64, rows: &[Row]) -> bool {
    let pairs = rows
        .iter()
        .take(SAMPLED_ROWS)
        .filter_map(|&row| Some((figure(one, row)?, figure(other, row)?)));
    let mut pairs = pairs.peekable();
    let rounding = if one.heading.unit == other.heading.unit && scale == 1.0 {
        0.0
    } else {
        ROUNDING
    };
    pairs.peek().is_some()
        && pairs.all(|(one, other)| (scale * one - other).abs() <= rounding * other.abs())
}

fn has_unit(column: &Column) -> bool {
    column.has_time_unit()
        || column.profile.is_clocked()
        || matches!(column.heading.unit, Some(Unit::Rate(_)))
}

/// Lower is surer.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Sureness {
    is_unasked: bool,
    is_unfit: bool,
    is_by_unit_alone: bool,
    tier: Tier,
    has_unknown_words: bool,
}

fn sureness(column: &Column) -> Sureness {
    Sureness {
        is_unasked: !column.is_mapped,
        is_unfit: column.profile.is_empty()
            || (column.is_some(Meaning::is_value) && column.suggests().is_none()),
        is_by_unit_alone: column.heading.basis == Basis::Unit,
        // An unknown word may well say that a plain time is something else.
        tier: if column.heading.is_sure() || column.tier() != Tier::Vague {
            column.tier()
        } else {
            Tier::Takt
        },
        has_unknown_words: !column.heading.is_sure(),
    }
}

/// Gives a time with no unit that of a column that says the same.
fn borrow_unit(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    let Some(index) = columns
        .iter()
        .position(|column| column.is(Of(Key::Mean)) && !has_unit(column))
    else {
        return;
    };
    let lenders: Vec<Column> = columns
        .iter()
        .filter(|column| column.is_some(Meaning::is_size) && has_unit(column))
        .cloned()
        .collect();
    let mut pairs = lenders
        .iter()
        .flat_map(|lender| [1.0, MINUTE, HOUR].map(|scale| (lender, scale)));
    let found = pairs.find(|(lender, scale)| agree(&columns[index], lender, *scale, rows));
    if let Some((lender, scale)) = found {
        let unit = Unit::Time(scale);
        notes.add(format!(
            "{} is read in {}, which makes it agree with {}",
            columns[index].name(),
            unit.symbol(),
            lender.name()
        ));
        columns[index].heading.unit = Some(unit);
    }
}

fn keep_one(
    columns: &mut [Column],
    meaning: Meaning,
    rows: &[Row],
    notes: &mut Notes,
) -> Asked<()> {
    let mut rivals: Vec<usize> = (0..columns.len())
        .filter(|&index| columns[index].is(meaning))
        .collect();
    // Of two that agree, that with no holes and the smaller unit is the more exact.
    rivals.order_by_key(|&index| {
        let column = &columns[index];
        let unit = column.heading.unit.and_then(Unit::seconds).unwrap_or(0.0);
        (
            sureness(column),
            column.profile.has(|content| content == Content::Broken),
            column.heading.rank,
            unit as u64,
        )
    });
    let kept = columns[rivals[0]].clone();
    for &index in &rivals[1..] {
        let column = &mut columns[index];
        let key = meaning.name();
        let is_same = meaning.is_value() && agree(&kept, column, 1.0, rows);
        let are_ranked = [&kept, column]
            .iter()
            .all(|one| one.heading.basis == Basis::Phrase && !one.is_mapped)
            && kept.heading.rank != column.heading.rank;
        if meaning.is_value()
            && sureness(&kept) == sureness(column)
            && !is_same
            && !are_ranked
            && !column.profile.is_empty()
        {
            let ask = column.ask(format!(
                "this and {} both give {key}, and they differ; which holds?",
                kept.name()
            ));
            return Err(if kept.is_mapped {
                ask
            } else {
                let ask = ask.offer(kept.flag(key), "").offer(column.flag(key), "");
                let alike = rivals
                    .iter()
                    .map(|&at| &columns[at])
                    .filter(|it| sureness(it) == sureness(&kept));
                let of_products = joined(alike.map(|it| it.flag("product_time")), " ");
                if meaning == Of(Key::Mean) {
                    ask.offer(of_products, "if each is one product's")
                } else {
                    ask
                }
            });
        }
        let why = if is_same {
            format!("it agrees with {}", kept.name())
        } else {
            format!("{} is used; {} picks this", kept.name(), column.flag(key))
        };
        column.leave_out(notes, &why);
        column.is_guessed &= !is_same;
    }
    Ok(())
}

/// A time that is only guessed at, or only a target, gives way to a rate, and the other way round.
fn choose_time_or_rate(columns: &mut [Column], rows: &[Row], notes: &mut Notes) {
    let chosen = Chosen(columns);
    let (Some(time), Some(rate)) = (chosen.get(Of(Key::Mean)), chosen.get(Of(Key::Rate))) else {
        return;
    };
    let is_weak =
        time.tier() >= Tier::Ideal || !time.heading.is_sure() && time.tier() == Tier::Vague;
    let prefers_rate = !time.is_mapped
        && (rate.is_mapped || is_weak && has_unit(rate) && sureness(rate) < sureness(time));
    let (kept, dropped) = if prefers_rate {
        (rate, time)
    } else {
        (time, rate)
    };
    // Each may fill the rows that the other leaves empty.
    if !prefers_rate
        && rows
            .iter()
            .any(|&row| time.cell(row).is_none() && rate.cell(row).is_some())
    {
        return;
    }
    let key = dropped.key();
    let why = format!("{} is used; {} picks this", kept.name(), dropped.flag(key));
    let (at, is_same) = (dropped.at, agree(time, rate, 1.0, rows));
    if let Some(column) = columns.iter_mut().find(|column| column.at == at) {
        column.leave_out(notes, &why);
        column.is_guessed &= !is_same;
    }
}

/// A target stands in for the cycle time only where no column of unknown words may be the real one.
fn check_target_time(columns: &[Column]) -> Asked<()> {
    let mut times = columns
        .iter()
        .filter(|column| column.is_some(Meaning::is_size) && !column.heading.wording.is_unknown());
    let is_target = |column: &Column| column.tier() >= Tier::Ideal && !column.is_mapped;
    let target = times.clone().next().filter(|_| times.all(is_target));
    let is_told = columns
        .iter()
        .any(|column| column.is_mapped && column.is_some(Meaning::is_size));
    let unknown = columns.iter().find(|column| {
        column.heading.wording.is_unknown()
            && has_unit(column)
            && !column.is_mapped
            && !column.is_aside
    });
    match target.zip(unknown).filter(|_| !is_told) {
        Some((target, unknown)) => Err(unknown
            .ask(format!(
                "{} is only a target; is this the cycle time?",
                target.name()
            ))
            .offer(unknown.flag("mean"), "if so")
            .offer(unknown.flag("ignore"), "if not")),
        None => Ok(()),
    }
}

pub fn settle(columns: &mut [Column], rows: &[Row], notes: &mut Notes) -> Asked<()> {
    check_target_time(columns)?;
    borrow_unit(columns, rows, notes);
    let meanings: BTreeSet<Meaning> = columns.iter().filter_map(|column| column.meaning).collect();
    let is_single = |meaning: &Meaning| {
        !meaning.is_left_out() && !matches!(meaning, Of(Key::Samples) | Meaning::Parameter)
    };
    for meaning in meanings.into_iter().filter(is_single) {
        keep_one(columns, meaning, rows, notes)?;
    }
    choose_time_or_rate(columns, rows, notes);
    Ok(())
}
