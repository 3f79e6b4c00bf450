//! What results say of priced options.

use super::buffer_list::buffers_on;
use super::comparison::{Change, Comparison};
use super::document::{Cell, Face, Format, Table};
use super::measure::Measure;
use super::numbers::rate_label;
use super::{changes, money, terms};
use crate::line::text::{joined, plain, sanitised};
use crate::line::{
    self, Buy, Edit, Key, Kind, Line, Named, OptionSet, Section, Uncertainty, Upgrade, Value,
    Values, as_percent,
};
use crate::optimize::{Answer, Objective, Rival};

/// The names of the options in a set, or `none` for an empty one.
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
                money::price(line, price),
                money::price(line, answer.used() - price)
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

/// The options of a line that has none bought, and whether each is among those `chosen`. A workbook
/// opens again with these options.
pub(super) fn options(line: &Line, chosen: Option<OptionSet>) -> Table {
    let rows = Vec::from_iter(0..line.upgrades.len());
    let option = |&index: &usize| &line.upgrades[index];
    let mut table = Table::over(&rows).names(2);
    table.column("option", "Option", |it| &option(it).name);
    table.shown("Change", |&it| effect(line, it));
    table.column(Key::Cost.name(), "Cost", |it| option(it).cost);
    let subjects = [Key::UpgradeStation, Key::UpgradeStop, Key::UpgradeCrew];
    let of_products = (!line.mix.is_empty()).then_some(Key::UpgradeProduct);
    for (at, key) in subjects.into_iter().chain(of_products).enumerate() {
        table.data(key.name(), |it| line.subject_names(option(it).subject)[at]);
    }
    table.data(line::Table::Set.name(), |it| settings(line, option(it)));
    table.data(Key::Buy.name(), |it| option(it).buy.name());
    table.column("chosen", chosen.map_or("", |_| "Chosen"), |&it| {
        Cell::from(chosen.map(|set| set.has(it))).shown_as(fate(line, it, chosen))
    });
    table.finish()
}

/// What one option gives alone, in a line.
pub fn own_gain(answer: &Answer, upgrade: usize) -> Option<String> {
    let own = answer
        .check
        .as_ref()?
        .option_gains
        .iter()
        .find(|it| it.upgrade == upgrade)?;
    let worth = own.money.map(|it| {
        format!(
            ", {} a year, payback {}",
            money::forecast(&answer.line, it.yearly_gain),
            money::payback(it)
        )
    });
    Some(format!(
        "alone: {} ({}){}",
        terms::gain(own.gain),
        terms::points(own.gain),
        worth.unwrap_or_default()
    ))
}

/// What each option gives alone, on today's line and with today's buffers.
pub(super) fn own_gains(answer: &Answer) -> Table {
    let line = answer.line_today();
    let mut table =
        Table::over(answer.check.as_ref().map_or(&[], |it| &it.option_gains[..])).names(1);
    table.column("option", "Bought alone", |it| {
        &line.upgrades[it.upgrade].name
    });
    table.data(Key::Cost.name(), |it| line.upgrades[it.upgrade].cost);
    table.column("gain", "Gain", |it| {
        Format::Gain
            .of(it.gain.share)
            .shown_as(terms::gain(it.gain))
    });
    table.column("gain_half_width", "95%", |it| {
        Format::Gain
            .of(it.gain.half_width)
            .shown_as(terms::points(it.gain))
    });
    if line.accounts.is_some() {
        table.column("yearly_gain", &money::heading(line, "A year"), |it| {
            it.money.map(|it| money::cell(it.yearly_gain))
        });
        table.column("payback_years", "Payback", |it| {
            it.money
                .map(|it| Cell::from(it.payback_years).shown_as(money::payback(it)))
        });
    }
    table.column("chosen", "Chosen", |it| {
        Cell::from(answer.line.bought.has(it.upgrade)).shown_as(fate(
            line,
            it.upgrade,
            Some(answer.line.bought),
        ))
    });
    table.data("method", |it| it.gain.method.name());
    table.finish()
}

/// The sets of options that lost, each with its own buffers.
pub(super) fn rivals(answer: &Answer, face: Face) -> Table {
    let (line, goal) = (&answer.line, &answer.goal);
    let mut table = Table::over(&answer.rivals).names(2);
    table.shown("Instead", |it| match it.contender.option_set() {
        none if none.is_empty() => "places alone".into(),
        set => coming_and_going(line, line.bought, set),
    });
    table.shown("Buffers", |it| {
        buffers_on(face, line, it.contender.allocation())
    });
    table.shown("Uses", |it| it.contender.used(goal));
    let score = |Rival { contender, checked }: &Rival| {
        let score = (checked.as_ref()).map(|it| {
            goal.on(&contender.line)
                .score(it.totals(), contender.used(goal))
        });
        let score = score.unwrap_or(contender.scored.score);
        terms::score(goal.objective, line.unit, score.value)
    };
    table.shown(terms::score_heading(goal.objective, line.unit), score);
    let against = match goal.objective {
        Objective::Throughput => "Change",
        _ => rate_label(line.unit),
    };
    table.shown(against, |it| {
        let comparison = Comparison::new(line, answer.checked(), it.checked.as_ref()?);
        comparison.change(Measure::Throughput).map(Change::brief)
    });
    table.shown("Method", |it| match &it.checked {
        Some(figures) => terms::source(figures.basis()).into(),
        None => format!("{}, in the search", terms::source(it.contender.basis())),
    });
    table.finish()
}

fn typed(line: &Line, key: Key, value: &Value) -> String {
    let unit = line.unit.map(|unit| unit.symbol());
    let number = |number: f64| match (key.kind(), unit) {
        (Kind::Time | Kind::Times | Kind::Pairs, Some(unit)) => {
            format!("\"{} {unit}\"", plain(number))
        }
        (Kind::Rate, Some(unit)) => format!("\"{}/{unit}\"", plain(number)),
        _ => plain(number),
    };
    match value {
        Value::Text(text) => toml::Value::from(text.as_str()).to_string(),
        Value::Flag(flag) => flag.to_string(),
        Value::Number(value) => number(*value),
        Value::Times(times) => format!("[{}]", joined(times.iter().map(|&it| number(it)), ", ")),
        Value::Route(branches) => branches.typed(),
        Value::Duration(time) => typed(line, Key::Mean, &Value::Number(*time)),
        Value::Names(names) => toml::Value::from(names.clone()).to_string(),
        Value::Uncertainty(shares) => {
            let each = Uncertainty::KEYS.into_iter().filter_map(|key| {
                Some(format!(
                    "{} = \"{}\"",
                    key.name(),
                    as_percent(shares.of(key)?)
                ))
            });
            format!("{{ {} }}", joined(each, ", "))
        }
        Value::Pairs(pairs) => format!(
            "{{ {} }}",
            joined(
                pairs.iter().map(|it| format!(
                    "{}.{} = {}",
                    toml::Value::from(&*it.from),
                    toml::Value::from(&*it.to),
                    number(it.time)
                )),
                ", "
            )
        ),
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
        let prefix = match *section {
            Section::Feed(_) => "feeds.".into(),
            Section::Recipe { product, .. } => {
                format!("product.{}.", line.mix.products[product].name)
            }
            _ => String::new(),
        };
        all.extend(pairs(&set, &prefix));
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
