# shellcheck shell=bash
# What the benchmarks of the store share. They run from the project's root.
source scripts/packages.sh
install_missing sqlite3
scripts/setup

store=$(mktemp -d)
trap 'rm -rf "$store"' EXIT

sql() {
    sqlite3 -bail "$store/results.db" "$@"
}

# Copies a table's rows for each night n. The leading columns get the values that are given.
copy() {
    local table=$1 leading=$2 values=$3 others
    others=$(sql "SELECT group_concat(name) FROM pragma_table_info('$table') WHERE cid >= $leading")
    echo "CREATE TEMP TABLE first_$table AS SELECT * FROM $table;
          INSERT INTO $table SELECT $values, $others FROM nights CROSS JOIN first_$table;"
}

# Makes as many runs of the store's run 1.
multiply_run() {
    local runs=$1 stride
    sql "PRAGMA foreign_keys = ON; DELETE FROM kept_runs; DELETE FROM runs WHERE id <> 1"
    stride=$(sql "SELECT max(id) FROM cases")
    echo "Storing $runs runs" >&2
    sql >/dev/null <<SQL
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TEMP TABLE nights AS SELECT value AS n FROM generate_series(1, $runs - 1);
$(copy runs 2 "n + 1, uuid || n")
$(copy cases 2 "id + n * $stride, n + 1")
$(for table in measurements findings frames notes; do copy $table 1 "case_id + n * $stride"; done)
SQL
}

describe_store() {
    sql "SELECT printf('%,d runs of %d cases, %,d measurements', count(*), max(planned_cases),
         (SELECT count(*) FROM measurements)) FROM runs"
    echo "results.db: $(du -m "$store/results.db" | cut -f1) MiB"
}

# The median of five by elapsed time, with its CPU time. `prepare` may name a function to run,
# untimed, before each.
measure() {
    local name=$1 expected=$2 status TIMEFORMAT='%R %U %S'
    shift 2
    for _ in 1 2 3 4 5; do
        "${prepare:-true}"
        status=0
        { time "$@" >/dev/null 2>&3; } 3>&2 2>&1 || status=$?
        ((status == expected)) || { echo "$name: exit status $status" >&2 && exit 1; }
    done | sort -n |
        awk -v name="$name" 'NR == 3 { printf "%-40s %5.2f s, CPU %5.2f s\n", name, $1, $2 + $3 }'
}
