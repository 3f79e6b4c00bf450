//! What results say of priced options.

use super::layout::Listing;
use super::numbers::{rate_label, with_pallets};
use super::table::Table;
use super::{Comparison, Measure, changes, terms};
use crate::line::text::{grouped, joined, plain, sanitised};
use crate::line::{
    self, Buy, Edit, Key, Kind, Line, Named, OptionSet, Section, Upgrade, Value, Values,
};
use crate::optimize::{Answer, Frontier, Objective, Rival};

/// `None` on a line that has no options.
pub fn names(line: &Line) -> Option<String> {
    (!line.upgrades.is_empty()).then(|| line.names_in(line.bought).join("; "))
}

pub fn named_or(line: &Line, option_set: OptionSet, none: &str) -> String {
    match option_set.is_empty() {
        true => none.into(),
        false => sanitised(&line.names_in(option_set).join(" + ")),
    }
}

/// What to buy and how the money divides. `None` where there was no choice.
pub fn verdict(answer: &Answer) -> Option<String> {
    let line = &answer.line;
    let price = line.price_of(line.bought);
    let is_too_dear = |upgrade: &Upgrade| {
        upgrade.buy == Buy::No
            || answer
                .goal
                .budget
                .is_some_and(|budget| upgrade.cost > budget)
    };
    line.offers_upgrades()
        .then(|| match line.bought.is_empty() {
            true if line.upgrades.iter().all(is_too_dear) => {
                "no option: none fits the budget".into()
            }
            true => "no option: none gains enough for its price, within the budget".into(),
            false => format!(
                "{}, for {}; places use {}",
                named_or(line, line.bought, ""),
                grouped(price),
                grouped(answer.used() - price)
            ),
        })
}

/// The options that come and go from one set to the next.
pub(super) fn coming_and_going(line: &Line, before: OptionSet, after: OptionSet) -> String {
    let signed = |sign: char, option_set| {
        line.upgrades_in(option_set)
            .map(move |it| format!("{sign} {}", it.name))
    };
    let all = signed('+', after.without(before)).chain(signed('-', before.without(after)));
    sanitised(&all.collect::<Vec<_>>().join(", "))
}

/// The budgets at which options come or go.
pub fn entries(line: &Line, frontier: &Frontier) -> Option<Listing> {
    let earlier = [OptionSet::EMPTY]
        .into_iter()
        .chain(frontier.points.iter().map(|it| it.option_set));
    let changes = frontier
        .points
        .iter()
        .zip(earlier)
        .filter(|(point, before)| point.option_set != *before);
    let rows = changes.map(|(point, before)| {
        vec![
            coming_and_going(line, before, point.option_set),
            grouped(point.budget),
            terms::point_figure(line.unit, point),
        ]
    });
    let headings = [
        "Options that enter and leave",
        "Budget",
        rate_label(line.unit),
    ];
    Listing::new("Where options enter", 1, &headings, rows)
}

/// What an option does to a line that has none bought.
pub fn effect(line: &Line, upgrade: usize) -> String {
    let Ok(bought) = line.with_option_set(OptionSet::only(upgrade)) else {
        return String::new();
    };
    let mut places = bought.today();
    places.places = bought.paid_places(true);
    let differences = changes::between(line, &bought.with_allocation(&places));
    match differences.is_empty() {
        true => "nothing".into(),
        false => Vec::from_iter(differences.iter().map(ToString::to_string)).join("; "),
    }
}

/// Whether an option is bought, where `chosen` is known.
fn fate(line: &Line, upgrade: usize, chosen: Option<OptionSet>) -> &'static str {
    match (line.upgrades[upgrade].buy, chosen) {
        (Buy::Yes, _) => "required",
        (Buy::No, _) => "left out",
        (Buy::Auto, Some(chosen)) if chosen.has(upgrade) => "buy",
        (Buy::Auto, Some(_)) => "no",
        (Buy::Auto, None) => "",
    }
}

/// For a line that has none bought.
pub fn options(line: &Line, chosen: Option<OptionSet>) -> Option<Listing> {
    let rows = line.upgrades.iter().enumerate().map(|(index, upgrade)| {
        let fate = fate(line, index, chosen);
        vec![
            upgrade.name.clone(),
            effect(line, index),
            grouped(upgrade.cost),
            fate.into(),
        ]
    });
    let verdict = if chosen.is_some() { "Chosen" } else { "" };
    Listing::new("Options", 2, &["Option", "Change", "Cost", verdict], rows)
}

/// The sets of options that lost, each with its own buffers.
pub fn rivals(answer: &Answer) -> Option<Listing> {
    let line = &answer.line;
    let objective = answer.goal.objective;
    let rows = answer.rivals.iter().map(|Rival { contender, checked }| {
        let value = checked
            .as_ref()
            .map_or(contender.scored.score.value, |figures| {
                answer
                    .goal
                    .score(figures.totals(), contender.used(&answer.goal))
                    .value
            });
        let against = checked.as_ref().and_then(|after| {
            let before = answer.checked();
            Comparison {
                line,
                before,
                after,
            }
            .row(Measure::Throughput)
            .change
        });
        let source = match checked {
            Some(figures) => terms::source(figures.basis()).into(),
            None => format!("{}, in the search", terms::source(contender.basis())),
        };
        vec![
            match contender.option_set().is_empty() {
                true => "places alone".into(),
                false => coming_and_going(line, line.bought, contender.option_set()),
            },
            with_pallets(contender.allocation(), line.chooses_pallets()),
            grouped(contender.used(&answer.goal)),
            terms::score(objective, line.unit, value),
            against.map(|it| it.brief()).unwrap_or_default(),
            source,
        ]
    });
    let against = if objective == Objective::Throughput {
        "Change"
    } else {
        rate_label(line.unit)
    };
    let score = terms::score_heading(objective, line.unit);
    let headings = ["Instead", "Buffers", "Uses", score, against, "Method"];
    Listing::new("Other ways to spend it", 2, &headings, rows)
}

fn typed(line: &Line, key: Key, value: &Value) -> String {
    let unit = line.unit.map(|unit| unit.symbol());
    let number = |number: f64| match (key.kind(), unit) {
        (Kind::Time | Kind::Times, Some(unit)) => format!("\"{} {unit}\"", plain(number)),
        (Kind::Rate, Some(unit)) => format!("\"{}/{unit}\"", plain(number)),
        _ => plain(number),
    };
    match value {
        Value::Text(text) => toml::Value::from(text.as_str()).to_string(),
        Value::Flag(flag) => flag.to_string(),
        Value::Number(value) => number(*value),
        Value::Times(times) => format!("[{}]", joined(times.iter().map(|&it| number(it)), ", ")),
        Value::Route(branches) => branches.typed(),
    }
}

/// What an option sets, as a sheet's cell has it. The tab of stations gives an `mtbf` and an `scv`
/// whatever the file did, so an availability or an `sd` that the option leaves as it is comes too.
fn settings(line: &Line, upgrade: &Upgrade) -> String {
    let pairs = |values: &Values, prefix: &str| {
        let pair = |(&key, value): (&Key, &Value)| {
            format!("{prefix}{} = {}", key.name(), typed(line, key, value))
        };
        Vec::from_iter(values.0.iter().map(pair))
    };
    let mut all = Vec::new();
    for Edit {
        section,
        given,
        set,
    } in &upgrade.edits
    {
        let mut set = set.clone();
        for (held, moved) in [
            (Key::Availability, Key::Mttr),
            (Key::Sd, Key::Mean),
            (Key::Sd, Key::Rate),
        ] {
            if set.has(moved) && set.one_of(held.spec().rivals).is_none() {
                set.0
                    .extend(given.0.get(&held).map(|value| (held, value.clone())));
            }
        }
        all.extend(pairs(
            &set,
            if matches!(section, Section::Feed(_)) {
                "feeds."
            } else {
                ""
            },
        ));
    }
    all.extend(upgrade.stops.iter().map(|stops| {
        let each = stops
            .iter()
            .map(|stop| format!("{{ {} }}", pairs(stop, "").join(", ")));
        format!(
            "{} = [{}]",
            line::Table::Stop.name(),
            Vec::from_iter(each).join(", ")
        )
    }));
    all.join("; ")
}

/// For a workbook, which opens again with these options.
pub(super) fn table(answer: &Answer) -> Table {
    let line = answer.line_today();
    let row = |(index, upgrade): (usize, &Upgrade)| {
        let [station, stop, crew] = line.subject_names(upgrade.subject);
        vec![
            ("option", upgrade.name.as_str().into()),
            (Key::Cost.name(), (upgrade.cost as f64).into()),
            (Key::UpgradeStation.name(), station.into()),
            (Key::UpgradeStop.name(), stop.into()),
            (Key::UpgradeCrew.name(), crew.into()),
            (
                line::Table::Set.name(),
                settings(line, upgrade).as_str().into(),
            ),
            (Key::Buy.name(), upgrade.buy.name().into()),
            ("chosen", answer.line.bought.has(index).into()),
        ]
    };
    line.upgrades.iter().enumerate().map(row).collect()
}
