//! How each event changes the app.

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::app::App;
use super::commands::{Action, lookup};
use super::panes::StationsPane;
use super::screens::{Context, WatchScreen};
use super::state::Effect;
use super::terminal::Event;

/// False where the screen cannot have changed.
pub fn update(app: &mut App, event: Event) -> bool {
    match event {
        Event::Input(Input::Key(key)) if key.kind != KeyEventKind::Release => press(app, key),
        Event::Input(Input::Paste(text)) => paste(app, &text),
        Event::PasteStalled => app.shared.complain(
            "A paste has not ended, so keys do nothing. Wait for it, or drop it with Esc",
        ),
        Event::PasteDropped => app
            .shared
            .note("The paste never ended, so none of it was used. Paste it again"),
        Event::Resumed => app.shared.effects.push(Effect::Redraw),
        Event::Tick => app.on(|it: &mut WatchScreen, _| it.watch.tick()),
        Event::Resized | Event::WorkerMessage => {}
        _ => return false,
    }
    app.follow();
    true
}

fn press(app: &mut App, mut key: KeyEvent) {
    let has_alt = key.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT;
    if has_alt && app.is_typing() {
        return type_key(app, key);
    } else if has_alt {
        // Over a slow link, Esc and the next key can arrive together and read as Alt.
        press(app, KeyCode::Esc.into());
        key.modifiers.remove(KeyModifiers::ALT);
    }
    app.shared.messages.current = None;
    let context = app.context();
    let Some((command, binding)) = lookup(context, key) else {
        if context == Context::Blank && lookup(Context::Stations, key).is_some() {
            app.shared
                .note("The line has no station yet. Press Enter to type one, or paste some");
        }
        return;
    };
    if has_alt && command.is_an_edit {
        return;
    }
    if let Some(reason) = command.refusal(app) {
        return app.shared.note(reason);
    }
    match binding.action {
        Action::Run(action) => action(app),
        Action::Toggle { shows, .. } if shows == context => app.close(),
        Action::Toggle { open, .. } => app.run(open),
        Action::Type => type_key(app, key),
    }
}

/// On a cell that is not being edited, the key starts the edit.
fn type_key(app: &mut App, key: KeyEvent) {
    if !app.is_typing() {
        app.on_grid(|grid, shared| grid.edit(shared));
    }
    if let Some(field) = app.front_mut().0.field_mut() {
        field.press(key);
    }
}

fn paste(app: &mut App, text: &str) {
    app.shared.messages.current = None;
    if app.dialog().is_none() {
        return app.on(|pane: &mut StationsPane, shared| pane.paste(shared, text));
    }
    match app.front_mut().0.field_mut() {
        Some(field) => field.paste(text),
        None => app.shared.note(
            "To paste a value, first press Enter on its cell. To paste stations, close this with Esc",
        ),
    }
}
