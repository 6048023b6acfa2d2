"""What people write in place of a value. It means the same in every table and every study."""

import re
from collections.abc import Sequence

# These patterns match a whole cell, in any case. Both Python and Arrow (RE2) read them.
DASH = "[-‐‑‒–—―−_]+"
NOT_APPLICABLE = r"n ?/ ?a\.?|n\. ?a\.?|not applicable"
_TO_BE = r"t\.? ?b\.? ?[acd]\.?|to be [a-z]+ed|to ?do|to follow|to come"
_NOT_YET = r"not (yet )?(assessed|known|available|determined|defined|set)( yet)?"
PLACEHOLDER = (
    rf"[(\[<]?({_TO_BE}|{_NOT_YET}|open|unknown|pending|xxx+|[-–?]*\?[-–?]*|\.\.+|…)[)\]>]?[.!?]*"
)
_QUOTES = "[\"'`´‘’‚“”„″〃»«]"
DITTO = (
    rf"[-– ]*({_QUOTES} ?)+[-– ]*|,,|-+ ?(//|\|\||ii) ?-+|[\^↑]+"
    r"|\(?(ditto|dito|dto\.?|do\.|idem|ibid\.?|(same as|as|see|as per|like) (the )?"
    r"(row |line |cell )?(above|previous)( row| line| cell)?)\.?\)?"
)

_YES = "yes|y|x|true|ok|okay|done|✓|✔"
_NO = "no|n|false|none|nil|nothing|not|nope|never"
_NEGATION = r"\b(?:no|not|non|never|without|lacks?|lacking|cannot|neither|nor|\w+n['’]t)\b"
_TOO_LITTLE = r"\b(?:insufficient|inadequate|poor|limited|partial)(?:ly)?\b"
_TURNED_DOWN = (
    r"\b(?:tests?|trials?|audit|review|assessment|claim|report|certificate|evidence|argument)"
    r"(?: \S*\d\S*)? (?:(?:was|were|is|has|has been) )?"
    r"(?:failed|rejected|refused|withdrawn|expired)(?: by\b|[.,;)]|$)"
    r"|[,;:(–—-] ?(?:fail(?:ed)?|rejected|refused|withdrawn|expired|superseded|obsolete)[.)]*$"
)
_HEDGE = r"\b(?:partly|partially|probably|possibly|maybe|perhaps|presumably|hopefully)\b"
_SUPPORT = ("source", "reference", "evidence", "reason", "argument", "justification", "analysis")
_LACKING = r"missing|lacking|absent|outstanding|unproven|unclear|unknown|doubtful|pending|open"
_NOT_SHOWN = (
    r"\bnot (?:yet |been |yet been )?(?:shown|demonstrated|proven|proved|analy[sz]ed|assessed"
    r"|verified|confirmed|checked|established|justified|documented|reviewed|known|sure)\b"
)
_AWAITED = (
    r"\b(?:pending|await(?:ed|ing)|outstanding|not yet|in (?:progress|preparation)|under review)\b"
    r"|\b(?:to follow|to come|to do|missing|unknown|planned|still open)$"
    r"|(?<!ed )(?<!wn )(?<!nd )(?<!en )\bto be (?:\w+ed|done|written|shown)$"
    r"|\b(?:will|shall) (?:follow|be (?:provided|issued|supplied|added|written|shown))\b"
    r"|^(?:requested$|(?:planned|expected|due) (?:for |in |by )?(?:q[1-4]|20\d\d)\b)"
    r"|\b(?:planned|scheduled|requested) (?:for|from|in|by|at)\b"
    r"|^(?:will|shall|must|should) be \w+(?:ed|wn|ne)\b"
    r"|\b(?:needs|requires) (?:\w+ing|to be \w+|review|confirmation|verification)$"
)
_PROMPT = r"[(\[<](?:please )?(?:insert|enter|add|select|choose|type|fill)\b.*[)\]>]"
_ONLY_A_STATUS = (
    rf"(?:{_HEDGE}|{_LACKING}|un(?:verifi|confirm|check|test)ed|draft|failed|rejected|withdrawn"
    r"|expired|superseded|obsolete|(?:guess|placeholder|dummy)(?: value)?|example only)[.!]?"
)
_STEM = 7  # letters: independent and independence, separate and separation


def _whole(pattern: str, text: str) -> bool:
    return re.fullmatch(pattern, " ".join(text.split()), re.IGNORECASE) is not None


def is_placeholder(text: str) -> bool:
    """Whether a text says nothing: it is blank, a dash, n/a, or TBD and the like."""
    return _whole(f"|{DASH}|{NOT_APPLICABLE}|{PLACEHOLDER}", text)


def is_open(text: str) -> bool:
    """Whether a text is TBD or the like: a placeholder for something that is still to come."""
    return _whole(PLACEHOLDER, text)


def is_yes(text: str) -> bool:
    """Whether a text is a bare yes, or a tick."""
    return _whole(f"({_YES})[.!]?", text)


def is_no(text: str) -> bool:
    """Whether a text is a bare no."""
    return _whole(f"({_NO})[.!]?", text)


def is_denial(text: str, claims: Sequence[str] = ()) -> bool:
    """Whether a text denies what it should support. `claims` are words for that.

    >>> [is_denial(text, ["independent"]) for text in ("No - shared supply", "No shared supply")]
    [True, False]
    """
    body = " ".join(text.casefold().split())
    if is_no(body) or re.match(
        rf"(no|false|none|nil)\s*([,;:(–—]|\.(?! ?\d)|-\s|\s-)|{_NOT_SHOWN}", body
    ):
        return True
    support = "|".join(_SUPPORT)
    if re.match(rf"(no|without|missing) ({support}|data)|({support})s? (is )?({_LACKING})", body):
        return True
    if claims and re.search(f"{_NOT_SHOWN}|{_TURNED_DOWN}", body):
        return True
    return any(_denies(body, claim.casefold()) for claim in claims)


def _denies(body: str, claim: str) -> bool:
    stem = re.escape(claim[: min(_STEM, len(claim) - 1)])
    negated = rf"(?:{_NEGATION}|{_HEDGE}|{_TOO_LITTLE})[ -](?:\w+ ){{0,3}}{stem}"
    withdrawn = rf"\b{stem}\w*:? (?:\w+ ){{0,2}}(?:not\b|cannot\b|no$|none$|(?:{_LACKING})\b)"
    if re.search(f"{negated}|{withdrawn}", body):
        return True
    opposite = claim.removeprefix("in")
    if opposite == claim:
        return False
    clauses = re.split(r"[,;.]", body)
    stated = [clause for clause in clauses if re.search(rf"\b{re.escape(opposite[:6])}", clause)]
    return any(not re.search(_NEGATION, clause) for clause in stated)


def _is_awaited(clause: str) -> bool:
    """As in "Test report pending", but not "No actions outstanding"."""
    awaited = re.search(_AWAITED, clause.strip())
    return awaited is not None and not re.search(_NEGATION, clause.strip()[: awaited.start()])


def is_unfinished(text: str) -> bool:
    """Whether a text is a placeholder, holds one, or is a question."""
    body = " ".join(text.casefold().split())
    opens = rf"({NOT_APPLICABLE}|{PLACEHOLDER})\s*([,;:(–—]|-\s)"
    holds = r"\b(tb[acd]|t\.b\.[acd]|todo|to be (confirmed|determined|defined|decided|advised))\b"
    awaited = r"(pending|awaiting|to be \w+ed|open (point|item|issue|question))\b"
    return bool(
        is_placeholder(body)
        or re.match(f"{opens}|{awaited}", body)
        or re.search(holds, body)
        or _whole(f"{_PROMPT}|{_ONLY_A_STATUS}", body)
        or any(map(_is_awaited, re.split(r"[,;.()]", body)))
        or body.endswith("?")
    )


def is_argument(text: str, claims: Sequence[str] = ()) -> bool:
    """Whether a text can stand as a source, a reason or an argument."""
    says_something = re.search(r"[^\W_]", text) is not None and text.strip() != "0"
    if not says_something or is_yes(text) or _whole(DITTO, text):
        return False
    return not is_unfinished(text) and not is_denial(text, claims)
