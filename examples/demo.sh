#!/bin/sh
# Start a daemon, pipe a sample through it, and stop it. Its socket is its own, so a running daemon is left alone.
set -eu
folder=$(mktemp -d)
kakari serve --bind "ipc://$folder/socket" --workers 2 &
daemon=$!
trap 'kill $daemon; wait $daemon; rmdir "$folder"' EXIT
while [ ! -S "$folder/socket" ]; do
    kill -0 $daemon
    sleep 0.1
done
kakari --connect "ipc://$folder/socket" --format tree < "$(dirname "$0")/sample.txt"
