"""One module for each part of the demo, which it writes with `write(inbox)`."""
