# The words by which the reader knows a column or a label. Patterns match what plain_words() gives.
# They are in English, French, German, Spanish, Portuguese, Italian, Dutch, the Nordic languages,
# Polish and Czech.

any_word <- function(...) {
  paste0("\\b", any_of(...), "\\b")
}

whole_label <- function(...) {
  paste0("^", any_of(...), "$")
}

# The symbols of life tables, whose case matters, and then the joints of compound names.
symbol_spelling <- rewrite_rules(
  "\\\\[0-9]+,?|[\u00b9\u00b2\u00b3\u2070-\u2079]|\\[(?:[Nn]ote )?[0-9]{1,2}\\]", " ",
  "^m([1-9])p?x$", "conditional order \\1",
  "^(?:[wqlbLE]|Sb)[0-9]p?x$", "tx",
  "^B([1-9]p?)$", "order \\1",
  "\\[[A-Z]+(?:\\.[A-Z0-9]+)+\\]$", "",
  "^(10{3,5}) ?([mq]x)$", "\\2 per \\1",
  "(?i)(?:mortality|death) rates?\\W+(?=qx)", "",
  "(?<![A-Za-z])(?:[n15]?_?L[ _]?(?:x|\\( ?[xX][^)]*\\))|[nN][lL][xX])(?![A-Za-z])", " biglx ",
  "(?i)(?<![a-z])[n15]?_?([mqaldpste])(?:_?x| ?\\( ?x[^)]*\\))(?![a-z])", " \\1x ",
  "\\b(10{0,2})[\\h,.']000\\b", "\\1000",
  "['\u2019]000s?\\b|\\(000'?s?\\)|^000$|\\b000s\\b", " thousands ",
  "\u2030", " per 1000 ",
  "%", " percent ",
  "(?<=\\w) ?[*\u00d7] ?(?=\\w)", " x ",
  "(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])", " ",
  "(?<=[0-9])[_.](?=[0-9]{1,3}(?![0-9]))", "-",
  "(?<=[0-9]{2})_$", "+"
)

plain_words <- function(text) {
  text <- fold_text(rewrite(substr(text, 1L, 500L), symbol_spelling))
  text <- gsub(
    "(?<![0-9 ]) ?-| -(?! ?[0-9])|[^\\p{L}0-9+<>=/-]|(?<![0-9])/", " ", text, perl = TRUE
  )
  trimws(gsub(" +", " ", text))
}

age_words <- any_of(
  "aged?s?", "alter(?:s[a-z]+)?", "edad(?:es)?", "idades?", "eta", "leeftijd[a-z]*",
  "alder[a-z]*", "aldur", "ika", "wiek", "vek", "agegr(?:ou)?p", "agecat", "ardy", "etaria"
)

year_words <- any_of(
  "years?", "yr", "time", "period[eo]?n?", "date", "annees?", "jahre?", "zeit", "stichtag", "anos?",
  "anno", "jaar", "ar", "tid", "vuosi", "rok", "datum", "fecha"
)

# What a column holds, by its name. The first pattern that matches counts.
column_roles <- c(
  index = whole_label(
    "x 1", "v 1", "1", "unnamed 0", "index", "row(?: ?names?)?", "sort order", "no", "nr"
  ),
  width = whole_label(
    "width", "n", "nx", "span", "interval",
    "age ?(?:grp |group )?(?:span|int|interval|width)(?: n)?"
  ),
  age_end = whole_label(
    "(?:age|agegrp|age grp|age group) ?(?:end|to|max|upper)", "(?:end|ending|max|upper) age"
  ),
  cohort = any_word(
    "[ck]ohorte?(?! [0-9]| fertility)", "(?:year of birth|birth year)", "annee de naissance",
    "geburtsjahr[a-z]*"
  ),
  unit = whole_label(
    "units?(?: of measure| measure| mult| multiplier)?", "uom", "scalar factor", "power code",
    "unite", "einheit"
  ),
  spare = paste0(any_word(
    "(?:foot)?notes?", "flags?", "comments?", "remarks?", "source", "symbol", "decimals",
    "precision", "freq(?:uency)?", "dataflow", "structure", "last update", "revision", "author",
    "variant", "var id", "reliability", "(?:loc|record|location|estimate|survey|indicator) type",
    "estimate method", "parent", "sdmx", "vector", "coordinate", "terminated", "dguid", "sdrid",
    "(?:obs|conf|observation) status", "is (?:total|preferred)", "vitality", "split",
    "(?:time|age) mid", "mid ?(?:period|point)", "unit code", "power code code", "statistik",
    "merkmal", "collection", "by variable", "characteristic (?:id|order|category)", "age ?def",
    "open interval", "(?:age|sex|time|data|uom|scalar|indicator|category|region) (?:id|order)",
    "year 2"
  ), "|^(?:type|status|category)$"),
  age = paste0(
    "^(?:x|group|y)$|^(?:(?:single|exact|mother s|mothers?|maternal|five year|5 year|classe d|",
    "groupes? d|tranche d|grupos?(?: quinquenal(?:es)?)? de|classe di|faixa|",
    "start(?:ing)?|completed|grupa|years? of) )*", age_words,
    "\\b(?<!fieke|ische)(?! specific| 0| under|.*[0-9]{2})"
  ),
  year = paste0(
    "^(?:(?:calendar|survey|census|ref|reference|select) )?", year_words,
    "(?: (?:s|1|id|period|labels?|code|as of.*|of (?:occurrence|registration)|ending.*))?$"
  ),
  sex = paste0("^", any_of(
    "sex[eo]?s?", "gender", "geschlecht", "sesso", "geslacht", "kon", "kjonn", "kyn", "sukupuoli",
    "plec", "pohlavi", "sexistat"
  ), "(?: (?:1|name|labels?|codes?))?$"),
  order = whole_label(
    "(?:(?:live )?birth )?order(?: of birth)?", "ord brth", "rang(?: de naissance)?",
    "orden(?: de(?:l)? nacimiento)?", "geburtenfolge", "ordine(?: di nascita)?"
  ),
  indicator = any_word(
    "indicators?", "indic(?: de| [a-z]+)?", "series name", "measure", "variable", "element",
    "characteristics", "funciones", "indicateur", "indicador", "statistic", "contents?"
  ),
  country = whole_label("country(?: area)?(?: name)?", ".*country or area"),
  code = any_word("id", "codes?", "codice", "codigo", "fips", "iso", "geo", "locid", "draw", "prob")
)

# What a label says that its numbers measure. A match is cut out before the next is tried.
measure_words <- c(
  other = any_word(
    "margin of error.*", "standard (?:error|deviation).*", "(?:lower|upper) (?:bound|limit|ci)",
    "ci ?(?:low|high)", "confidence", "denominator", "crude [a-z]+ rates?", "cbr", "gfr",
    "general fertility(?: rates?)?", "(?:total )?wanted(?: total)? fertility(?: rates?)?",
    "(?:total fertility rate|tfr) 15-44", "(?:cumulat[a-z]+) (?:[a-z]+ )?fertility(?: rates?)?",
    "c[pc]fr", "ratios?", "median[ae]?", "(?:mean|average) age", "age moyen", "edad media",
    "reproduction rates?", "growth(?: rates?)?", "change", "density", "migra[a-z]+", "net mig",
    "srb", "parity", "probsurv", "totpylived", "probability of surviv[a-z]+",
    "defunciones teoricas", "(?:.* )?[dpst]x(?: .*)?", "maternity",
    "childless", "(?:5|x) (?:x )?(?:asfr|n?fx)", "(?:asfr|n?fx) x [0-9]+"
  ),
  share = any_word(
    "percentage (?:of )?(?:age specific fertility|(?:total |female |male )?population)",
    "percent[a-z]*", "per cent", "pct", "pc", "pasfr", "shares?", "proportions?", "distribution",
    "pourcentage", "prozent", "anteil", "porcentaje", "percentuale"
  ),
  tfr = any_word(
    "total (?:period )?fertility(?: rates?)?", "tfr", "totferrt", "icf", "isf", "tft",
    "indicateur conjoncturel(?: de fecondite)?", "zusammengefasste geburtenziffer"
  ),
  ex = any_word(
    "ex", "life ?exp[a-z]*", "expectation of life", "esperan[cz][ae] de vi[a-z]+",
    "lebenserwartung", "speranza di vita"
  ),
  conditional = any_word("conditional(?: age specific)?(?: fertility)?(?: rates?)?"),
  ax = any_word("ax", "average (?:number of )?years lived", "promedio de anos vividos.*"),
  qx = any_word(
    "qx", "probabilit(?:y|ies) of (?:dying|death)", "(?:death|mortality) probabilit(?:y|ies)",
    "probdeath", "sterbe(?:ns)?wahrscheinlichkeit(?:en)?", "quotients?(?: de mortalite)?",
    "riesgo de muerte", "probabili[a-z]+ d[ei] (?:morte|muerte|morir|deces)", "sterftekans(?:en)?",
    "dodsrisk(?:er)?", "dodssannsynlighet"
  ),
  Lx = any_word(
    "biglx", "pylived", "(?:person|life) years lived", "poblacion estacionaria", "anni vissuti"
  ),
  lx = any_word(
    "lx", "survivors", "number (?:surviving|alive|of lives)", "uberlebende", "survi(?:e|vants)",
    "supervivientes", "sobreviventes", "sopravviventi", "kvarlevande"
  ),
  mx = any_word(
    "mx", "asdr", "asmr", "(?:central )?(?:death|mortality) ?rates?", "taux de mortalite",
    "sterbe(?:rate|ziffer)n?", "ta[sx]as? de mortalidade?", "tass[oi] di mortalita", "dodstal"
  ),
  asfr = any_word(
    "asfrs?", "n?fx", "(?:fertility|birth) ?rates?", "age specific fertility",
    "(?:taux de |ta[sx]as? (?:especificas? )?de |tass[oi] (?:specific[oi] )?di )fecond[a-z]+",
    "ta[sx]as? (?:especificas? )?de fecund[a-z]+", "(?:geburten|fertilitats)(?:ziffer|rate)n?",
    "vruchtbaarheidscijfers?", "fruktsamhet[a-z]*", "fruktbarhet[a-z]*", "fertilitetskvotient[a-z]*"
  ),
  rate = any_word("rates?", "taux", "ta[sx]as?", "tass[oi]"),
  births = any_word(
    "(?<!all )(?:live )?births", "naissances", "(?:lebend)?geborene", "geburten", "nacimientos",
    "nati", "nascimentos", "geboorten", "fodda"
  ),
  deaths = any_word(
    "deaths", "^death", "deces", "gestorbene", "sterbefalle", "defunciones", "obitos", "decessi",
    "morti", "overledenen", "doda"
  ),
  exposure = any_word("exposures?", "expos", "person years"),
  population = any_word(
    "[fmt]?pop(?:ulations?|estimate|n)?", "bevolkerung[a-z]*", "einwohner", "poblacion",
    "populacao", "popolazione", "residenti", "bevolking", "folkmangd", "befolkning[a-z]*",
    "folketal", "vaesto", "ludnosc", "inhabitants", "habitantes"
  ),
  value = any_word("(?:obs |observation )?val(?:ues?|eur|ore?)?", "wert", "waarde", "varde"),
  count = any_word(
    "numbers?", "^nr$", "counts?", "nombre", "anzahl", "numero", "aantal", "antal", "effectifs?"
  )
)

unit_words <- c(
  per = paste0(
    "\\b(?:per|pour|je|pro|por(?: cada)?|par|na) (?:10{2,5}|thousand|mil(?:le)?|tausend)\\b",
    "(?: (?:population|inhabitants|persons|women|females|femmes|frauen|mujeres|donne|",
    "live births))?",
    "|\\b(?:per woman|par femme|je frau|por mujer|per donna)\\b"
  ),
  thousands = any_word(
    "thousands?", "ths", "(?:in|x|en) 1000", "1000 (?:persons|personen|s)", "1000s", "1000$",
    "milliers?", "miles", "tausend", "tsd", "migliaia", "milhares", "duizend(?:en|tallen)?",
    "tusen(?:tal)?"
  ),
  millions = any_word("millions?", "millionen", "millones", "milioni", "mio")
)

sex_words <- c(
  both = any_word(
    "both(?: sexes| genders)?(?: combined)?", "(?:all|total) (?:sexes|genders?)",
    "ambos(?: sexos)?", "(?:les )?deux sexes", "beide geschlechter",
    "(?:totaal )?mannen en vrouwen", "bada konen", "begge kjonn", "^(?:hm|mf)$",
    "(?:males?|men) and (?:females?|women)"
  ),
  female = any_word(
    "females?", "wom[ae]n", "girls", "femmes?", "feminin[eo]?", "weiblich", "frauen",
    "mujer(?:es)?", "femenino", "mulher(?:es)?", "femmin[ae]", "donne", "vrouw(?:en)?",
    "kvinn(?:or|er|a)", "kvinder", "konur", "naiset", "kobiety", "zeny"
  ),
  male = any_word(
    "males?", "men", "boys", "hommes?", "masculin[eo]?", "mannlich", "manner", "hombres?",
    "varones", "home[mn]s?", "maschio?", "uomini", "mannen", "^man$", "menn", "m\u00e6nd", "karlar",
    "miehet", "mezczyzni", "muzi"
  )
)

total_words <- any_word(
  "all ages", "all(?: births| orders| persons)?", "(?:sub)?tota+l[eit]?s?", "sum", "ensemble",
  "tous(?: ages)?", "insgesamt", "gesamt", "zusammen", "todas las edades", "tod[oa]s", "i alt",
  "alls", "yhteensa", "ogolem", "razem", "celkem", "samtliga", "persons", "people", "tl"
)

unknown_words <- any_word(
  "unk(?:nown)?", "not (?:stated|specified|reported|known)", "unspecified", "inconnue?",
  "unbekannt", "ohne angabe", "no consta", "desconocid[oa]", "ignorad[oa]", "non indicat[oa]",
  "onbekend", "okand", "uppgift saknas", "uoppgitt", "ns"
)

# Words that tell no series from another.
filler_words <- any_word(
  age_words, year_words, "specific", "groups?", "of", "the", "by", "in", "at", "and", "for", "de",
  "d", "x", "y", "s", "mothers?", "old", "sex", "estimated", "resident", "interpolated"
)

# The parts of a title that name its source, and say nothing of the values.
source_names <- paste0("(?i)", any_of(
  "last modified.*", "population (?:division|prospects).*", "\\bPOP/\\S+",
  "population (?:and housing )?(?=census|survey|commission|council|reference)",
  "(?:census|ministry|institute|department) (?:of|for) (?:\\w+ and )?population"
))

is_note <- function(text) {
  grepl(paste0(
    "^\\W*(?:sources?|notes?|footnotes?|quelle|fuente|fonte|bron|stand|last (?:update|modified)d?|",
    "updated|extracted|exported|generated|created|downloaded|printed|released?|copyright)\\b",
    "|^\u00a9"
  ), tolower(text), perl = TRUE)
}

series_row_words <- whole_label(
  "series (?:type|start|end|id)", "data type", "frequency", "collection month", "no\\. obs"
)

aside_sheet_words <- any_word(
  "(?:foot)?notes?", "metadata", "contents?", "instructions", "read ?me", "cover", "summary",
  "structure", "terms", "notation", "methodology", "index", "flags", "info(?:rmation)?", "about"
)
