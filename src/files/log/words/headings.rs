//! The words of a log's headings, beside those that the sheet reader knows.

use super::list::List;

pub static MACHINES: List = List::of(
    "device* unit cell eqp equip* *machine* mach asset* *maschine* *anlage* aggregat arbpl wc \
    location gerät ressource recurso risorsa urządzenie installatie 设备 机台 机床",
);
/// What is told of a machine, and is not its name.
pub static NO_MACHINES: List = List::of(
    "type typ tipo model* class* group* category *state *status* *zustand* mode speed time count \
    operator reason* fault* error* alarm*",
);
pub static STARTS: List = List::of(
    "in on down active trigger* stopped occur* raised failed failure reported opened since begin* \
    start* *beginn *start arrival gekommen kommt eingang 发生 进站",
);
pub static ENDS: List = List::of(
    "to out off up clear* rtn inactive resolved restored closed resum* restart* repaired fixed \
    recover* return* back *ende *end stop-end departure gegangen geht behoben ausgang do tot até \
    à reprise reanud* ripresa 恢复 出站",
);
/// Moments of the record or the plan, and not of the event.
pub static SIDELINES: List = List::of(
    "plan* schedul* target due soll shift schicht turno creat* modif* updat* insert* export* \
    receiv* server entered angelegt ack* respon* erfasst geändert",
);
pub static MOMENTS: List = List::of(
    "time* *time *date* ts t at when epoch unix utc day tag *zeit *zeitpunkt *datum hora heure \
    ora orario godzina czas tijd* jour día dia giorno 时间 時間 时刻 日期",
);
pub static LENGTHS: List = List::of(
    "duration* dur length elapsed downtime lost *dauer durée duración duração durata trwania \
    *duur 时长 持续",
);
pub static NO_LENGTHS: List =
    List::of("cumul* respon* wait* since between mtbf ideal standard target plan* shift uptime");
pub static REASONS: List = List::of(
    "reason* *reason cause* *grund *ursache motif* raison motivo* causa* causale przyczyn* powód \
    reden oorzaak důvod příčina orsak причина 原因 理由",
);
pub static ALARMS: List = List::of(
    "alarm* fault* error* failure* problem* issue* symptom* event* message* msg desc* text \
    detail* stop* downtime code *meldung* *störung* *fehler* beschreibung bezeichnung défaut \
    libellé allarme opis omschrijving 报警 故障 描述",
);
pub static CLASSES: List = List::of(
    "type* *type class* categor* group* kind loss* level* planned scheduled typ *art kategori* \
    klasse catégorie nature tipo classe clase rodzaj soort 类型 类别 分类",
);
pub static STATES: List = List::of(
    "state* *state *status* mode exec* running *zustand* état estado stato stan toestand 状态 \
    状態",
);
pub static SIGNALS: List = List::of("tag* item* signal* variable* parameter* key name point node*");
pub static PARTS: List = List::of(
    "palette* *träger caso cas fall unit* serial* *serial* vin wafer* carrier* pallet* trace* \
    order* wo sfc dmc uid rfid board* panel* charge los *nummer série serie seryjny 序列 条码 \
    批次",
);
pub static QUANTITIES: List = List::of(
    "qty *qty quantity count pieces pcs units size menge stückzahl anzahl losgröße quantité qté \
    cantidad quantidade qtd* quantità ilość aantal 数量",
);
pub static COUNTS: List = List::of(
    "count* *count good produced output made pieces parts pcs qty quantity stückzahl gutteile \
    gutmenge zähler compteur contador 产量",
);
pub static GOOD: List = List::of("good out output ok gut*");
pub static BAD: List =
    List::of("scrap* reject* bad defect* nok ng in input alarm* error* fault* stop* ausschuss");
pub static FORMER: List = List::of(
    "prev* old from last prior before vorher* alt* von ancien* précédent* anterior precedente",
);
pub static TIMES_OF_DAY: List = List::of("uhrzeit clock");
/// What process mining calls a station.
pub static ACTIVITIES: List = List::of("concept-name");
/// What stands for a part, and comes round again with the next.
pub static CARRIERS: List = List::of("pallet* palette* carrier* fixture* *träger");
