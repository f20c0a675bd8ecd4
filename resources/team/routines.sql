-- The functions, views and triggers of a team's store. This runs after each upgrade, with the search path
-- "meterbook, pg_temp", which the functions keep.
--
-- A push shares one lock, which a change of cards, accounts or invoices takes alone. Pushes then lock keys, sums and
-- stamps, in that order and each sorted, so that they cannot deadlock.

CREATE OR REPLACE FUNCTION lock_number() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 1297367627;

-- After the wait, each statement must see what the others have done, or the sums would drift.
CREATE OR REPLACE FUNCTION take_turn(is_alone boolean) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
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

CREATE OR REPLACE FUNCTION is_finance() RETURNS boolean LANGUAGE sql STABLE
RETURN has_table_privilege(session_user, 'meterbook.invoices', 'INSERT');

CREATE OR REPLACE FUNCTION begin_change() RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF NOT is_finance() THEN
        RAISE insufficient_privilege USING MESSAGE = 'only finance changes the team''s cards, accounts and invoices';
    END IF;
    PERFORM take_turn(true);
END $$;

-- `terms` is the stamp of the revision that priced the requests.
CREATE OR REPLACE FUNCTION begin_push(terms uuid) RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM take_turn(false);
    IF terms IS DISTINCT FROM (SELECT stamp FROM revisions ORDER BY id DESC LIMIT 1) THEN
        RAISE serialization_failure USING MESSAGE = 'the team''s cards or accounts have just changed';
    END IF;
END $$;

-- COPY cannot write to a table with row-level security, so rows pass through these.
CREATE OR REPLACE FUNCTION make_stage() RETURNS void LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    CREATE TEMP TABLE staged_requests (LIKE requests) ON COMMIT DELETE ROWS;
    CREATE TEMP TABLE staged_sightings (LIKE sightings) ON COMMIT DELETE ROWS;
    CREATE TEMP TABLE replaced_requests (LIKE requests) ON COMMIT DELETE ROWS;
    GRANT INSERT ON pg_temp.staged_requests, pg_temp.staged_sightings TO PUBLIC;
END $$;

CREATE OR REPLACE FUNCTION make_reports_stage() RETURNS void LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
    CREATE TEMP TABLE staged_reports ON COMMIT DROP AS
    SELECT source, source_terms, is_connected, origin, day, provider, measure, totals FROM provider_reports WITH NO DATA;
    GRANT INSERT, SELECT ON pg_temp.staged_reports TO PUBLIC;
END $$;

-- A caller's own table or view of such a name would run the caller's code with the owner's rights.
CREATE OR REPLACE FUNCTION check_stage() RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF (SELECT count(*) FROM pg_class
        WHERE relnamespace = pg_my_temp_schema() AND pg_get_userbyid(relowner) = current_user
          AND relname IN ('staged_requests', 'staged_sightings', 'replaced_requests')) <> 3 THEN
        RAISE insufficient_privilege USING MESSAGE = 'the staged rows are not in the tables that make_stage() makes';
    END IF;
END $$;

CREATE OR REPLACE FUNCTION add_month(first_day date) RETURNS void LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET timezone = 'UTC' SET datestyle = 'ISO' AS $$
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

-- `signed_rows` is a query for requests, each with a sign. They go into each zone's days that are summed so far, or into
-- one day of one zone.
CREATE OR REPLACE FUNCTION add_to_sums(signed_rows text, only_zone int, only_day date) RETURNS void LANGUAGE plpgsql
SET search_path FROM CURRENT SET timezone = 'UTC' SET jit = off SET work_mem = '64MB' AS $$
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
END $$;

CREATE OR REPLACE FUNCTION check_account(wanted int) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF wanted <> 0 AND NOT EXISTS (SELECT FROM meterbook.accounts WHERE id = wanted) THEN
        RAISE foreign_key_violation USING MESSAGE = 'the team has no account number ' || wanted;
    END IF;
    RETURN true;
END $$;

-- Stores the staged requests, in place of those that have been moved to replaced_requests.
CREATE OR REPLACE FUNCTION store_staged() RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    INSERT INTO requests SELECT * FROM pg_temp.staged_requests;
    IF EXISTS (SELECT FROM sightings WHERE extent >= 2) THEN
        PERFORM unsettle_sessions(array(SELECT session FROM pg_temp.staged_requests
                                        UNION SELECT session FROM pg_temp.replaced_requests));
    END IF;
    PERFORM add_to_sums('SELECT 1 AS sign, * FROM pg_temp.staged_requests' || CASE
        WHEN EXISTS (SELECT FROM pg_temp.replaced_requests) THEN ' UNION ALL SELECT -1, * FROM pg_temp.replaced_requests'
        ELSE '' END, NULL, NULL);
END $$;

-- Stores the staged requests whose keys are new, and returns the other keys, which are for claim() and settle().
CREATE OR REPLACE FUNCTION add_requests(terms uuid) RETURNS SETOF uuid LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off SET work_mem = '64MB' SET plan_cache_mode = force_custom_plan AS $$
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

-- Locks the keys. One that the caller has no sighting of is not added.
CREATE OR REPLACE FUNCTION claim(terms uuid, claimed uuid[], are_seen boolean[]) RETURNS void LANGUAGE sql SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT begin_push(terms);
    INSERT INTO keys SELECT c.key FROM unnest(claimed, are_seen) AS c(key, is_seen)
    WHERE is_seen OR (SELECT true FROM keys WHERE key = c.key) ORDER BY 1
    ON CONFLICT (key) DO UPDATE SET occurred_at = NULL WHERE false;
$$;

-- Whoever knows a key may read what others have of it. All of that but its id shows in team_requests too.
CREATE OR REPLACE FUNCTION sightings_of(wanted uuid[]) RETURNS SETOF sightings LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT s.* FROM unnest(wanted) AS w(key), LATERAL (SELECT * FROM sightings WHERE key = w.key OFFSET 0) AS s;
$$;

-- The planner does not count on skipping months as it runs, and would rather read them all.
CREATE OR REPLACE FUNCTION requests_of(wanted uuid[]) RETURNS SETOF requests LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT r.* FROM unnest(wanted) AS w(key),
        LATERAL (SELECT occurred_at FROM keys WHERE key = w.key AND occurred_at IS NOT NULL OFFSET 0) AS k,
        LATERAL (SELECT * FROM requests WHERE (occurred_at, key, ordinal) = (k.occurred_at, w.key, 0) OFFSET 0) AS r
    UNION ALL SELECT * FROM requests WHERE ordinal > 0 AND key = ANY (wanted);
$$;

CREATE OR REPLACE FUNCTION delete_replaced() RETURNS void LANGUAGE plpgsql
SET search_path FROM CURRENT SET jit = off SET enable_hashjoin = off SET enable_mergejoin = off AS $$
BEGIN
    DELETE FROM requests AS r USING pg_temp.replaced_requests AS old
    WHERE (r.occurred_at, r.key, r.ordinal) = (old.occurred_at, old.key, old.ordinal);
END $$;

-- Makes the staged sightings the only ones that this book has of these keys, and the staged requests the keys' requests.
-- With no book, it only derives unsettled keys again. Finance may name another member, whose sessions it has derived.
CREATE OR REPLACE FUNCTION settle(terms uuid, own_book text, settled uuid[], of_member text DEFAULT '') RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT SET jit = off SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    who text := CASE WHEN of_member <> '' AND is_finance() THEN of_member ELSE session_user::text END;
    standing_keys uuid[];
    heirs uuid[];
BEGIN
    settled := array(SELECT DISTINCT unnest(settled));
    PERFORM check_stage(), claim(terms, settled, array_fill(true, array[cardinality(settled)]));
    IF EXISTS (SELECT FROM pg_temp.staged_sightings
               WHERE member <> who OR book <> own_book OR key NOT IN (SELECT unnest(settled))) THEN
        RAISE insufficient_privilege USING MESSAGE = 'a member pushes under their own name alone';
    END IF;

    INSERT INTO pg_temp.replaced_requests SELECT * FROM requests_of(settled);
    IF EXISTS (SELECT unnest(settled) EXCEPT SELECT key FROM pg_temp.staged_sightings
               EXCEPT SELECT key FROM unsettled_keys WHERE key = ANY (settled) AND (member = who OR is_finance())
               EXCEPT SELECT key FROM pg_temp.replaced_requests WHERE member = who AND book = own_book
               EXCEPT SELECT key FROM sightings WHERE key = ANY (settled) AND member = who AND book = own_book) THEN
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
    WHERE (member, book) <> (who, own_book) AND (SELECT true FROM sightings WHERE key = r.key LIMIT 1) IS NULL;
    PERFORM unsettle_totals(settled);
    DELETE FROM sightings WHERE key = ANY (settled) AND member = who AND book = own_book;
    INSERT INTO sightings SELECT * FROM pg_temp.staged_sightings;
    PERFORM unsettle_totals(settled);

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

    PERFORM keep_guessable(who);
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

-- Finance stores the staged requests in place of their earlier selves, with other prices or accounts.
CREATE OR REPLACE FUNCTION revise_requests() RETURNS void LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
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

CREATE OR REPLACE FUNCTION accept_recounts() RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    SELECT begin_change();
    UPDATE books SET is_recount_accepted = true WHERE recounted_requests > 0;
$$;

-- NULL once there are 24, since each slows every push.
CREATE OR REPLACE FUNCTION add_zone(zone_name text, zone_starts timestamptz[], zone_offsets int[]) RETURNS int
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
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

-- Sums one more day of a new zone, so that pushes wait no longer than that takes. Says whether all are summed.
CREATE OR REPLACE FUNCTION sum_next_day(wanted int) RETURNS boolean LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT SET timezone = 'UTC' SET datestyle = 'ISO' AS $$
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

CREATE OR REPLACE FUNCTION note_revision() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM begin_change();
    INSERT INTO revisions (table_name) VALUES (TG_TABLE_NAME);
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE restrict_violation USING MESSAGE = 'the ledger and issued invoices never change: post an entry, or void the invoice';
END $$;

CREATE OR REPLACE FUNCTION check_invoice() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    IF NEW.id <> (SELECT coalesce(max(id), 0) + 1 FROM invoices) THEN
        RAISE unique_violation USING MESSAGE = 'invoices are numbered in order, with no gaps';
    END IF;
    IF NEW.voids IS NULL AND EXISTS (
        SELECT FROM invoices AS i WHERE account_id = NEW.account_id AND month = NEW.month AND voids IS NULL
           AND NOT EXISTS (SELECT FROM invoices WHERE voids = i.id)) THEN
        RAISE unique_violation USING MESSAGE = 'this account has an invoice in force for that month';
    END IF;
    IF substring(NEW.number FROM '-([0-9]+)$')::numeric IS DISTINCT FROM
       (SELECT count(*) + 1 FROM invoices WHERE series = NEW.series) THEN
        RAISE unique_violation USING MESSAGE = 'each series of invoices is numbered in order, with no gaps';
    END IF;
    RETURN NEW;
END $$;
CREATE OR REPLACE TRIGGER is_next BEFORE INSERT ON invoices FOR EACH ROW EXECUTE FUNCTION check_invoice();

DO $$
DECLARE
    frozen text[] := '{ledger, invoices, invoice_files, invoiced_months, invoiced_reports, invoice_seals}';
    shared text;
BEGIN
    FOREACH shared IN ARRAY frozen || '{settings, user_cards, feed_cards, budgets, accounts, billing_plans,
                                        account_rules, reconciliations}'::text[] LOOP
        EXECUTE format('CREATE OR REPLACE TRIGGER is_revised BEFORE INSERT OR UPDATE OR DELETE ON %I
                        EXECUTE FUNCTION note_revision()', shared);
    END LOOP;
    FOREACH shared IN ARRAY frozen LOOP
        EXECUTE format('CREATE OR REPLACE TRIGGER is_frozen BEFORE UPDATE OR DELETE OR TRUNCATE ON %I
                        EXECUTE FUNCTION refuse_change()', shared);
    END LOOP;
END $$;

-- Pricing must know which months are invoiced, and a member learns no more than that.
CREATE OR REPLACE VIEW outlines_of_invoices AS
SELECT id, id::text AS number, account_id, month, voids, 0 AS total, 0 AS amount_due, 0 AS last_entry, revision,
       '' AS series
FROM invoices;
CREATE OR REPLACE VIEW outlines_of_invoiced_months AS
SELECT invoice_id, month, 0 AS amount, 0 AS unlogged, 0 AS unpriced, '[]' AS charges, revision FROM invoiced_months;

-- Everyone's requests. A key lets its holder add a sighting, so a member sees only their own keys and ids.
-- The stand-ins start with 16 zeros, by which an import of an export knows them.
CREATE OR REPLACE VIEW team_requests AS
SELECT occurred_at,
       CASE WHEN (SELECT is_finance()) OR member = session_user::text THEN key
            ELSE lpad(left(md5(key::text), 16), 32, '0')::uuid END AS key,
       counted_after, input, cache_read, cache_write_5m, cache_write_1h, output, audio_input, audio_cache_read,
       audio_output, image_input, image_output, web_searches, file_searches, reasoning, source_rank, defaulted,
       time_origin, completeness, finished, subscription, member, book, machine, source, stated_provider, model,
       stated_account, org, project, environment, feature, session,
       CASE WHEN (SELECT is_finance()) OR member = session_user::text THEN request_id ELSE '' END AS request_id,
       format, service_tier, default_tier, region, usage_json, reported_cost, reported_billed, ordinal, account_id,
       joined_after, price_basis, provider, account, card_version, unpriced_reason, cost, billed, input_cost,
       cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving, discount, rebate,
       CASE WHEN subscription THEN 'plan' ELSE 'spend' END AS payment, request_count, extent, doubt, revision,
       tags, default_tags
FROM requests;

-- Public: docs/team.md describes it.
CREATE OR REPLACE VIEW usage_events AS
SELECT replace(key::text, '-', '') || CASE WHEN ordinal > 0 THEN '-' || ordinal ELSE '' END AS event_id,
       nullif(request_id, '') AS request_id, occurred_at, member, machine, nullif(provider, '') AS provider,
       nullif(model, '') AS model, source, nullif(account, '') AS account, nullif(org, '') AS org,
       nullif(project, '') AS project, nullif(environment, '') AS environment, nullif(feature, '') AS feature,
       nullif(session, '') AS session, input AS input_tokens, cache_read AS cache_read_tokens,
       cache_write_5m + cache_write_1h AS cache_write_tokens, output AS output_tokens, reasoning AS reasoning_tokens,
       CASE WHEN price_basis <> 0 THEN cost END AS cost_usd,
       CASE WHEN subscription THEN 0 WHEN account_id <> 0 OR billed IS NOT NULL THEN billed
            WHEN price_basis <> 0 THEN cost END AS billed_usd,
       completeness = 2 AS is_complete, subscription AS is_subscription,
       nullif(card_version, '') AS rate_card_version, nullif(usage_json, '') AS usage_json,
       request_count AS requests, nullif(doubt, '') AS doubt,
       coalesce(default_tags, '{}') || coalesce(tags, '{}') AS tags
FROM team_requests;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA meterbook FROM PUBLIC;
GRANT EXECUTE ON FUNCTION is_finance, make_stage, make_reports_stage, add_month, add_requests, claim, sightings_of,
    requests_of, settle, add_zone, sum_next_day TO :member;
GRANT EXECUTE ON FUNCTION lock_number, take_turn, latest_revision, begin_change, revise_requests, accept_recounts
    TO :finance;
GRANT SELECT ON outlines_of_invoices, outlines_of_invoiced_months, team_requests, usage_events TO :member;
