"""Talk to the service on loopback, and start it when it is not running."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from email.message import Message
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

SETTINGS = Path(__file__).with_name("service.json")
_ANSWER_SECONDS, _START_SECONDS, _RETRY_SECONDS = 300, 90, 20
_failed_starts: dict[str, tuple[float, str]] = {}


class ServiceError(Exception):
    """Bad input, no service or a failed write, in words for the user."""


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes
    ok: bool
    """False if the design fails a check."""
    confirmed: bool = True
    """False if the verdict rests on a screening model."""

    @property
    def caution(self) -> str:
        """Return why nothing may be built from this file, or nothing if the design passes."""
        if not self.ok:
            return "the design fails a check"
        return "" if self.confirmed else "the design is only screened, and not confirmed"

    def save(self, path: str | Path) -> None:
        """Write the file whole, or leave an earlier one as it was."""
        target = Path(path).resolve()
        draft = target.with_name(f".spanwise-{os.urandom(4).hex()}")
        try:
            draft.write_bytes(self.content)
            draft.replace(target)
        except OSError as error:
            fix = "Close the file if it is open elsewhere, or choose another folder. An earlier file is kept."
            raise ServiceError(f"{path} cannot be written ({error.strerror}). {fix}") from None
        finally:
            with suppress(OSError):
                draft.unlink()


def _settings() -> tuple[int, list[str]]:
    try:
        settings = json.loads(SETTINGS.read_text(encoding="utf-8-sig"))
        port, command = int(settings["port"]), settings.get("command") or []
        if not 0 < port < 65536 or not isinstance(command, list):
            raise ValueError("the port must be 1 to 65535, and the command a list")
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ServiceError(f"{SETTINGS} cannot be used ({error}). Run `spanwise plugin install` again.") from None
    return port, [str(word) for word in command]


def _exchange(port: int, route: str, body: Any) -> tuple[Message, bytes]:
    # Unlike urllib, http.client uses no proxy and follows no redirect.
    connection = HTTPConnection("127.0.0.1", port, timeout=_ANSWER_SECONDS)
    # A service that we start reads the same variable.
    headers = {"Authorization": f"Bearer {token}"} if (token := os.environ.get("SPANWISE_TOKEN")) else {}
    try:
        if body is None:
            connection.request("GET", route, headers=headers)
        else:
            connection.request(
                "POST", route, json.dumps(body).encode(), {**headers, "Content-Type": "application/json"}
            )
        response = connection.getresponse()
        content = response.read()
    except ConnectionRefusedError:
        raise
    except (OSError, HTTPException) as error:
        raise ServiceError(f"The service on port {port} did not answer ({error}). Try again.") from None
    finally:
        connection.close()
    if response.status == 200:
        return response.headers, content
    try:
        message = json.loads(content)["error"]
    except (ValueError, KeyError, TypeError):
        message = f"Port {port} answers {response.status}. If that is not Spanwise, set another port in {SETTINGS}."
    raise ServiceError(message)


def _environment() -> dict[str, str]:
    """Without what points at the host's own Python and libraries, which would break ours."""
    bundled = ("LD_LIBRARY_PATH",) if {"APPIMAGE", "SNAP"} & set(os.environ) else ()
    return {name: value for name, value in os.environ.items() if name not in ("PYTHONHOME", "PYTHONPATH", *bundled)}


def _launch(port: int, command: list[str]) -> str:
    """Start the service for as long as the host runs. Returns why that failed, or nothing."""
    with tempfile.TemporaryFile() as log:
        try:
            process = subprocess.Popen(
                [*command, "--port", str(port)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=_environment(),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            return str(error)
        atexit.register(process.terminate)
        deadline = time.monotonic() + _START_SECONDS
        while process.poll() is None:
            try:
                _exchange(port, "/api/families", None)
                return ""
            except ConnectionRefusedError:
                if time.monotonic() > deadline:
                    process.terminate()
                    return f"no answer in {_START_SECONDS} s"
                time.sleep(0.2)
        log.seek(0)
        return log.read().decode(errors="replace").strip().rpartition("\n")[2] or "it stopped at once"


def _start(port: int, command: list[str]) -> str:
    """`_launch`, but a failure is remembered for a while, so that each step of a slider does not wait for it again."""
    attempt = repr((port, command))
    until, cause = _failed_starts.get(attempt, (0.0, ""))
    if time.monotonic() >= until and (cause := _launch(port, command)):
        _failed_starts[attempt] = time.monotonic() + _RETRY_SECONDS, cause
    return cause


def _request(route: str, body: Any = None) -> tuple[Message, bytes]:
    port, command = _settings()
    try:
        return _exchange(port, route, body)
    except ConnectionRefusedError:
        cause = _start(port, command) if command else ""
    try:
        return _exchange(port, route, body)
    except ConnectionRefusedError:
        tried = f", and starting it failed ({cause})" if cause else ""
        raise ServiceError(
            f"The Spanwise service is not running{tried}. Run `spanwise serve --port {port}` in a terminal."
        ) from None


def ask(route: str, body: Any = None) -> dict[str, Any]:
    """The JSON answer of `/api/<route>`."""
    try:
        return dict(json.loads(_request(f"/api/{route}", body)[1]))
    except (ValueError, TypeError):
        raise ServiceError(f"Another program answers in place of Spanwise. Set another port in {SETTINGS}.") from None


def family(name: str) -> dict[str, Any]:
    """The example and the inputs of one family, and the `version` of the service."""
    catalogue = ask("families")
    families = {entry["name"]: entry for entry in catalogue["families"]}
    if name not in families:
        raise ServiceError(f'The service has no family "{name}". It has {", ".join(families)}.')
    return {**families[name], "version": catalogue["version"]}


def export(design: dict[str, Any], kind: str) -> Download:
    headers, content = _request(f"/api/export/{kind}", {"design": design})
    name = Path(headers.get_filename(f"design.{kind}")).name
    return Download(name, content, headers["Spanwise-Ok"] != "false", headers["Spanwise-Confirmed"] != "false")


def is_confirmed(result: dict[str, Any]) -> bool:
    """Return False for a screening result. A service of an earlier release does not tell."""
    return bool(result.get("confirmed", True))


def verdict(result: dict[str, Any], version: str) -> str:
    """One line on a result. It names the release, because a saved file outlives it."""
    if is_confirmed(result):
        words = "All checks hold" if result["ok"] else "A check FAILS"
    else:
        kind = "Provisional screening result" if result.get("provisional") else "Screening only"
        words = f"{kind}, NOT CONFIRMED: {'no check fails' if result['ok'] else 'a check FAILS'}"
    return f"{words} (Spanwise {version})"


def utilisation(check: dict[str, Any]) -> float:
    """JSON has no infinity, so a check without resistance has no number."""
    return float("inf") if check["utilisation"] is None else float(check["utilisation"])


def check_lines(result: dict[str, Any]) -> list[str]:
    """The checks, highest utilisation first."""
    return [
        f"{utilisation(check):.2f}{' FAILS' if utilisation(check) > 1 else ''}  {check['title']}"
        for check in sorted(result["checks"], key=utilisation, reverse=True)
    ]


def notes(result: dict[str, Any]) -> list[str]:
    screening = []
    if not is_confirmed(result):
        remedy = "Press Check" if result.get("provisional") else "Use the default analysis model"
        screening = [f"Screening may be on the unsafe side. {remedy} for a confirmed verdict."]
    return [*screening, *result["warnings"], *(f"Not checked: {item}" for item in result["not_checked"])]
