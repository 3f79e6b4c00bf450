//! The keys that the footer and a question offer.

use super::app::{App, Pane};
use super::dialog::{Dialog, Question};
use super::fields::Form;
use super::log_dialog::{LogDialog, LogStage};

/// The keys that apply now, the most useful first.
pub fn keys(app: &App) -> Vec<&'static str> {
    let pause = if app.is_paused {
        "Space resume"
    } else {
        "Space pause"
    };
    match (&app.dialog, app.focus) {
        _ if app.editor.is_some() => vec!["Enter accept", "Esc cancel", "Ctrl-U empty"],
        (Some(Dialog::Help { .. }), _) => vec!["j/k scroll", "Esc close"],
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
        (Some(Dialog::Log(LogDialog::Open(_, stage))), _) => match stage {
            LogStage::Working { .. } => vec!["Esc cancel"],
            LogStage::Asking { .. } => vec![
                "Enter read the log",
                "Up/Down choose",
                "type to edit",
                "Esc cancel",
            ],
            LogStage::Shown { .. } => vec![
                "Enter keep",
                "u undo",
                "j/k scroll",
                "f read it another way",
            ],
        },
        (Some(Dialog::Open(_) | Dialog::Log(LogDialog::Choosing(_))), _) => {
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
                "Enter try it in the line",
                "i price it",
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
        (Some(Dialog::Question(_)), _) => {
            vec!["y replace", "s save under another name", "n cancel"]
        }
        (None, Pane::Stations) if !app.study().line.is_series() => vec![
            "Enter edit",
            "m more",
            "c crews",
            "g goal",
            "a apply",
            "s save",
            "+/- nudge",
            "e export",
            "u undo",
            "f frontier",
            "I improve",
            "O options",
            "P scenario",
            "C compare",
            "o open",
            "L log",
            "Tab pane",
        ],
        (None, Pane::Stations) => {
            vec![
                "Enter edit",
                "+/- nudge",
                "g goal",
                "a apply",
                "s save",
                "e export",
                "u undo",
                "f frontier",
                "I improve",
                "O options",
                "P scenario",
                "C compare",
                "m route, stops",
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
