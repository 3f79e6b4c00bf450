//! An answer for people. Text keeps to the answer itself, and a page adds all that is known beside it.

use super::data::AnswerReport;
use super::headline::Headline;
use super::{proposal, search_record};
use crate::line::Named;
use crate::line::text::{capitalised, grouped};
use crate::optimize::Answer;
use crate::report::comparison::{Change, Comparison, SideNames};
use crate::report::document::{Block, Document, Face, KeyFigures, Prose};
use crate::report::frontier::FrontierReport;
use crate::report::levers::{LeverReport, USUALLY_SHOWN};
use crate::report::measure::Measure;
use crate::report::risk::RiskReport;
use crate::report::{
    diagram, inputs, money, numbers, performance, purchase, scenarios, stages, terms,
};

pub(super) fn of(report: &AnswerReport, face: Face) -> Document {
    let (answer, comparison) = (report.answer, Comparison::of(report.answer));
    let is_page = face == Face::Page;
    let mut document = Document::new("Buffer allocation", answer.line.name.as_deref());
    let names = if is_page {
        proposal::add_to(&mut document, report);
        add_verdict(&mut document, report);
        SideNames::new(report.start(), "Recommended")
    } else {
        document.push(Block::Lead(Prose::of(&Headline::of(answer).full)));
        document.push(Block::KeyFigures(key_figures(report)));
        SideNames::TODAY_AND_BEST
    };
    if !is_page && comparison.before.is_some() {
        document.table(report.side_by_side(names.after, face));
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
    let own_gains = purchase::own_gains(answer);
    if !own_gains.is_empty() {
        document.caption(&format!(
            "Each gain is of the option alone, on {} with its own buffers.",
            report.start_line()
        ));
        document.table(own_gains);
    }
    document.optional_table("Other ways to spend it", purchase::rivals(answer, face));
    if is_page {
        add_other_questions(&mut document, report);
        document.heading(&format!("Inputs, of {}", report.start_line()));
        inputs::add_section(&mut document, answer.line_today());
        add_methods(&mut document, report);
    }
    if is_page || report.is_verbose {
        add_search(&mut document, answer, face);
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
    if let Some(appraisal) = answer.appraisal().filter(|_| answer.changes_the_line()) {
        let line = &answer.line;
        all.add("Earns", money::yearly_gain(line, appraisal));
        all.add("Spend", money::price(line, appraisal.spend));
        all.add("Payback", money::payback(appraisal));
        all.add(
            "Profit",
            format!(
                "{} over {}",
                money::forecast(line, appraisal.profit),
                money::years(appraisal.years)
            ),
        );
    }
    let (search, count) = (answer.options.search.name(), grouped(answer.evaluations));
    all.add_each(
        "Search",
        report
            .is_verbose
            .then(|| format!("{search}, {count} evaluations")),
    );
    all
}

/// What follows a page's proposal: the answer in sentences, and the drawing if that had no room.
fn add_verdict(page: &mut Document, report: &AnswerReport) {
    let (answer, description) = (report.answer, &report.description);
    page.heading("The answer in full");
    if !proposal::has_drawing(answer) {
        page.push(Block::Figure(diagram::picture(
            Comparison::of(answer),
            report.start_line(),
        )));
    }
    page.note(&format!("Goal: {}.", description.goal));
    page.push(Block::Paragraph(verdict(report)));
    for remark in &description.remarks {
        page.note(&format!("Remark: {remark}."));
    }
    page.optional_table(
        "Output",
        report.table_of(&report.outputs(|_| true), "Recommended"),
    );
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
    if !line.offers_upgrades()
        && !answer.goal.keeps_buffers
        && !answer.goal.counts_new_spending()
        && report.what_if.is_none()
    {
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

/// Adds the phases of the search, and the allocations that came close.
fn add_search(document: &mut Document, answer: &Answer, face: Face) {
    if answer.phases.len() > 1 {
        document.optional_table("Phases of the search", search_record::phases(answer, face));
    }
    if !answer.runners_up.is_empty() {
        document.optional_table("Runners-up", search_record::runners_up(answer, face));
        if face == Face::Page && !answer.line.bought.is_empty() {
            document.note("Each has the recommended options.");
        }
    }
}

/// Adds the risk, the frontier, the levers and the scenarios, as far as they were worked out.
fn add_other_questions(page: &mut Document, report: &AnswerReport) {
    let answer = report.answer;
    if let Some(risk) = report.risk {
        RiskReport {
            risk,
            data_file: &report.data_file,
        }
        .add_sections(page, report.start());
    }
    if let Some(frontier) = answer.frontier() {
        let (line, budget) = (answer.line_today(), answer.budget.units());
        let start = report.start().to_lowercase();
        FrontierReport { line, frontier }.add_section(page, budget, &start, report.start_line());
    }
    if let Some(found) = report.levers {
        let whose = (report.what_if.as_ref()).map_or("today's", |_| "the what-if's");
        let top = Some(USUALLY_SHOWN);
        page.heading("What to fix first");
        LeverReport {
            found,
            top,
            spread: None,
        }
        .add_ranking(page, whose, Face::Page);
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
    page.heading("Appendix: how the figures were obtained");
    page.push(Block::KeyFigures(all));
    page.note(
        "An estimate is an approximation. On throughput it is about 0.5% off on automated lines, 1% \
         on most others, and 1.5% where parallel machines also break down, and at worst over 10%. A \
         simulated check uses random numbers that the search did not. Every figure is a long-run \
         average of the model above, and is only as good as its inputs.",
    );
}
