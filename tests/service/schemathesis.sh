#!/bin/sh
# Runs Schemathesis against a server of its own, on loopback: schemathesis.sh PATH_TO_KTCOVER [EXAMPLES]
# It needs the `schemathesis` command, from PyPI. With KTCOVER_TEST_POSTGRES set, the server uses that database.
set -eu

program=$(realpath "$1")
command -v schemathesis >/dev/null || { echo "schemathesis is missing: pip install schemathesis" >&2; exit 1; }
folder=$(mktemp -d)
cd "$folder"
KTCOVER_DATABASE_URL=${KTCOVER_TEST_POSTGRES:-sqlite://jobs.db} KTCOVER_API_KEYS=test-key \
    "$program" serve --bind 127.0.0.1:0 --max-time-limit 60 2>log &
server=$!
trap 'kill $server; wait $server; rm -rf "$folder"' EXIT

for _ in $(seq 100); do
    url=$(sed -n 's|.*listening on \(http://[0-9.:]*\).*|\1|p' log)
    [ -z "$url" ] || break
    sleep 0.1
done
[ -n "$url" ] || { cat log >&2; exit 1; }

# Two checks do not apply. A schema cannot say that a weight's vertices must be a clique, so valid data may be refused.
# And a body may be a graph file of any format, so data outside the JSON schema may be accepted.
timeout 900 schemathesis run "$url/openapi.json" --header "Authorization: Bearer test-key" \
    --checks all --exclude-checks positive_data_acceptance,negative_data_rejection \
    --max-examples "${2:-50}" --seed 1 --request-timeout 120 --generation-database none
