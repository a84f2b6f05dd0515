"""How instruments speak. A dialect's `protocol` names one of these modules."""
