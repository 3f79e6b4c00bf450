//! What a line makes of each product.

use super::comparison::{Comparison, SideNames};
use super::document::{Cell, Format, Priority, Table};
use super::losses::sides;
use super::numbers::rate_label;
use super::quotas;
use crate::figures::{Performance, ProductPerformance};
use crate::line::{Period, Product};

fn of<'a>(figures: &'a Performance, product: &Product) -> Option<&'a ProductPerformance> {
    figures.products.iter().find(|it| it.name == product.name)
}

/// A row for each product of the comparison's line.
pub fn table(comparison: Comparison, names: SideNames) -> Table {
    let Comparison { line, after, .. } = comparison;
    let mut table = Table::over(&line.mix.products).names(2);
    table.column("product", "Product", |it| &it.name);
    let alone =
        |it: &Product| Cell::from(of(after, it).and_then(|it| it.bottleneck.as_ref())).or_dash();
    table
        .column("bottleneck_alone", "Limit if alone", alone)
        .priority = Priority::Useful;
    for side in sides(comparison, names) {
        if let Some(figures) = side.figures {
            let rate = |it| {
                Format::Rate(figures.time_unit)
                    .of(of(figures, it).map(|it| it.throughput))
                    .or_dash()
            };
            let heading = SideNames::heading(rate_label(line.unit), side.name);
            table
                .column(&format!("throughput{}", side.suffix), &heading, rate)
                .priority = if side.suffix.is_empty() {
                Priority::Essential
            } else {
                Priority::Useful
            };
        }
    }
    if let Some(day) = line.time_in(Period::Day) {
        let daily = |it| {
            of(after, it).map(|it| {
                Cell::from(it.throughput * day).shown_as(quotas::parts(it.throughput * day))
            })
        };
        table.column("daily_output", "A day", daily).priority = Priority::Useful;
    }
    let time = |it| {
        Format::Time(line.unit)
            .of(of(after, it)
                .and_then(|it| it.cycle_time)
                .filter(|_| after.growing.is_empty()))
            .or_dash()
    };
    table.column("cycle_time", "Cycle time", time).priority = Priority::Spare;
    table.finish()
}
