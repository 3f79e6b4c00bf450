//! Takes over the terminal, and gives it back as it was whatever happens.

use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::{Mutex, PoisonError};

use crossterm::cursor::Show;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::execute;
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::{Rect, Size};
use ratatui::{Frame, Terminal, TerminalOptions, Viewport};
use rustix::process::{Signal, getpgrp, getsid, kill_current_process_group};

/// Enough for a whole frame to go in one write.
const FRAME_BYTES: usize = 1 << 16;
/// The size taken for a terminal that reports no size, as a serial console or a remote shell may.
const USUAL_SIZE: Size = Size::new(80, 24);

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

pub fn last_panic() -> String {
    LAST_PANIC
        .lock()
        .unwrap_or_else(PoisonError::into_inner)
        .clone()
}

pub struct Display {
    /// Never dropped: its drop prints to standard error, which panics once the connection is gone.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    is_taken: bool,
}

/// In the background, touching the terminal would stop the program again, and it could not even be
/// killed.
fn is_in_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdout())
        .ok()
        .is_none_or(|group| group == getpgrp())
}

fn area() -> Rect {
    let (columns, rows) = terminal::size().unwrap_or_default();
    let or_usual = |count, usual| if count == 0 { usual } else { count };
    Size::new(
        or_usual(columns, USUAL_SIZE.width),
        or_usual(rows, USUAL_SIZE.height),
    )
    .into()
}

fn enter() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste)
}

/// Each step is tried, since the terminal may be half gone.
fn leave() {
    if !is_in_foreground() {
        return;
    }
    let _ = terminal::disable_raw_mode();
    let _ = execute!(
        io::stdout(),
        SetAttribute(Attribute::Reset),
        DisableBracketedPaste,
        LeaveAlternateScreen,
        Show
    );
}

impl Display {
    pub fn open() -> io::Result<Self> {
        // A panic must not print over the screen. Whoever catches it shows this text.
        std::panic::set_hook(Box::new(|panic| {
            *LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = panic.to_string();
        }));
        let backend = CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout()));
        // Any other viewport would follow a reported size of 0.
        let viewport = Viewport::Fixed(area());
        let terminal = Terminal::with_options(backend, TerminalOptions { viewport })?;
        let mut screen = Self {
            terminal: ManuallyDrop::new(terminal),
            is_taken: false,
        };
        screen.take()?;
        Ok(screen)
    }

    pub fn draw(&mut self, view: impl FnOnce(&mut Frame)) -> io::Result<()> {
        if self.is_taken && is_in_foreground() {
            if self.terminal.get_frame().area() != area() {
                self.start_afresh()?;
            }
            self.terminal.draw(view).map(drop)
        } else {
            Ok(())
        }
    }

    /// Takes the terminal afresh, as after a shell has had it.
    pub fn reclaim(&mut self) -> io::Result<()> {
        if is_in_foreground() {
            self.take()
        } else {
            Ok(())
        }
    }

    fn take(&mut self) -> io::Result<()> {
        // crossterm remembers raw mode and would not set it again.
        terminal::disable_raw_mode()?;
        self.is_taken = true;
        enter()?;
        self.start_afresh()
    }

    /// `Terminal::clear` asks the terminal where its cursor is, and a resize clears without asking.
    fn start_afresh(&mut self) -> io::Result<()> {
        self.terminal.resize(area())
    }

    fn give_back(&mut self) {
        if std::mem::take(&mut self.is_taken) {
            leave();
        }
    }

    /// Signals the whole job, as Ctrl-Z does on a cooked terminal. The session's own group has no
    /// shell to resume it, and so goes on.
    pub fn suspend_job(&mut self) -> io::Result<()> {
        if getsid(None) == Ok(getpgrp()) {
            return Ok(());
        }
        self.give_back();
        Ok(kill_current_process_group(Signal::TSTP)?)
    }

    /// Returns once the program is resumed.
    pub fn suspend(&mut self) -> io::Result<()> {
        self.give_back();
        signal_hook::low_level::raise(signal_hook::consts::SIGSTOP)?;
        self.reclaim()
    }

    pub fn close(self) {}
}

impl Drop for Display {
    fn drop(&mut self) {
        self.give_back();
    }
}
