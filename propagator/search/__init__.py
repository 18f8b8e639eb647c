"""The searches, and the scheduler that shares the time among them."""
