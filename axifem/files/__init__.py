"""Files of results: ParaView, Tecplot and checkpoints. Private."""
