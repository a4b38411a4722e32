"""Clocks that go by how often they are read, so that a limit is tested without any timing."""

from types import SimpleNamespace

from ncgb.support import budget, resources


class Clocks:
    """At each reading `tick` seconds pass, and the process has a processor for a `share` of it."""

    def __init__(self, monkeypatch, tick, share=1.0):
        self.now, self.tick, self.share = 0.0, tick, share
        time = SimpleNamespace(monotonic=self._read, process_time=lambda: self.now * share)
        monkeypatch.setattr(budget, "time", time)
        monkeypatch.setattr(resources, "time", time)
        monkeypatch.setattr(resources, "_reading", (0.0, 0.0, 0.0))

    def _read(self):
        self.now += self.tick
        return self.now
