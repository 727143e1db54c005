import pytest

from jinrolog.core import Role, UsageError
from jinrolog.core.roles import parse_role
from jinrolog.core.sources import SOURCES


@pytest.mark.parametrize("typed", ["seer", "SEER", "ｓｅｅｒ", "占い師", " 占い ", "占　師"])
def test_a_role_is_read_as_people_type_it(typed):
    assert parse_role(typed) is Role.SEER


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_every_name_that_a_page_shows_can_be_typed(source):
    assert [parse_role(source.role_name(role)) for role in Role] == list(Role)


def test_an_unknown_role_is_answered_with_the_choices():
    with pytest.raises(UsageError, match="no role 'wizard'; choose from villager, seer"):
        parse_role("wizard")
