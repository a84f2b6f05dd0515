"""The safe state: generators off, then amplifiers to standby, each read back; then motors stop."""

from collections.abc import Iterable
from contextlib import suppress

from gtemlab.instruments.connection import BACK_OFF_S
from gtemlab.instruments.device import Device

QUICK_TIMEOUT_S = 0.7


def make_safe(sources: Iterable[Device], amplifiers: Iterable[Device]) -> list[str]:
    """Gives a line for each instrument whose "off" could not be confirmed."""
    left = [(d, "output") for d in sources] + [(d, "operate") for d in amplifiers]
    # One quick try each comes first, so that a dead generator link does not hold up the amplifier.
    left = [(device, setting) for device, setting in left if _turn_off_quickly(device, setting)]
    failures = [_turn_off(device, setting, len(BACK_OFF_S)) for device, setting in left]
    return [failure for failure in failures if failure]


def halt_motors(devices: Iterable[Device]) -> None:
    for device in devices:
        if "halt" in device.driver.commands and device.identity:
            with suppress(Exception):
                device.do("halt")


def unsafe_warning(failures: list[str]) -> str:
    lines = ["RF MAY STILL BE ON. Turn the generator and amplifier off by hand, now.", *failures]
    return "\n".join(["!" * 78, *lines, "!" * 78])


def _turn_off_quickly(device: Device, setting: str) -> str | None:
    usual_s = device.timeout_s
    device.timeout_s = min(usual_s, QUICK_TIMEOUT_S)
    try:
        failure = _turn_off(device, setting, 0)
    finally:
        device.timeout_s = usual_s
    if failure and device.identity:
        device.around.note("retry", f"{device.name}: turning off was not confirmed. Repeated.")
    return failure


def _turn_off(device: Device, setting: str, retries: int) -> str | None:
    try:
        device.turn_off(setting, retries)
    except Exception as error:  # whatever went wrong, the next instrument must still be tried
        return str(error)
    return None
