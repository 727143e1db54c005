"""Reading rule files: the bundled ones, and a user's own."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import Enum
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.roles import Role, Species
from jinrolog.core.support.files import StrPath
from jinrolog.patterns.compiler import Expression, PatternError, any_of
from jinrolog.patterns.languages import JAPANESE, language_folders
from jinrolog.patterns.rule import ON_FIRST_USE, Dialect, Example, Rule, RuleKind, Strength, dialect_names

E = TypeVar("E", bound=Enum)

FORMAT = 1
ARROW = " → "
"""Parts an example's sentence from its reading."""

_TEXTS = ("id", "kind", "pattern", "strength", "role", "species", "mood")
_LISTS = ("blocks", "dialects", "examples", "counterexamples")
_ABOUT_A_ROLE = {RuleKind.CO, RuleKind.ESTIMATE}
_ABOUT_A_VERDICT = {RuleKind.RESULT, RuleKind.DIVINED, RuleKind.IDENTIFIED, RuleKind.ACK_RESULT}
_ABOUT_A_PLAYER = {
    RuleKind.PARTNER,
    RuleKind.ESTIMATE,
    RuleKind.EXAMINED,
    RuleKind.ACK_CO,
    RuleKind.ACK_RETRACT,
    RuleKind.ACK_SPLIT,
    RuleKind.ACK_EXECUTE,
    RuleKind.ACK_ATTACK,
}


def load_rules(*paths: StrPath) -> tuple[Rule, ...]:
    """The bundled rules, followed by those in the TOML files, or folders of them, at `paths`.

    A faulty file raises an `InputError` that names it, the rule and the cause.

    >>> [rule.kind.value for rule in load_rules() if rule.id == "claim.marked-role-co"]
    ['co']
    """
    return _load(read_rule_files(paths))


def read_rule_files(paths: Iterable[StrPath]) -> tuple[tuple[str, str], ...]:
    """The name and the text of each rule file at or in `paths`."""
    return tuple((str(file), read_text(file)) for path in paths for file in _files(Path(path)))


@lru_cache(maxsize=4)
def _load(own: tuple[tuple[str, str], ...]) -> tuple[Rule, ...]:
    """Compile the rulebook once for each set of names and contents of a user's files."""
    rules: dict[str, Rule] = {}
    documents = {source: _parse(source, text, JAPANESE) for source, text in own}
    for language in language_folders():
        terms, book = _of_language(language)
        its_own = {name: each for name, each in documents.items() if language in each["by_language"]}
        only_terms = {name: each for name, each in documents.items() if not each["by_language"]}
        terms = _terms(its_own | only_terms, terms) if its_own or language == JAPANESE else terms
        for rule in (*book, *_rules(its_own, terms, language)):
            if rules.setdefault(rule.id, rule) is not rule:
                first = rules[rule.id].source
                raise InputError(
                    rule.source, f"rule {rule.id} has the same id as a rule in {first}; mend it."
                )
    return tuple(sorted(rules.values(), key=lambda rule: rule.source in documents))


@cache
def _of_language(language: str) -> tuple[dict[str, str], list[Rule]]:
    """The terms and the rules in a language's folder."""
    folder = language_folders()[language]
    bundled = folder.parent == Path(__file__).parent
    documents = {}
    for file in (folder / "lexicon.toml", *sorted(folder.glob("rules/*.toml"))):
        source = file.name if language == JAPANESE else f"{language}/{file.name}" if bundled else str(file)
        documents[source] = _parse(source, read_text(file), language)
    terms = _terms(documents, {})
    return terms, list(_rules(documents, terms, language, bundled=bundled))


def _terms(documents: Mapping[str, Any], known: Mapping[str, str]) -> dict[str, str]:
    terms = dict(known)
    for source, document in documents.items():
        if clash := sorted(terms.keys() & document["terms"].keys()):
            raise InputError(source, f"the term {clash[0]} is already defined; give yours another name.")
        terms |= {name: any_of(term) for name, term in document["terms"].items()}
    return terms


def _rules(
    documents: Mapping[str, Any], terms: Mapping[str, str], language: str, *, bundled: bool = False
) -> Iterator[Rule]:
    """Those rules of some files that are for one language, whose `terms` they use."""
    for source, document in documents.items():
        for entry in document["by_language"].get(language, ()):
            with _naming(source, entry["id"]):
                yield _rule(entry, source, terms, bundled=bundled)


def _language(entry: Mapping[str, Any]) -> str:
    _check_keys(entry)
    if unknown := [name for name in entry["dialects"] if name not in dialect_names()]:
        raise PatternError(f"has {unknown[0]!r} where one of {', '.join(dialect_names())} belongs")
    first, *others = {Dialect(name).language for name in entry["dialects"]}
    if others:
        raise PatternError("lists the dialects of two languages, whose terms differ")
    return first


@contextmanager
def _naming(source: str, rule: object) -> Iterator[None]:
    try:
        yield
    except PatternError as error:
        raise InputError(source, f"rule {rule} {error}; mend it.") from error


def _files(path: Path) -> Iterator[Path]:
    found = sorted(path.glob("*.toml")) if path.is_dir() else [path]
    if not found:
        raise InputError(path, "it holds no .toml files; give a rule file or a folder of them.")
    yield from found


def read_text(path: Path) -> str:
    """The text of a rule file or a cue file."""
    try:
        return path.read_text("utf-8-sig")
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from error
    except UnicodeDecodeError as error:
        raise InputError(path, "it is not UTF-8 text; save it as UTF-8.") from error


def parse_toml(source: StrPath, text: str) -> dict[str, Any]:
    """The tables in the `text` of the file `source`."""
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(source, f"it is not TOML ({error}); mend it.") from error


def _parse(source: str, text: str, language: str) -> dict[str, Any]:
    """A file's `terms`, and its rules `by_language`. A rule without dialects has those of `language`."""
    dialects = [*Dialect] if language == JAPANESE else [language]
    document = {"format": FORMAT, "dialects": dialects, "terms": {}, "rule": []} | parse_toml(source, text)
    version, terms, rules = document["format"], document["terms"], document["rule"]
    if not isinstance(version, int):
        raise InputError(source, f"its format is {version!r}; write format = {FORMAT}.")
    refuse_newer(source, version, FORMAT)
    if unknown := sorted(document.keys() - {"format", "dialects", "terms", "rule"}):
        raise InputError(source, f"it has an unknown key {unknown[0]!r}; use [terms] and [[rule]].")
    if not isinstance(terms, dict) or not all(
        isinstance(t, str) or (t and _is_list(t)) for t in terms.values()
    ):
        raise InputError(source, "its terms are not all strings; write NAME = 'pattern' under [terms].")
    if not isinstance(rules, list) or not all(isinstance(rule, dict) for rule in rules):
        raise InputError(source, "its rules are not a list of tables; head each one with [[rule]].")
    if not terms and not rules:
        raise InputError(source, "it holds no rules; head each one with [[rule]].")
    by_language: dict[str, list[dict[str, Any]]] = {}
    for number, rule in enumerate(rules, 1):
        with _naming(source, rule.get("id", number)):
            entry = {"dialects": document["dialects"]} | rule
            by_language.setdefault(_language(entry), []).append(entry)
    return {"terms": terms, "by_language": by_language}


def _rule(entry: Mapping[str, Any], source: str, terms: Mapping[str, str], *, bundled: bool) -> Rule:
    rule = Rule(
        id=entry["id"],
        kind=_kind(entry["kind"]),
        pattern=entry["pattern"],
        source=source,
        compiled=ON_FIRST_USE,
        need=ON_FIRST_USE,
        expression=Expression(entry["pattern"], terms),
        strength=_member(Strength, entry.get("strength", "normal")),
        role=_member(Role, entry["role"]) if "role" in entry else None,
        species=_member(Species, entry["species"]) if "species" in entry else None,
        blocks=frozenset(map(_kind, entry.get("blocks", ()))),
        examples=tuple(map(_example, entry.get("examples", ()))),
        counterexamples=tuple(entry.get("counterexamples", ())),
        bundled=bundled,
        any_mood="mood" in entry,
        dialects=frozenset(map(Dialect, entry["dialects"])),
    )
    if not bundled:  # the tests check the bundled rules
        check_rule(rule)
    return rule


def _check_keys(entry: Mapping[str, Any]) -> None:
    for key, value in entry.items():
        if key not in _TEXTS + _LISTS:
            raise PatternError(f"has a key {key!r}, which is none of {', '.join(_TEXTS + _LISTS)}")
        if key in _TEXTS and not isinstance(value, str):
            raise PatternError(f"needs a string as its {key}")
        if key in _LISTS and not _is_list(value):
            raise PatternError(f"needs a list of strings as its {key}")
    for key in ("id", "kind", "pattern", "dialects"):
        if not entry.get(key):
            raise PatternError(f"has no {key}")
    if "mood" in entry and (entry["mood"] != "any" or not _kind(entry["kind"]).is_own):
        raise PatternError('has a mood key, which can only be "any", and only for a kind that begins with x_')


def _is_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(each, str) for each in value)


def check_rule(rule: Rule) -> None:
    """Raise a `PatternError` if a rule cannot be compiled, or its matches could never become an event."""
    if rule.expression:
        rule.expression.check()
    groups = {name.partition("_")[0] for name in rule.compiled.groupindex}
    if rule.kind in _ABOUT_A_ROLE and not (rule.role or "role" in groups):
        raise PatternError("names no role: it needs 《ROLETERM》 or a role key")
    if rule.kind in _ABOUT_A_VERDICT and not (rule.species or "species" in groups):
        raise PatternError("names no species: it needs 《DECISION》 or a species key")
    if rule.kind in _ABOUT_A_PLAYER and "target" not in groups:
        raise PatternError("names no player: it needs 《USERTERM》")
    if (rule.kind is RuleKind.VETO) != bool(rule.blocks):
        raise PatternError("must have a blocks key if it is a veto, and only then")


def _kind(word: str) -> RuleKind:
    try:
        return RuleKind(word)
    except ValueError:
        kinds = f"one of {', '.join(RuleKind)} belongs, or a name of your own such as x_roller"
        raise PatternError(f"has {word!r} where {kinds}") from None


def _member(choices: type[E], word: str) -> E:
    by_word = {member.name.lower(): member for member in choices}
    if word not in by_word:
        raise PatternError(f"has {word!r} where one of {', '.join(by_word)} belongs")
    return by_word[word]


def _example(line: str) -> Example:
    text, arrow, reading = line.rpartition(ARROW)
    return Example(text, tuple(reading.split())) if arrow else Example(line)
