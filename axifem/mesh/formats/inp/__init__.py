"""The meshes in Abaqus and CalculiX decks, read as data. Private."""
