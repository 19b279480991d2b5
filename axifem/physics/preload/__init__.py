"""What a static state does to small motions about it: its stress, its loads and its closed joints. Private."""
