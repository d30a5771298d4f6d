"""Set-up recipes: from power-on to a starting condition, through the interfaces alone."""
