"""LUMILOOP probes, which have a mode for each band, and refuse a frequency outside the mode's."""

from gtemlab.instruments.device import Device, Value


class Lumiloop(Device):
    def apply_guarded(self, wanted: dict[str, Value]) -> bool:
        if "frequency" in wanted:
            crossover_hz = self.driver.ranges["low_band"][1]
            mode = "low" if float(wanted["frequency"]) < crossover_hz else "high"
            if self.known.get("mode") != mode:
                self.doubt(["laser"])  # its read-back waits until the new mode is ready
                super().apply_guarded({"frequency": crossover_hz, "mode": mode, "laser": "on"})
        return super().apply_guarded(wanted)


DEVICE = Lumiloop
