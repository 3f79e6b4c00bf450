//! The two questions that put places and options in one currency: what a place costs, and what there is to spend.

use super::prompts::Prompt;
use super::screen::{Context, Next};
use crate::files::Draft;
use crate::line::{BufferId, Key, Line, Named, Section, money};
use crate::optimize::Objective;
use crate::tui::state::{Shared, fault_in_words};
use crate::tui::widgets::TextField;

fn movable(line: &Line) -> impl Iterator<Item = BufferId> {
    line.today()
        .ids()
        .filter(|&id| line.buffer(id).bounds.min < line.buffer(id).bounds.max)
}

fn sum(key: Key, text: &str) -> Result<i64, String> {
    key.checked(money::parse(text)? as f64)
        .map(|it| it as i64)
        .map_err(|invalid| invalid.reason)
}

fn prompt(
    title: &'static str,
    status: &'static str,
    on_text: impl Fn(&mut Shared, &str) -> Result<Next, String> + 'static,
) -> Next {
    Next::open(Prompt {
        context: Context::AskSum,
        title,
        status,
        field: TextField::default(),
        on_text: Box::new(on_text),
    })
}

/// Until a place has a price it costs 1, so money for an option would buy thousands of them.
pub fn ask_what_is_missing(shared: &mut Shared) -> Next {
    let (line, goal) = (&shared.study().line, &shared.study().goal);
    let prices = Vec::from_iter(movable(line).map(|id| line.buffer(id).bounds.slot_size));
    if !prices.is_empty() && prices.iter().all(|&price| price == 1) {
        // The line's own note on its prices asks the same.
        shared.messages.current = None;
        let status =
            "In the same money as the option. Slot, in Stations, can then change it for each";
        prompt(
            "What does one more buffer place cost?",
            status,
            |shared, text| Ok(ask_for_budget(shared, Some(sum(Key::SlotSize, text)?))),
        )
    } else if goal.budget.is_none() && !goal.has_target() && !goal.counts_new_spending() {
        ask_for_budget(shared, None)
    } else {
        Next::Stay
    }
}

/// Both answers are written as one edit.
fn ask_for_budget(shared: &Shared, place: Option<i64>) -> Next {
    let (has_target, has_money) = (
        shared.study().goal.has_target(),
        shared.study().line.accounts.is_some(),
    );
    let status = match (has_target, has_money) {
        (true, _) => {
            "New money, with today's places kept. Empty: the least that reaches the target"
        }
        (_, true) => "New money, with today's places kept. Empty: whatever gives most profit",
        _ => "New money for options and places, such as 60000. Today's places are kept",
    };
    prompt("What is there to spend?", status, move |shared, text| {
        let budget = (!text.is_empty() || !(has_target || has_money))
            .then(|| sum(Key::Budget, text))
            .transpose()?;
        let line = &shared.study().line;
        let write = |draft: &mut Draft| {
            for (id, price) in movable(line).filter_map(|id| Some((id, place?))) {
                draft.set(line.section_of(id), Key::SlotSize, price.into());
            }
            draft.set(Section::Goal, Key::KeepBuffers, true.into());
            match budget {
                Some(budget) => draft.set(Section::Goal, Key::Budget, budget.into()),
                None => draft.remove(Section::Goal, Key::Budget),
            }
            if budget.is_none() && !has_target {
                draft.set(
                    Section::Goal,
                    Key::Objective,
                    Objective::Profit.name().into(),
                );
            }
        };
        let edited = shared.document().edited(write).map_err(fault_in_words)?;
        shared.commit(edited);
        Ok(Next::Close)
    })
}
