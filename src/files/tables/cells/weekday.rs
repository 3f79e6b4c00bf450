//! The names of the days of the week.

use std::sync::LazyLock;

use jiff::civil::Date;

const LEAST_BYTES: usize = 2;
/// From Monday. A word may be the start of any of them.
const NAMES: [&str; 7] = [
    "monday montag lundi lunes lunedì segunda maandag måndag mandag poniedziałek pn pondělí 月 周一 星期一",
    "tuesday dienstag mardi martes martedì terça dinsdag tisdag tirsdag wtorek úterý 火 周二 星期二",
    "wednesday mittwoch mercredi miércoles miercoles mercoledì quarta woensdag onsdag środa středa 水 周三 星期三",
    "thursday donnerstag jeudi jueves giovedì quinta donderdag torsdag czwartek čtvrtek čt 木 周四 星期四",
    "friday freitag vendredi viernes venerdì sexta vrijdag fredag piątek pt pátek 金 周五 星期五",
    "saturday samstag samedi sábado sabado sabato zaterdag lördag lørdag sobota 土 周六 星期六",
    "sunday sonntag dimanche domingo domenica zondag söndag søndag niedziela ndz neděle 日 周日 星期日",
];
/// Split once, since a long log may have a weekday in each of its stamps.
static WORDS: LazyLock<[Vec<&str>; 7]> = LazyLock::new(|| NAMES.map(|it| it.split(' ').collect()));

/// The days that a word may name. `ma` is Monday in Dutch, and Tuesday in Spanish.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weekdays([bool; 7]);

impl Weekdays {
    pub fn named(word: &str) -> Option<Self> {
        let word = word
            .strip_suffix('.')
            .or(word.strip_suffix("-feira"))
            .unwrap_or(word);
        let word = (word.len() >= LEAST_BYTES).then(|| word.to_lowercase())?;
        let days = (WORDS.each_ref()).map(|names| names.iter().any(|name| name.starts_with(&word)));
        days.contains(&true).then_some(Self(days))
    }

    /// The day, counted from Monday, if the word can name no other.
    pub fn only(self) -> Option<usize> {
        let first = self.0.iter().position(|&it| it);
        first.filter(|_| first == self.0.iter().rposition(|&it| it))
    }

    pub fn holds(self, date: Date) -> bool {
        self.0[date.weekday().to_monday_zero_offset() as usize]
    }
}
