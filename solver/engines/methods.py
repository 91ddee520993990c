"""Which features of an instance each engine, each method inside `auto`, and the reductions can take.

A method runs only on a problem whose features it lists here. An engine that the user asked for is refused
with a message, and `auto` goes on without a method that does not apply.
"""

from solver.model.support import Feature, Features, Support

REDUCTIONS = Support("graph", "reductions", frozenset({Feature.BETA_RANGE}))

AUTO = Support("auto", "engine", frozenset({Feature.BETA_RANGE}))
BRANCH = Support("branch", "engine", frozenset({Feature.BETA_RANGE}))
SWEEP = Support("sweep", "engine")
CP_SAT = Support("cp-sat", "engine", frozenset({Feature.BETA_RANGE}))
TREEWIDTH = Support("treewidth", "engine")
VERTEX_COVER = Support("vertex-cover", "engine")

FIRST_PLAN = Support("first plan", "method", frozenset({Feature.BETA_RANGE}))
ANNEALING = Support("annealing", "method", frozenset({Feature.BETA_RANGE}))
STAGES = Support("stages", "method", frozenset({Feature.BETA_RANGE}))
SINGLE_AGENTS = Support("single agents", "method", frozenset({Feature.BETA_RANGE}))
LEAST_DEMAND = Support("least demand", "method", frozenset({Feature.BETA_RANGE}))
COARSE_MODEL = Support("coarse model", "method")

ENGINE_SUMMARIES = {
    AUTO: "Picks and races the engines that suit the graph",
    BRANCH: "Branch and bound on the walk, with a bound from paths that tempt the agent",
    SWEEP: "A sweep from the goal that keeps every state of a narrow frontier",
    CP_SAT: "A constraint model for OR-Tools CP-SAT",
    TREEWIDTH: "The paper's dynamic program over a tree decomposition",
    VERTEX_COVER: "The paper's algorithm for graphs with a small vertex cover",
}
"""The engines that a user can choose, each with a line that describes it."""


def engines_for(features: Features) -> list[str]:
    """The names of the engines that take all of these features."""
    return [engine.name for engine in ENGINE_SUMMARIES if engine.covers(features)]


def require_engine(name: str, features: Features) -> None:
    """Raise Unsupported, naming the engines that would do, unless this one takes all of the features."""
    (engine,) = (engine for engine in ENGINE_SUMMARIES if engine.name == name)
    engine.require(features, alternatives=ENGINE_SUMMARIES)
