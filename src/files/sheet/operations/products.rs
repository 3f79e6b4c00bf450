//! Stations with a time for each product, from a column or a row for each.

use std::collections::BTreeMap;

use super::finding::{Operations, as_cycle, is_of, product_of};
use super::mix::{LOTS, MIXES, MixTab, Share, amount};
use crate::files::sheet::columns::Chosen;
use crate::files::sheet::hints::{Hints, Repeats};
use crate::files::sheet::stations::{self, ProductRecord, Record, Values, written};
use crate::files::sheet::table::Column;
use crate::files::tables::cells::Row;
use crate::files::tables::question::{Asked, flag, listed};
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{List, Text, identity};
use crate::files::tables::{Doubt, Notes, confirming};
use crate::line::limits::PRODUCTS;
use crate::line::quantity::Quantity;
use crate::line::text::{excerpt, joined, plain, rounded};
use crate::line::{Key, Table};

/// Products that a question gives a flag for.
const MOST_OFFERED: usize = 12;

/// One product, with the rows and the columns that give its times.
struct Product<'a> {
    share: Share,
    rows: Vec<Row<'a>>,
    columns: Vec<Column>,
}

fn by_row<'a>(
    column: &Column,
    own: Chosen,
    columns: &[Column],
    rows: &[Row<'a>],
) -> Asked<Vec<Product<'a>>> {
    let mut all: Vec<Product> = Vec::new();
    let mut name = "";
    for &row in rows {
        name = column.cell(row).map_or(name, |cell| cell.text);
        let known = all
            .iter()
            .position(|it| identity(&it.share.product) == identity(name));
        let at = known.unwrap_or(all.len());
        if known.is_none() {
            PRODUCTS
                .check(at as u64 + 1)
                .map_err(|reason| column.ask(reason))?;
            all.push(Product {
                share: Share {
                    product: name.into(),
                    ..Share::default()
                },
                rows: Vec::new(),
                columns: columns.into(),
            });
        }
        let Product { share, rows, .. } = &mut all[at];
        let figure = |meaning| amount(own.get(meaning)?, row);
        let (mix, lot) = (
            figure(Meaning::Mix),
            figure(Meaning::Lot).map(Quantity::Bare),
        );
        let differing = [
            (
                Meaning::Mix,
                mix.is_some_and(|it| *share.amount.get_or_insert(it) != it),
            ),
            (
                Meaning::Lot,
                lot.is_some_and(|it| *share.lot.get_or_insert(it) != it),
            ),
        ];
        if let Some((column, cell)) = differing
            .iter()
            .filter(|it| it.1)
            .find_map(|it| own.get(it.0).zip(own.cell(it.0, row)))
        {
            let ask = column.fault(
                cell,
                format!(
                    "`{}` has another figure in an earlier row, and \
                     a product has one for the whole line; make them agree",
                    excerpt(name)
                ),
            );
            return Err(ask.offer(column.flag("ignore"), "to leave it out"));
        }
        rows.push(row);
    }
    Ok(all)
}

/// The mix and the lots may stand in rows of their own, above or under the stations.
fn by_column<'a>(
    own: Chosen,
    columns: &[Column],
    rows: &[Row<'a>],
    values: &Values<'a>,
    known: &[Share],
) -> Vec<Product<'a>> {
    let times = Vec::from_iter(own.0.iter().filter(|it| it.is(Meaning::ProductTime)));
    let of_all = List::of_headings("of_mixes");
    let labelled = |list: &List| {
        values.grid.rows().find(|row| {
            Text::of(row.first().text).is_only(list, &of_all) && !is_a_station(row.first().text)
        })
    };
    let (mix, lot) = (labelled(&MIXES), labelled(&LOTS));
    let rows = Vec::from_iter(
        rows.iter()
            .copied()
            .filter(|row| [mix, lot].iter().flatten().all(|it| it.index != row.index)),
    );
    let product = |column: &&Column| {
        let named = known
            .iter()
            .filter(|it| is_of(column, &it.product))
            .max_by_key(|it| it.product.len());
        let share = Share {
            product: named.map_or_else(|| product_of(column), |it| it.product.clone()),
            amount: mix.and_then(|row| amount(column, row)),
            lot: lot.and_then(|row| amount(column, row)).map(Quantity::Bare),
        };
        let swapped = |it: &Column| {
            if it.at == times[0].at {
                as_cycle(column)
            } else {
                it.clone()
            }
        };
        Product {
            share,
            rows: rows.clone(),
            columns: columns.iter().map(swapped).collect(),
        }
    };
    times.iter().map(product).collect()
}

/// Many lines have a station that mixes.
fn is_a_station(label: &str) -> bool {
    identity(label) == "mix" && !label.contains('%')
}

/// Gives each product its share, by `given` or else by the table.
fn settle_mix(
    products: &[Product],
    given: &[Share],
    column: &Column,
    notes: &mut Notes,
) -> Asked<Vec<ProductRecord>> {
    let told = |name: &str| {
        given
            .iter()
            .filter(|it| identity(&it.product) == identity(name))
            .collect::<Vec<_>>()
    };
    let amount = |it: &Product| {
        told(&it.share.product)
            .iter()
            .rev()
            .find_map(|it| it.amount)
            .or(it.share.amount)
    };
    let names = || products.iter().map(|it| it.share.product.as_str());
    let amounts: Option<Vec<f64>> = products
        .iter()
        .map(|it| amount(it).filter(|it| *it >= 0.0))
        .collect();
    let Some(amounts) = amounts
        .filter(|all| all.iter().sum::<f64>() > 0.0)
        .or((products.len() == 1).then(|| vec![1.0]))
    else {
        let even = plain(rounded(100.0 / products.len() as f64, 3));
        let flags = joined(
            names()
                .take(MOST_OFFERED)
                .map(|name| flag("mix", &format!("{name}={even}%"))),
            " ",
        );
        let ask = column.ask(format!(
            "there are times for {}, and nothing says how much of each is made",
            listed(names())
        ));
        return Err(ask.offer(
            flags,
            "with the right shares or counts, where 0 leaves a product out",
        ));
    };
    let strangers = listed(
        given
            .iter()
            .map(|it| it.product.as_str())
            .filter(|it| names().all(|own| identity(own) != identity(it))),
    );
    if !strangers.is_empty() {
        let text = format!(
            "the mix has {strangers} too, with no times, so the other products share all the output"
        );
        notes.doubt(Doubt::new("mix", text, confirming("mix")).on(Some(Key::Share)));
    }
    notes.add(
        "the products come in a random order, lot by lot, in \
         their shares; `sequence` in the line file gives a fixed one",
    );
    let all: f64 = amounts.iter().sum();
    let record = |(it, amount): (&Product, &f64)| ProductRecord {
        name: it.share.product.clone(),
        share: amount / all,
        lot: told(&it.share.product)
            .iter()
            .find_map(|it| it.lot)
            .or(it.share.lot),
    };
    Ok(products.iter().zip(&amounts).map(record).collect())
}

fn takes_time(record: &Record) -> bool {
    record.moments().is_some_and(|(mean, _)| mean != 0.0)
}

/// The keys that a product may have of its own.
fn recipe(record: &Record) -> BTreeMap<Key, String> {
    let mut keys = record.lines();
    keys.retain(|key, _| key.is_in(Table::Recipe));
    keys.extend((!record.samples.is_empty()).then(|| {
        (
            Key::Samples,
            format!(
                "[{}]",
                joined(record.samples.iter().map(f64::to_string), ", ")
            ),
        )
    }));
    keys
}

/// One station from its record for each product, if it has one. The first that takes time gives its
/// own keys.
fn merged(
    each: &[Option<&Record>],
    products: &[ProductRecord],
    columns: Chosen,
    notes: &mut Notes,
) -> Asked<Option<Record>> {
    let given = || each.iter().flatten().copied();
    let Some(mut station) = given()
        .find(|it| takes_time(it))
        .or(given().next())
        .cloned()
    else {
        return Ok(None);
    };
    let usual = recipe(&station);
    for (record, product) in each.iter().zip(products) {
        let is_of_all = |it: &(&Meaning, &Quantity)| {
            it.0.written_as()
                .is_none_or(|key| !key.is_in(Table::Recipe))
        };
        for (&meaning, &value) in record.iter().flat_map(|it| &it.values).filter(is_of_all) {
            if *station.values.entry(meaning).or_insert(value) != value {
                let reason = format!(
                    "this station's products differ in {}, which \
                     holds for them all; make them agree, or give it once",
                    meaning.name()
                );
                return Err(record.unwrap_or(&station).ask(columns.get(meaning), reason));
            }
        }
        let keys = match record.filter(|it| takes_time(it)).map(recipe) {
            Some(own) if own == usual => continue,
            Some(own) => joined(
                own.iter()
                    .map(|(key, value)| format!("{} = {value}", key.name())),
                ", ",
            ),
            None => {
                notes.add(format!(
                    "`{}` has no time at `{}`, so it passes through in its turn",
                    excerpt(&product.name),
                    excerpt(&station.name)
                ));
                format!("{} = true", Key::Skip.name())
            }
        };
        station
            .recipes
            .push((product.name.clone(), format!("{{ {keys} }}")));
    }
    Ok(Some(station))
}

/// A changeover that differs by product is that of changing to it.
fn add_changeover(station: &mut Record, times: &[Option<Quantity>], products: &[ProductRecord]) {
    let mut given = times.iter().flatten();
    let Some(&first) = given.next() else { return };
    if given.all(|it| *it == first) {
        return station
            .keys
            .extend((first.size() != 0.0).then(|| (Key::Changeover, written(first))));
    }
    let key = |product: &ProductRecord| toml_edit::Key::new(&product.name).to_string();
    let from = |from: &ProductRecord| {
        let onward = products
            .iter()
            .zip(times)
            .filter(|(to, _)| to.name != from.name);
        format!(
            "{} = {{ {} }}",
            key(from),
            joined(
                onward.filter_map(|(to, time)| Some(format!(
                    "{} = {}",
                    key(to),
                    written((*time)?)
                ))),
                ", "
            )
        )
    };
    station.between = Some(format!("{{ {} }}", joined(products.iter().map(from), ", ")));
}

/// Each station once, in an order that every product's own bears out if there is one.
fn station_order(each: &[Vec<Record>], notes: &mut Notes) -> Vec<String> {
    let mut order: Vec<String> = Vec::new();
    for records in each {
        let mut after = 0;
        for name in records.iter().map(|it| identity(&it.name)) {
            match order.iter().position(|it| *it == name) {
                Some(at) if at < after => notes.doubt(Doubt::new(
                    "routes",
                    "the products pass the stations in different \
                     orders, and all are read in the first product's",
                    confirming("routes"),
                )),
                Some(at) => after = at + 1,
                None => {
                    order.insert(after, name);
                    after += 1;
                }
            }
        }
    }
    order
}

/// The stations, and the products that are made.
pub fn read<'a>(
    own: &Operations,
    values: &mut Values<'a>,
    columns: &[Column],
    rows: &[Row<'a>],
    repeats: Option<Repeats>,
    hints: &Hints,
    tab: Option<&MixTab>,
) -> Asked<(Vec<Record>, Vec<ProductRecord>)> {
    let own = own.chosen();
    let told = hints.mix.iter().map(|it| Share {
        product: it.product.clone(),
        amount: Some(it.amount),
        lot: None,
    });
    let given = Vec::from_iter(tab.iter().flat_map(|it| it.shares.clone()).chain(told));
    values
        .notes
        .all
        .extend(tab.map(|it| format!("tab `{}` gives the mix of products", excerpt(&it.name))));
    let mut products = match own.get(Meaning::Product) {
        Some(column) => by_row(column, own, columns, rows)?,
        None => by_column(own, columns, rows, values, &given),
    };
    let column = own
        .get(Meaning::Product)
        .or(own.get(Meaning::ProductTime))
        .unwrap_or(&columns[0]);
    let mut mix = settle_mix(&products, &given, column, values.notes)?;
    let mut is_made = mix.iter().map(|it| it.share > 0.0);
    products.retain(|_| is_made.next() == Some(true));
    mix.retain(|it| it.share > 0.0);

    // A station's name may stand only in the first of its rows.
    let name = Chosen(columns).get(Of(Key::Name));
    let names = rows.iter().scan("", |above, &row| {
        *above = name
            .and_then(|it| it.cell(row))
            .map_or(*above, |it| it.text);
        Some((row.index, *above))
    });
    let names = BTreeMap::from_iter(names);
    let mut each = Vec::new();
    for product in &products {
        let mut records = stations::of_station_table(
            values,
            Chosen(&product.columns),
            &product.rows,
            repeats,
            hints,
        )?;
        records
            .iter_mut()
            .filter(|it| it.name.is_empty())
            .for_each(|it| it.name = names[&it.at.row].into());
        if own.has(Meaning::ProductTime) {
            records
                .iter_mut()
                .filter(|it| it.name.is_empty())
                .for_each(|it| it.name = format!("Row {}", it.at.row + 1));
        }
        each.push(records);
    }
    values
        .notes
        .all
        .retain(|note| !note.ends_with("has no name, and is read as a station"));
    let mut all = Vec::new();
    for name in station_order(&each, values.notes) {
        let records = Vec::from_iter(
            each.iter()
                .map(|records| records.iter().find(|it| identity(&it.name) == name)),
        );
        let Some(mut station) = merged(&records, &mix, Chosen(columns), values.notes)? else {
            continue;
        };
        let row = |record: &Record| rows.iter().copied().find(|row| row.index == record.at.row);
        let cell = |record: &Option<&Record>| {
            own.get(Meaning::Changeover)
                .and_then(|column| Some((column.cell(row((*record)?)?)?, column)))
        };
        let times = records.iter().map(|record| {
            cell(record)
                .map(|(cell, column)| values.time(cell, column, None))
                .transpose()
        });
        add_changeover(&mut station, &times.collect::<Asked<Vec<_>>>()?, &mix);
        all.push(station);
    }
    Ok((all, mix))
}
