"""The R&S OSP: a relay is named by frame and module, then its state and its number."""

import re

from gtemlab.sim.protocols.scpi import Scpi, ScpiError, keywords

_LIST = re.compile(r"\(@(?:F\d\d[AM]\d\d\(\d{3,5}(?:,\d{3,5})*\),?)+\)")
_MODULE = re.compile(r"(F\d\d[AM]\d\d)\(([\d,]+)\)")


class Osp(Scpi):
    def _execute(self, header: str, argument: str) -> str | bytes | None:
        if not keywords("ROUTe:CLOSe").fullmatch(header.removesuffix("?")):
            return super()._execute(header, argument)
        argument = argument.upper().replace(" ", "")
        if not _LIST.fullmatch(argument):
            raise ScpiError(-224, "Illegal parameter value")
        wanted = {
            "port" if (relay := f"{module}-{entry[-2:]}") == self.channel else relay: int(
                entry[:-2]
            )
            for module, entries in _MODULE.findall(argument)
            for entry in entries.split(",")
        }
        state = self.model.state
        if header.endswith("?"):
            return ",".join(str(int(state.get(key, 0) == port)) for key, port in wanted.items())
        state.update(wanted)
        return None


PROTOCOL = Osp
