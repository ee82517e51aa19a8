"""What a heading says about its column, in English, Spanish, French or German."""

import itertools
import re

from scriplab.files.headings import key_of

_BALANCE = re.compile(r"balances?|bal|saldo|solde|guthaben|kontostand")
_BALANCE_WORD = re.compile(r"balance|(?<![a-z])bal(?![a-z])", re.IGNORECASE)
_HOLDER = "(account|user|member|wallet)"
_ACCOUNTS = re.compile(
    f"accounts|(n|no|num|number)(of)?{_HOLDER}s|countof{_HOLDER}s?|{_HOLDER}s?count"
)
_SOME_COUNT = re.compile(f"counts?|freq(uency)?|anzahl|n|{_HOLDER}s")
_PART_OF_A_NAME = re.compile(
    "(first|last|middle|given|family|sur|vor|nach)name|pr[eé]nom|apellidos?"
)
_DETAIL_OF_A_MEMBER = re.compile(
    "e?mail(address)?|phone|tel[eé]fono|t[eé]l[eé]phone|telefon|joined|datejoined|membersince"
)

_OWNER = "account|acct|user|member|wallet|lab|team|project|group|org|tenant"
_PARTY = (
    f"(?:cuenta(?:de)?|compte|{_OWNER})?(?:{{}})"
    f"((?:s?(?:{_OWNER}|address|id|name|konto|number|no|full|e?mail))*)"
)
# By itself, "Charged" or "Credit" may head amounts.
_BOOKED = f"(?:{{0}})(?:to|(?={_OWNER}))|(?:{_OWNER})(?:{{1}})"
_PAYS = (
    "from|payer|payor|paidby|sentby|sender|source|buyer|origen|de|desde|pagadora?|remitente|"
    "emisora?|compradora?|payeur|depuis|donneur|[eé]metteur|exp[eé]diteur|acheteur|von|zahlender|"
    "zahler(?:in)?|absender(?:in)?|k(?:ä|ae)ufer(?:in)?|auftraggeber(?:in)?|"
    "origem|jatorria|van|から|debitedfrom|"
    + _BOOKED.format("charged?|billed|debit(?:ed)?|paying", "charged|billed|debited")
)
_IS_PAID = (
    "to|txto|payee|paidto|sentto|recipient|receiver|target|destination|seller|destino|a$|para|"
    "receptora?|destinatari[oa]|beneficiari[oa]|vendedora?|à|vers|receveur|b[eé]n[eé]ficiaire|"
    "destinataire|vendeur|an$|(?:zahlungs)?empf(?:ä|ae)nger(?:in)?|verk(?:ä|ae)ufer(?:in)?|"
    "dest[ií]|helmuga(?:erabilera)?|naar|へ|"
    + _BOOKED.format("credit(?:ed)?|earning|receiving", "credited")
)
_PARTIES = {"payer": _PARTY.format(_PAYS), "payee": _PARTY.format(_IS_PAID)}
_DIRECTION = re.compile("(from|to|de|desde|a|à|para|vers|von|an|van|naar)(whom?|member|user|name)?")
# Words that make a heading longer, and leave its meaning as it is.
_PADDED = "(?:{0})*(?:{{}})(?:{0})*".format(
    "transaction|transfer(?:red)?|txn?|payment|exchanged?|trade|sit|service|paid|sent|spent|worked|"
    "of|the|in|number|no|utc|local|de|del|du|la|transacci[oó]n|pago|paiement"
)
# For each role, the plainest words come first. The others count only if none of those is there.
_ROLES = {
    "payer": (
        _PARTIES["payer"],
        "(parents?|famil(y|ia|le|ie)|requester|customer|client|consumer|padres|eltern|kunde)"
        "(s?name)?",
    ),
    "payee": (
        _PARTIES["payee"],
        "((baby)?sitter(in)?|provider|worker|canguro|niñera|prestataire|anbieter(in)?)(s?name)?",
    ),
    "amount": (
        "amount|quantity|tokenvalue|tokenstransferred|betrag|montant|cantidade?|importe|monto|"
        "quantit[eé]|menge|quantitat|quantidade|kantitatea|数量",
        "value|worth|valor|valeur|wert",
        "hours|hrs|credits|points|tokens|scrip|horas|cr[eé]dit[eo]?s|puntos|heures|stunden|punkte|"
        "(gpu|cpu|core|node|compute)(hours|hrs)",
        "price|duration|precio|duraci[oó]n|prix|dur[eé]e|preis|dauer|aantal",
        _PADDED.format("(token)?(amount|quantity|value|hours|credits|importe|montant)(inhours)?"),
    ),
    "date": (
        "unixtimestamp",
        "(transaction|transfer|payment)?(date|datetime)(utc)?|fecha(yhora)?|datum|"
        "buchungs(datum|tag)|日付",
        "(block|utc)?timestamp|created(at|on)?|zeitpunkt|zeitstempel|horodatage|"
        "(charged|billed|booked|posted)(at|on)",
        _PADDED.format("(created)?(date((and)?time|created)?|timestamp|fecha)|created(at|on)"),
        "time|day|when|d[ií]a|jour|tag|zeit|data",
    ),
    "giver": (
        "(help)?(given|provided|done)by|helpedby|(help)?giver|helper|who(helped|gave(the)?(help|it)?)",
    ),
    "taker": (
        "(help)?receivedby|receiver|recipient|(person|member|whowas)?helped|helpgivento|"
        "who(received|got)(the)?(help|it)?",
    ),
    "minutes": ("mins?|minutes|minutos|minuten",),
    "note": (
        "(note|comment|remark|memo|nota|comentario|commentaire)s?|description|notiz|bemerkung",
    ),
    "state": (_PADDED.format("state|status|estado|estat|[eé]tat|statut|zustand"),),
    "token": (
        "token(contract)?address(hash)?|contractaddress",
        "tokensymbol|token|currency(code)?|moneda|devise|w(ä|ae)hrung",
        "tokenname",
    ),
    "token_decimals": ("tokendecimals?|decimals",),
}


def names_balance(heading: str) -> bool:
    return bool(_BALANCE.fullmatch(key_of(heading)))


def mentions_balance(heading: str) -> bool:
    return bool(_BALANCE_WORD.search(heading))


def names_accounts(heading: str) -> bool:
    return bool(_ACCOUNTS.fullmatch(key_of(heading)))


def names_some_count(heading: str) -> bool:
    """It may count accounts, or something else such as trades."""
    return bool(_SOME_COUNT.fullmatch(key_of(heading)))


def names_part_of_a_name(heading: str) -> bool:
    return bool(_PART_OF_A_NAME.fullmatch(key_of(heading)))


def names_a_detail_of_a_member(heading: str) -> bool:
    return bool(_DETAIL_OF_A_MEMBER.fullmatch(key_of(heading)))


def _key_without_note(heading: str) -> str:
    return key_of(re.sub(r"(?<=.)[(\[].*", "", heading[:100]))


def paired(role: str, columns: list[int], header: list[str], chosen: int | None) -> list[int]:
    """Of several for a party, those with a counterpart, as "To user" is to "From user".

    `chosen` is the other party's column, if that is known.
    """

    def ending(party: str, heading: str) -> str | None:
        match = re.fullmatch(_PARTIES[party], _key_without_note(heading))
        return match[1] if match else None

    other = "payee" if role == "payer" else "payer"
    others = header if chosen is None else header[chosen : chosen + 1]
    endings = {ending(other, heading) for heading in others} - {None}
    return [index for index in columns if ending(role, header[index]) in endings] or columns


def counterparts(role: str, header: list[str], chosen: int) -> list[int]:
    """The columns for a party whose headings differ from the other's by the party's word alone."""
    own, other = (_PAYS, _IS_PAID) if role == "payer" else (_IS_PAID, _PAYS)

    def rests(words: str, heading: str) -> set[tuple[str, str]]:
        key = _key_without_note(heading)[:40]
        cuts = itertools.combinations(range(len(key) + 1), 2)
        return {(key[:a], key[b:]) for a, b in cuts if re.fullmatch(words, key[a:b])}

    wanted = rests(other, header[chosen]) - {("", "")}
    return [
        n
        for n, heading in enumerate(header[:100])
        if wanted and n != chosen and rests(own, heading) & wanted
    ]


def is_only_a_direction(heading: str) -> bool:
    """Of the money, or of the work."""
    return bool(_DIRECTION.fullmatch(_key_without_note(heading)))


def columns_for(role: str, header: list[str], *, only_plain: bool = False) -> list[int]:
    """The columns of a ledger whose headings fit the role best. A note in brackets is ignored."""
    keys = list(map(_key_without_note, header))
    for words in _ROLES[role][: 1 if only_plain else None]:
        if found := [index for index, key in enumerate(keys) if re.fullmatch(words, key)]:
            return found
    return []


def names_part_of_a_transfer(heading: str) -> bool:
    return any(columns_for(role, [heading]) for role in ("date", "payer", "payee", "amount"))


def names_hours(heading: str) -> bool:
    return bool(re.search(r"(?i)\b(hours?|hrs|horas|heures|stunden)\b", heading.replace("_", " ")))


def mentions_help(heading: str) -> bool:
    return "help" in key_of(heading)


def mentions_minutes(heading: str) -> bool:
    return bool(re.search(rf"(?i)\b({_ROLES['minutes'][0]})\b", heading.replace("_", " ")))
