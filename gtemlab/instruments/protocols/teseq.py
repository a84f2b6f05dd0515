"""The Teseq stirrer, which has a status but no identity, and may or may not answer a command."""

from gtemlab.instruments.device import Device


class Teseq(Device):
    def command(self, message: str) -> None:
        self.send(message)
        self._identity_reply()  # reads past any answer, up to the status

    def _identity_reply(self) -> str:
        super()._identity_reply()
        return "a Teseq stirrer, which tells no serial number"


DEVICE = Teseq
