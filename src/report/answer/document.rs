//! An answer for people. Text keeps to the answer itself, and a page adds all that is known beside it.

use super::data::AnswerReport;
use super::headline::Headline;
use super::search_record;
use crate::line::Named;
use crate::line::text::capitalised;
use crate::line::text::grouped;
use crate::optimize::Completion;
use crate::report::comparison::{Change, Comparison, SideNames};
use crate::report::document::{Block, Cell, Document, Face, KeyFigures, Prose, Table};
use crate::report::frontier::FrontierReport;
use crate::report::levers::{LeverReport, USUALLY_SHOWN};
use crate::report::measure::Measure;
use crate::report::numbers;
use crate::report::{diagram, inputs, performance, purchase, scenarios, stages, terms};

pub(super) fn of(report: &AnswerReport, face: Face) -> Document {
    let (answer, comparison) = (report.answer, Comparison::of(report.answer));
    let is_page = face == Face::Page;
    let mut document = Document::new("Buffer allocation", answer.line.name.as_deref());
    let names = if is_page {
        add_verdict(&mut document, report);
        SideNames::new(report.start(), "Recommended")
    } else {
        document.push(Block::Lead(Prose::of(&Headline::of(answer).full)));
        document.push(Block::KeyFigures(key_figures(report)));
        SideNames::TODAY_AND_BEST
    };
    if is_page || comparison.before.is_some() {
        document.table(against_today(report, names.after));
    }
    document.heading("Where the places go");
    let best = names.after.to_lowercase();
    document.caption(&format!("Parts, times and shares are of the {best} line."));
    performance::add_tables(&mut document, comparison, names, face);
    let options = purchase::options(answer.line_today(), Some(answer.line.bought));
    if !options.is_empty() {
        document.heading("Options");
        document.table(options);
    }
    document.optional_table("Other ways to spend it", purchase::rivals(answer));
    if is_page {
        add_other_questions(&mut document, report);
    } else if answer.phases.len() > 1 {
        document.table(search_record::phases(answer, face));
    }
    if !answer.runners_up.is_empty() {
        document.heading("Runners-up");
        if is_page && !answer.line.bought.is_empty() {
            document.note("Each has the recommended options.");
        }
        document.table(search_record::runners_up(answer, face));
    }
    if is_page {
        document.heading(&format!("Inputs, of {}", report.start_line()));
        inputs::add_section(&mut document, answer.line_today());
        add_methods(&mut document, report);
    }
    if report.shows_stages {
        stages::add_tables(&mut document, answer);
    }
    document
}

/// What text opens with.
fn key_figures(report: &AnswerReport) -> KeyFigures {
    let (answer, description) = (report.answer, &report.description);
    let mut all = KeyFigures::default();
    all.add_each("Buy", purchase::verdict(answer));
    let unfinished = match answer.is_finished() {
        true => "",
        false => "  (UNFINISHED: the best so far)",
    };
    all.add(
        "Buffers",
        numbers::buffers(&answer.line, &answer.best.allocation) + unfinished,
    );
    if let Some((today, best)) = Comparison::of(answer).cards() {
        all.add(
            &capitalised(numbers::cards(&answer.line)),
            format!("{best} (today {today})"),
        );
    }
    all.add("Goal", &description.goal);
    all.add_each("Remark", &description.remarks);
    let whose = "of the recommended line, which the tables call best";
    all.add("Figures", whose);
    performance::add_key_figures(&mut all, &answer.line, answer.performance());
    let (search, count) = (answer.options.search.name(), grouped(answer.evaluations));
    all.add("Search", format!("{search}, {count} evaluations"));
    all
}

/// What a page opens with: the headline, any warnings, the drawing, and the answer in sentences.
fn add_verdict(page: &mut Document, report: &AnswerReport) {
    let (answer, description) = (report.answer, &report.description);
    let whose = match report.what_if {
        Some(_) => "For a what-if, which is not the saved line. ",
        None => "",
    };
    let headline = Headline::of(answer).full.replace("->", "→");
    page.push(Block::Lead(Prose::of(whose).plain(&headline)));
    match answer.completion {
        Completion::Finished => {}
        Completion::StoppedInSearch => {
            page.warning("the search was stopped, and this is only the best so far")
        }
        Completion::StoppedInCheck => page.warning("the check was stopped before it was done"),
    }
    description.warnings.iter().for_each(|it| page.warning(it));
    let drawing = diagram::picture(Comparison::of(answer), report.start_line());
    page.push(Block::Figure(drawing));
    if let Some(what_if) = &report.what_if {
        let text = "This is a what-if. It differs from the saved line, which stands for today, in \
            these ways. They are paid for apart from the budget below:";
        let changes = what_if.changes.iter().map(|it| Prose::of(it)).collect();
        page.push(Block::Warning(Prose::of(text), changes));
    }
    page.note(&format!("Goal: {}.", description.goal));
    page.push(Block::Paragraph(verdict(report)));
    for remark in &description.remarks {
        page.note(&format!("Remark: {remark}."));
    }
}

fn verdict(report: &AnswerReport) -> Prose {
    let (answer, line) = (report.answer, &report.answer.line);
    let prose = match purchase::verdict(answer) {
        Some(purchase) => Prose::of("Buy ").strong(&purchase).plain(". "),
        None => Prose::default(),
    };
    let opening = match report.what_if {
        Some(_) => "With these changes, the",
        None if line.bought.is_empty() => "The",
        None => "With that, the",
    };
    let prose = prose.plain(opening).plain(" recommended buffers give ");
    let prose = prose.strong(&terms::throughput(answer.performance()).replace("+/-", "±"));
    let mut prose = match report.against_today().change(Measure::Throughput) {
        None => prose,
        Some(Change::Noise) => prose.plain(", which cannot be told from today's"),
        Some(Change::Same) => prose.plain(", the same as today"),
        Some(change) => prose.plain(", ").strong(&change.brief()).plain(" on today"),
    };
    if !line.offers_upgrades() && !answer.goal.keeps_buffers && report.what_if.is_none() {
        let (used, today) = (grouped(answer.used()), grouped(line.cost_today()));
        let spent = format!(". They use {used} of the budget, where today's use {today}");
        prose = prose.plain(&spent);
    }
    let bottleneck = terms::bottleneck(answer.performance());
    let operators = terms::limiting_operators(line, answer.performance())
        .map(|it| format!(" The limit is {it}."));
    prose.plain(&format!(
        ". The bottleneck is then {bottleneck}.{}",
        operators.unwrap_or_default()
    ))
}

/// The measures of today's line and of the best. A what-if has a column of its own between them.
fn against_today(report: &AnswerReport, best: &str) -> Table {
    let mut rows = report.measures();
    rows.extend(report.outputs());
    rows.extend(report.cards());
    rows.push(report.method());
    let checked = |cell: &Cell| match *cell == Cell::default() {
        true => "not checked".into(),
        false => cell.clone(),
    };
    let mut table = Table::over(&rows).names(1);
    table.shown("", |it| &it.label);
    table.shown("Today", |it| checked(&it.today));
    if report.what_if.is_some() {
        table.shown("What-if, with its own buffers", |it| checked(&it.what_if));
    }
    table.shown(best, |it| it.best.clone());
    table.shown("Change", |it| it.change.map(Change::brief));
    table.finish()
}

/// Adds the frontier, the levers and the scenarios, as far as they were worked out.
fn add_other_questions(page: &mut Document, report: &AnswerReport) {
    let answer = report.answer;
    if let Some(frontier) = answer.frontier() {
        let (line, budget) = (answer.line_today(), answer.budget.units());
        let start = report.start().to_lowercase();
        FrontierReport { line, frontier }.add_section(page, budget, &start, report.start_line());
    }
    if let Some(found) = report.levers {
        let whose = (report.what_if.as_ref()).map_or("today's", |_| "the what-if's");
        let top = Some(USUALLY_SHOWN);
        page.heading("What to fix first");
        LeverReport { found, top }.add_ranking(page, whose, Face::Page);
    }
    if !report.scenarios.is_empty() {
        page.heading("Scenarios");
        scenarios::add_section(page, report.scenarios, Face::Page);
    }
}

fn add_methods(page: &mut Document, report: &AnswerReport) {
    let answer = report.answer;
    let mut all = KeyFigures::default();
    let unchecked = answer.check.as_ref().map_or("; NOT CHECKED", |_| "");
    let best = terms::provenance(answer.performance()) + unchecked;
    all.add("Recommended figures", best);
    let today = report.against_today().before;
    all.add_each("Today's figures", today.map(terms::provenance));
    let what_if = report.what_if.as_ref().and(answer.today());
    all.add_each("The what-if's figures", what_if.map(terms::provenance));
    let phases = (answer.phases.iter())
        .map(|it| format!("{} ({})", terms::phase(it.phase), terms::source(it.basis)));
    let phases = Vec::from_iter(phases).join(", then ");
    let count = grouped(answer.evaluations);
    all.add("Search", format!("{count} evaluations: {phases}"));
    all.add_each("Frontier", answer.frontier().map(terms::frontier_source));
    let (version, seed) = (env!("CARGO_PKG_VERSION"), answer.options.settings.seed);
    all.add("Program", format!("slackline {version}, seed {seed}"));
    page.heading("How the figures were obtained");
    page.push(Block::KeyFigures(all));
    page.note(
        "An estimate is an approximation. On throughput it is about 0.5% off on automated lines, 1% \
         on most others, and 1.5% where parallel machines also break down, and at worst over 10%. A \
         simulated check uses random numbers that the search did not. Every figure is a long-run \
         average of the model above, and is only as good as its inputs.",
    );
}
