#!/usr/bin/env bash
# Spreads a run over a Slurm job array, and then assembles it. Prints the id of the assembling job.
# usage: slurm.sh SHARDS [ARGUMENT OF "congener run"...]
#
# The program, the input and the parent of the results folder must be on a file system that all nodes share.
# Slurm's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply; CORES is the number for each job.
set -euo pipefail
[[ ${1:-} =~ ^[1-9][0-9]*$ ]] || { echo "usage: $0 SHARDS [ARGUMENT...]" >&2; exit 2; }
shards=$1 cores=${CORES:-1}
program=$(command -v "${CONGENER:-congener}") || { echo "congener is not on the path; set CONGENER" >&2; exit 2; }
run=$(printf '%q ' "$program" run "${@:2}" --jobs "$cores")

submit() {
  printf '#!/usr/bin/env bash\nexec %s\n' "$1" | sbatch --parsable --cpus-per-task="$cores" "${@:2}" | cut -d';' -f1
}
array=$(submit "$run --shard \$SLURM_ARRAY_TASK_ID/$shards" --job-name=congener-shard --array="1-$shards")
# Whatever a failed shard left undone, the final run computes itself.
submit "$run" --job-name=congener --dependency="afterany:$array"
