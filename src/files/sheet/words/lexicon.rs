//! The words for each idea. Case and accents do not matter, plurals and compounds follow from
//! these, and a `-` joins two words that mean something else apart.

use super::idea::Idea;

pub fn words_for(idea: Idea) -> &'static str {
    match idea {
        Idea::Time => {
            "time timing duration elapsed zeit dauer temps tps durée tiempo duración \
            tempo tempi duração durata timp czas tijd duur tid čas doba trvání idő süre süresi \
            zaman время длительность продолжительность waktu thời-gian 时间 時間 时长 タイム 시간"
        }
        Idea::Cycle => {
            "cycle cyc ct tc c-t zyklus taktzeit ciclo ciclu cykl cyklu cyclus cykel \
            syklus ciklus çevrim цикл цикла siklus 节拍 節拍 周期 週期 サイクル 사이클"
        }
        Idea::Takt => "takt taktu tact tt такт такта タクト 택트",
        Idea::Work => {
            "process processing proc pt service work working worked machining run-time \
            operating execution assembly production touch hands-on labor labour content manual \
            auto automatic value-added va bearbeitung fertigung arbeit prozess stückzeit te \
            montage \
            traitement travail usinage opératoire fabrication proceso procesamiento servicio \
            trabajo processo processamento serviço trabalho lavorazione lavoro obróbki pracy \
            wykonania bewerking proces zpracování bearbetning işlem işleme обработки 加工 作业 \
            作業 处理 処理 工时 工時 工数 작업 가공"
        }
        Idea::StandardMinutes => "sam sams smv smvs",
        Idea::Overhead => {
            "setup set-up changeover change-over c-o co smed wait waiting queueing \
            queuing delay lead lt transport transfer travel move walk walking idle shift break \
            available open watched planned-production scheduled flow-time throughput-time blocked \
            starved allowance rating tr rüst rüsten warte liege durchlauf schicht pause attente \
            réglage changement ouvert ouverture espera cambio preparación ajuste troca preparação \
            turno attesa attrezzaggio przezbrojenia oczekiwania zmiana omstel wacht doorloop \
            seřízení čekání směna ställ vänte ledtid bekleme hazırlık ayar vardiya переналадки \
            ожидания 等待 换型 换线 换模 准备 班次 段取 待ち"
        }
        Idea::Actual => {
            "actual act measured observed real current achieved effective timed \
            clocked recorded stopwatch ist gemessen gemessene tatsächlich tatsächliche réel \
            réelle mesuré mesurée observé relevé medido observado cronometrado atual reale \
            effettivo misurato rilevato rzeczywisty zmierzony werkelijk werkelijke gemeten \
            skutečný skutečná verklig faktisk uppmätt gerçek gerçekleşen ölçülen фактическое факт \
            实际 實際 实测 実測 実績 실제"
        }
        Idea::Standard => {
            "standard std normal norm allowed basic vorgabe alloué estándar padrão \
            norma normatywny standaard standart норма 标准 標準 표준"
        }
        Idea::Ideal => {
            "ideal target design designed nominal rated planned plan theoretical \
            nameplate budget goal spec soll ziel idéal théorique cible objectif teórico objetivo \
            meta ideale teorico obiettivo nominale docelowy teoretyczny idealny planowany doel \
            ideální cílový plánovaný mål teoretisk hedef teorik план 理论 理論 理想 目标 目標 计划 \
            設計 设计"
        }
        Idea::Mean => {
            "mean avg average ave expected mittel mittelwert mittlere mittlerer \
            durchschnitt durchschnittliche ø moyen moyenne moy media medio promedio średni \
            średnia gemiddeld gemiddelde gem průměr průměrný průměrná střední medel genomsnitt \
            átlag ortalama среднее 平均 均值 평균"
        }
        Idea::Median => "median mediana médiane 中位数 中央値",
        Idea::Least => {
            "min minimum minimal least low lower lowest best optimistic shortest \
            fastest mini mínimo mínima minimale minimalny minimální untergrenze kürzeste \
            optimistisch optimiste optimista otimista ottimistico inferior ondergrens en-az \
            iyimser мин минимум 最小 最短 下限 최소"
        }
        Idea::Likeliest => {
            "mode modal likely likeliest typical probable usual modus modalwert \
            wahrscheinlich wahrscheinlichste häufigste moda provável probabile typowy dominanta \
            waarschijnlijk troligast olası 众数 最可能 最頻"
        }
        Idea::Greatest => {
            "max maximum maximal greatest high upper highest worst pessimistic \
            longest slowest maxi máximo máxima maximale massimo massima maks maksimum maksymalny \
            maximální obergrenze längste pessimistisch pessimiste pesimista pessimista \
            pessimistico superior bovengrens en-çok en-fazla kötümser макс максимум 最大 最长 最長 \
            上限 최대"
        }
        Idea::Spread => {
            "sd stdev st-dev stddev stdv dev deviation sigma σ spread abweichung abw stdabw \
            streuung écart-type desviación desv desvio dp deviazione scarto-quadratico odchylenie \
            odch afwijking deviatie spreiding odchylka avvikelse afvigelse avvik spridning szórás \
            sapma отклонение 标准差 標準差 偏差 편차"
        }
        Idea::Variation => {
            "cv cov variation coefficient coeff coef koeffizient coeficiente \
            variación variação variazione zmienności variatie variační varyasyon вариации 变异 変動"
        }
        Idea::Variance => {
            "variance var varianz varianza variância wariancja variantie rozptyl \
            varians varyans дисперсия 方差 分散"
        }
        Idea::Distribution => {
            "distribution dist distr verteilung loi distribución distribuição \
            distribuzione rozkład verdeling rozdělení fördelning eloszlás dağılım распределение \
            分布 분포"
        }
        Idea::Parameter => "parameter param paramètre parámetro parametro parametr 参数",
        Idea::Total => {
            "total totale totaal totalt totali tot subtotal sum summe gesamt insgesamt \
            zwischensumme somme cumul suma soma somma razem ogółem łącznie som celkem součet \
            summa sammanlagt összesen toplam итого всего сумма jumlah tổng overall cumulative σ \
            合计 合計 总计 總計 总和 小计 小計 합계"
        }
        Idea::Stop => {
            "stop stoppage stopped down downtime failure fail fault breakdown outage \
            jam interruption halt loss lost störung stör ausfall ausfälle ausfällen stillstand \
            stillstände stopp panne arrêt défaillance parada paro falla fallo avería falha quebra \
            paragem fermo fermi fermata fermate guasto guasti awaria awarii awarie awariami \
            przestój przestoju przestoje postój postoju storing stilstand porucha poruch \
            poruchami prostoj prostoje odstávka fel haveri driftstopp arıza arızalar duruş простой \
            простоя отказ отказами 停机 停機 故障 停止 고장"
        }
        Idea::Repair => {
            "repair fix restore recovery maintenance reparatur instandsetzung \
            réparation dépannage reparación reparo reparação conserto riparazione naprawy naprawa \
            reparatie herstel opravy oprava reparation tamir onarım ремонта 维修 修复 修理 復旧 수리"
        }
        Idea::Between => {
            "between interval abstand zwischen intervall entre intervalle intervalo \
            tra fra między tussen mezi mellan arası между 间隔 間隔"
        }
        Idea::Mtbf => "mtbf mttf tbf ttf tmef",
        Idea::Mttr => "mttr ttr mdt tmpr",
        Idea::Availability => {
            "availability avail uptime up-time reliability verfügbarkeit \
            verfuegbarkeit disponibilité dispo disponibilidad disponibilidade disponibilità \
            dostępność beschikbaarheid dostupnost tillgänglighet kullanılabilirlik доступность \
            готовность 可用率 可用性 可动率 可動率 稼働率 稼动率 开动率 가동률"
        }
        Idea::Efficiency => {
            "oee efficiency eff utilization utilisation performance trs trg \
            effizienz auslastung eficiencia eficiência efficienza efektywność verimlilik 效率 効率"
        }
        Idea::Scrap => {
            "scrap scrapped reject rejected rejection defect defective ausschuss rebut \
            rechazo desperdicio merma refugo sucata rejeição scarto scarti braki braków uitval \
            afkeur zmetky zmetkovitost kassation selejt hurda брак 废品 报废 不良 불량"
        }
        Idea::Yield => {
            "yield fpy ftt rft first-pass first-time quality ausbeute gutteil qualität \
            qualité calidad qualidade resa uzysk 良率 良品率 合格率 直通率 歩留 수율"
        }
        Idea::Output => {
            "rate output throughput speed made produced leistung ausbringung durchsatz \
            cadence débit velocidad producción produção velocidade cadencia produzione cadenza \
            wydajność produkcja productie výkon üretim производительность 产量 产能 生産数 能力"
        }
        Idea::Demand => {
            "demand required customer kunde client cliente bedarf demande demanda domanda popyt \
                vraag talep \
            需求 需要"
        }
        Idea::Buffer => {
            "buffer queue accumulator accumulation puffer tampon pulmón pulmão \
            polmone bufor bufora zásobník buffert буфер 缓存 缓冲 緩衝 バッファ 버퍼"
        }
        Idea::Stock => {
            "wip stock inventory bestand encours en-cours inventario estoque scorta \
            zapas voorraad lager stok 在制品 库存 仕掛 在庫"
        }
        Idea::Capacity => {
            "capacity cap size place slot space plaats platser plazas posti miejsca kapazität \
                plätze größe capacité \
            capacidad capacidade capacità pojemność capaciteit kapacita kapacitet kapasite 容量"
        }
        Idea::Before => {
            "before ahead upstream input infeed inbound incoming front pre preceding previous vor \
            davor avant amont antes anterior previo entrada prima monte przed voor ervoor před \
            före önce \
            öncesi перед 前"
        }
        Idea::After => {
            "after downstream outfeed outbound outgoing behind following next nach danach \
            après aval después depois após posterior salida saída dopo valle po za na erna efter \
            sonra \
            sonrası после 后 後"
        }
        Idea::Line => {
            "line linie ligne línea linha linea linia linii lijn linka linje hat hattı \
            линия 产线 生产线 線別 线别 线体 ライン 라인"
        }
        Idea::Station => {
            "station stn sta ws wkst workstation work-cell workcell workplace work-center \
                work-centre \
            arbeitsplatz arbeitsplätze poste puesto estación posto estação postazione stazione \
            stanowisko stanowiska stacja werkplek pracoviště stanice állomás istasyon istasyonu \
            станция пост stasiun 工位 工站 工作站 站别 ステーション 스테이션"
        }
        Idea::Step => {
            "step stage operation op process schritt stufe arbeitsgang vorgang prozess \
            opération étape phase operación etapa proceso operação processo operazione fase \
            operacja operacji etap stap bewerking proces operace steg művelet operasyon işlem \
            aşama операция операции 工序 工程 공정"
        }
        Idea::Task => {
            "task element activity motion aufgabe tätigkeit verrichtung tâche activité \
            tarea elemento actividad tarefa atividade attività compito czynność zadanie taak \
            handeling činnost úkon úkol moment uppgift görev задача 任务 要素 作业内容 作業内容 \
            作業名 动作 工步"
        }
        Idea::Machine => {
            "machine mc m-c equipment equip asset resource server maschine anlage \
            équipement máquina equipo equipamento macchina macchine impianto maszyna maszyn \
            maszyny stroj stroje strojů maskin maskiner gép makine makina станок оборудование \
            mesin 设备 設備 机器 机台 機械 설비"
        }
        Idea::People => {
            "operator oper worker people person staff crew headcount hc manpower \
            manning men labourer employee associate fte observer badge bediener werker \
            mitarbeiter personal personen ma opérateur effectif ouvrier operario operador \
            trabajador persona pessoa funcionário operatore operatori addetto addetti operatorów \
            pracownik pracowników obsada medewerker bemanning obsluha pracovníků operátorů \
            operatör operatörer işçi çalışan kişi оператор рабочих 人数 人员 人員 人力 操作员 作业员 \
            作業者 인원"
        }
        Idea::Product => {
            "product model variant sku article family style produkt artikel produit \
            producto modelo produto prodotto wyrób výrobek ürün 产品 製品 型号 品番"
        }
        Idea::Part => {
            "part piece pc pcs item job case serial sn s-n barcode lot batch order-id \
            work-order workpiece teil stück stk werkstück auftrag serien seriennummer pièce pieza \
            peça pezzo pezzi matricola lote lotto sztuka szt detal zlecenie onderdeel stuk stuks \
            díl kus ks parça adet деталь 件 零件 工件 序列号 部品 個"
        }
        Idea::Run => {
            "run observation obs trial sample reading measurement replicate replication \
            rep lap repetition lauf messung aufnahme versuch probe beobachtung mesure relevé \
            essai échantillon observación medición muestra toma lectura observação medição medida \
            amostra tomada leitura misura misurazione prova rilievo rilevazione osservazione \
            pomiar pomiaru próba meting waarneming měření náměr mätning mérés ölçüm gözlem замер \
            次数 观测 測定 测量 样本 回数 回目 측정"
        }
        Idea::Order => {
            "order sequence seq position pos index idx reihenfolge folge lfd ordre \
            séquence orden secuencia ordem sequência ordine sequenza kolejność lp volgorde pořadí \
            sıra 序号 顺序 順番 순번"
        }
        Idea::Name => {
            "name description desc label title bezeichnung beschreibung benennung nom \
            libellé désignation nombre descripción nome descrição descrizione nazwa opis naam \
            omschrijving název popis namn beskrivning adı isim название наименование 名称 名"
        }
        Idea::Id => {
            "id code ref tag no nr num number # n° nº № nummer numéro número numer číslo \
            código codice kod kodu 编号 番号 号 번호"
        }
        Idea::Count => {
            "count qty quantity n nb nbr nbre cnt amount number-of no-of anzahl anz \
            menge nombre-de quantité cantidad cant quantidade qtd qtde quantità liczba ilość \
            aantal počet antal sayısı sayı количество 数量 台数 数 대수"
        }
        Idea::Parallel => {
            "parallel identical parallele parallèle paralelo paralelas paralelos \
            parallelo równoległe paralelní parallella paralel 并行 并联 並列"
        }
        Idea::Type => {
            "type kind class category make typ art tipo rodzaj soort druh tip tipi türü \
            тип 类型 種類"
        }
        Idea::Share => {
            "pct percent percentage perc ratio share fraction quote anteil prozent \
            taux tasa porcentaje taxa percentual percentuale procent andel oranı 率"
        }
        Idea::Per => "per each pro je par por başına 每 毎 あたり",
        Idea::Unit => {
            "uom einheit unité unidad unidade unità jednostka eenheid jednotka enhet \
            birim 单位 単位"
        }
        Idea::Date => {
            "date datetime timestamp ts stamp logged clock datum uhrzeit zeitstempel \
            horodatage fecha data tarih дата 日期 日付 日時 时刻 時刻"
        }
        Idea::Period => {
            "day daily week weekly weekday month monthly year hour hourly tag täglich \
            woche monat jour journalière semaine mois día diaria diario semana giorno giornaliera \
            settimana dzień dziennie dzienna dobę tydzień dag den denní gün günlük день сутки 日 天"
        }
        Idea::Start => {
            "start time-in clock-in scan-in check-in started begin began entry enter entered from \
                beginn anfang von \
            début inicio desde entrada inizio początek rozpoczęcia rozpoczęcie od aanvang van \
            začátek zahájení från başlangıç başlama начало 开始 開始 시작"
        }
        Idea::End => {
            "end time-out clock-out scan-out check-out ended finish finished complete completed \
                completion done exit leave \
            left until restarted ende bis fertig fin final hasta salida fim término saída fine \
            koniec zakończenia zakończenie einde eind konec ukončení slut bitiş конец окончание \
            结束 終了 完成 完了 종료"
        }
        Idea::Reason => {
            "reason cause state status alarm error event grund ursache zustand \
            fehler meldung motif raison état motivo causa estado causale stato przyczyna powód \
            reden oorzaak důvod příčina orsak neden nedeni sebep причина 原因 理由 状态 状態 원인"
        }
        Idea::Remark => {
            "comment note remark predecessor precedence successor bemerkung \
            kommentar anmerkung vorgänger commentaire remarque comentario observaciones nota \
            observações uwagi opmerking poznámka anmärkning açıklama примечание 备注 備考 비고"
        }
        Idea::Physical => {
            "temperature temp humidity rh pressure weight mass length width height \
            thickness diameter distance voltage torque force rpm power energy noise vibration \
            viscosity temperatur feuchte feuchtigkeit druck gewicht länge température humidité \
            pression poids temperatura humedad presión peso umidade pressão umidità pressione \
            wilgotność ciśnienie masa waga temperatuur vochtigheid teplota vlhkost tlak hmotnost \
            fuktighet vikt sıcaklık sıcaklığı nem ağırlık температура 温度 湿度 室温 気温 压力 圧力 \
            重量 온도"
        }
        Idea::Money => {
            "cost price wage eur usd kosten preis coût prix costo coste precio custo \
            preço prezzo koszt cena maliyet 成本 价格"
        }
        Idea::Test => {
            "test testing check inspection control gauge prüfung contrôle prueba teste \
            检测 测试 検査"
        }
        Idea::Filler => {
            "of the in at to for a an and or by on is most value limit bound first \
            pass assigned technical unit der die das des im zu de du la le les l d à en plus del \
            el más da do dos mais di della più w z v het meest ve 的 の 值 値"
        }
    }
}
