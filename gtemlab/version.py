"""The version, in one place for the package and its reports."""

VERSION = "0.1.0"
