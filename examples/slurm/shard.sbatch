#!/usr/bin/env bash
#SBATCH --job-name=orogen-shard
#SBATCH --cpus-per-task=1
#SBATCH --requeue
# One shard of a study. Each finished run is saved at once, so a requeued job goes on where it stopped.
set -euo pipefail
shopt -s nullglob
folder=$1 shards=$2
shift 2
earlier=("$folder"/shard-*.csv "$folder"/stud[y].csv)
exec "${OROGEN:-orogen}" study "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
  -o "$folder/shard-$SLURM_ARRAY_TASK_ID-of-$shards.csv" ${earlier[@]+--skip "${earlier[@]}"}
