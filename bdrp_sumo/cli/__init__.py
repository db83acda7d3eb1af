"""The command line. A command imports what it needs only once its words are parsed, so that `--help` is quick."""
