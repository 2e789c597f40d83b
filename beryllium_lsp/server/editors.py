"""How editors differ in ways that their capabilities do not tell. They are known by `clientInfo.name`."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Habits:
    # It marks the code actions that the user asked for. JetBrains' client calls them all automatic.
    tells_when_asked: bool = False
    # With nothing selected, it sends the expression at the cursor as the selection.
    widens_the_cursor: bool = False
    # It only logs a command's error, or gives up on the command while its user is still choosing.
    needs_commands_to_report: bool = False
    # It obeys `window/showDocument`, which its capabilities leave out.
    opens_without_saying_so: bool = False


_HABITS = {
    "visual studio code": Habits(tells_when_asked=True),
    "neovim": Habits(tells_when_asked=True),
    "eglot": Habits(tells_when_asked=True, widens_the_cursor=True, needs_commands_to_report=True),
    "helix": Habits(needs_commands_to_report=True, opens_without_saying_so=True),
}


def habits_of(client_name: str) -> Habits:
    return next((each for name, each in _HABITS.items() if client_name.lower().startswith(name)), Habits())
