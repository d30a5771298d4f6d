"""The web console: static files that the service serves as they are."""

from pathlib import Path

STATIC_DIR = Path(__file__).parent / "static"
