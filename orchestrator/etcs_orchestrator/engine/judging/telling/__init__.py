"""Says why a check failed, as an engineer would. Nothing here decides a verdict or a cause."""
