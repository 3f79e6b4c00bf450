//! Reasons and states, and the ones that look like others.

use super::{HEADER, fit};
use crate::files::log::hints::LogHints;
use crate::files::log::rows::Label;
use crate::files::log::words::Class;

#[test]
fn reasons_are_classed_by_what_they_mean() {
    for (class, reasons) in [
        (
            Class::Stop,
            "Jam|Belt break|Breakdown|Nozzle blocked|Outfeed jam|Waiting for fitter|Waiting for spare parts|\
            No operator|No labels|Changeover|Planned maintenance|Unscheduled downtime|Servo not ready|Scrap bin full|Belt running off|\
            Unknown|Production|E062|Materialstau|Werkzeugbruch|Quebra de correia|喷嘴堵塞|Part present sensor fault|\
            Part not seated|Product out of spec|Low supply voltage",
        ),
        (
            Class::Waiting,
            "Starved|BLOCKED|Machine blocked|No material|Out of parts|Waiting for bottles|Outfeed full|Conveyor full|\
            Material not available|Downstream fault|No space|Idle|Rückstau|Materialmangel|Falta de material|Manque de pièces|Uscita piena|缺料",
        ),
        (
            Class::Unscheduled,
            "Break|Tea break|Scheduled break|Lunch|Not scheduled|No orders|No production scheduled|Pause|\
            Mittagspause|Almoço|Unscheduled|Planned downtime",
        ),
        (Class::Running, "Slow running|Reduced speed|Running"),
    ] {
        for reason in reasons.split('|') {
            let label = Label::of(&["", "", "", reason], &LogHints::default());
            assert_eq!(label.class_among_stops(), class, "{reason}");
        }
    }
}

#[test]
fn the_surest_cell_of_a_row_decides() {
    for (state, reason, class) in [
        ("Running", "Jam", Some(Class::Running)),
        ("Down", "No material", Some(Class::Waiting)),
        ("Starved", "Jam", Some(Class::Waiting)),
        ("Idle", "Lunch", Some(Class::Unscheduled)),
        ("Planned stop", "Changeover", Some(Class::Stop)),
        ("Not running", "", Some(Class::Stop)),
        ("2", "Jam", None),
        ("Purple", "", None),
    ] {
        let label = Label::of(&["", "", state, reason], &LogHints::default());
        assert_eq!(label.class_among_states(), class, "{state}, {reason}");
    }
}

#[test]
fn a_flag_overrules_a_class() {
    let log = format!(
        "{HEADER}Press,2026-04-14 07:00,2026-04-14 07:10,Jam\nPress,2026-04-14 08:00,2026-04-14 08:03,No material\n"
    );
    fit(&log, "--hours 8")
        .has("Press", 1, 10.0)
        .notes("as stop `Jam`; as waiting `No material`");
    fit(
        &log,
        "--hours 8 --class 'no  material=stop' --class JAM=blocked --class Oil=stop",
    )
    .has("Press", 1, 3.0)
    .notes("`Oil`, which no log has");
}
