//! Signs, in the fitted line and in the visits, that a log meant something else.

use crate::files::tables::question::flag;
use crate::files::tables::{Doubt, Notes, confirming};
use crate::fit::{History, Outline};
use crate::line::Key;
use crate::line::text::{excerpt, grouped};
use crate::report::fit::{FitReport, hours_text};
use crate::report::numbers::percent;

/// So many moves, or this share of them, may run backwards from a slip in scanning.
const FEW: usize = 2;
const FEW_SHARE: f64 = 0.03;
/// A model that is nearer the plant than this is the right line, if not to the last detail.
const FAR: f64 = 0.1;
/// A station that seldom works may be down for longer, but not for this share of the running time.
const MUCH: f64 = 0.15;
/// Fewer parts in at once are common, and more may be a queue.
const MANY_MACHINES: u32 = 4;

fn doubt(about: &str, text: String) -> Doubt {
    Doubt::new(about, text, confirming(about))
}

/// `outline` is the line that the visits give, where there was none.
pub fn of_visits(
    history: &History,
    outline: Option<&Outline>,
    names: &[String],
    notes: &mut Notes,
) {
    let scans = &history.scans;
    let moves =
        || (0..scans.visits.len()).filter_map(|at| Some((&scans.visits[at], scans.after(at)?)));
    let early = moves()
        .filter(|(visit, next)| next.start + scans.tick < visit.end)
        .count();
    if early > FEW && early as f64 > FEW_SHARE * moves().count() as f64 {
        let text = format!(
            "parts start at one station before they have left another, \
             {} times in all, so the column of parts may not follow one part",
            grouped(early as u64)
        );
        notes.doubt(
            doubt("parts", text)
                .or(flag("column", "part=HEADER"), "for the column that does")
                .on(Some(Key::Next)),
        );
    }
    let Some(outline) = outline else { return };
    if outline.stages.len() > 2 && moves().count() < outline.stages.len() {
        notes.doubt(
            doubt(
                "routes",
                "hardly a part is seen at two stations, so the routes between them are not known"
                    .into(),
            )
            .on(Some(Key::Next)),
        );
    }
    for stage in outline
        .stages
        .iter()
        .filter(|it| it.machines >= MANY_MACHINES)
    {
        let name = &names[stage.station];
        let text = format!(
            "`{}` gets {} machines, since so many parts are \
             in at once, though they may be in a queue or a lot",
            excerpt(name),
            stage.machines
        );
        notes.doubt(
            doubt(name, text)
                .or(
                    flag("set", &format!("{name}.machines=1")),
                    "with the right number",
                )
                .on(Some(Key::Machines))
                .at(name),
        );
    }
}

pub fn of_fit(report: &FitReport, notes: &mut Notes) {
    for (station, fit) in report.stations().filter(|(_, fit)| {
        fit.lost()
            > fit
                .worked
                .min(fit.running - fit.lost())
                .max(MUCH * fit.running)
    }) {
        let text = format!(
            "`{}` is down for longer than it works, {} of {}, so some of its rows may be no stops",
            excerpt(&station.name),
            hours_text(fit.lost()),
            hours_text(fit.running)
        );
        notes.doubt(
            doubt(&station.name, text)
                .or(
                    flag("class", "TEXT=running"),
                    "for a reason that is no stop",
                )
                .on(Some(Key::Mttr))
                .at(&station.name),
        );
    }
    if let Some(plant) = report
        .check
        .plant
        .filter(|it| !it.agrees() && it.difference.abs() > FAR)
    {
        let way = if plant.difference > 0.0 {
            "more"
        } else {
            "less"
        };
        notes.doubt(doubt(
            "output",
            format!(
                "the model makes {} {way} than the plant \
                 did, so it lacks something that the plant has",
                percent(plant.difference.abs())
            ),
        ));
    }
    if report.is_empty() {
        notes.doubt(doubt(
            "stops",
            "no row is a stop, so the columns may be misread or the reasons misclassed".into(),
        ));
    }
}
