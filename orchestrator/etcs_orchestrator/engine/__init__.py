"""Executes one run: carries its frames, drives its inputs and judges its outputs. No I/O but the trace."""
