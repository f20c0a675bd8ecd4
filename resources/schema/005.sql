-- Format 5 adds the membership of a team, and a note of what has changed since it was pushed.

-- One row at most. The password is never here. What is left out, and the book's id, are settings, which outlast a leave.
CREATE TABLE team (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    membership TEXT NOT NULL, -- JSON: core/team/membership.cpp
    is_sharing INTEGER NOT NULL DEFAULT 0, -- a push has begun
    pushed_up_to INTEGER NOT NULL DEFAULT 0, -- the id of a request
    batches INTEGER NOT NULL DEFAULT 0, -- the server's count for this book, which a restored backup lowers
    token TEXT NOT NULL DEFAULT '', -- each push gives the server a new one, so a copy of this book is noticed
    next_token TEXT NOT NULL DEFAULT '', -- the server may have this already
    pushed_at INTEGER,
    fault TEXT NOT NULL DEFAULT '' -- why the last push failed
) STRICT;

-- The keys to push again.
CREATE TABLE team_changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key BLOB NOT NULL,
    last_request INTEGER -- the highest id that a deletion left, since those above it are given out again
) STRICT;

-- A request is changed by deleting it and inserting it again.
CREATE TRIGGER note_changed_request AFTER DELETE ON requests WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key, last_request) VALUES (OLD.key, (SELECT ifnull(max(id), 0) FROM requests)); END;
CREATE TRIGGER note_new_sighting AFTER INSERT ON sightings WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key) VALUES (NEW.key); END;
CREATE TRIGGER note_lost_sighting AFTER DELETE ON sightings WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key) VALUES (OLD.key); END;
CREATE TRIGGER note_changed_source AFTER UPDATE OF name, subscription ON sources
WHEN (SELECT is_sharing FROM team) AND (OLD.name, OLD.subscription) != (NEW.name, NEW.subscription)
BEGIN
    INSERT INTO team_changes (key)
    SELECT key FROM requests WHERE logged_labels IN (SELECT id FROM label_sets WHERE source_id = NEW.id) UNION
    SELECT key FROM sightings WHERE logged_labels IN (SELECT id FROM label_sets WHERE source_id = NEW.id);
END;

-- In the copy of a team's book: the server's stamp of each day's sums, as they were pulled.
CREATE TABLE pulled_days (
    grain INTEGER NOT NULL REFERENCES zones ON DELETE CASCADE,
    day INTEGER NOT NULL,
    stamp TEXT NOT NULL,
    PRIMARY KEY (grain, day)
) STRICT, WITHOUT ROWID;
