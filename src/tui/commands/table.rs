//! The table of commands, in the order of the help. A row gives a name, keys and a line of help;
//! then the action; then where it applies, what it needs, and its hints.

use crossterm::event::KeyCode;
use strum::VariantArray;

use super::command::{KeyHint, Need, Topic, bind, command, hint};
use super::keystroke::Keystroke::{self, Char, Code, Ctrl, Digit, Other};
use crate::tui::app::App;
use crate::tui::fields::Form;
use crate::tui::panes::{ConvergencePane, StagesPane, StationsPane, rearranging};
use crate::tui::screens::Context::{self as In, *};
use crate::tui::screens::grid::{self, Onward};
use crate::tui::screens::saving::{self, Then};
use crate::tui::screens::{
    FindScreen, FormScreen, FrontierScreen, HelpScreen, HoursScreen, Import, LeversScreen,
    NotesScreen, OptionsScreen, Picker, ProductsScreen, Prompt, Question, RiskScreen,
    RunnersUpScreen, ScenariosScreen, WatchScreen, export,
};
use crate::tui::state::{Effect, Pane};

const ENTER: Keystroke = Code(KeyCode::Enter);
const TAB: Keystroke = Code(KeyCode::Tab);
const SHIFT_TAB: Keystroke = Code(KeyCode::BackTab);
const ESC: Keystroke = Code(KeyCode::Esc);
const UP: Keystroke = Code(KeyCode::Up);
const DOWN: Keystroke = Code(KeyCode::Down);
const PAGE_UP: Keystroke = Code(KeyCode::PageUp);
const PAGE_DOWN: Keystroke = Code(KeyCode::PageDown);
const BACKSPACE: Keystroke = Code(KeyCode::Backspace);
const DELETE: Keystroke = Code(KeyCode::Delete);
const PLUS: &[Keystroke] = &[Char('+'), Char('=')];
const MINUS: &[Keystroke] = &[Char('-'), Char('_')];
const CANCEL: &[Keystroke] = &[ESC, Ctrl('c')];
const TRY: &[Keystroke] = &[ENTER, Char('t')];
/// Rows that a page key moves by.
const PAGE: isize = 10;
const ALWAYS: u8 = KeyHint::ALWAYS;

const PANES: &[In] = &[Stations, Convergence, Stages, Candidates, Allocation];
const FORMS: &[In] = &[Goal, Route, Crews];
/// The dialogs that edit the line while the answer stays in view.
const EDITORS: &[In] = &[Goal, Route, Crews, Options, Products, Hours, Risk];
const COLUMNS: &[In] = &[Columns, ColumnsInDoubt, Offers];
/// The other dialogs with a cursor or a page to move.
const LISTS: &[In] = &[
    Levers, Frontier, RunnersUp, Scenarios, Watch, Help, Notes, Fit,
];
const PROMPTS: &[In] = &[
    Find,
    Open,
    SaveAs,
    Export,
    NameScenario,
    AskSum,
    TypingMeaning,
    TypingFlags,
];

const STATIONS_PANE: Need = Need {
    holds: |app| app.shared.cursor.focus == Pane::Stations || app.dialog().is_some(),
    otherwise: "That key edits the line: press 1 for the Stations pane first",
};
const DP_ROW: Need = Need {
    holds: |app| app.shared.cursor.focus == Pane::Stages && app.shared.stage_place().is_some(),
    otherwise: "t tries a row of the DP: press 3 and choose one",
};
const ANSWER: Need = Need {
    holds: |app| app.shared.answer().is_some() || app.shared.is_solving(),
    otherwise: "There is no answer to export",
};
const FILE_READ: Need = Need {
    holds: |app| app.shared.workspace.origin.is_some(),
    otherwise: "M shows how a sheet, a pasted block or a log was read, and none has been",
};

fn esc_would_stop(app: &App) -> bool {
    let (shared, cursor) = (&app.shared, &app.shared.cursor);
    shared.is_solving()
        && !shared.is_stale()
        && !cursor.is_zoomed
        && cursor.stage.candidate.is_none()
}

#[rustfmt::skip]
pub static OF_PANES: &[Topic] = &[
    Topic { title: "Moving", commands: &[
        command("Stations pane", &[Char('1')], "choose a pane")
            .runs(|app| app.shared.cursor.focus_on(Pane::Stations)).on(PANES).and(&[
                bind("Convergence pane", &[Char('2')], |app| app.shared.cursor.focus_on(Pane::Convergence)),
                bind("DP stages pane", &[Char('3')], |app| app.shared.cursor.focus_on(Pane::Stages)),
                bind("Allocation pane", &[Char('4')], |app| app.shared.cursor.focus_on(Pane::Allocation))]),
        command("Zoom", &[Char('z')], "zoom it")
            .runs(|app| app.shared.cursor.is_zoomed ^= true).on(PANES)
            .hints(&[hint(Convergence, 4, "zoom"), hint(Stages, 6, "zoom"), hint(Candidates, 3, "zoom"),
                hint(Allocation, 15, "zoom")]),
        command("Next pane", &[TAB], "next pane")
            .runs(|app| app.shared.cursor.cycle_focus(1)).on(PANES)
            .hints(&[hint(Stations, 23, "pane"), hint(Convergence, 6, "pane"), hint(Stages, 7, "pane"),
                hint(Allocation, 16, "pane")]),
        command("Previous pane", &[SHIFT_TAB], "previous pane")
            .runs(|app| app.shared.cursor.cycle_focus(-1)).on(PANES),
        command("Left", &[Char('h'), Code(KeyCode::Left)], "move, as the arrows do")
            .runs(|app| app.move_right(-1))
            .and(&[bind("Right", &[Char('l'), Code(KeyCode::Right)], |app| app.move_right(1))])
            .on(&[Stations, Stages, Candidates, Allocation]).on(EDITORS)
            .hints(&[hint(Frontier, 1, "budget"), hint(Watch, 4, "station"), hint(Matching, 2, "change"),
                hint(Columns, 3, "column"),
                hint(ColumnsInDoubt, 3, "column"), hint(Offers, 3, "column"), hint(Hours, 2, "shifts or breaks"), hint(Risk, 2, "cell")]),
        command("Down", &[Char('j'), DOWN], "move, as the arrows do")
            .runs(|app| app.move_down(1)).and(&[bind("Up", &[Char('k'), UP], |app| app.move_down(-1))])
            .on(PANES).on(EDITORS).on(LISTS).on(COLUMNS)
            .hints(&[hint(Convergence, 3, "station"), hint(Matching, 3, "choose"),
                hint(Levers, 1, "choose"), hint(RunnersUp, 1, "choose"),
                hint(Offers, 2, "choose"), hint(Help, 1, "scroll"), hint(Notes, 1, "scroll"), hint(Fit, 3, "scroll")]),
        command("Page up", &[Char(','), PAGE_UP], "page up, down, first, last")
            .runs(|app| app.move_down(-PAGE)).on(PANES).on(EDITORS).on(LISTS).on(COLUMNS).on(&[Matching]).and(&[
                bind("Page down", &[Char('.'), PAGE_DOWN], |app| app.move_down(PAGE)),
                bind("First", &[Char('<'), Code(KeyCode::Home)], |app| app.move_down(isize::MIN)),
                bind("Last", &[Char('>'), Code(KeyCode::End)], |app| app.move_down(isize::MAX))]),
        command("Find a station", &[Char('/')], "find a station")
            .runs(|app| app.run(FindScreen::open)).on(PANES).hints(&[hint(Stations, 13, "find")]),
        command("Sort the stations", &[Char('T')], "sort the stations")
            .runs(|app| app.on(StationsPane::sort)).on(PANES)
            .hints(&[hint(Stations, 14, "sort"), hint(Allocation, 6, "sort")]),
    ]},
    Topic { title: "What if", commands: &[
        command("Edit a cell", &[ENTER], "edit a cell")
            .runs(|app| app.on_grid(|grid, shared| grid.edit(shared)))
            .hints(&[hint(Stations, 1, "edit"), hint(Goal, 1, "edit"), hint(Route, 1, "edit"),
                hint(Crews, 1, "edit"), hint(Options, 1, "edit"), hint(Products, 1, "edit"), hint(Hours, 1, "edit"), hint(Risk, 1, "edit")]),
        command("Nudge up", PLUS, "nudge it")
            .runs(|app| app.on_grid(|grid, shared| grid.nudge(shared, true))).edits().needs(STATIONS_PANE)
            .and(&[bind("Nudge down", MINUS, |app| app.on_grid(|grid, shared| grid.nudge(shared, false)))])
            .on(&[Convergence, Stages, Candidates, Options, Products, Risk])
            .hints(&[hint(Stations, 9, "nudge"), hint(Goal, 2, "nudge"), hint(Route, 2, "nudge"), hint(Crews, 2, "nudge")]),
        command("Empty a cell", &[BACKSPACE, DELETE, Ctrl('h')], "empty it")
            .runs(|app| app.on_grid(|grid, shared| grid.clear(shared))).edits().needs(STATIONS_PANE)
            .on(PANES).on(FORMS).hints(&[hint(Products, 5, "empty"), hint(Hours, 3, "empty"), hint(Risk, 11, "empty")]),
        command("Undo", &[Char('u')], "undo, redo")
            .runs(|app| app.shared.undo()).edits().on(&[Blank]).on(PANES).on(EDITORS)
            .hints(&[hint(Stations, 10, "undo"), hint(Goal, 5, "undo"), hint(Route, 5, "undo"), hint(Crews, 5, "undo"),
                hint(Products, 6, "undo"), hint(Hours, 5, "undo"), hint(Risk, 10, "undo")]),
        command("Redo", &[Char('r'), Char('U'), Ctrl('r'), Ctrl('y')], "undo, redo")
            .runs(|app| app.shared.redo()).edits().on(&[Blank]).on(PANES).on(EDITORS),
        command("Move a station down", &[Char('J')], "move a station")
            .runs(|app| rearranging::move_station(&mut app.shared, true)).edits().needs(STATIONS_PANE).on(PANES)
            .and(&[bind("Move a station up", &[Char('K')], |app| rearranging::move_station(&mut app.shared, false))]),
        command("Add a station", &[Char('i')], "add, duplicate, delete one")
            .runs(|app| rearranging::add_station(&mut app.shared, false)).edits().needs(STATIONS_PANE)
            .on(PANES).hints(&[hint(Stations, 21, "add")]),
        command("Duplicate a station", &[Char('d')], "add, duplicate, delete one")
            .runs(|app| rearranging::add_station(&mut app.shared, true)).edits().needs(STATIONS_PANE).on(PANES),
        command("Delete a station", &[Char('x')], "add, duplicate, delete one")
            .runs(|app| rearranging::delete_station(&mut app.shared)).edits().needs(STATIONS_PANE)
            .on(PANES).hints(&[hint(Stations, 22, "delete")]),
        command("Crews and pallets", &[Char('c')], "crews, pallets, CONWIP")
            .toggles(Crews, |_| FormScreen::open(Form::CrewsAndPallets)).on(PANES).on(FORMS)
            .hints(&[hint(Stations, 18, "crews")]),
        command("Route and stops", &[Char('m')], "route, stops and operator")
            .toggles(Route, |shared| FormScreen::open(Form::Station(shared.station()))).on(PANES).on(FORMS)
            .hints(&[hint(Stations, 12, "route, stops").when(|app| app.shared.study().line.is_series()),
                hint(Stations, 12, "more")]),
        command("Products", &[Char('X')], "the mix of products")
            .toggles(Products, ProductsScreen::open).on(PANES).on(FORMS).on(&[Hours])
            .hints(&[hint(Stations, 24, "products")]),
        command("Hours", &[Char('H')], "shifts and breaks")
            .toggles(Hours, HoursScreen::open).on(PANES).on(FORMS).on(&[Products])
            .hints(&[hint(Stations, 25, "hours")]),
        command("Goal", &[Char('g')], "goal, money and method")
            .toggles(Goal, |_| FormScreen::open(Form::Goal)).on(PANES).on(EDITORS)
            .hints(&[hint(Stations, 8, "goal"), hint(Allocation, 14, "goal"), hint(Options, 5, "goal"), hint(Risk, 5, "goal, money")]),
        command("Lower the budget", &[Char('[')], "budget down, up")
            .runs(|app| grid::nudge_budget(&mut app.shared, false)).edits().on(PANES).on(EDITORS)
            .and(&[bind("Raise the budget", &[Char(']')], |app| grid::nudge_budget(&mut app.shared, true))]),
        command("Apply the best", &[Char('a')], "apply the best")
            .runs(|app| app.shared.apply()).edits().on(PANES).on(EDITORS)
            .hints(&[hint(Stations, 2, "apply"), hint(Allocation, 1, "apply")]),
        command("Pin the baseline", &[Char('b')], "pin the line as the baseline")
            .runs(|app| app.shared.toggle_pin()).edits().on(PANES).hints(&[hint(Allocation, 13, "pin")]),
    ]},
    Topic { title: "The answer", commands: &[
        command("Watch", &[Char('w')], "watch it run, with today's buffers beside the best")
            .toggles(Watch, WatchScreen::open).on(PANES)
            .hints(&[hint(Stations, 4, "watch"), hint(Allocation, 7, "watch")]),
        command("Frontier", &[Char('f')], "frontier: what each budget buys")
            .toggles(Frontier, FrontierScreen::open).on(PANES).on(&[Options])
            .hints(&[hint(Stations, 11, "frontier"), hint(Allocation, 3, "frontier")]),
        command("Runners-up", &[Char('v')], "runners-up, and gains")
            .toggles(RunnersUp, RunnersUpScreen::open).on(PANES).hints(&[hint(Allocation, 11, "runners-up")]),
        command("Runners-up", &[ENTER], "in Allocation: the same")
            .runs(|app| app.run(RunnersUpScreen::open)).on(&[Allocation]),
        command("Raise the budget", PLUS, "in Allocation: raise or lower the budget")
            .runs(|app| grid::nudge_budget(&mut app.shared, true)).edits().hints(&[hint(Allocation, 2, "budget")])
            .and(&[bind("Lower the budget", MINUS, |app| grid::nudge_budget(&mut app.shared, false))]),
        command("What to fix first", &[Char('I')], "what to fix first: every lever, ranked by its gain")
            .toggles(Levers, LeversScreen::open).on(PANES).on(&[Options])
            .hints(&[hint(Stations, 3, "improve"), hint(Allocation, 4, "improve")]),
        command("Risk", &[Char('D')], "will it make the day's quota, and how sure are the inputs?")
            .toggles(Risk, RiskScreen::open).on(PANES).on(&[Goal])
            .hints(&[hint(Stations, 3, "risk").when(|app| app.shared.study().line.demand.is_some()), hint(Stations, 11, "risk"), hint(Allocation, 7, "risk"), hint(Goal, 6, "risk")]),
        command("Options", &[Char('O')], "priced options, which the search chooses along with places")
            .toggles(Options, OptionsScreen::open).on(PANES).on(&[Levers])
            .hints(&[hint(Stations, 15, "options"), hint(Allocation, 8, "options")]),
        command("Pin a scenario", &[Char('P')], "pin it as a scenario")
            .runs(|app| app.run(ScenariosScreen::ask_for_name)).on(PANES)
            .hints(&[hint(Stations, 16, "scenario"), hint(Allocation, 9, "scenario")]),
        command("Compare scenarios", &[Char('C')], "compare the scenarios")
            .toggles(Scenarios, ScenariosScreen::open).on(PANES)
            .hints(&[hint(Stations, 17, "compare"), hint(Allocation, 10, "compare")]),
        command("Export", &[Char('e')], "export a report (.html), a workbook (.xlsx) or CSV")
            .runs(|app| app.run(export::ask_for_name)).needs(ANSWER).on(PANES)
            .hints(&[hint(Stations, 7, "export"), hint(Allocation, 12, "export"), hint(Scenarios, 5, "export"), hint(Risk, 7, "export")]),
    ]},
    Topic { title: "Why this answer", commands: &[
        command("Next stage", &[Char('n')], "next, previous stage")
            .runs(|app| app.on(StagesPane::next_stage)).on(PANES)
            .and(&[bind("Previous stage", &[Char('p')], |app| app.on(StagesPane::previous_stage))])
            .hints(&[hint(Stages, 1, "stage"), hint(Candidates, 4, "stage")]),
        command("Open a state", &[ENTER], "open a state's candidates")
            .runs(|app| app.on(StagesPane::toggle_state)).on(&[Candidates]).hints(&[hint(Stages, 2, "open")]),
        command("Pause", &[Char(' ')], "pause, resume")
            .runs(|app| app.shared.toggle_pause()).on(PANES)
            .hints(&[hint(Stages, 4, "resume").when(|app| app.shared.results.is_paused), hint(Stages, 4, "pause")]),
        command("Try a row", &[Char('t')], "try the row in the line")
            .runs(|app| app.on(StagesPane::try_row)).edits().needs(DP_ROW).on(PANES)
            .hints(&[hint(Stages, 3, "try"), hint(Candidates, 2, "try")]),
        command("Back", &[ESC], "back, or stop solving")
            .runs(App::back_out).on(&[Blank])
            .hints(&[hint(Candidates, 1, "back"), hint(Stations, 5, "stop").when(esc_would_stop),
                hint(Convergence, 5, "stop").when(esc_would_stop), hint(Stages, 5, "stop").when(esc_would_stop),
                hint(Allocation, 5, "stop").when(esc_would_stop)]),
        command("Solve again", &[Char('R')], "solve again").runs(|app| app.shared.solve()).on(PANES),
        command("Replay a step back", &[Char('h'), Code(KeyCode::Left)], "in Convergence: replay the estimate step by step")
            .runs(|app| app.move_right(-1)).hints(&[hint(Convergence, 1, "replay")])
            .and(&[bind("Replay a step on", &[Char('l'), Code(KeyCode::Right)], |app| app.move_right(1))]),
        command("Replay from the start", &[ENTER], "in Convergence: replay it from the start")
            .runs(|app| app.on(ConvergencePane::rewind)).hints(&[hint(Convergence, 2, "from the start")]),
    ]},
    Topic { title: "Files", commands: &[
        command("Save", &[Char('s'), Ctrl('s')], "save")
            .runs(|app| app.run(|shared| saving::save(shared, Then::Stay))).on(PANES).on(EDITORS)
            .hints(&[hint(Stations, 6, "save")]),
        command("Save as", &[Char('S')], "save as")
            .runs(|app| app.run(|shared| saving::save_as(shared, Then::Stay))).on(PANES),
        command("Open", &[Char('o')], "open a line, a sheet or an example")
            .runs(|app| app.run(|shared| saving::leave(shared, Then::Open))).on(PANES)
            .hints(&[hint(Stations, 19, "open"), hint(Blank, 2, "open")]),
        command("Open a log", &[Char('L')], "open a log of stops, states or parts onto this line")
            .runs(|app| app.go(Picker::of_logs())).on(PANES).hints(&[hint(Stations, 20, "log"), hint(Blank, 3, "log")]),
        command("Columns", &[Char('M')], "what each column of the last sheet, block or log was read as")
            .runs(|app| app.run(Import::reopen)).needs(FILE_READ).on(PANES).on(&[Blank, Notes]),
        command("Notes", &[Char('N')], "the notes on this line, and earlier messages")
            .toggles(Notes, NotesScreen::open).on(PANES).on(&[Blank]),
        command("Help", &[Char('?')], "this help")
            .toggles(Help, |_| HelpScreen::open(OF_PANES, OF_DIALOGS)).on(EDITORS).on(&[Scenarios, Watch])
            .hints(&[hint(Blank, ALWAYS, "help"), hint(Stations, ALWAYS, "help"), hint(Convergence, ALWAYS, "help"),
                hint(Stages, ALWAYS, "help"), hint(Candidates, ALWAYS, "help"), hint(Allocation, ALWAYS, "help")]),
        command("Quit", &[Char('q'), Ctrl('c')], "quit")
            .runs(|app| app.run(|shared| saving::leave(shared, Then::Quit)))
            .hints(&[hint(Blank, ALWAYS, "quit"), hint(Stations, ALWAYS, "quit"), hint(Convergence, ALWAYS, "quit"),
                hint(Stages, ALWAYS, "quit"), hint(Candidates, ALWAYS, "quit"), hint(Allocation, ALWAYS, "quit")]),
        command("Suspend", &[Ctrl('z')], "suspend").runs(|app| app.shared.effects.push(Effect::Suspend)).on(In::VARIANTS),
        command("Redraw", &[Ctrl('l')], "redraw").runs(|app| app.shared.effects.push(Effect::Redraw)).on(In::VARIANTS),
    ]},
];

#[rustfmt::skip]
pub static OF_DIALOGS: &[Topic] = &[
    Topic { title: "Keys in any dialog", commands: &[
        command("Close", &[ESC, Char('q'), Ctrl('c')], "close it, as the key that opened it does")
            .runs(App::close).on(&[Columns, Fit])
            .hints(&[hint(Goal, 9, "close"), hint(Route, 9, "close"), hint(Crews, 9, "close"), hint(Options, 9, "close"),
                hint(Levers, 9, "close"), hint(Frontier, 9, "close"), hint(RunnersUp, 9, "close"),
                hint(Scenarios, 9, "close"), hint(Watch, 9, "close"), hint(Help, 9, "close"), hint(Notes, 9, "close"),
                hint(Products, 9, "close"), hint(Hours, 9, "close"), hint(Risk, 9, "close"),
                hint(Reading, 9, "cancel"), hint(ColumnsInDoubt, 9, "cancel"), hint(Offers, 9, "cancel")]),
        command("Done", &[ENTER], "close the help, the notes or a log's report")
            .runs(App::close).on(&[Help, Notes]).hints(&[hint(Fit, 1, "keep")]),
    ]},
    Topic { title: "Keys while typing", commands: &[
        command("Type the first station", &[ENTER, Char('i')], "on a blank line: type the first station")
            .runs(|app| app.on(StationsPane::begin_new_station)).hints(&[hint(Blank, 1, "type a station")]),
        command("Accept a cell", &[ENTER], "accept a cell, go down")
            .runs(|app| app.on_grid(|grid, shared| grid.accept(shared, Onward::Down)))
            .hints(&[hint(TypingCell, 1, "accept"), hint(TypingRows, 2, "next station")]),
        command("Drop what is typed", CANCEL, "leave the cell as it was")
            .runs(|app| app.on_grid(|grid, shared| grid.abandon(shared)))
            .hints(&[hint(TypingCell, 3, "cancel"), hint(TypingRows, 3, "stop typing")]),
        command("Next cell", &[TAB], "on to the next cell")
            .runs(|app| app.on_grid(|grid, shared| grid.accept(shared, Onward::Next)))
            .hints(&[hint(TypingCell, 2, "next cell"), hint(TypingRows, 1, "next cell")]),
        command("Previous cell", &[SHIFT_TAB], "back to the one before")
            .runs(|app| app.on_grid(|grid, shared| grid.accept(shared, Onward::Back))).on(&[TypingCell, TypingRows]),
        command("Type", &[Other], "text, or narrow a list")
            .on(PROMPTS).on(&[TypingCell, TypingRows]).hints(&[hint(TypingMeaning, 3, "to narrow")]),
        command("Empty the field", &[Ctrl('u')], "empty the field")
            .hints(&[hint(TypingCell, 4, "empty"), hint(TypingRows, 4, "empty")]),
        command("Accept a name", &[ENTER], "take the name or the sum")
            .runs(|app| app.on(Prompt::accept))
            .hints(&[hint(SaveAs, 1, "save"), hint(Export, 1, "export"), hint(NameScenario, 1, "pin"), hint(AskSum, 1, "go on")]),
        command("Cancel", CANCEL, "cancel")
            .runs(App::close).hints(&[hint(Open, 9, "cancel"), hint(SaveAs, 9, "cancel"), hint(Export, 9, "cancel"),
                hint(NameScenario, 9, "cancel"), hint(AskSum, 9, "not now")]),
        command("Up the list", &[UP], "choose from the list")
            .runs(|app| app.move_down(-1)).and(&[bind("Down the list", &[DOWN], |app| app.move_down(1))])
            .hints(&[hint(Open, 2, "choose"), hint(TypingMeaning, 2, "choose")]),
        command("A page up the list", &[PAGE_UP], "by the page")
            .runs(|app| app.move_down(-PAGE)).on(&[Open, TypingMeaning])
            .and(&[bind("A page down the list", &[PAGE_DOWN], |app| app.move_down(PAGE))]),
        command("Open the file", &[ENTER], "open the file").runs(|app| app.on(Picker::accept)).hints(&[hint(Open, 1, "open")]),
        command("Complete the name", &[TAB], "complete its name")
            .runs(|app| app.on(Picker::complete)).hints(&[hint(Open, 3, "complete")]),
    ]},
    Topic { title: "Keys in Find a station", commands: &[
        command("Next match", &[TAB, DOWN], "next match").runs(|app| app.move_down(1)).hints(&[hint(Find, 2, "next match")]),
        command("Previous match", &[SHIFT_TAB, UP], "previous match").runs(|app| app.move_down(-1)).on(&[Find]),
        command("Go to the match", &[ENTER], "stay on the match")
            .runs(|app| app.on(FindScreen::accept)).hints(&[hint(Find, 1, "go")]),
        command("Go back", CANCEL, "go back").runs(|app| app.on(FindScreen::cancel)).hints(&[hint(Find, 3, "back")]),
    ]},
    Topic { title: "Keys in the goal, the route and the crews", commands: &[
        command("Add a stop or a crew", &[Char('i')], "add a stop or a crew")
            .runs(|app| app.on(FormScreen::add)).edits().hints(&[hint(Route, 3, "add a stop"), hint(Crews, 3, "add a crew")]),
        command("Remove a stop or a crew", &[Char('x')], "remove one, or empty a cell")
            .runs(|app| app.on(FormScreen::remove)).edits()
            .hints(&[hint(Goal, 4, "empty"), hint(Route, 4, "remove"), hint(Crews, 4, "remove")]),
        command("Type a number", &[Digit], "start typing a number").on(FORMS).on(&[Products, Risk]),
    ]},
    Topic { title: "Keys in Products", commands: &[
        command("Add a product", &[Char('i')], "add a product")
            .runs(|app| app.on(ProductsScreen::add)).edits().hints(&[hint(Products, 2, "add")]),
        command("Remove a product", &[Char('x')], "remove it")
            .runs(|app| app.on(ProductsScreen::remove)).edits().hints(&[hint(Products, 4, "remove")]),
        command("Next key by product", &[TAB], "from times on to variability, scrap, routes and the rest")
            .runs(|app| app.on(ProductsScreen::next_layer)).hints(&[hint(Products, 3, "other keys")]),
        command("Previous key by product", &[SHIFT_TAB], "back again")
            .runs(|app| app.on(ProductsScreen::previous_layer)).on(&[Products]),
    ]},
    Topic { title: "Keys in Options", commands: &[
        command("Add an option", &[Char('i')], "add an option")
            .runs(|app| app.on(OptionsScreen::add)).edits().hints(&[hint(Options, 3, "add")]),
        command("Remove an option", &[Char('x')], "remove it")
            .runs(|app| app.on(OptionsScreen::remove)).edits().hints(&[hint(Options, 4, "remove")]),
        command("Switch an option", &[Char(' ')], "switch whether to buy")
            .runs(|app| app.on(OptionsScreen::switch)).edits().hints(&[hint(Options, 2, "switch")]),
        command("Go to the levers", &[TAB, SHIFT_TAB], "go to the levers")
            .runs(|app| app.run(LeversScreen::open)).hints(&[hint(Options, 6, "levers")]),
    ]},
    Topic { title: "Keys in What to fix first", commands: &[
        command("Try a lever", TRY, "try it as an edit")
            .runs(|app| app.on(LeversScreen::try_lever)).edits().hints(&[hint(Levers, 2, "try it")]),
        command("Price a lever", &[Char('i')], "price it as an option")
            .runs(|app| app.on(LeversScreen::price)).edits().hints(&[hint(Levers, 3, "price it")]),
        command("Sort the levers", &[Char('T')], "by station, or by gain")
            .runs(|app| app.on(LeversScreen::sort)).hints(&[hint(Levers, 4, "sort")]),
        command("Go to the options", &[TAB, SHIFT_TAB], "go to the options")
            .runs(|app| app.run(OptionsScreen::open)).hints(&[hint(Levers, 5, "options")]),
    ]},
    Topic { title: "Keys in the frontier and the runners-up", commands: &[
        command("Load a point", TRY, "load the point")
            .runs(|app| app.on(FrontierScreen::load)).edits().hints(&[hint(Frontier, 2, "load this point")]),
        command("Plot further", PLUS, "plot more budgets, or fewer")
            .runs(|app| app.on(FrontierScreen::widen)).hints(&[hint(Frontier, 3, "range")])
            .and(&[bind("Plot less far", MINUS, |app| app.on(FrontierScreen::narrow))]),
        command("Load a runner-up", TRY, "load the runner-up")
            .runs(|app| app.on(RunnersUpScreen::load)).edits().hints(&[hint(RunnersUp, 2, "load it")]),
    ]},
    Topic { title: "Keys in Scenarios", commands: &[
        command("Load a scenario", TRY, "load it, to edit")
            .runs(|app| app.on(ScenariosScreen::load)).edits().hints(&[hint(Scenarios, 1, "load")]),
        command("Pin the line", &[Char('P'), Char('i')], "pin the line as another")
            .runs(|app| app.run(ScenariosScreen::ask_for_name)).edits().hints(&[hint(Scenarios, 2, "pin the line")]),
        command("Remove a scenario", &[Char('x')], "remove the scenario")
            .runs(|app| app.on(ScenariosScreen::remove)).edits().hints(&[hint(Scenarios, 3, "remove")]),
        command("Restore a scenario", &[Char('u')], "bring it back")
            .runs(|app| app.on(ScenariosScreen::restore)).edits().on(&[Scenarios]),
        command("Save the scenarios", &[Char('s'), Ctrl('s')], "save the scenarios, and leave the file's own line as it is")
            .runs(|app| app.run(|shared| saving::save(shared, Then::Compare))).hints(&[hint(Scenarios, 4, "save these")]),
    ]},
    Topic { title: "Keys in Watch", commands: &[
        command("Pause the run", &[Char(' ')], "pause, run")
            .runs(|app| app.on(|it: &mut WatchScreen, _| it.watch.is_paused ^= true))
            .hints(&[hint(Watch, 1, "run").when(|app| app.tick_period().is_none()), hint(Watch, 1, "pause")]),
        command("Step", &[Char('n'), ENTER], "step to the next event")
            .runs(|app| app.on(|it: &mut WatchScreen, _| it.watch.step())).hints(&[hint(Watch, 2, "step")]),
        command("Faster", &[Char('+'), Char('='), Char(']')], "faster, slower")
            .runs(|app| app.on(|it: &mut WatchScreen, _| it.watch.change_speed(true))).hints(&[hint(Watch, 3, "speed")])
            .and(&[bind("Slower", &[Char('-'), Char('_'), Char('[')],
                |app| app.on(|it: &mut WatchScreen, _| it.watch.change_speed(false)))]),
        command("Start again", &[Char('R')], "start again, empty")
            .runs(|app| app.on(WatchScreen::start_again)).hints(&[hint(Watch, 5, "start again")]),
    ]},
    Topic { title: "Keys in the columns of a sheet or a log", commands: &[
        command("Take an answer", &[ENTER], "take the answer")
            .runs(|app| app.on(Import::take_offer)).on(&[ColumnsInDoubt]).hints(&[hint(Offers, 1, "take it")]),
        command("Go on", &[ENTER, Char('M')], "with no question: go on").runs(App::close).hints(&[hint(Columns, 1, "go on")]),
        command("Next column", &[TAB], "next column").runs(|app| app.move_right(1)).on(COLUMNS),
        command("Previous column", &[SHIFT_TAB], "previous column").runs(|app| app.move_right(-1)).on(COLUMNS),
        command("Give a column a meaning", &[Char('m'), Char(' ')], "give it a meaning")
            .runs(|app| app.on(|it: &mut Import, _| it.columns.ask_for_meaning()))
            .hints(&[hint(Columns, 4, "meaning"), hint(ColumnsInDoubt, 4, "meaning"), hint(Offers, 4, "meaning")]),
        command("Leave out a column", &[Char('x'), BACKSPACE, DELETE, Ctrl('h')], "leave it out")
            .runs(|app| app.on(Import::leave_out_column)).edits().on(COLUMNS)
            .hints(&[hint(Columns, 5, "leave out"), hint(ColumnsInDoubt, 5, "leave out")]),
        command("Match machines and reasons", &[Char('r')], "match a log's machines and reasons")
            .runs(|app| app.on(Import::match_texts)).on(COLUMNS).hints(&[hint(Columns, 8, "reasons")]),
        command("Take the matches", &[ENTER], "read it as matched")
            .runs(|app| app.on(Import::accept_matches)).hints(&[hint(Matching, 1, "read it so")]),
        command("Save the reading", &[Char('w')], "save this reading for the next file")
            .runs(|app| app.on(|it: &mut Import, _| it.columns.ask_for_file())).on(COLUMNS)
            .hints(&[hint(Columns, 9, "save reading")]),
        command("Edit the flags", &[Char('f')], "edit the flags")
            .runs(|app| app.on(Import::edit_flags))
            .hints(&[hint(Columns, 6, "flags"), hint(ColumnsInDoubt, 6, "flags"), hint(Offers, 6, "flags")]),
        command("Undo a choice", &[Char('u')], "take back the last choice")
            .runs(|app| app.on(Import::undo_choice)).edits()
            .hints(&[hint(Columns, 7, "undo"), hint(ColumnsInDoubt, 7, "undo"), hint(Offers, 7, "undo")]),
        command("Read it so", &[ENTER], "read it as typed")
            .runs(|app| app.on(Import::accept_prompt))
            .hints(&[hint(TypingMeaning, 1, "take it"), hint(TypingFlags, 1, "take it")]),
        command("Back to the columns", CANCEL, "stop typing")
            .runs(|app| app.on(|it: &mut Import, _| it.columns.close_prompt()))
            .hints(&[hint(TypingMeaning, 9, "back"), hint(TypingFlags, 9, "back"), hint(Matching, 9, "back")]),
        command("Undo a log", &[Char('u')], "in its report: undo it")
            .runs(|app| app.on(Import::undo_fit)).edits().hints(&[hint(Fit, 2, "undo")]),
        command("Read a log another way", &[Char('M'), Char('m'), Char('f')], "read it another way")
            .runs(|app| app.on(|it: &mut Import, _| it.fit = None)).hints(&[hint(Fit, 4, "read it another way")]),
    ]},
    Topic { title: "Keys in a question", commands: &[
        command("Yes", &[Char('y'), Char('Y')], "yes")
            .runs(|app| app.on(Question::agree))
            .hints(&[hint(AskUnsaved, 2, "leave"), hint(AskReplace, 1, "replace"), hint(AskRecover, 1, "recover")]),
        command("No", &[Char('n'), Char('N'), ESC, Ctrl('c')], "no")
            .runs(App::close).hints(&[hint(AskUnsaved, 3, "stay"), hint(AskReplace, 3, "cancel"),
                hint(AskRecover, 2, "not now"), hint(AskPasted, 3, "cancel")]),
        command("Save instead", &[Char('s'), Char('S'), Ctrl('s')], "save first, or rename")
            .runs(|app| app.on(Question::take_alternative))
            .hints(&[hint(AskUnsaved, 1, "save first"), hint(AskReplace, 2, "save under another name")]),
        command("Delete recovered edits", &[Char('d'), Char('D')], "delete an earlier run's edits")
            .runs(|app| app.on(Question::take_alternative)).hints(&[hint(AskRecover, 3, "delete them")]),
        command("Replace the line", &[Char('r'), Char('R')], "paste over the line")
            .runs(|app| app.on(Question::agree)).hints(&[hint(AskPasted, 1, "replace the line")]),
        command("Add the stations", &[Char('a'), Char('A')], "add the pasted stations")
            .runs(|app| app.on(Question::take_alternative)).hints(&[hint(AskPasted, 2, "add them after the cursor")]),
    ]},
];
