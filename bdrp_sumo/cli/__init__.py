"""The command line. Each command is a module with `main(argv) -> int`."""
