"""Groups bytes into commands. A controller that differs has its own chip.py."""

from enum import IntEnum
from typing import Callable, List, NamedTuple, Optional, Sequence

from .buses import Byte


class Command(NamedTuple):
    code: int
    mask: int
    parameter_count: int
    name: str
    forbidden: bool


class Label(IntEnum):
    OPCODE = 0
    PARAMETER = 1
    DATA = 2
    READ = 3
    I2C = 4
    COMMAND = 5
    WARNING = 6


Annotate = Callable[[int, int, Label, List[str]], None]


class Grammar:
    """Opcodes and their parameters all go with D/C low."""

    parameter_dc = False

    def __init__(self, commands: Sequence[Command], annotate: Annotate) -> None:
        self.commands = commands
        self.annotate = annotate
        self.opcode: Optional[Byte] = None  # one that still awaits parameters
        self.parameters: List[Byte] = []

    def command_of(self, opcode: Byte) -> Optional[Command]:
        return next((row for row in self.commands if opcode.value & row.mask == row.code), None)

    def parameter_count(self, opcode: Byte) -> int:
        command = self.command_of(opcode)
        return command.parameter_count if command else 0

    def show_byte(self, byte: Byte, label: Label) -> None:
        text = f"{byte.value:02X}"
        self.annotate(byte.start, byte.end, label, [f"{label.name.lower()} {text}", text])

    def show_call(self, opcode: Byte, parameters: Sequence[Byte]) -> None:
        command = self.command_of(opcode)
        name = command.name if command else "unknown"
        if command and command.forbidden:
            name += " (forbidden)"
        complete = len(parameters) == self.parameter_count(opcode)
        if not complete:
            name += " (incomplete)"
        sound = command and not command.forbidden and complete
        code = f"{opcode.value:02X}"
        values = "".join(f" {byte.value:02X}" for byte in parameters)
        self.annotate(
            min(byte.start for byte in (opcode, *parameters)),
            max(byte.end for byte in (opcode, *parameters)),
            Label.COMMAND if sound else Label.WARNING,
            [f"{code} {name}{values and ':'}{values}", name, code],
        )

    def end_call(self) -> None:
        if self.opcode:
            self.show_call(self.opcode, self.parameters)
        self.opcode, self.parameters = None, []

    def take(self, byte: Byte) -> None:
        if byte.read:
            self.show_byte(byte, Label.READ)
        else:
            self.write(byte)

    def write(self, byte: Byte) -> None:
        if self.opcode and byte.dc == self.parameter_dc:
            self.show_byte(byte, Label.PARAMETER)
            self.parameters.append(byte)
        else:
            self.end_call()
            self.show_byte(byte, Label.DATA if byte.dc else Label.OPCODE)
            self.opcode = None if byte.dc else byte
        if self.opcode and len(self.parameters) == self.parameter_count(self.opcode):
            self.end_call()
