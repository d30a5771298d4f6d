"""The HTML report: one page that holds a campaign's result and its evidence, and opens offline."""

from etcs_orchestrator.report.page import html_report

__all__ = ["html_report"]
