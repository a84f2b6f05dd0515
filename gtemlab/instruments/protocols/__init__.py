"""What a profile cannot express. A driver's `protocol` names one of these modules."""
