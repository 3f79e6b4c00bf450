//! Priced options and kept buffers, through the commands.

use serde_json::{Value, json};

use crate::{figure, run, run_in};

pub const LINE: &str = r#"time_unit = "s"

[[station]]
name = "Saw"
mean = 40
scv = 1

[[station]]
name = "Lathe"
mean = 60   # timed in May
scv = 1
buffer = 2
slot_size = 500

[[station]]
name = "Wash"
mean = 35
scv = 1
buffer = 1
slot_size = 500

[[option]]
name = "Second lathe"
cost = 4200
station = "Lathe"
set = { machines = 2 }

[[option]]
name = "Inserts <new>"
cost = 1000
station = "Lathe"
set = { rate = "66/h" }

[[option]]
name = "Gold plating"
cost = 9000
station = "Wash"
set = { mean = 34 }

[optimize]
budget = 6000
"#;

fn folder() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("line.toml"), LINE).unwrap();
    folder
}

/// The figures alone, as another result holds them.
fn performance(mut evaluated: Value) -> Value {
    let reading = evaluated.as_object_mut().unwrap().shift_remove("reading");
    assert_eq!(reading, Some(Value::Null));
    evaluated
}

#[test]
fn the_answer_is_for_the_line_with_its_options_and_today_is_without() {
    let found = run("optimize - --format json", LINE).json();
    assert_eq!(found["options"], json!(["Second lathe"]));
    assert_eq!(found["used"], 4200 + 3 * 500);
    assert_eq!(
        found["today"],
        performance(run("evaluate - --format json", LINE).json())
    );
    let bought = LINE.replace("buffer = 2", "buffer = 2\nmachines = 2");
    let buffers = found["buffers"].to_string();
    assert_eq!(
        found["checked"],
        performance(
            run(
                &format!("evaluate - --format json --buffers {buffers}"),
                bought
            )
            .json()
        )
    );
    let others = found["other_options"].as_array().unwrap();
    let alone = others.iter().find(|it| it["options"] == json!([])).unwrap();
    let bare = run(
        "optimize - --format json",
        LINE.replace("cost =", "buy = 'no'\ncost ="),
    )
    .json();
    assert_eq!(alone["throughput"], bare["checked"]["throughput"]);
    let forced = run(
        "optimize - --format json",
        LINE.replace("cost = 1000", "cost = 1000\nbuy = 'yes'"),
    )
    .json();
    assert!(
        forced["options"]
            .as_array()
            .unwrap()
            .contains(&json!("Inserts <new>"))
    );
}

#[test]
fn kept_buffers_stay_and_use_none_of_the_budget() {
    let found = run(
        "optimize - --format json --keep-buffers --budget 4200",
        LINE,
    )
    .json();
    assert_eq!(
        (&found["buffers"], &found["used"]),
        (&json!([0, 2, 1]), &json!(4200))
    );
    assert_eq!(found["options"], json!(["Second lathe"]));
    let curve = run(
        "frontier example:gearbox --keep-buffers --budget 2 --format json",
        "",
    )
    .json();
    assert_eq!(curve["points"][0]["buffers"], json!([6, 4, 0, 0, 2]));
    // Simulated alone, this makes 51.2 parts/h, and both places at the third station 50.0.
    assert_eq!(curve["points"][2]["buffers"], json!([6, 4, 1, 1, 2]));
    assert_eq!(curve["today"]["budget"], 0);
    run("optimize - --keep-buffers --budget none", LINE).fails(2, "new money|--budget");
}

#[test]
fn a_saved_recommendation_has_its_options_and_cannot_spend_their_price_again() {
    let folder = folder();
    let found = run_in(
        folder.path(),
        "optimize line.toml --format json -o best.toml",
        "",
    )
    .json();
    let text = std::fs::read_to_string(folder.path().join("best.toml")).unwrap();
    assert!(
        !text.contains("Second lathe") && text.contains("Gold plating"),
        "{text}"
    );
    assert!(
        text.contains("# timed in May") && text.contains("budget = 1800"),
        "{text}"
    );
    assert_eq!(
        performance(run("evaluate - --format json", text).json()),
        found["checked"]
    );
}

#[test]
fn the_frontier_lists_each_budget_at_which_the_answer_changes() {
    let curve = run("frontier - --format json", LINE).json();
    assert_eq!(curve["coverage"], "all_changes");
    let points = curve["points"].as_array().unwrap();
    assert!(points.is_sorted_by(|a, b| figure(&a["throughput"]) < figure(&b["throughput"])));
    let entry = points
        .iter()
        .find(|it| it["options"] == json!(["Second lathe"]))
        .unwrap();
    let entry = entry["budget"].as_u64().unwrap();
    for budget in [0, 1499, 1500, entry - 1, entry, 6000] {
        let words = format!(
            "optimize - --format json --search exhaustive --method exact --budget {budget}"
        );
        let best = figure(&run(&words, LINE).json()["checked"]["throughput"]);
        let point = points
            .iter()
            .rfind(|it| it["budget"].as_u64() <= Some(budget))
            .unwrap();
        assert!(
            (figure(&point["throughput"]) / best - 1.0).abs() < 1e-3,
            "{budget}: {point}"
        );
    }
    let dear = "station = [{ mean = 1, scv = 1 }, { mean = 1, scv = 1, slot_size = 300000000 }]";
    let curve = run("frontier - --format json --budget 1000000000", dear).json();
    let budgets = Vec::from_iter(
        curve["points"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| figure(&it["budget"])),
    );
    assert_eq!(budgets, [0.0, 3e8, 6e8, 9e8]);
}

#[test]
fn a_bad_option_is_refused_by_name() {
    for (old, new, words) in [
        (
            "station = \"Lathe\"",
            "station = \"Lahte\"",
            "`station`|did you mean `Lathe`",
        ),
        (
            "machines = 2",
            "machnes = 2",
            "`machnes`|did you mean `machines`",
        ),
        ("cost = 4200", "cost = -4200", "`cost`|0 or more"),
        ("cost = 4200", "cost = 1000000001", "`cost`|1,000,000,000"),
        ("cost = 4200", "", "`cost`|no price"),
        ("machines = 2", "machines = 0", "`machines`|1 or more"),
        ("machines = 2", "mttr = 60", "`mtbf`|time between failures"),
        ("machines = 2", "next = \"Lathe\"", "`next`|exit"),
        ("machines = 2", "next = \"exit\"", "takes one away"),
        ("set = { machines = 2 }", "machines = 2", "go in `set`"),
        ("set = { machines = 2 }", "set = {}", "changes nothing"),
        (
            "cost = 4200",
            "cost = 1\nstop = \"Jam\"",
            "no stop is called `Jam`",
        ),
    ] {
        run("optimize -", LINE.replacen(old, new, 1))
            .fails(2, &format!("option 1 (Second lathe)|{words}"));
    }
    run("optimize -", LINE.replace("Gold plating", "Second lathe"))
        .fails(2, "option 3|has this name");
    run("optimize - --method cox2", LINE).fails(2, "`Second lathe`|2 machines");
    run(
        "optimize -",
        LINE.replace("cost = 9000", "cost = 9000\nbuy = 'yes'"),
    )
    .fails(2, "9,000|6,000");
    run("optimize - --target 200/h", LINE).fails(1, "out of reach|options");
}

#[test]
fn reports_hold_the_options_and_the_levers_and_a_workbook_opens_again() {
    let folder = folder();
    let found = run_in(
        folder.path(),
        "optimize line.toml --format json -o a.html -o a.xlsx",
        "",
    )
    .json();
    let page = std::fs::read_to_string(folder.path().join("a.html")).unwrap();
    for wanted in [
        "Buy <b>Second lathe, for 4,200",
        "Inserts &lt;new&gt;",
        "Where options enter",
        "What to fix first",
    ] {
        assert!(page.contains(wanted), "no `{wanted}` in {page}");
    }
    let again = run_in(
        folder.path(),
        "optimize a.xlsx --budget 6000 --format json",
        "",
    )
    .json();
    assert_eq!(
        [&again["options"], &again["checked"]],
        [&found["options"], &found["checked"]]
    );
}

#[test]
fn an_option_that_takes_room_takes_it_from_kept_places() {
    for key in ["buffer", "max_buffer"] {
        let line = LINE.replace("machines = 2", &format!("machines = 2, {key} = 1"));
        let words = "optimize - --keep-buffers --budget 4200";
        let found = run(&format!("{words} --format json"), line.clone()).json();
        assert_eq!(found["buffers"], json!([0, 1, 1]), "{key}");
        assert!(run(words, line).answer().contains("that an option takes"));
    }
}

#[test]
fn options_that_are_sound_only_apart_are_named_and_never_bought_together() {
    let line = LINE
        .replace("machines = 2", "machines = 2, min_buffer = 3")
        .replace("66/h\"", "66/h\", max_buffer = 2");
    let said = "`Second lathe` and `Inserts <new>` cannot be bought together";
    let outcome = run("optimize - --format json --budget 9000", line.clone());
    assert!(outcome.errors.contains(said), "{}", outcome.errors);
    assert_eq!(outcome.json()["options"], json!(["Second lathe"]));
    run(
        "optimize -",
        line.replace("station = \"Lathe\"", "station = \"Lathe\"\nbuy = 'yes'"),
    )
    .fails(2, said);
}
