"""Between text and terms. It knows a ring only by the protocol `Numbers`."""
