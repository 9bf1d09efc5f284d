"""What a column's name says, in the languages and abbreviations of loggers and networks."""

import re
import unicodedata
from typing import Literal

from sunhouse.flows.readers.text.stamps import Role
from sunhouse.settings.sources import Kind

Meaning = Literal["ghi", "dni", "dhi", "lwd", "direct", "radiation", "reading", "other"]
"""`direct` may be on either plane; `radiation` names no component; `reading` names no quantity."""

_ROLES: dict[Role, str] = {
    "doy": r"doy|day ?of ?(the )?year|j ?day|jul|julian( ?day)?|yday|dia juliano",
    "year": r"(iyr|year|yr|yyyy|yy|jahr|ano|annee|anno|jaar)( 4| r ?tm)?",
    "month": r"month|mon|mo|mm|monat|mes|mois|mese|maand",
    "day": r"day|dy|dd|day of month|tag|dia|jour|giorno|dag",
    "hhmm": r"hhmm|hour ?minute( r ?tm)?|hr ?mn|hr ?min",
    "hour": r"(hour|hr|hh|stunde|uur)( 24| ending| end| beginning)?",
    "minute": r"minutes?|min|mi|mn|minuto",
    "second": r"seconds?|sec|ss",
    "clock": r"time( of day)?|clock|zeit|uhrzeit|hora|heure|ora|tijd|tid|hh mm( ss)?|",
}
_CLOCKS = r"\b(utc|gmt|ut|z|lst|local|standard|medicao|[ecmph]st|akst|cet|mez)\b"
_TIME = r"time|date|stamp|period|datum|fecha|\bdata\b|yyyy|aaaa|zeit|epoch|\butc\b|日時|时间"
_STATION = (
    r"(stations?|stn|site|estacao|estacion|(num )?poste|stid)( ?(id|name|no|code))?"
    r"|.*station number"
)
_JOULES_PER_CM2 = r"[GDL]S_10|(FG|FD|ATMO)_LBERG|GLO|DIR|DIF"
"""DWD's and Meteo-France's names, whose files give no unit."""

# Statistics of a reading, other planes and bands, and other quantities.
_OTHER = (
    r"\b(flags?|flg|qc|qa|qf|qn|qb|unc|err|std|stdev|sd|sigma|var|max|min|mx|hi|high|low"
    r"|peak|tmx|tmn|count|pct|out|up|upw\w*|uw|swu|swup|lwu|net\w*|rn|rnet|nr|par|ppfd|uv\w*|lux"
    r"|toa|etrn?|pot|poa\w*|gti|gii|gpoa|array|rear|back|i(?! ?[a-z])|bhi|ebh|csky|cs|clr\w*"
    r"|ac|dc|pv|mv|raw|cum\w*|acc\w*|wind|ws|wd|index|ratio|fraction|no corr|sun ?shine|hours"
    r"|north|south|east|west|vertical|tracking|cell|module|panel|forecast|source|status)\b"
    r"|differen|qualit|uncertain|deviation|maxim|minim|zenith|azimut|angle|elevation|temp"
    r"|tilt|inclin|geneigt|(?<!horizontal )plane of|in ?plane|reflect|reflej|reflex|albedo|upward"
    r"|outgoing|clear|extraterr|top of|potential|illumin|lumin|photo|quantum|duration|dauer|duur"
    r"|direction|direcao|direccion|power|yield|volt|current|(direct|beam) hori|bilanz|neta"
    r"|global normal|\b(gni|rso|rain\w*|rh|co 2|record)\b|precip|humid|pressure"
    r"|evapo|sensible|latent"
)
_RADIATION = (
    r"irrad|radia[tcz]|\brad\b|strahlung|straling|stralning|rayonnement|insolation|solar|\bslr"
    r"|\birr\b|exposure|日射|辐射|辐照|일사"
)
_MEANINGS: dict[Meaning, str] = {
    "lwd": r"\b(lwd|lwdn|lwin|rlds|strd|dlr|ldown|ir h|ls 10|atmo lberg|dw ir)\b|gegenstrahlung"
    r"|(?=.*(\blw\b|long ?wave|infrared|thermal))(?=.*\b(in|incoming|down\w*|dwn|dn|dw)\b)",
    "other": r"\blw|long ?wave|infrared|thermal|terrestrial|\bir\b",
    "dni": r"\b(dni|bni|gb n)\b|(direct|beam|dir) ?norm|pyrheliom",
    "dhi": r"\b(dhi|dif|diff|dfhi|gd h|ds 10|fd lberg|ods 000 \w \d)\b|diff?us",
    "direct": r"\b(dir|beam)\b|dire[ck]?t",
    "ghi": r"\b(ghi|glo|glob|swd|swdn|swin|swdown|swgdn|rsds|ssrd|sis|srad|solrad|rs|rg|g h|gs 10"
    r"|fg lberg|gre 000 \w \d|kdown|dswrf|sw (in|down|dwn|dn)|sol rad|slr|pyr|pyra|psp)\b|global"
    r"|short ?wave|pyrano|piran|solar ?(rad|irr)|radia[tcz]\w* solar|horizontal irr"
    r"|全天日射|总辐射",
    "radiation": _RADIATION,
    "reading": r"^(measured|observed|obs|ground|modell?ed|model|satellite|sat|estimated?|value)\b",
}
_PROVIDERS: dict[Kind, str] = {
    "satellite": "nsrdb|suny|cams|sarah|solcast|solargis|solar ?anywhere|pvgis|ceres|helioclim",
    "model": "era 5|merra|metstat|open meteo|wrf",
}
_KINDS: dict[Kind, str] = {
    "ground": r"meas|measured|observed|obs|ground|pyranometer",
    "satellite": r"sat|satellite|modell?ed|model|estimated?|all ?sky",
    "model": r"reanalysis",
}


def words_of(text: str) -> str:
    """`SlrFD_W_Avg` as `slr fd w avg`, without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", plain)
    words = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFC", parted).casefold())
    return " ".join(words)


def role_in(name: str) -> Role | None:
    """The part of a stamp that a column's name suggests."""
    words = words_of(re.sub(r"(?<=\S)\s*[(\[].*[)\]]$", "", name))
    bare = " ".join(re.sub(_CLOCKS, "", words).split())
    return next((r for r, names in _ROLES.items() if words and re.fullmatch(names, bare)), None)


def is_about_time(name: str) -> bool:
    words = words_of(name)
    is_time = role_in(name) or re.search(_TIME, words)
    return bool(is_time) and len(words.split()) < 9 and not re.search("zone|offset", words)


def is_station(words: str) -> bool:
    return bool(re.fullmatch(_STATION, words))


def customary_units(name: str) -> list[str]:
    """The unit that goes with a name where it is usual, to be preferred if the values fit it."""
    if re.fullmatch(_JOULES_PER_CM2, name):
        return ["J/cm2"]
    return ["W/m2"] * bool(re.search(r"\b(ghi|dni|dhi|sw in|lw in)\b", words_of(name)))


def meaning_of(text: str) -> Meaning | None:
    """None if the name says nothing."""
    words = re.sub(r"\b\d+ min\b|\bmin 1\b|nasa power", "", words_of(text.replace("/min", "")))
    meaning = next((m for m, names in _MEANINGS.items() if re.search(names, words)), None)
    return "other" if re.search(_OTHER, words) else meaning


def origin_of(name: str, file_name: str, remarks: str) -> tuple[str, Kind]:
    """A product and a kind: from the column's name, else the file's, else a provider's mention."""
    for text in (name, file_name, remarks):
        words = words_of(text)
        for kind, providers in _PROVIDERS.items():
            if found := re.search(rf"\b({providers})\b", words):
                return found[1].replace(" ", ""), kind
        for kind, names in _KINDS.items():
            if text is not remarks and re.search(rf"\b({names})\b", words):
                return "measured" if kind == "ground" else kind, kind
    return "measured", "ground"
