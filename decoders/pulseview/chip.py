from .grammar import Grammar


class ChipGrammar(Grammar):
    """For a controller that has no chip.py in its own folder."""
