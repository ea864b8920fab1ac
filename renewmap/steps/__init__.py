"""One function for each rule or command: read files, call the packages below, write files."""
