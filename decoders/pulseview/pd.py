"""The decoder of one controller. The build puts that controller's table.json beside it."""

import json
from pathlib import Path
from typing import List, Set, Type

import sigrokdecode as srd  # type: ignore

from .buses import BUSES, DATA_LINES, Bus, Levels
from .chip import ChipGrammar
from .grammar import Command, Grammar, Label

TABLE = json.loads(Path(__file__).with_name("table.json").read_text(encoding="utf-8"))
COMMANDS = [Command(**row) for row in TABLE["commands"]]
OWN_BUSES = [BUSES[name] for name in TABLE["buses"]]

DESCRIPTIONS = {
    "cs": "Chip select, active low",
    "dc": "Data or command (A0, RS, C/D)",
    "res": "Reset, active low",
    "sck": "SPI clock",
    "mosi": "SPI data",
    "wr": "8080 write strobe",
    "rd": "8080 read strobe",
    "e": "6800 enable",
    "rw": "6800 read or write",
    "scl": "I2C clock",
    "sda": "I2C data",
    **{line: "Data bus" for line in DATA_LINES},
}
LINES = [
    line
    for line in DESCRIPTIONS
    if line == "res" or any(line in bus.needed + bus.optional for bus in OWN_BUSES)
]
HIGH_WITHOUT_PROBE = ("rd", "res")


class ChannelError(Exception):
    pass


def choose_bus(connected: Set[str]) -> Type[Bus]:
    for bus in OWN_BUSES:
        if connected.issuperset(bus.needed):
            return bus
    choices = " or ".join(", ".join(bus.needed) for bus in OWN_BUSES)
    raise ChannelError(f"Assign the channels {choices}.")


class Decoder(srd.Decoder):  # type: ignore
    api_version = 3
    id = TABLE["id"]
    name = id.upper()
    longname = f"{name} display controller"
    desc = f"Commands and data of the {name}."
    license = "gplv3+"
    inputs = ["logic"]
    outputs: List[str] = []
    tags = ["Display", "IC"]
    optional_channels = tuple(
        {"id": line, "name": line.upper(), "desc": DESCRIPTIONS[line]} for line in LINES
    )
    annotations = tuple((label.name.lower(), label.name.capitalize()) for label in Label)
    annotation_rows = (
        ("bytes", "Bytes", tuple(range(Label.COMMAND))),
        ("commands", "Commands", (int(Label.COMMAND), int(Label.WARNING))),
    )

    def reset(self) -> None:
        """All state lives in decode()."""

    def start(self) -> None:
        self.output = self.register(srd.OUTPUT_ANN)

    def annotate(self, start: int, end: int, label: Label, texts: List[str]) -> None:
        self.put(start, end, self.output, [int(label), texts])

    def new_grammar(self) -> Grammar:
        return ChipGrammar(COMMANDS, self.annotate)

    def decode(self) -> None:
        # has_channel() can abort libsigrokdecode 0.5.3. A line without a probe reads as FFh.
        first: Levels = dict(zip(LINES, self.wait()))
        assumed = {line: int(line in HIGH_WITHOUT_PROBE) for line in LINES if first[line] > 1}
        connected = set(LINES).difference(assumed)
        bus_kind = choose_bus(connected)
        edges = [{LINES.index(line): "e"} for line in connected & {"res", *bus_kind.watched}]
        bus, grammar, now = bus_kind(), self.new_grammar(), {**first, **assumed}
        while True:
            before, now = now, dict(zip(LINES, self.wait(edges)), **assumed)
            if not (now["res"] and before["res"]):
                bus, grammar = bus_kind(), self.new_grammar()
                continue
            byte = bus.step(self.samplenum, before, now)
            if byte and byte.i2c_role:
                text = f"{byte.value:02X}"
                self.annotate(byte.start, byte.end, Label.I2C, [f"{byte.i2c_role} {text}", text])
            elif byte:
                grammar.take(byte)
