"""Turns the levels of a bus into bytes, as the decoders in ../buses do."""

from typing import Dict, NamedTuple, Optional, Tuple, Type

Levels = Dict[str, int]

DATA_LINES = tuple(f"d{bit}" for bit in range(8))


class Byte(NamedTuple):
    start: int
    end: int
    value: int
    dc: bool
    read: bool = False
    i2c_role: str = ""  # of a byte that the controller's logic never sees


class Bus:
    needed: Tuple[str, ...]
    optional: Tuple[str, ...]
    watched: Tuple[str, ...]  # the lines whose edges it must see

    def step(self, sample: int, before: Levels, now: Levels) -> Optional[Byte]:
        raise NotImplementedError


class Spi(Bus):
    needed: Tuple[str, ...] = ("sck", "mosi", "dc")
    optional = ("cs",)
    watched = ("sck", "cs")

    CLOCKS = 8

    def __init__(self) -> None:
        self.start = self.value = self.bit_count = 0

    def dc(self, now: Levels) -> bool:
        return bool(now["dc"])

    def step(self, sample: int, before: Levels, now: Levels) -> Optional[Byte]:
        if now["cs"]:
            self.bit_count = 0
        elif now["sck"] > before["sck"]:
            if self.bit_count == 0:
                self.start, self.value = sample, 0
            self.value = self.value << 1 | now["mosi"]
            self.bit_count = (self.bit_count + 1) % self.CLOCKS
            if self.bit_count == 0:
                return Byte(self.start, sample, self.value & 0xFF, self.dc(now))
        return None


class Spi3(Spi):
    """D/C is a bit before each byte."""

    needed = ("sck", "mosi")

    CLOCKS = 9

    def dc(self, now: Levels) -> bool:
        return bool(self.value >> 8)


class Parallel(Bus):
    """Whichever line ends a strobe latches what stood just before."""

    def __init__(self) -> None:
        self.start: Optional[int] = None

    def strobing(self, levels: Levels) -> bool:
        raise NotImplementedError

    def reading(self, levels: Levels) -> bool:
        raise NotImplementedError

    def step(self, sample: int, before: Levels, now: Levels) -> Optional[Byte]:
        if self.strobing(now) and not self.strobing(before):
            self.start = sample
        if self.strobing(now) or self.start is None:
            return None
        start, self.start = self.start, None
        value = sum(before[line] << bit for bit, line in enumerate(DATA_LINES))
        return Byte(start, sample, value, bool(before["dc"]), self.reading(before))


class Intel8080(Parallel):
    needed = ("wr", "dc") + DATA_LINES
    optional = ("cs", "rd")
    watched = needed + optional

    def strobing(self, levels: Levels) -> bool:
        return not levels["cs"] and levels["wr"] != levels["rd"]

    def reading(self, levels: Levels) -> bool:
        return not levels["rd"]


class Motorola6800(Parallel):
    needed = ("e", "dc") + DATA_LINES
    optional = ("cs", "rw")
    watched = needed + optional

    def strobing(self, levels: Levels) -> bool:
        return not levels["cs"] and bool(levels["e"])

    def reading(self, levels: Levels) -> bool:
        return bool(levels["rw"])


class I2c(Bus):
    """After the address, control bytes stand in for the D/C line."""

    needed = watched = ("scl", "sda")
    optional = ()

    ADDRESSES = (0x3C, 0x3D)
    ONE_BYTE_FOLLOWS = 0x80
    DATA_FOLLOWS = 0x40

    def __init__(self) -> None:
        self.start = self.value = self.bit_count = self.control = 0
        self.expected = ""  # nothing, outside a transfer to the display

    def step(self, sample: int, before: Levels, now: Levels) -> Optional[Byte]:
        if before["scl"] and now["scl"] and now["sda"] != before["sda"]:
            self.expected = "" if now["sda"] else "address"
            self.bit_count = 0
        elif now["scl"] > before["scl"] and self.expected:
            if self.bit_count == 0:
                self.start, self.value = sample, 0
            self.bit_count = (self.bit_count + 1) % 9
            if self.bit_count == 0:
                return self.take(sample)
            self.value = self.value << 1 | now["sda"]
        return None

    def take(self, end: int) -> Byte:
        role = self.expected
        if role == "address":
            self.expected = "read" if self.value & 1 else "control"
            if self.value >> 1 not in self.ADDRESSES:
                self.expected, role = "", "other device"
        elif role == "control":
            self.expected, self.control = "payload", self.value
        else:
            if role == "payload" and self.control & self.ONE_BYTE_FOLLOWS:
                self.expected = "control"
            dc = bool(self.control & self.DATA_FOLLOWS)
            return Byte(self.start, end, self.value, dc, role == "read")
        return Byte(self.start, end, self.value, False, i2c_role=role)


BUSES: Dict[str, Type[Bus]] = {
    "spi": Spi,
    "spi3": Spi3,
    "8080": Intel8080,
    "6800": Motorola6800,
    "i2c": I2c,
}
