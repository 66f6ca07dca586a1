"""How a sentence is spoken: its reading, accent phrases and pauses."""
