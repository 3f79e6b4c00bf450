//! Pasted text as rows of cells.

/// What the columns of a block with no header are taken for: those of the Stations pane.
const PANE_ORDER: [&str; 8] = [
    "name",
    "mean (s)",
    "scv",
    "buffer_before",
    "machines",
    "mtbf (s)",
    "mttr (s)",
    "scrap",
];

pub struct Block {
    pub text: String,
    pub rows: Vec<Vec<String>>,
}

fn is_figure(cell: &str) -> bool {
    cell.trim_start_matches(['.', '-', '+'])
        .starts_with(|first: char| first.is_ascii_digit())
}

fn split(text: &str, separator: u8) -> Vec<Vec<String>> {
    // An empty row of one column is an empty cell, which the reader would skip.
    let text = if text.contains(char::from(separator)) {
        text.into()
    } else {
        text.replace("\n\n", "\n\"\"\n")
    };
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .trim(csv::Trim::All);
    let rows = reader.from_reader(text.as_bytes()).into_records().flatten();
    rows.map(|row| row.iter().map(String::from).collect())
        .collect()
}

impl Block {
    /// A spreadsheet parts cells by tabs. Rows with names in them may come from a CSV file too.
    pub fn of(text: &str) -> Self {
        let text = text
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .trim_end_matches('\n')
            .to_owned();
        let has_stations = |rows: &Vec<Vec<String>>| {
            rows.len() > 1
                && !is_figure(&rows[0][0])
                && rows
                    .iter()
                    .flat_map(|row| &row[1..])
                    .any(|cell| is_figure(cell))
        };
        let separators = [b';', b','].into_iter().filter(|_| !text.contains('\t'));
        let rows = separators
            .map(|separator| split(&text, separator))
            .find(has_stations);
        Self {
            rows: rows.unwrap_or_else(|| split(&text, b'\t')),
            text,
        }
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub fn is_one_cell(&self) -> bool {
        self.rows.len() <= 1 && self.width() <= 1
    }

    pub fn has_header(&self) -> bool {
        let has_figure = |row: &Vec<String>| row.iter().any(|cell| is_figure(cell));
        let is_timed = |row: &Vec<String>| row.iter().skip(1).any(|cell| is_figure(cell));
        let starts_in_words = self.rows.first().is_some_and(|first| {
            if self.width() > 1 {
                !is_timed(first)
            } else {
                !has_figure(first)
            }
        });
        starts_in_words && self.rows[1..].iter().any(has_figure)
    }

    /// The cells of the first row that come before its name, as an operation's number does.
    fn before_name(&self) -> Option<usize> {
        let first = self.rows.first()?;
        let skipped = usize::from(is_figure(first.first()?));
        let is_named = |name: &String| !name.is_empty() && !is_figure(name);
        matches!(&first[skipped..], [name, time, ..] if is_named(name) && is_figure(time))
            .then_some(skipped)
    }

    /// The first row has a name and then a figure.
    pub fn starts_with_a_station(&self) -> bool {
        self.before_name().is_some()
    }

    /// Beside names and times, the block has columns that could be several things.
    pub fn has_more_than_times(&self) -> bool {
        self.width() > 2
    }

    pub fn is_line_file(&self) -> bool {
        self.text.contains("[[station]]")
    }

    /// The block as a sheet whose header says nothing, so that the reader cannot take an odd first row for one.
    pub fn under_a_blank_header(&self) -> Vec<u8> {
        let mut writer = csv::WriterBuilder::new();
        let mut writer = writer
            .flexible(true)
            .delimiter(b'\t')
            .quote_style(csv::QuoteStyle::Always)
            .from_writer(Vec::new());
        let header = Vec::from_iter((1..=self.width()).map(|number| format!("field {number}")));
        // Writing to memory cannot fail.
        let _ = [&header]
            .into_iter()
            .chain(&self.rows)
            .try_for_each(|row| writer.write_record(row));
        writer.into_inner().unwrap_or_default()
    }

    /// The flags that read that sheet in the order of the Stations pane. One column alone holds times.
    pub fn flags_in_pane_order(&self) -> Vec<String> {
        let skipped = std::iter::repeat_n(&"ignore", self.before_name().unwrap_or(0));
        let keys = skipped
            .chain(&PANE_ORDER[usize::from(self.width() == 1)..])
            .take(self.width());
        let is_filled = |column: usize| {
            self.rows
                .iter()
                .any(|row| row.get(column).is_some_and(|cell| !cell.is_empty()))
        };
        let columns = keys
            .zip('A'..)
            .enumerate()
            .filter(|(column, _)| is_filled(*column));
        let flags =
            columns.flat_map(|(_, (key, letter))| ["--column".into(), format!("{key}={letter}")]);
        ["--layout", "stations", "--header", "1"]
            .map(String::from)
            .into_iter()
            .chain(flags)
            .collect()
    }
}
