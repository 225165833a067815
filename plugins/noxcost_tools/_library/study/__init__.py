"""The control analysis of a plant: every option for every unit, ranked, and the filing that is made from it."""
