"""The words and signs that people use in sheets, in lower case."""

import re


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split(","))


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(words, re.IGNORECASE)


DASHES = _set("-,--,---,\N{EN DASH},\N{EM DASH},\N{MINUS SIGN}")

SURELY_ANY = _set(
    "any,any value,anything,(any),<any>,[any],(all),<all>,[all],don't care,dont care,do not care,"
    "don\N{RIGHT SINGLE QUOTATION MARK}t care,whatever,irrelevant,beliebig,egal,peu importe"
)
ANY = SURELY_ANY | _set("all,all values,every,either,both,alle,tous,toutes,todos,cualquiera,tutti")
NONE = DASHES | _set(
    "none,(none),no,without,absent,not fitted,n/a,na,nil,false,kein,keine,keiner,ohne,nein,"
    "sans,aucun"
)

TICKS = _set("✓,✔,✔️,☑,✅,√")
CROSSES = _set("x,\N{MULTIPLICATION SIGN}")
"""They mean yes, unless ticks stand beside them, or another yes and nothing else for no."""
YES_SIGNS = TICKS | CROSSES | _set("●,•,■,◆")
YES = YES_SIGNS | _set("yes,y,true,1,ok,ja,j,wahr,oui,vrai,sí,si,allowed,valid")
NO = DASHES | _set(
    "no,n,false,0,nok,nein,falsch,non,faux,n/a,✗,✘,❌,☐,forbidden,not allowed,invalid"
)
FITMENTS = _set("s,o,○,std,opt,standard,optional,option")
"""In a matrix that is marked as one, these say yes too."""

SHORT_UNITS = _set("m,g,t,l,s,h,a,v,w,n,k,in")
"""These could as well be values."""
UNITS = SHORT_UNITS | _set(
    'mm,cm,km,µm,inch,inches,ft,",mg,kg,lb,lbs,oz,ml,kw,mw,hp,ps,wh,kwh,ah,mah,ma,kv,hz,khz,mhz,ghz,'
    "nm,kn,bar,psi,pa,kpa,mpa,rpm,1/min,km/h,mph,m/s,l/min,m³/h,m²,m³,mm²,°,°c,°f,deg,%,db,min,ms,"
    "mb,gb,tb,pcs,days,weeks,eur,usd,gbp,chf,€,$,£"
)

ALLOWED_HEADER = _pattern(
    r"(is )?(allowed|valid|permitted|compatible|feasible|possible|buildable|ok|available|offered"
    r"|y/n|yes/no|erlaubt|zulässig)\??"
)
FORBIDDEN_HEADER = _pattern(
    r"(is )?(forbidden|excluded|prohibited|invalid|incompatible|verboten)\??"
)
PRICE_HEADER = _pattern(
    r"((list|net|gross|unit|base|extra) )?(prices?|costs?|surcharge|(auf)?preis|prix|precio|prezzo)"
    r"(,? (in )?[(\[]?(\w{3}|\W)[)\]]?)?"
)
DESCRIPTION_HEADER = _pattern(r"descriptions?|desc\.?|beschreibung|bezeichnung")
REMARK_HEADER = _pattern(
    r"remarks?|comments?|notes?|annotations?|reasons?|explanation|why|info|bemerkung(en)?|kommentar"
)
ROW_NUMBER_HEADER = _pattern(
    r"#|№|n°|(row|rule|line|item|s\.?|sr\.?|lfd\.?)? ?(no|nr|num|number|id|#)\.?"
    r"|row|rule|line|pos\.?|index"
)
DATA_HEADER = _pattern(r"(weight|mass|gewicht|stock|lead time|margin)( [(\[].*)?")
LOG_HEADER = _pattern(
    r"date|datum|changes?|changed by|author|editor|by|who|what|rev\.?|revision|version|änderung"
)

NOTES_SHEET = _pattern(
    r"(?<![a-z])(notes?|read ?me|info|about|cover|legend|instructions|help|contents|revisions?"
    r"|change[ _-]?log|changes|history|hinweise|änderungen)(?![a-z])"
)
SURELY_NOTES_SHEET = _pattern(r"[\W\d_]*(read ?me|change[ _-]?log)[\W_]*")
IGNORED_SHEET = _pattern(r"\(ignored?\)\s*$")
PRICES_SHEET = _pattern(r"(prices|price[ _-]?list|surcharges)\s*$")
SOUNDS_FORBIDDEN = _pattern(
    r"forbid|exclu[ds]|prohibit|disallow|incompatib|not[ _-]allowed|invalid"
)

SPREADSHEET_ERROR = _pattern(r"#(n/a|ref!|value!|div/0!|name\?|num!|null!|nv|wert!|bezug!)|#{4,}")


def truths(cells: set[str], yes: frozenset[str] = YES) -> dict[str, bool] | None:
    """Return whether each cell says yes, if all say yes or no. An empty one says no."""
    keys = {cell: cell.casefold() for cell in cells}
    said = set(keys.values())
    if not all(not key or key in yes or key in NO for key in said):
        return None
    if said & TICKS or (said <= yes and said - CROSSES):
        yes -= CROSSES
    return {cell: key in yes for cell, key in keys.items()}
