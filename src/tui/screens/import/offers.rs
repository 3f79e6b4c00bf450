//! The answers to a question in plain words. A script gives the same ones as flags.

use crate::files::tables::Offer;
use crate::line::text::{capitalised, excerpt};
use crate::report::confidence::CONFIRMS;

/// The effect of the flags that confirm every doubt at once.
pub const ALL_RIGHT: &str = "if all of them are right";
/// An answer with no flags, which opens the list of meanings.
pub const FROM_THE_LIST: &str = "Choose what the column holds";

/// Whether an offer says all that there is to say, so that nothing is left to choose or to type.
pub fn is_final(Offer { flags, effect }: &Offer) -> bool {
    let is_one_class = flags.starts_with("--class") && effect.starts_with("if ");
    [
        CONFIRMS,
        ALL_RIGHT,
        "to drop its rows",
        "to drop it",
        "to drop them",
    ]
    .contains(&effect.as_str())
        || is_one_class
}

/// `None` for a flag that reads best as it is.
fn flag_in_words(flag: &str, value: &str) -> Option<String> {
    let own = excerpt(value);
    Some(match (flag, value.split_once('=')) {
        ("--column", Some(("ignore", heading))) => format!("leave out `{}`", excerpt(heading)),
        ("--column", Some((key, heading))) => format!("read `{}` as {key}", excerpt(heading)),
        ("--class", Some((text, class)))
            if class.starts_with(char::is_lowercase) && text != "TEXT" =>
        {
            format!("class `{}` as {class}", excerpt(text))
        }
        ("--machine", Some((name, "ignore"))) if name != "NAME" => {
            format!("leave out `{}`", excerpt(name))
        }
        ("--machine", None) => "type the station".into(),
        ("--confirm", _) => "go on".into(),
        ("--hidden-rows", _) => "read the hidden rows".into(),
        ("--line" | "--run" | "--signal", _) => format!("read the {} `{own}`", &flag[2..]),
        ("--year", _) => format!("start in {value}"),
        ("--clock", _) => format!("take a clock of {value} hours"),
        ("--scan", _) => format!("take each scan for a visit's {value}"),
        ("--layout", _) => format!("read the table as {}", value.replace('-', " ")),
        ("--cell", Some((cell, _))) => format!("type a value for {cell}"),
        ("--skip-row", _) => format!("leave out row {value}"),
        ("--keep-row", _) => format!("keep row {value}"),
        ("--decimal", _) => format!("take a {value} as the decimal mark"),
        ("--dates", _) => format!("read dates {value}"),
        ("--repeats", _) => format!("read the repeated rows as {value}"),
        ("--lots", _) => format!("read each lot as {value}"),
        ("--sheet", _) => format!("read tab `{own}`"),
        ("--zone", _) => format!("take the time zone {own}"),
        ("--shifts", _) => format!("run it {value}"),
        ("--hours", _) => "type a number".into(),
        ("--header", _) => "type the header's row".into(),
        ("--mttr", _) => "type a repair time".into(),
        _ => return None,
    })
}

fn flags_in_words(flags: &str) -> Option<String> {
    let words = shell_words::split(flags).ok()?;
    let each = words
        .chunks(2)
        .map(|pair| flag_in_words(&pair[0], pair.get(1).map_or("", String::as_str)));
    let text = each.collect::<Option<Vec<_>>>()?.join(" and ");
    (!text.is_empty()).then(|| capitalised(&text))
}

pub fn in_words(Offer { flags, effect }: &Offer) -> String {
    let from_a_list = [
        ("--machine \"", "Match the names to stations"),
        ("--class", "Say what each state or reason is"),
        ("--event", "Say which are starts and which ends"),
        ("--mix", "Type each product's share"),
    ];
    let list = from_a_list.iter().find(|it| {
        flags.starts_with(it.0) && (effect.starts_with("with ") || flags.contains("TEXT="))
    });
    match effect.as_str() {
        CONFIRMS => return "That is right".into(),
        ALL_RIGHT => return "All the doubts are read rightly".into(),
        _ => {
            if let Some((_, words)) = list {
                return (*words).into();
            }
        }
    }
    if flags.starts_with("--repeats")
        && let Some(what) = effect.strip_prefix("for ")
    {
        return format!("Read the repeated rows as {what}");
    }
    let adds_nothing = [
        "to leave it",
        "to leave the",
        "to give the value",
        "to correct",
    ]
    .iter()
    .any(|start| effect.starts_with(start));
    match flags_in_words(flags) {
        Some(words) if effect.is_empty() || adds_nothing => words,
        Some(words) => format!("{words}, {effect}"),
        None => format!("{flags} {effect}").trim().into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_says_what_it_does() {
        for (flags, effect, words) in [
            (
                r#"--cell "B5=VALUE""#,
                "to correct it",
                "Type a value for B5",
            ),
            (
                r#"--column "mtbf (h)=a=b""#,
                "if so",
                "Read `a=b` as mtbf (h), if so",
            ),
            (
                r#"--column "start=In" --column "ignore=Öl""#,
                "",
                "Read `In` as start and leave out `Öl`",
            ),
            (
                "--repeats times",
                "for measured times",
                "Read the repeated rows as measured times",
            ),
            ("--hidden-rows", "if so", "Read the hidden rows, if so"),
            ("--set a.b=3 --skip-row 3", "", "--set a.b=3 --skip-row 3"),
        ] {
            let (flags, effect) = (flags.into(), effect.into());
            assert_eq!(in_words(&Offer { flags, effect }), words);
        }
    }
}
