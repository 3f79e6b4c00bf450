//! The line file that a log of parts outlines, before its cycles and stops are fitted.

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Table, value};

use crate::fit::{History, Outline, Stage};
use crate::line::text::rounded;
use crate::line::{self, EXIT, Key, TimeUnit, as_percent, limits};
use crate::ordering::Order;

pub const SHARE_DIGITS: usize = 3;
const HEADING: &str = "# A first line, from a log of parts. Each buffer is the most parts that were seen to wait\n\
    # there, so put in the real places.\n";

pub fn route(stage: &Stage, names: &[String]) -> toml_edit::Value {
    let name = |to: Option<usize>| to.map_or(EXIT, |to| &names[to]);
    match stage.ways[..] {
        [(to, _)] => name(to).into(),
        _ => {
            let mut ways = stage.ways.clone();
            ways.order_by(|a, b| b.1.total_cmp(&a.1));
            // The commonest way takes what rounding leaves, so that the shares sum to 1.
            let rare = ways[1..]
                .iter()
                .map(|&(to, share)| (to, rounded(share, SHARE_DIGITS)));
            let most = (
                ways[0].0,
                1.0 - rare.clone().map(|(_, share)| share).sum::<f64>(),
            );
            let all = [most].into_iter().chain(rare);
            InlineTable::from_iter(all.map(|(to, share)| (name(to), as_percent(share)))).into()
        }
    }
}

pub fn text(outline: &Outline, names: &[String]) -> String {
    let mut stations = ArrayOfTables::new();
    for (index, stage) in outline.stages.iter().enumerate() {
        let mut table = Table::new();
        table[Key::Name.name()] = value(&names[stage.station]);
        table[Key::Mean.name()] = value(1);
        table[Key::Scv.name()] = value(0);
        if stage.machines > 1 {
            table[Key::Machines.name()] =
                value(i64::from(stage.machines).min(limits::MACHINES.most as i64));
        }
        if stage.scrap > 0.0 {
            table[Key::Scrap.name()] = value(as_percent(rounded(stage.scrap, SHARE_DIGITS)));
        }
        if outline
            .stages
            .iter()
            .any(|other| other.ways.iter().any(|way| way.0 == Some(stage.station)))
        {
            table[Key::Buffer.name()] =
                value(i64::from(stage.buffer).min(limits::BUFFER.most as i64));
        }
        let next = outline.stages.get(index + 1).map(|next| next.station);
        if !matches!(stage.ways[..], [(to, _)] if to == next) {
            table[Key::Next.name()] = value(route(stage, names));
        }
        stations.push(table);
    }
    let mut document = DocumentMut::new();
    document[Key::TimeUnit.name()] = value(TimeUnit::Second.symbol());
    document[line::Table::Station.name()] = stations.into();
    format!("{HEADING}{document}")
}

/// Numbers the history's stations as the outline orders them. Whatever is of another station goes.
pub fn reorder(history: &mut History, outline: &Outline) {
    let mut places = vec![None; history.stations.len()];
    for (index, stage) in outline.stages.iter().enumerate() {
        places[stage.station] = Some(index);
    }
    history.scans.visits.retain_mut(|visit| {
        places[usize::from(visit.station)]
            .map(|place| visit.station = place as u16)
            .is_some()
    });
    history.counts.retain_mut(|count| {
        places[count.station]
            .map(|place| count.station = place)
            .is_some()
    });
    let stations = outline
        .stages
        .iter()
        .map(|stage| history.stations[stage.station].take());
    history.stations = stations.collect();
}
