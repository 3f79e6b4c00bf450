//! Ranked levers: what each is and gains in words, and what `improve` gives.

use serde::Serialize;

use super::buffer_list::buffers_on;
use super::document::{Block, Document, Face, Format, KeyFigures, Segment, Table, Value};
use super::forms::{Report, to_json};
use super::numbers::spaced;
use super::risk::uncertainty;
use super::terms::{self, Activity};
use super::{money, quotas};
use crate::evaluate::{Range, Spread};
use crate::figures::{Basis, Method, Performance};
use crate::line::text::excerpt;
use crate::line::{Allocation, CardKind, Lever, Line, Named, StopAt};
use crate::optimize::{Improvement, Measured, Rebalanced};

/// Levers that a table for people lists, unless told.
pub(super) const USUALLY_SHOWN: usize = 10;
const RELEASED: &str = "lever,station,stop,from,crew,change,gain,half_width,distinct,method,\
    gain_rebalanced,buffers,next_bottleneck";

/// The stop that a lever changes. `None` for a station's own `mtbf`, which has no name.
fn stop_name(line: &Line, lever: Lever) -> Option<&str> {
    let (Lever::Repair(StopAt { station, stop }) | Lever::Stops(StopAt { station, stop })) = lever
    else {
        return None;
    };
    Some(&line.stations[station].stops[stop?].name)
}

/// Where a lever acts: the station, the crew, the products or the cards.
pub fn place_words(line: &Line, lever: Lever) -> &str {
    match (lever, line.station_of(lever)) {
        (_, Some(station)) => &line.stations[station].name,
        (Lever::Crew(crew), _) => &line.crews[crew].name,
        (Lever::Lots, _) => "Products",
        _ => line
            .cards_of(CardKind::Conwip)
            .map_or("Pallets", |_| "CONWIP"),
    }
}

/// What a lever does there, such as "one more machine".
pub fn change_words(line: &Line, lever: Lever) -> String {
    let stop = || stop_name(line, lever).map_or("breakdowns".into(), excerpt);
    match lever {
        Lever::Cycle(_) => "cycle 10% shorter".into(),
        Lever::Variability(_) => "cycle's spread halved".into(),
        Lever::Repair(_) => format!("{} half as long", stop()),
        Lever::Stops(_) => format!("{} half as often", stop()),
        Lever::Scrap(_) => "scrap halved".into(),
        Lever::Machine(_) => "one more machine".into(),
        Lever::Buffer(buffer) => match line.layout.feeder(buffer) {
            Some(feeder) => format!(
                "one more place from {}",
                excerpt(&line.stations[feeder].name)
            ),
            None => "one more place before it".into(),
        },
        Lever::Crew(crew) if line.tended_by(crew).next().is_some() => "one more operator".into(),
        Lever::Crew(_) => "one more member".into(),
        Lever::Changeover(_) => "changeovers half as long".into(),
        Lever::Lots => "lots twice as large".into(),
        Lever::Breaks(_) => "works through its breaks".into(),
        Lever::Cards(count) => match line.cards.as_ref().filter(|today| today.count != count) {
            Some(today) => format!("{count} in place of {}", today.count),
            None => format!("today's {count} is the best"),
        },
    }
}

/// The gain once the places are moved to suit, and where they then stand.
pub fn rebalanced_words(
    line: &Line,
    Rebalanced { gain, allocation }: &Rebalanced,
    face: Face,
) -> String {
    format!(
        "{} ({}) with buffers {}",
        terms::gain(*gain),
        terms::points(*gain),
        buffers_on(face, line, allocation)
    )
}

/// Where the bottleneck goes after a lever. It is known only for the leaders.
pub fn after_words(found: &Improvement, measured: &Measured) -> Option<String> {
    let after = measured.after.as_ref()?;
    let verb = if after.bottleneck_index == found.today.bottleneck_index {
        "stays at"
    } else {
        "moves to"
    };
    Some(format!(
        "the bottleneck {verb} {}",
        terms::bottleneck(after)
    ))
}

/// How the gains were obtained.
pub fn provenance(found: &Improvement) -> String {
    let is_used = |method: &Method| {
        found
            .levers
            .iter()
            .any(|it| it.gain.method == *method && !it.gain.is_bound)
    };
    let each = [Method::Exact, Method::Simulation, Method::ShortSimulation]
        .into_iter()
        .filter(is_used);
    let each = each.map(|method| match terms::roughly(method) {
        "" => terms::source(Basis::converged(method)).into(),
        mark => format!("{} ({mark})", terms::source(Basis::converged(method))),
    });
    let mark = terms::roughly(Method::ShortSimulation);
    let bounded = found
        .levers
        .iter()
        .any(|it| it.gain.is_bound)
        .then(|| format!("bounded by the critical path ({mark})"));
    each.chain(bounded).collect::<Vec<String>>().join(" or ")
}

/// How far the ranking has come.
pub fn progress_words(found: &Improvement) -> String {
    match found.levers.len() {
        measured if measured < found.count => {
            format!("measured {measured} of {} levers", found.count)
        }
        _ => "sharpening the gains, and moving places for the leaders".into(),
    }
}

#[derive(Serialize)]
struct RebalancedJson<'a> {
    gain_rebalanced: f64,
    half_width_rebalanced: f64,
    buffers: &'a Allocation,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets_rebalanced: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conwip_rebalanced: Option<u32>,
}

#[derive(Serialize)]
struct LeverJson<'a> {
    #[serde(skip)]
    measured: &'a Measured,
    lever: &'static str,
    station: Option<&'a str>,
    stop: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crew: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pallets: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conwip: Option<u32>,
    gain: f64,
    half_width: f64,
    distinct: bool,
    method: Method,
    #[serde(skip_serializing_if = "Option::is_none")]
    yearly_gain: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    bounded: bool,
    #[serde(flatten)]
    moved: Option<RebalancedJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next_bottleneck: Option<&'a str>,
}

#[derive(Serialize)]
struct RankingJson<'a> {
    today: &'a Performance,
    range: Option<Range>,
    rebalanced: Option<RebalancedJson<'a>>,
    levers: Vec<LeverJson<'a>>,
    finished: bool,
}

fn moved<'a>(line: &Line, Rebalanced { gain, allocation }: &'a Rebalanced) -> RebalancedJson<'a> {
    RebalancedJson {
        gain_rebalanced: gain.share,
        half_width_rebalanced: gain.half_width,
        buffers: allocation,
        pallets_rebalanced: line.count_of(CardKind::Pallets, allocation),
        conwip_rebalanced: line.count_of(CardKind::Conwip, allocation),
    }
}

fn lever_json<'a>(line: &'a Line, measured: &'a Measured) -> LeverJson<'a> {
    let Measured { lever, gain, .. } = *measured;
    let name = |station: usize| line.stations[station].name.as_str();
    let (from, crew, cards) = match lever {
        Lever::Buffer(buffer) => (line.layout.feeder(buffer).map(name), None, None),
        Lever::Crew(crew) => (None, Some(line.crews[crew].name.as_str()), None),
        Lever::Cards(count) => (None, None, Some(count)),
        _ => (None, None, None),
    };
    LeverJson {
        measured,
        lever: line
            .cards
            .as_ref()
            .filter(|_| cards.is_some())
            .map_or(lever.into(), |it| it.kind.key()),
        station: line.station_of(lever).map(name),
        stop: stop_name(line, lever),
        from,
        crew,
        pallets: line.cards_of(CardKind::Pallets).and(cards),
        conwip: line.cards_of(CardKind::Conwip).and(cards),
        gain: gain.share,
        half_width: gain.half_width,
        distinct: gain.is_distinct(),
        method: gain.method,
        yearly_gain: measured.money.map(|it| it.yearly_gain),
        bounded: gain.is_bound,
        moved: measured.rebalanced.as_ref().map(|it| moved(line, it)),
        next_bottleneck: measured.after.as_ref().map(|it| &*it.bottleneck),
    }
}

/// Some of the levers that were found, each with a bar of its gain against the leader's.
pub fn table(found: &Improvement, listed: &[&Measured]) -> Table {
    let line = &found.line;
    let rows = Vec::from_iter(listed.iter().map(|it| lever_json(line, it)));
    let mut table = Table::over(&rows).names(2).released(RELEASED);
    table.shown("Where", |it| place_words(line, it.measured.lever));
    table.column("change", "Change", |it| {
        change_words(line, it.measured.lever)
    });
    table.column("gain", "Gain", |it| {
        (Format::Gain.of(it.gain)).shown_as(terms::gain(it.measured.gain))
    });
    let half_widths = table.column("half_width", "95%", |it| {
        (Format::Gain.of(it.half_width)).shown_as(terms::points(it.measured.gain))
    });
    // In a workbook, a bare `half_width` is a rate.
    half_widths.workbook_key = Some("gain_half_width");
    if line.accounts.is_some() {
        table.column("yearly_gain", &money::heading(line, "A year"), |it| {
            it.yearly_gain.map(money::cell)
        });
    }
    let most = found.levers.first().map_or(1.0, |best| best.gain.share);
    table.shown("", |it| {
        let is_drawn = it.distinct && it.gain > 0.0;
        let share = if is_drawn { it.gain / most } else { 0.0 };
        let (activity, share) = (Activity::Working, share.clamp(0.0, 1.0));
        Value::Bar(Segment { activity, share })
    });
    table.data("lever", |it| it.lever);
    table.data("station", |it| it.station);
    table.data("stop", |it| it.stop);
    table.data("from", |it| it.from);
    table.data("crew", |it| it.crew);
    table.data("distinct", |it| it.distinct);
    table.data("method", |it| it.method.name());
    table.data("gain_rebalanced", |it| {
        Format::Gain.of(it.moved.as_ref().map(|moved| moved.gain_rebalanced))
    });
    table.data("buffers", |it| Some(spaced(it.moved.as_ref()?.buffers)));
    table.data("next_bottleneck", |it| it.next_bottleneck);
    table.finish()
}

/// What `improve` gives.
pub struct LeverReport<'a> {
    pub found: &'a Improvement,
    /// How many levers to list. Unless told, text lists the usual few, and every other form all.
    pub top: Option<usize>,
    /// Of today's true throughput, where the inputs are uncertain.
    pub spread: Option<&'a Spread>,
}

impl LeverReport<'_> {
    fn listed(&self, usual: usize) -> Vec<&Measured> {
        Vec::from_iter(self.found.levers.iter().take(self.top.unwrap_or(usual)))
    }

    /// Adds the table, a sentence on each leader, and how the gains were obtained. `whose` says which
    /// line's buffers they are with, as in "today's".
    pub(super) fn add_ranking(&self, document: &mut Document, whose: &str, face: Face) {
        let (found, line) = (self.found, &self.found.line);
        let listed = self.listed(match face {
            Face::Text => USUALLY_SHOWN,
            Face::Page | Face::Pane => usize::MAX,
        });
        document.table(table(found, &listed));
        for &measured @ &Measured { lever, .. } in &listed {
            let Some(after) = after_words(found, measured) else {
                continue;
            };
            let (place, change) = (place_words(line, lever), change_words(line, lever));
            let moved = measured.rebalanced.as_ref().map_or(String::new(), |it| {
                format!(
                    " With the places moved to suit, {}.",
                    rebalanced_words(line, it, face)
                )
            });
            document.paragraph(&format!("{place}, {change}: {after}.{moved}"));
        }
        let among = match found.stations {
            all if all >= line.stations.len() => String::new(),
            some => format!(", at the {some} stations likeliest to limit the line"),
        };
        let state = match found.is_finished() {
            true => "",
            false => " UNFINISHED: the work was stopped.",
        };
        let which = match listed.len() {
            all if all == found.count => "All".into(),
            some => format!("The best {some} of"),
        };
        let (count, source) = (found.count, provenance(found));
        document.note(&format!(
            "{which} {count} levers{among}. Each gain is of throughput with {whose} buffers, \
             {source}, and its interval is in points. \"No gain\" cannot be told from 0.{state}"
        ));
        if let Some(assumed) = money::assumptions(line) {
            document.note(&format!(
                "A lever's sum is the most that a year of it is worth. {assumed}"
            ));
        }
    }
}

impl Report for LeverReport<'_> {
    fn document(&self, face: Face) -> Document {
        let Improvement { line, today, .. } = self.found;
        let mut figures = KeyFigures::default();
        figures.add("Today", terms::throughput_and_source(today));
        figures.add_each(
            "Range",
            self.spread.map(|it| uncertainty::range(line.unit, it)),
        );
        figures.add("Bottleneck", terms::bottleneck(today));
        figures.add_each("Limit", terms::limiting_operators(line, today));
        figures.add_each("Output", quotas::output_words(line, today.weekly_output));
        match &self.found.rebalanced {
            Some(moved) if moved.gain.is_distinct() => {
                figures.add("Moving places", rebalanced_words(line, moved, face))
            }
            Some(_) => figures.add("Moving places", "no gain"),
            None => {}
        }
        let mut document = Document::new("What to fix first", line.name.as_deref());
        document.push(Block::KeyFigures(figures));
        document.heading("Levers");
        self.add_ranking(&mut document, "today's", face);
        document
    }

    fn table(&self) -> Table {
        table(self.found, &self.listed(usize::MAX))
    }

    fn json(&self) -> serde_json::Result<String> {
        let (found, listed) = (self.found, self.listed(usize::MAX));
        to_json(&RankingJson {
            today: &found.today,
            range: self.spread.map(|it| it.throughput),
            rebalanced: found.rebalanced.as_ref().map(|it| moved(&found.line, it)),
            levers: Vec::from_iter(listed.iter().map(|it| lever_json(&found.line, it))),
            finished: found.is_finished(),
        })
    }

    fn tab_name(&self) -> &'static str {
        "Levers"
    }
}
