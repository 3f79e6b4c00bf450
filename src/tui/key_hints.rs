//! The keys that the footer and a question offer.

use super::app::{App, Pane};
use super::dialog::{Dialog, Question};
use super::fields::Form;
use super::import::{Import, Stage, Subject};

fn of_import(import: &Import) -> Vec<&'static str> {
    let columns = [
        "h/l column",
        "m meaning",
        "x leave out",
        "f flags",
        "u undo",
    ];
    match (&import.prompt, &import.stage) {
        (Some(prompt), _) if matches!(prompt.subject, Subject::Meaning(_)) => vec![
            "Enter take it",
            "Up/Down choose",
            "type to narrow",
            "Esc back",
        ],
        (Some(_), _) => vec!["Enter read it so", "Esc back"],
        (_, Stage::Working { .. }) => vec!["Esc cancel"],
        (_, Stage::Fit(_)) => vec![
            "Enter keep",
            "u undo",
            "j/k scroll",
            "M read it another way",
        ],
        _ if import.question.is_none() => [&["Enter go on"], &columns[..]].concat(),
        _ if import.offers.is_empty() => [&columns[..], &["Esc cancel"]].concat(),
        _ => [
            &["Enter take it", "j/k choose"],
            &columns[..2],
            &["f flags", "u undo", "Esc cancel"],
        ]
        .concat(),
    }
}

/// The keys that apply now, the most useful first.
pub fn keys(app: &App) -> Vec<&'static str> {
    let pause = if app.is_paused {
        "Space resume"
    } else {
        "Space pause"
    };
    match (&app.dialog, app.focus) {
        (None, _) if app.is_typing_rows() => {
            vec![
                "Tab next cell",
                "Enter next station",
                "Esc stop typing",
                "Ctrl-U empty",
            ]
        }
        _ if app.editor.is_some() => vec![
            "Enter accept",
            "Tab next cell",
            "Esc cancel",
            "Ctrl-U empty",
        ],
        (Some(Dialog::Help { .. } | Dialog::Notes { .. }), _) => vec!["j/k scroll", "Esc close"],
        (
            Some(Dialog::Form {
                form: Form::Station(_),
                ..
            }),
            _,
        ) => vec![
            "Enter edit",
            "+/- nudge",
            "i add a stop",
            "x remove",
            "u undo",
            "Esc close",
        ],
        (
            Some(Dialog::Form {
                form: Form::CrewsAndPallets,
                ..
            }),
            _,
        ) => vec![
            "Enter edit",
            "+/- nudge",
            "i add a crew",
            "x remove",
            "u undo",
            "Esc close",
        ],
        (Some(Dialog::Form { .. }), _) => {
            vec!["Enter edit", "+/- nudge", "x empty", "u undo", "Esc close"]
        }
        (Some(Dialog::Import(import)), _) => of_import(import),
        (Some(Dialog::Find(_)), _) => vec!["Enter go", "Tab next match", "Esc back"],
        (Some(Dialog::Watch(watch)), _) => {
            let pause = if watch.is_paused {
                "Space run"
            } else {
                "Space pause"
            };
            vec![
                pause,
                "n step",
                "+/- speed",
                "h/l station",
                "R start again",
                "Esc close",
            ]
        }
        (Some(Dialog::Open(_)), _) => {
            vec!["Enter open", "Up/Down choose", "Tab complete", "Esc cancel"]
        }
        (Some(Dialog::SaveAs { .. }), _) => vec!["Enter save", "Esc cancel"],
        (Some(Dialog::Export(_)), _) => vec!["Enter export", "Esc cancel"],
        (Some(Dialog::Frontier { .. }), _) => {
            vec![
                "h/l budget",
                "Enter load this point",
                "+/- range",
                "Esc close",
            ]
        }
        (Some(Dialog::Levers { .. }), _) => {
            vec![
                "j/k choose",
                "Enter try it",
                "i price it",
                "T sort",
                "Tab options",
                "Esc close",
            ]
        }
        (Some(Dialog::Upgrades { .. }), _) => {
            vec![
                "Enter edit",
                "Space switch",
                "i add",
                "x remove",
                "g goal",
                "Tab levers",
                "Esc close",
            ]
        }
        (Some(Dialog::Scenarios { .. }), _) => {
            vec![
                "Enter load",
                "P pin the line",
                "x remove",
                "s save these",
                "e export",
                "Esc close",
            ]
        }
        (Some(Dialog::NameScenario(_)), _) => vec!["Enter pin", "Esc cancel"],
        (Some(Dialog::Alternatives { .. }), _) => vec!["j/k choose", "Enter load it", "Esc close"],
        (Some(Dialog::Question(Question::Unsaved(_))), _) => {
            vec!["s save first", "y leave", "n stay"]
        }
        (Some(Dialog::Question(Question::Recover(_))), _) => {
            vec!["y recover", "n not now", "d delete them"]
        }
        (Some(Dialog::Question(Question::Pasted { .. })), _) => vec![
            "r replace the line",
            "a add them after the cursor",
            "n cancel",
        ],
        (Some(Dialog::Question(_)), _) => {
            vec!["y replace", "s save under another name", "n cancel"]
        }
        (None, _) if app.workspace.is_blank() => vec!["Enter type a station", "o open", "L log"],
        (None, Pane::Stations) => {
            let more = if app.study().line.is_series() {
                "m route, stops"
            } else {
                "m more"
            };
            vec![
                "Enter edit",
                "a apply",
                "I improve",
                "w watch",
                "s save",
                "e export",
                "g goal",
                "+/- nudge",
                "u undo",
                "f frontier",
                more,
                "/ find",
                "T sort",
                "O options",
                "P scenario",
                "C compare",
                "c crews",
                "o open",
                "L log",
                "i add",
                "x delete",
                "Tab pane",
            ]
        }
        (None, Pane::Convergence) => {
            vec![
                "h/l replay",
                "Enter from the start",
                "j/k station",
                "z zoom",
                "Tab pane",
            ]
        }
        (None, Pane::Stages) if app.stage_cursor.candidate.is_some() => {
            vec!["Esc back", "t try", "z zoom", "n/p stage"]
        }
        (None, Pane::Stages) => vec![
            "n/p stage",
            "Enter open",
            "t try",
            pause,
            "z zoom",
            "Tab pane",
        ],
        (None, Pane::Allocation) => vec![
            "a apply",
            "+/- budget",
            "f frontier",
            "I improve",
            "T sort",
            "w watch",
            "O options",
            "P scenario",
            "C compare",
            "v runners-up",
            "e export",
            "b pin",
            "g goal",
            "z zoom",
            "Tab pane",
        ],
    }
}
