//! The words of reasons, states and events.

use crate::files::tables::words::List;

/// What says nothing of a class.
pub static FILLERS: List = List::of_reasons("fillers");
/// These are waits whatever stands beside them.
pub static WAITS_FOR_LINE: List = List::of_reasons("waits_for_line");
pub static NEIGHBOURS: List = List::of_reasons("neighbours");
/// What is wrong with the machine itself.
pub static FAULTS: List = List::of_reasons("faults");
/// Work on the machine, during which the line runs on.
pub static CHORES: List = List::of_reasons("chores");
/// A stop of no one kind. The last are the PackML states between two runs.
pub static STOPPED: List = List::of_reasons("stopped");
pub static LACKS: List = List::of_reasons("lacks");
pub static MATERIAL: List = List::of_reasons("material");
/// What a machine can lack or wait for, and be stopped.
pub static HELP: List = List::of_reasons("help");
pub static FULL: List = List::of_reasons("full");
pub static ROOM: List = List::of_reasons("room");
pub static IDLE: List = List::of_reasons("idle");
pub static UNSCHEDULED: List = List::of_reasons("unscheduled");
/// A break, unless it is something that broke.
pub static BREAK: List = List::of_reasons("break");
pub static OF_BREAKS: List = List::of_reasons("of_breaks");
pub static UNPLANNED: List = List::of_reasons("unplanned");
pub static PLANNED: List = List::of_reasons("planned");
pub static OFF: List = List::of_reasons("off");
pub static SLOW: List = List::of_reasons("slow");
pub static RUNNING: List = List::of_reasons("running");
/// Running, where it is a state. As a reason it may be a department or a ticket.
pub static ACTIVE: List = List::of_reasons("active");
pub static BEGINS: List = List::of_reasons("begins");
pub static FINISHES: List = List::of_reasons("finishes");
/// An end, or else a stop.
pub static HALTS: List = List::of_reasons("halts");
pub static STARVED: List = List::of_reasons("starved");
/// A wait, where it stands alone.
pub static READY: List = List::of_reasons("ready");
/// A tailback as a state, and a jam as a reason.
pub static TWO_FACED: List = List::of_reasons("two_faced");
pub static NOT: List = List::of_reasons("not");

/// As a state, the end of a repair. As a reason it tells of the repair itself.
pub static RESTORED: List = List::of_reasons("restored");
/// In a column that is not read, these say that a row may be no stop, or a part no good one.
pub static NO_STOPS: List = List::of_reasons("no_stops");
pub static BAD_PARTS: List = List::of_reasons("bad_parts");
/// Yes and no.
pub static ANSWERS: List = List::of_reasons("answers");
/// Events of the plan, which stand among the starts and the ends.
pub static NOTICES: List = List::of_reasons("notices");
