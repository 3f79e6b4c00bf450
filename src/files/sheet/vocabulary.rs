//! What a column can hold, and the names that people give it.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Name,
    Machine,
    Order,
    Run,
    Unit,
    Ignore,
    Samples,
    Mean,
    Rate,
    Least,
    Likeliest,
    Greatest,
    Scv,
    Cv,
    Sd,
    Variance,
    Distribution,
    Skewness,
    Machines,
    Mtbf,
    Availability,
    Mttr,
    RepairScv,
    Scrap,
    Yield,
    BufferBefore,
    BufferAfter,
    Buffer,
    MinBuffer,
    MaxBuffer,
    SlotSize,
}

/// In the order of [`Key`]: its name, and then headings without spaces or accents, the surest first.
#[rustfmt::skip]
const KEYS: [(Key, &str, &str); 31] = [
    (Key::Name, "name", "station stationname workstation workstationname workcenter workcentre processstep process processname \
        step stepname stage stagename operation operationname op task activity element workelement name stationid ws stn cell arbeitsplatz \
        arbeitsgang prozess poste estacion operacion postazione 工位 工序 description bezeichnung stepid opid id"),
    (Key::Machine, "machine", "machine machineid machinename equipment equipmentid asset assetid resource resourceid tool toolid \
        maschine maquina 设备"),
    (Key::Order, "order", "order sequence seq position pos index no nr # reihenfolge"),
    (Key::Run, "run", "run runid observation obs trial sample sampleid reading measurement replicate rep cycleno cyclenumber \
        cyclenr cycle# cycleid part partid partno piece serial n messung"),
    (Key::Unit, "unit", "unit units timeunit uom einheit"),
    (Key::Ignore, "ignore", "comment comments note notes remark remarks bemerkung date datum datetime timestamp day shift operator \
        observer total totaltime sum"),
    (Key::Samples, "samples", "samples times"),
    (Key::Mean, "mean", "cycletime ct processtime processingtime proctime pt servicetime operationtime optime machinetime \
        machinecycletime stationtime tasktime worktime runtime standardtime stdtime meantime mean cycle duration time average avg \
        taktzeit zykluszeit bearbeitungszeit zeit tempsdecycle tempscycle tiempodeciclo tiempociclo tempociclo 节拍 周期 takttime takt"),
    (Key::Rate, "rate", "rate productionrate servicerate processingrate runrate speed throughput output leistung cadence"),
    (Key::Least, "least", "min minimum mintime minimumtime mincycletime minct least best optimistic low"),
    (Key::Likeliest, "likeliest", "mode mostlikely likely likeliest mostlikelytime modetime typical"),
    (Key::Greatest, "greatest", "max maximum maxtime maximumtime maxcycletime maxct greatest worst pessimistic high"),
    (Key::Scv, "scv", "scv cv2 c2 cs2 squaredcv cvsquared squaredcoefficientvariation"),
    (Key::Cv, "cv", "cv cov coefficientvariation coeffvariation coefvar coeffvar variationskoeffizient"),
    (Key::Sd, "sd", "sd std stddev stdev stdv standarddeviation stddeviation standarddev deviation sigma σ standardabweichung \
        stdabw streuung ecarttype desviacion 标准差"),
    (Key::Variance, "variance", "variance var varianz"),
    (Key::Distribution, "distribution", "distribution dist distributiontype verteilung"),
    (Key::Skewness, "skewness", "skewness skew"),
    (Key::Machines, "machines", "machines machinecount machineqty machinequantity parallelmachines parallel servers \
        parallelstations qty quantity count maschinen anzahl anzahlmaschinen maquinas"),
    (Key::Mtbf, "mtbf", "mtbf mttf timebetweenfailures timebetweenfailure timetofailure timebetweenbreakdowns tbf"),
    (Key::Availability, "availability", "availability avail uptime technicalavailability verfugbarkeit verfuegbarkeit disponibilite \
        disponibilidad"),
    (Key::Mttr, "mttr", "mttr timetorepair repairtime repair ttr mdt reparaturzeit"),
    (Key::RepairScv, "repair_scv", "repairscv mttrscv"),
    (Key::Scrap, "scrap", "scrap scraprate reject rejects rejectrate rejectionrate defects defectrate ausschuss ausschussquote rebut"),
    (Key::Yield, "yield", "yield yieldrate firstpassyield fpy qualityrate ausbeute"),
    (Key::BufferBefore, "buffer_before", "bufferbefore inputbuffer inbuffer bufferin upstreambuffer bufferupstream bufferinfront \
        infeedbuffer inboundbuffer prebuffer queuebefore inputqueue queue puffervor pufferdavor"),
    (Key::BufferAfter, "buffer_after", "bufferafter outputbuffer outbuffer bufferout downstreambuffer bufferdownstream bufferbehind \
        outfeedbuffer outboundbuffer postbuffer queueafter outputqueue puffernach pufferdanach"),
    (Key::Buffer, "buffer", "buffer buffers puffer pufferplatze tampon 缓存"),
    (Key::MinBuffer, "min_buffer", "minbuffer buffermin minimumbuffer"),
    (Key::MaxBuffer, "max_buffer", "maxbuffer buffermax maximumbuffer"),
    (Key::SlotSize, "slot_size", "slotsize"),
];

/// Words that a heading means the same without.
pub const FILLERS: &str = "of the per part parts piece pieces pc pcs unit units mean avg average nominal current today measured \
    observed no nr n num number # size capacity cap places slots";

pub fn is_listed(word: &str, spaced_list: &str) -> bool {
    spaced_list.split(' ').any(|listed| listed == word)
}

impl Key {
    pub fn name(self) -> &'static str {
        KEYS[self as usize].1
    }

    pub fn named() -> Vec<(&'static str, Self)> {
        KEYS.iter().map(|&(key, name, _)| (name, key)).collect()
    }

    /// Every heading, with its key and how sure it is, 0 being the surest.
    pub fn phrases() -> impl Iterator<Item = (&'static str, Self, usize)> {
        KEYS.iter().flat_map(|&(key, _, phrases)| {
            phrases
                .split(' ')
                .enumerate()
                .map(move |(rank, phrase)| (phrase, key, rank))
        })
    }

    /// Whether it gives the size of a station's time.
    pub fn is_size(self) -> bool {
        matches!(
            self,
            Self::Mean | Self::Rate | Self::Samples | Self::Likeliest
        )
    }

    pub fn is_spread(self) -> bool {
        (Self::Scv..=Self::Variance).contains(&self)
    }

    pub fn is_buffer(self) -> bool {
        (Self::BufferBefore..=Self::Buffer).contains(&self)
    }

    /// Whether its numbers need a unit of time.
    pub fn is_timed(self) -> bool {
        (Self::Samples..=Self::Greatest).contains(&self)
            || matches!(self, Self::Sd | Self::Variance | Self::Mtbf | Self::Mttr)
    }

    pub fn is_share(self) -> bool {
        matches!(
            self,
            Self::Cv | Self::Availability | Self::Scrap | Self::Yield
        )
    }

    /// Whether it says something of a station, and not only which row this is.
    pub fn is_value(self) -> bool {
        self >= Self::Samples
    }
}
