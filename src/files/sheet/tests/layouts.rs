//! Random lines, written out in random layouts. Each must read as its line, or else ask.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rust_xlsxwriter::Workbook;

use crate::files::sheet::{Hints, Reading, read_text, read_workbook};

const CASES: u64 = 2_000;
const NAMES: &str = "Saw|Lathe|Takt 2|Count|Pressure test|Op 10|Deburr|Säge|Wash & dry|Final \
    check|Total runout check|\
    End cap|Start rivet|Time stamp|Line bore|Weight check|M1|焊接|Cycle test|Buffer \
    tank|Repair|Pack 3|Mill, rough";

type Rows = Vec<Vec<String>>;

#[derive(Clone, Debug)]
struct Meant {
    name: &'static str,
    mean: f64,
    sd: f64,
    machines: u32,
    buffer: u32,
    scrap: f64,
    mttr: f64,
}

struct Writer {
    random: Random,
    line: Vec<Meant>,
    hints: Hints,
}

fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.into()).collect()
}

fn turned(rows: &Rows) -> Rows {
    let column = |index| {
        rows.iter()
            .map(|row: &Vec<String>| row.get(index).cloned().unwrap_or_default())
            .collect()
    };
    (0..rows[0].len()).map(column).collect()
}

impl Writer {
    fn new(seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let mut names = Vec::from_iter(NAMES.split('|'));
        names.shuffle(&mut random);
        names.truncate(random.random_range(2..8));
        let plain = |name| Meant {
            name,
            mean: f64::from(6 * random.random_range(4..20)),
            sd: 0.0,
            machines: 1,
            buffer: 0,
            scrap: 0.0,
            mttr: 0.0,
        };
        Self {
            line: names.into_iter().map(plain).collect(),
            random,
            hints: Hints::default(),
        }
    }

    fn pick(&mut self, choices: &'static str) -> &'static str {
        Vec::from_iter(choices.split('|'))
            .choose(&mut self.random)
            .unwrap()
    }

    fn sometimes(&mut self) -> bool {
        self.random.random_bool(0.3)
    }

    /// A column, whose cells may change what the stations are meant to be.
    fn column(
        &mut self,
        heading: &str,
        mut cell: impl FnMut(&mut Meant, &mut Random) -> String,
    ) -> Vec<String> {
        let cells = self
            .line
            .iter_mut()
            .map(|station| cell(station, &mut self.random));
        [heading.into()].into_iter().chain(cells).collect()
    }

    /// A heading with a unit, and how a time is written under it.
    fn timed(&mut self, labels: &'static str) -> (String, fn(f64) -> String) {
        let label = self.pick(labels);
        let seconds = |time: f64| time.to_string();
        let minutes = |time: f64| (time / 60.0).to_string();
        match self.random.random_range(0..7) {
            0 => (format!("{label} (s)"), seconds),
            1 => (
                format!("{}_sec", label.to_lowercase().replace(' ', "_")),
                seconds,
            ),
            2 => (format!("{label} [min]"), minutes),
            3 => (format!("{label} in minutes"), minutes),
            4 => (format!("{}, s", label.to_uppercase()), seconds),
            5 => (label.into(), |time| format!("{time} s")),
            _ => (label.into(), |time| {
                format!("0:{:02}:{:02}", time as u32 / 60, time as u32 % 60)
            }),
        }
    }

    fn optional_columns(&mut self) -> Rows {
        let mut columns = Vec::new();
        if self.sometimes() {
            let (heading, write) =
                self.timed("Std dev|SD|Standard deviation|Standardabweichung|Écart-type");
            columns.push(self.column(&heading, |station, random| {
                station.sd = f64::from(3 * random.random_range(1..6));
                write(station.sd)
            }));
        } else if self.sometimes() {
            let heading = self.pick("Distribution|dist|Verteilung");
            columns.push(self.column(heading, |station, random| {
                let varies = random.random();
                station.sd = if varies { station.mean } else { 0.0 };
                if varies { "exponential" } else { "constant" }.into()
            }));
        }
        if self.sometimes() {
            let heading = self.pick("Machines|No. of machines|parallel_machines|Anzahl Maschinen");
            columns.push(self.column(heading, |station, random| {
                station.machines = random.random_range(1..4);
                station.machines.to_string()
            }));
        }
        if self.sometimes() {
            let heading = self.pick("Buffer before|Input buffer (pcs)|Puffer davor|queue_capacity");
            columns.push(self.column(heading, |station, random| {
                station.buffer = random.random_range(0..30);
                station.buffer.to_string()
            }));
        }
        if self.sometimes() {
            let heading = self.pick("Scrap|Reject rate|Ausschuss");
            columns.push(self.column(heading, |station, random| {
                let percent = f64::from(random.random_range(0..9)) / 2.0;
                station.scrap = percent / 100.0;
                format!("{percent}%")
            }));
        }
        if self.sometimes() {
            let (heading, write) = self.timed("MTTR|Repair time|Mean time to repair");
            columns.push(self.column(&heading, |station, random| {
                station.mttr = f64::from(60 * random.random_range(1..20));
                write(station.mttr)
            }));
            let heading = self.pick("Availability|Uptime|Disponibilidad");
            columns.push(self.column(heading, |_, _| "95%".into()));
        }
        if self.sometimes() {
            let heading = self.pick(
                "Setup time (s)|Cost (EUR)|Ideal cycle time (s)|Floor space|Lead time (min)|WIP",
            );
            columns.push(self.column(heading, |_, random| random.random_range(1..99).to_string()));
        }
        columns
    }

    fn names(&mut self) -> Vec<String> {
        let heading = self.pick(
            "Station|Workstation|Process \
            step|Operation|station_name|Arbeitsplatz|Puesto|工位|Asema",
        );
        self.column(heading, |station, _| station.name.into())
    }

    fn station_table(&mut self) -> Rows {
        let (heading, write) = self.timed(
            "Cycle time|CT|Avg processing time|Actual cycle time|Zykluszeit|Tiempo de ciclo|Aika",
        );
        let mut columns = self.optional_columns();
        columns.push(self.column(&heading, |station, _| write(station.mean)));
        columns.shuffle(&mut self.random);
        columns.insert(0, self.names());
        if self.sometimes() {
            return columns;
        }
        let mut rows = turned(&columns);
        if self.sometimes() {
            let sum = write(self.line.iter().map(|station| station.mean).sum());
            let mut total = Vec::from_iter(rows[0].iter().map(|own| {
                if *own == heading {
                    sum.clone()
                } else {
                    String::new()
                }
            }));
            total[0] = self.pick("Total|Sum|Gesamt|Line total").into();
            rows.push(total);
        } else if self.sometimes() {
            rows = self.beside_another_line(rows);
        }
        rows
    }

    fn beside_another_line(&mut self, rows: Rows) -> Rows {
        self.hints.line = self.random.random_bool(0.8).then(|| "B".into());
        let marked =
            |mark: &'static str| move |row: &Vec<String>| [vec![mark.into()], row.clone()].concat();
        let header = marked(self.pick("Line|line_id|Linie"))(&rows[0]);
        let other = rows[1..].iter().rev().map(marked("A"));
        [header]
            .into_iter()
            .chain(other)
            .chain(rows[1..].iter().map(marked("B")))
            .collect()
    }

    fn task_table(&mut self) -> Rows {
        let (heading, write) = self.timed("Time|Task time|Duration|Zeit");
        let mut rows = vec![row(&[
            self.pick("Station|Assigned station|Workstation"),
            self.pick("Task|Work element|Tätigkeit"),
            &heading,
        ])];
        let names_once = self.sometimes();
        for (index, station) in self.line.iter().enumerate() {
            rows.push(row(&[
                station.name,
                &format!("Fit part {index}"),
                &write(6.0),
            ]));
            let again = if names_once { "" } else { station.name };
            rows.push(row(&[
                again,
                &format!("Fix part {index}"),
                &write(station.mean - 6.0),
            ]));
        }
        rows
    }

    fn time_study(&mut self) -> Rows {
        let offsets = [-3.0, 3.0, 3.0, -3.0];
        let run = self.pick("Run|Obs|Sample|No.");
        self.line.iter_mut().for_each(|station| station.sd = 3.0);
        if self.sometimes() {
            let mut rows = vec![row(&["Station", run, "Time (s)"])];
            for (number, offset) in (1..).zip(offsets) {
                let timed = |station: &Meant| {
                    row(&[
                        station.name,
                        &format!("{number}"),
                        &(station.mean + offset).to_string(),
                    ])
                };
                rows.extend(self.line.iter().map(timed));
            }
            return rows;
        }
        let mut columns = vec![row(&[run, "1", "2", "3", "4"])];
        for station in &self.line {
            let times = offsets.map(|offset| (station.mean + offset).to_string());
            columns.push(
                [format!("{} (s)", station.name)]
                    .into_iter()
                    .chain(times)
                    .collect(),
            );
        }
        if self.sometimes() {
            columns.push(row(&[
                self.pick("Temp (°C)|Humidity %|Ambient temperature"),
                "21.5",
                "22",
                "22.5",
                "21",
            ]));
        }
        turned(&columns)
    }

    fn sheet(&mut self) -> Rows {
        let table = match self.random.random_range(0..6) {
            0 => self.task_table(),
            1 => self.time_study(),
            _ => self.station_table(),
        };
        let above = match self.random.random_range(0..5) {
            0 => vec![row(&["Gearbox cell"])],
            1 => vec![
                row(&["Capacity sheet"]),
                row(&["Date:", "2026-03-02"]),
                row(&["Demand per shift:", "400"]),
                Vec::new(),
            ],
            _ => Vec::new(),
        };
        [above, table].concat()
    }

    fn saved_and_read(&mut self, rows: &Rows) -> Result<Reading, String> {
        if self.random.random_bool(0.1) {
            let mut book = Workbook::new();
            let tab = book.add_worksheet();
            let margin = self.random.random_range(0..3);
            for (down, row) in (margin..).zip(rows) {
                for (across, cell) in (margin as u16..).zip(row) {
                    match cell.parse::<f64>() {
                        Ok(number) => tab.write(down, across, number),
                        Err(_) => tab.write(down, across, cell),
                    }
                    .unwrap();
                }
            }
            return read_workbook(&book.save_to_buffer().unwrap(), &self.hints).outcome;
        }
        let separator = self.pick(",|;|\t");
        let cell = |cell: &String| match separator {
            ";" if cell.starts_with(char::is_numeric) => cell.replace('.', ","),
            "," if cell.contains(',') => format!("\"{cell}\""),
            _ => cell.clone(),
        };
        let line = |row: &Vec<String>| Vec::from_iter(row.iter().map(cell)).join(separator) + "\n";
        read_text(&String::from_iter(rows.iter().map(line)), &self.hints).outcome
    }

    fn is_read_in(&self, reading: &Reading) -> bool {
        let stations = &reading.study.line.stations;
        let is_same = |(index, (got, meant)): (usize, (&crate::Station, &Meant))| {
            let repair = got
                .breakdowns
                .as_ref()
                .map_or(0.0, |stops| stops.repair.mean());
            let gaps = [
                got.cycle.mean() - meant.mean,
                got.cycle.mean() * got.cycle.scv().sqrt() - meant.sd,
                got.scrap - meant.scrap,
                repair - meant.mttr,
            ];
            got.name == meant.name
                && got.machines == meant.machines
                && (index == 0 || got.input.places == meant.buffer)
                && gaps.iter().all(|gap| gap.abs() < 1e-6)
        };
        stations.len() == self.line.len()
            && stations.iter().zip(&self.line).enumerate().all(is_same)
    }
}

#[test]
fn a_random_layout_gives_its_line_or_a_question_and_never_another_line() {
    let mut questions = 0;
    let mut misread = Vec::new();
    for seed in 0..CASES {
        let mut writer = Writer::new(seed);
        let rows = writer.sheet();
        let shown = Vec::from_iter(rows.iter().map(|row| row.join(" | "))).join("\n");
        match writer.saved_and_read(&rows) {
            Ok(reading) if writer.is_read_in(&reading) => {}
            Ok(reading) => misread.push(format!("seed {seed}\n{shown}\n{:#?}", reading.notes)),
            Err(_) => questions += 1,
        }
    }
    assert!(
        misread.is_empty(),
        "{} misread:\n{}",
        misread.len(),
        misread[..misread.len().min(12)].join("\n\n")
    );
    // One heading of a cycle in seven is in a language that the reader does not know.
    assert!(questions < CASES / 8, "{questions} questions");
}

#[test]
fn a_station_with_words_for_its_figures_is_never_dropped() {
    let mut dropped = Vec::new();
    for seed in 0..CASES {
        let mut writer = Writer::new(seed);
        let mut rows = writer.station_table();
        let words = writer.pick("TBD|n/a|?|NaN|-|about 40|to be timed|new|");
        let count = writer.random.random_range(1..3);
        let first = writer.random.random_range(0..2) * (writer.line.len() - count);
        let is_upright = rows[0][1] != writer.line[0].name;
        if !is_upright {
            rows = turned(&rows);
        }
        for row in &mut rows {
            let mut untimed = writer.line[first..first + count].iter();
            if untimed.any(|station| row.iter().any(|cell| cell == station.name)) {
                let figures = row.iter_mut().skip(1);
                let is_figure = |cell: &&mut String| cell.starts_with(|c: char| c.is_ascii_digit());
                figures
                    .filter(is_figure)
                    .for_each(|cell| *cell = words.into());
            }
        }
        if !is_upright {
            rows = turned(&rows);
        }
        if let Ok(reading) = writer.saved_and_read(&rows) {
            let shown = Vec::from_iter(rows.iter().map(|row| row.join(" | "))).join("\n");
            dropped.push(format!("seed {seed}\n{shown}\n{:#?}", reading.notes));
        }
    }
    assert!(
        dropped.is_empty(),
        "{} read without a question:\n{}",
        dropped.len(),
        dropped[..dropped.len().min(12)].join("\n\n")
    );
}
