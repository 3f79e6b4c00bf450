//! What a page's styles say of whether text is struck, raised or hidden.

use simplecss::{Element, Selector};

use crate::files::tables::cells::rich::{Font, Script};
use crate::ordering::Order;

/// Matching takes far longer with each step of a selector, and no export has so many.
const MOST_STEPS: usize = 4;
const MOST_RULES: usize = 1_000;

/// What some declarations change.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Effect {
    pub strikes: bool,
    pub script: Option<Script>,
    pub hides: Option<bool>,
    /// It takes an element out of the flow, as Excel does a text box or a comment.
    pub floats: bool,
}

fn is_zero(length: &str) -> bool {
    length.trim_end_matches(char::is_alphabetic).parse() == Ok(0.0)
}

impl Effect {
    /// Excel's own properties are no valid CSS, so each declaration is judged by itself.
    pub fn of(declarations: &str) -> Self {
        let mut effect = Self::default();
        let declarations = declarations.to_ascii_lowercase();
        for (name, value) in declarations.split(';').filter_map(|it| it.split_once(':')) {
            match (
                name.trim(),
                value.trim_end().trim_end_matches("!important").trim(),
            ) {
                ("text-decoration" | "text-decoration-line", value) => {
                    effect.strikes = value.contains("line-through");
                }
                ("vertical-align", "super") => effect.script = Some(Script::Raised),
                ("vertical-align", "sub") => effect.script = Some(Script::Lowered),
                ("display", "none") | ("visibility", "hidden" | "collapse") => {
                    effect.hides = Some(true)
                }
                ("display", _) => effect.hides = effect.hides.or(Some(false)),
                ("font-size", size) if is_zero(size) => effect.hides = Some(true),
                ("position", "absolute") => effect.floats = true,
                _ => {}
            }
        }
        effect
    }

    pub fn then(self, later: Self) -> Self {
        Self {
            strikes: self.strikes || later.strikes,
            script: later.script.or(self.script),
            hides: later.hides.or(self.hides),
            floats: self.floats || later.floats,
        }
    }

    pub fn on(self, font: Font) -> Font {
        Font {
            is_struck: font.is_struck || self.strikes,
            script: self.script.unwrap_or(font.script),
        }
    }
}

struct Rule<'a> {
    selector: Selector<'a>,
    effect: Effect,
}

/// The rules that have an effect, the weakest first.
#[derive(Default)]
pub struct Rules<'a>(Vec<Rule<'a>>);

/// The last thing before a block, without the comments and the `<!--` that may stand before it.
fn selectors(before: &str) -> &str {
    let after = |text, mark| str::rsplit(text, mark).next().unwrap_or(text);
    ["*/", "<!--", ";"].into_iter().fold(before, after).trim()
}

impl<'a> Rules<'a> {
    /// Rules within `@media` and the like are for print or for small screens, and are passed over.
    pub fn add(&mut self, sheet: &'a str) {
        let mut depth = 0_usize;
        for block in sheet.split('}') {
            let is_outermost = depth == 0 && block.matches('{').count() == 1;
            depth = (depth + block.matches('{').count()).saturating_sub(1);
            let Some((before, declarations)) = block.split_once('{').filter(|_| is_outermost)
            else {
                continue;
            };
            let effect = Effect::of(declarations);
            let rules = selectors(before)
                .split(',')
                .filter(|it| {
                    effect != Effect::default() && it.split_whitespace().count() <= MOST_STEPS
                })
                .filter_map(|it| Selector::parse(it.trim()))
                .map(|selector| Rule { selector, effect });
            self.0.extend(rules.take(MOST_RULES - self.0.len()));
        }
        self.0.order_by_key(|rule| rule.selector.specificity());
    }

    pub fn effect_on(&self, element: &impl Element) -> Effect {
        let matching = self.0.iter().filter(|rule| rule.selector.matches(element));
        matching.fold(Effect::default(), |all, rule| all.then(rule.effect))
    }
}
