"""From files as people have them to a checked monthly climate for each station."""
