"""`kakari web`: the wire's requests over HTTP, and a page to try them on."""
