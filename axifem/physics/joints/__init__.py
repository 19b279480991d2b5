"""The mathematics of joints. They lie on edges, which are few, so every rank knows all of them."""
