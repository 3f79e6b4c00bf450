//! Yearly gains, paybacks and the most profit, and the page that a manager signs.

use serde_json::Value;

use crate::{assert_near, exactly, figure, run, run_in};

/// Minutes of a year of 2,000 hours.
const YEAR: f64 = 120_000.0;

/// `mill` is that station's cycle.
fn line(buffers: [u64; 2], mill: f64) -> String {
    format!(
        "time_unit = 'min'\nstation = [
            {{ name = 'Saw', mean = 1, scv = 1 }},
            {{ name = 'Mill', mean = {mill}, scv = 1, buffer = {}, slot_size = 900 }},
            {{ name = 'Wash', mean = 0.7, scv = 1, buffer = {}, slot_size = 500 }}]\n",
        buffers[0], buffers[1]
    )
}

fn priced(margin: f64, cost: u64) -> String {
    line([1, 4], 1.2)
        + &format!(
            "option = [{{ name = 'Spindle', cost = {cost}, station = 'Mill', set = {{ mean = 0.9 }} }}]
            money = {{ currency = 'EUR', margin = {margin}, wip_cost = 150, hours_a_year = 2000, years = 2 }}\n"
        )
}

/// With no more sold than `most_sold` a minute.
fn yearly_gain(margin: f64, buffers: [u64; 2], mill: f64, most_sold: f64) -> f64 {
    let [today, after] = [line([1, 4], 1.2), line(buffers, mill)].map(|it| exactly(&it));
    margin * YEAR * (after.throughput.min(most_sold) - today.throughput.min(most_sold))
        - 150.0 * (after.wip - today.wip)
}

fn new_places(buffers: [u64; 2]) -> u64 {
    900 * buffers[0].saturating_sub(1) + 500 * buffers[1].saturating_sub(4)
}

fn buffers(answer: &Value) -> [u64; 2] {
    [1, 2].map(|at| answer["buffers"][at].as_u64().unwrap())
}

#[test]
fn the_most_profit_is_that_of_enumeration() {
    for (margin, cost, flags, ceiling, most_sold) in [
        (0.4, 30_000, "", u64::MAX, f64::MAX),
        (0.4, 5_000, "", u64::MAX, f64::MAX),
        (0.4, 5_000, "--budget 6000", 6_000, f64::MAX),
        (0.4, 5_000, "--quota 42/h", u64::MAX, 0.7),
        (0.01, 5_000, "", u64::MAX, f64::MAX),
    ] {
        let mut all = Vec::new();
        for (mill, price) in [(1.2, 0), (0.9, cost)] {
            for buffers in (0..110)
                .map(|nth| [nth / 10, nth % 10])
                .filter(|&it| price + new_places(it) <= ceiling)
            {
                let spend = price + new_places(buffers);
                all.push((
                    2.0 * yearly_gain(margin, buffers, mill, most_sold) - spend as f64,
                    spend,
                    buffers,
                ));
            }
        }
        let (profit, spend, best) = all.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        let answer = run(
            &format!("optimize - --objective profit --format json {flags}"),
            priced(margin, cost),
        )
        .json();
        assert_eq!(
            (buffers(&answer), &answer["money"]["spend"]),
            (best, &spend.into()),
            "{margin}, {cost} {flags}"
        );
        assert_near(&answer["money"]["profit"], profit, 0.01, "profit");
    }
}

#[test]
fn a_recommendation_each_option_and_each_lever_have_their_yearly_gain() {
    let answer = run("optimize - --format json", priced(3.0, 50_000)).json();
    let (money, best) = (&answer["money"], buffers(&answer));
    let gain = yearly_gain(3.0, best, 1.2, f64::MAX);
    assert_near(&money["yearly_gain"], gain, 0.01, "gain");
    // Places that are given up bring nothing back.
    assert!(best[1] < 4 && money["spend"] == new_places(best) && money["currency"] == "EUR");
    assert_near(
        &money["payback_years"],
        new_places(best) as f64 / gain,
        1e-6,
        "payback",
    );

    let option = &answer["option_gains"][0];
    let gain = yearly_gain(3.0, [1, 4], 0.9, f64::MAX);
    assert_eq!(
        (&option["option"], &option["chosen"]),
        (&"Spindle".into(), &false.into())
    );
    assert_near(
        &option["payback_years"],
        50_000.0 / gain,
        1e-6,
        "the option's payback",
    );

    let levers = run("improve - --format json", priced(3.0, 50_000)).json();
    let is_it = |it: &&Value| it["station"] == "Mill" && it["lever"] == "cycle";
    let lever = levers["levers"]
        .as_array()
        .unwrap()
        .iter()
        .find(is_it)
        .unwrap();
    assert_near(
        &lever["yearly_gain"],
        yearly_gain(3.0, [1, 4], 1.08, f64::MAX),
        0.01,
        "the lever's gain",
    );
}

#[test]
fn each_product_earns_its_own_margin_for_48_weeks_of_shifts() {
    let line = "time_unit = 'min'\nshifts = 'Mon-Fri 06:00-14:00'\nmoney = { margin = 2 }
        product = [{ name = 'A', share = 0.25, margin = 10 }, { name = 'B', share = 0.75 }]
        station = [{ name = 'Saw', mean = 2, scv = 0 }]
        option = [{ name = 'Twin', cost = 10, station = 'Saw', set = { machines = 2 } }]";
    let answer = run("optimize - --budget 10 --format json", line).json();
    let wanted = 4.0 * 0.5 * 60.0 * 40.0 * 48.0;
    assert_near(
        &answer["money"]["yearly_gain"],
        wanted,
        1e-3 * wanted,
        "gain",
    );
    assert_near(
        &answer["money"]["profit"],
        3.0 * figure(&answer["money"]["yearly_gain"]) - 10.0,
        1e-6,
        "profit",
    );
}

#[test]
fn money_that_cannot_be_meant_is_explained() {
    run("evaluate -", priced(-3.0, 1)).fails(2, "[money]|margin|made at a loss");
    run("evaluate -", line([1, 1], 1.0) + "money = { margin = 1 }")
        .fails(2, "no `shifts`|hours_a_year");
    run(
        "evaluate -",
        line([1, 1], 1.0) + "money = { hours_a_year = 9 }",
    )
    .fails(2, "add `margin`");
    run("optimize - --objective profit", line([1, 1], 1.0)).fails(2, "`margin`, under [money]");
    run(
        "optimize - --budget 9 --keep-buffers",
        priced(1.0, 50).replace(", slot_size = 900", ""),
    )
    .fails(0, "taken to cost EUR 1|slot_size");
}

#[test]
fn the_first_page_stands_alone_and_the_search_is_in_the_appendix() {
    let folder = tempfile::tempdir().unwrap();
    let file = format!(
        "source = 'Timed <b>in May'\nuncertainty = {{ mean = '5%' }}\ndemand = {{ quota = '400/8 h' }}\n{}",
        priced(3.0, 5_000)
    );
    std::fs::write(folder.path().join("mill.toml"), file).unwrap();
    let printed = run_in(
        folder.path(),
        "optimize mill.toml --keep-buffers --budget 6800 -o a.html",
        "",
    )
    .answer();
    let page = std::fs::read_to_string(folder.path().join("a.html")).unwrap();
    let (first, rest) = page.split_once("</section>").unwrap();
    for wanted in [
        "Buy Spindle",
        "Add 2 places before Mill (1 → 3)",
        "<b>6,800</b>",
        "parts in a year",
        "periods that make 400 in 8 h",
        "95% range from uncertain inputs",
        "sure to pay back within 2 years",
        "Payback",
        "Source: Timed &lt;b&gt;in May",
        "mill.toml, last changed on 2",
        "Approved by",
    ] {
        assert!(first.contains(wanted), "no `{wanted}` in {first}");
    }
    let (body, appendix) = rest.split_once("Appendix").unwrap();
    assert!(
        body.contains("What to measure first")
            && !body.contains("Runners-up")
            && appendix.contains("Runners-up")
    );
    assert!(appendix.contains("3 before Mill, 4 before Wash") && !page.contains("0 3 4"));

    let verbose = run_in(
        folder.path(),
        "optimize mill.toml --keep-buffers --budget 6800 --verbose",
        "",
    )
    .answer();
    assert!(
        verbose.contains("runners-up")
            && !printed.contains("runners-up")
            && !printed.contains("evaluations")
    );
}

#[test]
fn an_option_that_changes_the_mix_is_judged_by_its_own_margin() {
    let line = "time_unit = 'min'\nsequence = ['Gold', 'Tin']\nmoney = { hours_a_year = 100 }
        product = [{ name = 'Gold', margin = 100 }, { name = 'Tin', margin = 1 }]
        station = [{ mean = 1, scv = 0 }]
        option = [{ name = 'More gold', product = 'Gold', cost = 9, set = { lot = 3 } }]";
    let answer = run("optimize - --objective profit --format json", line).json();
    assert_eq!(answer["options"][0], "More gold");
    assert_near(
        &answer["money"]["yearly_gain"],
        (75.25 - 50.5) * 6000.0,
        150.0,
        "gain",
    );
}

/// Near its arrival rate, the estimate of this line errs by far more than its places cost.
#[test]
fn the_most_profit_is_no_less_than_that_of_the_fastest_buffers_for_a_given_sum() {
    let prices = ["Saw", "Lathe", "Hobbing", "Deburr", "Wash"]
        .map(|it| format!("--set {it}.slot_size=500"))
        .join(" ");
    let money = |goal: &str| {
        let words = format!(
            "optimize example:gearbox {prices} --set money.margin=6 --set money.hours_a_year=3800 --keep-buffers {goal} --format json"
        );
        run(&words, "").json()["money"].take()
    };
    let (best, given) = (
        money("--objective profit --budget none"),
        money("--budget 30000"),
    );
    assert!(
        figure(&best["profit"])
            > figure(&given["profit"]) - 3.0 * figure(&given["yearly_gain_half_width"]),
        "{best} {given}"
    );
}

#[test]
fn advice_that_gives_up_days_says_so_and_has_no_regret_for_what_it_would_not_buy() {
    let flags = "--quota 250/8h --set optimize.objective=profit --set uncertainty.mean=0.1%";
    run(&format!("optimize - {flags}"), priced(3.0, 50_000))
        .fails(0, "lowers the chance of the quota");
    let risk = run(
        &format!("risk - {flags} --format json"),
        priced(3.0, 50_000),
    )
    .json();
    assert_near(&risk["inputs"]["advice"]["regret"], 0.0, 1e-3, "regret");
}
