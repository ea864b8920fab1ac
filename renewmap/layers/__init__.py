"""What each layer is, its value at each station, and its surface between them."""
