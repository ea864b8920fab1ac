"""One downloader for each service. Only `renewmap fetch` touches the network."""
