-- How members' files stand to each other: docs/versions.md has the rules. This runs after routines.sql.
--
-- Books push all of their rows. What is stored here sets some aside and tells others apart, and whoever changes it
-- derives those requests again, so that nothing waits for another member.

-- A correction passes the older's labels on, unless it may be an addition.
CREATE OR REPLACE VIEW answered_pairs AS
SELECT p.*, answer, kinship IS NULL OR answer = 2 AND kinship IN (0, 2, 5) AS is_apart,
       CASE WHEN kinship IN (0, 3, 4, 7) AND (kinship, answer) <> (0, 2) OR (kinship, answer) = (2, 1)
            THEN o.labels ELSE '' END AS passed_labels,
       o.labels || n.labels AS both_labels, '' NOT IN (o.labels, n.labels) AND o.labels <> n.labels AS have_own_labels,
       o.member AS older_member, o.name AS older_name, n.member AS newer_member, n.name AS newer_name, files.*
FROM outline_pairs AS p JOIN file_outlines AS o ON o.id = older JOIN file_outlines AS n ON n.id = newer,
LATERAL (SELECT o.member || '/' || o.place, n.member || '/' || n.place) AS files(older_file, newer_file),
LATERAL (SELECT coalesce(max(answer), 0) AS answer FROM pair_answers AS a WHERE a.kinship = p.kinship AND (
    (a.older_file, a.newer_file) = (files.older_file, files.newer_file) OR
    (a.older_file, a.newer_file, answer) = (files.newer_file, files.older_file, 2))) AS given;

-- For each book's rows of these keys: -1 if they give way, else a number that the same request has in every book. Rows are
-- one request if a chain of their files' copies and versions joins them. A row inherits the labels that an import gave to
-- such a file, or to the one that it corrects.
CREATE OR REPLACE FUNCTION standings_of(wanted uuid[])
RETURNS TABLE (key uuid, member text, book text, lineage bigint, standing bigint, inherited text) LANGUAGE sql STABLE
SECURITY DEFINER SET search_path FROM CURRENT SET jit = off SET enable_nestloop = off AS $$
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

-- What the pairs of an outline do to rows. Each starts with its key. A row gives way, stands apart, inherits
-- labels, or joins requests that stood apart.
CREATE OR REPLACE FUNCTION effects_of(one bigint, others bigint[]) RETURNS text[] LANGUAGE sql STABLE
SET search_path FROM CURRENT SET jit = off AS $$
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

-- Locks the keys of the effects that have come or gone, and says whether there are any. A key that nobody has pushed yet
-- is then no longer new, so it will come through settle().
CREATE OR REPLACE FUNCTION unsettle(before text[], after text[]) RETURNS boolean LANGUAGE plpgsql
SET search_path FROM CURRENT SET jit = off AS $$
DECLARE
    changed uuid[] := array(
        SELECT DISTINCT left(effect, 36)::uuid FROM unnest(before) AS b(effect)
        FULL JOIN unnest(after) AS a(effect) USING (effect) WHERE a.effect IS NULL OR b.effect IS NULL ORDER BY 1);
BEGIN
    INSERT INTO keys SELECT unnest(changed) ON CONFLICT (key) DO UPDATE SET occurred_at = NULL WHERE false;
    INSERT INTO unsettled_keys (key) SELECT unnest(changed) ON CONFLICT DO NOTHING;
    RETURN cardinality(changed) > 0;
END $$;

-- As may.csv and may_v2.csv are, and may_v2.csv and may_v3.csv.
CREATE OR REPLACE FUNCTION name_without(words text, name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN trim(regexp_replace(regexp_replace(regexp_replace(lower(name), '[-_ .()]+', ' ', 'g'), words, '', 'g'), ' +', ' ', 'g'));

CREATE OR REPLACE FUNCTION are_named_alike(one text, other text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (SELECT min(stem) <> '' AND min(stem) <> max(stem) AND (
               starts_with(max(stem), min(stem)) AND substr(max(stem), length(min(stem)), 2) !~ '^[0-9]{2}' OR
               count(DISTINCT name_without('\y(v|ver|version|rev) ?\d+\y|\y(final|draft|new|old|latest|original|copy( of)?|'
                                           'corrected|fixed|revised|updated|edited)\d*\y', stem)) = 1)
        FROM (SELECT regexp_replace(unnest(array[one, other]), '\.[^.]*$', '') COLLATE "C") AS names(stem));

CREATE OR REPLACE FUNCTION are_named_in_series(one text, other text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (SELECT one <> other AND count(DISTINCT name_without(
               '\y\w*\d\w*\y|\y(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|'
               'nov(ember)?|dec(ember)?)\y', name)) = 1
        FROM unnest(array[one, other]) AS names(name));

-- Other books' outlines that one book would compare with this one: those that have a row of its, tables of its format that have
-- some of its days, or a name that does not set them apart where there are no days, and those that it has been compared with.
-- Rows with ids can only be versions by an id in common.
CREATE OR REPLACE FUNCTION neighbours_of(own_id bigint) RETURNS SETOF bigint LANGUAGE sql STABLE
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT other.id FROM file_outlines AS own, file_outlines AS other
    WHERE own.id = own_id AND (other.member, other.book) <> (own.member, own.book) AND other.id IN (
        SELECT theirs.outline FROM outline_keys AS ours JOIN outline_keys AS theirs USING (key) WHERE ours.outline = own_id
        UNION SELECT near.id FROM file_outlines AS it JOIN file_outlines AS near USING (table_format)
              WHERE it.id = own_id AND (near.days && it.days OR table_format <> '' AND
                        (isempty(near.days) OR isempty(it.days)) AND (are_named_alike(it.name, near.name) OR
                         near.days = it.days AND NOT are_named_in_series(it.name, near.name)))
                AND EXISTS (SELECT FROM outline_keys WHERE outline IN (it.id, near.id) AND NOT has_id)
        UNION SELECT older + newer - own_id FROM outline_pairs WHERE own_id IN (older, newer));
$$;

CREATE OR REPLACE FUNCTION unsettle_outline() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM take_turn(false), unsettle(effects_of(OLD.id, array(SELECT neighbours_of(OLD.id))), '{}');
    RETURN OLD;
END $$;
CREATE OR REPLACE TRIGGER is_withdrawn BEFORE DELETE ON file_outlines FOR EACH ROW EXECUTE FUNCTION unsettle_outline();

-- A copy counts as saved with its original. The state changes with all that a comparison goes by.
CREATE OR REPLACE VIEW dated_outlines AS
SELECT own.*, first_saved_at, last_copied_at, md5(concat_ws(' ', digest, first_saved_at, last_copied_at)) AS state
FROM file_outlines AS own, LATERAL (
    SELECT min(saved_at), max(saved_at) FROM file_outlines AS twin
    WHERE twin.content = own.content AND (twin.id = own.id OR (twin.member, twin.book) <> (own.member, own.book))
) AS twins(first_saved_at, last_copied_at);

-- The pairs that the caller's book has yet to compare as they are now. With no book, finance gets those that nobody has.
CREATE OR REPLACE FUNCTION outlines_to_compare(own_book text) RETURNS TABLE (own_id bigint, other_id bigint) LANGUAGE sql
STABLE SECURITY DEFINER SET search_path FROM CURRENT SET jit = off AS $$
    SELECT own.id, other.id FROM dated_outlines AS own, neighbours_of(own.id) AS n(id) JOIN dated_outlines AS other USING (id)
    WHERE (own.member = session_user::text AND own.book = own_book OR own_book = '' AND is_finance()) AND NOT EXISTS (
        SELECT FROM outline_pairs WHERE (own.id = ANY (compared_by) OR own_book = '') AND (
            (older, newer, digests) = (own.id, other.id, own.state || other.state) OR
            (older, newer, digests) = (other.id, own.id, other.state || own.state)))
    ORDER BY 1, 2;
$$;

CREATE OR REPLACE FUNCTION may_compare(own_id bigint, other_id bigint) RETURNS boolean LANGUAGE sql STABLE
SET search_path FROM CURRENT AS $$
    SELECT EXISTS (SELECT FROM file_outlines WHERE id = own_id AND (member = session_user::text OR is_finance()))
       AND other_id IN (SELECT neighbours_of(own_id));
$$;

-- The two outlines. Their paths are made up, and alike or in series where the real ones are.
-- They are never equal, since
-- machines made from one image each have their own file at a path.
CREATE OR REPLACE FUNCTION outlines_of_pair(own_id bigint, other_id bigint)
RETURNS TABLE (id bigint, path text, first_saved_at bigint, saved_at bigint, last_copied_at bigint, table_format text,
               is_partial boolean, rows text, labels text, state text) LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT AS $$
    SELECT it.id, CASE WHEN (it.member, it.place) = (other.member, other.place) OR are_named_alike(it.name, other.name)
                       THEN repeat('alike', 1 + (it.id > other.id)::int)
                       WHEN are_named_in_series(it.name, other.name) THEN it.id || '-outline'
                       WHEN it.id > other.id THEN 'one' ELSE 'another' END,
           it.first_saved_at, it.saved_at, it.last_copied_at, it.table_format, it.is_partial, encode(it.rows, 'hex'), it.labels,
           it.state
    FROM dated_outlines AS it JOIN file_outlines AS other ON other.id = own_id + other_id - it.id
    WHERE it.id IN (own_id, other_id) AND (SELECT may_compare(own_id, other_id));
$$;

-- `found_json` has the columns of outline_pairs from older to removed. `marks` has bits for each of the rows: 1, 2 and 4 for
-- the answers under which it gives way, 8 if it is at stake, 16 if the other lacks it, and 32 if it is the newer's.
CREATE OR REPLACE FUNCTION save_pair(own_id bigint, found_json jsonb, row_digests uuid[], marks int[]) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path FROM CURRENT SET jit = off SET plan_cache_mode = force_custom_plan AS $$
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

-- Either file's owner may say that both count. Only the one who loses rows by it, or finance, may give another answer.
CREATE OR REPLACE FUNCTION answer_pair(older_id bigint, newer_id bigint, given int) RETURNS void LANGUAGE plpgsql
SECURITY DEFINER SET search_path FROM CURRENT SET jit = off AS $$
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

-- Everyone learns of an open question. Only the files' owners and finance see their names, and the other pairs. Of three
-- versions, the first is told of beside the second alone.
CREATE OR REPLACE VIEW notable_pairs WITH (security_barrier) AS
SELECT older, newer, kinship, answer, first_written, last_written, corrected, added, removed,
       coalesce(cost_change, 0)::text AS cost_change, rows_at_stake, cost_at_stake::text,
       older_member || '/' || CASE WHEN is_party THEN older_name ELSE '…' END AS older_path,
       newer_member || '/' || CASE WHEN is_party THEN newer_name ELSE '…' END AS newer_path
FROM answered_pairs AS p, LATERAL (SELECT (SELECT is_finance()) OR session_user IN (older_member, newer_member)) AS me(is_party)
WHERE kinship <> 1 AND (kinship <> 0 OR corrected + added + removed > 0 AND cost_change IS NOT NULL)
  AND (is_party OR kinship > 1 AND answer = 0)
  AND NOT (kinship IN (0, 2) AND answer = 0 AND NOT have_own_labels AND EXISTS (
      SELECT FROM answered_pairs AS first JOIN answered_pairs AS second ON second.older = first.newer
      WHERE (first.older, second.newer) = (p.older, p.newer) AND first.corrected + first.removed > 0
        AND (first.kinship + first.answer = 0 OR first.answer = 1) AND (second.kinship + second.answer = 0 OR second.answer = 1)));

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA meterbook FROM PUBLIC;
GRANT EXECUTE ON FUNCTION standings_of, outlines_to_compare, outlines_of_pair, save_pair, answer_pair TO :member;
GRANT SELECT ON notable_pairs TO :member;
