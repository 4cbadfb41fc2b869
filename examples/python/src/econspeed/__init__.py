"""The airspeeds and flights with the least direct operating cost.

    >>> import econspeed as es
    >>> best = es.solve("A320", mass="64 t", altitude="FL350", distance="900 nmi", ci="20 kg/min")
    >>> best.status
    'optimal'

Keywords are a scenario's keys and the tool's flags, and attributes are the keys of the tool's JSON.
A number is SI, and a string has its unit.
"""

from importlib.metadata import version

from ._calls import aircraft, fly, plan, solve
from ._many import plan_many
from ._outcome import Infeasible, Note
from ._results import Flight, Plan, Record, Solution, Table
from ._rows import Solutions
from ._weather import Weather

__version__ = version("econspeed")
__all__ = [
    "Flight",
    "Infeasible",
    "Note",
    "Plan",
    "Record",
    "Solution",
    "Solutions",
    "Table",
    "Weather",
    "aircraft",
    "fly",
    "plan",
    "plan_many",
    "solve",
]
