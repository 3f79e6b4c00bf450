//! What a column can hold, and the names that people give it.

use strum::{EnumIter, IntoEnumIterator};

use crate::line::{Key, Kind, Table};
use crate::report::layout_inputs::FEED_COLUMNS;

/// A station's key, or something that only sheets have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, EnumIter)]
pub enum Meaning {
    #[strum(disabled)]
    Of(Key),
    /// A key of the station's `feeds`.
    #[strum(disabled)]
    OfFeed(Key),
    Line,
    Task,
    Machine,
    Order,
    Run,
    Unit,
    Start,
    End,
    Reason,
    Operators,
    PerCycle,
    Ignore,
    Parameter,
    Least,
    Likeliest,
    Greatest,
    Variance,
    Yield,
    Downtime,
    BufferBefore,
    BufferAfter,
    Feeds,
    Rework,
    ReworkAt,
    Batch,
    Every,
    Lengths,
    CrewSize,
    Pallets,
    // These come out of a table before its stations are read, and are then added to them.
    Product,
    ProductTime,
    Mix,
    Lot,
    Changeover,
    Hours,
    Breaks,
    Operator,
    Load,
    Unload,
    Walk,
}

struct MeaningSpec {
    /// What `--column` calls it.
    name: &'static str,
    /// The key that it ends up in. `None` for a column that only says which row this is.
    written_as: Option<Key>,
    /// As in the table of keys.
    headings: &'static str,
}

impl MeaningSpec {
    fn of_row(name: &'static str, headings: &'static str) -> Self {
        Self {
            name,
            written_as: None,
            headings,
        }
    }
}

/// Words that a heading means the same without.
pub const FILLERS: &str = "of the per part parts piece pieces pc pcs unit units mean avg average \
    nominal current today measured \
    observed no nr n num number # size capacity cap places slots";

impl Meaning {
    /// Of a triangular time, in order.
    pub const CORNERS: [Self; 3] = [Self::Least, Self::Likeliest, Self::Greatest];

    fn entry(self) -> MeaningSpec {
        match self {
            Self::Of(key) => MeaningSpec {
                name: key.name(),
                written_as: Some(key),
                headings: key.spec().headings,
            },
            Self::OfFeed(key) => MeaningSpec {
                name: FEED_COLUMNS
                    .iter()
                    .find(|(_, own)| *own == key)
                    .map_or("", |(name, _)| name),
                written_as: Some(key),
                headings: match key {
                    Key::Takes => {
                        "feedtakes feedstakes feedqty feedquantity qtyperassembly quantityperassembly \
                     partsperassembly componentsperassembly qtyperassy"
                    }
                    Key::Buffer => "feedbuffer feedsbuffer feederbuffer",
                    Key::MinBuffer => "feedminbuffer",
                    Key::MaxBuffer => "feedmaxbuffer",
                    Key::SlotSize => "feedslotsize",
                    Key::Travel => "feedtravel feedtraveltime",
                    _ => "feedtravelperplace",
                },
            },
            Self::Feeds => MeaningSpec::of_row(
                "feeds",
                "feeds feedsinto feedsto feedsstation supplies feederfor liefertan alimente alimenta",
            ),
            Self::Rework => MeaningSpec {
                name: "rework",
                written_as: Some(Key::Scrap),
                headings: "",
            },
            Self::ReworkAt => MeaningSpec::of_row(
                "rework_at",
                "reworkat reworkto reworkstation reworkgoesto failto failsto failgoesto onfail iffail \
                 nextiffail nextonfail rejectto rejectsto rejectsgoto ngto ifng",
            ),
            Self::Batch => MeaningSpec {
                name: "batch",
                written_as: Some(Key::Takes),
                headings: "",
            },
            Self::Every => MeaningSpec {
                name: "every",
                written_as: Some(Key::Every),
                headings: "every everycycles everyncycles everyn cyclesbetweenstops aftercycles",
            },
            Self::Lengths => MeaningSpec::of_row("repair_samples", "repairsamples"),
            Self::CrewSize => MeaningSpec {
                name: "crew_size",
                written_as: Some(Key::CrewSize),
                headings: "",
            },
            Self::Pallets => MeaningSpec {
                name: "pallets",
                written_as: Some(Key::CardCount),
                headings: "",
            },
            Self::Product => MeaningSpec::of_row("product", ""),
            Self::ProductTime => MeaningSpec::of_row("product_time", ""),
            Self::Mix => MeaningSpec::of_row("mix", ""),
            Self::Lot => MeaningSpec::of_row("lot", ""),
            Self::Changeover => MeaningSpec::of_row("changeover", ""),
            Self::Hours => MeaningSpec::of_row("shifts", ""),
            Self::Breaks => MeaningSpec::of_row("breaks", ""),
            Self::Operator => MeaningSpec::of_row("operator", ""),
            Self::Load => MeaningSpec::of_row("load", ""),
            Self::Unload => MeaningSpec::of_row("unload", ""),
            Self::Walk => MeaningSpec::of_row("walk", ""),
            Self::Line => MeaningSpec::of_row("line", "line"),
            Self::Task => MeaningSpec::of_row("task", ""),
            Self::Start => MeaningSpec::of_row("start", "start"),
            Self::End => MeaningSpec::of_row("end", "end"),
            Self::Reason => MeaningSpec::of_row("reason", "reason"),
            Self::Operators => MeaningSpec::of_row("operators", "operators operator"),
            Self::PerCycle => MeaningSpec::of_row("per_cycle", ""),
            Self::Parameter => MeaningSpec::of_row("parameter", "p1 p2 p3"),
            Self::Downtime => MeaningSpec {
                name: "downtime",
                written_as: Some(Key::Availability),
                headings: "",
            },
            Self::Machine => MeaningSpec {
                name: "machine",
                written_as: None,
                headings: "machine machineid machinename equipment equipmentid asset assetid \
                    resource resourceid tool toolid maschine maquina 设备",
            },
            Self::Order => MeaningSpec {
                name: "order",
                written_as: None,
                headings: "order sequence seq position pos index no nr # reihenfolge",
            },
            Self::Run => MeaningSpec {
                name: "run",
                written_as: None,
                headings: "run runid observation obs trial sample sampleid reading measurement \
                    replicate rep cycleno cyclenumber cyclenr cycle# cycleid part partid partno \
                    piece serial n messung",
            },
            Self::Unit => MeaningSpec {
                name: "unit",
                written_as: None,
                headings: "unit units timeunit uom einheit",
            },
            Self::Ignore => MeaningSpec {
                name: "ignore",
                written_as: None,
                headings: "comment comments note notes remark remarks bemerkung date datum \
                    datetime timestamp day shift observer total totaltime sum",
            },
            Self::Least => MeaningSpec {
                name: "least",
                written_as: Some(Key::Triangular),
                headings: "min minimum mintime minimumtime mincycletime minct least best \
                    optimistic low",
            },
            Self::Likeliest => MeaningSpec {
                name: "likeliest",
                written_as: Some(Key::Triangular),
                headings: "mode mostlikely likely likeliest mostlikelytime modetime typical",
            },
            Self::Greatest => MeaningSpec {
                name: "greatest",
                written_as: Some(Key::Triangular),
                headings: "max maximum maxtime maximumtime maxcycletime maxct greatest worst \
                    pessimistic high",
            },
            Self::Variance => MeaningSpec {
                name: "variance",
                written_as: Some(Key::Sd),
                headings: "variance var varianz",
            },
            Self::Yield => MeaningSpec {
                name: "yield",
                written_as: Some(Key::Scrap),
                headings: "yield yieldrate firstpassyield fpy qualityrate ausbeute",
            },
            Self::BufferBefore => MeaningSpec {
                name: "buffer_before",
                written_as: Some(Key::Buffer),
                headings: "bufferbefore inputbuffer inbuffer bufferin upstreambuffer \
                    bufferupstream bufferinfront infeedbuffer inboundbuffer prebuffer queuebefore \
                    inputqueue queue puffervor pufferdavor",
            },
            Self::BufferAfter => MeaningSpec {
                name: "buffer_after",
                written_as: Some(Key::Buffer),
                headings: "bufferafter outputbuffer outbuffer bufferout downstreambuffer \
                    bufferdownstream bufferbehind outfeedbuffer outboundbuffer postbuffer \
                    queueafter outputqueue puffernach pufferdanach",
            },
        }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let keys = Key::of(Table::Station).filter(|key| !key.spec().headings.is_empty());
        let of_feed = FEED_COLUMNS.map(|(_, key)| Self::OfFeed(key));
        keys.map(Self::Of).chain(Self::iter()).chain(of_feed)
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    pub fn written_as(self) -> Option<Key> {
        self.entry().written_as
    }

    pub fn named() -> Vec<(&'static str, Self)> {
        Self::all()
            .map(|meaning| (meaning.name(), meaning))
            .collect()
    }

    /// Every heading, with its meaning and how sure it is, 0 being the surest.
    pub fn phrases() -> impl Iterator<Item = (&'static str, Self, usize)> {
        Self::all().flat_map(|meaning| {
            let headings = meaning.entry().headings.split_whitespace().enumerate();
            headings.map(move |(rank, phrase)| (phrase, meaning, rank))
        })
    }

    /// Whether the line has no use for it.
    pub fn is_left_out(self) -> bool {
        matches!(self, Self::Ignore | Self::Reason | Self::Operators)
    }

    /// What one of its cells holds.
    pub fn kind(self) -> Kind {
        match self.written_as() {
            None => Kind::Text,
            Some(_) if self.is_corner() => Kind::Time,
            Some(key) => key.kind(),
        }
    }

    /// Whether it says something of a station, and not only which row this is.
    pub fn is_value(self) -> bool {
        self.written_as().is_some_and(|key| key != Key::Name) && !self.is_worded()
    }

    /// Whether its cells say something of a station in words, and are kept as they are.
    pub fn is_worded(self) -> bool {
        matches!(
            self,
            Self::Of(Key::Next | Key::Crew) | Self::Feeds | Self::ReworkAt | Self::Lengths
        )
    }

    /// Whether it describes one kind of stop.
    pub fn is_of_stop(self) -> bool {
        matches!(
            self,
            Self::Every
                | Self::Lengths
                | Self::Downtime
                | Self::Of(Key::Mtbf | Key::Availability | Key::Mttr | Key::RepairScv)
        )
    }

    /// Whether it gives the size, the spread or the shape of a station's time.
    pub fn describes_cycle(self) -> bool {
        self.written_as()
            .is_some_and(|key| key.is_in(Table::Arrivals))
    }

    pub fn is_size(self) -> bool {
        matches!(
            self,
            Self::Of(Key::Mean | Key::Rate | Key::Samples) | Self::Likeliest
        )
    }

    pub fn is_spread(self) -> bool {
        matches!(self.written_as(), Some(Key::Scv | Key::Cv | Key::Sd))
    }

    pub fn is_corner(self) -> bool {
        Self::CORNERS.contains(&self)
    }

    pub fn is_buffer(self) -> bool {
        self.written_as() == Some(Key::Buffer) && !matches!(self, Self::OfFeed(_))
    }

    /// Whether its numbers need a unit of time.
    pub fn is_timed(self) -> bool {
        self.kind().has_time_unit()
    }

    /// Whether its numbers may be percentages.
    pub fn is_share(self) -> bool {
        matches!(self.kind(), Kind::Ratio | Kind::Share)
    }

    /// Whether they may be so, and may also pass the whole.
    pub fn is_ratio(self) -> bool {
        self.kind() == Kind::Ratio
    }

    /// Whether machines that differ in it can stand for alike ones.
    pub fn can_be_averaged(self) -> bool {
        self.kind() != Kind::Count
    }
}
