-- A team's store of format 5, in which acme has usage in March and April, and March is issued. Never change this file.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA meterbook;
CREATE FUNCTION meterbook.accept_recounts() RETURNS void
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
    SELECT begin_change();
    UPDATE books SET is_recount_accepted = true WHERE recounted_requests > 0;
$$;
CREATE FUNCTION meterbook.add_month(first_day date) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    AS $$
DECLARE
    start timestamptz := date_trunc('month', first_day::timestamptz);
    part text := 'requests_' || to_char(start, 'YYYY_MM');
BEGIN
    IF to_regclass('meterbook.' || part) IS NULL THEN
        LOCK TABLE ONLY requests IN SHARE UPDATE EXCLUSIVE MODE;
        IF to_regclass('meterbook.' || part) IS NULL THEN
            -- Unlike PARTITION OF, attaching stops neither reads nor pushes.
            EXECUTE format('CREATE TABLE meterbook.%I (LIKE requests INCLUDING CONSTRAINTS)', part);
            EXECUTE format('ALTER TABLE requests ATTACH PARTITION meterbook.%I FOR VALUES FROM (%L) TO (%L)',
                           part, start, start + interval '1 month');
        END IF;
    END IF;
END $$;
CREATE FUNCTION meterbook.add_requests(terms uuid) RETURNS SETOF uuid
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    SET work_mem TO '64MB'
    SET plan_cache_mode TO 'force_custom_plan'
    AS $$
BEGIN
    PERFORM check_stage(), begin_push(terms);
    IF EXISTS (SELECT FROM pg_temp.staged_requests WHERE member <> session_user::text OR ordinal <> 0) THEN
        RAISE insufficient_privilege USING MESSAGE = 'a member pushes under their own name alone';
    END IF;
    BEGIN
        -- Most batches are all new, and ON CONFLICT doubles the work.
        INSERT INTO keys SELECT key, occurred_at FROM pg_temp.staged_requests ORDER BY key;
    EXCEPTION WHEN unique_violation THEN
        RETURN QUERY
        WITH added AS (
            INSERT INTO keys SELECT key, occurred_at FROM pg_temp.staged_requests ORDER BY key
            ON CONFLICT DO NOTHING RETURNING key, occurred_at)
        DELETE FROM pg_temp.staged_requests AS s
        WHERE NOT EXISTS (SELECT FROM added AS a WHERE a.key = s.key AND a.occurred_at = s.occurred_at) RETURNING key;
    END;
    PERFORM store_staged();
END $$;
CREATE FUNCTION meterbook.add_to_sums(signed_rows text, only_zone integer, only_day date) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET jit TO 'off'
    SET work_mem TO '64MB'
    AS $_$
DECLARE
    days timestamptz[];
    edges timestamptz[];
    emptied tid[];
BEGIN
    EXECUTE format($q$SELECT array(SELECT DISTINCT date_bin('1 day', occurred_at, 'epoch') FROM (%s) AS r)$q$, signed_rows)
    INTO days;
    -- No zone's date changes between two edges, so one pass over the requests serves all zones.
    edges := array(
        SELECT day + make_interval(days => later, secs => -seconds)
        FROM unnest(days) AS day, generate_series(0, 1) AS later, (SELECT DISTINCT unnest(offsets) FROM zones) AS o(seconds)
        UNION SELECT start FROM zones, unnest(starts[2:]) AS start WHERE date_bin('1 day', start, 'epoch') = ANY (days)
        ORDER BY 1);
    EXECUTE format($q$
        WITH parts AS (
            SELECT sign, min(occurred_at) AS occurred_at, member, source, subscription, provider, model, account, org,
                   project, environment, feature, account_id, unpriced_reason, sum(request_count) AS requests,
                   sum(request_count * (price_basis = 0)::int) AS unpriced,
                   sum(request_count * (completeness <> 2)::int) AS incomplete,
                   sum(request_count * (time_origin = 2)::int) AS undated,
                   sum(input) AS input, sum(cache_read) AS cache_read,
                   sum(cache_write_5m + cache_write_1h) AS cache_write, sum(output) AS output,
                   coalesce(sum(reasoning), 0) AS reasoning,
                   coalesce(sum(output) FILTER (WHERE reasoning IS NOT NULL), 0) AS reasoning_base,
                   sum(request_count * (billed IS NULL AND (account_id <> 0 OR price_basis = 0))::int) AS unbilled,
                   sum(cost) AS cost, sum(coalesce(billed, CASE account_id WHEN 0 THEN cost ELSE 0 END)) AS billed,
                   sum(input_cost) AS input_cost, sum(cache_read_cost) AS cache_read_cost,
                   sum(cache_write_cost) AS cache_write_cost, sum(output_cost) AS output_cost, sum(fee_cost) AS fee_cost,
                   sum(reasoning_cost) AS reasoning_cost, sum(cache_saving) AS cache_saving,
                   sum(discount) AS discount, sum(rebate) AS rebate, sum(request_count * (doubt <> '')::int) AS doubtful
            FROM (%s) AS r
            GROUP BY width_bucket(occurred_at, $1), 1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14
        ), summed AS (
            INSERT INTO day_sums AS s
            SELECT z.id, day, md5((source, subscription, provider, model, account, org, project, environment, feature,
                                   account_id, unpriced_reason)::text)::uuid,
                   member, source, subscription, provider, model, account, org, project, environment, feature,
                   account_id, unpriced_reason, sum(sign * requests), sum(sign * unpriced), sum(sign * incomplete),
                   sum(sign * undated), sum(sign * input), sum(sign * cache_read), sum(sign * cache_write),
                   sum(sign * output), sum(sign * reasoning), sum(sign * reasoning_base), sum(sign * unbilled),
                   sum(sign * cost), sum(sign * billed), sum(sign * input_cost), sum(sign * cache_read_cost),
                   sum(sign * cache_write_cost), sum(sign * output_cost), sum(sign * fee_cost),
                   sum(sign * reasoning_cost), sum(sign * cache_saving), sum(sign * discount), sum(sign * rebate),
                   sum(sign * doubtful)
            FROM parts, zones AS z, LATERAL (
                SELECT (occurred_at + make_interval(secs => offsets[width_bucket(occurred_at, starts)]))::date) AS d(day)
            WHERE CASE WHEN $2 IS NULL THEN day < summed_until ELSE z.id = $2 AND day = $3 END
            GROUP BY 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
            ORDER BY 1, 2, 4, 3
            ON CONFLICT (zone_id, day, member, digest) DO UPDATE SET
                requests = s.requests + excluded.requests, unpriced = s.unpriced + excluded.unpriced,
                incomplete = s.incomplete + excluded.incomplete, undated = s.undated + excluded.undated,
                input = s.input + excluded.input, cache_read = s.cache_read + excluded.cache_read,
                cache_write = s.cache_write + excluded.cache_write, output = s.output + excluded.output,
                reasoning = s.reasoning + excluded.reasoning, reasoning_base = s.reasoning_base + excluded.reasoning_base,
                unbilled = s.unbilled + excluded.unbilled, cost = s.cost + excluded.cost,
                billed = s.billed + excluded.billed, input_cost = s.input_cost + excluded.input_cost,
                cache_read_cost = s.cache_read_cost + excluded.cache_read_cost,
                cache_write_cost = s.cache_write_cost + excluded.cache_write_cost,
                output_cost = s.output_cost + excluded.output_cost, fee_cost = s.fee_cost + excluded.fee_cost,
                reasoning_cost = s.reasoning_cost + excluded.reasoning_cost,
                cache_saving = s.cache_saving + excluded.cache_saving, discount = s.discount + excluded.discount,
                rebate = s.rebate + excluded.rebate, doubtful = s.doubtful + excluded.doubtful
            RETURNING zone_id, day, requests, account_id, ctid AS place
        ), stamped AS (
            INSERT INTO day_stamps
            SELECT zone_id, day, get_byte(sha256(convert_to(session_user, 'UTF8')), 0) %% 16, gen_random_uuid()
            FROM summed GROUP BY 1, 2 ORDER BY 1, 2
            ON CONFLICT (zone_id, day, shard) DO UPDATE SET stamp = excluded.stamp
        )
        SELECT array_agg(place) FILTER (WHERE requests = 0) FROM summed WHERE check_account(account_id)$q$, signed_rows)
    INTO emptied USING edges, only_zone, only_day;
    DELETE FROM day_sums WHERE ctid = ANY (emptied);
END $_$;
CREATE FUNCTION meterbook.add_zone(zone_name text, zone_starts timestamp with time zone[], zone_offsets integer[]) RETURNS integer
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    IF (zone_starts[1] = '-infinity' AND zone_starts = array(SELECT DISTINCT unnest(zone_starts) ORDER BY 1)
        AND '1900-01-01Z' < ALL (zone_starts[2:]) AND '9999-01-01Z' > ALL (zone_starts[2:])
        AND array_dims(zone_starts) = array_dims(zone_offsets) AND cardinality(zone_offsets) < 2000
        AND 86400 > ALL (zone_offsets) AND -86400 < ALL (zone_offsets)) IS NOT TRUE THEN
        RAISE invalid_parameter_value USING MESSAGE = 'these are not the offsets of a time zone';
    END IF;
    LOCK TABLE zones IN SHARE ROW EXCLUSIVE MODE;
    INSERT INTO zones (name, starts, offsets, summed_until) SELECT zone_name, zone_starts, zone_offsets, '1899-01-01'
    WHERE NOT EXISTS (SELECT FROM zones WHERE starts = zone_starts AND offsets = zone_offsets)
      AND (SELECT count(*) FROM zones) < 24;
    RETURN (SELECT id FROM zones WHERE starts = zone_starts AND offsets = zone_offsets);
END $$;
CREATE FUNCTION meterbook.answer_pair(older_id bigint, newer_id bigint, given integer) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
DECLARE
    pair answered_pairs;
    loser text;
    olders bigint[];
    newers bigint[];
    before text[];
BEGIN
    PERFORM take_turn(false);
    SELECT * INTO pair FROM answered_pairs WHERE (older, newer) = (older_id, newer_id) AND kinship IS NOT NULL;
    IF NOT FOUND THEN
        RAISE no_data_found USING MESSAGE = 'one of the two files has just changed';
    END IF;
    loser := CASE WHEN pair.kinship = 8 AND given = 1 THEN pair.newer_member ELSE pair.older_member END;
    IF NOT (is_finance() OR session_user = loser OR
            session_user IN (pair.older_member, pair.newer_member) AND given = 2 AND pair.kinship <> 8) THEN
        RAISE insufficient_privilege USING MESSAGE = format('only %s or finance can give that answer', loser);
    END IF;
    olders := array(SELECT id FROM file_outlines WHERE member || '/' || place = pair.older_file);
    newers := array(SELECT id FROM file_outlines WHERE member || '/' || place = pair.newer_file);
    before := array(SELECT unnest(effects_of(id, newers)) FROM unnest(olders) AS id);
    DELETE FROM pair_answers WHERE kinship = pair.kinship AND (older_file, newer_file) IN (
        (pair.older_file, pair.newer_file), (pair.newer_file, pair.older_file));
    INSERT INTO pair_answers VALUES (pair.older_file, pair.newer_file, pair.kinship, given);
    PERFORM unsettle(before, array(SELECT unnest(effects_of(id, newers)) FROM unnest(olders) AS id));
END $$;
CREATE FUNCTION meterbook.are_named_alike(one text, other text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN (SELECT ((min(names.stem) <> ''::text) AND (min(names.stem) <> max(names.stem)) AND (starts_with(max(names.stem), min(names.stem)) OR (count(DISTINCT regexp_replace(names.stem, '[-_ .][vV][0-9]+$'::text, ''::text)) = 1))) FROM (SELECT (regexp_replace(unnest(ARRAY[are_named_alike.one, are_named_alike.other]), '\.[^.]*$'::text, ''::text) COLLATE "C") AS regexp_replace) names(stem));
CREATE FUNCTION meterbook.begin_change() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    IF NOT is_finance() THEN
        RAISE insufficient_privilege USING MESSAGE = 'only finance changes the team''s cards, accounts and invoices';
    END IF;
    PERFORM take_turn(true);
END $$;
CREATE FUNCTION meterbook.begin_push(terms uuid) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    PERFORM take_turn(false);
    IF terms IS DISTINCT FROM (SELECT stamp FROM revisions ORDER BY id DESC LIMIT 1) THEN
        RAISE serialization_failure USING MESSAGE = 'the team''s cards or accounts have just changed';
    END IF;
END $$;
CREATE FUNCTION meterbook.check_account(wanted integer) RETURNS boolean
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF wanted <> 0 AND NOT EXISTS (SELECT FROM meterbook.accounts WHERE id = wanted) THEN
        RAISE foreign_key_violation USING MESSAGE = 'the team has no account number ' || wanted;
    END IF;
    RETURN true;
END $$;
CREATE FUNCTION meterbook.check_invoice() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    IF NEW.id <> (SELECT coalesce(max(id), 0) + 1 FROM invoices) THEN
        RAISE unique_violation USING MESSAGE = 'invoices are numbered in order, with no gaps';
    END IF;
    IF NEW.voids IS NULL AND EXISTS (
        SELECT FROM invoices AS i WHERE account_id = NEW.account_id AND month = NEW.month AND voids IS NULL
           AND NOT EXISTS (SELECT FROM invoices WHERE voids = i.id)) THEN
        RAISE unique_violation USING MESSAGE = 'this account has an invoice in force for that month';
    END IF;
    RETURN NEW;
END $$;
CREATE FUNCTION meterbook.check_stage() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    IF (SELECT count(*) FROM pg_class
        WHERE relnamespace = pg_my_temp_schema() AND pg_get_userbyid(relowner) = current_user
          AND relname IN ('staged_requests', 'staged_sightings', 'replaced_requests')) <> 3 THEN
        RAISE insufficient_privilege USING MESSAGE = 'the staged rows are not in the tables that make_stage() makes';
    END IF;
END $$;
CREATE FUNCTION meterbook.claim(terms uuid, claimed uuid[], are_seen boolean[]) RETURNS void
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    SELECT begin_push(terms);
    INSERT INTO keys SELECT c.key FROM unnest(claimed, are_seen) AS c(key, is_seen)
    WHERE is_seen OR (SELECT true FROM keys WHERE key = c.key) ORDER BY 1
    ON CONFLICT (key) DO UPDATE SET occurred_at = NULL WHERE false;
$$;
CREATE FUNCTION meterbook.delete_replaced() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_mergejoin TO 'off'
    AS $$
BEGIN
    DELETE FROM requests AS r USING pg_temp.replaced_requests AS old
    WHERE (r.occurred_at, r.key, r.ordinal) = (old.occurred_at, old.key, old.ordinal);
END $$;
CREATE FUNCTION meterbook.effects_of(one bigint, others bigint[]) RETURNS text[]
    LANGUAGE sql STABLE
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    WITH pairs AS (SELECT *, passed_labels <> '' AND corrected + added + removed > 0 AS passes_labels FROM answered_pairs
                   WHERE older = one AND newer = ANY (others) OR newer = one AND older = ANY (others))
    SELECT array(
        SELECT concat_ws(' ', key, older, newer, outline) FROM pairs JOIN yielding_rows USING (older, newer)
        WHERE answers & (1 << answer) <> 0
        UNION ALL SELECT concat_ws(' ', key, older, newer, is_apart, md5(both_labels)) FROM pairs, LATERAL (
            SELECT key FROM outline_keys WHERE outline = older AND NOT has_id
            INTERSECT SELECT key FROM outline_keys WHERE outline = newer) AS shared
        WHERE is_apart OR both_labels <> '' OR key IN (SELECT key FROM requests WHERE ordinal > 0)
        UNION ALL SELECT concat_ws(' ', key, older, newer, md5(passed_labels)) FROM pairs, LATERAL (
            SELECT key FROM outline_keys WHERE outline = newer AND passes_labels AND NOT has_id
            EXCEPT SELECT key FROM outline_keys WHERE outline = older AND passes_labels) AS own);
$$;
CREATE FUNCTION meterbook.end_stalls(waiting_pid integer) RETURNS void
    LANGUAGE sql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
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
CREATE FUNCTION meterbook.guessable_keys(wanted uuid[]) RETURNS SETOF uuid
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
    SELECT DISTINCT key FROM requests_of(wanted) WHERE is_guessable(request_id);
$$;
CREATE FUNCTION meterbook.is_finance() RETURNS boolean
    LANGUAGE sql STABLE
    RETURN has_table_privilege(SESSION_USER, 'meterbook.invoices'::text, 'INSERT'::text);
CREATE FUNCTION meterbook.is_guessable(request_id text) RETURNS boolean
    LANGUAGE sql IMMUTABLE
    RETURN ((request_id = ''::text) OR (request_id ~ '^(codex|codex-exec|cline|droid):'::text));
CREATE FUNCTION meterbook.keep_guessable() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
DECLARE
    kept uuid[] := array(
        SELECT key FROM (
            SELECT key, member, occurred_at, input, cache_read, cache_write_5m, cache_write_1h, output, cost, billed, account_id
            FROM pg_temp.replaced_requests WHERE member <> session_user::text AND is_guessable(request_id)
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
                WHERE key = ANY (kept) AND member <> session_user::text
                UNION ALL SELECT key, ordinal, true, ROW(own.*)::requests FROM pg_temp.staged_requests AS own
                WHERE key = ANY (kept) AND member = session_user::text) AS both_sides) AS placed
        WHERE NOT is_own OR place <= (SELECT count(*) FROM pg_temp.staged_requests AS s WHERE s.key = placed.key));
    DELETE FROM pg_temp.staged_requests WHERE key = ANY (kept);
    INSERT INTO pg_temp.staged_requests SELECT * FROM unnest(restaged);
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE meterbook.revisions (
    id bigint NOT NULL,
    stamp uuid DEFAULT gen_random_uuid() NOT NULL,
    member text DEFAULT SESSION_USER NOT NULL,
    table_name text NOT NULL,
    made_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE FUNCTION meterbook.latest_revision() RETURNS bigint
    LANGUAGE sql
    RETURN (SELECT max(revisions.id) AS max FROM meterbook.revisions);
CREATE FUNCTION meterbook.lock_number() RETURNS bigint
    LANGUAGE sql IMMUTABLE
    RETURN 1297367627;
CREATE FUNCTION meterbook.make_reports_stage() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    CREATE TEMP TABLE staged_reports ON COMMIT DROP AS
    SELECT source, source_terms, is_connected, origin, day, provider, measure, totals FROM provider_reports WITH NO DATA;
    GRANT INSERT, SELECT ON pg_temp.staged_reports TO PUBLIC;
END $$;
CREATE FUNCTION meterbook.make_stage() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    CREATE TEMP TABLE staged_requests (LIKE requests) ON COMMIT DELETE ROWS;
    CREATE TEMP TABLE staged_sightings (LIKE sightings) ON COMMIT DELETE ROWS;
    CREATE TEMP TABLE replaced_requests (LIKE requests) ON COMMIT DELETE ROWS;
    GRANT INSERT ON pg_temp.staged_requests, pg_temp.staged_sightings TO PUBLIC;
END $$;
CREATE FUNCTION meterbook.may_compare(own_id bigint, other_id bigint) RETURNS boolean
    LANGUAGE sql STABLE
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
    SELECT EXISTS (SELECT FROM file_outlines WHERE id = own_id AND (member = session_user::text OR is_finance()))
       AND other_id IN (SELECT neighbours_of(own_id));
$$;
CREATE FUNCTION meterbook.neighbours_of(own_id bigint) RETURNS SETOF bigint
    LANGUAGE sql STABLE
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    SELECT other.id FROM file_outlines AS own, file_outlines AS other
    WHERE own.id = own_id AND (other.member, other.book) <> (own.member, own.book) AND other.id IN (
        SELECT theirs.outline FROM outline_keys AS ours JOIN outline_keys AS theirs USING (key) WHERE ours.outline = own_id
        UNION SELECT near.id FROM file_outlines AS it JOIN file_outlines AS near USING (table_format)
              WHERE it.id = own_id AND (near.days && it.days OR table_format <> '' AND
                        (isempty(near.days) OR isempty(it.days)) AND are_named_alike(it.name, near.name))
                AND EXISTS (SELECT FROM outline_keys WHERE outline IN (it.id, near.id) AND NOT has_id)
        UNION SELECT older + newer - own_id FROM outline_pairs WHERE own_id IN (older, newer));
$$;
CREATE FUNCTION meterbook.note_revision() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    PERFORM begin_change();
    INSERT INTO revisions (table_name) VALUES (TG_TABLE_NAME);
    RETURN NULL;
END $$;
CREATE FUNCTION meterbook.outlines_of_pair(own_id bigint, other_id bigint) RETURNS TABLE(id bigint, path text, first_saved_at bigint, saved_at bigint, last_copied_at bigint, table_format text, is_partial boolean, rows text, labels text, state text)
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
    SELECT it.id, CASE WHEN (it.member, it.place) = (other.member, other.place) OR are_named_alike(it.name, other.name)
                       THEN repeat('alike', 1 + (it.id > other.id)::int) ELSE it.id || '-outline' END,
           it.first_saved_at, it.saved_at, it.last_copied_at, it.table_format, it.is_partial, encode(it.rows, 'hex'), it.labels,
           it.state
    FROM dated_outlines AS it JOIN file_outlines AS other ON other.id = own_id + other_id - it.id
    WHERE it.id IN (own_id, other_id) AND (SELECT may_compare(own_id, other_id));
$$;
CREATE FUNCTION meterbook.outlines_to_compare(own_book text) RETURNS TABLE(own_id bigint, other_id bigint)
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    SELECT own.id, other.id FROM dated_outlines AS own, neighbours_of(own.id) AS n(id) JOIN dated_outlines AS other USING (id)
    WHERE (own.member = session_user::text AND own.book = own_book OR own_book = '' AND is_finance()) AND NOT EXISTS (
        SELECT FROM outline_pairs WHERE (own.id = ANY (compared_by) OR own_book = '') AND (
            (older, newer, digests) = (own.id, other.id, own.state || other.state) OR
            (older, newer, digests) = (other.id, own.id, other.state || own.state)))
    ORDER BY 1, 2;
$$;
CREATE FUNCTION meterbook.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE restrict_violation USING MESSAGE = 'the ledger and issued invoices never change: post an entry, or void the invoice';
END $$;
CREATE TABLE meterbook.requests (
    occurred_at timestamp(3) with time zone NOT NULL,
    key uuid NOT NULL,
    counted_after bigint,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write_5m bigint NOT NULL,
    cache_write_1h bigint NOT NULL,
    output bigint NOT NULL,
    audio_input bigint,
    audio_cache_read bigint,
    audio_output bigint,
    image_input bigint,
    image_output bigint,
    web_searches bigint,
    file_searches bigint,
    reasoning bigint,
    source_rank integer NOT NULL,
    defaulted smallint NOT NULL,
    time_origin smallint NOT NULL,
    completeness smallint NOT NULL,
    finished boolean NOT NULL,
    subscription boolean NOT NULL,
    member text NOT NULL COLLATE pg_catalog."C",
    book text NOT NULL COLLATE pg_catalog."C",
    machine text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    stated_provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    stated_account text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    project text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL COLLATE pg_catalog."C",
    feature text NOT NULL COLLATE pg_catalog."C",
    session text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    format text NOT NULL,
    service_tier text NOT NULL,
    default_tier text NOT NULL,
    region text NOT NULL,
    usage_json text NOT NULL,
    reported_cost numeric(19,12),
    reported_billed numeric(19,12),
    ordinal integer NOT NULL,
    account_id integer NOT NULL,
    joined_after integer NOT NULL,
    price_basis smallint NOT NULL,
    provider text NOT NULL COLLATE pg_catalog."C",
    account text NOT NULL COLLATE pg_catalog."C",
    card_version text NOT NULL,
    unpriced_reason text NOT NULL COLLATE pg_catalog."C",
    cost numeric(19,12) NOT NULL,
    billed numeric(19,12),
    input_cost numeric(19,12) NOT NULL,
    cache_read_cost numeric(19,12) NOT NULL,
    cache_write_cost numeric(19,12) NOT NULL,
    output_cost numeric(19,12) NOT NULL,
    fee_cost numeric(19,12) NOT NULL,
    reasoning_cost numeric(19,12) NOT NULL,
    cache_saving numeric(19,12) NOT NULL,
    discount numeric(19,12) DEFAULT 0 NOT NULL,
    rebate numeric(19,12) DEFAULT 0 NOT NULL,
    request_count bigint DEFAULT 1 NOT NULL,
    extent smallint DEFAULT 0 NOT NULL,
    doubt text DEFAULT ''::text NOT NULL,
    revision smallint DEFAULT 0 NOT NULL,
    tags jsonb,
    default_tags jsonb,
    CONSTRAINT amounts_are_in_range CHECK (((LEAST(cost, billed) >= (0)::numeric) AND (GREATEST(cost, billed, input_cost, cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving) <= 9223372.036854775807))),
    CONSTRAINT counts_are_in_range CHECK ((((((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) >= 0) AND (((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) <= '1099511627775'::bigint)) AND (LEAST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) >= 0) AND (GREATEST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) <= '1099511627775'::bigint) AND ((counted_after >= '-1000000000000000'::bigint) AND (counted_after <= '1000000000000000'::bigint)))),
    CONSTRAINT discounts_are_in_range CHECK (((discount >= (0)::numeric) AND ((discount + rebate) >= (0)::numeric) AND (((cost + discount) + rebate) <= 9223372.036854775807) AND (discount <= 9223372.036854775807))),
    CONSTRAINT requests_default_tags_check CHECK ((jsonb_typeof(default_tags) = 'object'::text)),
    CONSTRAINT requests_ordinal_check CHECK ((ordinal >= 0)),
    CONSTRAINT requests_price_basis_check CHECK (((price_basis >= 0) AND (price_basis <= 3))),
    CONSTRAINT requests_tags_check CHECK ((jsonb_typeof(tags) = 'object'::text)),
    CONSTRAINT sightings_completeness_check CHECK (((completeness >= 0) AND (completeness <= 2))),
    CONSTRAINT sightings_occurred_at_check CHECK (((occurred_at >= '1900-01-01 00:00:00+00'::timestamp with time zone) AND (occurred_at <= '9999-01-01 00:00:00+00'::timestamp with time zone))),
    CONSTRAINT sightings_reported_billed_check CHECK (((reported_billed >= (0)::numeric) AND (reported_billed <= 9223372.036854775807))),
    CONSTRAINT sightings_reported_cost_check CHECK (((reported_cost >= (0)::numeric) AND (reported_cost <= 9223372.036854775807))),
    CONSTRAINT sightings_time_origin_check CHECK (((time_origin >= 0) AND (time_origin <= 2))),
    CONSTRAINT sums_are_in_range CHECK ((((request_count >= 1) AND (request_count <= '10000000000'::bigint)) AND ((extent >= 0) AND (extent <= 4))))
)
PARTITION BY RANGE (occurred_at);
CREATE FUNCTION meterbook.requests_of(wanted uuid[]) RETURNS SETOF meterbook.requests
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    SELECT r.* FROM unnest(wanted) AS w(key),
        LATERAL (SELECT occurred_at FROM keys WHERE key = w.key AND occurred_at IS NOT NULL OFFSET 0) AS k,
        LATERAL (SELECT * FROM requests WHERE (occurred_at, key, ordinal) = (k.occurred_at, w.key, 0) OFFSET 0) AS r
    UNION ALL SELECT * FROM requests WHERE ordinal > 0 AND key = ANY (wanted);
$$;
CREATE FUNCTION meterbook.revise_requests() RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
BEGIN
    PERFORM begin_change(), check_stage();
    INSERT INTO pg_temp.replaced_requests
    SELECT old.* FROM pg_temp.staged_requests AS s, LATERAL (
        SELECT * FROM requests
        WHERE (occurred_at, key, ordinal, member) = (s.occurred_at, s.key, s.ordinal, s.member) OFFSET 0) AS old;
    IF (SELECT count(*) FROM pg_temp.replaced_requests) <> (SELECT count(*) FROM pg_temp.staged_requests) THEN
        RAISE no_data_found USING MESSAGE = 'a revised request is not in the store';
    END IF;
    PERFORM delete_replaced(), store_staged();
    TRUNCATE pg_temp.staged_requests, pg_temp.replaced_requests;
END $$;
CREATE FUNCTION meterbook.save_pair(own_id bigint, found_json jsonb, row_digests uuid[], marks integer[]) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_custom_plan'
    AS $$
DECLARE
    pair outline_pairs := jsonb_populate_record(NULL::outline_pairs, found_json);
    other_id bigint := pair.older + pair.newer - own_id;
    before text[];
    known outline_pairs;
BEGIN
    PERFORM take_turn(false);
    PERFORM FROM file_outlines WHERE id IN (own_id, other_id) ORDER BY id FOR NO KEY UPDATE;
    IF own_id NOT IN (pair.older, pair.newer) OR NOT may_compare(own_id, other_id) THEN
        RETURN; -- Its owner has just withdrawn it.
    END IF;
    before := effects_of(own_id, array[other_id]);
    DELETE FROM outline_pairs WHERE (older, newer) IN ((own_id, other_id), (other_id, own_id)) RETURNING * INTO known;
    pair.compared_by := array[own_id] || CASE WHEN known.digests = pair.digests THEN array_remove(known.compared_by, own_id) END;
    WITH marked AS (
        SELECT outline, key, mark, cost, has_id FROM outline_keys JOIN unnest(row_digests, marks) AS n(digest, mark) USING (digest)
        WHERE outline IN (pair.older, pair.newer) AND (outline = pair.newer) = (mark & 32 <> 0)
    ), saved AS (
        INSERT INTO outline_pairs
        SELECT pair.older, pair.newer, pair.digests, pair.compared_by, pair.kinship, pair.first_written, pair.last_written,
               pair.corrected, pair.added, pair.removed,
               CASE WHEN count(cost) = count(*) THEN
                   coalesce(sum(CASE outline WHEN pair.newer THEN cost ELSE -cost END) FILTER (WHERE mark & 16 <> 0), 0) END,
               count(*) FILTER (WHERE mark & 8 <> 0), coalesce(sum(cost) FILTER (WHERE mark & 8 <> 0), 0)
        FROM marked)
    -- Only a file that has a request's id can correct it.
    INSERT INTO yielding_rows SELECT pair.older, pair.newer, outline, key, mark & 7 FROM marked
    WHERE mark & 7 <> 0 AND (NOT has_id OR EXISTS (
        SELECT FROM outline_keys AS k WHERE k.key = marked.key AND k.outline = pair.older + pair.newer - marked.outline));
    IF unsettle(before, effects_of(own_id, array[other_id])) OR known.kinship IS DISTINCT FROM pair.kinship THEN
        UPDATE outline_pairs SET compared_by = array[own_id] WHERE (older, newer) = (pair.older, pair.newer);
    END IF;
END $$;
CREATE FUNCTION meterbook.settle(terms uuid, own_book text, settled uuid[]) RETURNS void
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    SET plan_cache_mode TO 'force_custom_plan'
    AS $$
DECLARE
    standing_keys uuid[];
    heirs uuid[];
BEGIN
    settled := array(SELECT DISTINCT unnest(settled));
    PERFORM check_stage(), claim(terms, settled, array_fill(true, array[cardinality(settled)]));
    IF EXISTS (SELECT FROM pg_temp.staged_sightings
               WHERE member <> session_user::text OR book <> own_book OR key NOT IN (SELECT unnest(settled))) THEN
        RAISE insufficient_privilege USING MESSAGE = 'a member pushes under their own name alone';
    END IF;
    INSERT INTO pg_temp.replaced_requests SELECT * FROM requests_of(settled);
    IF EXISTS (SELECT unnest(settled) EXCEPT SELECT key FROM pg_temp.staged_sightings
               EXCEPT SELECT key FROM unsettled_keys WHERE key = ANY (settled) AND (member = session_user::text OR is_finance())
               EXCEPT SELECT key FROM pg_temp.replaced_requests WHERE member = session_user::text AND book = own_book
               EXCEPT SELECT key FROM sightings WHERE key = ANY (settled) AND member = session_user::text AND book = own_book) THEN
        RAISE insufficient_privilege USING MESSAGE = 'a member settles only the requests that their book has seen';
    END IF;
    INSERT INTO sightings
    SELECT occurred_at, key, counted_after, input, cache_read, cache_write_5m, cache_write_1h, output, audio_input,
           audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning,
           source_rank, defaulted, time_origin, completeness, finished, subscription, member, book, machine, source,
           stated_provider, model, stated_account, org, project, environment, feature, session, request_id, format,
           service_tier, default_tier, region, usage_json, reported_cost, reported_billed, false, request_count, extent,
           doubt, revision, 0, tags, default_tags
    FROM pg_temp.replaced_requests AS r
    WHERE (member, book) <> (session_user::text, own_book) AND (SELECT true FROM sightings WHERE key = r.key LIMIT 1) IS NULL;
    DELETE FROM sightings WHERE key = ANY (settled) AND member = session_user::text AND book = own_book;
    INSERT INTO sightings SELECT * FROM pg_temp.staged_sightings;
    
    SELECT coalesce(array_agg(key) FILTER (WHERE stands), '{}'), coalesce(array_agg(key) FILTER (WHERE inherits), '{}')
    INTO standing_keys, heirs FROM (
        SELECT key, NOT bool_or(is_alias) AND bool_or(standing IS DISTINCT FROM -1) AS stands, bool_or(inherited <> '') AS inherits
        FROM sightings AS s LEFT JOIN standings_of(settled) USING (key, member, book, lineage)
        WHERE s.key = ANY (settled) GROUP BY key) AS by_key;
    -- A request has one sighting's owner and time and one's counts, and none that is seen may go missing.
    IF EXISTS (
        SELECT FROM pg_temp.staged_requests AS r WHERE key NOT IN (SELECT unnest(settled)) OR (
            SELECT bool_or((s.member, s.book, s.source, s.subscription, s.occurred_at) =
                           (r.member, r.book, r.source, r.subscription, r.occurred_at))
               AND bool_or((s.input, s.cache_read, s.cache_write_5m, s.cache_write_1h, s.output, s.usage_json, s.request_count) =
                           (r.input, r.cache_read, r.cache_write_5m, r.cache_write_1h, r.output, r.usage_json, r.request_count))
               AND (bool_or(s.model = r.model) AND bool_or(s.stated_account = r.stated_account) AND bool_or(s.project = r.project)
                    OR r.key = ANY (heirs))
               AND r.ordinal < count(*)
            FROM sightings AS s WHERE s.key = r.key) IS NOT TRUE
    ) OR EXISTS (
        SELECT unnest(standing_keys) EXCEPT SELECT key FROM pg_temp.staged_requests WHERE ordinal = 0
    ) OR EXISTS (SELECT FROM pg_temp.staged_requests GROUP BY key, ordinal HAVING count(*) > 1) THEN
        RAISE insufficient_privilege USING MESSAGE = 'these requests are not the ones that their sightings show';
    END IF;
    PERFORM keep_guessable();
    DELETE FROM unsettled_keys WHERE key = ANY (settled) AND own_book = '';
    INSERT INTO overrides (key, member_before, member_after, account_before, account_after, cost_before, cost_after,
                           billed_before, billed_after)
    SELECT key, old.member, s.member, old.account, s.account, old.cost, s.cost, old.billed, s.billed
    FROM pg_temp.replaced_requests AS old LEFT JOIN pg_temp.staged_requests AS s USING (key, ordinal)
    WHERE old.member <> session_user::text AND (old.member, old.account_id, old.subscription, old.cost, old.billed)
                              IS DISTINCT FROM (s.member, s.account_id, s.subscription, s.cost, s.billed);
    DELETE FROM sightings WHERE key = ANY (array(
        SELECT key FROM sightings WHERE key = ANY (standing_keys) AND key <> ALL (heirs) GROUP BY key HAVING count(*) = 1 AND max(lineage) = 0));
    UPDATE keys SET occurred_at = first.occurred_at
    FROM unnest(settled) AS w(key) LEFT JOIN pg_temp.staged_requests AS first ON first.key = w.key AND first.ordinal = 0
    WHERE keys.key = ANY (settled) AND keys.key = w.key AND keys.occurred_at IS DISTINCT FROM first.occurred_at;
    PERFORM delete_replaced(), store_staged();
    TRUNCATE pg_temp.staged_requests, pg_temp.staged_sightings, pg_temp.replaced_requests;
END $$;
CREATE TABLE meterbook.sightings (
    occurred_at timestamp(3) with time zone NOT NULL,
    key uuid NOT NULL,
    counted_after bigint,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write_5m bigint NOT NULL,
    cache_write_1h bigint NOT NULL,
    output bigint NOT NULL,
    audio_input bigint,
    audio_cache_read bigint,
    audio_output bigint,
    image_input bigint,
    image_output bigint,
    web_searches bigint,
    file_searches bigint,
    reasoning bigint,
    source_rank integer NOT NULL,
    defaulted smallint NOT NULL,
    time_origin smallint NOT NULL,
    completeness smallint NOT NULL,
    finished boolean NOT NULL,
    subscription boolean NOT NULL,
    member text NOT NULL COLLATE pg_catalog."C",
    book text NOT NULL COLLATE pg_catalog."C",
    machine text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    stated_provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    stated_account text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    project text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL COLLATE pg_catalog."C",
    feature text NOT NULL COLLATE pg_catalog."C",
    session text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    format text NOT NULL,
    service_tier text NOT NULL,
    default_tier text NOT NULL,
    region text NOT NULL,
    usage_json text NOT NULL,
    reported_cost numeric(19,12),
    reported_billed numeric(19,12),
    is_alias boolean NOT NULL,
    request_count bigint DEFAULT 1 NOT NULL,
    extent smallint DEFAULT 0 NOT NULL,
    doubt text DEFAULT ''::text NOT NULL,
    revision smallint DEFAULT 0 NOT NULL,
    lineage bigint DEFAULT 0 NOT NULL,
    tags jsonb,
    default_tags jsonb,
    CONSTRAINT counts_are_in_range CHECK ((((((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) >= 0) AND (((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) <= '1099511627775'::bigint)) AND (LEAST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) >= 0) AND (GREATEST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) <= '1099511627775'::bigint) AND ((counted_after >= '-1000000000000000'::bigint) AND (counted_after <= '1000000000000000'::bigint)))),
    CONSTRAINT sightings_completeness_check CHECK (((completeness >= 0) AND (completeness <= 2))),
    CONSTRAINT sightings_default_tags_check CHECK ((jsonb_typeof(default_tags) = 'object'::text)),
    CONSTRAINT sightings_lineage_check CHECK ((lineage >= 0)),
    CONSTRAINT sightings_occurred_at_check CHECK (((occurred_at >= '1900-01-01 00:00:00+00'::timestamp with time zone) AND (occurred_at <= '9999-01-01 00:00:00+00'::timestamp with time zone))),
    CONSTRAINT sightings_reported_billed_check CHECK (((reported_billed >= (0)::numeric) AND (reported_billed <= 9223372.036854775807))),
    CONSTRAINT sightings_reported_cost_check CHECK (((reported_cost >= (0)::numeric) AND (reported_cost <= 9223372.036854775807))),
    CONSTRAINT sightings_tags_check CHECK ((jsonb_typeof(tags) = 'object'::text)),
    CONSTRAINT sightings_time_origin_check CHECK (((time_origin >= 0) AND (time_origin <= 2))),
    CONSTRAINT sums_are_in_range CHECK ((((request_count >= 1) AND (request_count <= '10000000000'::bigint)) AND ((extent >= 0) AND (extent <= 4))))
);
CREATE FUNCTION meterbook.sightings_of(wanted uuid[]) RETURNS SETOF meterbook.sightings
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
    SELECT s.* FROM unnest(wanted) AS w(key), LATERAL (SELECT * FROM sightings WHERE key = w.key OFFSET 0) AS s;
$$;
CREATE FUNCTION meterbook.standings_of(wanted uuid[]) RETURNS TABLE(key uuid, member text, book text, lineage bigint, standing bigint, inherited text)
    LANGUAGE sql STABLE SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    SET enable_nestloop TO 'off'
    AS $$
    WITH RECURSIVE held AS MATERIALIZED (
        SELECT k.*, member, book, labels FROM unnest(wanted) AS w(key),
            LATERAL (SELECT * FROM outline_keys WHERE key = w.key AND lineage >= 0 OFFSET 0) AS k
            JOIN file_outlines ON id = outline
    ), pairs AS MATERIALIZED (
        SELECT older, newer, answer, is_apart, passed_labels, corrected + added + removed > 0 AS has_changes
        FROM answered_pairs WHERE older IN (SELECT outline FROM held) OR newer IN (SELECT outline FROM held)
    ), kin AS MATERIALIZED (
        SELECT key, one.outline AS one, other.outline AS other FROM held AS one JOIN held AS other USING (key)
        WHERE CASE WHEN (one.member, one.book) = (other.member, other.book) THEN one.lineage = other.lineage
              ELSE one.has_id OR (least(one.outline, other.outline), greatest(one.outline, other.outline)) NOT IN (
                  SELECT least(older, newer), greatest(older, newer) FROM pairs WHERE is_apart) END
    ), joined AS (
        SELECT * FROM kin UNION SELECT key, joined.one, kin.other FROM joined JOIN kin USING (key) WHERE kin.one = joined.other
    ), firsts AS (
        SELECT key, one AS outline, min(other) AS first_kin, min(one) OVER (PARTITION BY key) AS first_of_all,
               (array_agg(labels ORDER BY other) FILTER (WHERE one <> other AND labels <> '' AND NOT has_id))[1] AS kins_labels
        FROM joined JOIN (SELECT key, outline AS other, labels, has_id FROM held) AS others USING (key, other) GROUP BY 1, 2
    ), yielding AS (
        SELECT DISTINCT key, outline FROM unnest(wanted) AS w(wanted_key),
            LATERAL (SELECT * FROM yielding_rows WHERE key = wanted_key OFFSET 0) AS y JOIN pairs USING (older, newer)
        WHERE answers & (1 << answer) <> 0
    ), heirs AS (
        SELECT newer AS outline, max(passed_labels) AS passed FROM pairs WHERE has_changes GROUP BY 1
    )
    SELECT key, member, book, lineage, CASE WHEN count(yielding.outline) = count(*) THEN -1
        WHEN min(first_kin) = min(first_of_all) THEN 0 ELSE 1000 + min(first_kin) END,
        coalesce(max(kins_labels), max(passed), '')
    FROM held JOIN firsts USING (key, outline) LEFT JOIN yielding USING (key, outline) LEFT JOIN heirs USING (outline)
    GROUP BY 1, 2, 3, 4;
$$;
CREATE FUNCTION meterbook.store_staged() RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    INSERT INTO requests SELECT * FROM pg_temp.staged_requests;
    PERFORM add_to_sums('SELECT 1 AS sign, * FROM pg_temp.staged_requests' || CASE
        WHEN EXISTS (SELECT FROM pg_temp.replaced_requests) THEN ' UNION ALL SELECT -1, * FROM pg_temp.replaced_requests'
        ELSE '' END, NULL, NULL);
END $$;
CREATE FUNCTION meterbook.sum_next_day(wanted integer) RETURNS boolean
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    SET "TimeZone" TO 'UTC'
    SET "DateStyle" TO 'ISO'
    AS $$
DECLARE
    next_day date;
    west interval;
    east interval;
    earliest timestamptz;
BEGIN
    PERFORM take_turn(true);
    SELECT summed_until, make_interval(secs => min(seconds)), make_interval(secs => max(seconds))
    INTO STRICT next_day, west, east FROM zones, unnest(offsets) AS seconds WHERE id = wanted GROUP BY 1;
    earliest := (SELECT min(occurred_at) FROM requests WHERE occurred_at >= next_day - east);
    IF earliest IS NULL THEN
        UPDATE zones SET summed_until = 'infinity' WHERE id = wanted;
        RETURN true;
    END IF;
    next_day := greatest(next_day, (earliest + west)::date);
    PERFORM add_to_sums(format('SELECT 1 AS sign, * FROM requests WHERE occurred_at >= %L AND occurred_at < %L',
                               next_day - east, next_day + 1 - west), wanted, next_day);
    UPDATE zones SET summed_until = next_day + 1 WHERE id = wanted;
    RETURN false;
END $$;
CREATE FUNCTION meterbook.take_turn(is_alone boolean) RETURNS void
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE invalid_transaction_state USING MESSAGE = 'the team''s store is written in READ COMMITTED alone';
    END IF;
    IF is_alone THEN
        PERFORM pg_advisory_xact_lock(lock_number());
    ELSE
        PERFORM pg_advisory_xact_lock_shared(lock_number());
    END IF;
END $$;
CREATE FUNCTION meterbook.unsettle(before text[], after text[]) RETURNS boolean
    LANGUAGE plpgsql
    SET search_path TO 'meterbook', 'pg_temp'
    SET jit TO 'off'
    AS $$
DECLARE
    changed uuid[] := array(
        SELECT DISTINCT left(effect, 36)::uuid FROM unnest(before) AS b(effect)
        FULL JOIN unnest(after) AS a(effect) USING (effect) WHERE a.effect IS NULL OR b.effect IS NULL ORDER BY 1);
BEGIN
    INSERT INTO keys SELECT unnest(changed) ON CONFLICT (key) DO UPDATE SET occurred_at = NULL WHERE false;
    INSERT INTO unsettled_keys (key) SELECT unnest(changed) ON CONFLICT DO NOTHING;
    RETURN cardinality(changed) > 0;
END $$;
CREATE FUNCTION meterbook.unsettle_outline() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'meterbook', 'pg_temp'
    AS $$
BEGIN
    PERFORM take_turn(false), unsettle(effects_of(OLD.id, array(SELECT neighbours_of(OLD.id))), '{}');
    RETURN OLD;
END $$;
CREATE TABLE meterbook.account_rules (
    label text NOT NULL,
    value text NOT NULL,
    account_id integer NOT NULL
);
CREATE TABLE meterbook.accounts (
    id integer NOT NULL,
    name text NOT NULL,
    address text NOT NULL,
    postpaid smallint NOT NULL,
    closed smallint NOT NULL,
    warn_below numeric(19,12),
    CONSTRAINT accounts_id_check CHECK ((id > 0))
);
CREATE TABLE meterbook.file_outlines (
    id bigint NOT NULL,
    member text DEFAULT SESSION_USER NOT NULL,
    book text NOT NULL,
    version bigint NOT NULL,
    name text NOT NULL,
    saved_at bigint NOT NULL,
    table_format text NOT NULL,
    digest text NOT NULL,
    rows bytea NOT NULL,
    place text DEFAULT gen_random_uuid() NOT NULL,
    labels text DEFAULT ''::text NOT NULL,
    is_partial boolean DEFAULT false NOT NULL,
    days int8range,
    content text GENERATED ALWAYS AS (md5(rows)) STORED
);
CREATE TABLE meterbook.outline_pairs (
    older bigint NOT NULL,
    newer bigint NOT NULL,
    digests text NOT NULL,
    compared_by bigint[] NOT NULL,
    kinship smallint,
    first_written bigint NOT NULL,
    last_written bigint NOT NULL,
    corrected integer NOT NULL,
    added integer NOT NULL,
    removed integer NOT NULL,
    cost_change numeric,
    rows_at_stake integer NOT NULL,
    cost_at_stake numeric NOT NULL,
    CONSTRAINT outline_pairs_kinship_check CHECK (((kinship >= 0) AND (kinship <= 8)))
);
CREATE TABLE meterbook.pair_answers (
    older_file text NOT NULL,
    newer_file text NOT NULL,
    kinship smallint NOT NULL,
    answer smallint NOT NULL,
    given_by text DEFAULT SESSION_USER NOT NULL,
    CONSTRAINT pair_answers_answer_check CHECK (((answer >= 0) AND (answer <= 2)))
);
CREATE VIEW meterbook.answered_pairs AS
 SELECT p.older,
    p.newer,
    p.digests,
    p.compared_by,
    p.kinship,
    p.first_written,
    p.last_written,
    p.corrected,
    p.added,
    p.removed,
    p.cost_change,
    p.rows_at_stake,
    p.cost_at_stake,
    given.answer,
    ((p.kinship IS NULL) OR ((given.answer = 2) AND (p.kinship = ANY (ARRAY[0, 2, 5])))) AS is_apart,
        CASE
            WHEN (((p.kinship = ANY (ARRAY[0, 3, 4, 7])) AND ((p.kinship <> 0) OR (given.answer <> 2))) OR ((p.kinship = 2) AND (given.answer = 1))) THEN o.labels
            ELSE ''::text
        END AS passed_labels,
    (o.labels || n.labels) AS both_labels,
    (((''::text <> o.labels) AND (''::text <> n.labels)) AND (o.labels <> n.labels)) AS have_own_labels,
    o.member AS older_member,
    o.name AS older_name,
    n.member AS newer_member,
    n.name AS newer_name,
    files.older_file,
    files.newer_file
   FROM ((meterbook.outline_pairs p
     JOIN meterbook.file_outlines o ON ((o.id = p.older)))
     JOIN meterbook.file_outlines n ON ((n.id = p.newer))),
    LATERAL ( SELECT ((o.member || '/'::text) || o.place) AS "?column?",
            ((n.member || '/'::text) || n.place) AS "?column?") files(older_file, newer_file),
    LATERAL ( SELECT COALESCE((max(a.answer))::integer, 0) AS answer
           FROM meterbook.pair_answers a
          WHERE ((a.kinship = p.kinship) AND (((a.older_file = files.older_file) AND (a.newer_file = files.newer_file)) OR ((a.older_file = files.newer_file) AND (a.newer_file = files.older_file) AND (a.answer = 2))))) given;
CREATE TABLE meterbook.billing_plans (
    account_id integer NOT NULL,
    starts bigint NOT NULL,
    internal smallint NOT NULL,
    markup bigint,
    cards text NOT NULL,
    marks_up_cost smallint DEFAULT 0 NOT NULL
);
CREATE TABLE meterbook.book_questions (
    member text DEFAULT SESSION_USER NOT NULL,
    book text NOT NULL,
    older bigint NOT NULL,
    newer bigint NOT NULL,
    kinship smallint NOT NULL,
    first_written bigint NOT NULL,
    last_written bigint NOT NULL,
    rows_at_stake integer NOT NULL,
    cost_at_stake numeric(27,12) NOT NULL,
    is_waived boolean DEFAULT false NOT NULL,
    CONSTRAINT book_questions_cost_at_stake_check CHECK ((cost_at_stake <> 'NaN'::numeric)),
    CONSTRAINT book_questions_kinship_check CHECK (((kinship >= 2) AND (kinship <= 8)))
);
CREATE TABLE meterbook.books (
    member text DEFAULT SESSION_USER NOT NULL,
    id text NOT NULL,
    machine text NOT NULL,
    batches bigint DEFAULT 0 NOT NULL,
    token text DEFAULT ''::text NOT NULL,
    pushed_at timestamp with time zone,
    reports_digest text DEFAULT ''::text NOT NULL,
    recounted_requests bigint DEFAULT 0 NOT NULL,
    debit_change numeric(27,12) DEFAULT 0 NOT NULL,
    is_recount_accepted boolean DEFAULT false NOT NULL,
    shared_tags text[] DEFAULT '{}'::text[] NOT NULL,
    CONSTRAINT books_debit_change_check CHECK ((debit_change <> 'NaN'::numeric)),
    CONSTRAINT books_pushed_at_check CHECK (((pushed_at >= '1900-01-01 00:00:00+00'::timestamp with time zone) AND (pushed_at <= '9999-01-01 00:00:00+00'::timestamp with time zone))),
    CONSTRAINT books_recounted_requests_check CHECK (((recounted_requests >= 0) AND ((recounted_requests)::numeric <= '1000000000000000'::numeric)))
);
CREATE TABLE meterbook.budgets (
    name text NOT NULL,
    terms text NOT NULL,
    notified text NOT NULL
);
CREATE VIEW meterbook.dated_outlines AS
 SELECT own.id,
    own.member,
    own.book,
    own.version,
    own.name,
    own.saved_at,
    own.table_format,
    own.digest,
    own.rows,
    own.place,
    own.labels,
    own.is_partial,
    own.days,
    own.content,
    twins.first_saved_at,
    twins.last_copied_at,
    md5(concat_ws(' '::text, own.digest, twins.first_saved_at, twins.last_copied_at)) AS state
   FROM meterbook.file_outlines own,
    LATERAL ( SELECT min(twin.saved_at) AS min,
            max(twin.saved_at) AS max
           FROM meterbook.file_outlines twin
          WHERE ((twin.content = own.content) AND ((twin.id = own.id) OR ((twin.member <> own.member) OR (twin.book <> own.book))))) twins(first_saved_at, last_copied_at);
CREATE TABLE meterbook.day_stamps (
    zone_id integer NOT NULL,
    day date NOT NULL,
    shard integer NOT NULL,
    stamp uuid NOT NULL
);
CREATE TABLE meterbook.day_sums (
    zone_id integer NOT NULL,
    day date NOT NULL,
    digest uuid NOT NULL,
    member text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    subscription boolean NOT NULL,
    provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    account text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    project text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL COLLATE pg_catalog."C",
    feature text NOT NULL COLLATE pg_catalog."C",
    account_id integer NOT NULL,
    unpriced_reason text NOT NULL COLLATE pg_catalog."C",
    requests bigint NOT NULL,
    unpriced bigint NOT NULL,
    incomplete bigint NOT NULL,
    undated bigint NOT NULL,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write bigint NOT NULL,
    output bigint NOT NULL,
    reasoning bigint NOT NULL,
    reasoning_base bigint NOT NULL,
    unbilled bigint NOT NULL,
    cost numeric NOT NULL,
    billed numeric NOT NULL,
    input_cost numeric NOT NULL,
    cache_read_cost numeric NOT NULL,
    cache_write_cost numeric NOT NULL,
    output_cost numeric NOT NULL,
    fee_cost numeric NOT NULL,
    reasoning_cost numeric NOT NULL,
    cache_saving numeric NOT NULL,
    discount numeric DEFAULT 0 NOT NULL,
    rebate numeric DEFAULT 0 NOT NULL,
    doubtful bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='85');
CREATE TABLE meterbook.feed_cards (
    model text NOT NULL,
    cards text NOT NULL
);
ALTER TABLE meterbook.file_outlines ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME meterbook.file_outlines_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE meterbook.invoice_files (
    invoice_id integer NOT NULL,
    form text NOT NULL,
    bytes bytea NOT NULL,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE TABLE meterbook.invoice_seals (
    invoice_id integer NOT NULL,
    form text NOT NULL,
    digest text NOT NULL,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE TABLE meterbook.invoiced_months (
    invoice_id integer NOT NULL,
    month text NOT NULL,
    amount numeric NOT NULL,
    unlogged numeric NOT NULL,
    unpriced bigint NOT NULL,
    charges text NOT NULL,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE TABLE meterbook.invoiced_reports (
    invoice_id integer NOT NULL,
    month text NOT NULL,
    source text NOT NULL,
    project text NOT NULL,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE TABLE meterbook.invoices (
    id integer NOT NULL,
    number text NOT NULL,
    account_id integer NOT NULL,
    month text NOT NULL,
    voids integer,
    total numeric NOT NULL,
    amount_due numeric NOT NULL,
    last_entry bigint NOT NULL,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE TABLE meterbook.keys (
    key uuid NOT NULL,
    occurred_at timestamp with time zone
);
CREATE TABLE meterbook.ledger (
    id bigint NOT NULL,
    account_id integer NOT NULL,
    kind text NOT NULL,
    "time" bigint NOT NULL,
    posted bigint NOT NULL,
    amount numeric(19,12) NOT NULL,
    ref text NOT NULL,
    note text NOT NULL,
    against bigint,
    revision bigint DEFAULT meterbook.latest_revision() NOT NULL
);
CREATE VIEW meterbook.notable_pairs WITH (security_barrier='true') AS
 SELECT p.older,
    p.newer,
    p.kinship,
    p.answer,
    p.first_written,
    p.last_written,
    p.corrected,
    p.added,
    p.removed,
    (COALESCE(p.cost_change, (0)::numeric))::text AS cost_change,
    p.rows_at_stake,
    (p.cost_at_stake)::text AS cost_at_stake,
    ((p.older_member || '/'::text) ||
        CASE
            WHEN me.is_party THEN p.older_name
            ELSE '…'::text
        END) AS older_path,
    ((p.newer_member || '/'::text) ||
        CASE
            WHEN me.is_party THEN p.newer_name
            ELSE '…'::text
        END) AS newer_path
   FROM meterbook.answered_pairs p,
    LATERAL ( SELECT (( SELECT meterbook.is_finance() AS is_finance) OR (SESSION_USER = ANY (ARRAY[(p.older_member)::name, (p.newer_member)::name]))) AS "?column?") me(is_party)
  WHERE ((p.kinship <> 1) AND ((p.kinship <> 0) OR ((((p.corrected + p.added) + p.removed) > 0) AND (p.cost_change IS NOT NULL))) AND (me.is_party OR ((p.kinship > 1) AND (p.answer = 0))) AND (NOT ((p.kinship = ANY (ARRAY[0, 2])) AND (p.answer = 0) AND (NOT p.have_own_labels) AND (EXISTS ( SELECT
           FROM (meterbook.answered_pairs first
             JOIN meterbook.answered_pairs second ON ((second.older = first.newer)))
          WHERE (((first.older = p.older) AND (second.newer = p.newer)) AND ((first.corrected + first.removed) > 0) AND (((first.kinship + first.answer) = 0) OR (first.answer = 1)) AND (((second.kinship + second.answer) = 0) OR (second.answer = 1))))))));
CREATE TABLE meterbook.outline_keys (
    outline bigint NOT NULL,
    digest uuid NOT NULL,
    key uuid NOT NULL,
    lineage bigint DEFAULT 0 NOT NULL,
    has_id boolean DEFAULT false NOT NULL,
    cost numeric(19,12),
    CONSTRAINT outline_keys_cost_check CHECK (((cost >= (0)::numeric) AND (cost <= 9223372.036854775807)))
);
CREATE VIEW meterbook.outlines_of_invoiced_months AS
 SELECT invoiced_months.invoice_id,
    invoiced_months.month,
    0 AS amount,
    0 AS unlogged,
    0 AS unpriced,
    '[]'::text AS charges,
    invoiced_months.revision
   FROM meterbook.invoiced_months;
CREATE VIEW meterbook.outlines_of_invoices AS
 SELECT invoices.id,
    (invoices.id)::text AS number,
    invoices.account_id,
    invoices.month,
    invoices.voids,
    0 AS total,
    0 AS amount_due,
    0 AS last_entry,
    invoices.revision
   FROM meterbook.invoices;
CREATE TABLE meterbook.overrides (
    made_at timestamp with time zone DEFAULT now() NOT NULL,
    made_by text DEFAULT SESSION_USER NOT NULL,
    key uuid NOT NULL,
    member_before text NOT NULL,
    member_after text,
    account_before text NOT NULL,
    account_after text,
    cost_before numeric NOT NULL,
    cost_after numeric,
    billed_before numeric,
    billed_after numeric
);
CREATE TABLE meterbook.provider_reports (
    member text DEFAULT SESSION_USER NOT NULL,
    book text NOT NULL,
    source text NOT NULL,
    source_terms text NOT NULL,
    is_connected boolean NOT NULL,
    origin text NOT NULL,
    day date NOT NULL,
    provider text NOT NULL,
    measure smallint NOT NULL,
    totals text NOT NULL,
    CONSTRAINT provider_reports_day_check CHECK (((day >= '1900-01-01'::date) AND (day <= '9999-01-01'::date))),
    CONSTRAINT provider_reports_measure_check CHECK ((measure = ANY (ARRAY[0, 1])))
);
CREATE TABLE meterbook.rate_cards (
    version text NOT NULL,
    card text NOT NULL
);
CREATE TABLE meterbook.reconciliations (
    provider text NOT NULL,
    month text NOT NULL,
    zone text NOT NULL,
    book numeric NOT NULL,
    invoice numeric NOT NULL,
    compared smallint NOT NULL,
    drift_micro bigint NOT NULL,
    drift_bps numeric,
    status text NOT NULL,
    note text NOT NULL,
    run_at bigint NOT NULL
);
CREATE TABLE meterbook.requests_2026_03 (
    occurred_at timestamp(3) with time zone NOT NULL,
    key uuid NOT NULL,
    counted_after bigint,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write_5m bigint NOT NULL,
    cache_write_1h bigint NOT NULL,
    output bigint NOT NULL,
    audio_input bigint,
    audio_cache_read bigint,
    audio_output bigint,
    image_input bigint,
    image_output bigint,
    web_searches bigint,
    file_searches bigint,
    reasoning bigint,
    source_rank integer NOT NULL,
    defaulted smallint NOT NULL,
    time_origin smallint NOT NULL,
    completeness smallint NOT NULL,
    finished boolean NOT NULL,
    subscription boolean NOT NULL,
    member text NOT NULL COLLATE pg_catalog."C",
    book text NOT NULL COLLATE pg_catalog."C",
    machine text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    stated_provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    stated_account text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    project text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL COLLATE pg_catalog."C",
    feature text NOT NULL COLLATE pg_catalog."C",
    session text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    format text NOT NULL,
    service_tier text NOT NULL,
    default_tier text NOT NULL,
    region text NOT NULL,
    usage_json text NOT NULL,
    reported_cost numeric(19,12),
    reported_billed numeric(19,12),
    ordinal integer NOT NULL,
    account_id integer NOT NULL,
    joined_after integer NOT NULL,
    price_basis smallint NOT NULL,
    provider text NOT NULL COLLATE pg_catalog."C",
    account text NOT NULL COLLATE pg_catalog."C",
    card_version text NOT NULL,
    unpriced_reason text NOT NULL COLLATE pg_catalog."C",
    cost numeric(19,12) NOT NULL,
    billed numeric(19,12),
    input_cost numeric(19,12) NOT NULL,
    cache_read_cost numeric(19,12) NOT NULL,
    cache_write_cost numeric(19,12) NOT NULL,
    output_cost numeric(19,12) NOT NULL,
    fee_cost numeric(19,12) NOT NULL,
    reasoning_cost numeric(19,12) NOT NULL,
    cache_saving numeric(19,12) NOT NULL,
    discount numeric(19,12) DEFAULT NULL NOT NULL,
    rebate numeric(19,12) DEFAULT NULL NOT NULL,
    request_count bigint DEFAULT NULL NOT NULL,
    extent smallint DEFAULT NULL NOT NULL,
    doubt text DEFAULT NULL NOT NULL,
    revision smallint DEFAULT NULL NOT NULL,
    tags jsonb,
    default_tags jsonb,
    CONSTRAINT amounts_are_in_range CHECK (((LEAST(cost, billed) >= (0)::numeric) AND (GREATEST(cost, billed, input_cost, cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving) <= 9223372.036854775807))),
    CONSTRAINT counts_are_in_range CHECK ((((((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) >= 0) AND (((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) <= '1099511627775'::bigint)) AND (LEAST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) >= 0) AND (GREATEST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) <= '1099511627775'::bigint) AND ((counted_after >= '-1000000000000000'::bigint) AND (counted_after <= '1000000000000000'::bigint)))),
    CONSTRAINT discounts_are_in_range CHECK (((discount >= (0)::numeric) AND ((discount + rebate) >= (0)::numeric) AND (((cost + discount) + rebate) <= 9223372.036854775807) AND (discount <= 9223372.036854775807))),
    CONSTRAINT requests_default_tags_check CHECK ((jsonb_typeof(default_tags) = 'object'::text)),
    CONSTRAINT requests_ordinal_check CHECK ((ordinal >= 0)),
    CONSTRAINT requests_price_basis_check CHECK (((price_basis >= 0) AND (price_basis <= 3))),
    CONSTRAINT requests_tags_check CHECK ((jsonb_typeof(tags) = 'object'::text)),
    CONSTRAINT sightings_completeness_check CHECK (((completeness >= 0) AND (completeness <= 2))),
    CONSTRAINT sightings_occurred_at_check CHECK (((occurred_at >= '1900-01-01 00:00:00+00'::timestamp with time zone) AND (occurred_at <= '9999-01-01 00:00:00+00'::timestamp with time zone))),
    CONSTRAINT sightings_reported_billed_check CHECK (((reported_billed >= (0)::numeric) AND (reported_billed <= 9223372.036854775807))),
    CONSTRAINT sightings_reported_cost_check CHECK (((reported_cost >= (0)::numeric) AND (reported_cost <= 9223372.036854775807))),
    CONSTRAINT sightings_time_origin_check CHECK (((time_origin >= 0) AND (time_origin <= 2))),
    CONSTRAINT sums_are_in_range CHECK ((((request_count >= 1) AND (request_count <= '10000000000'::bigint)) AND ((extent >= 0) AND (extent <= 4))))
);
CREATE TABLE meterbook.requests_2026_04 (
    occurred_at timestamp(3) with time zone NOT NULL,
    key uuid NOT NULL,
    counted_after bigint,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write_5m bigint NOT NULL,
    cache_write_1h bigint NOT NULL,
    output bigint NOT NULL,
    audio_input bigint,
    audio_cache_read bigint,
    audio_output bigint,
    image_input bigint,
    image_output bigint,
    web_searches bigint,
    file_searches bigint,
    reasoning bigint,
    source_rank integer NOT NULL,
    defaulted smallint NOT NULL,
    time_origin smallint NOT NULL,
    completeness smallint NOT NULL,
    finished boolean NOT NULL,
    subscription boolean NOT NULL,
    member text NOT NULL COLLATE pg_catalog."C",
    book text NOT NULL COLLATE pg_catalog."C",
    machine text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    stated_provider text NOT NULL COLLATE pg_catalog."C",
    model text NOT NULL COLLATE pg_catalog."C",
    stated_account text NOT NULL COLLATE pg_catalog."C",
    org text NOT NULL COLLATE pg_catalog."C",
    project text NOT NULL COLLATE pg_catalog."C",
    environment text NOT NULL COLLATE pg_catalog."C",
    feature text NOT NULL COLLATE pg_catalog."C",
    session text NOT NULL COLLATE pg_catalog."C",
    request_id text NOT NULL COLLATE pg_catalog."C",
    format text NOT NULL,
    service_tier text NOT NULL,
    default_tier text NOT NULL,
    region text NOT NULL,
    usage_json text NOT NULL,
    reported_cost numeric(19,12),
    reported_billed numeric(19,12),
    ordinal integer NOT NULL,
    account_id integer NOT NULL,
    joined_after integer NOT NULL,
    price_basis smallint NOT NULL,
    provider text NOT NULL COLLATE pg_catalog."C",
    account text NOT NULL COLLATE pg_catalog."C",
    card_version text NOT NULL,
    unpriced_reason text NOT NULL COLLATE pg_catalog."C",
    cost numeric(19,12) NOT NULL,
    billed numeric(19,12),
    input_cost numeric(19,12) NOT NULL,
    cache_read_cost numeric(19,12) NOT NULL,
    cache_write_cost numeric(19,12) NOT NULL,
    output_cost numeric(19,12) NOT NULL,
    fee_cost numeric(19,12) NOT NULL,
    reasoning_cost numeric(19,12) NOT NULL,
    cache_saving numeric(19,12) NOT NULL,
    discount numeric(19,12) DEFAULT NULL NOT NULL,
    rebate numeric(19,12) DEFAULT NULL NOT NULL,
    request_count bigint DEFAULT NULL NOT NULL,
    extent smallint DEFAULT NULL NOT NULL,
    doubt text DEFAULT NULL NOT NULL,
    revision smallint DEFAULT NULL NOT NULL,
    tags jsonb,
    default_tags jsonb,
    CONSTRAINT amounts_are_in_range CHECK (((LEAST(cost, billed) >= (0)::numeric) AND (GREATEST(cost, billed, input_cost, cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving) <= 9223372.036854775807))),
    CONSTRAINT counts_are_in_range CHECK ((((((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) >= 0) AND (((((input | cache_read) | cache_write_5m) | cache_write_1h) | output) <= '1099511627775'::bigint)) AND (LEAST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) >= 0) AND (GREATEST(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, reasoning) <= '1099511627775'::bigint) AND ((counted_after >= '-1000000000000000'::bigint) AND (counted_after <= '1000000000000000'::bigint)))),
    CONSTRAINT discounts_are_in_range CHECK (((discount >= (0)::numeric) AND ((discount + rebate) >= (0)::numeric) AND (((cost + discount) + rebate) <= 9223372.036854775807) AND (discount <= 9223372.036854775807))),
    CONSTRAINT requests_default_tags_check CHECK ((jsonb_typeof(default_tags) = 'object'::text)),
    CONSTRAINT requests_ordinal_check CHECK ((ordinal >= 0)),
    CONSTRAINT requests_price_basis_check CHECK (((price_basis >= 0) AND (price_basis <= 3))),
    CONSTRAINT requests_tags_check CHECK ((jsonb_typeof(tags) = 'object'::text)),
    CONSTRAINT sightings_completeness_check CHECK (((completeness >= 0) AND (completeness <= 2))),
    CONSTRAINT sightings_occurred_at_check CHECK (((occurred_at >= '1900-01-01 00:00:00+00'::timestamp with time zone) AND (occurred_at <= '9999-01-01 00:00:00+00'::timestamp with time zone))),
    CONSTRAINT sightings_reported_billed_check CHECK (((reported_billed >= (0)::numeric) AND (reported_billed <= 9223372.036854775807))),
    CONSTRAINT sightings_reported_cost_check CHECK (((reported_cost >= (0)::numeric) AND (reported_cost <= 9223372.036854775807))),
    CONSTRAINT sightings_time_origin_check CHECK (((time_origin >= 0) AND (time_origin <= 2))),
    CONSTRAINT sums_are_in_range CHECK ((((request_count >= 1) AND (request_count <= '10000000000'::bigint)) AND ((extent >= 0) AND (extent <= 4))))
);
ALTER TABLE meterbook.revisions ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME meterbook.revisions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE meterbook.settings (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE meterbook.stalls (
    ended_at timestamp with time zone DEFAULT now() NOT NULL,
    member text NOT NULL,
    waiter text DEFAULT SESSION_USER NOT NULL
);
CREATE TABLE meterbook.store (
    format integer NOT NULL,
    oldest_client integer NOT NULL,
    member_role text,
    finance_role text
);
CREATE VIEW meterbook.team_requests AS
 SELECT requests.occurred_at,
        CASE
            WHEN (( SELECT meterbook.is_finance() AS is_finance) OR (requests.member = (SESSION_USER)::text)) THEN requests.key
            ELSE (lpad("left"(md5((requests.key)::text), 16), 32, '0'::text))::uuid
        END AS key,
    requests.counted_after,
    requests.input,
    requests.cache_read,
    requests.cache_write_5m,
    requests.cache_write_1h,
    requests.output,
    requests.audio_input,
    requests.audio_cache_read,
    requests.audio_output,
    requests.image_input,
    requests.image_output,
    requests.web_searches,
    requests.file_searches,
    requests.reasoning,
    requests.source_rank,
    requests.defaulted,
    requests.time_origin,
    requests.completeness,
    requests.finished,
    requests.subscription,
    requests.member,
    requests.book,
    requests.machine,
    requests.source,
    requests.stated_provider,
    requests.model,
    requests.stated_account,
    requests.org,
    requests.project,
    requests.environment,
    requests.feature,
    requests.session,
        CASE
            WHEN (( SELECT meterbook.is_finance() AS is_finance) OR (requests.member = (SESSION_USER)::text)) THEN requests.request_id
            ELSE ''::text
        END AS request_id,
    requests.format,
    requests.service_tier,
    requests.default_tier,
    requests.region,
    requests.usage_json,
    requests.reported_cost,
    requests.reported_billed,
    requests.ordinal,
    requests.account_id,
    requests.joined_after,
    requests.price_basis,
    requests.provider,
    requests.account,
    requests.card_version,
    requests.unpriced_reason,
    requests.cost,
    requests.billed,
    requests.input_cost,
    requests.cache_read_cost,
    requests.cache_write_cost,
    requests.output_cost,
    requests.fee_cost,
    requests.reasoning_cost,
    requests.cache_saving,
    requests.discount,
    requests.rebate,
        CASE
            WHEN requests.subscription THEN 'plan'::text
            ELSE 'spend'::text
        END AS payment,
    requests.request_count,
    requests.extent,
    requests.doubt,
    requests.revision,
    requests.tags,
    requests.default_tags
   FROM meterbook.requests;
CREATE TABLE meterbook.unsettled_keys (
    member text DEFAULT SESSION_USER NOT NULL,
    key uuid NOT NULL
);
CREATE VIEW meterbook.usage_events AS
 SELECT (replace((team_requests.key)::text, '-'::text, ''::text) ||
        CASE
            WHEN (team_requests.ordinal > 0) THEN ('-'::text || team_requests.ordinal)
            ELSE ''::text
        END) AS event_id,
    NULLIF(team_requests.request_id, ''::text) AS request_id,
    team_requests.occurred_at,
    team_requests.member,
    team_requests.machine,
    NULLIF(team_requests.provider, ''::text) AS provider,
    NULLIF(team_requests.model, ''::text) AS model,
    team_requests.source,
    NULLIF(team_requests.account, ''::text) AS account,
    NULLIF(team_requests.org, ''::text) AS org,
    NULLIF(team_requests.project, ''::text) AS project,
    NULLIF(team_requests.environment, ''::text) AS environment,
    NULLIF(team_requests.feature, ''::text) AS feature,
    NULLIF(team_requests.session, ''::text) AS session,
    team_requests.input AS input_tokens,
    team_requests.cache_read AS cache_read_tokens,
    (team_requests.cache_write_5m + team_requests.cache_write_1h) AS cache_write_tokens,
    team_requests.output AS output_tokens,
    team_requests.reasoning AS reasoning_tokens,
        CASE
            WHEN (team_requests.price_basis <> 0) THEN team_requests.cost
            ELSE NULL::numeric
        END AS cost_usd,
        CASE
            WHEN team_requests.subscription THEN (0)::numeric
            WHEN ((team_requests.account_id <> 0) OR (team_requests.billed IS NOT NULL)) THEN team_requests.billed
            WHEN (team_requests.price_basis <> 0) THEN team_requests.cost
            ELSE NULL::numeric
        END AS billed_usd,
    (team_requests.completeness = 2) AS is_complete,
    team_requests.subscription AS is_subscription,
    NULLIF(team_requests.card_version, ''::text) AS rate_card_version,
    NULLIF(team_requests.usage_json, ''::text) AS usage_json,
    team_requests.request_count AS requests,
    NULLIF(team_requests.doubt, ''::text) AS doubt,
    (COALESCE(team_requests.default_tags, '{}'::jsonb) || COALESCE(team_requests.tags, '{}'::jsonb)) AS tags
   FROM meterbook.team_requests;
CREATE TABLE meterbook.user_cards (
    model text NOT NULL,
    starts text NOT NULL,
    card text NOT NULL,
    provider text DEFAULT ''::text NOT NULL
);
CREATE TABLE meterbook.yielding_rows (
    older bigint,
    newer bigint,
    outline bigint NOT NULL,
    key uuid NOT NULL,
    answers smallint NOT NULL
);
CREATE TABLE meterbook.zones (
    id integer NOT NULL,
    name text NOT NULL,
    starts timestamp with time zone[] NOT NULL,
    offsets integer[] NOT NULL,
    summed_until date NOT NULL
);
ALTER TABLE meterbook.zones ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME meterbook.zones_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
ALTER TABLE ONLY meterbook.requests ATTACH PARTITION meterbook.requests_2026_03 FOR VALUES FROM ('2026-03-01 00:00:00+00') TO ('2026-04-01 00:00:00+00');
ALTER TABLE ONLY meterbook.requests ATTACH PARTITION meterbook.requests_2026_04 FOR VALUES FROM ('2026-04-01 00:00:00+00') TO ('2026-05-01 00:00:00+00');
INSERT INTO meterbook.accounts VALUES (1, 'acme', '', 1, 0, NULL);
INSERT INTO meterbook.billing_plans VALUES (1, -9223372036854775808, 0, NULL, '[]', 0);
INSERT INTO meterbook.books VALUES ('admin', '4efdb53611eb4b2a', 'laptop', 1, '0b84de812503a420', '2027-01-02 13:59:59.589506+00', '', 0, 0.000000000000, false, '{customer}');
INSERT INTO meterbook.day_stamps VALUES (1, '2026-03-05', 12, '22fb5e98-4abd-4760-84ba-a6ac1f68c021');
INSERT INTO meterbook.day_stamps VALUES (1, '2026-04-05', 12, 'b11add3a-d6d5-4877-b17f-8c2c93f04abb');
INSERT INTO meterbook.day_sums VALUES (1, '2026-03-05', 'd20f8394-c2c3-72ed-7ac5-a2db2b86d095', 'admin', 'log.jsonl', false, 'openai', 'gpt-4.1', 'acme', '', '', '', '', 1, '', 1, 0, 0, 0, 500000, 0, 0, 0, 0, 0, 0, 1.000000000000, 1.000000000000, 1.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0);
INSERT INTO meterbook.day_sums VALUES (1, '2026-04-05', 'd20f8394-c2c3-72ed-7ac5-a2db2b86d095', 'admin', 'log.jsonl', false, 'openai', 'gpt-4.1', 'acme', '', '', '', '', 1, '', 1, 0, 0, 0, 500000, 0, 0, 0, 0, 0, 0, 1.000000000000, 1.000000000000, 1.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0);
INSERT INTO meterbook.invoice_files VALUES (1, 'json', '\x7b0a20202020226163636f756e74223a202261636d65222c0a20202020226163636f756e745f61646472657373223a206e756c6c2c0a2020202022616d6f756e745f6475655f757364223a202231222c0a20202020226279223a20226d6f64656c222c0a2020202022636c6f73696e675f62616c616e63655f757364223a20222d31222c0a2020202022637265646974735f757364223a202230222c0a2020202022646f75627466756c5f7265717565737473223a20302c0a202020202265786163745f746f74616c5f757364223a202231222c0a2020202022696e636f6d706c6574655f7265717565737473223a20302c0a202020202269737375655f64617465223a2022323032372d30312d3032222c0a2020202022697373756572223a206e756c6c2c0a20202020226973737565725f61646472657373223a206e756c6c2c0a20202020226c696e6573223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a2020202020202020202020202265786163745f757364223a202231222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203530303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a2022696e707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a202232220a20202020202020207d0a202020205d2c0a20202020226d6f6e7468223a2022323032362d3033222c0a20202020226e6f746573223a205b0a202020205d2c0a20202020226e756d626572223a20225445414d2d323032372d30303031222c0a20202020226f70656e696e675f62616c616e63655f757364223a202230222c0a2020202022706572696f645f656e64223a2022323032362d30332d3331222c0a2020202022706572696f645f7374617274223a2022323032362d30332d3031222c0a20202020227265717565737473223a20312c0a20202020227365636f6e645f63757272656e6379223a206e756c6c2c0a20202020227365636f6e645f726174655f757364223a206e756c6c2c0a20202020227365636f6e645f746f74616c223a206e756c6c2c0a2020202022737461747573223a2022697373756564222c0a2020202022737562746f74616c73223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f6e7468223a2022323032362d3033220a20202020202020207d0a202020205d2c0a202020202274696d657a6f6e65223a2022555443222c0a2020202022746f74616c5f757364223a202231222c0a2020202022756e7072696365645f7265717565737473223a20302c0a2020202022766f696473223a206e756c6c0a7d0a', 13);
INSERT INTO meterbook.invoice_files VALUES (1, 'csv', '\x696e766f6963655f6e756d6265722c69737375655f646174652c6973737565722c6163636f756e742c706572696f645f73746172742c706572696f645f656e642c70726f76696465722c6d6f64656c2c6c6162656c2c746f6b656e5f6b696e642c7175616e746974792c756e69745f70726963655f7065725f6d696c6c696f6e2c616d6f756e742c63757272656e63790d0a5445414d2d323032372d303030312c323032372d30312d30322c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c696e7075742c3530303030302c322c312e30302c5553440d0a', 14);
INSERT INTO meterbook.invoice_files VALUES (1, 'semicolon_csv', '\x696e766f6963655f6e756d6265723b69737375655f646174653b6973737565723b6163636f756e743b706572696f645f73746172743b706572696f645f656e643b70726f76696465723b6d6f64656c3b6c6162656c3b746f6b656e5f6b696e643b7175616e746974793b756e69745f70726963655f7065725f6d696c6c696f6e3b616d6f756e743b63757272656e63790d0a5445414d2d323032372d303030313b323032372d30312d30323b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b696e7075743b3530303030303b323b312c30303b5553440d0a', 15);
INSERT INTO meterbook.invoice_seals VALUES (1, '', 'bad87caadb4ca62522ce46b88eba2c2278e21cc1e7f36ac79e5892810cc7d8cd', 17);
INSERT INTO meterbook.invoice_seals VALUES (1, 'json', '7ae6c86c95ecf35917e21ac4f40779b68bf61843bff181fbfc04e62ed0374e52', 18);
INSERT INTO meterbook.invoice_seals VALUES (1, 'csv', '64511d06efce20bcb9301738f677240c443637d467a56d9825932085479d6a5c', 19);
INSERT INTO meterbook.invoice_seals VALUES (1, 'semicolon_csv', '6818ae251d0f472e238786cd3fd18cf5f24cc51fa9880855e9f6481f4003cb63', 20);
INSERT INTO meterbook.invoiced_months VALUES (1, '2026-03', 1, 0, 0, '[{"day":"2026-03-05","kind":"input","quantity":500000,"amount":1,"unit_price":2,"provider":"openai","model":"gpt-4.1","source":"log.jsonl","account":"acme","member":"admin"}]', 16);
INSERT INTO meterbook.invoices VALUES (1, 'TEAM-2027-0001', 1, '2026-03', NULL, 1, 1, 0, 12);
INSERT INTO meterbook.keys VALUES ('8df918c9-5531-ec6d-9416-75849df866c6', '2026-04-05 12:00:00+00');
INSERT INTO meterbook.keys VALUES ('baba2bb7-a7e8-a7e7-2f9d-ed84336fa528', '2026-03-05 12:00:00+00');
INSERT INTO meterbook.rate_cards VALUES ('92b7db22cf57a9cc', '{"attested":"lists","checked":"2026-10-15","context_tokens":1000000,"fees":{"file_search":"2.5","web_search":"10"},"max_output_tokens":32768,"model":"gpt-4.1","prompt":{"cache_minimum":1024,"cache_step":128,"tokenizer":"o200k"},"provider":"openai","rates":{"cache_read":"0.5","cache_write":"2","input":"2","output":"8"},"service_tiers":{"batch":{"rates":{"cache_read":"0.5","cache_write":"1","input":"1","output":"4"}},"fast":"1.75","priority":"1.75"},"source":"genai-prices 0.1.13, after developers.openai.com/api/docs/pricing; pi-ai 1.11.0, models.dev f3fc6922"}');
INSERT INTO meterbook.requests_2026_03 VALUES ('2026-03-05 12:00:00+00', 'baba2bb7-a7e8-a7e7-2f9d-ed84336fa528', 0, 500000, 0, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 29, 0, 0, 2, true, false, 'admin', '4efdb53611eb4b2a', 'laptop', 'log.jsonl', '', 'gpt-4.1', 'acme', '', '', '', '', '', 'chatcmpl-3', 'openai-chat', '', '', '', '{"prompt_tokens":500000,"completion_tokens":0}', NULL, NULL, 0, 1, 0, 1, 'openai', 'acme', '92b7db22cf57a9cc', '', 1.000000000000, 1.000000000000, 1.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 1, 0, '', 8, '{"customer": "north"}', NULL);
INSERT INTO meterbook.requests_2026_04 VALUES ('2026-04-05 12:00:00+00', '8df918c9-5531-ec6d-9416-75849df866c6', 0, 500000, 0, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 29, 0, 0, 2, true, false, 'admin', '4efdb53611eb4b2a', 'laptop', 'log.jsonl', '', 'gpt-4.1', 'acme', '', '', '', '', '', 'chatcmpl-4', 'openai-chat', '', '', '', '{"prompt_tokens":500000,"completion_tokens":0}', NULL, NULL, 0, 1, 0, 1, 'openai', 'acme', '92b7db22cf57a9cc', '', 1.000000000000, 1.000000000000, 1.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 0.000000000000, 1, 0, '', 8, '{"customer": "north"}', NULL);
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (1, '12d40358-b104-4a59-8b52-d96f274b6a19', 'admin', 'store', '2027-01-02 13:59:58.517713+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (2, 'a430dc59-19fa-474c-a31b-62ce3fd87d70', 'admin', 'store', '2027-01-02 13:59:58.517713+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (3, '44e8252a-70a4-456a-b1d8-62b7adf092d7', 'admin', 'store', '2027-01-02 13:59:58.517713+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (4, 'd05e53c1-925e-4f50-bb94-3a85ab70f132', 'admin', 'settings', '2027-01-02 13:59:58.517713+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (5, 'd1f2d919-bb51-4d7c-a5fe-9a764bb621a2', 'admin', 'settings', '2027-01-02 13:59:59.017855+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (6, 'c91647b2-f59c-4459-9d44-8ba728c62611', 'admin', 'settings', '2027-01-02 13:59:59.264374+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (7, '90e1c9a9-2233-4719-bb23-4a13e138d992', 'admin', 'settings', '2027-01-02 13:59:59.264374+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (8, '420307ac-3730-457c-a073-b45262eeb240', 'admin', 'accounts', '2027-01-02 13:59:59.308402+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (9, 'e3593a8b-8dd0-4fbc-842a-60bff7706f74', 'admin', 'accounts', '2027-01-02 13:59:59.308402+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (10, 'e72284ec-f610-41a8-b73b-e91866e3567d', 'admin', 'billing_plans', '2027-01-02 13:59:59.308402+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (11, '4993b186-566a-431f-9a48-2b00bf6771a9', 'admin', 'billing_plans', '2027-01-02 13:59:59.308402+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (12, '614e606a-0e42-4563-92e8-f30e9cbfc2e1', 'admin', 'invoices', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (13, '6a6c61ba-f589-4979-bd9c-bdbb4c63a025', 'admin', 'invoice_files', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (14, 'add32255-6838-494e-b83a-18325c49c5f8', 'admin', 'invoice_files', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (15, 'ee52b5c1-f64c-498d-8298-3234c1b6c6ba', 'admin', 'invoice_files', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (16, '65a8aaf3-1ee5-41e2-b399-18aab2937048', 'admin', 'invoiced_months', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (17, '587b58d4-f446-4237-b18b-6e7aec31f224', 'admin', 'invoice_seals', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (18, '06705b6d-72b3-41d6-8f5c-ac688bab4ef5', 'admin', 'invoice_seals', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (19, '436dbc20-1595-4ebc-8c6c-a52266fd8bbd', 'admin', 'invoice_seals', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.revisions OVERRIDING SYSTEM VALUE VALUES (20, 'fd8c0ced-f824-4f0a-871d-d3c320266482', 'admin', 'invoice_seals', '2027-01-02 13:59:59.687317+00');
INSERT INTO meterbook.settings VALUES ('invoice_prefix', 'TEAM');
INSERT INTO meterbook.settings VALUES ('priced_with', '2027-01-01 176cd8f3a8ec2089b213e99dca56a83f');
INSERT INTO meterbook.store VALUES (5, 5, 'team_member', 'team_finance');
INSERT INTO meterbook.zones OVERRIDING SYSTEM VALUE VALUES (1, 'UTC', '{-infinity}', '{0}', 'infinity');
SELECT pg_catalog.setval('meterbook.file_outlines_id_seq', 1, false);
SELECT pg_catalog.setval('meterbook.revisions_id_seq', 20, true);
SELECT pg_catalog.setval('meterbook.zones_id_seq', 1, true);
ALTER TABLE ONLY meterbook.account_rules
    ADD CONSTRAINT account_rules_pkey PRIMARY KEY (label, value);
ALTER TABLE ONLY meterbook.accounts
    ADD CONSTRAINT accounts_name_key UNIQUE (name);
ALTER TABLE ONLY meterbook.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY meterbook.billing_plans
    ADD CONSTRAINT billing_plans_pkey PRIMARY KEY (account_id, starts);
ALTER TABLE ONLY meterbook.book_questions
    ADD CONSTRAINT book_questions_pkey PRIMARY KEY (member, book, older, newer);
ALTER TABLE ONLY meterbook.books
    ADD CONSTRAINT books_pkey PRIMARY KEY (member, id);
ALTER TABLE ONLY meterbook.budgets
    ADD CONSTRAINT budgets_pkey PRIMARY KEY (name);
ALTER TABLE ONLY meterbook.day_stamps
    ADD CONSTRAINT day_stamps_pkey PRIMARY KEY (zone_id, day, shard);
ALTER TABLE ONLY meterbook.day_sums
    ADD CONSTRAINT day_sums_pkey PRIMARY KEY (zone_id, day, member, digest);
ALTER TABLE ONLY meterbook.feed_cards
    ADD CONSTRAINT feed_cards_pkey PRIMARY KEY (model);
ALTER TABLE ONLY meterbook.file_outlines
    ADD CONSTRAINT file_outlines_member_book_version_key UNIQUE (member, book, version);
ALTER TABLE ONLY meterbook.file_outlines
    ADD CONSTRAINT file_outlines_pkey PRIMARY KEY (id);
ALTER TABLE ONLY meterbook.invoice_files
    ADD CONSTRAINT invoice_files_pkey PRIMARY KEY (invoice_id, form);
ALTER TABLE ONLY meterbook.invoice_seals
    ADD CONSTRAINT invoice_seals_pkey PRIMARY KEY (invoice_id, form);
ALTER TABLE ONLY meterbook.invoiced_months
    ADD CONSTRAINT invoiced_months_pkey PRIMARY KEY (invoice_id, month);
ALTER TABLE ONLY meterbook.invoiced_reports
    ADD CONSTRAINT invoiced_reports_pkey PRIMARY KEY (invoice_id, month, source, project);
ALTER TABLE ONLY meterbook.invoices
    ADD CONSTRAINT invoices_number_key UNIQUE (number);
ALTER TABLE ONLY meterbook.invoices
    ADD CONSTRAINT invoices_pkey PRIMARY KEY (id);
ALTER TABLE ONLY meterbook.invoices
    ADD CONSTRAINT invoices_voids_key UNIQUE (voids);
ALTER TABLE ONLY meterbook.keys
    ADD CONSTRAINT keys_pkey PRIMARY KEY (key);
ALTER TABLE ONLY meterbook.ledger
    ADD CONSTRAINT ledger_pkey PRIMARY KEY (id);
ALTER TABLE ONLY meterbook.outline_pairs
    ADD CONSTRAINT outline_pairs_pkey PRIMARY KEY (older, newer);
ALTER TABLE ONLY meterbook.pair_answers
    ADD CONSTRAINT pair_answers_pkey PRIMARY KEY (older_file, newer_file, kinship);
ALTER TABLE ONLY meterbook.rate_cards
    ADD CONSTRAINT rate_cards_pkey PRIMARY KEY (version);
ALTER TABLE ONLY meterbook.reconciliations
    ADD CONSTRAINT reconciliations_pkey PRIMARY KEY (provider, month);
ALTER TABLE ONLY meterbook.requests
    ADD CONSTRAINT requests_pkey PRIMARY KEY (occurred_at, key, ordinal);
ALTER TABLE ONLY meterbook.requests_2026_03
    ADD CONSTRAINT requests_2026_03_pkey PRIMARY KEY (occurred_at, key, ordinal);
ALTER TABLE ONLY meterbook.requests_2026_04
    ADD CONSTRAINT requests_2026_04_pkey PRIMARY KEY (occurred_at, key, ordinal);
ALTER TABLE ONLY meterbook.revisions
    ADD CONSTRAINT revisions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY meterbook.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);
ALTER TABLE ONLY meterbook.unsettled_keys
    ADD CONSTRAINT unsettled_keys_pkey PRIMARY KEY (key, member);
ALTER TABLE ONLY meterbook.user_cards
    ADD CONSTRAINT user_cards_pkey PRIMARY KEY (model, starts, provider);
ALTER TABLE ONLY meterbook.zones
    ADD CONSTRAINT zones_pkey PRIMARY KEY (id);
CREATE UNIQUE INDEX credits_by_ref ON meterbook.ledger USING btree (ref) WHERE (ref <> ''::text);
CREATE INDEX invoices_by_month ON meterbook.invoices USING btree (account_id, month);
CREATE INDEX keys_by_outline ON meterbook.outline_keys USING btree (outline);
CREATE INDEX later_requests_of_a_key ON ONLY meterbook.requests USING btree (key) WHERE (ordinal > 0);
CREATE INDEX outlines_by_content ON meterbook.file_outlines USING btree (content);
CREATE INDEX outlines_by_days ON meterbook.file_outlines USING gist (days);
CREATE INDEX outlines_by_key ON meterbook.outline_keys USING btree (key);
CREATE INDEX pairs_by_newer ON meterbook.outline_pairs USING btree (newer);
CREATE INDEX reports_by_book ON meterbook.provider_reports USING btree (member, book);
CREATE INDEX requests_2026_03_key_idx ON meterbook.requests_2026_03 USING btree (key) WHERE (ordinal > 0);
CREATE INDEX unpriced_requests ON ONLY meterbook.requests USING btree (occurred_at) WHERE (price_basis = 0);
CREATE INDEX requests_2026_03_occurred_at_idx ON meterbook.requests_2026_03 USING btree (occurred_at) WHERE (price_basis = 0);
CREATE INDEX requests_2026_04_key_idx ON meterbook.requests_2026_04 USING btree (key) WHERE (ordinal > 0);
CREATE INDEX requests_2026_04_occurred_at_idx ON meterbook.requests_2026_04 USING btree (occurred_at) WHERE (price_basis = 0);
CREATE INDEX sightings_by_key ON meterbook.sightings USING btree (key);
CREATE INDEX yielding_by_key ON meterbook.yielding_rows USING btree (key);
CREATE INDEX yielding_by_pair ON meterbook.yielding_rows USING btree (older, newer);
ALTER INDEX meterbook.later_requests_of_a_key ATTACH PARTITION meterbook.requests_2026_03_key_idx;
ALTER INDEX meterbook.unpriced_requests ATTACH PARTITION meterbook.requests_2026_03_occurred_at_idx;
ALTER INDEX meterbook.requests_pkey ATTACH PARTITION meterbook.requests_2026_03_pkey;
ALTER INDEX meterbook.later_requests_of_a_key ATTACH PARTITION meterbook.requests_2026_04_key_idx;
ALTER INDEX meterbook.unpriced_requests ATTACH PARTITION meterbook.requests_2026_04_occurred_at_idx;
ALTER INDEX meterbook.requests_pkey ATTACH PARTITION meterbook.requests_2026_04_pkey;
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.invoice_files FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.invoice_seals FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.invoiced_months FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.invoiced_reports FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.invoices FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_frozen BEFORE DELETE OR UPDATE OR TRUNCATE ON meterbook.ledger FOR EACH STATEMENT EXECUTE FUNCTION meterbook.refuse_change();
CREATE TRIGGER is_next BEFORE INSERT ON meterbook.invoices FOR EACH ROW EXECUTE FUNCTION meterbook.check_invoice();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.account_rules FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.accounts FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.billing_plans FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.budgets FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.feed_cards FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.invoice_files FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.invoice_seals FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.invoiced_months FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.invoiced_reports FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.invoices FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.ledger FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.reconciliations FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.settings FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_revised BEFORE INSERT OR DELETE OR UPDATE ON meterbook.user_cards FOR EACH STATEMENT EXECUTE FUNCTION meterbook.note_revision();
CREATE TRIGGER is_withdrawn BEFORE DELETE ON meterbook.file_outlines FOR EACH ROW EXECUTE FUNCTION meterbook.unsettle_outline();
ALTER TABLE ONLY meterbook.account_rules
    ADD CONSTRAINT account_rules_account_id_fkey FOREIGN KEY (account_id) REFERENCES meterbook.accounts(id);
ALTER TABLE ONLY meterbook.billing_plans
    ADD CONSTRAINT billing_plans_account_id_fkey FOREIGN KEY (account_id) REFERENCES meterbook.accounts(id);
ALTER TABLE ONLY meterbook.invoice_files
    ADD CONSTRAINT invoice_files_invoice_id_fkey FOREIGN KEY (invoice_id) REFERENCES meterbook.invoices(id);
ALTER TABLE ONLY meterbook.invoice_seals
    ADD CONSTRAINT invoice_seals_invoice_id_fkey FOREIGN KEY (invoice_id) REFERENCES meterbook.invoices(id);
ALTER TABLE ONLY meterbook.invoiced_months
    ADD CONSTRAINT invoiced_months_invoice_id_fkey FOREIGN KEY (invoice_id) REFERENCES meterbook.invoices(id);
ALTER TABLE ONLY meterbook.invoiced_reports
    ADD CONSTRAINT invoiced_reports_invoice_id_fkey FOREIGN KEY (invoice_id) REFERENCES meterbook.invoices(id);
ALTER TABLE ONLY meterbook.invoices
    ADD CONSTRAINT invoices_voids_fkey FOREIGN KEY (voids) REFERENCES meterbook.invoices(id);
ALTER TABLE ONLY meterbook.ledger
    ADD CONSTRAINT ledger_account_id_fkey FOREIGN KEY (account_id) REFERENCES meterbook.accounts(id);
ALTER TABLE ONLY meterbook.outline_keys
    ADD CONSTRAINT outline_keys_outline_fkey FOREIGN KEY (outline) REFERENCES meterbook.file_outlines(id) ON DELETE CASCADE;
ALTER TABLE ONLY meterbook.outline_pairs
    ADD CONSTRAINT outline_pairs_newer_fkey FOREIGN KEY (newer) REFERENCES meterbook.file_outlines(id) ON DELETE CASCADE;
ALTER TABLE ONLY meterbook.outline_pairs
    ADD CONSTRAINT outline_pairs_older_fkey FOREIGN KEY (older) REFERENCES meterbook.file_outlines(id) ON DELETE CASCADE;
ALTER TABLE ONLY meterbook.yielding_rows
    ADD CONSTRAINT yielding_rows_older_newer_fkey FOREIGN KEY (older, newer) REFERENCES meterbook.outline_pairs(older, newer) ON DELETE CASCADE;
CREATE POLICY all_read ON meterbook.book_questions FOR SELECT USING (true);
CREATE POLICY all_read ON meterbook.books FOR SELECT USING (true);
CREATE POLICY all_read ON meterbook.provider_reports FOR SELECT USING (true);
ALTER TABLE meterbook.book_questions ENABLE ROW LEVEL SECURITY;
ALTER TABLE meterbook.books ENABLE ROW LEVEL SECURITY;
ALTER TABLE meterbook.file_outlines ENABLE ROW LEVEL SECURITY;
CREATE POLICY finance_deletes ON meterbook.provider_reports FOR DELETE TO team_finance USING (true);
CREATE POLICY finance_reads ON meterbook.requests FOR SELECT TO team_finance USING (true);
CREATE POLICY finance_reads ON meterbook.sightings FOR SELECT TO team_finance USING (true);
CREATE POLICY finance_reads ON meterbook.unsettled_keys FOR SELECT TO team_finance USING (true);
CREATE POLICY finance_waives ON meterbook.book_questions FOR UPDATE TO team_finance USING (true);
ALTER TABLE meterbook.outline_keys ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON meterbook.book_questions USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.books USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.file_outlines USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.outline_keys USING ((outline IN ( SELECT file_outlines.id
   FROM meterbook.file_outlines)));
CREATE POLICY own ON meterbook.provider_reports USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.requests USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.sightings USING ((member = SESSION_USER));
CREATE POLICY own ON meterbook.unsettled_keys USING ((member = SESSION_USER));
ALTER TABLE meterbook.provider_reports ENABLE ROW LEVEL SECURITY;
ALTER TABLE meterbook.requests ENABLE ROW LEVEL SECURITY;
ALTER TABLE meterbook.sightings ENABLE ROW LEVEL SECURITY;
ALTER TABLE meterbook.unsettled_keys ENABLE ROW LEVEL SECURITY;
GRANT USAGE ON SCHEMA meterbook TO team_member;
REVOKE ALL ON FUNCTION meterbook.accept_recounts() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.accept_recounts() TO team_finance;
REVOKE ALL ON FUNCTION meterbook.add_month(first_day date) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.add_month(first_day date) TO team_member;
REVOKE ALL ON FUNCTION meterbook.add_requests(terms uuid) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.add_requests(terms uuid) TO team_member;
REVOKE ALL ON FUNCTION meterbook.add_to_sums(signed_rows text, only_zone integer, only_day date) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.add_zone(zone_name text, zone_starts timestamp with time zone[], zone_offsets integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.add_zone(zone_name text, zone_starts timestamp with time zone[], zone_offsets integer[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.answer_pair(older_id bigint, newer_id bigint, given integer) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.answer_pair(older_id bigint, newer_id bigint, given integer) TO team_member;
REVOKE ALL ON FUNCTION meterbook.are_named_alike(one text, other text) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.begin_change() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.begin_change() TO team_finance;
REVOKE ALL ON FUNCTION meterbook.begin_push(terms uuid) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.check_account(wanted integer) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.check_invoice() FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.check_stage() FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.claim(terms uuid, claimed uuid[], are_seen boolean[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.claim(terms uuid, claimed uuid[], are_seen boolean[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.delete_replaced() FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.effects_of(one bigint, others bigint[]) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.end_stalls(waiting_pid integer) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.end_stalls(waiting_pid integer) TO team_member;
REVOKE ALL ON FUNCTION meterbook.guessable_keys(wanted uuid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.guessable_keys(wanted uuid[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.is_finance() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.is_finance() TO team_member;
REVOKE ALL ON FUNCTION meterbook.is_guessable(request_id text) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.keep_guessable() FROM PUBLIC;
GRANT SELECT ON TABLE meterbook.revisions TO team_member;
REVOKE ALL ON FUNCTION meterbook.latest_revision() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.latest_revision() TO team_finance;
REVOKE ALL ON FUNCTION meterbook.lock_number() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.lock_number() TO team_finance;
REVOKE ALL ON FUNCTION meterbook.make_reports_stage() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.make_reports_stage() TO team_member;
REVOKE ALL ON FUNCTION meterbook.make_stage() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.make_stage() TO team_member;
REVOKE ALL ON FUNCTION meterbook.may_compare(own_id bigint, other_id bigint) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.neighbours_of(own_id bigint) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.note_revision() FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.outlines_of_pair(own_id bigint, other_id bigint) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.outlines_of_pair(own_id bigint, other_id bigint) TO team_member;
REVOKE ALL ON FUNCTION meterbook.outlines_to_compare(own_book text) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.outlines_to_compare(own_book text) TO team_member;
REVOKE ALL ON FUNCTION meterbook.refuse_change() FROM PUBLIC;
GRANT SELECT ON TABLE meterbook.requests TO team_member;
REVOKE ALL ON FUNCTION meterbook.requests_of(wanted uuid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.requests_of(wanted uuid[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.revise_requests() FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.revise_requests() TO team_finance;
REVOKE ALL ON FUNCTION meterbook.save_pair(own_id bigint, found_json jsonb, row_digests uuid[], marks integer[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.save_pair(own_id bigint, found_json jsonb, row_digests uuid[], marks integer[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.settle(terms uuid, own_book text, settled uuid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.settle(terms uuid, own_book text, settled uuid[]) TO team_member;
GRANT SELECT ON TABLE meterbook.sightings TO team_member;
REVOKE ALL ON FUNCTION meterbook.sightings_of(wanted uuid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.sightings_of(wanted uuid[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.standings_of(wanted uuid[]) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.standings_of(wanted uuid[]) TO team_member;
REVOKE ALL ON FUNCTION meterbook.store_staged() FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.sum_next_day(wanted integer) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.sum_next_day(wanted integer) TO team_member;
REVOKE ALL ON FUNCTION meterbook.take_turn(is_alone boolean) FROM PUBLIC;
GRANT ALL ON FUNCTION meterbook.take_turn(is_alone boolean) TO team_finance;
REVOKE ALL ON FUNCTION meterbook.unsettle(before text[], after text[]) FROM PUBLIC;
REVOKE ALL ON FUNCTION meterbook.unsettle_outline() FROM PUBLIC;
GRANT SELECT ON TABLE meterbook.account_rules TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.account_rules TO team_finance;
GRANT SELECT ON TABLE meterbook.accounts TO team_member;
GRANT INSERT,UPDATE ON TABLE meterbook.accounts TO team_finance;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.file_outlines TO team_member;
GRANT SELECT ON TABLE meterbook.billing_plans TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.billing_plans TO team_finance;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.book_questions TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.books TO team_member;
GRANT SELECT ON TABLE meterbook.budgets TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.budgets TO team_finance;
GRANT SELECT ON TABLE meterbook.day_stamps TO team_member;
GRANT SELECT ON TABLE meterbook.day_sums TO team_member;
GRANT SELECT ON TABLE meterbook.feed_cards TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.feed_cards TO team_finance;
GRANT SELECT,INSERT ON TABLE meterbook.invoice_files TO team_finance;
GRANT SELECT,INSERT ON TABLE meterbook.invoice_seals TO team_finance;
GRANT SELECT,INSERT ON TABLE meterbook.invoiced_months TO team_finance;
GRANT SELECT ON TABLE meterbook.invoiced_reports TO team_member;
GRANT SELECT,INSERT ON TABLE meterbook.invoiced_reports TO team_finance;
GRANT SELECT,INSERT ON TABLE meterbook.invoices TO team_finance;
GRANT SELECT,INSERT ON TABLE meterbook.ledger TO team_finance;
GRANT SELECT ON TABLE meterbook.notable_pairs TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.outline_keys TO team_member;
GRANT SELECT ON TABLE meterbook.outlines_of_invoiced_months TO team_member;
GRANT SELECT ON TABLE meterbook.outlines_of_invoices TO team_member;
GRANT SELECT ON TABLE meterbook.overrides TO team_finance;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.provider_reports TO team_member;
GRANT SELECT,INSERT ON TABLE meterbook.rate_cards TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.reconciliations TO team_finance;
GRANT SELECT ON TABLE meterbook.settings TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.settings TO team_finance;
GRANT SELECT ON TABLE meterbook.stalls TO team_finance;
GRANT SELECT ON TABLE meterbook.store TO team_member;
GRANT SELECT ON TABLE meterbook.team_requests TO team_member;
GRANT SELECT ON TABLE meterbook.unsettled_keys TO team_member;
GRANT SELECT ON TABLE meterbook.usage_events TO team_member;
GRANT SELECT ON TABLE meterbook.user_cards TO team_member;
GRANT SELECT,INSERT,DELETE,UPDATE ON TABLE meterbook.user_cards TO team_finance;
GRANT SELECT ON TABLE meterbook.zones TO team_member;
