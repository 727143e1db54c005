"""Where the `>>n` of a るる鯖 post lead. The site numbers posts anew each day, and skips some."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from jinrolog.core.records import Link, Post
from jinrolog.scraper.readers.live_log import LivePost, LoggedLink, without_spaces


def resolve_links(posts: Sequence[tuple[LivePost, Post]]) -> Iterator[Link]:
    """The links of a game, given each post as the log shows it and as it is stored.

    A link leads to the post with its day and number, unless its tooltip shows another speaker.
    It then leads to the post that the tooltip repeats.
    """
    numbered: dict[tuple[int, int], list[tuple[LivePost, Post]]] = defaultdict(list)
    by_content: dict[tuple[str, str], Post] = {}
    for logged, post in posts:
        by_content[without_spaces(logged.speaker.name), without_spaces(logged.text)] = post
        if logged.label.isdigit():
            numbered[post.day, int(logged.label)].append((logged, post))
    for logged, post in posts:
        for link in dict.fromkeys(logged.links):
            speaker = without_spaces(link.speaker)
            fitting = [
                cited
                for shown, cited in numbered[_day_and_number(link, post.day)]
                if speaker in ("", without_spaces(shown.speaker.name))
            ]
            quoted = by_content.get((speaker, without_spaces(link.text)))
            target = fitting[-1] if len(fitting) == 1 or (fitting and not quoted) else quoted
            yield Link(post.day, post.post_no, post.speaker, link.words, target.post_no if target else None)


def _day_and_number(link: LoggedLink, today: int) -> tuple[int, int]:
    """`>>3:12` is post 12 of day 3, and `>>12` that of today."""
    *_, day, number = (today, today, *map(int, re.findall(r"\d{1,6}", link.words)))
    return day, number
