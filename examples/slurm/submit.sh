#!/usr/bin/env bash
# Runs a study as a Slurm job array, and then merges its shards into FOLDER/study.csv.
#
# Usage: submit.sh FOLDER SHARDS [flags of `orogen study`]
# FOLDER must be on a file system that all nodes share. Set OROGEN if the binary is not on the PATH, and
# SBATCH_PARTITION or SBATCH_TIMELIMIT as your cluster needs. Submitting again does only what is missing, with any
# number of shards.
set -euo pipefail
shopt -s nullglob
[[ $# -ge 2 && $2 =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 FOLDER SHARDS [flags of orogen study]" >&2; exit 2; }
folder=$1 shards=$2
shift 2
here=$(dirname "$0")
mkdir -p "$folder"

# A mistake is found now, and not by every job once it has waited its turn.
earlier=("$folder"/shard-*.csv)
"${OROGEN:-orogen}" study "$@" --shard 1/1 --threads 1 -o "$folder/study.csv" --dry-run ${earlier[@]+--skip "${earlier[@]}"}

array=$(sbatch --parsable --array="1-$shards" --output="$folder/shard-%a.log" "$here/shard.sbatch" "$folder" "$shards" "$@")
# `afterany`, so that the merge runs even if a shard failed, and names the runs that are missing.
merge=$(sbatch --parsable --dependency="afterany:${array%%;*}" --output="$folder/merge.log" "$here/merge.sbatch" "$folder" "$@")
echo "shards: job ${array%%;*}; merge: job ${merge%%;*}, which reports to $folder/merge.log"
