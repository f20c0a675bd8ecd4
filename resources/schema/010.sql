-- Format 10 has agents' sessions and plans, and series of invoices.

-- See SessionNote. Nothing here is exported or pushed.
CREATE TABLE session_notes (
    session TEXT NOT NULL,
    kind INTEGER NOT NULL,
    time INTEGER NOT NULL,
    source_id INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    text TEXT NOT NULL,
    tokens INTEGER NOT NULL,
    PRIMARY KEY (session, kind, time, source_id)
) STRICT, WITHOUT ROWID;

-- See LimitReading.
CREATE TABLE limit_readings (
    seen_at INTEGER NOT NULL,
    provider TEXT NOT NULL,
    name TEXT NOT NULL,
    window_minutes INTEGER NOT NULL,
    session TEXT NOT NULL,
    source_id INTEGER REFERENCES sources ON DELETE CASCADE, -- Null for a status line's.
    used_hundredths INTEGER NOT NULL,
    resets_at INTEGER NOT NULL,
    plan TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX limit_readings_by_session
    ON limit_readings (session, provider, name, window_minutes, seen_at, ifnull(source_id, 0));
CREATE INDEX limit_readings_by_time ON limit_readings (seen_at);

-- Each series is numbered by itself, with no gaps. The main one has no name.
ALTER TABLE invoices ADD COLUMN series TEXT NOT NULL DEFAULT '';
