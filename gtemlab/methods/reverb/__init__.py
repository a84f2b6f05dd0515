"""The reverberation chamber: screening attenuation by IEC 61726, and the chamber's checks."""
