"""The system libraries that Qt's Linux wheels link to. run.py imports this before it installs anything."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

_INSTALLERS = {
    "apt-get": "apt-get update && apt-get install -y --no-install-recommends",
    "dnf": "dnf install -y",
    "pacman": "pacman -S --needed --noconfirm",
}
# Each library, with its package for each of the installers.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd-glx", "libglvnd"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
}
_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}
_WAYLAND = {
    "libwayland-client.so.0": ("libwayland-client0", "libwayland-client", "wayland"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "libwayland-cursor", "wayland"),
}
_FONT = "a font"
_PACKAGES = {**_ALWAYS, **_X11, **_WAYLAND, _FONT: ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")}


def missing() -> list[str]:
    """What this machine lacks, for the kind of display that the session has."""
    default_platform = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    platform = os.environ.get("QT_QPA_PLATFORM") or default_platform
    for_display = _WAYLAND if platform.startswith("wayland") else _X11
    names = [name for name in (*_ALWAYS, *for_display) if not _is_there(name)]
    if not any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]")):
        names.append(_FONT)
    return names


def diagnosis() -> str:
    """Why Qt did not start, if a library is missing. Qt's own guess is always libxcb-cursor0."""
    names = missing()
    if all(name == _FONT for name in names):
        return ""
    text = f"this system lacks {', '.join(names)}"
    install = command_for(names)
    if install:
        text += f"; install with `{with_sudo(install)}`"
    return text


def command_for(names: Iterable[str]) -> str:
    """The command by which root installs these here; empty if the package manager is not a known one."""
    for column, installer in enumerate(_INSTALLERS):
        if shutil.which(installer):
            return command(installer, {_PACKAGES[name][column] for name in names})
    return ""


def command(installer: str, packages: Iterable[str]) -> str:
    """The shell command by which root installs these packages with a package manager, such as "dnf"."""
    return f"{_INSTALLERS[installer]} {' '.join(sorted(packages))}"


def with_sudo(line: str) -> str:
    """The same shell command, for a user who is not root."""
    return "sudo " + line.replace("&& ", "&& sudo ")


def _is_there(library: str) -> bool:
    import ctypes

    try:
        ctypes.CDLL(library)
    except OSError as error:
        # It may be there, and fail for want of another, which then gets the blame.
        blamed = str(error).partition(":")[0]
        return blamed != library and blamed in _PACKAGES
    return True
