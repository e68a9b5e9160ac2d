from .grammar import Grammar


class ChipGrammar(Grammar):
    parameter_dc = True
