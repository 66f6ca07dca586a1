"""From bytes to lines to sentences: what clients, the daemon and the trainers all need."""
