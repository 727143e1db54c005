"""Reading rule files: the bundled ones, and a user's own."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from jinrolog.core.errors import InputError, refuse_newer
from jinrolog.core.roles import Role, Species
from jinrolog.core.support.files import StrPath
from jinrolog.patterns.compiler import Expression, PatternError, any_of
from jinrolog.patterns.rule import ON_FIRST_USE, Dialect, Example, Rule, RuleKind, Strength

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
    return tuple((str(file), _read(file)) for path in paths for file in _files(Path(path)))


@lru_cache(maxsize=4)
def _load(own: tuple[tuple[str, str], ...]) -> tuple[Rule, ...]:
    """Compile the rulebook once for each set of names and contents of a user's files."""
    bundled = _bundled()
    documents = [(source, _parse(source, text)) for source, text in (*bundled, *own)]
    terms: dict[str, str] = {}
    for source, document in documents:
        if clash := sorted(terms.keys() & document["terms"].keys()):
            raise InputError(source, f"the term {clash[0]} is already defined; give yours another name.")
        terms |= {name: any_of(term) for name, term in document["terms"].items()}
    rules = {rule.id: rule for rule in _load(())} if own else {}
    for source, document in documents[len(bundled) if own else 0 :]:
        for number, entry in enumerate(document["rule"], 1):
            try:
                rule = _rule({"dialects": document["dialects"]} | entry, source, terms, bundled=not own)
                if rules.setdefault(rule.id, rule) is not rule:
                    raise PatternError(f"has the same id as a rule in {rules[rule.id].source}")
            except PatternError as error:
                raise InputError(source, f"rule {entry.get('id', number)} {error}; mend it.") from error
    return tuple(rules.values())


@cache
def _bundled() -> tuple[tuple[str, str], ...]:
    folder = files("jinrolog.patterns") / "ja"
    found = [folder / "lexicon.toml", *sorted((folder / "rules").iterdir(), key=lambda file: file.name)]
    return tuple((file.name, file.read_text("utf-8")) for file in found if file.name.endswith(".toml"))


def _files(path: Path) -> Iterator[Path]:
    found = sorted(path.glob("*.toml")) if path.is_dir() else [path]
    if not found:
        raise InputError(path, "it holds no .toml files; give a rule file or a folder of them.")
    yield from found


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except OSError as error:
        raise InputError(path, f"it cannot be read ({error.strerror}); check the path.") from error
    except UnicodeDecodeError as error:
        raise InputError(path, "it is not UTF-8 text; save it as UTF-8.") from error


def _parse(source: str, text: str) -> dict[str, Any]:
    try:
        document = {"format": FORMAT, "dialects": [*Dialect], "terms": {}, "rule": []} | tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(source, f"it is not TOML ({error}); mend it.") from error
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
    return document


def _rule(entry: Mapping[str, Any], source: str, terms: Mapping[str, str], *, bundled: bool) -> Rule:
    _check_keys(entry)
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
        dialects=frozenset(_member(Dialect, name) for name in entry["dialects"]),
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
