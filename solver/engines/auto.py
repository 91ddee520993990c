from solver.engines.cp_sat import run

__all__ = ["run"]
