"""Linear programs in each form. Each becomes a draft, one of whose rows is the objective."""
