//! What a heading says in a tab of options.

use crate::files::settings;
use crate::files::tables::words::Meaning::{self, Of};
use crate::files::tables::words::{Basis, Heading, Idea, is_listed, words};
use crate::line::Key;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// One of the option's own keys.
    Of(Key),
    Settings,
    SettingKey,
    SettingValue,
    SettingUnit,
    /// What an export adds, which is a result.
    Chosen,
}

pub const NAME: Role = Role::Of(Key::UpgradeName);
pub const COST: Role = Role::Of(Key::Cost);

/// Of two headings with one role, the earlier here is read.
const HEADINGS: [(Role, &str); 10] = [
    (
        NAME,
        "option optionname name upgrade investment improvement project projectname proposal \
         measure action idea initiative massnahme investition opcion mejora title item description bezeichnung",
    ),
    (
        Role::Of(Key::UpgradeStation),
        "station stationname where workstation workcenter workcentre appliesto machine asset \
         equipment process processstep step operation op anlage maschine arbeitsplatz poste estacion",
    ),
    (Role::Of(Key::UpgradeStop), "stop stopreason reason"),
    (Role::Of(Key::UpgradeCrew), "crew"),
    (Role::Of(Key::Buy), "buy"),
    (
        Role::Settings,
        "set sets settings change changes whatchanges effect anderung",
    ),
    (
        Role::SettingKey,
        "key parameter field setting variable metric kpi kennzahl",
    ),
    (
        Role::SettingValue,
        "newvalue new proposed proposedvalue to after neu neuerwert soll value wert",
    ),
    (Role::SettingUnit, "unit units uom einheit"),
    (Role::Chosen, "chosen"),
];

pub const CURRENCY_SIGNS: [char; 3] = ['€', '$', '£'];
const COSTS: &str = "cost costs price capex kosten preis cout prix coste costo precio";
/// These name the option, unless a currency or another word follows.
const OUTLAYS: &str = "investment investition invest";
/// Sums that are not what the option costs to buy.
const OTHER_SUMS: &str = "unit each per annual yearly year yr running operating opex saving savings \
    centre center code";
const TOTALS: &str = "total gesamt";
const NEW: &str = "new proposed after future improved target neu neue neuer soll nachher nuevo nueva \
    nouveau nouvelle";
const OLD: &str = "current today before old existing now alt ist bisher aktuell vorher";

fn has_any(words: &[String], list: &str) -> bool {
    words.iter().any(|word| is_listed(word, list))
}

/// With its rank, of which the lower is the surer.
fn role(heading: &str) -> Option<(Role, usize)> {
    let words = words(heading);
    let has_currency = heading.contains(['(', '[']) || heading.contains(CURRENCY_SIGNS);
    if has_any(&words, COSTS) || (has_any(&words, OUTLAYS) && has_currency) {
        let rank = usize::from(!has_any(&words, TOTALS));
        return (!has_any(&words, OTHER_SUMS)).then_some((COST, rank));
    }
    let phrase = words.concat();
    HEADINGS.iter().find_map(|&(role, list)| {
        let rank = list.split_whitespace().position(|it| it == phrase)?;
        Some((role, rank))
    })
}

/// The role of each heading of a row. Of several that could have one, the surest has it.
pub fn roles(headings: &[&str]) -> Vec<Option<Role>> {
    let mut ranked = Vec::from_iter(headings.iter().map(|heading| role(heading)));
    if !ranked.iter().flatten().any(|it| it.0 == COST) {
        let outlay = headings.iter().rposition(|it| has_any(&words(it), OUTLAYS));
        outlay
            .into_iter()
            .for_each(|at| ranked[at] = Some((COST, 0)));
    }
    let surest = |at: usize| {
        let (own, rank) = ranked[at]?;
        let is_surer = |(other, it): (usize, &Option<(Role, usize)>)| {
            it.is_some_and(|it| it.0 == own && (it.1, other) < (rank, at))
        };
        (!ranked.iter().enumerate().any(is_surer)).then_some(own)
    };
    (0..ranked.len()).map(surest).collect()
}

pub fn says_new(heading: &str) -> bool {
    has_any(&words(heading), NEW)
}

/// The station's key that a heading names outright, unless it is for today's value. `Extra machines`
/// and `Qty` are no counts of machines.
pub fn key_in(heading: &Heading) -> Option<Key> {
    let mut words = words(&heading.label);
    let aside = self::words(heading.aside.as_deref().unwrap_or(""));
    let is_old = has_any(&words, OLD) || has_any(&aside, OLD);
    if is_old || role(&heading.label).is_some() {
        return None;
    }
    words.retain(|word| !is_listed(word, NEW) && word != "set");
    let label = words.join(" ");
    let bare = Heading::of_parts(label.clone(), heading.unit);
    let meant = match bare.key.filter(|_| bare.basis == Basis::Phrase) {
        Some(Of(Key::Machines)) if !bare.wording.has(Idea::Machine) => None,
        Some(Of(key)) => Some(key),
        Some(Meaning::BufferBefore) => Some(Key::Buffer),
        _ => None,
    };
    let key = settings::key_called(&label).or(meant);
    // `Buffer after` may be the next station's.
    let is_elsewhere = |key| key == Key::Buffer && heading.key == Some(Meaning::BufferAfter);
    key.filter(|&key| key != Key::Name && !is_elsewhere(key))
}
