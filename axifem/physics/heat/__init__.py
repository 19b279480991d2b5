"""Heat conduction: the model that users fill, its weak form, and the temperature that it gives a body. Private."""
