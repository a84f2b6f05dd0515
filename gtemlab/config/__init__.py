"""What users write: YAML loading, units and the pydantic models."""
