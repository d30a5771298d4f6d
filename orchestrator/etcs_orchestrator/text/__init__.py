"""What people type and read: files, YAML, names, quantities, and the errors that they can mend."""
