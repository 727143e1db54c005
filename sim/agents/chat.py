"""A text agent that asks an OpenAI-compatible chat endpoint."""

import json
import os
import re
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any, ClassVar
from urllib.parse import urlsplit

from jinrolog.core.casts import Cast
from jinrolog.core.errors import UsageError
from jinrolog.sim.agents.text import TextAgent

_PAUSES = (0.0, 0.5, 2.0)  # seconds before each try
_WORTH_A_RETRY = (408, 429, 500, 502, 503, 504)
_MOST_BYTES = 1 << 20
_THINKING = re.compile(r"\A.*</think>|<think>.*", re.DOTALL)  # said aloud, it would tell the seat's role


class ChatError(Exception):
    """The endpoint gave no usable answer. The message holds neither the key nor the address."""


class ChatAgent(TextAgent):
    """Sends each prompt to a chat endpoint, such as that of llama.cpp, vLLM, Ollama or a hosted model.

    Set `url`, `model` and `key` in a subclass, or else $JINROLOG_CHAT_URL, $JINROLOG_CHAT_MODEL and
    $JINROLOG_CHAT_KEY. There is no default address. A busy or unreachable endpoint is tried three times.
    """

    url: ClassVar[str] = ""
    """The address before `/chat/completions`."""

    model: ClassVar[str] = ""
    """The model's name at that endpoint."""

    key: ClassVar[str] = ""
    """Sent as a bearer token, if there is one."""

    parameters: ClassVar[Mapping[str, Any]] = {}
    """More fields of each request, such as `temperature`."""

    @classmethod
    def check_cast(cls, cast: Cast) -> None:
        """Any cast will do, but not a missing address or model."""
        cls._settings()

    def reply(self, prompt: str, options: list[str]) -> str:
        """The model's answer, without any thinking that it shows."""
        import requests

        url, model, key = self._settings()
        body = {"model": model, "messages": [{"role": "user", "content": prompt}], **self.parameters}
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        began, cause = time.monotonic(), ""
        for pause in _PAUSES:
            left = (self.seconds or 600) - (time.monotonic() - began) - pause
            if left <= 0:
                break
            time.sleep(pause)
            try:
                with requests.post(
                    url, json=body, headers=headers, timeout=left, stream=True, allow_redirects=False
                ) as response:
                    if response.status_code == 200:
                        return _content(response.iter_content(1 << 14))
                    cause = f"the endpoint answered with status {response.status_code}"
                    if response.status_code not in _WORTH_A_RETRY:
                        break
            except requests.RequestException as error:
                cause = f"the endpoint did not answer ({type(error).__name__})"
        raise ChatError(f"{cause}; check the address, the model and the key")

    @classmethod
    def _settings(cls) -> tuple[str, str, str]:
        url, model, key = (
            (getattr(cls, name) or os.environ.get(f"JINROLOG_CHAT_{name.upper()}", "")).strip()
            for name in ("url", "model", "key")
        )
        if not (url and model):
            raise UsageError(
                f"{cls.__name__} has no address or model; set JINROLOG_CHAT_URL and JINROLOG_CHAT_MODEL."
            )
        if not (key.isascii() and key.isprintable()):
            raise UsageError("the chat key has characters that no key has; copy it again, on one line.")
        with suppress(ValueError):
            parts = urlsplit(url)
            if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
                path = f"{parts.path.rstrip('/').removesuffix('/chat/completions')}/chat/completions"
                return parts._replace(path=path).geturl(), model, key
        raise UsageError("the chat endpoint's address is no URL; give one like http://HOST:PORT/v1.")


def _content(chunks: Iterable[bytes]) -> str:
    data = b""
    for chunk in chunks:
        data += chunk
        if len(data) > _MOST_BYTES:
            raise ChatError(f"the endpoint sent more than {_MOST_BYTES:,} bytes")
    try:
        return _THINKING.sub("", json.loads(data)["choices"][0]["message"]["content"] or "")
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ChatError("the endpoint's answer is no chat completion; check the address") from None
