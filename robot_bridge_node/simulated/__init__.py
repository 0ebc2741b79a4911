"""The bridge to a simulator, over ssl-simulation-protocol."""
