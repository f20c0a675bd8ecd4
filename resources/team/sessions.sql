-- Which sessions' totals are to be set against their calls again, and what that takes. This runs after routines.sql.
--
-- Each book pushes its totals, and the rests that it has worked out alone. core/team/push/team_sessions.cpp puts the
-- team's in their place, through settle(), where a member writes only their own.

CREATE OR REPLACE FUNCTION unsettle_sessions(touched text[]) RETURNS void LANGUAGE sql SET search_path FROM CURRENT SET jit = off AS $$
    INSERT INTO unsettled_sessions (session, member)
    SELECT DISTINCT s.session, s.member FROM (SELECT DISTINCT unnest(touched)) AS t(name), LATERAL (
        SELECT session, member FROM sightings WHERE extent >= 2 AND hashtext(session) = hashtext(name) AND session = name OFFSET 0) AS s
    WHERE name <> '';
$$;

CREATE OR REPLACE FUNCTION unsettle_totals(wanted uuid[]) RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
    SELECT unsettle_sessions(array(SELECT session FROM sightings_of(wanted) WHERE extent >= 2))
    WHERE EXISTS (SELECT FROM sightings WHERE extent >= 2);
$$;

CREATE OR REPLACE FUNCTION requests_in(wanted text[]) RETURNS SETOF requests LANGUAGE sql STABLE
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT r.* FROM unnest(wanted) AS w(name), LATERAL (
        SELECT * FROM requests WHERE session <> '' AND hashtext(session) = hashtext(name) AND session = name OFFSET 0) AS r;
$$;

-- A meter's source has this rank.
CREATE OR REPLACE FUNCTION unsettle_metered_sessions() RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    SELECT begin_change();
    SELECT unsettle_sessions(array(
        SELECT DISTINCT session FROM requests_in(array(SELECT DISTINCT session FROM sightings WHERE extent >= 2))
        WHERE source_rank = 1000000));
$$;

-- What the caller is to derive. A total that was counted afresh must not change debits before finance accepts that.
CREATE OR REPLACE VIEW due_sessions WITH (security_barrier) AS
SELECT id, session FROM unsettled_sessions AS u
WHERE (member = session_user::text OR (SELECT is_finance())) AND NOT EXISTS (
    SELECT FROM sightings AS s JOIN books AS b ON (b.member, b.id) = (s.member, s.book)
    WHERE extent >= 2 AND hashtext(s.session) = hashtext(u.session) AND s.session = u.session
      AND recounted_requests > 0 AND NOT is_recount_accepted);

CREATE OR REPLACE VIEW waiting_sessions AS SELECT count(DISTINCT session) AS sessions FROM unsettled_sessions;

-- A push that began before a total came has not noted its session, so its calls must be in before that is read.
CREATE OR REPLACE FUNCTION await_pushes() RETURNS void LANGUAGE sql SECURITY DEFINER SET search_path FROM CURRENT AS $$
    SELECT take_turn(true);
$$;

-- Anyone can name a session, so a member gets stand-ins for the keys and ids that they have not seen, as in team_requests.
CREATE OR REPLACE FUNCTION mask_of(real_key uuid, is_seen boolean) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN CASE WHEN is_seen THEN '{}'
            ELSE jsonb_build_object('key', lpad(left(md5(real_key::text), 16), 32, '0'), 'request_id', '') END;

CREATE OR REPLACE FUNCTION has_sighted(wanted uuid) RETURNS boolean LANGUAGE sql STABLE
RETURN is_finance() OR EXISTS (SELECT FROM sightings WHERE key = wanted AND member = session_user::text);

CREATE OR REPLACE FUNCTION session_requests(wanted text[]) RETURNS SETOF requests LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
    SELECT masked.* FROM requests_in(array(SELECT session FROM due_sessions INTERSECT SELECT unnest(wanted))) AS r,
        jsonb_populate_record(r, mask_of(r.key, r.member = session_user::text OR has_sighted(r.key))) AS masked;
$$;

-- The totals and rests, and all sightings of the requests.
CREATE OR REPLACE FUNCTION session_sightings(wanted text[]) RETURNS SETOF sightings LANGUAGE sql STABLE SECURITY DEFINER
SET search_path FROM CURRENT SET jit = off AS $$
    WITH due(name) AS (SELECT session FROM due_sessions INTERSECT SELECT unnest(wanted))
    SELECT masked.* FROM sightings_of(array(
        SELECT key FROM requests_in(array(TABLE due)) UNION SELECT key FROM due, LATERAL (
            SELECT key FROM sightings WHERE extent >= 2 AND hashtext(session) = hashtext(name) AND session = name OFFSET 0) AS t)) AS s,
        jsonb_populate_record(s, mask_of(s.key, has_sighted(s.key))) AS masked;
$$;

CREATE OR REPLACE FUNCTION close_sessions(derived bigint[], for_finance bigint[]) RETURNS void LANGUAGE sql SECURITY DEFINER
SET search_path FROM CURRENT AS $$
    WITH closed AS (
        DELETE FROM unsettled_sessions WHERE id IN (
            SELECT id FROM unsettled_sessions WHERE id = ANY (derived || for_finance) AND (member = session_user::text OR is_finance())
            FOR UPDATE SKIP LOCKED)
        RETURNING id, session)
    INSERT INTO unsettled_sessions (session, member) SELECT DISTINCT session, '' FROM closed WHERE id = ANY (for_finance);
$$;

REVOKE ALL ON ALL FUNCTIONS IN SCHEMA meterbook FROM PUBLIC;
GRANT EXECUTE ON FUNCTION await_pushes, session_requests, session_sightings, close_sessions TO :member;
GRANT EXECUTE ON FUNCTION unsettle_metered_sessions TO :finance;
GRANT SELECT ON due_sessions, waiting_sessions TO :member;
