-- What keeps members from harming each other, beyond the tables' own rights. This runs after routines.sql.

-- Ends the sessions that have kept the caller's other session waiting for ten seconds, unless they are finance's or the
-- caller's own. A member can take any lock that a push needs, and can lift any timeout.
CREATE OR REPLACE FUNCTION end_stalls(waiting_pid int) RETURNS void LANGUAGE sql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
    WITH RECURSIVE chain(pid) AS (
        SELECT pid FROM pg_locks JOIN pg_stat_activity USING (pid)
        WHERE pid = waiting_pid AND usename = session_user AND datname = current_database()
          AND waitstart < clock_timestamp() - interval '10 seconds'
        UNION SELECT unnest(pg_blocking_pids(pid)) FROM chain
    ), stalling AS MATERIALIZED (
        SELECT pid, usename FROM chain JOIN pg_stat_activity USING (pid)
        WHERE cardinality(pg_blocking_pids(pid)) = 0 AND usename <> session_user
          AND (pg_has_role(usesysid, 'USAGE') OR pg_has_role('pg_signal_backend', 'USAGE'))
          AND NOT has_table_privilege(usesysid, 'meterbook.invoices', 'INSERT'))
    INSERT INTO stalls (member) SELECT usename FROM stalling WHERE pg_terminate_backend(pid);
$$;

-- Whether the request's key can be worked out from what everyone sees of it, so that knowing it proves nothing.
CREATE OR REPLACE FUNCTION is_guessable(request_id text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN request_id = '' OR request_id ~ '^(codex|codex-exec|cline|droid):';

CREATE OR REPLACE FUNCTION guessable_keys(wanted uuid[]) RETURNS SETOF uuid LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT AS $$
    SELECT DISTINCT key FROM requests_of(wanted) WHERE is_guessable(request_id);
$$;

-- Puts others' requests with guessable keys back among the staged ones, if the caller would change them.
CREATE OR REPLACE FUNCTION keep_guessable(who text) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT SET jit = off AS $$
DECLARE
    kept uuid[] := array(
        SELECT key FROM (
            SELECT key, member, occurred_at, input, cache_read, cache_write_5m, cache_write_1h, output, cost, billed, account_id
            FROM pg_temp.replaced_requests WHERE member <> who AND is_guessable(request_id)
            EXCEPT ALL
            SELECT key, member, occurred_at, input, cache_read, cache_write_5m, cache_write_1h, output, cost, billed, account_id
            FROM pg_temp.staged_requests) AS changed
        WHERE NOT EXISTS (SELECT FROM unsettled_keys AS u WHERE u.key = changed.key));
    restaged requests[];
BEGIN
    IF cardinality(kept) = 0 THEN
        RETURN;
    END IF;
    -- The caller's own requests follow, as far as they are further ones.
    restaged := array(
        SELECT jsonb_populate_record(request, jsonb_build_object('ordinal', place - 1)) FROM (
            SELECT *, row_number() OVER (PARTITION BY key ORDER BY is_own, ordinal) AS place FROM (
                SELECT key, ordinal, false AS is_own, ROW(old.*)::requests AS request FROM pg_temp.replaced_requests AS old
                WHERE key = ANY (kept) AND member <> who
                UNION ALL SELECT key, ordinal, true, ROW(own.*)::requests FROM pg_temp.staged_requests AS own
                WHERE key = ANY (kept) AND member = who) AS both_sides) AS placed
        WHERE NOT is_own OR place <= (SELECT count(*) FROM pg_temp.staged_requests AS s WHERE s.key = placed.key));
    DELETE FROM pg_temp.staged_requests WHERE key = ANY (kept);
    INSERT INTO pg_temp.staged_requests SELECT * FROM unnest(restaged);
END $$;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA meterbook FROM PUBLIC;
GRANT EXECUTE ON FUNCTION end_stalls, guessable_keys TO :member;
