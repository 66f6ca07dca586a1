"""What the trainers of networks share: torch's twins of `models/networks`, and the training loop."""
