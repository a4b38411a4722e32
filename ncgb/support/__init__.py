"""What every layer needs and no mathematics: budgets, the scheduler, settings and limits."""
