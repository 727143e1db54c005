-- Format 2: unfinished games, incremental extraction and the user's corrections.

ALTER TABLE villages ADD COLUMN finished BOOLEAN DEFAULT true;

-- A checksum of the log, rules and code that a village was extracted with.
ALTER TABLE extractions ADD COLUMN fingerprint TEXT;

-- The lines of the user's corrections file. `place` is the file's name and the line's number.
CREATE TABLE corrections (village TEXT NOT NULL, line TEXT NOT NULL, place TEXT NOT NULL, seq INTEGER NOT NULL);

-- A checksum of views.sql and of the traits of roles and sources, as this file holds them.
ALTER TABLE jinrolog ADD COLUMN views_digest TEXT;
