"""The version of ncgb."""

VERSION = "0.1.0"
