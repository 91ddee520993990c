"""The present-biased agent of Kleinberg and Oren: its rule, each step that it takes, and its walk."""

from solver.agent.agent import Agent, Outcome, succeeds
from solver.agent.rule import Rule
from solver.agent.steps import Option, Step
from solver.agent.walk import Walk, simulate

__all__ = ["Agent", "Option", "Outcome", "Rule", "Step", "Walk", "simulate", "succeeds"]
