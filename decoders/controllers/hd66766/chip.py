from typing import Optional

from .buses import Byte
from .grammar import Grammar, Label


class ChipGrammar(Grammar):
    """Every word is two bytes, high first: an index with RS low, then its values."""

    INDEX_MASK = 0x7F
    RAM_INDEX = 0x22
    high: Optional[Byte] = None
    index: Optional[Byte] = None

    def write(self, byte: Byte) -> None:
        in_register = self.index and self.index.value != self.RAM_INDEX
        value_label = Label.PARAMETER if in_register else Label.DATA
        self.show_byte(byte, value_label if byte.dc else Label.OPCODE)
        high, self.high = self.high, None
        if not high or high.dc != byte.dc:
            self.high = byte
        elif not byte.dc:
            self.index = byte._replace(start=high.start, value=byte.value & self.INDEX_MASK)
            if self.parameter_count(self.index) == 0 and self.command_of(self.index):
                self.show_call(self.index, [])
        elif self.index and in_register:
            self.show_call(self.index, [high, byte])
            self.index = self.index._replace(start=byte.end)
