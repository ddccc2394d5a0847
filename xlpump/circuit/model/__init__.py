"""What was described: the liquid, the piping, the machines and the settings. Nothing here solves anything."""
