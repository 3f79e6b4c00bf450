//! The app: what all screens share, the four panes, and the dialogs in front of them.

use std::any::Any;
use std::time::Duration;

use super::jobs::Queue;
use super::panes::{AllocationPane, ConvergencePane, StagesPane, StationsPane};
use super::screens::grid::Grid;
use super::screens::{Context, Next, Screen, WatchScreen};
use super::state::{Effect, Pane, Shared};
use super::widgets::Theme;
use crate::error::Result;
use crate::files::Source;

pub struct App {
    pub shared: Shared,
    /// The panes, in the order of [`Pane`].
    panes: [Box<dyn Screen>; 4],
    /// The last is in front. There are two where an aside interrupts another dialog.
    dialogs: Vec<Box<dyn Screen>>,
}

impl App {
    pub fn new(source: Source, theme: Theme) -> Result<Self> {
        let mut app = Self {
            shared: Shared::new(source, theme)?,
            panes: [
                Box::new(StationsPane::new()),
                Box::new(ConvergencePane::default()),
                Box::new(StagesPane::default()),
                Box::<AllocationPane>::default(),
            ],
            dialogs: Vec::new(),
        };
        app.follow();
        Ok(app)
    }

    pub fn pane(&self, pane: Pane) -> &dyn Screen {
        &*self.panes[pane as usize]
    }

    pub fn dialog(&self) -> Option<&dyn Screen> {
        self.dialogs.last().map(Box::as_ref)
    }

    /// The screen that takes the keys.
    pub fn front(&self) -> &dyn Screen {
        self.dialog().unwrap_or(self.pane(self.shared.cursor.focus))
    }

    pub fn front_mut(&mut self) -> (&mut dyn Screen, &mut Shared) {
        let pane = &mut self.panes[self.shared.cursor.focus as usize];
        (
            &mut **self.dialogs.last_mut().unwrap_or(pane),
            &mut self.shared,
        )
    }

    pub fn context(&self) -> Context {
        self.front().context(&self.shared)
    }

    pub fn is_typing(&self) -> bool {
        self.front().field().is_some()
    }

    /// How long to wait between two pictures, while something moves.
    pub fn tick_period(&self) -> Option<Duration> {
        let front: &dyn Any = self.front();
        front.downcast_ref::<WatchScreen>()?.tick_period()
    }

    /// Runs an action of the pane or open dialog of type `S`.
    pub fn on<S: Screen, R: Into<Next>>(&mut self, action: impl FnOnce(&mut S, &mut Shared) -> R) {
        if let Some(screen) = find(&mut self.panes, &mut self.dialogs) {
            let next = action(screen, &mut self.shared).into();
            self.go(next);
        }
    }

    /// Runs an action on the cells of the screen in front.
    pub fn on_grid(&mut self, action: fn(&mut dyn Grid, &mut Shared)) {
        let (front, shared) = self.front_mut();
        if let Some(grid) = front.grid() {
            action(grid, shared);
        }
    }

    /// Runs an action that needs no screen, and may open one.
    pub fn run(&mut self, action: fn(&mut Shared) -> Next) {
        let next = action(&mut self.shared);
        self.go(next);
    }

    pub fn move_down(&mut self, by: isize) {
        let (front, shared) = self.front_mut();
        front.move_down(shared, by);
    }

    pub fn move_right(&mut self, by: isize) {
        let (front, shared) = self.front_mut();
        front.move_right(shared, by);
    }

    pub fn close(&mut self) {
        self.go(Next::Close);
    }

    /// Opens and closes dialogs. Work that only a closed dialog showed stops.
    pub fn go(&mut self, next: Next) {
        let all_but_last = self.dialogs.len().saturating_sub(1);
        let (kept, opened) = match next {
            Next::Stay => return,
            Next::Close => (all_but_last, None),
            Next::CloseAll => (0, None),
            Next::Replace(screen) => (all_but_last, Some(screen)),
            Next::Open(screen) if screen.is_aside() => {
                let others = self.dialogs.iter().filter(|it| !it.is_aside());
                (others.count(), Some(screen))
            }
            Next::Open(screen) => (0, Some(screen)),
        };
        // The job of a dialog that has just opened has already taken over its queue.
        let taken_over = opened.as_ref().and_then(|screen| screen.queue());
        let left = self.dialogs.drain(kept..).filter_map(|it| it.queue());
        let left = left.filter(|&queue| Some(queue) != taken_over);
        self.shared.effects.extend(left.map(Effect::Stop));
        self.dialogs.extend(opened);
    }

    /// Backs out of one thing at a time, and last of all out of the running solve.
    pub fn back_out(&mut self) {
        let cursor = &mut self.shared.cursor;
        let backed_out = cursor.stage.candidate.take().is_some()
            || find(&mut self.panes, &mut []).is_some_and(ConvergencePane::end_replay)
            || std::mem::take(&mut cursor.is_zoomed);
        if !backed_out && self.shared.is_solving() {
            self.shared.effects.push(Effect::Stop(Queue::Solve));
        }
    }

    /// Lets everything catch up with an event. The dialog may edit the line, so the panes go last.
    pub fn follow(&mut self) {
        self.shared.poll();
        if let Some(dialog) = self.dialogs.last_mut() {
            let next = dialog.follow(&mut self.shared);
            self.go(next);
        }
        for pane in &mut self.panes {
            let _a_pane_never_closes = pane.follow(&mut self.shared);
        }
    }
}

fn find<'a, S: Screen>(
    panes: &'a mut [Box<dyn Screen>],
    dialogs: &'a mut [Box<dyn Screen>],
) -> Option<&'a mut S> {
    let mut all = dialogs.iter_mut().chain(panes);
    all.find_map(|screen| (&mut **screen as &mut dyn Any).downcast_mut())
}
