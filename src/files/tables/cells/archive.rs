//! The parts of a zipped workbook, within the limit on what it may unpack to.

use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use encoding_rs::Encoding;

use super::grid::{MOST_BYTES, too_large};
use super::unreadable::Unreadable;

pub struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    /// Each part's place, by its name in the form that `key` gives.
    places: HashMap<String, usize>,
    /// Bytes that may still be unpacked, since the sizes that an archive declares may be false.
    left: u64,
}

/// Writers differ in the case, the slashes and the dots of one and the same name.
fn key(path: &str) -> String {
    let path = path.to_lowercase().replace("%20", " ");
    let mut steps = Vec::new();
    for step in path.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Unreadable> {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|it| it.to_string())?;
        if zip.decompressed_size() > Some(MOST_BYTES.into()) {
            return Err(too_large().into());
        }
        let mut places = HashMap::new();
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(|it| it.to_string())?;
            if part.encrypted() {
                return Err(Unreadable::Encrypted);
            }
            places.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
        }
        let left = MOST_BYTES;
        Ok(Self { zip, places, left })
    }

    pub fn has(&self, path: &str) -> bool {
        self.places.contains_key(&key(path))
    }

    fn unpack(&mut self, index: usize, into: &mut impl io::Write) -> Result<(), String> {
        let part = self.zip.by_index(index).map_err(|it| it.to_string())?;
        let size = io::copy(&mut part.take(self.left + 1), into).map_err(|it| it.to_string())?;
        self.left = self.left.checked_sub(size).ok_or_else(too_large)?;
        Ok(())
    }

    /// For an archive that is handed to a reader with no limit of its own.
    pub fn check_size(&mut self) -> Result<(), String> {
        (0..self.zip.len()).try_for_each(|index| self.unpack(index, &mut io::sink()))
    }

    /// Empty where there is no such part.
    pub fn text(&mut self, path: &str) -> Result<String, String> {
        let mut bytes = Vec::new();
        if let Some(&index) = self.places.get(&key(path)) {
            self.unpack(index, &mut bytes)?;
        }
        String::from_utf8(bytes).or_else(|fault| {
            let (encoding, _) = Encoding::for_bom(fault.as_bytes()).ok_or("a part is not UTF-8")?;
            Ok(encoding.decode(fault.as_bytes()).0.into_owned())
        })
    }
}
