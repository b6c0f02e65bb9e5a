#!/usr/bin/env bash
#SBATCH --job-name=orogen-merge
# Joins the shards. If any run is missing, it names each one and fails.
set -euo pipefail
folder=$1
shift
exec "${OROGEN:-orogen}" study "$@" -o "$folder/study.csv" --merge "$folder"/shard-*.csv
