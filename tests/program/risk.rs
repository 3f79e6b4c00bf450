//! Quotas, lead times and uncertain inputs, against closed forms, the reference lines and plain sampling.

use rand::SeedableRng;
use rand_distr::{Distribution, Exp1, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::Value;

use crate::{assert_near, exactly, figure, run};

const ONE_STATION: &str = "time_unit = 'min'\n[[station]]\nname = 'Saw'\nmean = 1\nscv = 1\n";

/// The share of periods that ship the quota from a stock of at most so many, where `chances` are those of each output.
fn shipped(chances: &[f64], quota: usize, most: usize) -> f64 {
    let (mut stocks, mut shipped) = (vec![1.0 / (most + 1) as f64; most + 1], 0.0);
    for _ in 0..200 {
        let mut next = vec![0.0; most + 1];
        shipped = 0.0;
        for (stock, before) in stocks.iter().enumerate() {
            for (output, chance) in chances.iter().enumerate() {
                next[(stock + output).saturating_sub(quota).min(most)] += before * chance;
                shipped += if stock + output >= quota {
                    before * chance
                } else {
                    0.0
                };
            }
        }
        stocks = next;
    }
    shipped
}

#[test]
fn one_exponential_station_gives_poissons_figures() {
    let chances = Vec::from_iter((0..80).scan((-20.0_f64).exp(), |chance, count| {
        Some(std::mem::replace(
            chance,
            *chance * 20.0 / f64::from(count + 1),
        ))
    }));
    let up_to = |count: usize| chances[..=count].iter().sum::<f64>();
    let demand = &run(
        "risk - --quota 18/20min --service 90% --format json",
        ONE_STATION,
    )
    .json()["demand"];
    assert_eq!(
        (&demand["quota"], &demand["period"]),
        (&18.0.into(), &20.0.into())
    );
    assert_near(&demand["chance"], 1.0 - up_to(17), 0.01, "chance");
    assert_near(&demand["chance_half_width"], 0.005, 0.005, "half width");
    assert_near(&demand["output"]["mean"], 20.0, 0.1, "mean");
    for (key, share) in [("p5", 0.05), ("p50", 0.5), ("p95", 0.95)] {
        assert_eq!(
            demand["output"][key],
            (0..).find(|&count| up_to(count) >= share).unwrap(),
            "{key}"
        );
    }
    let short: f64 = (0..18)
        .map(|count| (18 - count) as f64 * chances[count])
        .sum();
    assert_near(&demand["shortfall"], short, 0.03, "shortfall");
    assert_near(&demand["overtime"], short, 0.03, "overtime");
    assert_eq!(
        demand["stock"],
        (0..)
            .find(|&most| shipped(&chances, 18, most) >= 0.9)
            .unwrap()
    );
}

#[test]
fn a_single_queue_gives_its_exponential_lead_times() {
    let line = format!("{ONE_STATION}buffer = 'unlimited'\n[arrivals]\nmean = 2\nscv = 1\n");
    let risk = run("risk - --format json", line).json();
    for (key, share) in [("p50", 0.5), ("p95", 0.95), ("p99", 0.99)] {
        let wanted = -f64::ln(1.0 - share) / (1.0 - 0.5);
        assert_near(&risk["lead_time"][key], wanted, 0.03 * wanted, key);
    }
    assert!(risk["demand"].is_null() && risk["inputs"].is_null());
}

/// The break lies in the first shift alone, so that one makes 420 and the second 480.
#[test]
fn shifts_are_counted_from_their_own_starts() {
    let line = "time_unit = 'min'\nshifts = 'Mon-Fri 06:00-14:00, 14:00-22:00'\nbreaks = ['10:00-11:00']\n[[station]]\nmean = 1\nscv = 0\n";
    let demand = |quota: &str| {
        run(&format!("risk - --quota {quota} --format json"), line).json()["demand"].take()
    };
    let (shift, day) = (demand("450/shift"), demand("900/day"));
    assert_near(&shift["chance"], 0.5, 0.01, "chance");
    assert_eq!(
        [
            &shift["output"]["p5"],
            &shift["output"]["p95"],
            &shift["stock"]
        ],
        [420, 480, 30]
    );
    assert_eq!(
        [&day["chance"], &day["shortfall"], &day["period"]],
        [1.0, 0.0, 900.0]
    );
}

#[test]
fn the_reference_quotas_are_met() {
    for row in include_str!("../data/quotas.jsonl").lines() {
        let row: Value = serde_json::from_str(row).unwrap();
        let risk = run(
            "risk - --format json",
            toml::to_string(&row["line"]).unwrap(),
        )
        .json();
        let (wanted, name) = (&row["reference"], &row["line"]["name"]);
        assert_near(
            &risk["demand"]["chance"],
            figure(&wanted["chance"]),
            0.03,
            &format!("{name}, chance"),
        );
        for key in ["p5", "p50", "p95"] {
            assert_near(
                &risk["demand"]["output"][key],
                figure(&wanted[key]),
                0.02 * figure(&wanted[key]),
                &format!("{name}, output {key}"),
            );
        }
        for (key, wanted) in ["p50", "p95", "p99"]
            .into_iter()
            .zip(wanted["lead_time"].as_array().unwrap())
        {
            assert_near(
                &risk["lead_time"][key],
                figure(wanted),
                0.05 * figure(wanted),
                &format!("{name}, lead time {key}"),
            );
        }
    }
}

/// Each figure of the line is multiplied by its factor.
fn unsure_line(buffers: [u64; 2], [saw, mill, mtbf, mttr, jams, jam]: [f64; 6]) -> String {
    format!(
        "uncertainty = {{ mean = '10%' }}
        [[station]]\nname = 'Saw'\nmean = {saw}\nscv = 1
        [[station]]\nname = 'Mill'\nmean = {}\nscv = 1\nmtbf = {}\nmttr = {}\nbuffer = {}\nuncertainty = {{ mtbf = '40%', mttr = '100%' }}
        [[station]]\nname = 'Wash'\nmean = 0.9\nscv = 1\nbuffer = {}\nuncertainty = {{ mean = 0, mttr = '5%' }}
        [[station.stop]]\nname = 'Jam'\nmtbf = {}\nmttr = {}\nuncertainty = {{ mttr = '50%' }}",
        0.8 * mill, 20.0 * mtbf, 5.0 * mttr, buffers[0], buffers[1], 15.0 * jams, 2.0 * jam
    )
}

#[test]
fn the_range_and_the_advice_are_those_of_plain_sampling() {
    let risk = run(
        "risk - --uncertainty 30% --format json",
        unsure_line([0, 3], [1.0; 6]),
    )
    .json();
    let (inputs, advice) = (&risk["inputs"], &risk["inputs"]["advice"]);
    let best = [1, 2].map(|at| advice["buffers"][at].as_u64().unwrap());
    let random = &mut Random::seed_from_u64(1);
    let (mut throughputs, mut gains) = (Vec::new(), Vec::new());
    for draw in 0..4000 {
        let factors = [0.1, 0.1, 0.4, 1.0, 0.3, 0.5].map(|share: f64| {
            (1.0 + share).powf(Distribution::<f64>::sample(&StandardNormal, random) / 1.96)
        });
        let throughput = |buffers| exactly(&unsure_line(buffers, factors)).throughput;
        throughputs.push(throughput([0, 3]));
        gains.extend((draw < 1000).then(|| throughput(best) / throughputs[draw] - 1.0));
    }
    throughputs.sort_by(f64::total_cmp);
    gains.sort_by(f64::total_cmp);
    for (key, share) in [("low", 0.025), ("median", 0.5), ("high", 0.975)] {
        let [throughput, gain] =
            [&throughputs, &gains].map(|all| all[(share * all.len() as f64) as usize]);
        assert_near(
            &inputs["throughput"][key],
            throughput,
            0.01 * throughput,
            key,
        );
        assert_near(&advice["gain"][key], gain, 0.01, key);
    }
    assert_near(
        &advice["chance_better"],
        gains.iter().filter(|&&it| it > 0.0).count() as f64 / 1000.0,
        0.03,
        "chance",
    );

    let ranking = inputs["ranking"].as_array().unwrap();
    assert_eq!(
        [&ranking[0]["station"], &ranking[0]["key"]],
        ["Mill", "mttr"]
    );
    assert_eq!(ranking.iter().filter(|it| it["stop"] == "Jam").count(), 2);
    assert!(ranking.len() == 6 && ranking.is_sorted_by_key(|it| -figure(&it["share"])));
    assert_near(
        &ranking
            .iter()
            .map(|it| figure(&it["share"]))
            .sum::<f64>()
            .into(),
        1.0,
        0.02,
        "shares",
    );
}

/// The share of periods of 40 in which three exponential stations make 27 parts, by a simulation of the test's own.
fn chance_with(buffers: [usize; 2]) -> f64 {
    let (random, periods) = (&mut Random::seed_from_u64(7), 30_000);
    let (mut left, mut outputs) = ([(); 3].map(|()| vec![0.0_f64; 8]), vec![0; periods]);
    loop {
        let mut time = 0.0_f64;
        for (station, mean) in [1.0, 1.1, 0.8].into_iter().enumerate() {
            let room = buffers.get(station).map_or(0.0, |places| {
                left[station + 1][left[station + 1].len() - 1 - places]
            });
            let start = time.max(*left[station].last().unwrap());
            time = room.max(start + mean * Distribution::<f64>::sample(&Exp1, random));
            left[station].push(time);
        }
        match outputs.get_mut((time / 40.0) as usize) {
            Some(output) => *output += 1,
            None => return outputs.iter().filter(|&&it| it >= 27).count() as f64 / periods as f64,
        }
    }
}

#[test]
fn a_service_gets_the_fewest_places_that_enumeration_finds() {
    let line = "time_unit = 's'\nstation = [{ mean = 1, scv = 1 }, { mean = 1.1, scv = 1 }, { mean = 0.8, scv = 1 }]\n";
    let best_of = |places: usize| {
        (0..=places)
            .map(|first| chance_with([first, places - first]))
            .fold(0.0, f64::max)
    };
    for places in [2, 5] {
        let service = best_of(places - 1).midpoint(best_of(places));
        let answer = run(
            &format!("optimize - --quota 27/40s --service {service} --format json"),
            line,
        )
        .json();
        let chosen = [1, 2].map(|at| answer["buffers"][at].as_u64().unwrap() as usize);
        assert_eq!(
            (chosen[0] + chosen[1], &answer["target_confirmed"]),
            (places, &true.into())
        );
        assert!(chance_with(chosen) >= service);
        assert_near(
            &answer["demand"]["chance"],
            chance_with(chosen),
            0.015,
            "chance",
        );
    }
    let dear = line.replace("scv = 1 }", "scv = 1, slot_size = 100 }")
        + "option = [{ name = 'Fast', cost = 150, station = 'Station 2', set = { mean = 0.1 } }]";
    let answer = run(
        &format!(
            "optimize - --quota 27/40s --service {} --format json",
            best_of(5)
        ),
        dear,
    )
    .json();
    assert_eq!(
        (&answer["options"][0], &answer["used"]),
        (&"Fast".into(), &150.into())
    );
}

#[test]
fn a_quota_that_cannot_be_meant_or_made_is_explained() {
    run("risk - --quota 900/day", ONE_STATION).fails(2, "--quota|no `shifts`|900/16 h");
    run(
        "risk -",
        format!("{ONE_STATION}[demand]\nquota = '900/day'"),
    )
    .fails(2, "standard input:7|quota|no `shifts`");
    run("risk - --quota 900", ONE_STATION).fails(2, "no count in a period");
    run("risk - --service 95%", ONE_STATION).fails(2, "give --quota");
    run("risk - --quota 9/h --service 100%", ONE_STATION).fails(2, "up to 99.9%");
    run("risk - --uncertainty 30", ONE_STATION).fails(2, "write 30%");
    run("optimize - --quota 500/8h --service 95%", ONE_STATION)
        .fails(1, "above the ceiling of 480|Saw|lower the quota");
    run("optimize - --quota 470/8h --service 95%", ONE_STATION)
        .fails(1, "out of reach|lower the quota");
    run("risk - --quota 500/8h", ONE_STATION).fails(0, "above the ceiling of 480");
}

#[test]
fn compare_gives_the_range_beside_the_simulations_interval() {
    let line = format!("uncertainty = {{ mean = '25%' }}\n{ONE_STATION}");
    let range = &run("compare - --format json", line.clone()).json()["scenarios"][0]["range"];
    for (key, wanted) in [("low", 0.8), ("median", 1.0), ("high", 1.25)] {
        assert_near(&range[key], wanted, 0.005, key);
    }
    assert!(
        run("compare -", line)
            .answer()
            .contains("(95% range from uncertain inputs)")
    );
}
