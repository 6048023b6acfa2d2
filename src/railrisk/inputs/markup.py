"""XML that is safe to read from a stranger: no entity is ever declared, fetched or expanded."""

from xml.parsers import expat

from railrisk.core.errors import BadValue


def _no_entities(*_: object) -> None:
    raise BadValue("it uses XML entities, which are never expanded. Write their text out in full.")


def xml_parser(encoding: str | None = None) -> expat.XMLParserType:
    parser = expat.ParserCreate(encoding)
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_NEVER)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = _no_entities
    parser.buffer_text = True
    return parser
