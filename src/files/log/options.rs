//! What becomes of a line's options and changeovers when a fit replaces its stops.

use toml_edit::{ArrayOfTables, DocumentMut};

use crate::files::blocks::item_at;
use crate::files::{Document, Draft};
use crate::fit::{Fit, StationFit, is_changeover, priced_stops};
use crate::line::text::excerpt;
use crate::line::{Breakdowns, Key, Line, OptionSet, Section, Table, Upgrade};
use crate::report::fit::reason_name;

/// The keys of a station's own breakdowns that a stop has too.
const SHARED_KEYS: [Key; 4] = [Key::Mtbf, Key::Mttr, Key::RepairScv, Key::Crew];

/// The stops of a station that an option names and the log lacks. They stay as they are.
pub fn spared_stops(line: &Line, station: usize, fit: &StationFit) -> Vec<usize> {
    let is_logged = |stop: &usize| {
        let name = &line.stations[station].stops[*stop].name;
        fit.stops.iter().any(|it| reason_name(&it.reason) == name)
    };
    let priced = priced_stops(line, station);
    priced
        .filter(|&stop| {
            !is_logged(&stop) && line.stations[station].stops[stop].changeovers.is_none()
        })
        .collect()
}

/// The fit of the station whose own breakdowns an option changes. They give way to its stops.
fn replacing<'a>(line: &Line, fit: &'a Fit, upgrade: &Upgrade) -> Option<&'a StationFit> {
    let Section::Station(station) = upgrade.subject else {
        return None;
    };
    line.stations[station].breakdowns.as_ref()?;
    upgrade.edits[0].set.one_of(&Breakdowns::KEYS)?;
    fit.stations[station]
        .as_ref()
        .filter(|_| upgrade.stops.is_none())
}

/// The name of the one stop that takes the place of the breakdowns that an option changes.
fn heir<'a>(line: &Line, fit: &'a Fit, upgrade: &Upgrade) -> Option<&'a str> {
    let [only] = &replacing(line, fit, upgrade)?.stops[..] else {
        return None;
    };
    let mut keys = upgrade.edits.iter().flat_map(|edit| edit.set.keys());
    keys.all(|key| SHARED_KEYS.contains(&key))
        .then(|| reason_name(&only.reason))
}

/// Those that change breakdowns which no one stop takes the place of.
pub fn orphans(line: &Line, fit: &Fit) -> OptionSet {
    let is_orphan = |index: &usize| {
        let upgrade = &line.upgrades[*index];
        replacing(line, fit, upgrade).is_some() && heir(line, fit, upgrade).is_none()
    };
    (0..line.upgrades.len()).filter(is_orphan).collect()
}

fn as_comments(document: &Document, upgrade: usize) -> Option<String> {
    let item = item_at(document.toml.as_item(), Section::Upgrade(upgrade))?;
    let mut table = item.clone().into_table().ok()?;
    table.decor_mut().clear();
    let mut alone = DocumentMut::new();
    alone[Table::Upgrade.name()] = ArrayOfTables::from_iter([table]).into();
    let text = document.unfold(alone.to_string());
    Some(text.lines().flat_map(|line| ["# ", line, "\n"]).collect())
}

/// Points options at the stops that they now change, and turns those set aside into comments.
pub fn write(draft: &mut Draft, document: &Document, fit: &Fit, aside: OptionSet) {
    let line = &document.study().line;
    for (index, upgrade) in line.upgrades.iter().enumerate() {
        if let Some(stop) = heir(line, fit, upgrade) {
            draft.set(Section::Upgrade(index), Key::UpgradeStop, stop.into());
        }
    }
    for upgrade in aside.iter().rev() {
        draft.remove_table(Section::Upgrade(upgrade));
    }
    for comments in aside
        .iter()
        .filter_map(|upgrade| as_comments(document, upgrade))
    {
        draft.append_comments(&comments);
    }
}

/// A log knows nothing of products or of loading, so what the line says of them stays.
fn kept_notes(line: &Line, station: usize, fit: &StationFit) -> impl Iterator<Item = String> {
    let own = &line.stations[station];
    let name = excerpt(&own.name);
    let logged = fit.stops.iter().find(|it| is_changeover(line, station, it));
    let changeovers = own.changes_over().then(|| match logged {
        Some(stop) => format!("the log's `{}` at `{name}` is left out, since the line's own changeover of that name stays", excerpt(reason_name(&stop.reason))),
        None => format!("the changeovers of `{name}` stay as they were; if the log has them under another name, remove that stop, or they count twice"),
    });
    let has_more = own
        .operations()
        .any(|(_, it)| it.handling() > 0.0 || it.cycle != Some(&own.cycle));
    let cycle = (fit.cycle.as_ref().is_some_and(|it| it.by_product.is_empty()) && has_more).then(|| {
        format!("the fitted time of `{name}` is of all the parts scanned, and its products' own times, `load` and `unload` stay as they were; check that they still hold")
    });
    changeovers.into_iter().chain(cycle)
}

pub fn notes(line: &Line, fit: &Fit, aside: OptionSet) -> Vec<String> {
    let mut notes = Vec::new();
    let orphans = orphans(line, fit);
    for (index, upgrade) in line.upgrades.iter().enumerate() {
        let option = format!("the option `{}`", excerpt(&upgrade.name));
        if orphans.has(index) {
            notes.push(format!(
                "{option} changes breakdowns that the log's stops replace, so it is kept as a \
                 comment; to use it, give it the `stop` that it changes"
            ));
        } else if aside.has(index) {
            notes.push(format!(
                "{option} does not suit the fitted line, so it is kept as a comment; to use it, \
                 change what it sets"
            ));
        } else if let Some(stop) = heir(line, fit, upgrade) {
            notes.push(format!(
                "{option} now changes the stop `{}`, which replaces its station's breakdowns",
                excerpt(stop)
            ));
        }
    }
    for (station, fit) in fit.stations.iter().enumerate() {
        notes.extend(fit.iter().flat_map(|fit| kept_notes(line, station, fit)));
        for stop in fit.iter().flat_map(|fit| spared_stops(line, station, fit)) {
            let own = &line.stations[station];
            notes.push(format!(
                "the stop `{}` of `{}` is not in the log, and stays as it was since an option \
                 changes it; if the log calls it something else, rename it and fit again, or it \
                 counts twice",
                excerpt(&own.stops[stop].name),
                excerpt(&own.name)
            ));
        }
    }
    notes
}
