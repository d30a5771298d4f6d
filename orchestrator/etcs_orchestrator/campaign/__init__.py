"""Many runs: selecting them, spreading them over nodes and processes, and reading their results back."""
