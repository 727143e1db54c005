"""The Werewolves of Miller's Hollow, after Merks, Venema and van der Velde's "Logical Werewolves"."""

from jinrolog.sim.millers_hollow.experiment import simulate
from jinrolog.sim.millers_hollow.figures import draw_figures
from jinrolog.sim.millers_hollow.kripke import KripkeModel, World, trace_knowledge
from jinrolog.sim.millers_hollow.rules import HollowRole

Role = HollowRole  # the name under which it is exported

__all__ = ["KripkeModel", "Role", "World", "draw_figures", "simulate", "trace_knowledge"]
