//! The table of commands, and what comes from it.

use strum::VariantArray;

use super::*;
use crate::tui::commands::{self, Action, Keystroke};

#[test]
fn no_two_commands_share_a_key_in_one_context() {
    for &context in Context::VARIANTS {
        let mut taken: Vec<(Keystroke, &str)> = Vec::new();
        let here = commands::all().filter(|command| command.applies_in(context));
        for binding in here.flat_map(|command| command.bindings()) {
            for &key in binding.keys {
                let earlier = taken.iter().find(|(other, _)| *other == key);
                assert_eq!(earlier, None, "{} in {context:?}", binding.name);
                taken.push((key, binding.name));
            }
        }
    }
}

#[test]
fn every_command_applies_somewhere_and_has_a_plain_key() {
    for command in commands::all() {
        assert!(
            Context::VARIANTS.iter().any(|&it| command.applies_in(it)),
            "{}",
            command.help
        );
        for binding in command.bindings() {
            let is_the_terminals = matches!(binding.keys[0], Keystroke::Ctrl('z' | 'l' | 'u'));
            assert!(
                is_the_terminals || !matches!(binding.keys[0], Keystroke::Ctrl(_)),
                "{}",
                binding.name
            );
            // A row that has been given no action would only type its key.
            let is_text = matches!(
                binding.keys,
                [Keystroke::Other | Keystroke::Digit | Keystroke::Ctrl('u')]
            );
            assert_eq!(
                matches!(binding.action, Action::Type),
                is_text,
                "{}",
                binding.name
            );
        }
    }
}

#[test]
fn every_context_has_a_way_out() {
    let interrupt = KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL);
    for &context in Context::VARIANTS {
        for key in [KeyCode::Esc.into(), interrupt] {
            let action = commands::lookup(context, key).map(|(_, binding)| binding.action);
            assert!(
                matches!(action, Some(Action::Run(_))),
                "{key:?} in {context:?}"
            );
        }
    }
}

#[test]
fn every_command_is_in_the_help() {
    let help = Desk::with("line.toml", LINE).press("?").screen_at(80, 300);
    for command in commands::all() {
        let keys = format!(" {} ", command.main_keys(" "));
        let lists_it = |row: &str| {
            row.split_once(&format!(" {}", command.help))
                .is_some_and(|(before, _)| format!("{before} ").contains(&keys))
        };
        assert!(
            help.lines().any(lists_it),
            "no `{}` in\n{help}",
            command.help
        );
    }
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../../docs/app.md");
    for binding in commands::all().flat_map(|command| command.bindings()) {
        for key in binding.keys.iter().filter(|&&key| key != Keystroke::Other) {
            let name = format!("`{}`", key.name());
            assert!(manual.contains(&name), "no {name}, for {}", binding.name);
        }
    }
}

#[test]
fn a_command_that_is_not_available_says_why_and_has_no_hint() {
    let mut desk = Desk::solved();
    assert_eq!(
        desk.press("4x")
            .shows("press 1 for the Stations pane")
            .text(),
        LINE
    );
    desk.press("3").shows("t try");
    let mut unsolved = Desk::with("line.toml", LINE);
    assert!(!unsolved.press("3").screen_at(80, 24).contains("t try"));
    unsolved.press("t").shows("t tries a row of the DP");
}

#[test]
fn the_help_leads_back_to_the_screen_that_it_interrupted() {
    for (key, context) in [
        ("g", Context::Goal),
        ("O", Context::Options),
        ("w", Context::Watch),
    ] {
        let mut desk = Desk::with("line.toml", LINE);
        assert_eq!(desk.press(key).press("?").app.context(), Context::Help);
        assert_eq!(desk.press("?").app.context(), context);
        assert_eq!(desk.press(key).app.context(), Context::Stations);
    }
}

#[test]
fn closing_a_dialog_stops_the_work_that_only_it_shows() {
    let stopped = |keys: &str| {
        let mut desk = Desk::with("line.toml", LINE);
        let effects = desk.press(keys).app.shared.effects.iter();
        Vec::from_iter(effects.filter_map(|effect| match effect {
            Effect::Stop(queue) => Some(*queue),
            _ => None,
        }))
    };
    assert_eq!(stopped("f\x1b"), [Queue::Frontier]);
    assert_eq!(stopped("I\t"), [Queue::Levers]);
    assert_eq!(stopped("C?\x1bP\n"), []);
}
