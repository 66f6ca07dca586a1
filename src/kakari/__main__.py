from kakari.clients.cli.main import main

main()
