"""List scheduling: tasks are placed in some order, each as early as it fits, and the search is over orders."""
