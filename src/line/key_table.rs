//! The one table of a line file's keys. The reader, the app's editor, the sheet reader, the reports
//! and the test of the manual all work from it.

use std::ops::Bound::{Excluded, Included};
use std::sync::LazyLock;

use strum::VariantArray;

use super::range::Range;
use super::spec::{
    BY_PRODUCT, Editing, FAMILIES, GOAL, INPUTS, OBJECTIVES, PLACES, SIZES, SPREAD, SPREADS,
    STATION, STOPPING, Spec, TIMED, TOP, UNITS, UPTIMES, WEIGHT, WEIGHTS,
};
use super::vocabulary::{Kind, Preset, Table};
use super::{Key, layout_keys, limits, operation_keys, risk_keys, upgrade_keys};

/// A long file asks for each many thousands of times.
static SPECS: LazyLock<Vec<Spec>> =
    LazyLock::new(|| Key::VARIANTS.iter().map(|key| key.described()).collect());

impl Key {
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    const fn described(self) -> Spec {
        match self {
            Self::Version => Spec::new("version", TOP, Kind::Count),
            Self::Title => Spec {
                editing: Editing::Cell("Line name"),
                help: "The name on reports",
                ..Spec::new("name", TOP, Kind::Text)
            },
            Self::TimeUnit => Spec {
                editing: Editing::Cell("Time unit"),
                help: "s, min or h: the unit of bare numbers. They are not converted",
                ..Spec::new("time_unit", TOP, Kind::Word(UNITS))
            },
            Self::Name => Spec {
                editing: Editing::Cell("Name"),
                help: "The station's name",
                headings: "station stationname workstation workstationname workcenter workcentre \
                    processstep process processname step stepname stage stagename operation \
                    operationname op task activity element workelement name stationid ws stn cell \
                    arbeitsplatz arbeitsgang prozess poste estacion operacion postazione 工位 工序 \
                    description bezeichnung stepid opid id",
                ..Spec::new("name", STATION, Kind::Text)
            },
            Self::Samples => Spec {
                range: Range::Time,
                rivals: SIZES,
                editing: Editing::Cell("Samples"),
                help: "Measured times in place of Time and Variability: 41; 44; 39, or paste a column",
                headings: "samples times",
                ..Spec::new("samples", TIMED, Kind::Times)
            },
            Self::Mean => Spec {
                range: Range::Time,
                rivals: SIZES,
                editing: Editing::Cell("Time"),
                help: "One machine's time for one part, or its rate: 45 s, 1.5 min, 80/h",
                headings: "cycletime ct processtime processingtime proctime pt servicetime \
                    operationtime optime machinetime machinecycletime stationtime tasktime \
                    worktime runtime standardtime stdtime meantime mean cycle duration time \
                    average avg taktzeit zykluszeit bearbeitungszeit zeit tempsdecycle tempscycle \
                    tiempodeciclo tiempociclo tempociclo 节拍 周期 takttime takt",
                ..Spec::new("mean", TIMED, Kind::Time)
            },
            Self::Rate => Spec {
                rivals: SIZES,
                editing: Editing::Under(Self::Mean),
                headings: "rate productionrate servicerate processingrate runrate speed \
                    throughput output leistung cadence",
                ..Spec::new("rate", TIMED, Kind::Rate)
            },
            Self::Triangular => Spec {
                rivals: SIZES,
                editing: Editing::Cell("Triangle"),
                help: "Least, likeliest and greatest time, for Time and Variability: 30; 40; 70",
                ..Spec::new("triangular", TIMED, Kind::Times)
            },
            Self::Scv => Spec {
                range: Range::Scv,
                rivals: SPREADS,
                editing: Editing::Cell("Variability"),
                help: "Variability (SCV): 0 fixed, 0.1 manual work, 1 random. Or cv 0.3, or sd 14 s",
                headings: "scv cv2 c2 cs2 squaredcv cvsquared squaredcoefficientvariation",
                ..Spec::new("scv", TIMED, Kind::Number)
            },
            Self::Cv => Spec {
                range: SPREAD,
                rivals: SPREADS,
                editing: Editing::Under(Self::Scv),
                headings: "cv cov coefficientvariation coeffvariation coefvar coeffvar \
                    variationskoeffizient",
                ..Spec::new("cv", TIMED, Kind::Ratio)
            },
            Self::Sd => Spec {
                range: SPREAD,
                rivals: SPREADS,
                editing: Editing::Under(Self::Scv),
                headings: "sd std stddev stdev stdv standarddeviation stddeviation standarddev \
                    deviation sigma σ standardabweichung stdabw streuung ecarttype desviacion 标准差",
                ..Spec::new("sd", TIMED, Kind::Time)
            },
            Self::Distribution => Spec {
                default: Some(Preset::Word("phase")),
                editing: Editing::Cell("Shape"),
                help: "Distribution of the time: phase, gamma, lognormal, weibull, normal, uniform",
                headings: "distribution dist distributiontype verteilung",
                ..Spec::new("distribution", TIMED, Kind::Word(FAMILIES))
            },
            Self::Skewness => Spec {
                range: Range::Between {
                    least: Included(-1e4),
                    most: Included(1e4),
                    refusal: "this skewness is out of range; use one up to 10,000",
                },
                editing: Editing::Cell("Skew"),
                help: "Skewness of a phase time with a variability above 1. Empty: fit two moments",
                headings: "skewness skew",
                ..Spec::new("skewness", TIMED, Kind::Number)
            },
            Self::Machines => Spec {
                range: Range::OneTo(
                    &limits::MACHINES,
                    "a station cannot have 0 machines; use 1 or more",
                ),
                default: Some(Preset::Number(1.0)),
                editing: Editing::Cell("Mach"),
                help: "Identical machines side by side",
                headings: "machines machinecount machineqty machinequantity parallelmachines \
                    parallel servers parallelstations qty quantity count maschinen anzahl \
                    anzahlmaschinen maquinas",
                ..Spec::new("machines", STATION, Kind::Count)
            },
            Self::Mtbf => Spec {
                range: Range::Time,
                rivals: UPTIMES,
                editing: Editing::Cell("MTBF"),
                help: "Working time between failures, or availability: 2 h, 96%. Empty: never \
                    fails",
                headings: "mtbf mttf timebetweenfailures timebetweenfailure timetofailure \
                    timebetweenbreakdowns tbf",
                ..Spec::new("mtbf", STOPPING, Kind::Time)
            },
            Self::Availability => Spec {
                range: Range::Between {
                    least: Excluded(0.0),
                    most: Included(1.0),
                    refusal: "a machine that is never up makes nothing; use a share above 0",
                },
                rivals: UPTIMES,
                editing: Editing::Under(Self::Mtbf),
                headings: "availability avail uptime technicalavailability verfugbarkeit \
                    verfuegbarkeit disponibilite disponibilidad",
                ..Spec::new("availability", STATION, Kind::Share)
            },
            Self::Mttr => Spec {
                range: Range::Time,
                editing: Editing::Cell("MTTR"),
                help: "Mean time to repair: 5 min",
                headings: "mttr timetorepair repairtime repair ttr mdt reparaturzeit",
                ..Spec::new("mttr", STOPPING, Kind::Time)
            },
            Self::RepairScv => Spec {
                range: Range::Scv,
                default: Some(Preset::Number(1.0)),
                editing: Editing::Cell("Rep.var."),
                help: "Variability of the repair time: 0 fixed, 1 random",
                headings: "repairscv mttrscv",
                ..Spec::new("repair_scv", STOPPING, Kind::Number)
            },
            Self::Scrap => Spec {
                range: Range::Between {
                    least: Included(0.0),
                    most: Excluded(1.0),
                    refusal: "scrap must be at least 0 and below 100%; write 2% or 0.02",
                },
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Scrap"),
                help: "Share of finished parts that leave the line here: 2%",
                headings: "scrap scraprate reject rejects rejectrate rejectionrate defects \
                    defectrate ausschuss ausschussquote rebut",
                ..Spec::new("scrap", BY_PRODUCT, Kind::Share)
            },
            Self::Buffer => Spec {
                range: PLACES,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Buffer"),
                help: "Places in front of the station today, beside its machines: 12, 90 s, unlimited",
                headings: "buffer buffers puffer pufferplatze tampon 缓存",
                ..Spec::new("buffer", INPUTS, Kind::Count)
            },
            Self::MinBuffer => Spec {
                range: PLACES,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Min"),
                help: "Fewest places that the search may give this buffer",
                headings: "minbuffer buffermin minimumbuffer",
                ..Spec::new("min_buffer", INPUTS, Kind::Count)
            },
            Self::MaxBuffer => Spec {
                range: PLACES,
                editing: Editing::Cell("Max"),
                help: "Most places that the search may give this buffer. Equal to Min pins it",
                headings: "maxbuffer buffermax maximumbuffer",
                ..Spec::new("max_buffer", INPUTS, Kind::Count)
            },
            Self::SlotSize => Spec {
                range: Range::OneTo(
                    &limits::BUDGET,
                    "a place cannot be free; use 1 or more, or equal bounds to pin the buffer",
                ),
                default: Some(Preset::Number(1.0)),
                editing: Editing::Cell("Slot"),
                help: "Units of the budget (floor space, money) that one place here uses",
                headings: "slotsize",
                ..Spec::new("slot_size", INPUTS, Kind::Count)
            },
            Self::Fed => layout_keys::FED,
            Self::Takes => layout_keys::TAKES,
            Self::Makes => layout_keys::MAKES,
            Self::StopName => layout_keys::STOP_NAME,
            Self::Every => layout_keys::EVERY,
            Self::RepairSamples => layout_keys::REPAIR_SAMPLES,
            Self::Crew => layout_keys::CREW,
            Self::Travel => layout_keys::TRAVEL,
            Self::TravelPerPlace => layout_keys::TRAVEL_PER_PLACE,
            Self::Next => layout_keys::NEXT,
            Self::CrewName => layout_keys::CREW_NAME,
            Self::CrewSize => layout_keys::CREW_SIZE,
            Self::CardCount => layout_keys::CARD_COUNT,
            Self::MinCards => layout_keys::MIN_CARDS,
            Self::MaxCards => layout_keys::MAX_CARDS,
            Self::ProductName => operation_keys::PRODUCT_NAME,
            Self::Lot => operation_keys::LOT,
            Self::Share => operation_keys::SHARE,
            Self::Sequence => operation_keys::SEQUENCE,
            Self::Skip => operation_keys::SKIP,
            Self::Changeover => operation_keys::CHANGEOVER,
            Self::On => operation_keys::ON,
            Self::Between => operation_keys::BETWEEN,
            Self::MtbfScv => operation_keys::MTBF_SCV,
            Self::Shifts => operation_keys::SHIFTS,
            Self::Breaks => operation_keys::BREAKS,
            Self::Operator => operation_keys::OPERATOR,
            Self::Load => operation_keys::LOAD,
            Self::Unload => operation_keys::UNLOAD,
            Self::Walk => operation_keys::WALK,
            Self::Serves => operation_keys::SERVES,
            Self::UpgradeName => upgrade_keys::NAME,
            Self::Cost => upgrade_keys::COST,
            Self::UpgradeStation => upgrade_keys::STATION,
            Self::UpgradeStop => upgrade_keys::STOP,
            Self::UpgradeCrew => upgrade_keys::CREW,
            Self::UpgradeProduct => upgrade_keys::PRODUCT,
            Self::Buy => upgrade_keys::BUY,
            Self::Source => risk_keys::SOURCE,
            Self::Uncertainty => risk_keys::UNCERTAINTY,
            Self::Quota => risk_keys::QUOTA,
            Self::Service => risk_keys::SERVICE,
            Self::TargetService => risk_keys::TARGET_SERVICE,
            Self::Currency => risk_keys::CURRENCY,
            Self::Margin => risk_keys::MARGIN,
            Self::WipCost => risk_keys::WIP_COST,
            Self::HoursAYear => risk_keys::HOURS_A_YEAR,
            Self::Years => risk_keys::YEARS,
            Self::KeepBuffers => Spec {
                default: Some(Preset::Word("false")),
                editing: Editing::Cell("Keep buffers"),
                help: "true leaves today's places where they are, and the budget is new money only",
                ..Spec::new("keep_buffers", GOAL, Kind::Flag)
            },
            Self::Budget => Spec {
                range: Range::UpTo(&limits::BUDGET),
                editing: Editing::Cell("Budget"),
                help: "Places, or money if they have prices. Empty: today's, or least for the target",
                ..Spec::new("budget", GOAL, Kind::Count)
            },
            Self::Target => Spec {
                editing: Editing::Cell("Target"),
                help: "Least throughput: 60/h. Empty the budget to find the fewest places that \
                    reach it",
                ..Spec::new("target", GOAL, Kind::Rate)
            },
            Self::Objective => Spec {
                default: Some(Preset::Word("throughput")),
                editing: Editing::Cell("Objective"),
                help: "throughput, wip, cycle_time, blocking, profit, or weighted by the weights below",
                ..Spec::new("objective", GOAL, Kind::Word(OBJECTIVES))
            },
            Self::SpendAll => Spec {
                default: Some(Preset::Word("false")),
                editing: Editing::Cell("Spend all"),
                help: "Spend the whole budget, even where the objective would rather not",
                ..Spec::new("spend_all", GOAL, Kind::Flag)
            },
            Self::Keep => Spec {
                range: Range::OneTo(
                    &limits::KEEP,
                    "the DP cannot keep 0 allocations for a state; use 1 or more",
                ),
                default: Some(Preset::Number(2.0)),
                editing: Editing::Cell("Keep"),
                help: "Allocations that the DP keeps for each state",
                ..Spec::new("keep", GOAL, Kind::Count)
            },
            Self::ThroughputWeight => Spec {
                range: WEIGHT,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Worth of throughput"),
                help: "For the weighted objective: the worth of one part per unit of time",
                ..Spec::new("throughput", WEIGHTS, Kind::Number)
            },
            Self::WipWeight => Spec {
                range: WEIGHT,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Cost of WIP"),
                help: "For the weighted objective: the cost of one part in the line",
                ..Spec::new("wip", WEIGHTS, Kind::Number)
            },
            Self::CycleTimeWeight => Spec {
                range: WEIGHT,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Cost of cycle time"),
                help: "For the weighted objective: the cost of one unit of time in the line",
                ..Spec::new("cycle_time", WEIGHTS, Kind::Number)
            },
            Self::BlockingWeight => Spec {
                range: WEIGHT,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Cost of blocking"),
                help: "For the weighted objective: the cost if every part found each station full",
                ..Spec::new("blocking", WEIGHTS, Kind::Number)
            },
            Self::BudgetWeight => Spec {
                range: WEIGHT,
                default: Some(Preset::Number(0.0)),
                editing: Editing::Cell("Cost of budget"),
                help: "For the weighted objective: the cost of one unit of budget",
                ..Spec::new("budget", WEIGHTS, Kind::Number)
            },
        }
    }

    pub fn of(table: Table) -> impl Iterator<Item = Self> + Clone {
        Self::VARIANTS
            .iter()
            .copied()
            .filter(move |key| key.is_in(table))
    }

    pub fn is_in(self, table: Table) -> bool {
        self.spec().tables.contains(&table)
    }

    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn kind(self) -> Kind {
        self.spec().kind
    }
}
