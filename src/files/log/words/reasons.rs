//! The words of reasons, states and events.

use super::list::List;

/// What says nothing of a class.
pub static FILLERS: List = List::of(
    "machine station line state status mode time is was by in the at of for to and on em de di en \
    maschine anlage zeit máquina macchina ligne linie línea linha loss losses execution e sst",
);
/// These are waits whatever stands beside them.
pub static WAITS_FOR_LINE: List = List::of(
    "material-availab* starv* back-up backed-up backup backing-up tailback backpressure \
    back-pressure build-back buildback induced suspend* unsuspending no-wip *materialmangel* \
    teilemangel produktmangel flaschenmangel rückstau* rueckstau* auslaufstau einlaufmangel \
    zulaufmangel stau-auslauf stau-am-auslauf stau-im-auslauf auslauf-stau fremdstörung famine \
    saturation saturé* saturación saturação saturazione desabastec* materiaaltekort \
    materiaalgebrek zagłodz* 缺料 待料 欠料 断料 无料 来料不足 物料短缺 物料不足 满料 堵料 \
    材料待ち 部品待ち 欠品 ワーク待ち ワークなし 満杯 フルワーク 자재대기",
);
pub static NEIGHBOURS: List = List::of(
    "upstream downstream up-stream down-stream previous-station previous-machine previous-process \
    previous-op* next-station next-machine next-process next-op* preceding vorgelagert* \
    nachgelagert* vormaschine folgemaschine vorgänger nachfolger amont aval aguas-arriba \
    aguas-abajo montante jusante a-monte a-valle stroomopwaarts stroomafwaarts 上游 下游 前工序 \
    后工序 前工程 後工程",
);
/// What is wrong with the machine itself.
pub static FAULTS: List = List::of(
    "out-of-spec* out-of-tol* out-of-pos* short-circuit short-shot jam* *jam fault* fail* \
    breakdown* break-down broke* breakage error* sensor* motor drive leak* clog* stuck crash* \
    collision trip* overload* overheat* misfeed* worn wear damage* repair* defect* e-stop estop \
    emergency guard door minor-stop* micro* short-stop* small-stop* mechanical electrical \
    hydraulic* pneumatic* *störung* *stoerung* *fehler* *bruch verklemm* defekt* *reparatur* \
    not-aus materialstau papierstau teilestau spänestau panne* défaut* bourrage casse capteur \
    avería* fallo* falla* atasco* rotura falha* quebra* enrosco avaria* guast* inceppament* \
    rottura awari* zacięcie usterka *storing* porucha 故障 报警 卡料 异常 損坏 损坏 维修 異常 \
    詰まり 고장",
);
/// Work on the machine, during which the line runs on.
pub static CHORES: List = List::of(
    "changeover* change-over* setup* set-up* setting tool* die-change format* clean* cip sanit* \
    wash-down mainten* maint pm adjust* calibrat* dressing refill* replenish* reload* warm* \
    engineering inspection *rüst* *ruest* *wechsel *reinigung* *wartung* instandhaltung \
    einricht* changement réglage nettoyage cambio ajuste limpieza mantenimiento troca limpeza \
    manutenção attrezzaggio pulizia manutenzione przezbroj* czyszczenie konserwacja wymiana \
    omstel* ombouw* onderhoud schoonmaak 换型 换模 换刀 换线 调试 调机 保养 清洁 段取",
);
/// A stop of no one kind. The last are the PackML states between two runs.
pub static STOPPED: List = List::of(
    "stop* *stop down downtime down-time halt* outage interrupt* pause* alarm* unplanned \
    not-running not-producing feed-hold manual *stillstand* *stopp gestoppt ausfall ungeplant* \
    arrêt* parad* paro paragem detenid* ferm* allarme postój przestój zatrzym* stilstand gestopt \
    停机 停止 停機 abort* clearing resetting held hold holding unholding starting udt",
);
pub static LACKS: List = List::of(
    "no not-availab* not-deliver* unavailab* delay* lack* short* missing empty out-of low without \
    awaiting wait* insufficient run-out ran-out kein* *mangel fehl* leer warte* manque pas \
    rupture attente vide absence falta sin sem espera* esperando aguard* vacío vacía vazio vazia \
    mancanza manca senza attesa vuot* brak oczekiw* geen wacht* tekort leeg 等待 缺 无 不足 待",
);
pub static MATERIAL: List = List::of(
    "material* part parts product products stock supply feed infeed in-feed input inlet wip work \
    workpiece* blank* billet* casting* component* piece* bottle* can cans container* board* \
    pallet* carrier* buffer raw teil* produkt* rohteil* werkstück* flasche* zulauf einlauf \
    puffer matière* pièce* produit* entrée pieza* producto* materia entrada peça* produto* \
    matéria pezz* prodott* ingresso materiał* detal* części surow* materiaal onderdel* aanvoer \
    invoer 料 工件 零件",
);
/// What a machine can lack or wait for, and be stopped.
pub static HELP: List = List::of(
    "voltage temperature operator* fitter* mechanic* technician* electrician* engineer* setter \
    staff* labo* manpower crew personnel supervisor spare* crane quality qc qa approval program* \
    air power pressure oil coolant glue ink film label* gas water vacuum signal bediener \
    *personal* ersatzteil* elektriker schlosser druckluft strom opérateur technicien mécanicien \
    rechange* operario operador técnico mecánico mecânico repuesto* energía energia operatore \
    ricambi* mechanik* zamienn* monteur 人员 操作 备件",
);
pub static FULL: List = List::of(
    "full block* blocage voll blockiert* stau plein* bloqu* llen* chei* pien* blocc* pełn* \
    zablokow* blokada vol geblokkeerd blokkade 满 堵塞 阻塞",
);
pub static ROOM: List = List::of(
    "outfeed out-feed output outlet exit discharge outbound buffer* accumul* conveyor-full \
    belt-full queue room space auslauf ausgang puffer platz band-voll sortie tampon place \
    convoyeur-plein salida pulmón espacio saída pulmão espaço uscita polmone spazio bufor* \
    wyjści* miejsc* uitvoer afvoer ruimte 出料 缓存 出口",
);
pub static IDLE: List = List::of(
    "idle idling wait* standby stand-by sby leerlauf warte* attente espera* esperando aguard* \
    ocios* inactiv* attesa oczekiw* bezczyn* wacht* 待机 空闲 等待 待機",
);
pub static UNSCHEDULED: List = List::of(
    "not-scheduled non-scheduled nonscheduled notscheduled no-shift off-shift out-of-shift \
    outside-shift* end-of-shift shift-end shift-change* shift-handover no-order* no-demand \
    no-plan no-schedule no-production-planned not-planned non-production non-working \
    not-working-time lunch* meal* canteen dinner breakfast tea coffee weekend* holiday* meeting* \
    briefing huddle training stocktak* plant-closed plant-shutdown excluded nst *spause \
    frühstück* mittag* kantine schichtende schichtwechsel schichtübergabe keine-schicht \
    schichtfrei kein-auftrag keine-aufträge auftragsmangel nicht-geplant nicht-belegt \
    betriebsruhe wochenende feiertag *besprechung repas déjeuner hors-production hors-ouverture \
    non-programmé réunion descanso almuerzo comida bocadillo no-programado sin-turno \
    fuera-de-turno sin-pedido* cambio-de-turno reunión almoço refeição intervalo jantar \
    não-programado sem-programação fora-de-turno troca-de-turno reunião pranzo mensa fuori-turno \
    cambio-turno riunione przerwa pauze *pauze schaft niet-gepland 休息 午休 吃饭 用餐 午餐 \
    无计划 未排产 无排产 休憩 昼休",
);
/// A break, unless it is something that broke.
pub static BREAK: List = List::of("break breaks pause pausa pausen rest unscheduled");
pub static OF_BREAKS: List = List::of(
    "scheduled planned operator* shift morning afternoon evening night staff crew team comfort \
    paid unpaid first second st nd rd min minute* period geplante café caffè programada \
    opérateur équipe",
);
pub static UNPLANNED: List = List::of(
    "unscheduled unplanned not-planned non-planifié* no-programad* no-planificad* não-programad* \
    não-planejad* non-programm* non-pianificat* nieplanowan* ongepland* ungeplant* 非计划",
);
pub static PLANNED: List = List::of(
    "planned scheduled geplant* planmäßig* planifié* programmé* programad* planificad* planejad* \
    programmat* pianificat* planowan* gepland* 计划",
);
pub static OFF: List = List::of(
    "off offline unavailable shutdown shut-down power-off powered-off disconnected no-data \
    unknown aus ausgeschaltet éteint apagad* desligad* spent* wyłączon* uit 关机 离线",
);
pub static SLOW: List = List::of(
    "slow* reduced-speed reduced-rate low-speed speed-loss under-speed underspeed \
    performance-loss langsam* reduzierte-geschwindigkeit ralenti* cadence-réduite \
    vitesse-réduite sous-cadence lent* verminderte* lage-snelheid velocidad-reducida \
    velocidade-reduzida velocità-ridotta rallent* 降速 低速",
);
pub static RUNNING: List = List::of(
    "running run runs producing productive execute executing in-cycle cycling läuft laeuft \
    produziert marche marcha funcionando produciendo produzindo rodando marcia praca pracuje \
    draait produceert 运行 運行 稼働 運転 가동",
);
/// Running, where it is a state. As a reason it may be a department or a ticket.
pub static ACTIVE: List = List::of(
    "production prod prd active auto automatic* working work busy process* machining cutting \
    operat* up uptime on ok normal start started good *betrieb produktion automatik producción \
    produção operação operando produzione lavorazione lavoro produkcja productie bedrijf 生产 \
    加工 正常 生産",
);
pub static BEGINS: List = List::of(
    "start* *start begin* enter* entry in trackin movein checkin login arriv* open* load loaded \
    raised set active came on occurred beginn anfang eingang kommt gekommen début entrée inicio \
    entrada inizio ingresso początek wejście 开始 进站 進站 開始",
);
pub static FINISHES: List = List::of(
    "end* finish* complet* done leav* left exit* out trackout moveout checkout logout depart* \
    close* unload* clear* reset resolved gone inactive ende fertig ausgang geht gegangen fin \
    sortie salida fim saída fine uscita koniec wyjście einde 结束 出站 完成 終了",
);
/// An end, or else a stop.
pub static HALTS: List = List::of("stop stopp off");
pub static STARVED: List = List::of("starv* upstream *mangel famine amont 缺料 待料");
/// A wait, where it stands alone.
pub static READY: List = List::of("ready complete completing external bereit prêt pronto listo");
/// A tailback as a state, and a jam as a reason.
pub static TWO_FACED: List = List::of("stau");
pub static NOT: List = List::of("not nicht non não nie niet");
