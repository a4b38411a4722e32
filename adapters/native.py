"""The native engine under the entry point `ncgb.backends`."""

from ncgb.objects.native import NativeBackend

__all__ = ["NativeBackend"]
