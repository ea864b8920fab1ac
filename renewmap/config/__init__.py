"""The settings of an atlas and of the two plant studies, as closed pydantic models."""
