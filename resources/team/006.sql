-- Format 6 numbers invoices in series, each with no gaps, and sets agents' totals against all members' calls. An older
-- release would leave gaps in the main series.
UPDATE store SET oldest_client = 6;

ALTER TABLE invoices ADD series text NOT NULL DEFAULT ''; -- the main one has no name
ALTER TABLE books ADD key_holders text[] NOT NULL DEFAULT '{}'; -- the accounts that have had a key to its meter

DROP FUNCTION IF EXISTS settle, keep_guessable;

-- By a hash, since a label may be too long for an index. Extents 2 and 3 are agents' totals, and 4 is a rest.
CREATE INDEX requests_by_session ON requests (hashtext(session)) WHERE session <> '';
CREATE INDEX totals_by_session ON sightings (hashtext(session)) WHERE extent >= 2;

-- The sessions whose rests are yet to be derived again, by a member who has a total of theirs or by finance. It only
-- appends, so no push waits for another here.
CREATE TABLE unsettled_sessions (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    session text COLLATE "C" NOT NULL,
    member text COLLATE "C" NOT NULL -- '' where only finance can
);
CREATE INDEX sessions_by_member ON unsettled_sessions (member);
INSERT INTO unsettled_sessions (session, member) SELECT DISTINCT session, '' FROM sightings WHERE extent IN (2, 3) AND session <> '';
