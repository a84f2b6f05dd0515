"""Walks the steps of a procedure. It knows no method and no instrument."""
