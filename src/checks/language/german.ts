import { stemmer } from "@orama/stemmers/german";
import type { LanguageData } from "./language-data.ts";

/** "Gebaut" and "baut" are both "bauen", and "Leiterin" is a "Leiter". */
function stem(word: string): string {
  const bare = word
    .replace(/(?<=\p{L}{4})in(?:nen)?$/u, "")
    .replace(/(?<=\p{L}{2}[aopy])s$/u, "")
    .replace(/^(?:an|auf|aus|ein|mit|vor|zu)?ge(?=\p{L}{3,}(?:t|te[nrs]?|en)$)/u, "");
  return stemmer(bare).replace(/(?<=\p{L}{3})e?t$/u, "");
}

function endingsOf(adjective: string): string {
  return ["", "e", "en", "em", "er", "es"].map((ending) => adjective + ending).join(" ");
}

export const GERMAN: LanguageData = {
  name: "German",
  stem,
  decimalMark: ",",
  hasMonthFirstDates: false,
  nounEndings: /(?:ung|heit|keit|schaft|tion|tat|ik|nis|tum|ment|ie|e|en|er|ern|el|eln|ur|s)$/,
  pastForm: /^(?:an|auf|aus|ein)?ge\p{L}{3,}(?:t|en)$|iert$|öffnet$|\p{L}{3}te$/u,
  roles: {
    filler: `an am auf aus bei beim für mit nach um vom zum zur ins durch als wie wo was wer warum auch noch schon so
      sehr ganz einfach gern gerne dann da dort hier dabei dazu dafür damit darauf daran darüber davon darunter deshalb
      daher also ja doch mal nun sich selbst man etwas jemand sein werden worden zu übrigens natürlich bitte leider
      wirklich eben immerhin genau gleich bereits jeweils außerdem zudem ebenfalls stolz ps allein z_b zum_beispiel
      namens statt_findet weiterhin wieder dar hin her bisher bislang machen macht gemacht kommen kommt geht gehen ende
      anfang mitte`,
    indefinite: "ein eine einen einem einer eines",
    definite: "der die das den dem des dieser diese dieses diesem diesen",
    we: "wir ich",
    our: "uns unser unsere unserer unserem unseren unseres mein meine meiner meinem meinen mir mich",
    us: "uns mir mich",
    me: "ich mein meine meiner meinem meinen",
    you: "sie ihnen ihr ihre ihrer ihrem ihren ihres du dir dich dein deine deinen deinem euch euer eure",
    pronoun: "er es sie ihn ihm seine seiner seinem seinen dies diese dieser dieses beide",
    its: "seine seiner seinem seinen",
    verb: `ist sind bin bist hat haben habe hast wird gibt kann können kannst könnt bietet bieten anbieten angeboten
      bekommen bekommt bekommst erhalten erhält verfügt verfügen beträgt betragen liegt liegen steht stehen gilt gelten
      finden findet bleibt bleiben erhältlich verfügbar möglich lässt gibt_es es_gibt`,
    is: "ist sind bin",
    past: "war waren hatte hatten wurde wurden gab gewesen",
    gets: "bekommen bekommt bekommst erhalten erhält können kannst könnt",
    will: "künftig zukünftig plant",
    maybe: "könnte könnten würde würden sollte sollten vielleicht wäre hätte hätten möchten möchte",
    yes: "ja",
    not: "nicht kein keine keinen keinem keiner keines nie niemals nichts nein weder niemand",
    without: "ohne außer ausgenommen",
    all: `alle allen aller alles jeder jede jedes jeden jedem immer stets sämtliche überall beide beiden gesamte
      gesamten ganze ganzen komplette`,
    some: "einige einigen manche manchen meist meistens meisten oft häufig teilweise viele vielen in_der_regel",
    most: "meist meistens meisten in_der_regel",
    average: "durchschnittlich im_schnitt im_durchschnitt",
    only: "nur ausschließlich lediglich einzige einziges einziger",
    planned: `geplant geplante geplanten planen_wir wollen will soll sollen in_planung vorgesehen demnächst bald
      in_vorbereitung in_arbeit voraussichtlich beantragt`,
    aim: "ziel angestrebt",
    lapsed: `abgelaufen ausgelaufen eingestellt ehemalige ehemaliger ehemals früher nicht_mehr beendet endete erloschen
      abgeschafft früheren frühere früherer ehemaligen`,
    now: "jetzt heute aktuell derzeit ab_sofort inzwischen mittlerweile bereits schon nun",
    and: "und sowie plus",
    or: "oder weder",
    but: "aber sondern denn weil während obwohl dass sodass jedoch sonst",
    if: "wenn falls sofern ob sobald wer",
    contrast: "statt anstatt anders_als im_gegensatz nicht_nur anderswo woanders separat überlassen",
    over: "über mehr_als mindestens",
    under: "unter weniger_als höchstens maximal bis_zu innerhalb innerhalb_von binnen",
    about: "etwa rund ungefähr circa ca knapp fast gut beinahe",
    starting: "ab beginnen_bei beginnt_bei",
    from: "von vom zwischen",
    to: "bis auf",
    since: "seit seit_dem",
    until: "bis bis_zum bis_ende",
    in: "in im",
    per: "pro je im am jeden jedes jede in_der einmal_im einmal_pro",
    outOf: "von",
    of: "von der des",
    by: "von",
    plus: "oder_mehr",
    ago: "später im_jahr_davor im_vorjahr zum_vorjahr als_im_vorjahr zuvor früher",
    total: "insgesamt zusammen gemeinsam",
    sum: `macht_das das_macht ergibt umgerechnet also das_sind entspricht kommt_auf kommen_auf restlichen übrigen
      sind_das`,
    subset: "davon darunter",
    suppose: "angenommen stellen_sie_sich stell_dir nehmen_wir_an was_wäre",
    opinion: "wir_finden wir_glauben wir_meinen ich_finde ich_glaube",
    courtesy: `danke dank danken wünschen wünsche freuen freue freut hoffen hoffe bis_bald melden_sie schreiben_sie
      sprechen_sie antworten_sie herzlich laden_sie eingeladen hier_sind in_diesem_beitrag mehr_dazu mehr_infos
      mehr_informationen weitere_informationen mehr_über pressemitteilung wir_bitten herzlich_willkommen willkommen_bei
      willkommen_in willkommen_im`,
    greeting: `hallo liebe lieber guten_tag guten_morgen sehr_geehrte sehr_geehrter herzliche_grüße viele_grüße
      beste_grüße mit_freundlichen_grüßen liebe_grüße ihr_team euer_team moin servus`,
    stamp: "stand aktualisiert zuletzt_aktualisiert veröffentlicht datum ausgabe geschrieben zuletzt_geändert",
    caption: "betreff vorschau titel frage antwort wann wo was hinweis tipp kontakt pressekontakt",
    say: "sagt sagte sagen sagten gesagt erklärt erklärte meint betont berichtet schreibt schrieb laut gaben_an",
  },
  classes: {
    generic: `unternehmen betrieb firma team paket tarif angebot produkt menschen leute personen zahl jahr name gmbh
      sache`,
    slight: `neu besuchen nutzen arbeiten lernen zählen erreichen führen laufen sitzen setzen bringen zeigen wählen
      bereits umfassen verwenden schule standort filiale wenden stehen treten erst erste`,
    adding: "neu",
    lessening: "stellvertretend stellvertreter mitautor nominiert finalist",
    command: `besuchen buchen bestellen kommen melden rufen schreiben fragen lesen schauen sichern probieren testen
      entdecken teilen bringen geben nutzen vereinbaren reservieren holen denken achten leiten`,
    offer: `kostenlos gratis inklusive enthalten preis kosten rabatt garantie lieferung versand kunde mitglied gast app
      geöffnet paket tarif vertrag angebot zertifiziert parkplatz kurs eintritt willkommen dürfen darf erlaubt`,
    job: "gründer mitgründer geschäftsführer inhaber leiter leitung vorstand vorsitzende direktor chef meister",
    label: "schritt teil kapitel seite nummer nr tipp version stufe raum halle frage",
    textPart: "tipp grund frage schritt idee fehler ding punkt beispiel regel fakt weg antwort neuigkeit",
    individual: "person kopf teilnehmer erwachsene",
    meeting: "telefonat gespräch anruf termin treffen",
    street: "straße weg platz gasse allee",
    opposite: "geschlossen ausgeschlossen verboten ruhetag zuzüglich_mehrwertsteuer zzgl_mwst",
  },
  concepts: {
    found: "gegründet gründen gründung gründer mitgründer gründete firmengründer unternehmensgründer",
    start: "starten start beginnen beginn begann einführen eingeführt erschienen",
    open: "öffnen geöffnet offen eröffnet eröffnung geschlossen ruhetag öffnungszeiten",
    price: "preis kosten kostet gebühr zahlen bezahlen",
    free: "kostenlos kostenfrei gratis frei umsonst kostet_nichts ohne_aufpreis",
    include: "enthalten enthält umfassen inklusive inbegriffen gehören beinhalten einschließlich ausgeschlossen",
    allow: "erlaubt gestattet dürfen darf verboten akzeptieren sind_willkommen",
    need: "brauchen benötigen nötig erforderlich müssen muss notwendig voraussetzung",
    staff: "beschäftigte mitarbeiter mitarbeitende angestellte kollegen belegschaft kollegium",
    customer: "kunde kundin kundschaft",
    serve: "beliefern betreuen versorgen nutzen",
    location: "sitz standort ansässig",
    rise: "steigen stieg gestiegen wachsen wuchs mehr zuwachs erhöhen höher teurer",
    fall: "sinken sank gesunken senken weniger rückgang niedriger",
    save: "sparen ersparnis rabatt ermäßigung nachlass günstiger",
    last: "dauern dauer lang dauert",
    happen: "stattfinden termin",
    count: "zählen erreichen",
    difference: "unterschied differenz",
    buy: "kaufen kauf übernehmen übernahme erwerben",
    sell: "verkaufen verkauf",
    build: "bauen herstellen produzieren fertigen erzeugen errichten produktion",
    deliver: "liefern lieferung versand versenden verschicken",
    run: "leiten leiter leitung führen verantworten betreiben",
    teach: "unterrichten unterricht lehrer lehrkraft dozent",
    win: "gewinnen gewann gewonnen",
    work: "arbeiten tätig erfahrung",
    book: "buchen buchung anmelden anmeldung reservieren reservierung",
    cancel: "kündigen kündbar kündigung stornieren stornierung",
    contact: "kontakt",
    email: "e_mail mail",
    phone: "anrufen rufen telefon telefonisch",
    salesTax: "mehrwertsteuer mwst umsatzsteuer zuzüglich_mehrwertsteuer zzgl_mwst",
    certify: "zertifiziert zertifikat zertifizierung",
    guarantee: "garantie garantieren gewährleistung",
    survey: "befragung umfrage befragte",
    recommend: "empfehlen weiterempfehlen",
    revenue: "umsatz",
    shop: "laden filiale geschäft",
    seat: "platz plätze",
    entry: "eintritt teilnahme teilnehmen teilnehmer teilnehmende teilgenommen",
    setup: "montage montieren installieren installation einbauen",
    extra: "zusätzlich aufpreis extra zuschlag",
    rent: "mieten vermieten verleihen verleih",
    weigh: "wiegen gewicht",
    unlimited: "unbegrenzt unlimitiert",
    forever: "lebenslang unbefristet",
    "medal.gold": "gold goldmedaille",
    "medal.silver": "silber silbermedaille",
    "medal.bronze": "bronze bronzemedaille",
    "season.spring": "frühling frühjahr",
    "season.summer": "sommer",
    "season.autumn": "herbst",
    "season.winter": "winter",
    second: "zweite",
    third: "dritte",
    fourth: "vierte",
    fifth: "fünfte",
  },
  numbers: `null=0 eins=1 zwei=2 drei=3 vier=4 fünf=5 sechs=6 sieben=7 acht=8 neun=9 zehn=10 elf=11 zwölf=12 sechzehn=16
    siebzehn=17 zwanzig=20 dreißig=30 vierzig=40 fünfzig=50 sechzig=60 siebzig=70 achtzig=80 neunzig=90 anderthalb=1.5
    eineinhalb=1.5 zweieinhalb=2.5`,
  scales: "dutzend=12 hundert=100 tausend=1e3 million=1e6 millionen=1e6 mio=1e6 milliarde=1e9 milliarden=1e9 mrd=1e9",
  vagueScales: "dutzende=12 hunderte=100 tausende=1e3",
  fractions: "hälfte=2 halbe=2 halben=2 halbiert=2 drittel=3 viertel=4 fünftel=5",
  multiples: "doppelt=2 verdoppelt=2 zweimal=2 dreimal=3 verdreifacht=3",
  relativeYears: `letztes_jahr=-1 letzten_jahr=-1 vergangenen_jahr=-1 vergangenes_jahr=-1 dieses_jahr=0 diesem_jahr=0
    nächstes_jahr=1 nächsten_jahr=1 kommenden_jahr=1`,
  units: {
    "€": "euro",
    $: "dollar",
    chf: "franken",
    "%": "prozent prozentpunkte",
    x: "mal",
    sec: "sekunde sekunden",
    min: `minute minuten ${endingsOf("minütig")}`,
    h: `stunde stunden std ${endingsOf("stündig")}`,
    day: `tag tage tagen werktage werktagen ${endingsOf("tägig")}`,
    week: `woche wochen ${endingsOf("wöchig")}`,
    month: `monat monate monaten ${endingsOf("monatig")}`,
    year: `jahr jahre jahren ${endingsOf("jährig")}`,
    decade: "jahrzehnt jahrzehnte jahrzehnten",
    m: "meter metern",
    m2: "quadratmeter quadratmetern qm",
    quarter: "quartal",
    "°": "grad",
    km: "kilometer kilometern",
    g: "gramm",
    kg: "kilo kilogramm",
    t: "tonne tonnen",
    l: "liter litern",
    hl: "hektoliter hektolitern",
    kwh: "kilowattstunde kilowattstunden",
  },
  rates: {
    h: "stündlich",
    day: "täglich",
    week: "wöchentlich",
    month: "monatlich monatliche monatlichen",
    year: "jährlich jährliche jährlichen",
  },
  months: `Januar/Jänner/Jan Februar/Feb März April/Apr Mai Juni Juli August/Aug September/Sept/Sep Oktober/Okt
    November/Nov Dezember/Dez`,
  weekdays: `montag/montags/mo dienstag/dienstags/di mittwoch/mittwochs/mi donnerstag/donnerstags/do freitag/freitags/fr
    samstag/samstags/sonnabend/sa sonntag/sonntags`,
  weekParts: "werktags=01234 wochentags=01234 wochenende=56 wochenenden=56",
  patterns: {
    clock: String.raw`\d\d?(?:[.:][0-5]\d)?(?: Uhr\b|(?=(?: ?[-–] ?| bis )\d\d?(?:[.:]\d\d)? Uhr\b))`,
    clockInWords: / Uhr/,
    numericDate: String.raw`\d\d?\.\d\d?\.(?:\d{4}|(?![\d]))`,
    quarter: "(?:(erste)|(zweite)|(dritte)|(vierte))[ns]? Quartal",
  },
  weighty: [
    {
      what: "an award",
      pattern: /\b(?:preisgekrönt\p{L}*|prämiert\p{L}*|testsieger\p{L}*|\p{L}*medaille|\p{L}*preis ausgezeichnet)/giu,
      evidenceHas: "preisgekrönt prämiert ausgezeichnet auszeichnung testsieger medaille gewonnen gold silber bronze",
    },
    { what: "a rank", pattern: /\b(?:\p{L}*marktführer\p{L}*|marktführend\p{L}*|Nummer (?:1|eins))(?!\p{L})/giu },
    { what: "a certification", pattern: /\b(?:zertifiziert|akkreditiert)\p{L}*/giu, about: "part of noun" },
    { what: "a guarantee", pattern: /\bGeld-zurück-Garantie|\bgarantieren\b/giu, evidenceHas: "garantie" },
  ],
};
