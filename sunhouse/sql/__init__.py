"""`sunhouse sql`: scripts, other dialects, output formats and the shell."""
