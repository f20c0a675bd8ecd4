#!/usr/bin/env bash
# A PostgreSQL server on loopback, with TLS and passwords, to try a team on. "start" prints the URL for `team init`.
#
#   team-server.sh start|stop|restart|crash [FOLDER] [PORT]
#
# "crash" restarts it as after a power cut. Deleting the folder of a stopped server removes all of it.
set -euo pipefail

action=${1:-start}
folder=$(realpath -m "${2:-${TMPDIR:-/tmp}/meterbook-team-$EUID}")
port=${3:-54329}
data=$folder/data

programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
PATH=$programs:$PATH
if ! command -v initdb >/dev/null; then
    echo "PostgreSQL 15 or later is needed. On Debian: apt install postgresql" >&2
    exit 1
fi

# PostgreSQL refuses to run as root.
as_server=()
if ((EUID == 0)); then
    as_server=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
fi

control() {
    (cd / && "${as_server[@]}" pg_ctl --pgdata "$data" --log "$data/log" --wait --silent "$@") >&2
}

create() {
    local password
    password=$(openssl rand -hex 16)
    mkdir -m 700 "$data"
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 3650 -subj /CN=127.0.0.1 \
        -addext subjectAltName=IP:127.0.0.1 -keyout "$folder/server.key" -out "$folder/server.crt" 2>/dev/null
    (umask 077 && echo "*:*:*:admin:$password" >"$folder/passwords")
    ((EUID != 0)) || chown nobody "$data" "$folder/server.key"
    (cd / && "${as_server[@]}" initdb --pgdata "$data" --username postgres --auth reject --encoding UTF8 \
        --locale C.UTF-8 --no-sync >/dev/null)
    echo "host all all 127.0.0.1/32 scram-sha-256" >"$data/pg_hba.conf"
    cat >>"$data/postgresql.conf" <<CONF
listen_addresses = '127.0.0.1'
port = $port
unix_socket_directories = ''
ssl = on
ssl_cert_file = '../server.crt'
ssl_key_file = '../server.key'
shared_buffers = 1GB
max_wal_size = 4GB
CONF
    printf '%s\n' "CREATE ROLE admin LOGIN CREATEROLE CREATEDB PASSWORD '$password'" "CREATE DATABASE team OWNER admin" |
        (cd / && "${as_server[@]}" postgres --single -D "$data" -c exit_on_error=on -c log_checkpoints=off postgres >/dev/null)
}

case $action in
start)
    mkdir -p "$folder"
    if [[ ! -O $folder ]]; then
        echo "$folder belongs to someone else. Name another folder." >&2
        exit 1
    fi
    chmod 711 "$folder"
    [[ -d $data ]] || create
    control status 2>/dev/null || control start || { tail -n 3 "$data/log" >&2 && exit 1; }
    files=${folder//%/%25} && files=${files// /%20} && files=${files//&/%26} && files=${files//=/%3D}
    echo "postgresql://admin@127.0.0.1:$(sed -n 4p "$data/postmaster.pid")/team?sslmode=verify-full&sslrootcert=$files/server.crt&passfile=$files/passwords"
    ;;
stop) control stop --mode fast ;;
restart) control restart --mode fast ;;
crash) control restart --mode immediate ;;
*)
    echo "Usage: $0 start|stop|restart|crash [FOLDER] [PORT]" >&2
    exit 2
    ;;
esac
