"""A long table as one string of a model file: the JSON of its columns, compressed by zlib, in base 64."""

from __future__ import annotations

import json
import zlib
from base64 import b64decode, b64encode
from functools import lru_cache
from typing import TYPE_CHECKING

from jinrolog.core.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_MOST_BYTES = 1 << 28  # unpacked


def pack(table: pd.DataFrame) -> str:
    """The table as one string."""
    columns = json.dumps(table.to_dict("list"), separators=(",", ":"))
    return b64encode(zlib.compress(columns.encode())).decode()


@lru_cache(maxsize=4)
def unpack(packed: str) -> pd.DataFrame:
    """The table again. It is shared, so leave it as it is."""
    import pandas as pd

    try:
        return pd.DataFrame(json.loads(zlib.decompressobj().decompress(b64decode(packed), _MOST_BYTES)))
    except (ValueError, zlib.error):
        raise InputError("the model", "its `options` are damaged; make one with `jinrolog fit`.") from None
