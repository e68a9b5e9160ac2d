"""The master's master.cfg. `panelrig farm` writes it anew at each start: edit the lab file."""
import importlib
import json
import sys
from pathlib import Path

folder = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, json.loads((folder / "lab.json").read_bytes())["library"])
BuildmasterConfig = importlib.import_module("panelrig_farm.config").configure(folder)
