//! The products of a log of parts, put into the line: their lots, their order and their routes.

use toml_edit::Array;

use super::first_line::{SHARE_DIGITS, route};
use crate::files::tables::question::listed;
use crate::files::tables::{Doubt, Notes, confirming};
use crate::files::{Document, Draft};
use crate::fit::{History, MixFit, Outline, Stage};
use crate::line::text::rounded;
use crate::line::{Key, Line, Section, as_percent, limits};

/// With fewer parts for each on average, the products' own times would be noise.
const LEAST_PARTS: u64 = 10;
/// A product has a route or a scrap of its own if a share of it differs by this much from that of all.
const OWN_ROUTE: f64 = 0.15;
const OWN_SCRAP: f64 = 0.03;
const ABOUT: &str = "products";

fn write_mix(draft: &mut Draft, mix: &MixFit) {
    let shares = Vec::from_iter(
        mix.products
            .iter()
            .map(|it| rounded(it.share, SHARE_DIGITS).max(1e-6)),
    );
    // The commonest takes what rounding leaves, so that the shares sum to 1.
    let most = (0..shares.len()).max_by_key(|&at| mix.products[at].parts);
    for (at, product) in mix.products.iter().enumerate() {
        let section = Section::Product(at);
        draft.add_table(section);
        draft.set(section, Key::ProductName, product.name.as_str().into());
        draft.set(section, Key::Lot, i64::from(product.lot).into());
        if mix.sequence.is_empty() {
            let left = if Some(at) == most {
                1.0 - shares.iter().sum::<f64>()
            } else {
                0.0
            };
            draft.set(section, Key::Share, as_percent(shares[at] + left).into());
        }
    }
    if !mix.sequence.is_empty() {
        let names = Array::from_iter(
            mix.sequence
                .iter()
                .map(|&at| mix.products[at].name.as_str()),
        );
        draft.set(Section::Top, Key::Sequence, names.into());
    }
}

fn differ(own: &Stage, all: &Stage) -> bool {
    let share = |stage: &Stage, to| {
        stage
            .ways
            .iter()
            .find(|it| it.0 == to)
            .map_or(0.0, |it| it.1)
    };
    all.ways.iter().any(|&(to, usual)| {
        (share(own, to) - usual).abs() > OWN_ROUTE || share(own, to) == 0.0 && own.ways.len() == 1
    })
}

/// The history's stations must be in the line's order.
fn write_routes(draft: &mut Draft, line: &Line, history: &History) {
    let names = Vec::from_iter(line.stations.iter().map(|it| it.name.clone()));
    let all = Outline::of(&history.scans, names.len());
    for product in 0..history.products.len() {
        let own = Outline::of_product(&history.scans, names.len(), product);
        // Every product starts at the first station, so one that is first seen later passes through that.
        if let Some(first) = own
            .stages
            .first()
            .filter(|_| own.stages.iter().all(|it| it.station > 0))
        {
            let section = Section::Recipe {
                station: 0,
                product,
            };
            draft.set(section, Key::Skip, true.into());
            draft.set(section, Key::Next, names[first.station].as_str().into());
        }
        for stage in &own.stages {
            let Some(usual) = all.stages.iter().find(|it| it.station == stage.station) else {
                continue;
            };
            let section = Section::Recipe {
                station: stage.station,
                product,
            };
            if differ(stage, usual) {
                draft.set(section, Key::Next, route(stage, &names));
            }
            if (stage.scrap - usual.scrap).abs() > OWN_SCRAP {
                draft.set(
                    section,
                    Key::Scrap,
                    as_percent(rounded(stage.scrap, SHARE_DIGITS)).into(),
                );
            }
        }
    }
}

fn pool(history: &mut History) {
    history.products.clear();
    history
        .scans
        .visits
        .iter_mut()
        .for_each(|it| it.product = 0);
}

/// Gives a line that has no products those of the log. If it cannot take them, the history loses
/// them too.
pub fn add(
    document: Document,
    is_new: bool,
    history: &mut History,
    notes: &mut Notes,
) -> (Document, Option<MixFit>) {
    let line = &document.study().line;
    let names = &history.products;
    let doubt = |why: String| Doubt::new(ABOUT, why, confirming(ABOUT)).on(Some(Key::Mean));
    if !line.mix.is_empty() {
        let strangers = listed(
            names
                .iter()
                .filter(|it| line.mix.position(it).is_err())
                .map(String::as_str),
        );
        if !strangers.is_empty() {
            notes.doubt(doubt(format!(
                "the line has no product {strangers}, so those \
                 parts count only in each station's own time"
            )));
        }
        notes.all.extend((!names.is_empty()).then(|| {
            "the line's own products, lots and order stay, and get the log's times".into()
        }));
        return (document, None);
    }
    let mix = (names.len() > 1).then(|| MixFit::of(&history.scans, names));
    let parts = |mix: &MixFit| mix.products.iter().map(|it| it.parts).sum::<u64>();
    match mix {
        None => {}
        Some(mix)
            if parts(&mix) < LEAST_PARTS * names.len() as u64
                || names.len() as u64 > limits::PRODUCTS.most =>
        {
            notes.doubt(doubt(format!(
                "the log has too few parts of each of its {} products \
                 to time them apart, so all are pooled as one",
                names.len()
            )));
        }
        Some(mix) => match document.edited(|draft| {
            write_mix(draft, &mix);
            if is_new {
                write_routes(draft, line, history);
            }
        }) {
            Ok(with_products) => return (with_products, Some(mix)),
            Err(fault) => notes.doubt(doubt(format!(
                "the log's products are pooled as one, since the line cannot take them ({})",
                fault.in_words()
            ))),
        },
    }
    pool(history);
    (document, None)
}
