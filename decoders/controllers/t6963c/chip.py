from .buses import Byte
from .grammar import Grammar, Label


class ChipGrammar(Grammar):
    """Operands go with C/D low, and then the opcode with C/D high."""

    AUTO_WRITE = 0xB0
    streaming = False

    def write(self, byte: Byte) -> None:
        if not byte.dc:
            self.show_byte(byte, Label.DATA if self.streaming else Label.PARAMETER)
            self.parameters = [] if self.streaming else [*self.parameters[-1:], byte]
            return
        count = self.parameter_count(byte)
        self.show_byte(byte, Label.OPCODE)
        self.show_call(byte, self.parameters[-count:] if count else [])
        self.parameters = []
        self.streaming = byte.value == self.AUTO_WRITE
